"""The one engine that changes a model and proves each change.

`Restatement` adds multiples of equations to rows, and takes columns out. `in_lowest_terms` scales
and rounds. Which changes to make is for their callers to say.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from typing import Generic, TypeVar

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number, whole
from oddcut._native import complement, rows_of_length
from oddcut.control import Poll, polled
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import activities, coprime_rows, submatrix, submodel, with_last_rows_at
from oddcut.model.vectors import (
    coprime,
    fractional,
    joined,
    ratio,
    repeated,
    replaced,
    support,
    take,
    where,
)
from oddcut.presolve.propagation import Bounds, Row, Tightened
from oddcut.presolve.view import Definition, Origin, View
from oddcut.proof import Ref

V = TypeVar("V", bound=View)


@dataclass(slots=True)
class OpenRow(Row):
    """A row that is its fact plus multiples of equations, less the columns that have left."""

    added: list[tuple[int, Number]]  # equations by their number, with factors
    stated: bool  # whether the fact alone has just this form

    def shift(self, down: Number | None, up: Number | None) -> None:
        """Add to the low side, and to the high one. None makes it infinite."""
        self.stated = False
        self.low = None if self.low is None or down is None else self.low + down
        self.high = None if self.high is None or up is None else self.high + up


class Restatement(Generic[V]):
    """Some rows of a view as they change, in its indices. Only those that remain cost proof steps.

    The columns in `fixed` leave these rows at once, in bulk; Python sees only the other entries.
    """

    def __init__(
        self,
        view: V,
        poll: Poll,
        rows: Sequence[int],
        fixed: Sequence[int] = (),
        dense: Sequence[int] = (),
        with_costs: bool = True,
    ) -> None:
        model = view.model
        self.view, self.scope, self.poll = view, view.scope, poll
        self.bounds = Bounds(model.lower, model.upper).copy()
        values = replaced(repeated(0, model.columns), fixed, take(model.lower, fixed))
        self.values = list(values)  # of the columns that are fixed
        self.left = complement(fixed, model.columns)  # the columns that were not, at first
        self.gone: set[int] = set()  # of those
        self.equations: list[OpenRow] = []  # that have been added to rows; none changes again
        self.defined: list[Definition] = []
        self.rows: dict[int, OpenRow] = {}
        wanted, shifts = joined(rows, list(dense)), activities(model, values)
        start, index, value = submatrix(model, wanted, self.left)
        index = take(self.left, index)
        for i, first, end in polled(zip(wanted, start, start[1:]), poll, 1):
            terms = dict(zip(index[first:end], value[first:end]))
            sides = model.row_lower[i], model.row_upper[i]
            self.rows[i] = row = OpenRow(terms, *sides, view.facts[i], [], True)
            if end - first < model.start[i + 1] - model.start[i]:
                row.shift(-shifts[i], -shifts[i])
        # These rows are too long for `ends`, so every change looks at each. The cutoff is the last.
        self.dense = [self.rows.pop(i) for i in dense]
        self.objective: OpenRow | None = None
        if with_costs:
            priced = take(self.left, support(take(model.cost, self.left)))
            gains = {j: -cost for j, cost in zip(priced, take(model.cost, priced))}
            stated = len(priced) == len(support(model.cost))
            self.objective = OpenRow(gains, model.objective(values), None, view.cutoff, [], stated)
            self.dense.append(self.objective)

    @cached_property
    def ends(self) -> defaultdict[int, list[int]]:
        """For each column, those of `rows` that hold it."""
        ends = defaultdict(list)
        for i, row in polled(self.rows.items(), self.poll):
            for column in row.terms:
                ends[column].append(i)
        return ends

    def fact(self, row: OpenRow) -> Ref:
        """A row as one fact. An equation holds only earlier ones, so the latest is spelt first."""
        if not row.stated:
            factors: dict[int, Number] = {}
            latest: list[int] = []  # a heap of their numbers, negated
            parts, current, times = {row.fact: 1}, row, 1
            while True:
                for number, factor in current.added if times else ():
                    if number not in factors:
                        heappush(latest, -number)
                    factors[number] = factors.get(number, 0) + times * factor
                if not latest:
                    break
                current, times = self.equations[-latest[0]], factors[-heappop(latest)]
                parts[current.fact] = parts.get(current.fact, 0) + times
            terms = self._in_proof(row.terms)
            row.fact = self.scope.combine(list(parts), list(parts.values()), terms)
            row.added, row.stated = [], True
        return row.fact

    def _in_proof(self, terms: dict[int, Number]) -> dict[int, Number]:
        columns = self.view.columns
        return {columns[j]: value for j, value in terms.items()}

    def equation(self, row: OpenRow, divisor: Number = 1) -> int:
        """A number by which to add an equation, as it is now and over a divisor, to other rows."""
        assert row.is_equation
        fact = self.fact(row)
        if divisor != 1:
            fact = self.scope.combine([fact], [ratio(1, divisor)])
        terms, side = {j: ratio(a, divisor) for j, a in row.terms.items()}, ratio(row.low, divisor)
        self.equations.append(OpenRow(terms, side, side, fact, [], True))
        return len(self.equations) - 1

    def add(self, row: OpenRow, number: int, factor: Number, i: int | None = None) -> None:
        """Add a multiple of an equation to one of `dense`, or else to `rows[i]`."""
        equation, terms = self.equations[number], row.terms
        for column, value in equation.terms.items():
            if i is not None and column not in terms:
                self.ends[column].append(i)
            if total := terms.get(column, 0) + factor * value:
                terms[column] = total
            else:
                del terms[column]
                if i is not None:
                    self.ends[column].remove(i)
        row.added.append((number, factor))
        row.shift(factor * equation.low, factor * equation.low)

    def drop(self, i: int) -> OpenRow:
        """Take out a row that the rest implies."""
        for column in self.rows[i].terms:
            self.ends[column].remove(i)
        return self.rows.pop(i)

    def eliminate(self, column: int, i: int) -> list[int]:
        """Substitute for a column by row i, an equation. Returns the other rows that held it.

        The column's bounds, and that it is integer, must follow from what remains.
        """
        row = self.drop(i)
        if abs(row.terms[column]) == 1:
            self.equations.append(row)
        else:
            row = self.equations[self.equation(row, row.terms[column])]
        number, sign, others = len(self.equations) - 1, row.terms[column], self.ends[column][:]
        for other in self.dense:
            if column in other.terms:
                self.add(other, number, -sign * other.terms[column])
        for k in others:
            self.add(self.rows[k], number, -sign * self.rows[k].terms[column], k)
        self.defined.append(Definition(column, row.terms, row.low))
        self.gone.add(column)
        return others

    def fix(self, column: int, value: Number) -> None:
        """Take out a column at a value. Its bounds must imply what that makes of each row."""
        for row in (*map(self.rows.__getitem__, self.ends.pop(column, ())), *self.dense):
            if column in row.terms:
                amount = -value * row.terms.pop(column)
                row.shift(amount, amount)
        self.values[column] = value
        self.gone.add(column)

    def tighten(self, row: OpenRow, only: int | None = None) -> Tightened | None:
        """Take the better bounds that a row gives, or one column's. None if it cannot hold."""
        found = self.bounds.tightened(row, self.view.model.integer)
        if found and (found[0] or found[1]):
            for new in found if only is not None else ():
                for j in new.keys() - {only}:
                    del new[j]
            if found[0] or found[1]:
                self.scope.tighten(self.fact(row), *map(self._in_proof, found))
                self.bounds.take(found)
        return found

    def remaining(self) -> list[int]:
        return [j for j in self.left if j not in self.gone]

    def _restated(self, rows: list[OpenRow]) -> V:
        """The view with these rows after its own, and with the new bounds and costs."""
        model, cutoff = ArrayModel(**vars(self.view.model)), self.view.cutoff
        start, index, value, facts = [0], list[int](), list[Number](), []
        for row in polled(rows, self.poll, 1):
            index += row.terms
            value += row.terms.values()
            start.append(len(index))
            facts.append(self.fact(row))
        lows, highs = _plain([row.low for row in rows]), _plain([row.high for row in rows])
        model.append_rows((start, index, value), lows, highs)
        model.lower, model.upper = map(joined, self.bounds)
        if (gain := self.objective) is not None:
            costs = [-a for a in gain.terms.values()]
            model.cost = replaced(repeated(0, model.columns), list(gain.terms), costs)
            model.offset, cutoff = whole(gain.low), self.fact(gain)
        return replace(self.view, model=model, facts=[*self.view.facts, *facts], cutoff=cutoff)

    def in_place(self) -> V:
        """The result with the view's indices. An eliminated column is in no row, and is 0."""
        view, places = self._restated(list(self.rows.values())), list(self.rows)
        new = with_last_rows_at(view.model, places)
        if gone := [column for column, *_ in self.defined]:
            zeros = [0] * len(gone)
            new.lower, new.upper = (replaced(side, gone, zeros) for side in (new.lower, new.upper))
            new.integer = replaced(new.integer, gone, [True] * len(gone))
        origin = Origin(defined=self.defined)
        facts = replaced(self.view.facts, places, view.facts[new.rows :])
        return replace(view, model=new, facts=facts, origin=origin)

    def result(self, rows: list[OpenRow], columns: list[int]) -> V:
        """The result with only these rows, and with the remaining columns in this order."""
        view, first = self._restated(rows), self.view.model.rows
        return replace(
            view,
            model=submodel(view.model, range(first, first + len(rows)), columns),
            columns=take(view.columns, columns),
            facts=view.facts[first:],
            origin=Origin(columns, self.values, self.defined),
        )


