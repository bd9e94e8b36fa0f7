"""The tests that PuLP and Pyomo run against their own solvers."""

import unittest
from importlib import import_module

import highspy
import pytest
from pyomo.environ import Objective
from pyomo.opt import SolverFactory
from pyomo.solvers.tests.models.base import all_models

import oddcut.interop.pyomo  # noqa: F401
from oddcut.interop.pulp import ODDCUT

pulp_4 = hasattr(ODDCUT, "buildStats")
pulp_suite = import_module("pulp.tests.solver_common" if pulp_4 else "pulp.tests.test_pulp")


class TestPulp(pulp_suite.BaseSolverTest.PuLPTest):
    solveInst = ODDCUT


@pytest.mark.parametrize("name", [name for name in all_models() if name.startswith(("LP", "MILP"))])
def test_pyomo(name):
    case = all_models(name)()
    case.generate_model()
    case.warmstart_model()
    assert all(map(SolverFactory("oddcut").has_capability, case.capabilities))
    solver, results = case.solve("oddcut", "python", {}, {}, True, False)
    case.post_solve_test_validation(unittest.TestCase(), results)
    if results.solver.termination_condition != "optimal":
        return
    # Pyomo does not install its expected values, so HiGHS gives the optimum.
    model, highs = case.model, highspy.Highs()
    if name.endswith("kernel"):
        model.load_solution(results.Solution)
    else:
        model.solutions.load_from(results)
    model.write("model.lp")
    highs.silent()
    highs.readModel("model.lp")
    highs.run()
    (objective,) = model.component_data_objects(Objective, active=True)
    assert objective() == pytest.approx(highs.getObjectiveValue())
    assert objective() == pytest.approx(float(solver.result.objective))
