"""The refinement loop: solve, estimate the error, refine, until the tolerance is met."""

import logging
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from . import eigen
from .accuracy.corners import SLIGHT, exponents
from .accuracy.estimate import Errors, estimate, measure
from .accuracy.plan import Plan, first_plan, first_size, lesser_plans, refine, split
from .accuracy.resolution import compressed
from .bloch import Scan, Waves
from .case.schema import Solve
from .errors import CaseError
from .fem.loading import Loading
from .fem.model import Model
from .fem.space import Space
from .geometry.mesh import Mesh
from .geometry.triangulation import triangulate
from .result import Step

log = logging.getLogger("fembuckle")

MOST_STEPS = 30
EIGEN_SHARE, PHASE_SHARE = 1e-4, 1e-2
"""The shares of the tolerance that are left to the eigensolver and to the search over phases."""
SEARCH_LIMIT = 30_000
"""The unknowns up to which a buckle is sought where the load compresses little and none has shown."""


@dataclass
class Level:
    """One solve."""

    plan: Plan
    model: Model
    factors: np.ndarray = field(default_factory=lambda: np.zeros(0))
    """Those asked for, and then their near neighbours."""
    modes: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))
    verified: bool = True
    errors: Errors | None = None
    estimate: float = inf
    scan: Scan | None = None
    scanned: bool = False
    """The scan of phases was made on this model, not on an earlier one."""
    history: tuple[Step, ...] = ()
    stopped_by_size: bool = False

    @property
    def crimps(self) -> bool:
        """The compression all but reaches the shear stiffness, where a Mindlin mode is no plate's buckle."""
        return bool(self.errors and self.errors.resolution.crimping.max() > 0.95)

    @property
    def converged(self) -> bool:
        return self.estimate <= self.model.panel.case.solve.tolerance and not self.crimps


def converge(load: Loading, preload: Loading | None, mesh: Mesh, settings: Solve) -> Level:
    """The last solve: within the tolerance, or as near as the limits allow."""
    panel, loadings = load.panel, [loading for loading in (load, preload) if loading]
    powers = exponents(panel, mesh.node_vertex, any(loading.needs_membrane for loading in loadings))
    if settings.order and settings.mesh_size:
        return _fixed(
            load, preload, Plan(panel, mesh, settings.order, powers, np.zeros(len(powers), int)), settings
        )
    size = first_size(panel, all(loading.smooth for loading in loadings))
    if size < inf:
        _check_size(panel.layout.area / size**2 * 8, settings)
        mesh = triangulate(panel.layout, size)
    plan, level = _affordable(first_plan(panel, mesh, powers, settings.tolerance), settings), None
    for _ in range(MOST_STEPS):
        before = level
        level = _solve(load, preload, plan, settings, before)
        if _finished(level, settings):
            if not level.scan or level.scanned:
                break
            level = _solve(load, preload, plan, settings, before, level)
            if _finished(level, settings):
                break
        if not (finer := _next_plan(level, settings)):
            break
        plan = finer
    assert level
    if level.scan and not level.scanned:
        level = _solve(load, preload, level.plan, settings, before, level)
    return level


def _finished(level: Level, settings: Solve) -> bool:
    if not level.errors:
        return level.estimate == 0
    return level.estimate <= settings.tolerance and len(level.history) > 1


def _solve(
    load: Loading,
    preload: Loading | None,
    plan: Plan,
    settings: Solve,
    before: Level | None,
    unscanned: Level | None = None,
) -> Level:
    """Solve on one plan. Given an `unscanned` solve of that plan, repeat it with a scan of all phases."""
    log.info("order %d, about %s unknowns", plan.order, f"{plan.unknowns:,}")
    model = unscanned.model if unscanned else Model(Space(plan.panel, plan.mesh, plan.order), load, preload)
    level, wanted = Level(plan, model, history=before.history if before else ()), settings.modes
    if not compressed(model).any():
        return replace(level, estimate=0.0)
    guess = before.factors if before and len(before.factors) else None
    beyond = 0.0
    if plan.panel.layout.periods:
        spectrum, beyond = _lowest_wave(level, wanted, None if unscanned else before, unscanned or before)
    else:
        if preload and not eigen.is_positive_definite(model.K):
            raise eigen.Unstable
        spectrum = eigen.lowest(model.K, model.G, wanted, guess, EIGEN_SHARE * settings.tolerance)
    level.factors, level.verified = spectrum.values, level.verified and spectrum.verified
    if len(level.factors):
        level.modes = np.array([model.expand(vector) for vector in spectrum.vectors.T])
        errors = measure(model, level.factors, level.modes, wanted, plan.exponents)
        level.errors = replace(errors, floor=errors.floor + beyond + EIGEN_SHARE * settings.tolerance)
        change = None
        if guess is not None and min(len(guess), len(level.factors)) >= wanted:
            change = float(abs(guess[:wanted] / level.factors[:wanted] - 1).max())
        if len(level.factors) >= wanted:
            level.estimate = estimate(level.errors, plan.order, change, before.errors if before else None)
    factors = tuple(level.factors[:wanted].tolist())
    level.history += (Step(plan.order, len(plan.mesh), model.size, factors, min(level.estimate, 1.0)),)
    return level


