"""Edge loads that are expressions, which may jump or peak anywhere between a side's few Gauss points."""

from collections.abc import Callable

import numpy as np

from .polynomials import legendre, line_rule
from .space import Sides, Space

Traction = Callable[[Sides], np.ndarray]
"""A force per length at the quadrature points of some sides."""

STEP = 1 / 400
"""The longest first interval, in spans. A feature a tenth as wide still meets a Gauss point."""
ROUNDS, MOST_HALVED = 20, 200


def stretches(space: Space, sides: Sides, which: np.ndarray, start: np.ndarray, end: np.ndarray) -> Sides:
    """Parts of the sides `which`, between fractions of their lengths, as sides of their own."""
    whole, mesh = sides[which], space.mesh
    s = start[:, None] + (end - start)[:, None] * np.append(space.tables.s, [0.0, 1.0])
    first, last = whole.tangent[:, -2:].T[:, :, None]
    half = np.angle(last / first) / 2
    chord = whole.z[:, -1:] - whole.z[:, -2:-1]
    z = whole.z[:, -2:-1] + chord * s * np.sinc(half * s / np.pi) / np.sinc(half / np.pi) * np.exp(
        1j * half * (s - 1)
    )
    thickness = space.panel.thickness(mesh.patches.region[mesh.patch[whole.triangle]], z[:, :-2])
    tangent, length = first * np.exp(2j * half * s), whole.length * (end - start)
    return Sides(whole.triangle, whole.local, whole.piece, length, whole.sense, z, tangent, thickness)


def intervals(sides: Sides) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each side in equal steps: the side's number, and the fractions at which each step starts and ends."""
    counts = np.ceil(sides.length / STEP).astype(int)
    which = np.arange(len(sides)).repeat(counts)
    place = np.arange(len(which)) - (counts.cumsum() - counts)[which]
    return which, place / counts[which], (place + 1) / counts[which]


def projected(space: Space, sides: Sides, traction: Traction) -> np.ndarray:
    """At the Gauss points, the polynomial that does the same work as the traction on every shape function."""
    s, weights = line_rule(len(space.tables.s))
    basis = legendre(len(s) - 1, s)
    moments, (which, start, end) = np.zeros((len(sides), len(s)), complex), intervals(sides)
    total = 0.0
    for remaining in range(ROUNDS, -1, -1):
        parts = stretches(space, sides, which, start, end)
        values = traction(parts) * weights
        total = total or abs(values).sum(axis=1) @ parts.length
        doubt = abs(values @ basis[:, -2:]).sum(axis=1) * parts.length
        halved = (
            doubt > max(1e-9 * total, np.sort(doubt)[-MOST_HALVED:][0] * (len(doubt) > MOST_HALVED))
        ) & (remaining > 0)
        at = legendre(len(s) - 1, (start[:, None] + (end - start)[:, None] * s).ravel()).reshape(
            len(which), len(s), -1
        )
        np.add.at(
            moments, which[~halved], np.einsum("pq,pqk->pk", values * (end - start)[:, None], at)[~halved]
        )
        if not halved.any():
            break
        middle = (start + end)[halved] / 2
        which, start, end = (
            np.tile(which[halved], 2),
            np.append(start[halved], middle),
            np.append(middle, end[halved]),
        )
    return moments @ basis.T
