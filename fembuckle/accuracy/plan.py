"""The discretisation of a solve, and the choice of the next one from its errors."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, floor, inf, log, pi, sqrt

import numpy as np

from ..fem.panel import Panel
from ..fem.polynomials import dimension
from ..geometry.mesh import Mesh
from ..geometry.refinement import RING, add_layers, add_rings, bisect
from .estimate import Errors
from .layers import layered, strip_width

HIGHEST_ORDER = 12


@dataclass(frozen=True)
class Plan:
    """A coarse mesh, the strips and rings to cut into it, and the order."""

    panel: Panel
    coarse: Mesh
    order: int
    exponents: np.ndarray
    rings: np.ndarray
    strip: float = 0.0

    @cached_property
    def mesh(self) -> Mesh:
        mesh = add_layers(self.coarse, layered(self.panel), self.strip) if self.strip else self.coarse
        return add_rings(mesh, self.rings)

    @cached_property
    def unknowns(self) -> int:
        """About how many there will be, known before any memory is spent on them."""
        mesh, p, pieces = self.mesh, self.order, self.panel.layout.pieces
        per_side, per_triangle = 2 * p - 1, dimension(p - 3)
        if self.panel.mindlin:
            per_side, per_triangle = per_side + p, per_triangle + p * (p - 2)
        on_piece = np.bincount(mesh.pieces[mesh.pieces >= 0], minlength=len(pieces))
        sides = (3 * len(mesh) + on_piece @ [piece.exposed for piece in pieces]) / 2
        count = mesh.vertices + per_side * sides + per_triangle * len(mesh)
        for piece, number in zip(pieces, on_piece.tolist(), strict=True):
            walls = sum(10 * p * beam.section.sides if beam.section else 2 for beam, _ in piece.beams)
            held = p * (piece.holds_deflection * (1 + self.panel.mindlin) + piece.holds_slope)
            count += (walls - held) * number / (2 - piece.boundary)
        if any(beam.section and beam.section.sides == 1 for piece in pieces for beam, _ in piece.beams):
            count += p * p * len(mesh)
        return int(count)


def first_size(panel: Panel, smooth: bool) -> float:
    """The longest side of a first mesh: short enough for a foundation's waves, and to sample a rough load."""
    size = inf if smooth else sqrt(panel.layout.area) / 3
    if foundation := panel.case.plate.foundation * panel.scale(1, -3):
        size = min(size, 1.5 * pi / foundation**0.25)
    return size if size < 1 else inf


def first_plan(panel: Panel, mesh: Mesh, exponents: np.ndarray, tolerance: float) -> Plan:
    """On a few triangles a high order costs next to nothing, and gives a first answer worth refining from."""
    plan = Plan(panel, mesh, 4, exponents, (exponents < 0.7).astype(int), strip_width(panel, tolerance))
    count = len(plan.mesh) * (1 + panel.mindlin)
    return replace(
        plan, order=8 if count <= 2 else 7 if count <= 4 else 6 if count <= 8 else 5 if count <= 20 else 4
    )


def split(plan: Plan, marked: np.ndarray, fully: np.ndarray) -> Plan:
    """Bisect the coarse triangles that hold the marked fine ones."""
    if not marked.any():
        return plan
    parent = plan.mesh.parent
    return replace(plan, coarse=bisect(plan.coarse, parent[marked], parent[fully]))


def refine(plan: Plan, errors: Errors, target: float) -> Plan:
    """The next discretisation, aiming to bring the sum of the errors down to the target.

    Singular points get rings. Elsewhere the order rises, and triangles that it would not cure are split.
    """
    local = errors.local * (errors.indicated / (errors.local.sum() or 1)) ** 0.5
    # Next to a weak corner, raising the order is enough as long as the error falls quickly.
    slow = np.append(plan.exponents, inf)[errors.node] < 0.9
    settled = errors.indicated < 0.03
    if not settled:  # the decay speeds up once the mode's own waves are resolved
        errors = replace(errors, decay=np.minimum(errors.decay, 0.3))
    slow |= (errors.decay > 0.4) | (plan.order == HIGHEST_ORDER) | (np.append(plan.rings, 0)[errors.node] > 0)
    core = (errors.node >= 0) & slow
    smooth = np.where(core, 0.0, local)
    budget = target * (0.6 if core.any() else 1.0)
    rise = _rise(plan, smooth, errors, budget)
    order = plan.order + rise
    expected = smooth * errors.decay**rise
    marked = expected > _water_level(expected, budget)
    fully = expected > 30 * _water_level(expected, budget)
    waves = errors.resolution.waves / order * (1.0 if settled else 1.05)
    calm = errors.resolution.peaked < 0.6
    marked, fully = (marked & calm) | (waves > 1), (fully & calm) | (waves > 1.3)
    ratio = order / plan.order
    at_order = replace(errors, local=local / ratio, round_off=errors.round_off * ratio**4)
    rings = plan.rings + _more_rings(plan, at_order, core, 0.4 * target)
    return replace(split(plan, marked, fully), order=order, rings=rings)


