"""Slips of units get a warning, and real panels get none."""

import re

import pytest

from fembuckle.case import plausibility, read_case, units

PANEL = {
    "units": "N-mm",
    "material": {"E": 210000, "nu": 0.3},
    "plate": {"rectangle": [2000, 1000], "thickness": 10},
    "edges": {"all": "simple"},
    "load": {"sigma_x": -50},
}
CARBON = {"E1": 130e3, "E2": 10e3, "G12": 6e3, "nu12": 0.28}
LINE = [[0, 500], [2000, 500]]


def doubts(tables):
    case = read_case(PANEL | tables)
    return list(plausibility.doubts(case, complex(*case.plate.rectangle), case.plate.thickness))


def steel(E, **more):
    return {"material": {"E": E, "nu": 0.3, **more}}


def plate(a, b, t):
    return {"plate": {"rectangle": [a, b], "thickness": t}}


def flat(height, thickness):
    return {
        "stiffener": {"line": LINE, "section": {"type": "flat", "height": height, "thickness": thickness}}
    }


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        (steel(210), "^material.E is 210 MPa.*softer"),
        (steel(2.1e11), "^material.E.*stiffer"),
        (steel(29000) | {"units": "lbf-in"}, "^material.E is 29000 psi"),
        (steel(210000, alpha=12), "^material.alpha"),
        ({"material": CARBON | {"G12": 6}}, "^material.G12 is 6, but material.E1"),
        ({"stiffener": {"line": LINE, "EI": 1e11, "E": 210}}, r"^stiffener\[1\].E"),
        (plate(2000, 1000, 0.01), "^The thickness is 0.01.*in mm"),
        (plate(2, 1, 10) | {"units": None}, "^The thickness is 10.*one unit"),
        ({"region": {"on": "doubler", "thickness": 0.02}}, r"^region\[1\].thickness"),
        ({"hole": [{"circle": {"center": [1, 0.5], "diameter": 0.4}}] * 3}, r"^hole\[1\].*2 more"),
        ({"hole": {"polygon": [[1, 0.2], [1.4, 0.2], [1, 0.6]]}}, r"^hole\[1\]"),
        ({"stiffener": {"line": [[0, 0.5], [2, 0.5]], "EI": 1e11}}, r"^stiffener\[1\].line"),
        (flat(0.1, 0.01), r"^stiffener\[1\].section"),
    ],
)
def test_a_slip_gets_one_warning(tables, warning):
    (found,) = doubts(tables)
    assert re.search(warning, found)


@pytest.mark.parametrize(
    "tables",
    [
        flat(100, 10),
        steel("1 GPa"),
        steel(1) | {"units": None},
        {"material": CARBON},
        plate(6000, 3000, 0.7),
        plate(300, 100, 20),
        plate(10, 1000, 10) | {"periodic": {"x": True}},
        {"hole": {"rectangle": {"center": [500, 500], "size": [1, 200]}}},
    ],
)
def test_a_real_panel_gets_none(tables):
    assert doubts(tables) == []


def test_the_stress_units_agree_with_pint():
    pascals = {system: 1 / units.convert(1, "Pa", "stress", system) for system in units.SYSTEMS}
    assert pascals == pytest.approx(plausibility._PASCALS, rel=1e-6)
