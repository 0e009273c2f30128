"""Imported plates buckle at the loads that theory gives for the shapes that they stand for."""

import math

import numpy as np
import pytest
from importers.samples import BRACKET, fan, grid, inp, nset, ring, saved, triangles
from scipy.optimize import brentq
from scipy.special import j0, j1

import fembuckle

MATERIAL = {"E": 12 * (1 - 0.3**2) * 1e6, "nu": 0.3}  # D = 1 at a thickness of 0.01


def factor(path, load, **tables):
    case = {"material": MATERIAL, "plate": {"mesh": str(path), "thickness": 0.01}, "edges": {"all": "simple"}}
    return fembuckle.solve(case | {"load": load} | tables).load_factors[0]


def test_a_simply_supported_disc_from_rounded_straight_sides(tmp_path):
    """N R² / D = u², where u J0(u) = (1 - ν) J1(u)."""
    u = brentq(lambda u: u * j0(u) - 0.7 * j1(u), 1, 3)
    path = inp(tmp_path, *fan(ring(32)), digits=6)
    assert factor(path, {"Nx": -1, "Ny": -1}) == pytest.approx(u**2, rel=1e-3)


def test_a_node_set_as_a_support_and_a_field_as_the_load(tmp_path):
    """A support along the middle leaves two strips of width 1 and length 4, each with k = 4."""
    z, quads = grid(4, 2)
    path = inp(tmp_path, z, triangles(quads), nset("middle", z.imag == 1))
    field = saved(tmp_path, "a.csv", "x,y,S11\n" + "".join(f"{p.real},{p.imag},-100\n" for p in z))
    found = factor(path, {"field": str(field)}, support=[{"on": "middle", "type": "simple"}])
    assert found == pytest.approx(4 * math.pi**2, rel=1e-3)


def test_the_meshed_bracket_equals_the_typed_one():
    bulge = -math.tan(math.asin(280 * math.sqrt(2) / 1040) / 2)
    typed = {"polygon": [[0, 0], [600, 0], [600, 40, bulge], [40, 600], [0, 600]], "thickness": 6}
    common = {"material": MATERIAL, "load": {"Nx": -1, "apply": "field"}}
    cases = [
        {"plate": {"mesh": str(BRACKET), "thickness": 6}, "edges": {"all": "clamped", "face": "free"}},
        {
            "plate": typed,
            "hole": [{"circle": {"center": [140, 140], "diameter": 120}}],
            "edges": {"all": "clamped", "edge3": "free"},
        },
    ]
    meshed, exact = (np.array(fembuckle.solve(common | case).load_factors) for case in cases)
    assert meshed == pytest.approx(exact, rel=1e-3)
