"""The solver's own Pfaffians, and the matchings that it recovers from them."""

import random
from collections import defaultdict
from itertools import combinations, product

import numpy as np
import pytest

from benchmarks.exact_matchings import matching_model
from oddcut import _native
from oddcut.paper.algebraic.tutte import Tutte
from oddcut.paper.reductions.stage import Stage
from support.pfaffians import by_definition


def never():
    return False


@pytest.mark.parametrize("seed", range(6))
def test_the_solvers_pfaffians_and_matchings_are_their_definitions(seed):
    rng = random.Random(seed)
    edges = [(0, 1), (2, 3), (4, 5), *rng.choices(list(combinations(range(6), 2)), k=2 + 2 * seed)]
    weights = [[rng.randint(-3, 3) for _ in edges] for _ in range(2)]
    model = matching_model(6, edges, [(row, 0, 0) for row in weights])
    tutte = Tutte(Stage(model, [6, 7]), list(range(6)), [4, 6], seed=5)
    found = _native.pfaffians(tutte, 0, 24, never)
    for point, (s, t) in enumerate(product(range(4), range(6))):
        matrix = np.zeros((6, 6), object)
        for (u, v), value, a, b in zip(edges, tutte.values, *weights):
            matrix[u, v] += value * tutte.roots[(3 * s * a + 2 * t * b) % 12]
        assert found[point] == by_definition(matrix - matrix.T, list(range(6))) % tutte.prime

    by_remainders = defaultdict(list)
    for chosen in combinations(range(len(edges)), 3):
        if len({end for e in chosen for end in edges[e]}) == 6:
            a, b = (sum(row[e] for e in chosen) for row in weights)
            by_remainders[a % 4, b % 6].append(chosen)
    for s, t in product(range(4), range(6)):
        matching = _native.matching(tutte, tutte.weights([(s, s), (t, t)]), never)
        assert (matching and tuple(sorted(matching))) in by_remainders.get((s, t), [None])


def test_a_pfaffian_that_is_zero_by_chance_gives_no_matching():
    model = matching_model(2, [(0, 1), (0, 1)], [([0, 1], 0, 0)])
    tutte = Tutte(Stage(model, [2]), [0, 1], [2], seed=0)
    tutte.values = [5, 5]
    assert _native.pfaffians(tutte, 0, 2, never) == [10, 0]
    assert _native.matching(tutte, [1, 1], never) is None
