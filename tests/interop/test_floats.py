"""Floats that other tools have computed, and their infinities."""

import copy
import json
import math
import random
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from gmpy2 import mpq
from scipy.optimize import Bounds, LinearConstraint

import oddcut
from oddcheck.cli import main as oddcheck
from oddcheck.conversion import exact
from oddcut.cli import main
from oddcut.interop.pulp import ODDCUT
from oddcut.interop.pyomo import Oddcut

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def read_row(values, **options):
    """A row's coefficients as `milp` takes them."""
    values, options = np.asarray(values, float), options | {"time_limit": 0}
    found = oddcut.milp(
        np.zeros(len(values)), bounds=(0, 0), constraints=([values], 0, 0), options=options
    )
    return found.exact, dict(zip(*found.exact.model.row(0)))


@pytest.mark.parametrize(
    "given, meant",
    [
        (1 - 0.7, "0.3"),
        (1.1 * 3, "3.3"),
        (0.07 * 100, 7),
        (1000.3 - 1000.1, "0.2"),
        (1234567.89 - 1234567.12, "0.77"),
        (12345678.9 + 0.3, "12345679.2"),
        (sum([0.1] * 1000), 100),
        ((1000.3 - 1000.1) * 0.7, "0.14"),
        (3e-9 * 1.1 * 3, "9.9e-9"),
        (0.1 + 0.2 - 0.3, 0),
        (1000.3 - 1000.1 - 0.2, 0),
        (np.float32(0.1), "0.1"),
        (np.float32(19.99), "19.99"),
        (np.float32(123456.7), "123456.7"),
        (np.float32(2 / 3), "2/3"),
        (1 - 1 / 3, "2/3"),
        (0.333333333333, "1/3"),
        (911 / 1566, "911/1566"),
        (10**6 + 1 / 7, "7000001/7"),
        (1 / 86400, "1/86400"),
    ],
)
def test_a_rounding_error_is_removed(given, meant):
    given, meant = float(given), exact(meant, "")
    result, row = read_row([given, -given, 1])
    assert (row.get(0, 0), row.get(1, 0), result.moved) == (meant, -meant, 2)
    assert result.largest_move * 0.9 < abs(exact(given, "") - meant) <= result.largest_move
    assert oddcut.milp([1], bounds=(given, given)).exact.objective == meant
    assert read_row([given], snap=False)[1] == {0: exact(given, "")}


@pytest.mark.parametrize(
    "given",
    [
        math.pi,
        2**0.5,
        1 - 1e-9,
        5 + 1e-12,
        1e6 + 1e-9,
        1e9 + 0.25,
        1e-17,
        253 / 2048,
        0.333333,
        1e15 + 1,
    ],
)
def test_a_number_that_is_meant_stays(given):
    result, row = read_row([given])
    assert (row[0], result.moved) == (exact(given, ""), 0)


def test_whole_families_of_errors_are_removed():
    rng = np.random.default_rng(0)
    a, b = rng.integers(1, 10**6, (2, 2000))
    for given, meant in [
        (a / 100 - b / 100, [mpq(int(k), 100) for k in a - b]),
        (a * 0.01 * 1.1, [mpq(int(k) * 11, 1000) for k in a]),
        (np.float32(a / 100), [mpq(int(k), 100) for k in a]),
        (a / 777, [mpq(int(k), 777) for k in a]),
    ]:
        assert list(read_row(given)[1].values()) == meant


def test_measured_data_gains_no_denominators():
    rng = np.random.default_rng(1)
    z, (a, b) = rng.normal(size=20_000), rng.integers(1, 1000, (2, 500))
    for data in z, 1e4 * z, np.float32(z), np.exp(5 * z), a / b, 0.5 ** np.arange(60):
        result, row = read_row(data)
        assert all(10**40 % value.denominator == 0 for value in row.values())
        assert len(row) == len(data) and result.moved == 0
    rows = rng.normal(size=(3000, 2))
    assert (
        oddcut.milp([0, 0], bounds=(0, 0), constraints=(rows, -abs(z[:3000]), None)).exact.moved
        == 0
    )
    result, row = read_row([*z, 1 - 0.7])
    assert (result.moved, row[len(z)]) == (1, mpq(3, 10))


def test_an_exact_number_is_not_a_float():
    close = Fraction("0.30000000000000004")
    assert oddcut.milp([1], bounds=(close, None)).exact.objective == close


def test_milp_with_float32_thirds_and_shares():
    for row in LinearConstraint(np.float32([[0.1, 0.2, 0.3]]), ub=0.6), ([[1 / 3] * 3], 1, 1):
        assert oddcut.milp(-np.ones(3), integrality=1, bounds=(0, 1), constraints=row).fun == -3
    found = transport(np.ones(3) / 3, np.ones(2) / 2)
    assert found.exact.objective == mpq(4, 3)
    assert found.exact.certificate["model"]["reading"]["snapped"] == {
        "count": 6,
        "largest": "3.4e-17",
    }


