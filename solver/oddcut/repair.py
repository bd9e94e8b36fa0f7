"""Makes a feasible first point of a hint, which may be partial, stale or slightly off."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from oddcheck.errors import InputError, Rejected
from oddcheck.kernel.points import check_point
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control
from oddcut.io.solution_reader import without_noise
from oddcut.io.start import Hint
from oddcut.model.arrays import ArrayModel, ListedModel, arrays_of
from oddcut.model.vectors import packed, repeated, replaced
from oddcut.options import Statistics
from oddcut.result import Result


def first_point(
    model: ArrayModel, hint: Hint, control: Control, prove: Callable[[Model, str, Control], Result]
) -> tuple[list[Number], bool]:
    """A feasible point at or near the hint, and whether it took a search. Else raises InputError.

    Each search is cut short by counts of its work, so that the same hint gives the same point.
    """
    listed = ListedModel.of(model)
    point = without_noise(listed, [value or 0 for value in hint])
    try:
        check_point(listed, point)
    except Rejected as error:
        flaw = str(error)
    else:
        return point, False
    known = {j: point[j] for j, value in enumerate(hint) if value is not None}
    for nearby in _nearby(listed, known):
        result = prove(nearby, "auto", _brief(control))
        if result.point is not None:
            return result.point, True
    raise InputError(f"{flaw}, and no feasible point was found near it")


def _nearby(model: Model, known: dict[int, Number]) -> Iterator[ArrayModel]:
    """First the model with the hint's integers fixed; then one that rewards staying close."""
    arrays, lower, upper = arrays_of(model), model.lower, model.upper
    fixed = {
        j: value
        for j, value in known.items()
        if model.integer[j] and value.denominator == 1
        if (lower[j] is None or lower[j] <= value) and (upper[j] is None or value <= upper[j])
    }
    if 0 < len(fixed) < model.columns:
        yield _fixing(arrays, fixed)
    pulls = {
        j: 1 if lower[j] is not None and value <= lower[j] else -1
        for j, value in known.items()
        if (lower[j] is not None and value <= lower[j])
        or (upper[j] is not None and value >= upper[j])
    }
    cost = replaced(repeated(0, model.columns), list(pulls), packed(list(pulls.values())))
    yield replace(arrays, cost=cost, maximize=False, offset=0)


def _fixing(model: ArrayModel, values: dict[int, Number]) -> ArrayModel:
    columns, fixed = list(values), packed(list(values.values()))
    lower, upper = (replaced(side, columns, fixed) for side in (model.lower, model.upper))
    return replace(model, lower=lower, upper=upper)


def _brief(control: Control) -> Control:
    """A control for a short search, which most of a time limit outlasts."""
    counts, deadline = Statistics(), control.deadline
    if deadline is not None:
        left = deadline - time.time()
        deadline = time.time() + max(options.REPAIR_SHARE * left, options.GRACE_SECONDS)

    def is_spent() -> bool:
        spent = counts.nodes + counts.matchings > options.REPAIR_WORK
        return spent or (control.interrupted is not None and control.interrupted())

    return Control(
        deadline, options.REPAIR_WORK, seed=control.seed, interrupted=is_spent, statistics=counts
    )
