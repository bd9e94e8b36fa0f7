"""The native search for small problems: checked verdicts, and the hand-over to the general one."""

import itertools
import random

import pytest

from benchmarks.families import build
from benchmarks.searches import knapsacks
from oddcheck.kernel.points import activities
from oddcheck.model import Model
from oddcut._native import small_search
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.search import engine


@pytest.fixture
def handed_over(monkeypatch):
    """The best value that was known at each start of the general search."""
    calls, search = [], engine.search

    def noted(problem, control, best, *rest):
        calls.append(best)
        return search(problem, control, best, *rest)

    monkeypatch.setattr(engine, "search", noted)
    return calls


def checked(model, **limits):
    result = prove(model, "branch-cut", Control(**limits))
    check(result)
    return result


def random_program(rng, size):
    """Rows that are partly a bidirected graph, with sides near those of some point."""
    model = Model(maximize=rng.random() < 0.5, offset=rng.randint(-5, 5))
    point = [rng.randint(-2, 2) for _ in range(rng.randint(1, 7))]
    graph = [{} for _ in range(rng.randint(2, 5))]
    for j, value in enumerate(point):
        model.add_column(f"x{j}", rng.randint(-size, size), value - rng.randint(0, 1), value + 1)
        for row in rng.sample(graph, 2):
            row[j] = rng.choice([1, 1, -1])
    dense = [{j: rng.randint(-size, size) for j in range(len(point))} for _ in range(2)]
    for i, terms in enumerate(graph + dense):
        side = sum(a * point[j] for j, a in terms.items()) + (rng.random() < 0.15)
        sides = rng.choice([(side, side), (side, None), (None, side), (side - 1, side + 1)])
        model.add_row(f"r{i}", terms, *sides)
    return model


def by_enumeration(model):
    ranges = [range(low, high + 1) for low, high in zip(model.lower, model.upper)]
    values = [
        model.objective(point)
        for point in map(list, itertools.product(*ranges))
        if all(
            (low is None or low <= value) and (high is None or value <= high)
            for value, low, high in zip(activities(model, point), model.row_lower, model.row_upper)
        )
    ]
    return (max if model.maximize else min)(values, default=None)


@pytest.mark.parametrize("size", [3, 1000, 2**31, 10**17])
def test_random_programs_against_enumeration(size, handed_over):
    models = [random_program(random.Random(seed), size) for seed in range(120)]
    results = [checked(model) for model in models]
    assert [result.objective for result in results] == list(map(by_enumeration, models))
    assert {result.status for result in results} == {"optimal", "infeasible"}
    assert handed_over == []


@pytest.mark.parametrize("name", ["plane", "small-b", "budget1", "quota3"])
def test_odd_cuts_are_made_and_hold(name):
    """The sum of the rows of a cut, less twice its form, is a column's bound at most once."""
    cuts = 0
    for seed in range(8):
        model = build(name, 26, seed)
        steps, point, _ = small_search(model, list(range(26)), None, 10**4, 10**9, lambda: False)
        assert model.objective(point) == checked(model).objective
        for _, signs, terms in (step for step in steps if step[0] == "cut"):
            left = {j: -2 * value for j, value in terms.items()}
            for i, sign in signs.items():
                for j, value in zip(*model.row(i)):
                    left[j] = left.get(j, 0) + sign * value
            assert set(left.values()) <= {-1, 0, 1}
            cuts += 1
    assert cuts > 0


def test_a_long_search_hands_its_best_point_over(handed_over):
    model = knapsacks(random.Random(1), 22, 4)
    optimum = checked(model).objective
    handed_over.clear()
    result = checked(model, node_limit=60)
    assert result.objective <= optimum <= result.bound
    assert handed_over[0] is not None


@pytest.mark.parametrize(
    "cost, upper, value", [(2**33, 3, 5), (1, 2**23, 5), (1, None, 5), (1, 3, 2**33)]
)
def test_only_wide_bounds_go_to_the_general_search(cost, upper, value, handed_over):
    model = Model()
    x, y = model.add_column("x", cost, 0, upper), model.add_column("y", cost + 1, 0, 3)
    model.add_row("r", {x: 3, y: value}, 7, None)
    assert checked(model).objective == min(3 * cost, 2 * cost + 1 if value == 5 else cost + 1)
    assert handed_over == [None] * (upper != 3)


def test_a_stop_gives_no_proof():
    model = knapsacks(random.Random(1), 60, 5)
    model.cost = [-cost for cost in model.cost]  # It minimises.
    steps, _, nodes = small_search(model, [], None, 10**9, 10**15, lambda: True)
    assert steps is None
    assert nodes < 100
