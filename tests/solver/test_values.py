"""Load factors against closed forms and independent solutions. Each must lie within its estimate."""

import cmath
import math

import numpy as np
import pytest
from panels import NU, B, E, plain, rigidity, unit_force, xy
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

import fembuckle

D, PI2 = rigidity(), math.pi**2
ALL_ROUND = {"Nx": -1, "Ny": -1}
DISC = {"circle": {"center": [0, 0], "diameter": 2 * B}}
PLY = {"E1": 130000, "E2": 10500, "G12": 6000, "nu12": 0.28}


def check(case, expected, uncertainty=1e-6):
    """`uncertainty` is that of the expected values themselves."""
    expected = np.atleast_1d(expected)
    result = fembuckle.solve(case | {"solve": {"modes": len(expected), **case.get("solve", {})}})
    assert result.converged and result.lowest_verified
    assert result.load_factors == pytest.approx(expected, rel=result.error_estimate + uncertainty)
    return result


def navier(a, cross=0.0, foundation=0.0, t=0.0, count=1):
    """Closed form: the double sine modes of a simply supported rectangle under Nx = -1 and Ny = cross."""
    m, n = np.meshgrid(np.arange(1, 400) / a, np.arange(1, 40))
    square, work = m**2 + n**2, m**2 - cross * n**2
    energy = square**2 / (1 + square * PI2 * (t / B) ** 2 / (5 * (1 - NU))) + foundation / PI2**2
    return np.sort(energy[work > 0] / work[work > 0])[:count]


def hole(diameter, x=500, y=500):
    return {"circle": {"center": [x, y], "diameter": diameter}}


@pytest.mark.parametrize(("a", "count"), [(0.05, 1), (1, 1), (2**0.5, 2), (1.41, 10), (20, 3), (1, 40)])
def test_rectangles(a, count):
    check(plain(a), navier(a, count=count))


@pytest.mark.parametrize("cross", [-1, 1, 20, 200])
def test_cross_load(cross):
    check(plain(load={"Nx": -1, "Ny": cross}), navier(1, cross))


@pytest.mark.parametrize("t", [200, 10, 0.001])
def test_mindlin_does_not_lock(t):
    check(plain(t=t, plate={"theory": "mindlin"}), navier(1, t=t, count=2))


@pytest.mark.parametrize("modulus", [1e2, 1e6])
def test_foundation(modulus):
    check(plain(plate={"foundation": modulus * D / B**4}), navier(1, foundation=modulus))


def test_guided_edges_are_planes_of_symmetry():
    quarter = {"rectangle": [B / 2, B / 2]}
    check(plain(edges={"all": "simple", "right": "guided", "top": "guided"}, plate=quarter), 4)


def levy(spring, rotational, EI=0.0):
    """Closed form: a square in compression, simply supported but for springs and a beam along y = b."""

    def determinant(k):
        m = math.pi
        roots = np.sqrt(m**2 + np.array([1, -1]) * m * math.pi * math.sqrt(k) + 0j)
        f, f1, f2, f3 = (
            np.sinh(roots) / roots,
            np.cosh(roots),
            roots * np.sinh(roots),
            roots**2 * np.cosh(roots),
        )
        moment, shear = (
            f2 - NU * m**2 * f + rotational * f1,
            f3 - (2 - NU) * m**2 * f1 - (spring + EI * m**4) * f,
        )
        return (moment[0] * shear[1] - moment[1] * shear[0]).real

    return brentq(determinant, 1.01, 5.7)


@pytest.mark.parametrize(("spring", "rotational", "EI"), [(0, 0, 0), (30, 0, 0), (10, 5, 0), (0, 0, 0.5)])
def test_springs_and_edge_beams(spring, rotational, EI):
    top = {
        "type": "free",
        "spring": spring * D / B**3,
        "rotational_spring": rotational * D / B,
        "EI": EI * D * B,
    }
    check(plain(edges={"all": "simple", "top": top}), levy(spring, rotational, EI))


def test_discs():
    """Closed forms in Bessel functions. A polygon in place of the circle would be far too high."""
    root = brentq(lambda x: x * j0(x) - (1 - NU) * j1(x), 1, 3)
    check(plain(plate=DISC, load=ALL_ROUND), root**2 / PI2)
    check(plain(plate=DISC, load=ALL_ROUND, edges="clamped"), jn_zeros(1, 1) ** 2 / PI2)
    pressure = [{"on": "all", "normal": -unit_force()}]
    check(plain(plate=DISC, load={}, edge_load=pressure), root**2 / PI2)


