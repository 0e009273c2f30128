"""From a mesh to the stiffness K and the geometric stiffness G."""
