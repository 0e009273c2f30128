"""Chains of cell sides become the lines and curves that were meshed. Areas are closed forms."""

import math

import numpy as np
import pytest
from importers.samples import area, corners, divided, fan, inp, read, ring

TURN = np.exp(0.3j)  # off the axes, so that rounding shows


def rounded_rectangle(facets, parts):
    """1000 by 600, with fillets of radius 150."""
    centers = [350 + 150j, -350 + 150j, -350 - 150j, 350 - 150j]
    arcs = [c + 150 * 1j ** (k + np.linspace(0, 1, facets + 1)) for k, c in enumerate(centers)]
    lines = [np.linspace(arc[-1], arcs[(k + 1) % 4][0], parts + 1)[1:-1] for k, arc in enumerate(arcs)]
    return np.concatenate([piece for pair in zip(arcs, lines, strict=True) for piece in pair])


@pytest.mark.parametrize("digits", [17, 6, 5])
@pytest.mark.parametrize("sides", [16, 61, 2000])
def test_a_fine_ring_is_a_circle(tmp_path, sides, digits):
    shape = read(inp(tmp_path, *fan(ring(sides) * TURN + 2), digits=digits))
    assert [arc.bulge for arc in shape.outline] == [1, 1]
    assert area(shape) == pytest.approx(math.pi, rel=max(1e-12, 10.0 ** (1 - digits)))
    assert "Restored" in shape.notes[1] and not shape.warnings


@pytest.mark.parametrize("digits", [17, 6])
@pytest.mark.parametrize(("facets", "parts"), [(2, 3), (3, 1), (4, 7), (40, 1), (40, 90)])
def test_fillets_are_tangent_to_straight_sides(tmp_path, facets, parts, digits):
    nodes = np.roll(rounded_rectangle(facets, parts), 1) * TURN
    shape = read(inp(tmp_path, *fan(nodes), digits=digits))
    assert sorted(bool(arc.bulge) for arc in shape.outline) == [False] * 4 + [True] * 4
    assert not corners(shape.outline)
    assert area(shape) == pytest.approx(600_000 - (4 - math.pi) * 150**2, rel=1e-5)


def test_rounding_that_a_later_turn_hid_leaves_no_kinks(tmp_path):
    nodes = (rounded_rectangle(6, 12) * TURN).round(2) * np.exp(1j)
    outline = read(inp(tmp_path, *fan(nodes))).outline
    assert len(outline) == 8 and not corners(outline)


def test_a_fillet_that_ends_between_nodes_leaves_no_kinks(tmp_path):
    dense = rounded_rectangle(2000, 2000)
    along = np.append(0, np.cumsum(abs(np.diff(dense))))
    nodes = dense[np.searchsorted(along, np.linspace(0, along[-1], 83, endpoint=False))]
    shape = read(inp(tmp_path, *fan(nodes)))
    assert not corners(shape.outline)
    assert area(shape) == pytest.approx(600_000 - (4 - math.pi) * 150**2, rel=1e-4)


@pytest.mark.parametrize(("sides", "parts"), [(3, 1), (4, 1), (6, 1), (8, 1), (6, 5), (12, 2), (24, 3)])
def test_polygons_stay(tmp_path, sides, parts):
    outline = read(inp(tmp_path, *fan(divided(ring(sides) * TURN, parts)), digits=7)).outline
    assert corners(outline) == [360 / sides] * sides
    assert not any(arc.bulge for arc in outline)


@pytest.mark.parametrize("parts", [1, 10])
@pytest.mark.parametrize("degrees", [10, 2])
def test_a_single_kink_is_a_corner(tmp_path, degrees, parts):
    top = 1 + math.tan(math.radians(degrees))
    shape = read(inp(tmp_path, *fan(divided([0, 2, 2 + 1j, 1 + top * 1j, top * 1j], parts)), digits=7))
    assert corners(shape.outline) == [90, 90, 90 - degrees, degrees, 90]
    assert not shape.warnings


def test_a_kink_between_two_arcs_is_a_corner(tmp_path):
    half = math.radians(85)
    arc = np.exp(1j * np.linspace(-half, half, 12, endpoint=False)) - math.cos(half)
    assert corners(read(inp(tmp_path, *fan(np.append(arc, -arc)))).outline) == [10, 10]


def test_chamfers_stay(tmp_path):
    nodes = [1, 9, 10 + 1j, 10 + 5j, 9 + 6j, 1 + 6j, 5j, 1j]
    assert corners(read(inp(tmp_path, *fan(nodes))).outline) == [45] * 8


@pytest.mark.parametrize("sides", [14, 300])
def test_an_ellipse(tmp_path, sides):
    z = ring(sides)
    shape = read(inp(tmp_path, *fan((2 * z.real + 1j * z.imag) * TURN), digits=7))
    assert area(shape) == pytest.approx(2 * math.pi, rel=5e-5)
    assert not corners(shape.outline) and len(shape.outline) < 100


@pytest.mark.parametrize(("sides", "digits"), [(60, 17), (1500, 17), (1500, 6)])
def test_a_free_curve(tmp_path, sides, digits):
    """r = 1 + e cos 3θ encloses π (1 + e² / 2), and has points of inflection."""
    z = ring(sides) * TURN
    shape = read(inp(tmp_path, *fan(z * (1 + 0.15 * (z**3).real)), digits=digits))
    assert area(shape) == pytest.approx(math.pi * (1 + 0.15**2 / 2), rel=1e-4)
    assert not corners(shape.outline) and len(shape.outline) < 160


def second_order(nodes):
    n = len(nodes)
    spokes = nodes[::2] / 2
    cells = [
        [i, (i + 2) % n, n, i + 1, n + 1 + (i // 2 + 1) % (n // 2), n + 1 + i // 2] for i in range(0, n, 2)
    ]
    return np.concatenate([nodes, [0], spokes]), cells


@pytest.mark.parametrize("curves", ["restore", "keep"])
def test_four_second_order_sides_make_a_circle(tmp_path, curves):
    assert area(read(inp(tmp_path, *second_order(ring(8))), curves=curves)) == pytest.approx(math.pi)


def test_one_second_order_side_makes_a_fillet(tmp_path):
    shape = read(inp(tmp_path, *second_order(rounded_rectangle(2, 2))))
    assert len(shape.outline) == 8 and not corners(shape.outline)


def test_doubtful_rings_say_how_to_override(tmp_path):
    seven = read(inp(tmp_path, *fan(ring(7))))
    assert len(seven.outline) == 2 and 'curves = "keep"' in seven.warnings[0]
    eight = read(inp(tmp_path, *fan(ring(8))))
    assert len(eight.outline) == 8 and "corner_angle" in eight.warnings[0]
    refined = read(inp(tmp_path, *fan(divided(ring(32), 2))))
    assert len(refined.outline) == 32 and "corner_angle" in refined.warnings[0]


@pytest.mark.parametrize(
    ("nodes", "keys", "sides"),
    [
        (ring(32), {"curves": "keep"}, 32),
        (ring(32), {"corner_angle": 10.0}, 32),
        (ring(7), {"corner_angle": 40.0}, 7),
        (ring(8), {"corner_angle": 50.0}, 2),
        (divided(ring(32), 2), {"corner_angle": 15.0}, 2),
    ],
)
def test_overrides(tmp_path, nodes, keys, sides):
    shape = read(inp(tmp_path, *fan(nodes)), **keys)
    assert len(shape.outline) == sides and not shape.warnings
