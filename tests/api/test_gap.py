"""Stopping at a gap."""

import json
import math
import random

import pytest
from gmpy2 import mpq

import oddcut
from benchmarks.families import build
from oddcheck.cli import main as oddcheck
from oddcheck.gap import spell_bound, spell_gap
from oddcut import options
from oddcut.api import check, prove
from oddcut.cli import main
from oddcut.control import Control
from oddcut.io.writers import write_model
from support.mixed_models import mixed_model, searched
from support.near_matchings import near_matching


@pytest.fixture(autouse=True)
def _gap_from_the_start(monkeypatch):
    monkeypatch.setattr(options, "GAP_FIRST_WORK", 0)
    monkeypatch.setattr(options, "GAP_FIRST_NATIVE_WORK", 0)


def knapsack(seed, items=24, rows=3, integer=True):
    rng, model = random.Random(seed), oddcut.Model(maximize=True, offset=100 * (seed % 3))
    weights = [[rng.randint(10, 99) for _ in range(items)] for _ in range(rows)]
    for j, column in enumerate(zip(*weights)):
        model.add_column(f"x{j}", mpq(sum(column) + rng.randint(0, 30), 7), 0, 1, integer or j > 1)
    for i, row in enumerate(weights):
        model.add_row(f"r{i}", enumerate(row), None, sum(row) // 2)
    return model


def is_within(result, best, gap, abs_gap=0):
    """Whether the search ended early; either way its claim must fit the optimum and the gap."""
    assert result.verified and (result.status == "within-gap") == (result.bound != result.objective)
    assert min(result.bound, result.objective) <= best <= max(result.bound, result.objective)
    assert abs(result.bound - result.objective) <= max(abs_gap, gap * abs(result.objective))
    return result.status == "within-gap"


def test_the_sufficient_bound_follows_the_units():
    control = Control(gap=mpq(1, 10), abs_gap=2)
    assert [control.sufficient_bound(v) for v in (100, -100, 5, math.inf)] == [
        90,
        -110,
        3,
        math.inf,
    ]
    # The user maximises 7 - v/4, so -372 is 100, and -412 is 110.
    inner = control.reporting(lambda v: 7 - mpq(v, 4))
    assert inner.sufficient_bound(-372) == -412
    assert inner.sufficient_bound(28) == 20
    assert inner.reporting(lambda v: 2 * v + 2).sufficient_bound(-187) == -207
    assert Control().sufficient_bound(mpq(1, 3)) == mpq(1, 3)


def test_a_better_point_never_needs_a_higher_bound():
    for gap in mpq(1, 2), 1, 5:
        bounds = [Control(gap=gap, abs_gap=1).sufficient_bound(v) for v in range(-9, 9)]
        assert bounds == sorted(bounds)


@pytest.mark.parametrize("native, integer", [(True, True), (False, True), (False, False)])
def test_branch_and_cut_prunes_by_the_gap(native, integer, monkeypatch):
    monkeypatch.setattr(options, "MOST_NATIVE_ENTRIES", 10**6 * native)
    monkeypatch.setattr(options, "RESTART_COLUMNS", 3)
    nodes, early = [0, 0], 0
    for seed in range(4):
        model, gaps = knapsack(seed, 16, integer=integer), [(mpq(1, 30), 0), (0, 9)][seed % 2]
        full = searched(model)
        near = searched(model, Control(gap=gaps[0], abs_gap=gaps[1]))
        early += is_within(near, full.objective, *gaps)
        nodes = [total + r.statistics["nodes"] for total, r in zip(nodes, (near, full))]
        again = oddcut.solve(model, method="branch-cut", start=near.point, gap=0.02)
        is_within(again, full.objective, mpq(1, 50))
    assert early >= 3 and 2 * nodes[0] < nodes[1]


@pytest.mark.parametrize("method", ["tall", "branch-cut", "graver", "algebraic"])
def test_every_method_honours_a_gap(method, monkeypatch):
    monkeypatch.setattr(options, "MOST_NATIVE_ENTRIES", -1)  # It would end before a first look.
    early = 0
    for seed in range(60):
        rng = random.Random(seed)
        model = near_matching(rng, 4, 6, p=2, h=method != "tall", width=3, infinite=0)
        if (full := oddcut.solve(model)).status == "optimal":
            near = oddcut.solve(model, method=method, gap=0.5, abs_gap=4, start=full.point)
            early += is_within(near, full.objective, mpq(1, 2), 4)
            is_within(oddcut.solve(model, method=method, gap=3), full.objective, 3)
    assert early


def test_a_gap_changes_no_other_verdict():
    for seed in range(60):
        model = mixed_model(random.Random(seed), 20)
        full, near = searched(model), searched(model, Control(gap=mpq(1, 5)))
        if full.status == "optimal":
            is_within(near, full.objective, mpq(1, 5))
        else:
            assert near.status == full.status


@pytest.mark.parametrize("method", ["tall", "branch-cut"])
def test_workers_honour_a_gap(method, monkeypatch):
    for name in "TEAM_WAKE_WORK", "TEAM_WORK_ALONE", "TALL_WORK_ALONE", "MOST_NATIVE_ENTRIES":
        monkeypatch.setattr(options, name, 10)
    model = knapsack(1, 16) if method == "branch-cut" else build("tall6", 60)
    best, control = oddcut.solve(model), Control(jobs=2, gap=mpq(1, 200))
    result = prove(model, method, control)
    check(result)
    assert is_within(result, best.objective, control.gap)


def test_the_commands_print_the_gap(capsys):
    write_model(knapsack(3, integer=False), "model.json")
    assert main(["solve", "model.json", "--gap", "0.05", "-c", "proof.json"]) == 0
    ours = dict(line.split(None, 1) for line in capsys.readouterr().out.splitlines()[:4])
    assert oddcheck(["proof.json"]) == 0
    theirs = dict(line.split(": ") for line in capsys.readouterr().out.splitlines()[:4])
    assert (ours["status"], theirs["verified"]) == ("within-gap", "limit")
    assert (ours["gap"], ours["bound"]) == (theirs["gap"], theirs["bound"])
    assert main(["solve", "model.json", "--gap", "0.05", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    objective, bound, gap = (mpq(answer[key]) for key in ("objective", "bound", "gap"))
    assert 0 < gap == bound / objective - 1 <= mpq(1, 20) and bound <= mpq(ours["bound"])
    assert main(["solve", "model.json", "--abs-gap", "1%"]) == 2


def test_long_numbers_are_rounded_outward():
    third = mpq(10**20 + 1, 3 * 10**20)
    assert spell_bound(third, maximize=False) == "0.333333333333"
    assert spell_bound(third, maximize=True) == "0.333333333334"
    assert spell_bound(-third, maximize=False) == "-0.333333333334"
    assert spell_bound(mpq(1, 3), maximize=True) == "1/3"
    assert spell_bound(10**9000 + 1, maximize=True) == "1.00000000001e+9000"
    assert (spell_gap(300, 299), spell_gap(0, -2)) == ("0.334% (absolute 1)", "2 (absolute)")


def test_the_drop_ins_report_a_gap_as_their_tools_do():
    import pulp
    import pyomo.environ as pyo

    from oddcut.interop.pulp import ODDCUT
    from oddcut.interop.pyomo import Oddcut

    model = knapsack(0)
    cost, rows = [int(7 * c) for c in model.cost], [model.row(i)[1] for i in range(model.rows)]
    found = oddcut.milp(
        [-c for c in cost],
        integrality=1,
        bounds=(0, 1),
        constraints=(rows, -math.inf, model.row_upper),
        options={"mip_rel_gap": 0.05},
    )
    assert (found.status, found.success, found.exact.status) == (0, True, "within-gap")
    assert 0 < found.mip_gap <= 0.05

    problem, solver = pulp.LpProblem("items", pulp.LpMaximize), ODDCUT(msg=False, gapAbs=100)
    x = [problem.add_variable(name, cat="Binary") for name in model.column_names]
    problem += pulp.lpDot(cost, x)
    for row, side in zip(rows, model.row_upper):
        problem += pulp.lpDot(row, x) <= side
    answer = problem.solve(solver)
    assert solver.result.status == "within-gap"
    if type(answer) is int:
        assert (answer, problem.sol_status) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    else:
        assert answer.status == pulp.LpSolveStatus.GapLimit

    block = pyo.ConcreteModel()
    block.x = pyo.Var(range(len(cost)), domain=pyo.Binary)
    block.gain = pyo.Objective(expr=pyo.sum_product(cost, block.x), sense=pyo.maximize)
    block.rows = pyo.ConstraintList()
    for row, side in zip(rows, model.row_upper):
        block.rows.add(pyo.sum_product(row, block.x) <= side)
    results = Oddcut().solve(block, options={"mipgap": 0.05})
    pyo.assert_optimal_termination(results)
    assert block.gain() == results.problem.lower_bound < results.problem.upper_bound


@pytest.mark.parametrize("gap", [1e-4, 1e-5, 1e-6, 1e-7])
def test_extra_columns_beside_side_rows_reach_a_gap(gap):
    model = build("mixed", 200, 1)
    best, result = oddcut.solve(model).objective, oddcut.solve(model, gap=gap)
    assert result.status in ("within-gap", "optimal")
    assert result.bound <= best <= result.objective <= result.bound / (1 - gap)