def transport(supply, demand, **options):
    rows = np.vstack([np.kron(np.eye(3), np.ones(2)), np.kron(np.ones(3), np.eye(2))])
    sides = np.r_[supply, demand]
    return oddcut.milp([1, 4, 2, 2, 5, 1], constraints=(rows, sides, sides), options=options)


def test_infeasible_by_a_hair():
    supply, demand = (v / v.sum() for v in np.split(np.random.default_rng(0).random(5), [3]))
    with pytest.warns(UserWarning, match="by a hair.*tolerance=1e-9"):
        found = transport(supply, demand)
    assert found.status == 2 and "by a hair" in found.message and "hair" in found.exact.explain()
    found = transport(supply, demand, tolerance=1e-9)
    assert found.status == 0 and found.exact.tolerance == mpq(1, 10**9)
    assert found.exact.model.row_upper[0] == exact(supply[0], "") + mpq(1, 10**9)
    assert "hair" not in transport(supply, demand * 1.01).exact.explain()
    with pytest.raises(oddcut.InputError, match="tolerance"):
        transport(supply, demand, tolerance=1)


@pytest.mark.parametrize("seed", range(5))
def test_answers_that_are_fed_back(seed):
    rng = np.random.default_rng(seed)
    cost, rows = rng.normal(size=4), LinearConstraint(rng.random((3, 4)), [1, 1, 0], [1, 1, 9])
    first = oddcut.milp(cost, bounds=(-99, 99), constraints=rows)
    fixed = oddcut.milp(cost, bounds=(first.x, first.x), constraints=rows)
    assert fixed.exact.point == first.exact.point and fixed.exact.moved
    held = oddcut.milp(-cost, bounds=(-99, 99), constraints=[rows, ([cost], first.fun, first.fun)])
    assert held.exact.objective == -first.exact.objective


@pytest.mark.parametrize("snap, share, budget", [(None, 10, 2), (False, 9, 1)])
def test_pulp(snap, share, budget):
    problem, solver = pulp.LpProblem("share", pulp.LpMaximize), ODDCUT(msg=False, snap=snap)
    x = [problem.add_variable(f"x{i}", cat="Binary") for i in range(10)]
    problem += pulp.lpSum(x)
    problem += pulp.lpSum(x[:7]) <= 0.7 * pulp.lpSum(x)
    problem.solve(solver)
    assert (solver.result.objective, solver.result.moved) == (share, 7 * (snap is None))
    problem += 0.1 * pulp.lpSum(x) + 0.1 <= 0.3
    problem.solve(solver)
    assert solver.result.objective == budget


def test_pyomo_with_fixed_variables():
    for values in [0.1, 0.2], [1 / 3, 1 / 7], np.random.default_rng(0).normal(size=2).tolist():
        block, solver = pyo.ConcreteModel(), Oddcut()
        block.x, block.n = pyo.Var(range(3)), pyo.Var(domain=pyo.Integers)
        block.goal = pyo.Objective(expr=block.n)
        block.sum = pyo.Constraint(expr=3 * block.x[0] + block.x[1] / 2 - block.x[2] + block.n == 1)
        block.low = pyo.Constraint(expr=block.n >= 1)
        block.x[0].fix(values[0]), block.x[1].fix(values[1])
        solver.solve(block)
        block.x[2].fix()
        pyo.assert_optimal_termination(solver.solve(block))
        assert block.n.value == 1


def test_a_graph_s_rows_are_snapped_and_its_weights_are_not():
    graph = nx.Graph([(k, -k, {"weight": 0.1 + 0.2, "red": k <= 7}) for k in range(1, 11)])
    share = oddcut.Total(lambda u, v, data: data["red"] - 0.7, at_most=0)
    result = oddcut.b_matching(graph, (0, 1), maximize=True, constraints=share)
    assert (result.objective, result.moved) == (mpq("3.0000000000000004"), 7)
    assert (
        len(oddcut.b_matching(graph, (0, 1), maximize=True, constraints=share, snap=False).edges)
        == 9
    )


def test_a_model_stays_literal_and_warns():
    model = oddcut.Model(maximize=True)
    model.add_row("budget", {model.add_column("x", 1): 0.1}, None, 0.3 - 0.1)
    with pytest.warns(UserWarning, match=r"0.19999999999999998 looks like 0.2 .*snap=True"):
        assert oddcut.solve(model).objective == 1
    assert oddcut.solve(model, snap=False).objective == 1
    result = oddcut.solve(model, snap=True)
    assert result.objective == 2 and "1 rounding error of at most 2e-17 removed" in str(result)
    assert "numbers" in oddcut.verify(result.certificate, model).details
    rng, data = random.Random(0), oddcut.Model()
    for j in range(3000):
        data.add_column(f"x{j}", rng.random(), 0, 1 + rng.random())
    assert oddcut.solve(data).objective == 0


LP = "max\n obj: x + y\nst\n a: 0.30000000000000004 x <= 0.9\n b: y <= 0.5\ngeneral\n x\nend\n"


