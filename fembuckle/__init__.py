"""Buckling loads of flat plates, with an error estimate.

The names below are the public API. They load on first use, so that `fembuckle --help` imports no numerics.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import CaseError

if TYPE_CHECKING:
    from . import handbook
    from .analysis import solve
    from .case import Case
    from .result import Result
    from .studies.sizing import Sizing, size
    from .studies.sweep import Sweep, sweep

__version__ = "0.1.0"
__all__ = ["Case", "CaseError", "Result", "Sizing", "Sweep", "handbook", "size", "solve", "sweep"]

_HOMES = {
    "Case": ".case",
    "Result": ".result",
    "Sizing": ".studies.sizing",
    "Sweep": ".studies.sweep",
    "size": ".studies.sizing",
    "solve": ".analysis",
    "sweep": ".studies.sweep",
}


def __getattr__(name: str) -> Any:
    if name == "handbook":
        return import_module(".handbook", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
