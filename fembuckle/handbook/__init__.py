"""The formulas of five publications on plate buckling, each with its source and its range of validity.

    >>> from fembuckle import handbook
    >>> handbook.shear(a=2000, b=1000).value
    6.34

Call a formula with keywords. With `units="N-mm"` or another system, a value may carry its own unit.
Compression is positive here, as it is in the books.
The names in `__all__` are public; the submodules are not.
"""

from .columns import column, column_slenderness, column_springs, rankine_gordon
from .energy import naca, way, way_rigidity
from .formula import Answer, Formula
from .inelastic import bleich, effective_width, johnson_ostenfeld, priest_gilligan
from .interaction import bending_shear, compression_shear, triangular_shear
from .plates import (
    bending,
    biaxial,
    clamped_compression,
    compression,
    endless_foundation,
    foundation,
    long_plate,
    plate_stress,
    shear,
    triangular,
    wide_plate,
)
from .proportions import class_proportions, code_limits, steel_proportions, wide_plate_limit, width_limit

FORMULAS: dict[str, Formula] = {
    formula.name: formula
    for formula in (
        *(plate_stress, long_plate, compression, wide_plate, biaxial, clamped_compression),
        *(shear, triangular, bending, compression_shear, triangular_shear, bending_shear),
        *(foundation, endless_foundation, column, column_springs, column_slenderness, rankine_gordon),
        *(johnson_ostenfeld, bleich, priest_gilligan, effective_width),
        *(width_limit, code_limits, wide_plate_limit, class_proportions, steel_proportions),
        *(way, way_rigidity, naca),
    )
}
"""Every formula, by the name that `fembuckle formula` knows it by."""

__all__ = [
    "FORMULAS", "Answer", "Formula", "bending", "bending_shear", "biaxial", "bleich", "clamped_compression",
    "class_proportions", "code_limits", "column", "column_slenderness", "column_springs", "compression",
    "compression_shear", "effective_width", "endless_foundation", "foundation", "johnson_ostenfeld",
    "long_plate", "naca", "plate_stress", "priest_gilligan", "rankine_gordon", "shear", "steel_proportions",
    "triangular", "triangular_shear", "way", "way_rigidity", "wide_plate", "wide_plate_limit", "width_limit",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__
