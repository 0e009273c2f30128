"""What any mesh may hold, whatever its format."""

import math
import pickle

import numpy as np
import pytest
from importers.samples import area, fan, grid, inp, length, nset, read, ring, spatial, triangles

from fembuckle.errors import CaseError
from fembuckle.geometry.curves import bounds, signed_area


def test_unused_nodes_flipped_cells_and_repeated_cells(tmp_path):
    z, quads = grid(4, 3)
    cells = [*quads[:5], *quads[5:8, ::-1], *triangles(quads[8:]), quads[0]]
    shape = read(inp(tmp_path, np.vstack([spatial(z + 100 + 50j), [7, 7, 7]]), cells))
    assert [arc.start for arc in shape.outline] == [100 + 50j, 104 + 50j, 104 + 52j, 100 + 52j]
    assert not shape.warnings


def test_duplicate_nodes_are_merged_with_a_warning(tmp_path):
    z, quads = grid(3, 3)
    loose = z[quads].ravel() + 1e-7 * np.random.default_rng(1).random(36)
    shape = read(inp(tmp_path, loose, np.arange(36).reshape(9, 4)))
    assert len(shape.outline) == 4 and area(shape) == pytest.approx(8)
    assert "merged" in shape.warnings[0]


def test_a_collapsed_quad_is_a_triangle(tmp_path):
    assert area(read(inp(tmp_path, np.array([0, 2, 2 + 2j, 2j]), [[0, 1, 2, 2], [0, 2, 3, 3]]))) == 4


@pytest.mark.parametrize(
    ("x", "y", "said"),
    [
        ([1, 0, 0], [0, 0, 1], "X, and its y is the file's Z"),
        ([0, 1, 0], [0, 0, 1], "Y, and its y is the file's Z"),
        ([0.6, 0, 0.8], [0, 1, 0], "direction (0.6, 0, 0.8)"),
    ],
)
def test_a_plate_anywhere_in_space(tmp_path, x, y, said):
    z, quads = grid(7, 3)
    shape = read(inp(tmp_path, np.outer(z.real, x) + np.outer(z.imag, y) + [5, 6, 7], quads, digits=7))
    low, high = bounds(shape.outline)
    assert len(shape.outline) == 4 and high - low == pytest.approx(4 + 2j, abs=1e-5)
    assert shape.frame.axes == pytest.approx(np.array([x, y]), abs=1e-5)
    assert said in shape.notes[0]


def test_the_files_unit_is_converted(tmp_path):
    shape = read(inp(tmp_path, *grid(2, 2)), "N-mm", file_unit="in")
    assert area(shape) == pytest.approx(8 * 25.4**2) and shape.frame.scale == 25.4


def test_holes_are_ordered_by_x_and_then_y(tmp_path):
    z, quads = grid(5, 5, 5, 5)
    shape = read(inp(tmp_path, z, np.delete(quads, [6, 8, 16, 18], axis=0)[::-1]))
    assert [hole[0].start for hole in shape.holes] == [1 + 1j, 1 + 3j, 3 + 1j, 3 + 3j]


def faulty():
    z, quads = grid(2, 2)
    yield "separate parts", np.append(z, z + 9), [*quads, *quads + 9]
    yield "separate parts", z, quads[[0, 3]]
    yield "not flat", spatial(z) + np.outer(z.real**2, [0, 0, 0.01]), quads
    yield "overlap", np.where(z == 2 + 1j, 5 + 1j, z), triangles(quads)
    yield "overlap", z, [*quads, *triangles(quads[:1])]
    yield "hanging node", np.append(z, 2 + 0.5j), [quads[0], *quads[2:], [1, 2, 9], [2, 5, 9], [9, 5, 4]]
    z, quads = grid(3, 3)
    yield "single node", z, np.delete(quads, [0, 4], axis=0)
    yield "not defined", z, quads + 1


@pytest.mark.parametrize(("reason", "points", "cells"), list(faulty()))
def test_what_is_not_one_flat_plate_is_refused(tmp_path, reason, points, cells):
    with pytest.raises(CaseError, match=f"plate.mesh: plate.inp: .*{reason}"):
        read(inp(tmp_path, points, cells))


def test_a_slight_warp_is_flattened_with_a_warning(tmp_path):
    z, quads = grid(2, 2)
    path = inp(tmp_path, spatial(z) + np.outer(z == 2 + 1j, [0, 0, 1e-3]), quads)
    assert "out of flat by 0.001" in read(path).warnings[0]
    with pytest.raises(CaseError, match="not flat"):
        read(path, thickness=1e-3)


def test_node_sets_span_lines_without_diagonals(tmp_path):
    z, quads = grid(4, 4, 4, 4)
    x, y = z.real, z.imag
    sets = {
        "rim": ((x % 4 == 0) | (y % 4 == 0), 16),
        "cross": ((x == 2) | (y == 2), 8),
        "tee": ((x == 2) | (y == 0), 8),
        "knee": ((x == 3) & (y >= 1) | (y == 1) & (x <= 3), 6),
        "diagonal": (x == y, 4 * math.sqrt(2)),
    }
    more = "".join(nset(name, mask) for name, (mask, _) in sets.items())
    shape = read(inp(tmp_path, z, triangles(quads), more + nset("posts", np.isin(z, [0, 2 + 2j]))))
    assert {name: length(arcs) for name, arcs in shape.lines.items()} == pytest.approx(
        {name: total for name, (_, total) in sets.items()}
    )
    assert dict(shape.points) == {"posts": (0, 2 + 2j)}


def test_an_odd_group_is_refused_only_when_it_is_used(tmp_path):
    z, quads = grid(4, 4)
    shape = read(inp(tmp_path, z, quads, nset("most", z.real < 3.5) + nset("ALL", z.real < 9)))
    assert list(shape.lines) == ["most"]
    with pytest.raises(CaseError, match=r'group "most".*cover an area'):
        shape.lines["most"]


def test_groups_share_the_restored_curve_exactly(tmp_path):
    z, cells = fan(ring(24) * np.exp(0.3j))
    more = (
        nset("part", (np.arange(25) + 4) % 24 < 9 * (np.arange(25) < 24))
        + "*Elset, elset=slice, generate\n1, 6"
    )
    shape = pickle.loads(pickle.dumps(read(inp(tmp_path, z, cells, more, digits=5))))
    (sector,) = shape.areas["slice"]
    assert length(shape.lines["part"]) == pytest.approx(2 * math.pi / 3, rel=1e-4)
    assert abs(signed_area(sector)) == pytest.approx(math.pi / 4, rel=1e-4)
    assert max(abs(sector[i - 1].end - arc.start) for i, arc in enumerate(sector)) < 1e-12
    for arc in (*shape.lines["part"], *(arc for arc in sector if arc.bulge)):
        for point in arc.at(np.linspace(0, 1, 5)):
            assert min(side.distance(point) for side in shape.outline) < 1e-12


def test_areas_that_touch_at_a_node(tmp_path):
    shape = read(inp(tmp_path, *grid(2, 2), "*Elset, elset=check\n1, 4"))
    assert [abs(signed_area(loop)) for loop in shape.areas["check"]] == pytest.approx([2, 2])
