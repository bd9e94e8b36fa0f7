"""A solver for Pyomo. Importing this module registers `SolverFactory("oddcut")`."""

from __future__ import annotations

import math
import re
from typing import Any

import pyomo.environ as pyo
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results.solution import Solution
from pyomo.repn import generate_standard_repn

from oddcheck.conversion import exact, exact_bound
from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import __version__
from oddcut.api import solve
from oddcut.io.inputs import nearest_float
from oddcut.result import Result

_TERMINATION = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "limit": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
}
# Any other active component, such as an SOS or a disjunction, would change the model's meaning.
_UNDERSTOOD = {
    *(pyo.Block, pyo.Var, pyo.Constraint, pyo.Objective, pyo.Expression, pyo.Param, pyo.Suffix),
    *(pyo.Set, pyo.RangeSet, pyo.SetOf, pyo.BuildAction, pyo.BuildCheck),
}


@pyo.SolverFactory.register("oddcut", doc="Exact matchings with side constraints, with a proof")
class Oddcut(OptSolver):
    """Options are `certificate`, a file to write, and those of `oddcut.solve`.

    After a solve, `result` holds the exact values and the certificate.
    """

    def __init__(self, **settings: Any) -> None:
        super().__init__(**{**settings, "type": "oddcut"})
        self.result: Result | None = None

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall("[0-9]+", __version__)))

    def solve(
        self,
        block: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        warmstart: bool = False,
        options: dict[str, Any] | None = None,
        symbolic_solver_labels: bool = True,
        keepfiles: bool = False,
    ) -> SolverResults:
        """The last two arguments change nothing: names are always kept, and no file is made."""
        translation = _Translation(block)
        settings = {"time_limit": timelimit, **self.options, **(options or {})}
        certificate = settings.pop("certificate", None)
        if warmstart:
            settings["start"] = [variable.value or 0 for variable in translation.variables]
        self.result = result = solve(translation.model, **settings)
        if certificate is not None:
            result.write_certificate(certificate)
        if tee:
            print(result)
        results = _results(result, translation.variables)
        if load_solutions and len(results.solution):
            block.solutions.load_from(results)
            results.solution.clear()
        return results


class _Translation:
    """A Pyomo block as a Model; `variables[j]` is column j. Fixed variables become constants."""

    def __init__(self, block: Any) -> None:
        if unknown := block.collect_ctypes(active=True) - _UNDERSTOOD:
            kinds = ", ".join(sorted(kind.__name__ for kind in unknown))
            raise InputError(f"components of the kind {kinds} are not supported")
        self.model = Model(name=block.name)
        self.variables: list[Any] = []
        self._column: dict[int, int] = {}
        objectives = list(block.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError("more than one objective is active")
        for objective in objectives:
            self.model.maximize = objective.sense == pyo.maximize
            terms, self.model.offset = self._linear(objective.expr, objective.name)
            for column, cost in terms:
                self.model.cost[column] += cost
        for constraint in block.component_data_objects(pyo.Constraint, active=True):
            terms, constant = self._linear(constraint.body, constraint.name)
            sides = _sides(constraint, f"a side of {constraint.name}")
            low, high = (None if side is None else side - constant for side in sides)
            self.model.add_row(constraint.name, terms, low, high)

    def _linear(self, expression: Any, name: str) -> tuple[list[tuple[int, Number]], Number]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{name} has quadratic or nonlinear terms, which are not supported")
        values = [exact(value, f"a coefficient of {name}") for value in form.linear_coefs]
        terms = list(zip(map(self._add, form.linear_vars), values))
        return terms, exact(form.constant, f"the constant of {name}")

    def _add(self, variable: Any) -> int:
        if id(variable) not in self._column:
            if not (variable.is_integer() or variable.is_continuous()):
                raise InputError(f"the domain of {variable.name} is not supported")
            bounds = _sides(variable, f"a bound of {variable.name}")
            column = self.model.add_column(variable.name, 0, *bounds, variable.is_integer())
            self._column[id(variable)] = column
            self.variables.append(variable)
        return self._column[id(variable)]


def _sides(component: Any, what: str) -> tuple[Number | None, Number | None]:
    return exact_bound(component.lb, what, -math.inf), exact_bound(component.ub, what, math.inf)


def _results(result: Result, variables: list[Any]) -> SolverResults:
    results, model = SolverResults(), result.model
    results.solver.name = "oddcut"
    results.solver.status, results.solver.termination_condition = _TERMINATION[result.status]
    results.solver.termination_message = result.explain() or result.status
    results.solver.wallclock_time = sum(result.seconds.values())
    results.problem.name = model.name
    results.problem.sense = pyo.maximize if model.maximize else pyo.minimize
    results.problem.number_of_variables = model.columns
    results.problem.number_of_constraints = model.rows
    low, high = (result.objective, result.bound)[:: 1 if model.maximize else -1]
    results.problem.lower_bound = -math.inf if low is None else nearest_float(low)
    results.problem.upper_bound = math.inf if high is None else nearest_float(high)
    if result.objective is not None:
        solution = Solution()
        optimal = result.status == "optimal"
        solution.status = SolutionStatus.optimal if optimal else SolutionStatus.feasible
        results._smap = SymbolMap()
        for variable, (name, value) in zip(variables, result.values.items()):
            results._smap.addSymbol(variable, name)
            shown = value if type(value) is int else nearest_float(value)
            solution.variable[name] = {"Value": shown}
        results.solution.insert(solution)
    return results
