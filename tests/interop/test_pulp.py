"""These run against whichever PuLP is installed: version 4 needs Python 3.12."""

import os
import warnings
from pathlib import Path

import pulp
import pytest

import oddcut
from oddcut.interop import solver_options
from oddcut.interop.pulp import ODDCUT


def cycle(length, low=None):
    problem = pulp.LpProblem("cycle", pulp.LpMaximize)
    x = [problem.add_variable(f"x{k}", 0, 1, pulp.LpInteger) for k in range(length)]
    problem += pulp.lpSum((1 + k / 8) * edge for k, edge in enumerate(x)) + 7
    rows = [x[k] + x[k - 1] <= 1 if low is None else x[k] + x[k - 1] == low for k in range(length)]
    for k, row in enumerate(rows):
        problem += row, f"v{k}"
    return problem, x


def status(returned):
    return int(getattr(returned, "status", returned))


def test_optimal(tmp_path, capsys):
    problem, x = cycle(5)
    solver = ODDCUT(msg=False, certificate=tmp_path / "proof.json")
    assert status(problem.solve(solver)) == 1
    assert [edge.value() for edge in x] == [0, 0, 1, 0, 1]
    assert pulp.value(problem.objective) == 9.75 == solver.result.objective
    assert [problem.get_constraint_by_name(f"v{k}").slack for k in range(5)] == [0, 1, 0, 0, 0]
    assert oddcut.verify(tmp_path / "proof.json").objective == 9.75
    assert capsys.readouterr().out == ""


def test_relaxation_and_warm_start():
    problem, x = cycle(5)
    problem.solve(ODDCUT(mip=False, msg=False))
    assert [edge.value() for edge in x] == [0.5] * 5
    problem.solve(ODDCUT(warmStart=True).copy())
    assert problem.objective.value() == 9.75


def test_infeasible_leaves_no_values(capsys):
    problem, x = cycle(5, low=1)
    assert status(problem.solve(ODDCUT())) == -1
    assert x[0].value() is None
    assert "these 5 vertices need an odd total" in capsys.readouterr().out


def test_unbounded_and_without_objective():
    problem = pulp.LpProblem("free")
    x = problem.add_variable("x", cat=pulp.LpInteger)
    problem += x <= 3
    assert status(problem.solve(ODDCUT(msg=False))) == 1
    problem.setObjective(1 * x)
    assert status(problem.solve(ODDCUT(msg=False))) == -2


def test_sos_is_refused_by_name():
    problem, x = cycle(3)
    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "s", {x[0]: 1, x[1]: 2})
    else:
        problem.sos1["s"] = {x[0]: 1, x[1]: 2}
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        problem.solve(ODDCUT())


def test_a_partial_start_is_completed_and_none_is_no_news():
    problem, x = cycle(4, low=1)
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert status(problem.solve(ODDCUT(msg=False, warmStart=True))) == 1
    for edge, value in zip(x, [1, None, None, None]):
        edge.varValue = value
    seen = []
    problem.solve(ODDCUT(msg=False, warmStart=True, progress=seen.append))
    assert seen[0].objective < seen[-1].objective == problem.objective.value() == 9.5


@pytest.mark.parametrize(
    "options, expected",
    [
        ({"timeLimit": 5, "keepFiles": False, "logPath": None, "options": []}, {"time_limit": 5}),
        ({"threads": 1, "method": "tall"}, {"jobs": 1, "method": "tall"}),
        ({"threads": 0, "timeLimit": float("inf")}, {"jobs": None, "time_limit": None}),
        ({"threads": 10**6}, {"jobs": os.cpu_count()}),
        ({"options": ["sec 7", "randomSeed 3"]}, {"time_limit": 7, "seed": 3}),
        ({"options": ["time_limit=7", "set threads 1"]}, {"time_limit": 7, "jobs": 1}),
        ({"options": ["--tmlim", "7", "--seed", "3"]}, {"time_limit": 7, "seed": 3}),
        ({"options": [("TimeLimit", 7)], "Seed": 3}, {"time_limit": 7, "seed": 3}),
        ({"gapRel": 0.01, "gapAbs": 2}, {"gap": 0.01, "abs_gap": 2}),
    ],
)
def test_other_solvers_options_are_mapped(options, expected, monkeypatch):
    given = {}

    def solve(model, method=0, time_limit=0, seed=0, jobs=0, gap=0, abs_gap=0, snap=0):
        given.update(locals())
        return oddcut.solve(model)

    monkeypatch.setattr(solver_options, "solve", solve)
    with warnings.catch_warnings(action="error", category=UserWarning):
        cycle(5)[0].solve(pulp.getSolverFromDict(ODDCUT(msg=False, **options).copy().toDict()))
    assert {key: given[key] for key in expected} == expected