def test_thick_disc():
    """Closed form: Kirchhoff's axisymmetric load N, lowered to N / (1 + N / S)."""
    thin = jn_zeros(1, 1)[0] ** 2
    case = plain(t=100, plate=DISC | {"theory": "mindlin"}, load=ALL_ROUND, edges="clamped")
    check(case, thin / (1 + thin * 0.1**2 / (5 * (1 - NU))) / PI2)


@pytest.mark.parametrize("sides", [3, 6, 16])
def test_regular_polygons(sides):
    """A simply supported convex polygon under all-round load has the eigenvalues of a drum.

    Closed form for the triangle; for the others, the series in 1/n of Grinfeld and Strang, with the
    published hexagon value 7.15533913. Flat corners make this the hardest test of the grading.
    """
    area = sides / 2 * math.sin(2 * math.pi / sides)
    zeta3, zeta5, disc = 1.2020569, 1.0369278, jn_zeros(0, 1)[0] ** 2
    series = disc * math.pi / area * (1 + 4 * zeta3 / sides**3 + (12 - 2 * disc) * zeta5 / sides**5)
    expected = {3: 16 * PI2 / 9, 6: 7.15533913}.get(sides, series)
    corners = [xy(cmath.rect(B, 2 * math.pi * k / sides)) for k in range(sides)]
    check(plain(plate={"polygon": corners}, load=ALL_ROUND), expected / PI2, 1e-5)


def test_a_sector_with_a_five_degree_tip():
    """Closed form: J_36 gives the drum's value, which a clamped arc raises and a simple one barely lowers."""
    sector = {"polygon": [[0, 0], [B, 0, math.tan(math.radians(5 / 4))], xy(cmath.rect(B, math.radians(5)))]}
    guess = jn_zeros(36, 1)[0] ** 2 / PI2
    result = fembuckle.solve(plain(plate=sector, load=ALL_ROUND))
    assert result.converged
    assert 0.95 * guess < result.load_factors[0] < guess


def test_restraints_and_heat():
    """Closed forms: held sides add ν Nx across, and a held plate feels E α ΔT / (1 − ν) all round."""
    sides = [{"on": side, "fix": "normal"} for side in ("bottom", "top")]
    check(plain(restraint=sides), navier(1, -NU))
    heated = plain(plate=DISC, edges="clamped", restraint=[{"on": "all", "fix": "normal"}])
    heated |= {"material": {"E": E, "nu": NU, "alpha": 1e-5}, "load": {"temperature": 1}}
    check(heated, jn_zeros(1, 1) ** 2 * D / B**2 / (E * 1e-5 / (1 - NU)))


def test_an_inner_support_makes_two_square_bays():
    line = [{"line": [[B, 0], [B, B]], "type": "simple"}]
    check(plain(2, load={"Ny": -1}, support=line), 4)


def test_preload_stays_while_the_load_grows():
    check(plain(preload={"Ny": -unit_force()}), 3)


@pytest.mark.parametrize("theory", ["kirchhoff", "mindlin"])
def test_specially_orthotropic_plate(theory):
    """Closed form: Navier's modes, with the rotations condensed out for Mindlin."""
    t, G13, G23 = 50.0, 5000.0, 3000.0
    scale = t**3 / 12 / (1 - PLY["nu12"] ** 2 * PLY["E2"] / PLY["E1"])
    D11, D22, D12, D66 = (
        PLY["E1"] * scale,
        PLY["E2"] * scale,
        PLY["nu12"] * PLY["E2"] * scale,
        PLY["G12"] * t**3 / 12,
    )

    def load(m):
        p, q = m * math.pi / (2 * B), math.pi / B
        bending = np.array(
            [
                [D11 * p * p + D66 * q * q, (D12 + D66) * p * q],
                [(D12 + D66) * p * q, D66 * p * p + D22 * q * q],
            ]
        )
        shear = np.diag(1 / (5 / 6 * t * np.array([G13, G23]))) * (theory == "mindlin")
        return np.array([p, q]) @ np.linalg.inv(np.linalg.inv(bending) + shear) @ np.array([p, q]) / p**2

    case = plain(2, t=t, plate={"theory": theory}) | {
        "material": PLY | {"G13": G13, "G23": G23},
        "load": {"Nx": -1},
    }
    check(case, min(map(load, range(1, 6))))


