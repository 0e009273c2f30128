"""The nominal forces and stresses at buckling."""

from typing import NamedTuple

import numpy as np

from ..fem.model import Model
from ..fem.polynomials import lattice
from ..fem.prestress import Prestress

COMPONENTS = ("x", "y", "xy")


class Critical(NamedTuple):
    """In the case's units."""

    forces: dict[str, float]
    stresses: dict[str, float]
    von_mises: float


def critical(model: Model, factor: float) -> Critical:
    panel = model.panel
    forces, thickness = _applied(model.load)
    forces = factor * forces
    total = forces + _applied(model.preload)[0] if model.preload else forces
    peak = _von_mises(total / thickness).max()
    if model.membrane:
        # Holes and restraints can raise the stress all over the plate above what is applied.
        squares = 0.0
        for i, batch in enumerate(model.space.batches):
            actual = factor * model.load.forces[i] + (model.preload.forces[i] if model.preload else 0)
            squares += ((_von_mises(actual) / batch.thickness) ** 2 * batch.dx).sum()
        peak = max(peak, np.sqrt(squares / panel.layout.area))
    return Critical(
        _peaks(forces / panel.scale(1, -1)),
        _peaks(forces / thickness / panel.scale(1, -2)),
        float(peak / panel.scale(1, -2)),
    )


def _applied(prestress: Prestress) -> tuple[np.ndarray, np.ndarray]:
    """The forces as the user gave them, at points over the plate and along loaded edges; and the thickness.

    A temperature counts by the mean force that it causes.
    """
    space, loading, panel = prestress.space, prestress.loading, prestress.space.panel
    case, mesh = panel.case, space.mesh
    simple = (
        not (panel.tapered or case.load.field or case.preload) and loading.smooth and not mesh.curved.any()
    )
    z = mesh.map(slice(None), lattice(1 if simple else int(np.clip(150 / len(mesh) ** 0.5, 2, 24)))).z
    thickness = panel.thickness(mesh.patches.region[mesh.patch], z)
    samples = [
        (np.broadcast_to(loading.forces(z, thickness), (*z.shape, 3)), np.broadcast_to(thickness, z.shape))
    ]
    for i, piece in enumerate(panel.layout.pieces):
        if piece.loads:
            sides = space.sides[space.sides.piece == i]
            z, n = sides.z, -1j * sides.tangent
            thickness = panel.thickness(mesh.patches.region[mesh.patch[sides.triangle]], z)
            forces = loading.forces(z, thickness) + np.zeros((*z.shape, 3))
            for load in piece.loads if loading.has_edge_loads else ():
                normal, shear = panel.evaluate(load.normal, z), panel.evaluate(load.shear, z)
                parts = [normal * n.real**2, normal * n.imag**2, shear * (n**2).real]
                forces += loading.sign * panel.scale(1, -1) * np.stack(parts, axis=2)
            samples.append((forces, np.broadcast_to(thickness, z.shape)))
    forces = np.vstack([values.reshape(-1, 3) for values, _ in samples])
    if loading.thermal_strain:
        pairs = zip(space.batches, prestress.forces, strict=True)
        mean = (
            sum((values * batch.dx[:, :, None]).sum(axis=(0, 1)) for batch, values in pairs)
            / panel.layout.area
        )
        forces = forces - forces.mean(axis=0) + mean
    return forces, np.concatenate([values.ravel() for _, values in samples])[:, None]


def _peaks(values: np.ndarray) -> dict[str, float]:
    """Each direct component's greatest compression, or else its greatest tension; and the greatest shear."""
    noise = 1e-6 * abs(values).max()
    low, high = values.min(axis=0).tolist(), values.max(axis=0).tolist()
    peaks = [low[i] if low[i] < -noise else high[i] for i in (0, 1)] + [max(high[2], low[2], key=abs)]
    return {name: peak if abs(peak) > noise else 0.0 for name, peak in zip(COMPONENTS, peaks, strict=True)}


def _von_mises(stress: np.ndarray) -> np.ndarray:
    xx, yy, xy = stress[..., 0], stress[..., 1], stress[..., 2]
    return np.sqrt(xx**2 + yy**2 - xx * yy + 3 * xy**2)
