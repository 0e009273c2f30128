"""The Lagrange-multiplier method of NACA TN 1565, for square bays that all buckle alike in shear.

Each harmonic (m, n) has a sine amplitude a and a cosine amplitude d. It adds A (a² + d²) − k m n a d to the
energy, with A = (m² + n²)², doubled for d where m or n is 0. The supports are linear constraints C on the
amplitudes. With H the energy's matrix, the plate buckles where C H⁻¹ Cᵀ is singular.
"""

import numpy as np
from scipy.optimize import brentq

HARMONICS = 400
"""Where the infinite sums stop. Only that of the slopes falls slowly enough to need its tail."""


def limit(p: int, clamped: bool, upper: bool) -> float:
    # H has one negative eigenvalue between the free plate's first two loads, k = 8 and 25. The constraints
    # hold that mode for as long as C H⁻¹ Cᵀ has a negative eigenvalue too.
    return brentq(lambda k: np.linalg.eigvalsh(_stability(k, p, clamped, upper))[0], 8.001, 24.999, xtol=1e-9)


def _stability(k: float, p: int, clamped: bool, upper: bool) -> np.ndarray:
    """The multipliers are λ (Σm dmj = 0), μ (Σn din = 0), η (Σn n ain = 0) and α, which eliminates d00."""
    m, n = np.ogrid[: p + 1, : HARMONICS + 1]
    A, coupling = (m**2 + n**2.0) ** 2, k * m * n / 2
    A[0, 0] = np.inf
    if upper:
        coupling = coupling * (n <= p)
    # The entries of each harmonic's 2 × 2 inverse.
    aa = 1 / (A - coupling**2 / A)
    ad = aa * coupling / A
    dd = aa / (1 + (m * n == 0)) * (n <= p if upper else 1)

    first = slice(1, p + 1)
    own, shared = np.diag(dd.sum(axis=1)[first]), dd[first, first]  # dd is symmetric in m and n
    slopes = np.diag((n**2 * aa).sum(axis=1)[first] + 1 / (HARMONICS + 0.5))
    with_mu, with_lambda = np.diag((n * ad).sum(axis=1)[first]), (n * ad)[first, first]
    edge, none = dd[:1, first], np.zeros((1, p))
    matrix = np.block(
        [
            [own, shared, with_lambda.T, -edge.T],
            [shared, own, with_mu, edge.T],
            [with_lambda, with_mu, slopes, none.T],
            [-edge, edge, none, 2 * dd[:1].sum(keepdims=True)],
        ]
    )
    # In the upper limit, the constraint of α follows from the others.
    kept = np.repeat([True, True, clamped, not upper], [p, p, p, 1])
    return matrix[np.ix_(kept, kept)]
