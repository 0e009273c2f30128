"""From a case to its buckling loads."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from functools import cache
from os import PathLike
from typing import Any

from msgspec.structs import replace
from threadpoolctl import ThreadpoolController

from .case import Case, read_case
from .case.schema import Solve
from .convergence import Level, converge
from .eigen import Unstable
from .errors import CaseError, PreloadError
from .fem.loading import Loading, loading
from .fem.panel import Panel
from .fem.rigid import check_held
from .findings.cautions import about_reversed
from .findings.inputs import about_input
from .findings.summary import summarise
from .geometry.labelling import lay_out
from .geometry.layout import Layout
from .geometry.mesh import Mesh
from .geometry.triangulation import triangulate
from .result import Result


def solve(case: str | PathLike[str] | Mapping[str, Any] | Case) -> Result:
    """The lowest load factors of a case, given as a path, a dict or a Case, refined to its tolerance.

    Raises CaseError for bad input.
    """
    case = read_case(case)
    return analyse(case, lay_out(case))


def analyse(case: Case, layout: Layout) -> Result:
    """Solve a case on a layout, which a study may have altered."""
    check_held(layout, case.plate.foundation)
    with _one_thread():
        mesh = triangulate(layout)
        panel = Panel(case, layout, mesh)
        load = loading(panel, case.load, "load", mesh)
        preload = loading(panel, case.preload, "preload", mesh) if case.preload else None
        if preload:
            _check_preload(preload, mesh, case.solve)
        level = _converge(load, preload, mesh, case.solve)
        _check_long_waves(level)
        warnings = list(about_input([load, preload] if preload else [load], level.plan.coarse))
        reversed_factor = None
        if not len(level.factors):
            opposite = _converge(load.reversed(), preload, mesh, replace(case.solve, modes=1))
            reversed_factor = float(opposite.factors[0]) if len(opposite.factors) else None
            warnings += about_reversed(opposite)
        return summarise(level, warnings, reversed_factor)


def _converge(load: Loading, preload: Loading | None, mesh: Mesh, settings: Solve) -> Level:
    try:
        return converge(load, preload, mesh, settings)
    except Unstable:
        if preload:
            raise PreloadError(
                "preload: it leaves the plate at the very edge of buckling. Reduce it."
            ) from None
        raise CaseError(
            "edges: the supports hold the plate so weakly, beside its stiffest parts, that within "
            "round-off it can move as a rigid body. Add a support, or bring the springs and stiffeners "
            "nearer to real values."
        ) from None


def _check_preload(preload: Loading, mesh: Mesh, settings: Solve) -> None:
    alone = _converge(
        preload, None, mesh, replace(settings, modes=1, tolerance=max(settings.tolerance, 1e-3))
    )
    if len(alone.factors) and alone.factors[0] <= 1:
        raise PreloadError(
            f"preload: it already buckles the plate, at {alone.factors[0]:.4g} times its value. Reduce it, "
            "or move it to [load]."
        )


def _check_long_waves(level: Level) -> None:
    if level.scan and level.errors and level.errors.floor > 0.5:
        raise CaseError(
            "periodic: ever longer waves buckle this plate at ever lower loads, since it can turn about its "
            "supports as a rigid body. Add a support, or clamp the one that it has."
        )


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def _one_thread() -> AbstractContextManager:
    """The dense blocks are too small for threads, which only wait for each other."""
    return _libraries().limit(limits=1, user_api="blas")
