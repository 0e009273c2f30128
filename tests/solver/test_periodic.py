"""Endless plates."""

import math

import numpy as np
import pytest
from panels import NU, B, plain

import fembuckle

ROW = {"x": True}


def circle(x, diameter=300):
    return {"circle": {"center": [x, 500], "diameter": diameter}}


def same(one, other):
    assert one.converged and other.converged and one.lowest_verified
    assert one.load_factors == pytest.approx(
        other.load_factors, rel=one.error_estimate + other.error_estimate
    )


@pytest.mark.parametrize("a", [0.15, 0.7, 2.6])
def test_a_strip_buckles_in_square_waves_whatever_the_bay(a):
    """Closed form: k = 4, with half-waves as long as the strip is wide."""
    result = fembuckle.solve(plain(a, periodic=ROW))
    assert result.load_factors[0] == pytest.approx(4, rel=result.error_estimate)
    assert result.wave.half_wavelength == (pytest.approx(B, rel=0.01), None)
    assert min(result.wave.scan_load_factors) >= result.load_factors[0]


def test_a_row_in_y():
    result = fembuckle.solve(plain(0.8, load={"Ny": -1}, periodic={"y": True}))
    assert result.load_factors[0] == pytest.approx(4 / 0.8**2, rel=result.error_estimate)


def test_an_outstand_buckles_in_an_endless_wave():
    """Closed form: k = 6 (1 − ν) / π²."""
    result = fembuckle.solve(plain(edges={"bottom": "simple", "top": "free"}, periodic=ROW))
    assert result.load_factors[0] == pytest.approx(6 * (1 - NU) / math.pi**2, rel=result.error_estimate)
    assert (result.wave.phase, result.wave.half_wavelength) == ((0, None), (None, None))


def test_a_hinged_strip_under_cross_load_is_refused():
    with pytest.raises(fembuckle.CaseError, match="ever longer waves"):
        fembuckle.solve(plain(edges={"bottom": "simple", "top": "free"}, load={"Ny": -1}, periodic=ROW))


def test_an_array_in_shear_is_lowest_between_the_simple_patterns():
    """Independent method: plane waves, extrapolated, give 10.8823. Alternating bays give 11.077."""
    case = plain(
        edges={"left": "simple", "bottom": "simple"}, load={"Nxy": 1}, periodic={"x": True, "y": True}
    )
    result = fembuckle.solve(case)
    assert result.load_factors[0] == pytest.approx(10.8823, rel=result.error_estimate + 1e-5)
    assert np.abs(result.wave.phase) == pytest.approx([math.pi / 4] * 2, abs=0.1)
    assert np.ptp(result.points, axis=0) == pytest.approx([4 * B, 4 * B])


@pytest.mark.parametrize("load", [{"Nx": -1}, {"Nx": [-1, 1]}])
def test_one_bay_or_two_with_holes(load):
    one = plain(load=load, hole=[circle(500)], periodic=ROW)
    two = plain(2, load=load, hole=[circle(700), circle(1700)], periodic=ROW)
    same(fembuckle.solve(one), fembuckle.solve(two))


def test_a_long_row_of_stiffened_bays_tends_to_the_endless_one():
    def ribs(count):
        return [{"line": [[500 * i, 0], [500 * i, B]], "EI": 1e7, "GJ": 1e6} for i in range(1, count + 1)]

    shear = {"Nxy": 1}
    endless = fembuckle.solve(plain(0.5, load=shear, stiffener=ribs(1), periodic=ROW)).load_factors[0]
    gaps = [
        abs(fembuckle.solve(plain(n / 2, load=shear, stiffener=ribs(n - 1))).load_factors[0] / endless - 1)
        for n in (4, 8, 24)
    ]
    assert gaps[0] > gaps[1] > gaps[2]
    assert gaps[2] < 0.005


def test_a_section_runs_on_through_the_joints():
    rib = {"section": {"type": "flat", "height": 50, "thickness": 8}}
    one, other = (
        plain(a, t=10, stiffener=[rib | {"line": [[0, 500], [a * B, 500]]}], periodic=ROW) for a in (0.6, 1)
    )
    same(fembuckle.solve(one), fembuckle.solve(other))
