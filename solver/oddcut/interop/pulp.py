"""A solver for PuLP 3 and 4: `problem.solve(ODDCUT())`."""

from __future__ import annotations

import math
from typing import Any

import pulp

from oddcheck.conversion import exact, exact_bound
from oddcheck.errors import InputError
from oddcheck.formats.matrix import unique_names
from oddcheck.kernel.points import activities
from oddcheck.model import Model
from oddcut.api import solve
from oddcut.io.inputs import nearest_float
from oddcut.io.output import Path
from oddcut.result import Result


class ODDCUT(pulp.LpSolver):
    """After a solve, `result` holds the exact values and the certificate."""

    name = "ODDCUT"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        *,
        certificate: Path | None = None,
        **options: Any,
    ) -> None:
        """`certificate` is a file to write. `options` go to `oddcut.solve`."""
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self._warm, self._certificate, self._options = warmStart, certificate, options
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ODDCUT:
        settings = self.mip, self.msg, self.timeLimit, self._warm
        return ODDCUT(*settings, certificate=self._certificate, **self._options)

    def actualSolve(self, lp: pulp.LpProblem, **_: Any) -> Any:
        version_4 = hasattr(self, "buildStats")
        began = pulp.apis.core.clocks() if version_4 else None
        variables = lp.variables()
        constraints = list(
            lp.constraints() if callable(lp.constraints) else lp.constraints.values()
        )
        try:
            if lp.has_sos() if version_4 else lp.sos1 or lp.sos2:
                raise InputError("SOS constraints are not supported")
            model = self._model(lp, variables, constraints)
            start = [variable.varValue or 0 for variable in variables] if self._warm else None
            result = solve(model, time_limit=self.timeLimit, start=start, **self._options)
            self.result = result
            if self._certificate is not None:
                result.write_certificate(self._certificate)
        except InputError as error:
            raise pulp.PulpSolverError(f"ODDCUT: {error}") from error
        if self.msg:
            print(result)

        point = None if result.objective is None else result.point
        for j, variable in enumerate(variables):
            variable.varValue = None if point is None else nearest_float(point[j])
        for i, activity in enumerate([] if point is None else activities(model, point)):
            side = model.row_lower[i] if model.row_upper[i] is None else model.row_upper[i]
            constraints[i].slack = math.inf if side is None else nearest_float(side - activity)
        if version_4:
            names = {"limit": "TimeLimit"}
            status = pulp.LpSolveStatus[names.get(result.status, result.status.title())]
            bound = None if result.bound is None else nearest_float(result.bound)
            return self.buildStats(lp, status, point is not None, start=began, best_bound=bound)
        lp.assignStatus(*_version_3_status(result))
        return lp.status

    def actualResolve(self, lp: pulp.LpProblem, **options: Any) -> Any:
        return self.actualSolve(lp, **options)

    def _model(self, lp: pulp.LpProblem, variables: list[Any], constraints: list[Any]) -> Model:
        column = {variable.name: j for j, variable in enumerate(variables)}
        if len(column) < len(variables):
            raise InputError("two variables have the same name")

        def terms(expression: Any, what: str) -> dict[int, Any]:
            return {
                column[v.name]: exact(a, f"a coefficient of {what}") for v, a in expression.items()
            }

        model = Model(name=lp.name, maximize=lp.sense == pulp.LpMaximize)
        model.offset = exact(lp.objective.constant, "the objective's constant")
        cost = terms(lp.objective, "the objective")
        for j, variable in enumerate(variables):
            what = f"a bound of {variable.name}"
            lower = exact_bound(variable.lowBound, what, -math.inf)
            upper = exact_bound(variable.upBound, what, math.inf)
            integer = bool(self.mip) and variable.cat != pulp.LpContinuous
            model.add_column(variable.name, cost.get(j, 0), lower, upper, integer)
        names = unique_names([c.name or f"_C{i + 1}" for i, c in enumerate(constraints)])
        for name, constraint in zip(names, constraints):
            lower = exact_bound(constraint.getLb(), f"the side of {name}", -math.inf)
            upper = exact_bound(constraint.getUb(), f"the side of {name}", math.inf)
            model.add_row(name, terms(constraint, name), lower, upper)
        return model


def _version_3_status(result: Result) -> tuple[int, int]:
    if result.status == "limit":
        found = result.point is not None
        solution = pulp.LpSolutionIntegerFeasible if found else pulp.LpSolutionNoSolutionFound
        return pulp.LpStatusNotSolved, solution
    name = result.status.title()
    return getattr(pulp, f"LpStatus{name}"), getattr(pulp, f"LpSolution{name}")
