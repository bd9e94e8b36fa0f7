"""Why a model is infeasible, by solving relaxations: which rows are to blame, and by how much.

Each relaxation's proof or point is checked. Time is bounded, and what was left undecided is said.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.formats.matrix import unique_names
from oddcheck.gap import spell_bound
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number, format_number
from oddcut import options
from oddcut.api import check, prove
from oddcut.control import Control, Stopped, never
from oddcut.model.arrays import ArrayModel, arrays_of
from oddcut.model.matrix import activities, emptied, freed, rows_outside_blocks
from oddcut.model.snapping import widened
from oddcut.model.vectors import (
    coprime,
    fractional,
    joined,
    packed,
    part,
    ratio,
    repeated,
    replaced,
    take,
)
from oddcut.presolve.backdoor import smallest_backdoor
from oddcut.presolve.standard_form import standard_form
from oddcut.report.explanation import listed_names, reason_in_proof
from oddcut.result import Result

_HAIRS = ("1e-9", "1e-6")  # the tolerances that are tried; the second is other solvers' default


class Budget:
    """The time for all the solves behind one explanation."""

    def __init__(self, seconds: float, interrupted: Callable[[], bool] = never) -> None:
        self.deadline, self.interrupted = time.time() + seconds, interrupted

    @property
    def is_spent(self) -> bool:
        return time.time() >= self.deadline or self.interrupted()

    def solve(self, model: ArrayModel, share: float, any_point: bool = True) -> Result | None:
        """A checked result within a share of the time that is left; None if there is none."""
        if self.is_spent:
            return None
        found: list[Number] = []
        control = Control(time.time() + share * (self.deadline - time.time()))
        control.interrupted = lambda: any(found) or self.interrupted()

        def note(best: Number | None, _bound: Number | None, _nodes: int) -> None:
            found[:] = [any_point and best is not None]

        try:
            check(result := prove(model, "auto", control, note))
        except InputError:  # too large for the memory, say
            return None
        return result


def _has_point(result: Result | None) -> bool:
    return result is not None and result._sparse[1] is not None


class Nearest(NamedTuple):
    """A value that a row takes at a point of the other rows."""

    value: Number
    above: bool  # whether it is above the row's sides, or below
    is_proved: bool  # that no value on that side is nearer


@dataclass
class Conflict:
    """Candidates that cannot hold together with the rows that are no candidates."""

    rows: list[int]  # empty if the other rows are infeasible by themselves
    proof: Result | None = None  # of the model without the other candidates, if that was solved
    is_irreducible: bool = True  # whether a point was found without each one of the rows
    nearest: list[Nearest] = field(default_factory=list)  # if there is just one row


def find_conflict(
    model: ArrayModel, candidates: Sequence[int], budget: Budget, suspects: Sequence[int] = ()
) -> Conflict:
    """For an infeasible model, which may have blocks. `suspects` are rows that a proof used.

    Solves with few candidates are the quick ones. So the most broken are added until there is no
    point, and then they are left out in ever smaller groups: k of n take about 2k log(n/k) solves.
    """
    conflict, needed = Conflict(list(candidates)), set[int]()
    feasible: list[set[int]] = []  # candidates that were seen to hold together

    def attempt(kept: set[int], share: float) -> Result | None:
        if budget.is_spent:
            return None
        result = budget.solve(_keeping(model, candidates, sorted(kept)), share)
        if result is not None and result.status == "infeasible":
            conflict.rows, conflict.proof = sorted(kept), result
        elif result is not None and _has_point(result):
            feasible.append(set(candidates).difference(_broken(model, candidates, result)))
        return result

    def is_spared(group: list[int], share: float) -> bool:
        rest = set(conflict.rows).difference(group)
        if not any(rest <= rows for rows in feasible):
            attempt(rest, share)
        if len(group) == 1 and any(rest <= rows for rows in feasible):
            needed.update(group)
        return group[0] not in conflict.rows

    kept = set[int]()
    while len(kept) < len(candidates) and (found := attempt(kept, 1 / 3)) and _has_point(found):
        kept.update(_broken(model, candidates, found)[: max(len(kept), 1)] or candidates)
    if suspects and not conflict.proof and (unused := set(candidates).difference(suspects)):
        is_spared(sorted(unused), 1 / 4)
    for share in options.EXPLAIN_SHARES:
        groups = deque([conflict.rows])
        while groups:
            group = [i for i in groups.popleft() if i not in needed]
            if group and not is_spared(group, share) and len(group) > 1:
                groups += group[: len(group) // 2], group[len(group) // 2 :]
    conflict.is_irreducible = needed.issuperset(conflict.rows)
    if len(conflict.rows) == 1 and conflict.is_irreducible:
        alone = _keeping(model, candidates, conflict.rows)
        conflict.nearest = _nearest(alone, conflict.rows[0], budget)
    return conflict


def _broken(model: ArrayModel, rows: Sequence[int], result: Result) -> list[int]:
    """Those that a relaxation's point breaks, the worst for the size of its side first."""
    listed, point = result._sparse
    values, shares = activities(arrays_of(listed) if model.blocks else model, packed(point)), {}
    for i in rows:
        for sign, side in (-1, model.row_lower[i]), (1, model.row_upper[i]):
            if side is not None and (excess := sign * (values[i] - side)) > 0:
                shares[i] = ratio(excess, abs(values[i]) + abs(side))
    return sorted(shares, key=lambda i: -shares[i])


