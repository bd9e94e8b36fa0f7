"""A solver for PuLP 3 and 4: `problem.solve(ODDCUT())`."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Any

import pulp

from oddcheck.conversion import is_infinite
from oddcheck.errors import InputError
from oddcheck.formats.matrix import unique_names
from oddcheck.model import Model
from oddcut.interop.floats import Floats
from oddcut.interop.solver_options import read_options, slacks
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
        """`certificate` is a file to write. `options` are `oddcut.solve`'s, or other solvers'."""
        listed, warm = options.pop("options", None), warmStart or None
        super().__init__(
            mip, msg, listed, timeLimit, warmStart=warm, certificate=certificate, **options
        )
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ODDCUT:
        options = copy.copy(self.options)
        return type(self)(self.mip, self.msg, self.timeLimit, options=options, **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem, **options: Any) -> Any:
        try:
            return self._solve(lp, {**self.optionsDict, **options})
        except InputError as error:
            raise pulp.PulpSolverError(f"ODDCUT: {error}") from error

    def _solve(self, lp: pulp.LpProblem, options: dict[str, Any]) -> Any:
        version_4 = hasattr(self, "buildStats")
        began = pulp.apis.core.clocks() if version_4 else None
        self.result = None
        warm = any([options.pop("warmStart", None), options.pop("mip_start", None)])
        priced = options.pop("prices", None)
        settings = read_options(
            [*_listed(self.options), ("timeLimit", self.timeLimit), *options.items()]
        )
        variables = lp.variables()
        constraints = list(
            lp.constraints() if callable(lp.constraints) else lp.constraints.values()
        )
        if lp.has_sos() if version_4 else lp.sos1 or lp.sos2:
            raise InputError("SOS constraints are not supported")
        model = self._model(lp, variables, constraints, settings.floats)
        values = [variable.varValue for variable in variables] if warm else None
        self.result = result = settings.solve(model, values)
        if self.msg:
            print(result)

        point = None if result.objective is None else result.point
        for j, variable in enumerate(variables):
            variable.varValue = None if point is None else nearest_float(point[j])
        for constraint, slack in zip(constraints, [] if point is None else slacks(result)):
            constraint.slack = slack
        is_wanted = point is not None and (_has_exact_duals(result) if priced is None else priced)
        prices = settings.prices(result) if is_wanted else None
        for i, constraint in enumerate(constraints):
            constraint.pi = prices and prices[0][i]
        for j, variable in enumerate(variables):
            variable.dj = prices and prices[1][j]
        if version_4:
            names = {"limit": "TimeLimit", "within-gap": "GapLimit"}
            status = pulp.LpSolveStatus[names.get(result.status, result.status.title())]
            bound = None if result.bound is None else nearest_float(result.bound)
            answer = self.buildStats(lp, status, point is not None, start=began, best_bound=bound)
        else:
            lp.assignStatus(*_version_3_status(result))
            answer = lp.status
        settings.write_files(result)
        return answer

    def actualResolve(self, lp: pulp.LpProblem, **options: Any) -> Any:
        return self.actualSolve(lp, **options)

    def _model(
        self, lp: pulp.LpProblem, variables: list[Any], constraints: list[Any], floats: Floats
    ) -> Model:
        # PuLP 3 expects variables that share a name to be told apart, and PuLP 4 to be refused.
        key: Any = attrgetter("name") if hasattr(self, "buildStats") else id
        column = {key(variable): j for j, variable in enumerate(variables)}
        if len(column) < len(variables):
            raise InputError("two variables have the same name")
        column_names = unique_names([variable.name for variable in variables])

        def terms(pairs: Iterable[tuple[Any, Any]], what: str) -> dict[int, Any]:
            return {column[key(v)]: floats.exact(a, f"a coefficient of {what}") for v, a in pairs}

        model = Model(name=lp.name, maximize=lp.sense == pulp.LpMaximize)
        cost = {}
        if lp.objective is not None:
            model.offset = floats.exact(lp.objective.constant, "the objective's constant")
            cost = {column[key(v)]: a for v, a in lp.objective.items() if is_infinite(a)}
            finite = (pair for pair in lp.objective.items() if not is_infinite(pair[1]))
            cost |= terms(finite, "the objective")
        for j, variable in enumerate(variables):
            what = f"a bound of {variable.name}"
            lower = floats.bound(variable.lowBound, what, -math.inf)
            upper = floats.bound(variable.upBound, what, math.inf)
            integer = bool(self.mip) and variable.cat != pulp.LpContinuous
            model.add_column(column_names[j], cost.get(j, 0), lower, upper, integer)
        names = unique_names([c.name or f"_C{i + 1}" for i, c in enumerate(constraints)])
        for name, constraint in zip(names, constraints):
            lower = floats.bound(constraint.getLb(), f"the side of {name}", -math.inf)
            upper = floats.bound(constraint.getUb(), f"the side of {name}", math.inf)
            model.add_row(name, terms(constraint.items(), name), lower, upper)
        return model


def _has_exact_duals(result: Result) -> bool:
    """PuLP's `pi` and `dj` are a linear program's. A matching is one, with its odd sets."""
    return result.method == "matching" or not any(result.model.integer)


def _listed(options: Any) -> Iterator[tuple[Any, Any]]:
    """The pairs in `options=`, which hold `"sec 10"`, `"time_limit=10"` or `("TimeLimit", 10)`.

    GLPK's `"--tmlim", "10"` is one option in two items.
    """
    items = list(options.items() if isinstance(options, Mapping) else options or ())
    items = [options] if options and isinstance(options, str) else items
    while items:
        item = items.pop(0)
        if isinstance(item, tuple | list) and len(item) == 2:
            yield item[0], item[1]
            continue
        words = re.split(r"[\s=]+", str(item).strip().removeprefix("set "))
        if len(words) == 1:
            has_value = items and re.match(r"-?\.?[0-9]", str(items[0]))
            words.append(items.pop(0) if has_value else True)
        yield " ".join(words[:-1]), words[-1]


def _version_3_status(result: Result) -> tuple[int, int]:
    """As with CBC and HiGHS, a point at a limit is "Optimal", and only `sol_status` says more."""
    if result.status == "limit":
        if result.point is None:
            return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound
        return pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible
    name = "Optimal" if result.status == "within-gap" else result.status.title()
    return getattr(pulp, f"LpStatus{name}"), getattr(pulp, f"LpSolution{name}")


# This list is where `getSolver`, `getSolverFromDict` and `listSolvers` look.
getattr(pulp.apis, "_all_solvers", []).append(ODDCUT)