def lesser_plans(plan: Plan, wanted: Plan) -> Iterator[Plan]:
    """Ever smaller steps from one plan towards another that is too large."""
    orders = range(wanted.order, plan.order, -1)
    yield from (replace(wanted, order=order) for order in orders)
    for share in (2, 4):
        rings = plan.rings + (wanted.rings - plan.rings) // share
        if (rings > plan.rings).any():
            yield replace(plan, order=orders[-1] if orders else plan.order, rings=rings)
    yield from (replace(plan, order=order) for order in orders)


def _rise(plan: Plan, smooth: np.ndarray, errors: Errors, budget: float) -> int:
    """The fewest further orders after which at most a few triangles are left to split."""
    few = 0.1 * len(smooth) - 1
    most = min(HIGHEST_ORDER - plan.order, 4 if len(smooth) < 20 else 3 if len(smooth) < 200 else 2)
    for rise in range(1, most):
        expected = smooth * errors.decay**rise
        left = (expected > _water_level(expected, budget)) | (errors.resolution.waves > plan.order + rise)
        if left.sum() <= max(few, 0):
            return rise
    return most if errors.resolution.waves.mean() < plan.order + most else min(most, 1)


def _water_level(errors: np.ndarray, budget: float) -> float:
    """The level τ at which Σ min(error, τ) meets the budget; infinite if the errors already do."""
    if errors.sum() <= budget:
        return inf
    ascending = np.sort(errors)
    levels = (budget - ascending.cumsum() + ascending) / np.arange(len(errors), 0, -1)
    return float(levels[np.argmax(ascending >= levels)])


def _more_rings(plan: Plan, errors: Errors, core: np.ndarray, budget: float) -> np.ndarray:
    """Each ring divides a node's error by RING^-2s, but round-off or shear crimping may set a limit."""
    nodes, more = errors.node[core], np.zeros(len(plan.rings), int)
    error, round_off = (
        np.bincount(nodes, values[core], len(more)) for values in (errors.local, errors.round_off)
    )
    level, shrink = _water_level(error, budget), -log(RING)
    for node in np.flatnonzero(error > level).tolist():
        gain, own = 2 * min(plan.exponents[node], 1.5) * shrink, np.flatnonzero(core)[nodes == node]
        limits = [ceil(log(error[node] / level) / gain)]
        growth, smallest = _round_off_growth(plan, node)
        limits.append(floor(log(plan.mesh.sizes[own].min() / smallest) / shrink))
        if growth:
            limits.append(floor(log(error[node] / (round_off[node] + 1e-300)) / (gain + growth * shrink)))
        if crimping := errors.resolution.peaked[own].max():
            limits.append(floor(log(0.6 / crimping) / (0.5 * shrink)))
        more[node] = max(min(limits), 0)
    return more


def _round_off_growth(plan: Plan, node: int) -> tuple[int, float]:
    """The power of 1/h by which round-off grows with the rings at a node, and the least h that is safe."""
    layout, vertex = plan.panel.layout, plan.coarse.node_vertex
    beside = [piece for piece in layout.pieces if vertex[node] in (vertex[piece.start], vertex[piece.end])]
    pinned = node in layout.pins and layout.pins[node].type != "free"
    held, beam = pinned or any(p.holds_deflection for p in beside), any(p.beams for p in beside)
    absolute = not held and any(piece.seam for piece in beside)
    return 2 * absolute + beam, 1e-130 if held else 1e-7 if beam else 1e-11
