// A knee bracket with a curved free edge and a lightening hole, in millimetres.
// To mesh it: gmsh -2 bracket.geo
leg = 600;
toe = 40;
Mesh.MeshSizeMax = 70;
Mesh.MinimumCirclePoints = 16;

Point(1) = {0, 0, 0};
Point(2) = {leg, 0, 0};
Point(3) = {leg, toe, 0};
Point(4) = {toe, leg, 0};
Point(5) = {0, leg, 0};
Point(6) = {1000, 1000, 0};  // the centre of the free edge
Line(1) = {1, 2};
Line(2) = {2, 3};
Circle(3) = {3, 6, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};

Point(7) = {140, 140, 0};  // the centre of the hole
Point(8) = {200, 140, 0};
Point(9) = {80, 140, 0};
Circle(6) = {8, 7, 9};
Circle(7) = {9, 7, 8};

Curve Loop(1) = {1:5};
Curve Loop(2) = {6, 7};
Plane Surface(1) = {1, 2};

Physical Curve("deck") = {1};
Physical Curve("frame") = {5};
Physical Curve("toes") = {2, 4};
Physical Curve("face") = {3};
Physical Curve("opening") = {6, 7};
Physical Surface("bracket") = {1};
