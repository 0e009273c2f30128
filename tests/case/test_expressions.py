"""Expected values are Python's own arithmetic, or the definitions of the units."""

import math
import pickle
import random

import numpy as np
import pytest

from fembuckle import CaseError
from fembuckle.case.expressions import Expression, evaluate, resolve_parameters
from fembuckle.case.units import KINDS, SYSTEMS, convert, kind_of, label

INCH, POUND = 25.4, 0.45359237 * 9.80665  # exact, in mm and N


def value(text, kind="number", system="N-mm", **parameters):
    return evaluate(text, "key", kind, resolve_parameters(parameters, system))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*3", 7),
        ("2*3^2 + 1", 19),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("8/4/2", 1),
        ("8 - 4 - 2", 2),
        ("SQRT(16) + Pi", 4 + math.pi),
        ("max(1, 5, 3) - min(1,5)", 4),
        ("−3 × 2²", -12),
        ("007", 7),
        ("1_000 + .5 + 1E1", 1010.5),
        ("sin(radians(30 deg))", 0.5),
        ("0.1 %", 1e-3),
    ],
)
def test_arithmetic(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("0.25 in", "length", INCH / 4),
        ("3/8 in", "length", 3 * INCH / 8),
        ("5 ft + 6 in", "length", 66 * INCH),
        ("2m", "length", 2000),
        ("40 mil", "length", 0.04 * INCH),
        ("12 CM2", "area", 1200),
        ("2.1*10^5 MPa", "stress", 210000),
        ("210 gpa", "stress", 210000),
        ("355 N/mm²", "stress", 355),
        ("30 Msi", "stress", 30e6 * POUND / INCH**2),
        ("2100 kg/cm^2", "stress", 21 * 9.80665),
        ("-100 lb/in", "force/length", -100 * POUND / INCH),
        ("1 MN / m", "force/length", 1000),
        ("5 kNm2", "rigidity", 5e9),
        ("5 kN·m²", "rigidity", 5e9),
        ("1 kip-in^2", "rigidity", 1000 * POUND * INCH**2),
        ("3 kNm/m/rad", "force", 3000),
        ("3 N/deg", "force", 3 * 180 / math.pi),
        ("50 °C", "temperature", 50),
        ("90 degF", "temperature", 50),
        ("1.2e-5/K", "1/temperature", 1.2e-5),
        ("1.2e-5 1/K", "1/temperature", 1.2e-5),
        ("6.5e-6 /°F", "1/temperature", 1.17e-5),
        ("0.5 rad", "angle", math.degrees(0.5)),
        ("45°", "angle", 45),
    ],
)
def test_values_with_units(text, kind, expected):
    assert value(text, kind) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_label_is_the_unit_of_its_system(system):
    for kind in set(KINDS) - {"number"}:
        assert convert(3.0, label(kind, system), kind, system) == pytest.approx(3.0, rel=1e-14)
        assert kind_of(label(kind, system)) == kind
        assert label(kind, None) == ""


@pytest.mark.parametrize("system", SYSTEMS)
def test_thermal_strain_is_the_same_in_every_system(system):
    strain = value("1.2e-5/K", "1/temperature", system) * value("90 °F", "temperature", system)
    assert strain == pytest.approx(6e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8 MPa", "is a stress, but a length"),
        ("8 mm + 1 N", "different kinds"),
        ("8 s", "not a unit of"),
        ("8 mmm", "mm"),
        ("8 Mm", '"mm"'),
        ("1-1/2 in", "mixed number"),
        ("5 ft-6 in", "mixed number"),
        ("8,5", "point"),
        ("8,5 mm", "point"),
        ("1 000", "operator"),
        ("sin(30 deg)", "radians"),
        ("1/0", "zero"),
        ("(-8)^0.5", "no real value"),
        ("9^9^9^9", "too large"),
        ("1e999", "too large"),
        ("nan", "not a number"),
        ("", "ends"),
        ("__import__('os')", "not a function"),
        ("pi.real", "Only arithmetic"),
        ("(" * 500 + "1" + ")" * 500, "nested"),
        ("-" * 1500 + "1", "nested"),
        ("1+" * 5000 + "1", "longer"),
    ],
    ids=lambda text: text[:20],
)
def test_refused(text, words):
    with pytest.raises(CaseError, match=f"^key.*{words}"):
        value(text, "length")