def test_bending_twisting_coupling():
    """Converged Ritz series for a clamped [45/-45]s square in shear."""
    plies = [{"angle": angle, "thickness": 0.134} for angle in (45, -45, -45, 45)]
    case = {
        "material": PLY | {"plies": plies},
        "plate": {"rectangle": [254, 254]},
        "edges": {"all": "clamped"},
    }
    check(case | {"load": {"Nxy": 1}}, 0.84321367)


L_SHAPE = {"polygon": [[0, 0], [B, 0], [B, 500], [500, 500], [500, B], [0, B]]}
PATCHES = [{"line": [[375, y], [625, y]], "normal": -4 * unit_force()} for y in (0, B)]
CLAMPS = [{"line": [[250, y], [750, y]], "type": "clamped"} for y in (0, B)]
CORNERS = [{"point": [x, y], "type": "simple"} for x in (0, B) for y in (0, B)]
STEP = [{"polygon": [[B, 0], [2 * B, 0], [2 * B, B], [B, B]], "thickness": 1.5}]
NGSOLVE = {
    "clamped in shear": (plain(edges="clamped", load={"Nxy": 1}, solve={"tolerance": 1e-6}), 14.642011),
    "bending": (plain(3, load={"Nx": [-1, 1]}), 24.11183),
    "thick and clamped": (plain(t=100, edges="clamped", plate={"theory": "mindlin"}), 8.291653),
    "thick with a free edge": (
        plain(t=50, edges={"all": "simple", "top": "free"}, plate={"theory": "mindlin"}),
        1.381496,
    ),
    "round hole": (plain(hole=[hole(300)]), 3.226753),
    "round hole in shear": (plain(load={"Nxy": 1}, hole=[hole(500)]), 3.033045),
    "square hole": (plain(hole=[{"rectangle": {"center": [500, 500], "size": [400, 400]}}]), 3.02958),
    "L": (plain(plate=L_SHAPE, load=ALL_ROUND), 6.159214),
    "patch loads": (plain(load={}, edge_load=PATCHES), 2.71416),
    "partly clamped": (plain(support=CLAMPS), 7.285181),
    "corner points": (plain(edges="free", support=CORNERS), 0.921714),
    "thickness step": (plain(2, region=STEP), 4.70032),
}


@pytest.mark.parametrize("name", NGSOLVE)
def test_against_ngsolve(name):
    """Independent program: NGSolve 6.2, converged in h and p to the digits given."""
    check(*NGSOLVE[name], uncertainty=3e-6)


def test_thickness_as_an_expression():
    """Independent method: a Ritz series in sines along a simply supported square that tapers in x."""
    x, weights = np.polynomial.legendre.leggauss(400)
    x, m = (x + 1) / 2, np.pi * np.arange(1, 121)[:, None]
    f, slope, D_x = np.sin(m * x), m * np.cos(m * x), (1 + x) ** 3 * weights
    xx, yy, twist = -(m**2) * f, -PI2 * f, np.pi * slope
    K = (xx + yy) * D_x @ (xx + yy).T + (1 - NU) * (
        2 * twist * D_x @ twist.T - xx * D_x @ yy.T - yy * D_x @ xx.T
    )
    expected = 1 / np.linalg.eigvals(np.linalg.solve(K, slope * weights @ slope.T)).real.max() / PI2
    check(plain(plate={"thickness": "1 + x / 1000"}), expected, 2e-5)


def test_a_narrow_band_of_load_is_not_missed():
    """Independent method: a Ritz series in sines across the plate, for each number of half-waves."""
    y, n = (np.arange(4000) + 0.5) / 4000, np.arange(1, 121)[:, None]
    work = 2 * np.sin(n * np.pi * y) * np.exp(-(((y - 0.333) / 0.02) ** 2)) @ np.sin(n * np.pi * y).T / len(y)
    expected = min(1 / np.linalg.eigvals(m**2 * work / (m**2 + n**2) ** 2).real.max() for m in range(1, 6))
    result = check(plain() | {"load": {"Nx": f"-{unit_force()} * exp(-((y - 333) / 20)^2)"}}, expected, 1e-5)
    assert not result.warnings


@pytest.mark.parametrize("t", [10, 1, 0.1, 0.01])
def test_the_boundary_layer_of_soft_supports(t):
    """Asymptotic form: the layer of width t / √10 releases the twisting moment, to first order in t."""
    loss = 4 * (1 - NU) * (t / B) / math.sqrt(10)
    check(
        plain(t=t, edges="soft", plate={"theory": "mindlin"}), navier(1, t=t) * (1 - loss), 3 * (t / B) ** 2
    )
