"""Prices and points for many side rows, float data, and the gap."""

import random
from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

from benchmarks import designs, families, operations
from benchmarks.builder import Builder
from benchmarks.cohorts import made_up
from benchmarks.settings import Settings
from benchmarks.side_rows import user_models
from oddcheck.model import Model
from oddcut import options
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.lp import solve_lp
from oddcut.model.arrays import listed
from oddcut.presolve.standard_form import standard_form
from oddcut.side_rows import dual, fixing
from oddcut.side_rows.dual import root_prices
from oddcut.side_rows.pricing import Pricer

GAP = mpq(1, 10**4)


def checked(model, **limits):
    control = Control(**limits)
    result = prove(model, "branch-cut", control)
    check(result)
    return result, control.statistics


def unpriced(model, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(options, "MOST_SIDE_ROWS", 0)
        return checked(model)[0]


def assignment(n, rows, density, seed, share=0.8):
    """A bipartite graph, so that the best prices give the LP's bound. The side rows come last."""
    rng, draft = np.random.default_rng(seed), Builder()
    pairs = draft.columns(rng.integers(1, 1000, n * n)).reshape(n, n)
    draft.put(draft.rows(n, 1, 1), pairs)
    draft.put(draft.rows(n, 1, 1), pairs.T)
    for _ in range(rows):
        weights = rng.integers(1, 50, (n, n)) * (rng.random((n, n)) < density)
        draft.put(draft.rows(1, high=int(share * weights.sum() / n)), pairs, weights)
    return standard_form(draft.model("assignment")), list(range(2 * n, 2 * n + rows))


@pytest.mark.parametrize(
    ("n", "rows", "density"), [(12, 3, 1), (50, 5, 1), (20, 45, 0.6), (25, 120, 0.05)]
)
def test_root_prices_reach_the_bound_of_the_lp(n, rows, density):
    form, sides = assignment(n, rows, density, seed=rows)
    best = solve_lp(listed(form.model)).objective
    found = root_prices(form, sides, Control())
    assert found.finished and best - 1 < found.priced.bound <= best
    assert min(found.priced.prices.multipliers) < 0 >= max(found.priced.prices.multipliers)


def test_root_prices_take_fewer_solves_from_a_start():
    form, sides = assignment(30, 8, 1, seed=1)
    cold, warm = Control(), Control()
    first = root_prices(form, sides, cold).priced
    assert root_prices(form, sides, warm, first.prices).priced.bound >= first.bound
    assert warm.statistics.matchings < cold.statistics.matchings


@pytest.mark.parametrize(("rows", "density", "share"), [(3, 1, 0.2), (150, 0.08, 0.25)])
def test_root_prices_give_a_ray(rows, density, share):
    form, sides = assignment(20, rows, density, seed=2, share=share)
    assert solve_lp(listed(form.model)).status == "infeasible"
    priced = root_prices(form, sides, Control()).priced
    assert priced.infeasible and priced.prices.scale == 0
    model, x = form.model, priced.result.x
    slacks = [model.row_upper[i] - sum(a * x[j] for j, a in zip(*model.row(i))) for i in sides]
    assert sum(m * slack for m, slack in zip(priced.prices.multipliers, slacks)) == priced.value > 0


def test_many_sparse_rows_take_their_prices_from_the_lp(monkeypatch):
    form, sides = assignment(25, 120, 0.05, seed=120)
    control = Control()
    monkeypatch.setattr(dual._ExactMaster, "run", None)
    root_prices(form, sides, control)
    assert control.statistics.matchings < 1.5 * options.LINEAR_AFTER_STEPS


@pytest.mark.parametrize("budgets", [12, 50])
def test_many_budgets_get_a_point_without_a_search(budgets, monkeypatch):
    monkeypatch.setattr(options, "TABU_MOST_WORK", 10**7)
    rng = random.Random(budgets)
    model = families.with_rows(families.perfect(600, rng), rng, budgets, False).model("budgets")
    result, statistics = checked(model, gap=mpq(1, 10))
    assert result.bound < result.objective < 1.12 * result.bound
    assert statistics.cores == 0


@pytest.mark.parametrize(
    "build",
    [
        lambda: operations.flow(600, 4, seed=3),
        lambda: families.build("budget3", 6000, 2),
        lambda: designs.mean(made_up(1000, 3000, 6, 1), 6, 0.05, near=10),
    ],
    ids=["flow", "plane", "study"],
)
def test_a_point_near_the_root_bound_ends_the_solve(build):
    result, statistics = checked(build(), gap=5 * GAP)
    assert result.objective - result.bound <= 5 * GAP * result.objective
    assert (statistics.cores, statistics.nodes) == (0, 0)


def test_a_gap_shrinks_the_searches():
    saved = 0
    for seed in range(3):
        model = families.build("budget3", 400, seed)
        (exact, long), (near, short) = checked(model), checked(model, gap=5 * GAP)
        assert near.bound <= exact.objective <= near.objective
        assert near.objective - near.bound <= 5 * GAP * near.objective
        saved += long.nodes - short.nodes
    assert saved > 0


def test_choosing_nobody_is_a_point_at_once():
    model = designs.cardinality(made_up(150, 400, 6, 1), 6, 0.05)
    assert checked(model, interrupted=lambda: True)[0].objective == 0


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("design", [designs.cardinality, designs.profile])
def test_samples_agree_with_the_general_search(design, seed, monkeypatch):
    model = design(made_up(40, 70, 2, seed), 2, 0.03)
    monkeypatch.setattr(options, "FEWEST_COLUMNS", 1)
    result, statistics = checked(model)
    assert statistics.pricings and result.status == "optimal"
    assert result.objective == unpriced(model, monkeypatch).objective


@pytest.mark.parametrize("seed", range(4))
def test_standardised_rows_give_the_optimum_of_whole_ones(seed, monkeypatch):
    study, counted, on_grids = made_up(60, 200, 5, seed), [], fixing.on_grids
    monkeypatch.setattr(fixing, "on_grids", lambda *a: counted.append(on_grids(*a)) or counted[-1])
    floats = designs.mean(study, 5, 0.07, near=20, floats=True)
    whole = replace(designs.mean(study, 5, 0.07, near=20), cost=floats.cost)
    result = checked(floats)[0]
    assert any(counted)
    assert (result.status, result.objective) == ("optimal", checked(whole)[0].objective)


@pytest.mark.parametrize("seed", range(4))
def test_float_budgets_agree_with_the_general_search(seed, monkeypatch):
    rng, model = random.Random(seed), families.build("budget3", 40, seed)
    model.cost = [cost + mpq(repr(rng.random())) for cost in model.cost]
    first = model.start[-4]
    model.value[first:] = [a - mpq(repr(rng.random())) for a in model.value[first:]]
    result = checked(model)[0]
    monkeypatch.setattr(options, "MOST_NATIVE_ENTRIES", -1)
    assert (result.status, result.objective) == ("optimal", unpriced(model, monkeypatch).objective)


@pytest.mark.parametrize("over", [0, 1])
def test_the_last_digit_decides_what_a_rounded_copy_admits(over):
    """Only the last digits tell that b and c are the better pair, and whether they fit."""
    model, unit = Model(maximize=True), 10**20
    for name, value in zip("abc", (2 * unit, unit, unit + 1)):
        model.add_column(name, value, 0, 1)
    model.add_row("r", {0: 2 * unit, 1: unit + 1, 2: unit + 2 + over}, None, 2 * unit + 3)
    result = checked(model)[0]
    assert (result.status, result.objective) == ("optimal", 2 * unit + 1 - over)


def test_the_models_of_the_benchmarks_are_solved():
    settings = Settings(0.06, 1, 1, None, 1, covariates=2, tolerance=0.2)
    for name, build in user_models(settings, 2).items():
        result = checked(build(), gap=mpq(1, 20))[0]
        assert result.status != "limit", name


@pytest.mark.parametrize("budgets", [12, 50])
def test_rows_that_miss_each_other_by_one_are_refuted_without_a_search(budgets, monkeypatch):
    monkeypatch.setattr(options, "TABU_MOST_WORK", 10**6)
    rng = random.Random(budgets)
    model = families.with_rows(families.perfect(600, rng), rng, budgets, False).model("budgets")
    last = model.rows - 1
    model.add_row("above", zip(*model.row(last)), model.row_upper[last] + 1, None)
    result, statistics = checked(model, node_limit=100)
    assert (result.status, statistics.cores) == ("infeasible", 0)


def test_a_huge_gap_leaves_the_prices_good():
    form, sides = assignment(40, 20, 1, seed=1)
    best, free = root_prices(form, sides, Control()).priced.bound, Control(abs_gap=10**30)
    assert root_prices(form, sides, free).priced.bound > best - 500  # a typical cost


def test_floats_in_a_large_core_are_counted_in_steps(monkeypatch):
    sizes, on_grids = [], fixing.on_grids
    monkeypatch.setattr(
        fixing, "on_grids", lambda core, *rest: sizes.append(core.edges) or on_grids(core, *rest)
    )
    model = designs.mean(made_up(150, 500, 2, 1), 2, 0.02, floats=True)
    form = standard_form(model)
    found = root_prices(form, [model.rows - 2, model.rows - 1], Control())
    pricer = Pricer(found.core, lambda: False)
    core = fixing.reduce(form.proof.root, pricer, found.priced, 2 * found.priced.bound).pricer.core
    assert min(sizes) > 5000
    assert min(max(map(abs, core.model.row(i)[1])) for i in core.sides) < options.GRID_MOST_STEPS
