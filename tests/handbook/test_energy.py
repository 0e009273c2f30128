"""Way's series and NACA's limits."""

from math import pi, sinh, sqrt, tanh

import pytest
from panels import B, plain, rigidity
from pytest import approx

from fembuckle import handbook, solve


def test_two_terms_give_the_closed_form():
    """A11 and A22 alone give k = 9 π² (1 + β²)² / (32 β³), by expanding the determinant."""
    assert handbook.way(a=1.3, b=1, terms="2x2").value == approx(9 * pi**2 * 2.69**2 / (32 * 1.3**3))


@pytest.mark.parametrize(
    ("values", "output", "printed"),
    [
        ({"a": 1}, "k_tau", 9.42),  # Table I
        ({"a": 3}, "k_tau", 6.04),
        ({"a": 2, "terms": "odd"}, "k_tau", 6.74),
        ({"a": 0.4}, "k_tau", 38.8),  # Table II
        ({"a": 1, "stiffeners": 2, "gamma": 40}, "k_tau", 54.4),  # Table III
        ({"a": 2, "stiffeners": 2, "gamma": 5}, "k_tau", 18.2),
        ({"a": 0.8, "shear": 10, "bending": 13.25}, "k_sigma", 13.25),  # Table V
        ({"a": 0.5, "bending": 1}, "k_sigma", 25.6),
    ],
)
def test_ways_own_terms_give_his_tables(values, output, printed):
    assert handbook.way(b=1, **values)[output] == approx(printed, 4e-3)


def test_more_terms_fall_to_the_finite_element_value():
    lines = [{"line": [[x * B / 3, 0], [x * B / 3, B]], "EI": 40 * B * rigidity()} for x in (1, 2)]
    ours = solve(plain(load={"Nxy": 1}, stiffener=lines, solve={"tolerance": 1e-4})).load_factors[0]
    answers = [
        handbook.way(a=1, b=1, stiffeners=2, gamma=40, terms=t) for t in ("own", "6x6", "15x8", "60x16")
    ]
    loads = [answer.value for answer in answers]
    assert loads == sorted(loads, reverse=True)
    assert ours < loads[-1] == approx(ours, 5e-4)
    assert [bool(answer.warnings) for answer in answers] == [True, True, False, False]


@pytest.mark.parametrize("aspect", [0.34, 0.5, 1, 2, 3])
@pytest.mark.parametrize("bending", [0, 1, 50])
def test_terms_that_draw_no_warning_are_within_seven_percent(aspect, bending):
    """Way's own worst is 6%, in Table V."""
    plate = {"a": aspect, "b": 1, "shear": 1, "bending": bending}
    converged = handbook.way(**plate, terms="16x16").value
    for terms in ("own", "eight", "even", "odd", "2x2", "3x4", "4x4", "7x4", "4x7"):
        answer = handbook.way(**plate, terms=terms)
        assert answer.warnings or converged <= answer.value < 1.07 * converged, terms


@pytest.mark.parametrize(("stiffeners", "terms"), [(2, "own"), (1, "24x8"), (3, "24x8")])
def test_the_least_rigidity_just_reaches_the_load_of_a_bay(stiffeners, terms):
    plate = {"a": 2, "b": 1, "stiffeners": stiffeners, "terms": terms}
    least = handbook.way_rigidity(**plate)
    assert handbook.way(**plate, gamma=least["gamma"]).value == approx(least["k"])
    assert handbook.way(**plate, gamma=0.99 * least["gamma"]).value < least["k"]


def test_the_first_upper_limit_of_the_strip_in_closed_form():
    """With p = 1, the energy is (4 + 1/S) a² + 8 d² − k a d, where S = Σ n²/(1 + n²)² from n = 2."""
    S = pi / 4 / tanh(pi) - (pi / 2 / sinh(pi)) ** 2 - 1 / 4
    assert handbook.naca(plate="strip", order=1)["upper"] == approx(2 * sqrt(8 * (4 + 1 / S)))


@pytest.mark.parametrize(("plate", "printed"), [("strip", (13.06, 13.22)), ("array", (11.07, 11.18))])
def test_nacas_limits_are_its_printed_ones_and_close_in(plate, printed):
    limits = [handbook.naca(plate=plate, order=p) for p in (2, 3, 6, 30)]
    assert (limits[0]["lower"], limits[0]["upper"]) == approx(printed, 2e-3)
    ladder = [each["lower"] for each in limits] + [each["upper"] for each in reversed(limits)]
    assert ladder == sorted(ladder)
    assert limits[-1]["upper"] == approx(limits[-1]["lower"], 1e-4)