def _keeping(model: ArrayModel, candidates: Sequence[int], kept: Sequence[int]) -> ArrayModel:
    """The other candidates lose their sides. Every row keeps its place, as blocks require.

    Without blocks they lose their entries too, which are most of what a check reads.
    """
    others = sorted(set(candidates).difference(kept))
    return emptied(model, others) if others and not model.blocks else freed(model, others)


def _nearest(model: ArrayModel, i: int, budget: Budget) -> list[Nearest]:
    """The row's extremes settle it, unless its sides lie in a hole between them."""
    low, high, holes = model.row_lower[i], model.row_upper[i], []
    if low is not None and high is not None and low > high:
        return []
    for above, side in (True, high), (False, low):
        if side is not None:
            found = _extreme(model, i, above, None, budget)
            is_beyond = found is not None and (found.value > side if above else found.value < side)
            if found is not None and is_beyond and (found.is_proved or None in (low, high)):
                return [found]
            holes.append((above, _beyond(model, i, side, above)))
    both = (_extreme(model, i, above, side, budget) for above, side in holes)
    return [found for found in both if found is not None]


def _beyond(model: ArrayModel, i: int, side: Number, above: bool) -> Number:
    """The next value that a row may take past a side, which spares proving the hole again."""
    columns, values = model.row(i)
    if not _is_whole(model, i) if model.blocks else not all(take(model.integer, columns)):
        return side
    steps = 1 if model.blocks else coprime(values)[0]  # to a unit
    return ratio(floor_of(side * steps) + 1 if above else ceiling_of(side * steps) - 1, steps)


def _extreme(
    model: ArrayModel, i: int, least: bool, limit: Number | None, budget: Budget
) -> Nearest | None:
    """The least value of a row from a limit up, or the greatest from it down."""
    low, high = (limit, None) if least else (None, limit)
    first, end = model.start[i], model.start[i + 1]
    columns, values = part(model.index, first, end), part(model.value, first, end)
    goal = replace(model, maximize=not least, offset=0, cost=repeated(0, model.columns))
    if model.blocks:  # A block's cost is no sum over its vertices, so a column takes the value.
        goal.blocks = [replace(block, cost=0) for block in model.blocks]
        goal.column_names = unique_names([*model.column_names, "value"])
        goal.cost, goal.integer = joined(goal.cost, [1]), [*model.integer, _is_whole(model, i)]
        goal.lower, goal.upper = joined(model.lower, [low]), joined(model.upper, [high])
        goal.start = joined([k + (row > i) for row, k in enumerate(model.start)])
        for name, item in ("index", model.columns), ("value", -1):
            items = getattr(model, name)
            setattr(goal, name, joined(part(items, 0, end), [item], part(items, end, len(items))))
        low = high = 0
    else:
        goal.cost = replaced(goal.cost, columns, values)
    goal.row_lower = replaced(model.row_lower, [i], [low])
    goal.row_upper = replaced(model.row_upper, [i], [high])
    result = budget.solve(goal, 1 / 2, any_point=False)
    if result is None or result.objective is None:
        return None
    return Nearest(result.objective, least, result.status == "optimal")