def test_the_rest_are_ignored_with_one_warning():
    problem, _ = cycle(5)
    solver = ODDCUT(msg=False, presolve=False, maxNodes=9, Method=2, options=["cuts off"])
    with pytest.warns(UserWarning, match="options: cuts, presolve, maxNodes, Method, x$") as heard:
        assert status(problem.solve(solver, x=1)) == 1
    assert [w.filename for w in heard if w.category is UserWarning] == [__file__]


@pytest.mark.parametrize(
    "options", [{"timeLimit": "soon"}, {"threads": 1.5}, {"logPath": 3}, {"method": "best"}]
)
def test_a_wrong_value_is_a_solver_error(options):
    with pytest.raises(pulp.PulpSolverError, match=r"must be|unknown method"):
        cycle(5)[0].solve(ODDCUT(**options))


def test_files_are_tested_first_and_a_failed_one_loses_nothing():
    problem, x = cycle(5)
    with pytest.raises(pulp.PulpSolverError, match="folder does not exist"):
        problem.solve(ODDCUT(certificate="nowhere/proof.json"))
    assert x[2].value() is None
    with pytest.raises(pulp.PulpSolverError, match="No space"):
        problem.solve(ODDCUT(certificate="/dev/full", logPath="log"))
    assert x[2].value() == 1 and "objective: 9.75" in Path("log").read_text()


@pytest.mark.skipif(not hasattr(pulp, "LpSolutionIntegerFeasible"), reason="PuLP 3's statuses")
def test_a_limit_is_reported_as_cbc_and_highs_do():
    problem, x = cycle(40, low=1)
    problem += pulp.lpSum(k * edge for k, edge in enumerate(x)) <= 390
    assert problem.solve(ODDCUT(timeLimit=0)) == pulp.LpStatusNotSolved
    assert problem.sol_status == pulp.LpSolutionNoSolutionFound and x[0].value() is None
    for k, edge in enumerate(x):
        edge.setInitialValue(1 - k % 2)
    assert problem.solve(ODDCUT(timeLimit=0, warmStart=True)) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible and x[0].value() == 1


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("constant", [0, 1000.1])
def test_sequential_solve_keeps_each_optimum(sign, constant):
    problem = pulp.LpProblem("stages", pulp.LpMaximize if sign == 1 else pulp.LpMinimize)
    x, y, z = (problem.add_variable(name, 0, 1, pulp.LpInteger) for name in "xyz")
    w = problem.add_variable("w", 0)
    problem += 11 * w <= 1 + x
    stages = [0.1 * x + 0.2 * y + constant, w - 2 * x, z - x - y - w]
    solver = ODDCUT(msg=False)
    statuses = problem.sequentialSolve([sign * stage for stage in stages], solver=solver)
    assert list(map(status, statuses)) == [1, 1, 1]
    assert [x.value(), y.value(), z.value(), 11 * solver.result.values["w"]] == [1, 1, 1, 2]


@pytest.mark.skipif(hasattr(ODDCUT, "buildStats"), reason="PuLP 4 wants them refused")
def test_two_variables_of_one_name():
    problem = pulp.LpProblem("twins", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, 1), problem.add_variable("x", 0, 2)
    problem += x + 2 * y
    problem.solve(ODDCUT(msg=False))
    assert (x.value(), y.value()) == (1, 2)
