"""A drop-in for `scipy.optimize.linear_sum_assignment`."""

from __future__ import annotations

from typing import Any

import numpy as np

from oddcheck.pairs.block import Block
from oddcut.api import solve
from oddcut.interop.points import chosen_pairs, pairs_model


def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> tuple[Any, Any]:
    """The rows, in order, and their columns, as SciPy gives them; but exact, and checked.

    An infinite cost forbids a pair. Raises ValueError, with SciPy's words, on anything but a matrix
    of numbers, and if there is no assignment.
    """
    is_array = isinstance(cost_matrix, np.ndarray)
    matrix = np.asarray(cost_matrix)
    if matrix.dtype.kind not in "bi":
        matrix = (
            matrix.astype(float, casting="safe", copy=False)
            if is_array
            else np.asarray(cost_matrix, float)
        )
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")
    if not matrix.size:
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    is_tall = matrix.shape[0] > matrix.shape[1]
    entries = (matrix.T if is_tall else matrix).ravel()
    if entries.dtype != float:
        entries = entries.astype(np.int64, copy=False)
    elif not (finite := np.isfinite(entries)).all():
        if (entries[~finite] != (-np.inf if maximize else np.inf)).any():
            raise ValueError("matrix contains invalid numeric entries")
        entries = np.where(finite, entries, np.nan)
    block = Block(np.arange(sum(matrix.shape)), min(matrix.shape), "matrix", entries)
    model = pairs_model(block, 1)
    model.maximize = bool(maximize)
    result = solve(model)
    if result.status == "infeasible":
        raise ValueError("cost matrix is infeasible")
    rows, columns = chosen_pairs(result, block)
    if is_tall:
        order = np.argsort(columns)
        rows, columns = columns[order], rows[order]
    return rows.astype(np.intp), columns.astype(np.intp)
