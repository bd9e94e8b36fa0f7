"""What the adapters for PuLP and Pyomo share: other solvers' options, warm starts and files."""

from __future__ import annotations

import inspect
import math
import os
import re
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from oddcheck.errors import InputError
from oddcheck.kernel.points import activities
from oddcheck.model import Model
from oddcut import options
from oddcut.api import solve
from oddcut.control import Control
from oddcut.interop.floats import Floats
from oddcut.io.inputs import nearest_float, warn_user
from oddcut.io.output import Path, check_outputs, write_atomically
from oddcut.io.writers.solution import write_solution
from oddcut.plan import METHODS
from oddcut.result import Result

# Each keyword of `solve`, and what PuLP, Pyomo, CBC, CPLEX, GLPK, Gurobi, HiGHS, SCIP and Xpress
# call it, in lower case and without signs. One that `solve` does not take is ignored.
_NUMBERS = {
    "time_limit": "timelimit sec seconds maxseconds tmlim limitstime maxtime",
    "gap": "gap gaprel relgap mipgap miprelgap ratio ratiogap fracgap epgap limitsgap miprelstop"
    " miptolerancesmipgap",
    "abs_gap": "absgap gapabs mipgapabs mipabsgap absmipgap allow allowablegap epagap limitsabsgap"
    " mipabsstop miptolerancesabsmipgap",
    "jobs": "jobs threads parallelmaxnthreads",
    "seed": "seed randomseed randomcbcseed randomizationrandomseedshift",
}
_FILES = {"certificate": "certificate", "log": "logpath logfile", "solution": "solnfile"}
_KEYWORDS = {
    alias: keyword
    for keyword, aliases in {**_NUMBERS, **_FILES}.items()
    for alias in aliases.split()
}
# False is the default of these, and asks for nothing.
_SWITCHES = {"keepfiles", "manageenv", "raiseexceptiononnonoptimalresult", "usemps"}


@dataclass
class Settings:
    """The options of one solve."""

    keywords: dict[str, Any] = field(default_factory=dict)  # of `solve`
    files: dict[str, Path] = field(default_factory=dict)  # by their keys in _FILES
    floats: Floats = field(default_factory=Floats)  # through which the model's numbers pass

    def solve(self, model: Model, values: Sequence[Any] | None) -> Result:
        """Solve, from the variables' values if any are given."""
        check_outputs([], self.files.values())
        keywords = dict(self.keywords)
        if values is not None and any(value is not None for value in values):
            keywords["start"] = values
        result = solve(self.floats.model(model), snap=False, **keywords)
        self.floats.remember(result)
        return result

    def prices(self, result: Result) -> tuple[list[float], list[float]] | None:
        """The prices of the rows and the reduced costs, as floats in the model's order."""
        limit = self.keywords.get("time_limit")
        seconds = (
            None
            if limit is None
            else max(limit - result.seconds["solve"], options.SECONDS_TO_GIVE_UP)
        )
        prices = result._prices(Control(seconds and time.time() + seconds))
        if prices is None:
            return None
        costs = (prices.reduced_costs.get(name, 0) for name in result.model.column_names)
        return list(map(nearest_float, prices.rows.values())), list(map(nearest_float, costs))

    def write_files(self, result: Result) -> None:
        """Write each file that can be written, and only then raise the first error."""
        errors = []
        for kind, path in self.files.items():
            try:
                if kind == "certificate":
                    result.write_certificate(path)
                elif kind == "log":
                    write_atomically(path, f"{result}\n")
                elif result.point is not None:
                    write_solution(result.model, result.point, path)
            except InputError as error:
                errors.append(error)
        if errors:
            raise errors[0]


def slacks(result: Result) -> list[float]:
    """By how much each row is below its upper side, or else its lower one, at the point."""
    model = result.model
    sides = (low if high is None else high for low, high in zip(model.row_lower, model.row_upper))
    values = activities(model, result.point or [])
    return [math.inf if s is None else nearest_float(s - v) for s, v in zip(sides, values)]


def read_options(given: Iterable[tuple[Any, Any]]) -> Settings:
    """Map what oddcut has, and warn of the rest. Of two names for one thing, the later wins."""
    settings, ignored = Settings(), []
    known = inspect.signature(solve).parameters.keys() - {"model"} | {"infinity"}
    for name, value in given:
        plain = re.sub("[^a-z0-9]", "", str(name).lower())
        keyword = _KEYWORDS.get(plain, name)
        if value is None or (plain in _SWITCHES and not value):
            continue
        if keyword in _FILES:
            if not isinstance(value, str | os.PathLike):
                raise InputError(f"the option {name} must be the name of a file, not {value!r}")
            settings.files.update({keyword: value} if value else {})
        elif keyword not in known or (keyword == "method" and _is_lp_method(value)):
            ignored.append(str(name))
        elif keyword in _NUMBERS:
            settings.keywords[keyword] = _number(name, keyword, value)
        else:
            settings.keywords[keyword] = value
    settings.floats = Floats.taken_from(settings.keywords)
    if ignored:
        warn_user(f"oddcut ignores these options: {', '.join(dict.fromkeys(ignored))}")
    return settings


def _is_lp_method(value: Any) -> bool:
    """Gurobi and CPLEX number their algorithms under the same name."""
    return value not in METHODS and str(value).lstrip("-").isdigit()


def _number(name: str, keyword: str, value: Any) -> Any:
    """The value of an option, which may be given as text."""
    whole = keyword in ("jobs", "seed")
    with suppress(TypeError, ValueError, OverflowError):
        number = int(value) if whole and str(value).isdigit() else float(value)
        if not whole and not math.isnan(number):
            return None if number == math.inf and keyword == "time_limit" else number
        if number == int(number) and keyword == "jobs" and name != "jobs":
            # A count of threads is a cap, and 0 or less leaves the choice to the solver.
            return min(int(number), os.cpu_count() or 1) if number > 0 else None
        if number == int(number):
            return int(number)
    raise InputError(f"the option {name} must be a {'whole ' * whole}number, not {value!r}")
