"""A solver for Pyomo. Importing this module registers `SolverFactory("oddcut")`."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.common.numeric_types import native_numeric_types
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.expr import (
    DivisionExpression,
    NegationExpression,
    ProductExpression,
    SumExpression,
    identify_variables,
)
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.constraint import IConstraint
from pyomo.core.kernel.expression import IExpression
from pyomo.core.kernel.objective import IObjective
from pyomo.core.kernel.parameter import IParameter
from pyomo.core.kernel.suffix import ISuffix, import_suffix_generator
from pyomo.core.kernel.variable import IVariable
from pyomo.network import Port
from pyomo.opt import OptSolver, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results.solution import Solution
from pyomo.repn import generate_standard_repn

from oddcheck.conversion import is_infinite, only_zero
from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import __version__
from oddcut.interop.floats import Floats
from oddcut.interop.solver_options import read_options, slacks
from oddcut.io.inputs import nearest_float, warn_user
from oddcut.model.vectors import ratio
from oddcut.result import Result

_TERMINATION = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "within-gap": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "limit": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
}
# Any other active component, such as an SOS or a disjunction, would change the model's meaning.
_UNDERSTOOD = {pyo.Block, pyo.Var, pyo.Constraint, pyo.Objective, pyo.Expression, pyo.Param}
_UNDERSTOOD |= {pyo.Suffix, pyo.ExternalFunction, Port}
_KERNEL = IBlock, IVariable, IConstraint, IObjective, IExpression, IParameter, ISuffix
# They say how Pyomo writes a model's file, and no file is written. Names are always kept.
_WRITER_KEYWORDS = ("symbolic_solver_labels", "file_determinism", "skip_trivial_constraints")


@pyo.SolverFactory.register("oddcut", doc="Exact matchings with side constraints, with a proof")
class Oddcut(OptSolver):
    """Options are `certificate`, a file to write, those of `oddcut.solve`, and other solvers'.

    After a solve, `result` holds the exact values and the certificate.
    """

    def __init__(self, **settings: Any) -> None:
        super().__init__(**{**settings, "type": "oddcut"})
        self._capabilities.linear = self._capabilities.integer = True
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
        options_string: str = "",
        report_timing: bool = False,
        suffixes: Sequence[str] | None = None,
        **keywords: Any,
    ) -> SolverResults:
        self.result = None
        given = [("timelimit", timelimit), *self.options.items()]
        for more in options, keywords.pop("solver_options", None), options_string:
            pairs = self._options_string_to_dict(more) if isinstance(more, str) else more or {}
            given += pairs.items()
        given += [item for item in keywords.items() if item[0] not in _WRITER_KEYWORDS]
        settings = read_options(given)
        translation = _Translation(block, settings.floats)
        wanted = {*(suffixes or ()), *translation.imported_suffixes()}
        values = [variable.value for variable in translation.variables] if warmstart else None
        self.result = result = settings.solve(translation.model, values)
        if tee:
            print(result)
        if report_timing:
            for stage, seconds in result.seconds.items():
                print(f"{seconds:12.2f} seconds required to {stage}")
        results = _results(result, translation)
        if len(results.solution):
            prices = settings.prices(result) if wanted & {"dual", "rc"} else None
            if missing := wanted - _add_suffixes(results.solution(0), result, wanted, prices):
                warn_user(
                    f"oddcut returns no values for these suffixes: {', '.join(sorted(missing))}"
                )
        if load_solutions and len(results.solution):
            if translation.is_kernel:
                block.load_solution(results.solution(0))
            else:
                block.model().solutions.load_from(results)
            results.solution.clear()
        settings.write_files(result)
        return results


class _Translation:
    """A Pyomo block as a Model; `variables[j]` is column j. Fixed variables become constants."""

    def __init__(self, block: Any, floats: Floats) -> None:
        self._floats = floats
        self._block, self.is_kernel = block, isinstance(block, IBlock)
        self._refuse_unknown_components()
        self.model = Model(name=block.name or "")
        self.variables: list[Any] = []
        self._column: dict[int, int] = {}
        self.objectives = objectives = self._active(pyo.Objective, IObjective)
        if len(objectives) > 1:
            raise InputError("more than one objective is active")
        for objective in objectives:
            self.model.maximize = objective.sense == pyo.maximize
            terms, self.model.offset = self._linear(objective.expr, objective.name, is_cost=True)
            for column, cost in terms:
                self.model.cost[column] += cost
        active = self._active(pyo.Constraint, IConstraint)
        self.constraints = [row for row in active if row.lb is not None or row.ub is not None]
        for constraint in self.constraints:
            terms, constant = self._linear(constraint.body, constraint.name)
            low, high = (
                self._side(side, constant, f"a side of {constraint.name}", infinity)
                for side, infinity in ((constraint.lower, -math.inf), (constraint.upper, math.inf))
            )
            self.model.add_row(constraint.name, terms, low, high)

    def imported_suffixes(self) -> list[str]:
        if self.is_kernel:
            return [suffix.storage_key for suffix in import_suffix_generator(self._block)]
        return [name for name, _ in active_import_suffix_generator(self._block)]

    def _active(self, kind: type, kernel_kind: type) -> list[Any]:
        if self.is_kernel:
            return list(self._block.components(kernel_kind))
        return list(self._block.component_data_objects(kind, active=True))

    def _refuse_unknown_components(self) -> None:
        if self.is_kernel:
            kinds = self._block.collect_ctypes() - set(_KERNEL)
        elif not isinstance(self._block, BlockData) or not self._block.is_constructed():
            raise InputError("expected a concrete model; an abstract one needs create_instance()")
        else:
            kinds = self._block.collect_ctypes(active=True) - _UNDERSTOOD
            kinds = {kind for kind in kinds if issubclass(kind, ActiveComponent | pyo.Var)}
        if unknown := sorted(kind.__name__ for kind in kinds if self._active(kind, kind)):
            hint = "; apply the transformation that removes them, if Pyomo has one"
            raise InputError(f"components of the kind {', '.join(unknown)} are not supported{hint}")

    def _linear(
        self, expression: Any, name: str, is_cost: bool = False
    ) -> tuple[list[tuple[int, Number]], Number]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{name} has quadratic or nonlinear terms, which are not supported")
        model, terms = self.model, []
        for column, value in zip(map(self._add, form.linear_vars), form.linear_coefs):
            if is_cost and is_infinite(value):
                bounds = only_zero(model.lower[column], model.upper[column])
                model.lower[column], model.upper[column] = bounds
            else:
                terms.append((column, self._floats.exact(value, f"a coefficient of {name}")))
        what, constant = f"the constant of {name}", form.constant
        if self._floats.snap and constant and any(v.fixed for v in identify_variables(expression)):
            return terms, self._floats.worked_out(self._constant(expression, what))
        return terms, self._floats.meant(constant, what)

    def _constant(self, node: Any, what: str) -> Number:
        """The value with every free variable at 0. Pyomo would add the fixed ones up in floats."""
        if type(node) in native_numeric_types or not node.is_potentially_variable():
            return self._floats.meant(pyo.value(node), what)
        if node.is_variable_type():
            return self._floats.meant(node.value, what) if node.fixed else 0
        if isinstance(node, SumExpression) or node.is_named_expression_type():
            return sum(self._constant(part, what) for part in node.args)
        if isinstance(node, NegationExpression):
            return -self._constant(node.args[0], what)
        if isinstance(node, ProductExpression):
            factor = self._constant(node.args[1], what)
            return factor and factor * self._constant(node.args[0], what)
        if isinstance(node, DivisionExpression):
            return ratio(*(self._constant(part, what) for part in node.args))
        return self._floats.meant(generate_standard_repn(node).constant, what)

    def _side(self, side: Any, constant: Number, what: str, infinity: float) -> Number | None:
        given = None if side is None else pyo.value(side)
        number = self._floats.bound(given, what, infinity)
        if number is None or not constant:
            return number
        return self._floats.worked_out(self._floats.meant(given, what) - constant)

    def _add(self, variable: Any) -> int:
        if id(variable) not in self._column:
            if not (variable.is_integer() or variable.is_continuous()):
                raise InputError(f"the domain of {variable.name} is not supported")
            what, bound = f"a bound of {variable.name}", self._floats.bound
            bounds = bound(variable.lb, what, -math.inf), bound(variable.ub, what, math.inf)
            column = self.model.add_column(variable.name, 0, *bounds, variable.is_integer())
            self._column[id(variable)] = column
            self.variables.append(variable)
        return self._column[id(variable)]


def _results(result: Result, translation: _Translation) -> SolverResults:
    results, model = SolverResults(), result.model
    results.solver.name = "oddcut"
    results.solver.status, results.solver.termination_condition = _TERMINATION[result.status]
    results.solver.termination_message = result.explain() or result.status
    results.solver.time = results.solver.wallclock_time = sum(result.seconds.values())
    results.problem.name = model.name
    results.problem.sense = pyo.maximize if model.maximize else pyo.minimize
    results.problem.number_of_variables = model.columns
    results.problem.number_of_constraints = model.rows
    results.problem.number_of_nonzeros = len(model.index)
    results.problem.number_of_integer_variables = sum(model.integer)
    results.problem.number_of_continuous_variables = model.columns - sum(model.integer)
    low, high = (result.objective, result.bound)[:: 1 if model.maximize else -1]
    results.problem.lower_bound = -math.inf if low is None else nearest_float(low)
    results.problem.upper_bound = math.inf if high is None else nearest_float(high)
    if result.objective is not None:
        solution = Solution()
        optimal = result.status != "limit"
        solution.status = SolutionStatus.optimal if optimal else SolutionStatus.feasible
        solution.gap = results.problem.upper_bound - results.problem.lower_bound
        results._smap = SymbolMap()
        if translation.is_kernel:
            solution.symbol_map, solution.default_variable_value = results._smap, None
        results._smap.addSymbols(zip(translation.constraints, model.row_names))
        for objective in translation.objectives:
            results._smap.addSymbol(objective, objective.name)
            solution.objective[objective.name] = {"Value": nearest_float(result.objective)}
        for variable, (name, value) in zip(translation.variables, result.values.items()):
            results._smap.addSymbol(variable, name)
            shown = value if type(value) is int else nearest_float(value)
            solution.variable[name] = {"Value": shown}
        results.solution.insert(solution)
    return results


def _add_suffixes(
    solution: Any, result: Result, wanted: set[str], prices: tuple[list[float], list[float]] | None
) -> set[str]:
    """Returns those that got values."""
    model, found = result.model, dict[str, list[float]]()
    if prices is not None:
        found = dict(zip(("dual", "rc"), prices))
    if "slack" in wanted:
        found["slack"] = slacks(result)
    for suffix in wanted & found.keys():
        entries = solution.variable if suffix == "rc" else solution.constraint
        for name, value in zip(
            model.column_names if suffix == "rc" else model.row_names, found[suffix]
        ):
            entries.setdefault(name, {})[suffix.title()] = value
    return set(found)
