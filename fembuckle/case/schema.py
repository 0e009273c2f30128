"""The typed description of a panel. Every number is resolved and in the case's units."""

from pathlib import Path
from typing import Any, Literal

from msgspec import Struct

from .expressions import Expression

Point = tuple[float, float]
Line = tuple[Point, Point]
Polygon = tuple[tuple[float, ...], ...]  # (x, y) or (x, y, bulge)
Component = float | tuple[float, float] | Expression
SupportType = Literal["simple", "soft", "clamped", "free", "guided"]


class Table(Struct, frozen=True, kw_only=True):
    pass


class Ply(Table):
    angle: float
    thickness: float


class Material(Table):
    E: float | None = None
    nu: float | None = None
    yield_stress: float | None = None  # the key is `yield`
    alpha: float | None = None
    E1: float | None = None
    E2: float | None = None
    G12: float | None = None
    nu12: float | None = None
    G13: float | None = None  # the solver takes G12 if this is absent
    G23: float | None = None  # needed for Mindlin
    angle: float = 0.0
    plies: tuple[Ply, ...] = ()
    plasticity: Literal["johnson-ostenfeld", "bleich", "priest-gilligan"] = "johnson-ostenfeld"


class Circle(Table):
    center: Point
    diameter: float


class Rectangle(Table):
    center: Point
    size: tuple[float, float]
    radius: float = 0.0


class Plate(Table):
    rectangle: tuple[float, float] | None = None
    polygon: Polygon | None = None
    circle: Circle | None = None
    mesh: Path | None = None  # absolute
    drawing: Path | None = None  # absolute
    layers: tuple[str, ...] = ()  # of the drawing; all if empty
    curves: Literal["restore", "keep"] = "restore"  # chains of short straight sides in a file
    corner_angle: float | None = None  # degrees: a kink this sharp is always a corner
    file_unit: str | None = None  # length unit of the mesh, drawing and field files; needs `units`
    thickness: float | Expression | None = None  # None only with plies
    theory: Literal["kirchhoff", "mindlin"] = "kirchhoff"
    shear_factor: float = 5 / 6
    foundation: float = 0.0
    width: float | None = None


class Hole(Table):
    circle: Circle | None = None
    polygon: Polygon | None = None
    rectangle: Rectangle | None = None
    name: str | None = None


class Region(Table):
    thickness: float | Expression
    circle: Circle | None = None
    polygon: Polygon | None = None
    rectangle: Rectangle | None = None
    on: str | None = None


class Edge(Table):
    """How a line is held. A bare word in the case file is the `type`."""

    type: SupportType
    rotational_spring: float = 0.0
    spring: float = 0.0
    EI: float = 0.0
    GJ: float = 0.0


class Support(Edge):
    line: Line | None = None
    point: Point | None = None
    on: str | None = None


class Section(Table):
    type: Literal["flat", "tee", "angle"]
    height: float
    thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    sides: int = 1  # accepted here or on the stiffener; always found here


class Stiffener(Table):
    line: Line | None = None
    on: str | None = None
    EI: float | None = None
    GJ: float = 0.0
    area: float = 0.0
    section: Section | None = None
    E: float | None = None  # the plate's if absent; needed for `area` or `section` on an orthotropic plate
    nu: float | None = None  # the plate's if absent, and 0.3 on an orthotropic plate


class Load(Table):
    Nx: Component | None = None
    Ny: Component | None = None
    Nxy: float | Expression | None = None
    sigma_x: Component | None = None
    sigma_y: Component | None = None
    tau: float | Expression | None = None
    field: Path | None = None  # absolute
    field_kind: Literal["forces", "stresses"] | None = None  # only where the names do not tell
    field_unit: str | None = None  # unit of the field's values; needs `units`
    temperature: float = 0.0
    apply: Literal["field", "edges"] | None = None


class EdgeLoad(Table):
    on: str | None = None
    line: Line | None = None
    normal: float | Expression = 0.0
    shear: float | Expression = 0.0  # positive anticlockwise around the plate (the plate on its left)


class Restraint(Table):
    fix: Literal["normal", "x", "y", "both"]
    on: str | None = None
    line: Line | None = None
    point: Point | None = None


class Periodic(Table):
    x: bool = False
    y: bool = False


class Solve(Table):
    modes: int = 1
    tolerance: float = 1e-3
    max_unknowns: int = 500_000
    order: int | None = None  # 2 to 12
    mesh_size: float | None = None


class Compare(Table):
    """A user's own formula, already evaluated: either for the load factor or for k."""

    label: str
    load_factor: float | None = None
    k: float | None = None
    component: Literal["x", "y", "xy"] | None = None  # which k; the largest if absent


class Case(Table):
    material: Material
    plate: Plate
    title: str = ""
    units: str | None = None
    parameters: dict[str, float] = {}
    holes: tuple[Hole, ...] = ()
    regions: tuple[Region, ...] = ()
    edges: dict[str, Edge] = {}  # names as typed; the geometry matches them in any letter case
    supports: tuple[Support, ...] = ()
    stiffeners: tuple[Stiffener, ...] = ()
    load: Load = Load()
    preload: Load | None = None
    edge_loads: tuple[EdgeLoad, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    periodic: Periodic = Periodic()
    solve: Solve = Solve()
    compare: tuple[Compare, ...] = ()
    source: dict[str, Any] = {}  # the tables as the user wrote them, with any overrides
    folder: Path = Path()  # what relative paths start from