def test_a_file_can_be_snapped_and_still_be_compared(capsys):
    Path("m.lp").write_text(LP)
    assert main(["solve", "m.lp"]) == 0
    out, err = capsys.readouterr()
    assert "objective  2.5" in out and "--snap" in err
    assert main(["solve", "m.lp", "--snap", "--tolerance", "1e-6", "-c", "p.json", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["objective"], answer["moved"]) == ("3.500001", 1)
    assert oddcheck(["p.json", "--model", "m.lp"]) == 0
    out = capsys.readouterr().out
    assert "4e-17 removed, rows widened by 0.000001" in out and "the same as" not in out


@pytest.mark.parametrize(
    "old, new, claim",
    [
        ("", "", {}),
        ("", "", {"snapped": {"count": 1, "largest": "1e-17"}}),
        ("", "", {"snapped": {"count": "1", "largest": "1"}}),
        ("", "", {"snapped": []}),
        ("0.9", "0.90000000000000002", {"snapped": {"count": 1, "largest": "1"}}),
        ("0.9", "0.9000001", {"snapped": {"count": 9, "largest": "1"}}),
        ("0.9", "0.9000100000001", {"snapped": {"count": 9, "largest": "1"}}),
        ("0.5", "0.499", {"snapped": {"count": 9, "largest": "1"}, "widened": "0.0001"}),
        ("0.5", "0.5001", {"snapped": {"count": 9, "largest": "1"}, "widened": "0.0001"}),
        ("0.5", "0.4", {"snapped": {"count": 9, "largest": "1"}, "widened": "0.1"}),
    ],
)
def test_no_other_difference_passes_for_a_rounding_error(old, new, claim):
    Path("m.lp").write_text(LP)
    certificate = copy.deepcopy(oddcut.solve("m.lp", snap=True).certificate)
    oddcut.verify(certificate, "m.lp")
    certificate["model"]["reading"] = claim
    Path("m.lp").write_text(LP.replace(old, new))
    with pytest.raises(oddcut.Rejected):
        oddcut.verify(certificate, "m.lp")


@pytest.mark.parametrize(
    "huge, finite", [(1e20, False), ("1e30", False), (10**30, True), (9e19, True)]
)
def test_a_huge_bound_is_infinite(huge, finite):
    for reading in {}, {"infinity": "off"}:
        status = "optimal" if finite or reading else "unbounded"
        model = oddcut.Model(reading=dict(reading))
        model.add_row("r", {model.add_column("x", -1, 0, huge): 1}, None, huge)
        assert oddcut.solve(model).status == status
        assert oddcut.milp([-1], bounds=(0, huge), options=reading).exact.status == status
        loop = oddcut.b_matching(
            nx.Graph([(0, 1)]), (0, huge), capacity=None, maximize=True, **reading
        )
        assert loop.status == status
    assert oddcut.milp([1], bounds=Bounds(np.float32(-1e20), 0)).status == 3


@pytest.mark.parametrize("infinity, status", [(None, "unbounded"), ("off", "optimal")])
def test_a_huge_bound_in_pulp_and_pyomo(infinity, status):
    problem, ours = pulp.LpProblem("huge"), ODDCUT(msg=False, infinity=infinity)
    problem += 1 * (x := problem.add_variable("x", -1e30))
    problem += x >= -1e20
    problem.solve(ours)
    block, solver = pyo.ConcreteModel(), Oddcut()
    block.x = pyo.Var(bounds=(-1e30, 0))
    block.goal, block.row = pyo.Objective(expr=block.x), pyo.Constraint(expr=block.x + 1 >= -10e20)
    solver.solve(block, options={"infinity": infinity})
    assert ours.result.status == solver.result.status == status


def test_an_infinite_weight_forbids_a_pair():
    cost = np.array([[np.inf, 4, 6], [3, np.inf, 8], [5, 2, np.inf]])
    rows = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
    assert oddcut.milp(cost.ravel(), integrality=1, constraints=(rows, 1, 1)).fun == 11
    assert oddcut.milp([np.inf], bounds=(1, 2)).status == 2
    graph = nx.Graph((i, ~j, {"weight": cost[i, j]}) for i in range(3) for j in range(3))
    assert oddcut.b_matching(graph, constraints=oddcut.Total("weight", at_least=12)).objective == 17
    assert sum(graph.edges[e]["weight"] for e in oddcut.min_weight_matching(graph)) == 11
    model = oddcut.Model()
    model.add_row("one", {model.add_column("a", math.inf): 1, model.add_column("b", 7): 1}, 1, 1)
    block = pyo.ConcreteModel()
    block.x = pyo.Var(range(2), domain=pyo.Binary)
    block.goal = pyo.Objective(expr=math.inf * block.x[0] + 7 * block.x[1])
    block.one = pyo.Constraint(expr=block.x[0] + block.x[1] == 1)
    assert oddcut.solve(model).objective == Oddcut().solve(block).problem.upper_bound == 7
