"""Runs the method on a model, whatever its size."""

from __future__ import annotations

from collections.abc import Callable

from oddcheck.model import Model
from oddcut._native import complement
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.model.matrix import submatrix
from oddcut.model.vectors import fractional
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.side_rows.core import whole_core
from oddcut.side_rows.dual import NoBound, maximise
from oddcut.side_rows.incumbent import Incumbent, Refuted
from oddcut.side_rows.pricing import Pricer
from oddcut.side_rows.rounds import CoreSearch, close_gap


def price_and_search(
    form: StandardForm,
    sides: list[int],
    extra: list[int],
    control: Control,
    is_refuted: Callable[[], bool],
    search: CoreSearch,
) -> Outcome | None:
    """`extra` are the columns of the backdoor that are in the graph's rows. None declines."""
    incumbent = Incumbent(form.model, control.start, is_refuted, control.statistics)
    incumbent.try_nothing()
    try:
        if extra:
            from oddcut.side_rows.extra_columns import search_extra_columns

            bound = search_extra_columns(form, sides, extra, incumbent, control, search)
        else:
            pricer = Pricer(whole_core(form, sides, []), control.should_stop, control.statistics)
            dual = maximise(pricer, control.sufficient_bound(incumbent.value), control=control)
            bound = close_gap(form.proof.root, pricer, dual, incumbent, control, search)
    except Stopped:
        return Outcome("limit", incumbent.point)
    except Refuted:
        return Outcome("infeasible")
    except NoBound:
        control.start = incumbent.point
        return None
    if bound < incumbent.value:
        return Outcome("limit", incumbent.point, bound=finite(bound))
    return Outcome("infeasible" if incumbent.point is None else "optimal", incumbent.point)


def has_whole_bounds(model: Model) -> bool:
    return not any(map(fractional, (model.lower, model.upper, model.row_lower, model.row_upper)))


def extra_columns_of(model: Model, backdoor: Backdoor) -> list[int]:
    """The columns of the backdoor that are in a row of the graph."""
    if not backdoor.columns:
        return []
    _, index, _ = submatrix(model, complement(backdoor.rows, model.rows), backdoor.columns)
    return sorted(backdoor.columns[k] for k in set(index))
