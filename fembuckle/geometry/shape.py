"""The exact shape of a plate and the names on it, whether typed in a case or read from a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .curves import Arc, Loop


@dataclass(frozen=True)
class Frame:
    """Where a plate lies in the space of its file: (x, y) = scale * axes @ (X, Y, Z)."""

    axes: np.ndarray = field(default_factory=lambda: np.eye(3)[:2])
    scale: float = 1.0


@dataclass(frozen=True)
class Shape:
    """An outline with holes, in the case's length unit. Loops may run in either direction.

    A named line that lies on a loop must be made of exact stretches of that loop's sides. Sides that
    meet at less than 0.1 degrees count as one smooth curve; every other joint is a corner. The mappings
    may trace a group only when it is asked for, so take just those that a case names.
    """

    outline: Loop
    holes: tuple[Loop, ...] = ()
    lines: Mapping[str, tuple[Arc, ...]] = field(default_factory=dict)
    points: Mapping[str, tuple[complex, ...]] = field(default_factory=dict)
    areas: Mapping[str, tuple[Loop, ...]] = field(default_factory=dict)
    """Each area is what an odd number of its loops enclose."""
    frame: Frame = field(default_factory=Frame)
    notes: tuple[str, ...] = ()
    """How the file was read: axes, units, restored curves."""
    warnings: tuple[str, ...] = ()
