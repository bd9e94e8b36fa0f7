import random
from collections import Counter

import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.model import Model
from support.near_matchings import from_matrix, near_matching
from support.oracle import z3_agrees

TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def reading(result):
    return result.method, result.p, result.h


def network(rng, nodes, share=1.0, budgets=0):
    """A flow in which this share of the arcs is continuous."""
    model, ends, planted = Model(), [{} for _ in range(nodes)], []
    for j in range(4 * nodes):
        model.add_column(f"x{j}", rng.randint(1, 30), 0, 9, rng.random() >= share)
        tail, head = rng.sample(range(nodes), 2)
        ends[tail][j], ends[head][j] = 1, -1
        planted.append(rng.randint(0, 9))
    for i, terms in enumerate(ends):
        supply = sum(a * planted[j] for j, a in terms.items())
        model.add_row(f"n{i}", terms, supply + (rng.random() < 0.02), supply + i % 2)
    for k in range(budgets):
        weights = {j: rng.randint(1, 30) for j in range(4 * nodes)}
        model.add_row(f"budget{k}", weights, None, 0)
        model.row_upper[-1] = sum(a * planted[j] for j, a in weights.items()) // 2
    return model


def test_an_odd_cycle_of_continuous_edges_takes_halves():
    result = oddcut.solve(from_matrix(TRIANGLE, [1, 1, 1], cost=[1, 1, 1], continuous=range(3)))
    assert (reading(result), result.point) == (("matching", 0, 0), [mpq(1, 2)] * 3)


def test_one_continuous_edge_in_an_odd_cycle_is_no_matching():
    model = from_matrix(TRIANGLE, [(0, 1)] * 3, cost=[-1, -1, -1], continuous=[0])
    result = oddcut.solve(model)
    assert (result.method, result.objective) == ("branch-cut", -1)


def test_a_fractional_side_beside_integer_edges_is_no_matching():
    model = from_matrix([[1, 1]], [mpq(3, 2)], upper=2, cost=[1, 2], continuous=[1])
    assert oddcut.solve(model).objective == 2


def test_every_linear_program_on_a_graph_is_a_matching():
    seen = Counter()
    for seed in range(120):
        rng = random.Random(seed)
        model = near_matching(rng, 5, 8, scaled=seed % 2)
        model.integer = [False] * model.columns
        if seed % 3 == 0:
            model.upper = [bound and bound + mpq(1, rng.randint(1, 5)) for bound in model.upper]
        result = oddcut.solve(model)
        assert reading(result) == ("matching", 0, 0)
        assert z3_agrees(model, result.status, result.objective) is not False
        seen[result.status] += 1
    assert len(seen) == 3


@pytest.mark.parametrize("share", [1, 0.5])
def test_a_network_has_the_whole_optimum_of_its_integer_twin(share):
    for seed in range(20):
        mixed, whole = (oddcut.solve(network(random.Random(seed), 12, s)) for s in (share, 0))
        assert reading(mixed) == ("matching", 0, 0)
        assert (mixed.status, mixed.objective) == (whole.status, whole.objective)
        assert all(type(value) is int for value in mixed.point or ())


def test_a_mixed_network_has_the_prices_of_a_matching():
    prices = oddcut.solve(network(random.Random(1), 12, 0.5)).prices
    assert (prices.kind, list(prices.side_rows), list(prices.fixed)) == ("matching", [], [])


def test_under_side_rows_the_edges_stay_continuous():
    mixed, whole = (oddcut.solve(network(random.Random(4), 40, s, budgets=2)) for s in (1, 0))
    assert reading(mixed) == reading(whole) == ("branch-cut", 0, 2)
    assert mixed.objective < whole.objective and mixed.objective.denominator > 1
