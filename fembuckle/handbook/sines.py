"""Rayleigh-Ritz with a double sine series, for a simply supported plate with b = D = 1. Loads are in π²."""

from collections.abc import Iterator
from math import inf, pi

import numpy as np
from scipy.linalg import eigh

Terms = list[tuple[int, int]]


def load_factor(terms: Terms, a: float, shear: float, bending: float, stiffeners: int, gamma: float) -> float:
    greatest = 0.0
    for m, n in _groups(terms, coupled=bool(bending)):
        U = _stiffeners(m, n, a, stiffeners)
        K = np.diag(_plate(m, n, a)) + gamma * U @ U.T
        G = shear * _shear(m, n) + bending * _bending(m, n, a)
        greatest = max(greatest, eigh(G, K, eigvals_only=True, subset_by_index=[len(m) - 1] * 2)[0])
    return float(1 / greatest) if greatest > 0 else inf


def least_rigidity(terms: Terms, a: float, stiffeners: int, shear: float) -> float:
    """The least γ that leaves A + γ U Uᵀ with no negative eigenvalue, where A = K − G at this shear.

    By Sylvester's law of inertia, it has as many as A has, less those of Uᵀ A⁻¹ U + I/γ.
    """
    gamma = 0.0
    for m, n in _groups(terms, coupled=False):
        scale = _plate(m, n, a) ** -0.5
        values, vectors = eigh(np.eye(len(m)) - shear * scale[:, None] * _shear(m, n) * scale)
        if unstable := int((values < 0).sum()):
            U = vectors.T @ (scale[:, None] * _stiffeners(m, n, a, stiffeners))
            flexibilities = eigh(U.T / values @ U, eigvals_only=True)
            if (flexibilities < -1e-12).sum() < unstable:
                return inf
            gamma = max(gamma, -1 / flexibilities[unstable - 1])
    return float(gamma)


def _groups(terms: Terms, coupled: bool) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Shear couples only terms whose m + n have the same parity."""
    m, n = np.array(terms, dtype=float).T
    group = np.zeros(len(m)) if coupled else (m + n) % 2
    for parity in np.unique(group):
        yield m[group == parity], n[group == parity]


def _plate(m: np.ndarray, n: np.ndarray, a: float) -> np.ndarray:
    """∫ (∇²w)², which is diagonal."""
    return pi**4 * a / 4 * ((m / a) ** 2 + n**2) ** 2


def _stiffeners(m: np.ndarray, n: np.ndarray, a: float, count: int) -> np.ndarray:
    """U, such that γ U Uᵀ gives the sum of EI ∫ w_yy² dy, with EI = γ a."""
    along = np.sin(pi * np.outer(m, np.arange(1, count + 1)) / (count + 1))
    across = (n[:, None] == np.unique(n)) * (pi * n[:, None]) ** 2 * np.sqrt(a / 2)
    return (along[:, :, None] * across[:, None, :]).reshape(len(m), -1)


def _odd_kernel(n: np.ndarray) -> np.ndarray:
    """1 / (n² − q²) where n + q is odd, and 0 elsewhere."""
    gaps = n[:, None] ** 2 - n**2
    return np.divide(1, gaps, out=np.zeros_like(gaps), where=gaps % 2 == 1)


def _shear(m: np.ndarray, n: np.ndarray) -> np.ndarray:
    """−2 π² ∫ w_x w_y."""
    return 8 * pi**2 * np.outer(m * n, m * n) * _odd_kernel(m) * _odd_kernel(n)


def _bending(m: np.ndarray, n: np.ndarray, a: float) -> np.ndarray:
    """π² ∫ (1 − 2 y) w_x²."""
    return 4 * pi**2 / a * (m[:, None] == m) * m**2 * np.outer(n, n) * _odd_kernel(n) ** 2
