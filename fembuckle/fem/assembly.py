"""Sum element matrices into one sparse matrix."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csc_array, csr_array

Part = tuple[np.ndarray, np.ndarray]
"""The numbers (element, i) of some elements' unknowns, and their symmetric matrices (element, i, j)."""


def assemble(parts: Iterable[Part], size: int) -> csr_array:
    """Unknowns numbered -1 are held, and drop out.

    The elements' rows are stacked, and one sparse product adds them up: that needs no sorting.
    """
    rows, columns, values, widths = [], [], [], []
    for dofs, matrices in parts:
        free, dofs = dofs >= 0, dofs.astype(np.int32)
        rows.append(dofs[free])
        columns.append(np.maximum(dofs, 0).repeat(free.sum(axis=1), axis=0).ravel())
        values.append((matrices * free[:, None, :])[free].ravel())
        widths.append(np.full(len(rows[-1]), dofs.shape[1], np.int32))
    row = np.concatenate(rows)
    starts = np.concatenate([[0], *widths]).cumsum(dtype=np.int32)
    stacked = csr_array((np.concatenate(values), np.concatenate(columns), starts), shape=(len(row), size))
    del values, columns
    scatter = csc_array(
        (np.ones(len(row)), row, np.arange(len(row) + 1, dtype=np.int32)), shape=(size, len(row))
    )
    return scatter.tocsr() @ stacked


def assemble_vector(dofs: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    return np.bincount(dofs.ravel(), values.ravel(), size)
