"""The search in y: thin regions, huge ranges, limits, and workers."""

import itertools
import json
import pickle
import random

import pytest

import oddcut
from benchmarks import knapsacks
from benchmarks.families import build
from oddcut import options
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.extra_columns import cuts
from oddcut.extra_columns.parities import Parities
from oddcut.extra_columns.tree import Shape
from oddcut.parallel import Pipeline
from support.near_matchings import from_matrix, near_matching


def checked(model, **control):
    result = prove(model, "tall", Control(**control))
    check(result)
    return result


def leaves(result):
    return sum(step["rule"] == "close" for step in result.certificate["proof"])


@pytest.fixture(scope="module")
def model():
    return build("tall6", 60, 1)


@pytest.fixture(scope="module")
def optimum(model):
    return checked(model).objective


def test_the_frobenius_number_of_the_generator():
    assert knapsacks.frobenius_number([6, 9, 20]) == 43
    assert knapsacks.frobenius_number([101, 37]) == 101 * 37 - 101 - 37


@pytest.mark.parametrize(("variables", "hidden"), [(5, True), (5, False), (6, True), (6, False)])
def test_a_knapsack_has_no_point_at_its_frobenius_number_and_one_just_above(variables, hidden):
    values = knapsacks.coefficients(variables, 3, hidden=hidden)
    last = knapsacks.frobenius_number(values)
    for cost in None, [random.Random(j).randint(-100, 100) for j in range(variables)]:
        below, above = (
            checked(knapsacks.knapsack(values, side, cost), node_limit=1000)
            for side in (last, last + 1)
        )
        assert (below.status, above.status) == ("infeasible", "optimal")


@pytest.mark.parametrize("seed", range(4))
def test_the_range_of_y_is_never_enumerated(seed):
    """Capacities, and with them the region of y, are 10^30 wide."""
    result = checked(build("tall2", 40, seed, scale=10**30), node_limit=300)
    assert result.status == "optimal"


def test_numbers_beyond_the_range_of_floats():
    assert checked(build("tall2", 20, 1, scale=10**400), node_limit=300).status == "optimal"


def test_y_without_bounds_has_the_same_optimum(model, optimum):
    free = build("tall6", 60, 1)
    free.lower[-6:] = free.upper[-6:] = [None] * 6
    assert checked(free).objective == optimum


def test_floats_never_change_the_answer(model, optimum, monkeypatch):
    monkeypatch.setattr(cuts, "_FLOAT_LIMIT", 0)
    assert checked(model).objective == optimum


def test_each_cut_is_stored_once_at_the_root(model):
    proof = checked(model).certificate["proof"]
    first_split = next(k for k, step in enumerate(proof) if step["rule"] == "split")
    graph_cuts = [k for k, step in enumerate(proof) if any(step.get("members", ()))]
    assert graph_cuts and max(graph_cuts) < first_split


def test_every_limit_leaves_a_certified_bound_and_point(model, optimum):
    results = [checked(model, node_limit=limit) for limit in (0, 1, 5, 20)]
    for asked in (3**k for k in range(9)):
        counter = itertools.count()
        results.append(checked(model, interrupted=lambda: next(counter) >= asked))  # noqa: B023
    for result in results:
        assert result.bound is None or result.bound <= optimum
        assert result.objective is None or result.objective >= optimum
    assert sum(r.status == "limit" and None not in (r.bound, r.objective) for r in results) >= 3


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stop_certifies_few_leaves_and_a_node_limit_all(model, optimum, monkeypatch, jobs):
    monkeypatch.setattr(options, "TALL_STOP_LEAVES", 20)
    monkeypatch.setattr(options, "TALL_WORK_ALONE", 5)
    visits = [0]
    control = Control(jobs=jobs, interrupted=lambda: visits[-1] >= 60)
    stopped = prove(model, "tall", control, lambda best, bound, nodes: visits.append(nodes))
    check(stopped)
    whole = checked(model, jobs=jobs, node_limit=visits[-1])
    assert stopped.status == whole.status == "limit"
    assert 1 < leaves(stopped) <= 20 < leaves(whole)
    assert checked(model, node_limit=1).bound < stopped.bound <= whole.bound <= optimum


def test_a_start_is_kept_until_it_is_beaten(model, optimum):
    early = checked(model, node_limit=1)
    assert checked(model, start=early.point, node_limit=0).objective == early.objective
    assert checked(model, start=early.point).objective == optimum


def test_a_start_and_a_ray_are_unbounded():
    assert checked(from_matrix([[3, -5]], upper=None, cost=[-1, 0]), start=[5, 3]).point == [5, 3]


def test_progress_brackets_the_optimum(model, optimum):
    seen = []
    prove(model, "tall", Control(), lambda best, bound, nodes: seen.append((bound, best)))
    assert all(bound <= optimum <= best for bound, best in seen if None not in (bound, best))
    assert seen[-1] == (optimum, optimum)


def test_workers_give_the_bytes_that_one_process_gives_for_their_tasks(model, optimum, monkeypatch):
    monkeypatch.setattr(options, "TALL_WORK_ALONE", 5)
    calls, submit = [], Pipeline.submit
    monkeypatch.setattr(Pipeline, "submit", lambda *given: calls.append(1) or submit(*given))
    inline, shared = checked(model, jobs=2), oddcut.solve(model, method="tall", jobs=2)
    assert calls and inline.objective == optimum
    assert json.dumps(inline.certificate) == json.dumps(shared.certificate)
    assert checked(model, jobs=2, node_limit=40).bound <= optimum


def test_a_shape_travels_without_its_directions():
    shape = Shape([[3, 1], [40, 14]], [])
    bare = pickle.dumps(shape)
    directions = shape.directions(Parities(), 2)
    assert pickle.dumps(shape) == bare and pickle.loads(bare) is pickle.loads(bare)
    assert pickle.loads(bare).directions(Parities(), 2) == directions


def test_floats_and_tasks_change_no_verdict_of_small_random_models(monkeypatch):
    models = []
    for seed in range(150):
        rng = random.Random(seed)
        width, infinite = rng.choice([2, 30, 10**20]), rng.choice([0, 0, 0.3])
        models.append(near_matching(rng, 8, rng.randint(4, 20), 5, 0, width, infinite))
    with monkeypatch.context() as without_floats:
        without_floats.setattr(cuts, "_FLOAT_LIMIT", 0)
        plain = [checked(model) for model in models]
    monkeypatch.setattr(options, "TALL_WORK_ALONE", 0)
    for model, expected in zip(models, plain):
        result = checked(model, jobs=2)
        assert (result.status, result.objective) == (expected.status, expected.objective)
