"""Cut overlapping and crossing curves into stretches that meet only at their ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import floor, tan
from typing import NamedTuple

import numpy as np

from .curves import Arc, bounds, crossings

TOLERANCE = 1e-7
"""Points closer than this, as a fraction of the plate's span, are the same point."""


class Stretch(NamedTuple):
    arc: Arc
    start: int
    end: int
    tags: dict[str, int]
    """The curves that it belongs to: +1 where it runs with the curve, -1 against it."""

    def reversed(self) -> "Stretch":
        tags = {tag: -sense for tag, sense in self.tags.items()}
        return Stretch(self.arc.reversed(), self.end, self.start, tags)


class Nodes:
    """Numbered points, in which those within the tolerance of each other count once."""

    def __init__(self) -> None:
        self.points: list[complex] = []
        self._cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._exact: dict[complex, int] = {}

    def number(self, point: complex) -> int:
        if point not in self._exact:
            self._exact[point] = self._find(point)
        return self._exact[point]

    def _find(self, point: complex) -> int:
        reach = 3 * TOLERANCE
        i, j = floor(point.real / reach), floor(point.imag / reach)
        for cell in product((i - 1, i, i + 1), (j - 1, j, j + 1)):
            for node in self._cells.get(cell, ()):
                if abs(self.points[node] - point) <= reach:
                    return node
        self._cells[i, j].append(len(self.points))
        self.points.append(point)
        return len(self.points) - 1


def boxes(arcs: Sequence[Arc], margin: float) -> np.ndarray:
    """Rows of left, bottom, right and top, each moved outwards by the margin."""
    corners = np.array([bounds([arc]) for arc in arcs])
    return corners.view(float).T + margin * np.array([[-1], [-1], [1], [1]])


def near(box: np.ndarray, point: complex) -> list[int]:
    """The boxes that hold a point."""
    x, y = point.real, point.imag
    return np.flatnonzero((box[0] <= x) & (box[1] <= y) & (x <= box[2]) & (y <= box[3])).tolist()


def near_pairs(arcs: Sequence[Arc], margin: float) -> Iterator[tuple[int, int]]:
    """The pairs i < j whose bounding boxes meet."""
    box = boxes(arcs, margin)
    for first in range(0, len(arcs), 512):
        left, bottom, right, top = box[:, first : first + 512, None]
        meet = (left <= box[2]) & (bottom <= box[3]) & (box[0] <= right) & (box[1] <= top)
        rows, columns = np.nonzero(meet)
        yield from ((i, j) for i, j in zip((rows + first).tolist(), columns.tolist(), strict=True) if i < j)


def contacts(a: Arc, b: Arc, tolerance: float) -> list[complex]:
    """Where two sides cross, and where one ends on the other."""
    ends = [
        point for one, other in ((a, b), (b, a)) for point in one[:2] if other.distance(point) <= tolerance
    ]
    if ends and not (a.bulge or b.bulge):
        return ends
    # Rounding scatters the crossings of nearly tangent curves by the square root of the tolerance.
    scatter = min(3 * (tolerance * max(a.length, b.length)) ** 0.5, 0.1 * a.length, 0.1 * b.length)
    return ends + [p for p in crossings(a, b, tolerance) if all(abs(p - end) > scatter for end in ends)]


def arrange(
    curves: Sequence[tuple[str, Arc]], points: Sequence[complex], periods: Sequence[complex]
) -> tuple[Nodes, list[Stretch]]:
    """Split tagged curves where they meet each other or one of the points.

    A node on one side of a periodic bay is repeated on the other, so that the two sides match.
    """
    nodes, arcs = Nodes(), [arc for _, arc in curves]
    ends = [(nodes.number(arc.start), nodes.number(arc.end)) for arc in arcs]
    cuts: list[set[int]] = [set() for _ in arcs]
    for i, j in near_pairs(arcs, TOLERANCE):
        for node in map(nodes.number, contacts(arcs[i], arcs[j], TOLERANCE)):
            cuts[i].add(node)
            cuts[j].add(node)
    images = [p + sign * period for period in periods for sign in (1, -1) for p in (*nodes.points, *points)]
    if points or images:
        box = boxes(arcs, TOLERANCE)
        for point in (*points, *images):
            for i in near(box, point):
                if arcs[i].distance(point) <= TOLERANCE:
                    cuts[i].add(nodes.number(point))

    between: dict[frozenset[int], list[Stretch]] = defaultdict(list)
    for (tag, arc), (first, last), inner in zip(curves, ends, cuts, strict=True):
        stops = sorted((arc.nearest(nodes.points[node]), node) for node in inner - {first, last})
        for (low, start), (high, end) in pairwise([(0.0, first), *stops, (1.0, last)]):
            if start != end:
                part = Arc(nodes.points[start], nodes.points[end], tan(arc.sweep * (high - low) / 4))
                _merge(between[frozenset((start, end))], Stretch(part, start, end, {tag: 1}))
    return nodes, [stretch for group in between.values() for stretch in group]


def _merge(known: list[Stretch], new: Stretch) -> None:
    """Add a stretch to those with the same ends, or its tags to the one that it repeats."""
    for old in known:
        if abs(old.arc.at(0.5) - new.arc.at(0.5)) <= 10 * TOLERANCE:
            old.tags.update(new.tags if old.start == new.start else new.reversed().tags)
            return
    known.append(new)
