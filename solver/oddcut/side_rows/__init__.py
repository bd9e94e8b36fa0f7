"""A large matching with a few side rows and extra columns: price the rows out, search the core."""

from __future__ import annotations

from collections.abc import Callable

from oddcheck.model import Model
from oddcut.control import Control, Outcome
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm

_MOST_SIDE_ROWS = 40
_MOST_EXTRA_COLUMNS = 8
_FEWEST_ROWS = 30  # in the graph
_ROWS_PER_SIDE_ROW = 8  # in the graph, at least


def solve_priced(
    form: StandardForm, backdoor: Backdoor, control: Control, is_refuted: Callable[[], bool]
) -> Outcome | None:
    """The verdict, or None, with no bound or split recorded, where the general search is better.

    `is_refuted` tries to close the proof by the equations alone. That takes a while, so it is asked
    only if no point turns up.
    """
    model, sides = form.model, backdoor.rows
    lengths = [end - first for first, end in zip(model.start, model.start[1:])]
    vertices = model.rows - lengths.count(0) - len(sides)
    if not 0 < len(sides) <= _MOST_SIDE_ROWS:
        return None
    if vertices < max(_FEWEST_ROWS, _ROWS_PER_SIDE_ROW * len(sides)):
        return None
    extra = extra_columns_of(model, backdoor)
    if extra and (len(extra) > _MOST_EXTRA_COLUMNS or not has_whole_bounds(model)):
        return None

    from oddcut.side_rows.method import price_and_search

    return price_and_search(form, sides, extra, control, is_refuted)


def has_whole_bounds(model: Model) -> bool:
    bounds = model.lower + model.upper + model.row_lower + model.row_upper
    return all(bound is None or bound.denominator == 1 for bound in bounds)


def extra_columns_of(model: Model, backdoor: Backdoor) -> list[int]:
    """The columns of the backdoor that are in a row of the graph."""
    found: set[int] = set()
    if columns := set(backdoor.columns):
        for i in set(range(model.rows)).difference(backdoor.rows):
            found |= columns.intersection(model.row(i)[0])
    return sorted(found)
