import warnings
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.dae import ContinuousSet, DerivativeVar
from pyomo.gdp import Disjunction
from pyomo.network import Arc, Port
from pyomo.opt import TerminationCondition

import oddcut
import oddcut.interop.pyomo


def cycle(low=None):
    model = pyo.ConcreteModel()
    model.edges = pyo.RangeSet(0, 4)
    model.x = pyo.Var(model.edges, domain=pyo.Binary)
    model.bonus = pyo.Param(initialize=7, mutable=True)
    weights = sum((1 + k / 8) * model.x[k] for k in model.edges)
    model.value = pyo.Objective(expr=weights + model.bonus, sense=pyo.maximize)
    model.degree = pyo.Constraint(
        model.edges, rule=lambda m, k: (low, m.x[k] + m.x[(k - 1) % 5], 1)
    )
    return model


def test_optimal(tmp_path):
    model, solver = cycle(), pyo.SolverFactory("oddcut")
    solver.options["certificate"] = tmp_path / "proof.json"
    results = solver.solve(model)
    pyo.assert_optimal_termination(results)
    assert [model.x[k].value for k in model.edges] == [0, 0, 1, 0, 1]
    assert pyo.value(model.value) == results.problem.upper_bound == 9.75
    assert solver.available() and oddcut.verify(tmp_path / "proof.json").objective == 9.75


def test_fixed_variables_and_loading_later():
    model = cycle()
    model.x[4].fix(0)
    results = pyo.SolverFactory("oddcut").solve(model, load_solutions=False)
    assert model.x[3].value is None
    model.solutions.load_from(results)
    assert [model.x[k].value for k in model.edges] == [0, 1, 0, 1, 0]


def test_infeasible_and_unbounded():
    model, solver = cycle(low=1), pyo.SolverFactory("oddcut")
    results = solver.solve(model)
    assert results.solver.termination_condition == TerminationCondition.infeasible
    assert "odd total" in results.solver.termination_message
    model.degree.deactivate()
    model.x.domain = pyo.Reals
    assert solver.solve(model).solver.termination_condition == TerminationCondition.unbounded


@pytest.mark.parametrize(
    "component, message",
    [
        (lambda m: pyo.Constraint(expr=m.x[0] * m.x[1] <= 0), "quadratic or nonlinear"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=1), "SOSConstraint"),
        (lambda m: pyo.Objective(expr=m.x[0]), "more than one objective"),
        (lambda m: Disjunction(expr=[[m.x[0] == 0], [m.x[1] == 0]]), "Disjunction"),
        (lambda m: pyo.LogicalConstraint(expr=pyo.atleast(1, True)), "LogicalConstraint"),
    ],
)
def test_what_is_unsupported_is_refused_by_name(component, message):
    model = cycle()
    model.extra = component(model)
    with pytest.raises(oddcut.InputError, match=message):
        pyo.SolverFactory("oddcut").solve(model)


def test_ports_solve_once_their_arcs_are_expanded():
    model = cycle()
    model.ends = Port([2, 3], rule=lambda m, k: {"flow": m.x[k]})
    pyo.SolverFactory("oddcut").solve(model)
    assert model.value() == 9.75
    model.link = Arc([0], rule=lambda m, _: (m.ends[2], m.ends[3]))
    with pytest.raises(oddcut.InputError, match="Arc are not supported; apply the transformation"):
        pyo.SolverFactory("oddcut").solve(model)
    pyo.TransformationFactory("network.expand_arcs").apply_to(model)
    pyo.SolverFactory("oddcut").solve(model)
    assert model.value() == 9.625


def test_a_derivative_solves_once_it_is_discretised():
    model = pyo.ConcreteModel()
    model.t = ContinuousSet(bounds=(0, 1))
    model.x = pyo.Var(model.t)
    model.speed = DerivativeVar(model.x, bounds=(0, 3))
    model.value = pyo.Objective(expr=model.x[0] - model.x[1])
    with pytest.raises(oddcut.InputError, match="DerivativeVar"):
        pyo.SolverFactory("oddcut").solve(model)
    pyo.TransformationFactory("dae.finite_difference").apply_to(model, nfe=2)
    pyo.SolverFactory("oddcut").solve(model)
    assert model.value() == -3


def test_the_usual_keywords(capsys):
    model, solver = cycle(), pyo.SolverFactory("oddcut", solver_io="python", options={"seed": 1})
    quiet = {"keepfiles": False, "symbolic_solver_labels": True, "suffixes": [], "timelimit": None}
    with warnings.catch_warnings(action="error", category=UserWarning):
        solver.solve(model, logfile="log", solnfile="sol", report_timing=True, **quiet)
        solver.solve(model, options={"threads": 1}, options_string="sec=9 method=branch-cut")
    assert solver.result.method == "branch-cut" and dict(solver.options) == {"seed": 1}
    assert "objective: 9.75" in Path("log").read_text() and "x[2] 1" in Path("sol").read_text()
    assert "seconds required to solve" in capsys.readouterr().out
    with pytest.warns(UserWarning, match="ignores these options: presolve, keepfiles$"):
        solver.solve(model, keepfiles=True, options={"presolve": "off"})
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    with pytest.warns(UserWarning, match="no values for these suffixes: iis$"):
        solver.solve(model, suffixes=["rc", "slack", "iis"])
    assert len(model.dual) == solver.result.model.rows
    assert model.value() == 9.75


def test_a_stale_start_and_a_limit():
    model, solver = cycle(), pyo.SolverFactory("oddcut")
    solver.solve(model)
    model.budget = pyo.Constraint(expr=sum((k + 2) * model.x[k] for k in model.edges) <= 9)
    pyo.assert_optimal_termination(solver.solve(model, warmstart=True))
    assert model.value() == 9.625
    model.x.set_values({0: 1, 1: 0, 2: 0, 3: 0, 4: 0})
    results = solver.solve(model, warmstart=True, options={"TimeLimit": 0})
    assert results.solver.termination_condition == TerminationCondition.maxTimeLimit
    assert results.problem.lower_bound == model.value() == 8 < results.problem.upper_bound


def test_an_abstract_model_is_refused():
    with pytest.raises(oddcut.InputError, match="create_instance"):
        pyo.SolverFactory("oddcut").solve(pyo.AbstractModel())
