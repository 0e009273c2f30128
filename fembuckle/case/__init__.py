"""From what a user types to a checked `Case`: files, keys, units and expressions. No numerics."""

from .reading import read_case
from .schema import Case

__all__ = ["Case", "read_case"]
