"""Meshes, drawings and stress fields from other programs. Each reader is imported when it is first needed."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...case.schema import Load, Plate
    from ..shape import Frame, Shape
    from .interpolation import StressField

__all__ = ["read_field", "read_shape"]


def read_shape(plate: Plate, units: str | None) -> Shape:
    """The lines and arcs that `plate.mesh` or `plate.drawing` describes, in the case's length unit."""
    if plate.mesh:
        from .meshes import mesh_shape

        return mesh_shape(plate.mesh, plate, units)
    from .drawings import drawing_shape

    assert plate.drawing
    return drawing_shape(plate.drawing, plate, units)


def read_field(load: Load, key: str, frame: Frame, units: str | None) -> StressField:
    """The stresses or forces in `load.field`, in the case's units and the plate's axes."""
    from .fields import stress_field

    assert load.field
    return stress_field(load.field, load, key, frame, units)