def _is_whole(model: ArrayModel, i: int) -> bool:
    columns, values = model.row(i)
    by_distance = (
        block.metric == "matrix"
        for block in model.blocks
        if any(side.row == i and side.distance for side in block.sides)
    )
    return (
        all(model.integer[j] for j in columns) and not fractional(values) and not any(by_distance)
    )


def hair(model: ArrayModel, budget: Budget) -> str | None:
    """A sentence, if an infeasible model with long numbers has a point within a tolerance."""
    numbers = model.row_lower, model.row_upper, model.lower, model.upper, model.value
    fractions = (values[k] for values in numbers for k in fractional(values))
    if "widened" in model.reading or not any(value.denominator > 10**5 for value in fractions):
        return None
    enough = None
    for text in reversed(_HAIRS):
        wider = widened(model, exact(text, "a tolerance"))
        if wider is model or not _has_point(budget.solve(wider, 1 / 2)):
            break
        enough = text
    return enough and (
        f"the model is infeasible only by a hair, as rounding errors can make it: it has a point "
        f"with its rows widened by {enough} (tolerance={enough}, or --tolerance {enough})"
    )


def explain(result: Result, budget: Budget) -> str:
    """Why the model of an infeasible result has no point, if not by a hair."""
    model = arrays_of(result.model)
    reason = reason_in_proof(result.model, result.certificate)
    if sides := _side_rows(model, result, budget):
        conflict = find_conflict(model, sides, budget, reason.used)
        if conflict.rows:
            return f"{reason.text}; " * reason.is_short + in_words(model, conflict, "side row")
        assert conflict.proof is not None
        model = _keeping(model, sides, [])
        reason = reason_in_proof(conflict.proof.model, conflict.proof.certificate)
    if reason.is_short or model.blocks or not 1 < len(reason.used) <= options.EXPLAIN_MOST_ROWS:
        return reason.text
    conflict = find_conflict(model, range(model.rows), budget, reason.used)
    is_clear = conflict.rows and len(conflict.rows) <= len(reason.used)
    return in_words(model, conflict, "row") if is_clear else reason.text


def _side_rows(model: ArrayModel, result: Result, budget: Budget) -> list[int]:
    if model.blocks:
        return rows_outside_blocks(model)
    if model.graph is not None and len(model.graph.tails) == model.columns:
        return list(range(len(model.graph.vertices), model.rows))
    if result.method == "matching":
        return []
    try:
        poll = Control(budget.deadline, interrupted=budget.interrupted).patience()
        return smallest_backdoor(standard_form(model, poll).model, poll=poll, hasty=True).rows
    except Stopped:
        return []


def in_words(model: ArrayModel, conflict: Conflict, noun: str) -> str:
    """`noun` is what the candidates are called."""
    names, count = (
        listed_names(model.row_names, conflict.rows, options.EXPLAIN_MOST_ROWS),
        len(conflict.rows),
    )
    if not conflict.is_irreducible:
        return (
            f"no point satisfies {names}{' together' * (count > 1)}; time ran out before it was "
            f"clear whether fewer {noun}s are to blame"
        )
    if count > 1:
        return (
            f"these {count} {noun}s cannot hold together, but any {count - 1} of them can: {names}"
        )
    (i,), words = conflict.rows, []
    low, high = (
        None if side is None else format_number(side)
        for side in (model.row_lower[i], model.row_upper[i])
    )
    asked = f"at most {high}" if low is None else f"at least {low}"
    if low is not None and high is not None:
        asked = f"exactly {low}" if low == high else f"from {low} to {high}"
    for value, above, is_proved in sorted(conflict.nearest):
        text = spell_bound(value, maximize=above) if None in (low, high) else format_number(value)
        words.append(
            f"the nearest {'upper' if above else 'lower'} side that works is {text}"
            if is_proved
            else f"{'an upper' if above else 'a lower'} side of {text} works, and time ran out "
            f"before any nearer one was found or ruled out"
        )
    nearest = "; ".join(words) or "no side that works was found in time"
    return f"the {noun} {names} cannot be {asked}; {nearest}"
