"""Chooses how to read a model, and the method that solves it."""

from __future__ import annotations

from dataclasses import dataclass

from oddcheck.model import Model
from oddcut.presolve.backdoor import Backdoor, are_harmless, column_backdoor, smallest_backdoor
from oddcut.presolve.standard_form import StandardForm

# The tall method's work can double with each extra column, whatever their ranges. Branch-and-cut
# minds the ranges instead.
_FEW_COLUMNS = 10  # the tall method is the choice, whatever the other readings
_MANY_COLUMNS = 16  # it is, if the columns are wide, unless a few rows can replace them in a graph
_NARROW = 10  # the range of a column on which plain branching ends soon


@dataclass(frozen=True)
class Analysis:
    """The reading and the method that `solve` uses."""

    backdoor: Backdoor
    method: str  # "matching", "tall" or "branch-cut"
    reason: str


def analyze(form: StandardForm) -> Analysis:
    """Of the model's readings, the one that should solve fastest."""
    model = form.model
    columns = column_backdoor(model)
    if are_harmless(model, columns.columns):
        return Analysis(Backdoor(), "matching", "The model is a generalized matching as it stands.")
    p = len(columns.columns)
    tall_applies = p <= _MANY_COLUMNS and _tall_applies(form, columns)
    without = f"Without {count_of(p, 'column')} the model is a generalized matching"
    if tall_applies and p <= _FEW_COLUMNS:
        return Analysis(columns, "tall", f"{without}, and so few are searched quickly.")
    smallest = smallest_backdoor(model)
    if tall_applies and 2 * sum(_is_wide(model, j) for j in columns.columns) >= p:
        rows_save_little = 2 * (len(smallest.columns) + len(smallest.rows)) > p
        if rows_save_little or 2 * p >= model.columns:
            return Analysis(columns, "tall", f"{without}, and their ranges are too wide to branch.")
    parts = [(len(smallest.rows), "side row"), (len(smallest.columns), "extra column")]
    found = " and ".join(count_of(number, noun) for number, noun in parts if number)
    if not all(model.integer):
        why = "Some columns are continuous, and branch-and-cut takes those"
    else:
        why = f"The tall method would need {count_of(p, 'extra column')}"
    reading = f"without {found} the rest is a generalized matching" if found else "no row is extra"
    return Analysis(smallest, "branch-cut", f"{why}; {reading}.")


def backdoor_for(form: StandardForm, method: str) -> Backdoor:
    """The reading for a method that the user asked for."""
    if method in ("matching", "tall"):
        return column_backdoor(form.model)
    return smallest_backdoor(form.model)


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _is_wide(model: Model, j: int) -> bool:
    lower, upper = model.lower[j], model.upper[j]
    return model.integer[j] and (lower is None or upper is None or upper - lower > _NARROW)


def _tall_applies(form: StandardForm, columns: Backdoor) -> bool:
    from oddcut.extra_columns import applies

    return applies(form, columns)
