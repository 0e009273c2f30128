"""Cases for tests and scripts: plain ones scaled so that the load factor is k, and random ones."""

import cmath
import math
import random

import shapely

E, NU, B = 210000.0, 0.3, 1000.0


def rigidity(t=1.0):
    return E * t**3 / (12 * (1 - NU**2))


def unit_force(t=1.0):
    """π² D / b², at which the load factor is the coefficient k."""
    return math.pi**2 * rigidity(t) / B**2


def plain(a=1.0, edges="simple", t=1.0, plate=None, load=None, **tables):
    """A steel plate of width 1000 and aspect ratio a, with forces in multiples of π² D / b²."""
    shape = {} if plate and plate.keys() & {"polygon", "circle"} else {"rectangle": [a * B, B]}
    scaled = {
        key: [unit_force(t) * end for end in value] if isinstance(value, list) else unit_force(t) * value
        for key, value in ({"Nx": -1} if load is None else load).items()
    }
    return {
        "material": {"E": E, "nu": NU},
        "plate": {**shape, "thickness": t, **(plate or {})},
        "edges": {"all": edges} if isinstance(edges, str) else edges,
        **({"load": scaled} if scaled else {}),
        **tables,
    }


def xy(point):
    return [point.real, point.imag]


def random_outline(rng):
    """Corners (x, y, bulge) of a rectangle, skew or tapered quadrilateral, L, or star-shaped polygon."""
    a, kind = (
        B * rng.uniform(0.6, 3),
        rng.choice(["rectangle", "rectangle", "quadrilateral", "L", "star", "star"]),
    )
    if kind == "rectangle":
        return [[0, 0, 0], [a, 0, 0], [a, B, 0], [0, B, 0]]
    if kind == "quadrilateral":
        skew = B * rng.uniform(-0.5, 0.8)
        return [[0, 0, 0], [a, 0, 0], [a + skew, B * rng.uniform(0.5, 1), 0], [skew, B, 0]]
    if kind == "L":
        x, y = a * rng.uniform(0.3, 0.7), B * rng.uniform(0.3, 0.7)
        return [[0, 0, 0], [a, 0, 0], [a, y, 0], [x, y, 0], [x, B, 0], [0, B, 0]]
    count = rng.randint(3, 7)
    turns = [2 * math.pi * (k + rng.uniform(-0.2, 0.2)) / count for k in range(count)]
    points = [cmath.rect(B * rng.uniform(0.45, 0.8), turn) for turn in turns]
    return [[*xy(point), rng.uniform(-0.08, 0.3) if rng.random() < 0.3 else 0] for point in points]


def inner_point(rng, region):
    left, bottom, right, top = region.bounds
    while True:
        point = complex(rng.uniform(left, right), rng.uniform(bottom, top))
        if region.contains(shapely.Point(xy(point))):
            return point


def random_hole(rng, center, radius):
    kind = rng.choice(["circle", "circle", "rectangle", "rounded", "polygon"])
    if kind == "circle":
        return {"circle": {"center": xy(center), "diameter": 2 * radius}}
    if kind == "polygon":
        count, turn = rng.randint(3, 6), rng.uniform(0, 6)
        return {
            "polygon": [xy(center + cmath.rect(radius, turn + 2 * math.pi * k / count)) for k in range(count)]
        }
    size = [radius * rng.uniform(0.8, 1.4), radius * rng.uniform(0.8, 1.4)]
    return {
        "rectangle": {"center": xy(center), "size": size, "radius": 0.3 * min(size) * (kind == "rounded")}
    }


def random_stiffener(rng, corners, t):
    """Between points on two different straight sides, or from one of them to halfway."""
    sides = [
        (complex(*p[:2]), complex(*q[:2]))
        for p, q in zip(corners, corners[1:] + corners[:1], strict=True)
        if not p[2]
    ]
    if len(sides) < 2:
        return None
    start, end = (p + (q - p) * rng.uniform(0.25, 0.75) for p, q in rng.sample(sides, 2))
    if rng.random() < 0.2:
        end = (start + end) / 2
    line = shapely.LineString([xy(start), xy(end)])
    if not shapely.Polygon([corner[:2] for corner in corners]).buffer(1).contains(line):
        return None
    if rng.random() < 0.6:
        size = {"EI": B * rigidity(t) * 10 ** rng.uniform(-0.5, 1.7)}
        size |= {"GJ": size["EI"] * rng.choice([0, 0.05]), "area": B * t * rng.choice([0, 0.1])}
    else:
        section = {
            "type": rng.choice(["flat", "tee", "angle"]),
            "height": t * rng.uniform(4, 9),
            "thickness": 0.8 * t,
        }
        flange = {} if section["type"] == "flat" else {"flange_width": 5 * t, "flange_thickness": t}
        size = {"section": section | flange}
    return {"line": [xy(start), xy(end)], **size}


def random_panel(seed, stiffened=True):
    """A valid panel with constant, balanced loads that compress it in some direction."""
    rng = random.Random(seed)
    corners, t = random_outline(rng), rng.choice([4, 8, 12, 20])
    kinds = ["simple"] * 5 + ["clamped"] * 3 + ["free", "free", "soft", "guided"]
    supports = [rng.choice(kinds) for _ in corners] if rng.random() < 0.6 else ["simple"] * len(corners)
    if "clamped" not in supports and supports.count("simple") < 2:
        supports[0] = "clamped"
    turn, ratio = rng.choice([0, rng.uniform(0, math.pi)]), rng.choice([0, 0, -1, rng.uniform(-3, 1)])
    mean, swing = -(1 + ratio) / 2, -(1 - ratio) / 2 * cmath.exp(2j * turn)
    case = plain(
        edges={f"edge{i}": support for i, support in enumerate(supports, 1)},
        t=t,
        plate={"polygon": corners, "theory": rng.choice(["kirchhoff", "kirchhoff", "mindlin"])},
        load={"Nx": mean + swing.real, "Ny": mean - swing.real, "Nxy": swing.imag},
        solve={"modes": rng.choice([1, 1, 1, 3])},
    )
    room = shapely.Polygon([corner[:2] for corner in corners]).buffer(-0.06 * B)
    for _ in range(rng.choice([0, 0, 1, 1, 3])):
        radius = B * rng.uniform(0.03, 0.2)
        if (space := room.buffer(-radius)).area > 100:
            center = inner_point(rng, space)
            case.setdefault("hole", []).append(random_hole(rng, center, radius))
            room = room.difference(shapely.Point(xy(center)).buffer(radius + 0.02 * B))
    if room.area > 100 and rng.random() < 0.2:
        ends = [xy(inner_point(rng, room)) for _ in range(2)]
        if case["plate"]["theory"] == "kirchhoff" and rng.random() < 0.5:
            case["support"] = [{"point": ends[0], "type": "simple"}]
        else:
            case["support"] = [{"line": ends, "type": "simple"}]
    if room.area > 100 and rng.random() < 0.1:
        patch = random_hole(rng, inner_point(rng, room), 0.25 * B)
        case["region"] = [{**patch, "thickness": t * rng.uniform(0.7, 1.6)}]
    if rng.random() < 0.08:
        case["plate"]["foundation"] = rigidity(t) / B**4 * 10 ** rng.uniform(2, 5)
    ribs = [random_stiffener(rng, corners, t) for _ in range(rng.choice([0, 0, 0, 1, 2]) * stiffened)]
    if any(ribs):
        case["stiffener"] = [rib for rib in ribs if rib]
    return case
