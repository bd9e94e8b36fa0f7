"""The side rows that make a model infeasible."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import oddcut
from benchmarks.families import perfect, with_rows
from oddcheck.pairs.block import Block, Side
from oddcut import Total, diagnosis
from oddcut.api import check
from oddcut.diagnosis import Budget, find_conflict
from oddcut.model.arrays import arrays_of
from support.near_matchings import from_matrix


def square(**sides):
    """Three perfect matchings, whose totals of a are 2, 6 and 10, and of b 10, 6 and 2."""
    graph = nx.complete_graph(4)
    for u, v, data in graph.edges(data=True):
        data.update(a=2 * (u ^ v) - 1, b=7 - 2 * (u ^ v), c=1)
    totals = [
        Total(key[0], at_least=low, at_most=high, name=key) for key, (low, high) in sides.items()
    ]
    return oddcut.b_matching(graph, constraints=totals)


@pytest.mark.parametrize(
    "sides, expected",
    [
        ((None, 1), "a cannot be at most 1; the nearest upper side that works is 2"),
        ((11, 12), "a cannot be from 11 to 12; the nearest lower side that works is 10"),
        ((4, 4), "lower side that works is 2; the nearest upper side that works is 6"),
    ],
)
def test_one_row_gets_its_nearest_side(sides, expected):
    assert square(c=(0, 9), a=sides, b=(0, 99)).explain().endswith(expected)


def test_rows_that_conflict_only_together():
    why = square(c=(0, 9), a=(None, 5), c2=(2, 2), b=(None, 7)).explain()
    assert why == "these 2 side rows cannot hold together, but any 1 of them can: a, b"


def test_side_rows_are_not_blamed_for_the_graph():
    graph = nx.cycle_graph(5)
    nx.set_edge_attributes(graph, 3, "cost")
    why = oddcut.b_matching(graph, constraints=Total("cost", at_most=1)).explain()
    assert why.startswith("these 5 vertices need an odd total")


def test_it_says_when_time_ran_out():
    result = square(a=(None, 5), b=(None, 7), c=(0, 9))
    assert "time ran out" in result.explain(time_limit=0) and "time ran out" in str(result)
    assert "any 1 of them" in result.explain(time_limit=60)


def test_a_model_with_no_graph_in_it():
    model = from_matrix(
        [[3, 5, 7], [7, 5, 3], [9, 9, 8], [5, 4, 3]], [(8, 8), (10, 10), (0, 99), (0, 99)]
    )
    assert oddcut.solve(model).explain().endswith("any 1 of them can: r0, r1")


@pytest.mark.parametrize("seed", range(25))
def test_against_enumeration(seed):
    rng = random.Random(seed)
    matrix = [[rng.randint(0, 9) for _ in range(5)] for _ in range(7)]
    sides = [(low := rng.randint(0, 18), low + rng.randint(0, 15)) for _ in matrix]
    values = np.array(list(itertools.product((0, 1), repeat=5))) @ np.array(matrix).T
    holds = (values >= [low for low, _ in sides]) & (values <= [high for _, high in sides])
    if holds.all(axis=1).any():
        return
    model = arrays_of(from_matrix(matrix, sides))
    conflict = find_conflict(model, range(1, 7), Budget(60), rng.sample(range(7), 3))
    rows = [0, *conflict.rows]
    assert conflict.is_irreducible and not holds[:, rows].all(axis=1).any()
    for i in conflict.rows:
        assert holds[:, [k for k in rows if k != i]].all(axis=1).any()
    if len(conflict.rows) == 1:
        taken, (low, high) = values[holds[:, 0], rows[1]], sides[rows[1]]
        expected = sorted(taken[taken < low])[-1:] + sorted(taken[taken > high])[:1]
        assert sorted(found.value for found in conflict.nearest) == expected


@pytest.mark.parametrize("distance", [0, 1])
def test_a_model_with_blocks(distance):
    n, model = 8, oddcut.Model()
    for v in range(2 * n):
        model.add_row(f"v{v}", {}, int(v < n // 2), 1)
    for name, most in ("loose", 999), ("tight", 3):
        model.add_row(name, {}, None, most)
    model = arrays_of(model)
    places = [v * v % 31 for v in range(2 * n)]
    sides = [Side(2 * n, [1] * 2 * n, 0), Side(2 * n + 1, [0] * n + [*range(5, 5 + n)], distance)]
    model.blocks = [Block(list(range(2 * n)), n, "cityblock", None, 1, places, sides=sides)]
    why = oddcut.solve(model).explain()
    assert "the side row tight cannot be at most 3; the nearest upper side that works is" in why
    for most, status in (int(why.split()[-1]), "optimal"), (int(why.split()[-1]) - 1, "infeasible"):
        model.row_upper = [*model.row_upper[:-1], most]
        assert oddcut.solve(model).status == status


def test_one_tight_budget_among_many_takes_three_solves(monkeypatch):
    rng, solves = random.Random(1), []
    model = with_rows(perfect(200, rng), rng, 20, quota=False).model("budgets")
    model.row_upper[-3] //= 9
    monkeypatch.setattr(diagnosis, "check", lambda result: solves.append(check(result)))
    assert oddcut.solve(model).explain(time_limit=60).startswith("the side row r217 cannot be")
    assert len(solves) == 3