def test_a_unit_needs_a_system_but_an_angle_does_not():
    with pytest.raises(CaseError, match='units = "N-mm"'):
        value("8 mm", "length", None)
    assert value("30 deg", "angle", None) == 30


def test_parameters_carry_their_kind():
    assert value("s*t", "force/length", s="1 GPa", t="b/100", b="0.2 m") == 2000
    with pytest.raises(CaseError, match="is a stress"):
        value("2*s", "length", s="1 GPa")


def test_names_that_differ_in_case_or_look_like_units():
    assert value("t - T + B", t=3, T=1, b=10) == 12
    assert value("2 m", "length", m=3) == 2000
    assert value("2 N/mm * k * n", "force/length", k=3, n=5) == 30
    assert value("6/K", K=3) == 2
    with pytest.raises(CaseError, match="unit or the parameter"):
        value("b * 2 N/m", "force/length", m=3, b=1)


def test_long_chains_resolve_and_cycles_are_named():
    chain = {f"p{i}": f"p{i + 1} + 1" for i in range(999)} | {"p999": 0}
    assert value("p0", **chain) == 999
    with pytest.raises(CaseError, match="a → b → a"):
        value("a", a="b", b="2*a")


def test_an_expression_keeps_the_shape_of_its_points():
    x, y = np.random.default_rng(0).random((2, 3, 4))
    expression = pickle.loads(pickle.dumps(value("-1 GPa * (1 - y/b)", "stress", b=2)))
    assert isinstance(expression, Expression)
    np.testing.assert_allclose(expression(x, y), -1000 * (1 - y / 2))
    assert expression(x, 0.0).shape == x.shape
    assert not np.shares_memory(value("x")(x, y), x)


def test_an_undefined_value_names_its_place():
    with pytest.raises(CaseError, match=r"key.*x = 1, y = 7"):
        value("sqrt(x - 2)")(np.array([3.0, 1.0]), np.array([5.0, 7.0]))


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "a", "2.0", "0.5", "pi"])
    left, right = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    forms = ["{} + {}", "{} - {}", "{}*{}", "{}/a", "-{}", "({})**2", "-y**2*{}", "sin({})", "max({}, {})"]
    return rng.choice(forms).format(left, right)


def test_random_formulas_agree_with_python():
    rng = random.Random(1)
    names = {"x": 0.3, "y": 1.7, "a": 1.1, "pi": math.pi, "sin": math.sin}
    for _ in range(500):
        text = random_formula(rng, 4)
        ours = value(text.replace("**", rng.choice(["**", "^"])), a=1.1)
        ours = ours(0.3, 1.7) if isinstance(ours, Expression) else ours
        assert ours == pytest.approx(eval(text, names), rel=1e-9, abs=1e-12), text


def test_mutated_formulas_give_a_finite_value_or_a_message():
    rng = random.Random(2)
    pieces = [*"()+-*/^,. 019ex_°²%'\\\0", " mm", " MPa", "/K", "1e308", "sqrt(", " dB", " nan", " degR", "٣"]
    read = 0
    for _ in range(5000):
        text = list(random_formula(rng, 2))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.randrange(2)] = [rng.choice(pieces)]
        try:
            result = value("".join(text), "length", a="2 in")
            assert np.isfinite(result(0.3, 1.7) if isinstance(result, Expression) else result)
            read += 1
        except CaseError as error:
            assert str(error).startswith("key")
    assert read > 100
