"""A kernel that takes new columns gives what a new kernel gives."""

import random

import pytest

from oddcut.matching import Matcher
from oddcut.model.vectors import by_rows, joined


def matrix(rows, edges):
    entries = [(i, j, sign) for j, ends in enumerate(edges) for i, sign in ends]
    i, j, values = map(list, zip(*entries))
    return len(edges), *by_rows(rows, len(edges), i, j, joined(values))


@pytest.mark.parametrize("seed", range(60))
def test_growing_agrees_with_starting_afresh(seed):
    rng = random.Random(seed)
    n, top = 2 * rng.randint(2, 12), rng.choice([3, 100, 10**15, 10**40])
    degrees = rng.choice([[(1, 1)], [(1, 1)], [(2, 2)], [(None, 1), (1, 3), (1, None)]])
    low, high = zip(*(rng.choice(degrees) for _ in range(n)))
    signs = [1] * 8 + [-1] * (seed % 3 == 0)
    edges, cost, warm = [], [], None
    for _ in range(10):
        for _ in range(rng.randint(1, n)):
            edges.append([(i, rng.choice(signs)) for i in rng.sample(range(n), 2)])
            cost.append(rng.randint(-top // 3, top))
        if warm is None:
            warm = Matcher(*matrix(n, edges))
        else:
            warm.grow(*matrix(n, edges))
        if rng.random() < 0.2:  # It may grow twice between two solves.
            continue
        problem = cost, [0] * len(edges), [1] * len(edges), low, high
        ours, fresh = warm.solve(*problem), Matcher(*matrix(n, edges)).solve(*problem)
        assert (ours.status, ours.objective) == (fresh.status, fresh.objective)


def test_the_old_columns_must_stay():
    matcher = Matcher(*matrix(3, [[(0, 1), (1, 1)]]))
    with pytest.raises(ValueError, match="does not extend"):
        matcher.grow(*matrix(3, [[(0, 1), (2, 1)], [(0, 1), (1, 1)]]))
