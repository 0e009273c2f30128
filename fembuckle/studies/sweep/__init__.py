"""One case, solved for many values of its parameters."""

from .driver import sweep
from .outcome import Sweep

__all__ = ["Sweep", "sweep"]
