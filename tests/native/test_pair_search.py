"""A pass over all pairs, against trying each."""

import numpy as np
import pytest

from oddcheck.pairs.block import METRICS, Block, Caliper
from oddcut.control import Control
from oddcut.pairs.pricing import Forest, Pass, Pricing
from oddcut.pairs.space import Space


def random_forest(rng, count, size):
    parents, weights, path = [0], [0], [0]
    for k in range(1, count):
        del path[rng.integers(max(len(path) - 2, 1), len(path) + 1) :]
        parents.append(path[-1])
        weights.append(weights[path[-1]] + int(rng.integers(1, 20)) * size)
        path.append(k)
    return Forest(np.array(parents), np.array(weights, object if size > 2**40 else int))


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("seed", range(8))
def test_a_pass_finds_just_the_pairs_below_its_limit(metric, seed):
    rng, n = np.random.default_rng(seed), 90
    block = Block(np.arange(n), [None, 35][seed % 2], metric)
    if metric == "matrix":
        block.matrix = rng.integers(0, 40, block.pairs) / [1, 7][seed // 2 % 2]
        block.matrix[::11] = np.nan
    else:
        block.dimension = [1, 2, 3, 9][seed // 2]
        block.coordinates = rng.integers(0, 12, n * block.dimension)
        block.divisor, block.rounding = [1, 3][seed % 3 == 0], ["nearest", "up"][seed % 4 == 1]
    if seed % 3 == 1:
        block.strata = rng.integers(0, 2, n)
        block.longest = 30 * max(block.dimension, 1) if metric == "sqeuclidean" else 30
        block.calipers = [Caliper(rng.integers(0, 50, n), 1, 9)]
    space = Space(block)
    size = [1, 10**30][seed >= 5] * space.denominator  # of the duals, against a distance
    rate = [1, -1][seed % 4 == 3] * size // space.denominator
    forest, homes = random_forest(rng, 25, size), rng.integers(0, 25, n)
    potentials = rng.integers(-9, 9, n).astype(forest.weights.dtype) * size + forest.weights[homes]
    pricing = Pricing(space, rate, potentials, homes, forest)

    def around(a):
        return {a} | (around(forest.parents[a]) if a else set())

    reduced = {}
    for u, v in zip(*block.all_pairs()):
        if (distance := block.distance(u, v)) is not None:
            shared = forest.weights[max(around(homes[u]) & around(homes[v]))]
            paid = int(potentials[u] + potentials[v] - 2 * shared)
            reduced[u * n + v] = rate * int(distance * space.denominator) - paid
    limit, known = sorted(reduced.values())[len(reduced) // 3] + seed % 2, sorted(reduced)[3::7]
    found, _ = Pass(pricing, limit, np.divmod(known, n), Control()).pairs(n)
    wanted = sorted({key for key, value in reduced.items() if value < limit} - set(known))
    assert wanted and found.tolist() == wanted


def test_vertices_out_of_range_are_refused():
    space = Space(Block(np.arange(3), None, "cityblock", None, 1, np.arange(3)))
    with pytest.raises(ValueError, match="do not fit"):
        space.distances(np.array([0]), np.array([3]))
