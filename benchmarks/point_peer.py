"""One timed call on two groups of points or on a matrix: WHO SHAPE SEED SIZE..."""

from __future__ import annotations

import json
import sys
import time
from typing import Any

import numpy as np

from benchmarks.cohorts import cohort


def clustered(n: int, seed: int) -> Any:
    """Whole points in the plane, in normal clusters of about a hundred."""
    rng = np.random.default_rng(seed)
    centres = rng.random((max(n // 100, 1), 2))
    points = centres[rng.integers(0, len(centres), n)] + rng.normal(size=(n, 2)) / n**0.5
    return np.rint(10**7 * points).astype(int)


def groups(shape: str, seed: int, *sizes: int) -> tuple[Any, Any]:
    rng = np.random.default_rng(seed)
    if shape == "matrix":
        return rng.random(sizes), None
    if shape == "lalonde":
        study = cohort("lalonde", seed)
        return study.whitened()[study.treated], study.whitened()[~study.treated]
    first, second = ((count, sizes[2]) for count in sizes[:2])
    if shape == "heavy":
        return rng.standard_cauchy(first), rng.standard_cauchy(second)
    if shape == "binary":
        return 1.0 * (rng.random(first) < 0.3), 1.0 * (rng.random(second) < 0.5)
    return rng.normal(5 if shape == "apart" else 0.2, 1, first), rng.normal(0, 1, second)


def balanced(seed: int, count: int, tolerance: float) -> None:
    """LaLonde under balance rows, over all pairs, with distances in thousandths."""
    from benchmarks.designs import mean_limits
    from oddcut import Total, pair_points

    study = cohort("lalonde", seed)
    x, points = study.whole(count), 1000 * study.whitened()
    rows = zip(x[~study.treated].T, *mean_limits(study, x, tolerance))
    totals = [Total(values, at_least=low, at_most=high) for values, low, high in rows]
    result = pair_points(points[study.treated], points[~study.treated], totals=totals, gap=1e-4)
    found = {"status": result.status, "objective": float(result.objective or 0)}
    print(json.dumps(found | {"seconds": result.seconds}))


def main() -> None:
    who, shape, *numbers = sys.argv[1:]
    if shape == "balanced":
        return balanced(int(numbers[0]), int(numbers[1]), float(numbers[2]))
    points, others = groups(shape, *map(int, numbers))
    if who == "scipy":
        from scipy.optimize import linear_sum_assignment
        from scipy.spatial.distance import cdist
    else:
        from oddcut import linear_sum_assignment, pair_points

        pair_points([0, 1])  # It imports much of itself at its first call.
    began, seconds = time.perf_counter(), {}
    if who == "scipy" or others is None:
        matrix = points if others is None else cdist(points, others)
        objective = matrix[linear_sum_assignment(matrix)].sum()
    else:
        result = pair_points(points, others)
        objective, seconds = result.objective, result.seconds
    call = time.perf_counter() - began
    print(json.dumps({"call": call, "objective": float(objective), "seconds": seconds}))


if __name__ == "__main__":
    main()