def _plain(sides: list[Number]) -> list[Number]:
    return [None if side is None else whole(side) for side in sides]


def in_lowest_terms(view: V, poll: Poll) -> V:
    """The view with coprime whole numbers as its costs and in each row, and with no offset.

    Rows over integer columns get whole sides. Python sees only the rows that change.
    """
    model, scope, cutoff = replace(view.model, offset=0), view.scope, view.cutoff
    model.value, factors = coprime_rows(model, poll)
    rows = sorted({*factors, *fractional(model.row_lower), *fractional(model.row_upper)})
    changes = []  # for each of those, its sides and its fact
    for i in polled(rows, poll, 1):
        factor, fact = factors.get(i, 1), view.facts[i]
        if factor != 1:
            fact = scope.combine([fact], [factor])
        low, high = (
            None if s is None else whole(s * factor)
            for s in (model.row_lower[i], model.row_upper[i])
        )
        inward = low and ceiling_of(low), high and floor_of(high)
        if inward != (low, high) and all(map(model.integer.__getitem__, model.row(i)[0])):
            (low, high), fact = inward, scope.round(fact)
        changes.append((low, high, fact))
    model.row_lower, model.row_upper, facts = (
        replaced(old, rows, [change[k] for change in changes])
        for k, old in enumerate((model.row_lower, model.row_upper, view.facts))
    )
    factor, model.cost = coprime(model.cost, "the costs")
    if factor != 1:
        cutoff = scope.combine([cutoff], [factor])
    scale, shift = whole(view.origin.scale * factor), view.origin.value(view.model.offset)
    origin = replace(view.origin, scale=scale, shift=shift)
    view = replace(view, model=model, facts=facts, cutoff=cutoff, origin=origin)
    return view if view.refuted else replace(view, refuted=_refute_at_once(view))


def _refute_at_once(view: View) -> bool:
    """Close the scope if one row or one column is infeasible by itself."""
    model, scope, empty = view.model, view.scope, rows_of_length(view.model.start, 0, 0)
    zeros = repeated(0, len(empty))
    above, below = take(model.row_lower, empty), take(model.row_upper, empty)
    rows = take(empty, joined(where(above, 1, zeros), where(below, -1, zeros)))
    if rows := rows or where(model.row_lower, 1, model.row_upper):
        scope.close(view.facts[rows[0]])
        return True
    if columns := where(model.lower, 1, model.upper):
        scope.close(scope.combine([], [], {view.columns[columns[0]]: 1}))
    return bool(columns)