def _lowest_wave(
    level: Level, wanted: int, trusted: Level | None, known: Level | None
) -> tuple[eigen.Spectrum, float]:
    """The spectrum at the critical phase, and the error of the search for that phase."""
    waves = Waves(level.model)
    if trusted and trusted.scan and trusted.estimate < 0.05:
        level.scan = trusted.scan._replace(minima=waves.descend(trusted.scan.minima, trusted.factors[0]))
    else:
        level.scan, level.scanned = waves.scan(known.scan if known else None), True
    level.verified = level.scan.verified
    if not level.scan.minima:
        return eigen.Spectrum(np.zeros(0), np.zeros((0, 0)), True), 0.0
    phase = level.scan.minima[0]
    spectrum = waves.spectrum(phase, wanted, known.factors if known else None)
    tolerance = level.model.panel.case.solve.tolerance
    return spectrum, waves.long_wave_error(phase, spectrum.values[0]) + PHASE_SHARE * tolerance


def _next_plan(level: Level, settings: Solve) -> Plan | None:
    """None if no affordable refinement would help."""
    plan, errors, limit = level.plan, level.errors, settings.max_unknowns
    if not errors or len(level.factors) < settings.modes:
        squeezed = compressed(level.model)
        finer = split(plan, squeezed, squeezed)
        return finer if finer.unknowns <= (limit if errors else min(limit, SEARCH_LIMIT)) else None
    if len(level.history) > 2 and (level.crimps or _near_crimping(errors)):
        return None
    room = settings.tolerance - errors.floor
    reducible = level.estimate - errors.floor
    if len(level.history) > 1 and room < 0.1 * settings.tolerance and errors.indicated < 0.5 * errors.floor:
        return None
    resolved = level.estimate < (0.5 if errors.resolution.waves.max() < plan.order else 0.05)
    if len(level.history) > 4 and resolved and level.estimate > 0.8 * level.history[-4].error_estimate:
        return None
    scale = (
        reducible / errors.indicated
        if len(level.history) > 1 and level.estimate < 0.05 and errors.indicated
        else 1
    )
    finer = refine(plan, errors, 0.7 * max(room, 0.3 * errors.floor) / min(max(scale, 1), 10))
    if _out_of_rings(plan, finer, errors, settings.tolerance) and len(level.history) > 2:
        return None
    if finer.order == plan.order and len(finer.mesh) == len(plan.mesh):
        # The order is at its highest, and halving one side may only repeat a cut that the rings had made.
        worst = errors.local > 0.5 * errors.local.max()
        finer = split(plan, worst, worst)
        if len(finer.mesh) == len(plan.mesh) or room < 0.5 * settings.tolerance:
            return None
    if finer.unknowns <= limit:
        return finer
    level.stopped_by_size = True
    if len(level.history) > 2 and 0.5 * level.history[-2].error_estimate < level.estimate < 1:
        return None
    return next((option for option in lesser_plans(plan, finer) if option.unknowns <= limit), None)


def _near_crimping(errors: Errors) -> bool:
    """The worst error lies at a corner that takes no more rings, and a higher order would make it crimp."""
    return bool(errors.resolution.peaked[errors.local.argmax()] > 0.75)


def _out_of_rings(plan: Plan, finer: Plan, errors: Errors, tolerance: float) -> bool:
    """Slight kinks that take no more rings exceed the tolerance by themselves, whatever the order."""
    stuck = np.append((plan.exponents < SLIGHT) & (finer.rings == plan.rings), False)
    return bool(errors.local[stuck[errors.node]].sum() > tolerance)


def _affordable(plan: Plan, settings: Solve) -> Plan:
    """The first plan, at a lower order if `max_unknowns` demands it."""
    while plan.order > 2 and plan.unknowns > settings.max_unknowns:
        plan = replace(plan, order=plan.order - 1)
    _check_size(plan.unknowns, settings)
    return plan


def _check_size(unknowns: float, settings: Solve) -> None:
    if unknowns > settings.max_unknowns:
        cure = "a larger mesh_size or a lower order" if settings.order else "a simpler plate"
        raise CaseError(
            f"solve.max_unknowns: this model needs about {unknowns:,.0f} unknowns, and the limit is "
            f"{settings.max_unknowns:,}. Raise the limit, or use {cure}."
        )


def _fixed(load: Loading, preload: Loading | None, natural: Plan, settings: Solve) -> Level:
    """Solve on the user's own discretisation. A cheaper solve goes first, to test the estimate against."""
    assert settings.mesh_size
    layout, order = natural.panel.layout, natural.order
    size = settings.mesh_size / layout.span
    _check_size(layout.area / size**2 * order * (order + 3) * 0.9 * (size < 0.05), settings)
    plan = replace(natural, coarse=triangulate(layout, size))
    _check_size(plan.unknowns, settings)
    cheaper = replace(plan, order=order - 1) if order > 2 else None
    if plan.unknowns > 20_000:
        cheaper = replace(plan, coarse=triangulate(layout, 5 * size))
    before = _solve(load, preload, cheaper, settings, None) if cheaper else None
    level = _solve(load, preload, plan, settings, before)
    return _solve(load, preload, plan, settings, before, level) if level.scan and not level.scanned else level
