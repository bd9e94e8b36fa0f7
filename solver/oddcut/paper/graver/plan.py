"""Chooses the Graver method's backdoor, and refuses where it is hopeless."""

from __future__ import annotations

import math
from dataclasses import replace

from oddcheck.errors import InputError
from oddcheck.lemmas.theorems.shape import shape_of
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.model import Model
from oddcheck.numbers import quote
from oddcut import options
from oddcut.paper.proximity.box import refusing_long_numbers
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm


def graver_radius(model: Model, side_rows: list[int]) -> int:
    """The checker's bound for a model whose extra columns are fixed."""
    with refusing_long_numbers():
        return shape_of(model, [], side_rows, DEFAULT_LIMITS).graver_bound(DEFAULT_LIMITS)


def plan(form: StandardForm, backdoor: Backdoor) -> Backdoor:
    """The columns to guess, and the side rows. Raises InputError if the method is hopeless.

    The Graver bound needs p = 0. Extra columns with few values are guessed, as in the paper.
    Otherwise their rows become side rows.
    """
    model = form.model
    for j, (low, high) in enumerate(zip(model.lower, model.upper)):
        if not model.integer[j] and (low is None or low != high):
            raise _refusal(f"column {quote(model.column_names[j])} is continuous")
    guessed, rows = [j for j in backdoor.columns if model.integer[j]], backdoor.rows
    most = options.GRAVER_MOST_GUESSES
    if math.prod(_values(model, j, most + 1) for j in guessed) > most:
        extra = set(guessed)
        met = (i for i in range(model.rows) if not extra.isdisjoint(model.row(i)[0]))
        guessed, rows = [], sorted({*rows, *met})
    if len(rows) > (most := options.GRAVER_MOST_SIDE_ROWS):
        cause = "" if rows == backdoor.rows else "the extra columns have too many values to guess; "
        raise _refusal(f"{cause}it would need {len(rows)} side rows, and takes {most}")
    most = options.GRAVER_MOST_COLUMNS_WITH_SIDE_ROWS if rows else options.GRAVER_MOST_COLUMNS
    if model.columns > most:
        raise _refusal(f"each step is a model of {model.columns:,} columns, and it takes {most:,}")
    upper = list(model.upper)
    for j in guessed:
        upper[j] = model.lower[j]
    radius = graver_radius(replace(form.source, lower=model.lower, upper=upper), rows)
    longest = max((_values(model, j, radius) for j in range(model.columns)), default=0)
    if longest > options.GRAVER_LONGEST_STEP:
        digits = round(math.log10(longest))
        raise _refusal(f"with {len(rows)} side rows, a step can be 10^{digits} long in one column")
    return Backdoor(guessed, rows)


def _values(model: Model, j: int, most: int) -> int:
    """How many whole values a column has, or `most` if it has more."""
    low, high = model.lower[j], model.upper[j]
    return most if low is None or high is None else min(most, int(high - low) + 1)


def _refusal(cause: str) -> InputError:
    return InputError(f"the method 'graver' cannot take this model: {cause}; use the method 'auto'")
