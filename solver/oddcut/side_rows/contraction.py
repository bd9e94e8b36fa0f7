"""Shrinks a graph in which most columns are fixed, and restates the facts over what is left.

A column is eliminated by adding one of its equations to its other row. That contracts an edge, so
the graph stays a generalized matching. An alternating cycle on its own ends as a single column
that is in side rows only. A step of the later search then costs the checker the size of the core,
and not that of the model.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.proof import Ref, Scope
from oddcut.side_rows.core import Core, Removals

Bounds = Sequence[Number | None]


@dataclass(slots=True)
class _Row:
    """`low <= terms·z <= high`: a sum of facts, with the fixed columns moved to the sides."""

    terms: dict[int, int]
    low: Number | None
    high: Number | None
    fact: Ref
    added: list[tuple[int, int]]  # to that fact: eliminated equations, by number, with factors
    stated: bool  # whether the fact alone has just this form

    def shift(self, amount: Number) -> None:
        self.stated = False
        if self.low is not None:
            self.low += amount
        if self.high is not None:
            self.high += amount

    def add(self, equation: _Row, number: int, factor: int) -> None:
        terms = self.terms
        for column, value in equation.terms.items():
            if total := terms.get(column, 0) + factor * value:
                terms[column] = total
            else:
                del terms[column]
        self.added.append((number, factor))
        self.shift(factor * (equation.low or 0))


def contract(scope: Scope, core: Core, lower: Bounds, upper: Bounds, stop: Stop) -> Core:
    """The core under new bounds. The checker must have them, and the graph a matching in them."""
    graph = _Contraction(scope, core, lower, upper)
    graph.simplify(stop)
    return graph.result()


class _Contraction:
    """The rows as they change. Columns have the proof's numbers."""

    def __init__(self, scope: Scope, core: Core, lower: Bounds, upper: Bounds) -> None:
        self.scope, self.removals = scope, Removals(core.removals)
        model, names = core.model, core.columns
        self.continuous = {names[j] for j, integer in enumerate(model.integer) if not integer}
        self.lower: dict[int, Number | None] = {}  # of the columns that are left
        self.upper: dict[int, Number | None] = {}
        for name, low, high in zip(names, lower, upper):
            if low == high and low is not None and name not in self.continuous:
                self.removals.fixed[name] = low
            else:
                self.lower[name], self.upper[name] = low, high
        index = list(map(names.__getitem__, model.index))
        self.rows: dict[int, _Row] = {}  # of the graph
        self.sides: list[_Row] = []  # with the cutoff as the last
        self.equations: list[_Row] = []  # that have eliminated a column, in that order
        for i, (first, end) in enumerate(zip(model.start, model.start[1:])):
            columns = index[first:end]
            if i < core.vertices and self.lower.keys().isdisjoint(columns):
                continue
            sides = model.row_lower[i], model.row_upper[i]
            row = self.row(columns, model.value[first:end], *sides, core.facts[i])
            if i < core.vertices:
                self.rows[i] = row
            else:
                self.sides.append(row)
        costs = [-cost for cost in model.cost]
        self.sides.append(self.row(names, costs, model.offset, None, core.cutoff))
        self.ends: defaultdict[int, list[int]] = defaultdict(list)  # each column's graph rows
        for i, row in self.rows.items():
            for column in row.terms:
                self.ends[column].append(i)
        self.queue = {
            i: None for i, row in self.rows.items() if not row.stated or len(row.terms) <= 2
        }

    def row(
        self,
        columns: Sequence[int],
        values: Sequence[int],
        low: Number | None,
        high: Number | None,
        fact: Ref,
    ) -> _Row:
        left, fixed = self.lower, self.removals.fixed
        terms = {j: a for j, a in zip(columns, values) if j in left and a}
        row = _Row(terms, low, high, fact, [], True)
        if len(terms) < len(columns):
            row.shift(-sum([a * fixed[j] for j, a in zip(columns, values) if j not in left]))
        return row

    def fact(self, row: _Row) -> Ref:
        """A row as one fact. An equation holds only earlier ones, so the latest is spelt first."""
        if not row.stated:
            factors: dict[int, int] = {}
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
                parts[current.fact] = times
            row.fact = self.scope.combine(list(parts), list(parts.values()), dict(row.terms))
            row.added, row.stated = [], True
        return row.fact

    def peel(self) -> None:
        """Eliminate trees from their leaves. Unlike any other order, that needs no new bounds."""
        leaves = list(self.rows)
        while leaves:
            if (i := leaves.pop()) in self.rows and (
                column := _determined(self.rows[i])
            ) is not None:
                leaves += self.ends[column]
                self.eliminate(column, i)

    def simplify(self, stop: Stop) -> None:
        self.peel()
        while self.queue:
            if not len(self.rows) % 256 and stop():
                raise Stopped
            i, _ = self.queue.popitem()
            if i in self.rows:
                self.visit(i, self.rows[i])
        *sides, cutoff = self.sides
        for column in [j for j in self.lower if not self.ends[j] and j not in self.continuous]:
            # Restating the cutoff without such a column takes it at its better bound.
            best = self.upper[column] if cutoff.terms.get(column, 0) > 0 else self.lower[column]
            if best is not None and not any(column in row.terms for row in sides):
                self.fix(column, best)

    def visit(self, i: int, row: _Row) -> None:
        terms = row.terms
        equation = row.low == row.high and row.low is not None
        if (column := _determined(row)) is not None:
            self.eliminate(column, i)
            return
        least, most = self.activity(terms)
        if _at_most(row.low, least, row.low) and _at_most(most, row.high, row.high):
            self.drop(i)
        elif _at_most(most, row.low) or _at_most(row.high, least) or len(terms) == 1:
            self.propagate(i)
        elif equation and len(terms) == 2:
            self.merge_pair(i)

    def merge_pair(self, i: int) -> None:
        """Move one column's bounds to the other, and eliminate it. The other may then follow."""
        terms = self.rows[i].terms
        gone, kept = sorted(terms, key=lambda j: abs(terms[j]))
        if abs(terms[gone]) > 1 or self.propagate(i, [kept]):
            return
        self.eliminate(gone, i)
        ends = [self.rows[k] for k in self.ends[kept]]
        lows, highs = zip((None, None), *(self.implied(row, kept) for row in ends))
        low = max((b for b in lows if b is not None), default=None)
        high = min((b for b in highs if b is not None), default=None)
        if self.within_bounds(kept, low, high) and len(ends) == 2:
            for k, row in sorted(zip(self.ends[kept], ends), key=lambda end: len(end[1].terms)):
                if row.low == row.high and row.low is not None:
                    self.eliminate(kept, k)
                    return

    def within_bounds(self, column: int, low: Number | None, high: Number | None) -> bool:
        lower, upper = self.lower[column], self.upper[column]
        return _at_most(lower, low, lower) and _at_most(high, upper, upper)

    def activity(self, terms: dict[int, int], but: int = -1) -> tuple[Number | None, Number | None]:
        """The range of a form within the bounds, perhaps without one column."""
        least: Number | None = 0
        most: Number | None = 0
        for column, value in terms.items():
            if column != but:
                low, high = self.lower[column], self.upper[column]
                if value < 0:
                    low, high = high, low
                least = None if least is None or low is None else least + value * low
                most = None if most is None or high is None else most + value * high
        return least, most

    def implied(self, row: _Row, column: int) -> tuple[Number | None, Number | None]:
        """The whole bounds that a row and the other columns' bounds put on a column."""
        least, most = self.activity(row.terms, column)
        low = None if row.low is None or most is None else row.low - most
        high = None if row.high is None or least is None else row.high - least
        value = row.terms[column]
        if value < 0:
            low, high = high, low
        return None if low is None else -(-low // value), None if high is None else high // value

    def propagate(self, i: int, columns: Sequence[int] | None = None) -> bool:
        """Tighten bounds by a row. Returns whether that fixed a column."""
        row = self.rows[i]
        lower, upper = {}, {}
        for column in columns or row.terms:
            low, high = self.implied(row, column)
            if low is not None and not _at_most(low, self.lower[column]):
                lower[column] = low
            if high is not None and not _at_most(self.upper[column], high):
                upper[column] = high
        if lower or upper:
            self.scope.tighten(self.fact(row), lower, upper)
        self.lower.update(lower)
        self.upper.update(upper)
        before = len(row.terms)
        for column in lower | upper:
            low, high = self.lower[column], self.upper[column]
            self.queue.update(dict.fromkeys(self.ends[column]))
            if low == high:
                self.fix(column, low)
        return len(row.terms) < before

    def fix(self, column: int, value: Number) -> None:
        self.removals.fixed[column] = value
        for row in (*map(self.rows.__getitem__, self.ends.pop(column)), *self.sides):
            if column in row.terms:
                row.shift(-value * row.terms.pop(column))
        del self.lower[column], self.upper[column]

    def drop(self, i: int) -> _Row:
        row = self.rows.pop(i)
        for column in row.terms:
            self.ends[column].remove(i)
        return row

    def eliminate(self, column: int, i: int) -> None:
        """Substitute by row i, an equation, for a unit column whose bounds the rows imply."""
        equation = self.drop(i)
        sign, number = equation.terms[column], len(self.equations)
        self.equations.append(equation)
        for row in self.sides:
            if column in row.terms:
                row.add(equation, number, -sign * row.terms[column])
        for k in self.ends[column][:]:
            row = self.rows[k]
            row.add(equation, number, -sign * row.terms[column])
            self.queue[k] = None
            for other in equation.terms:
                ends = self.ends[other]
                if other not in row.terms:
                    ends.remove(k)
                elif k not in ends:
                    ends.append(k)
        self.removals.eliminated.append((column, equation.terms, equation.low))
        del self.lower[column], self.upper[column], self.ends[column]

    def result(self) -> Core:
        lower, upper = self.lower, self.upper
        loose = {
            j: None
            for j in lower
            if not self.ends[j] and (j in self.continuous or None in (lower[j], upper[j]))
        }
        columns = [*(j for j in lower if j not in loose), *loose]
        position = {j: k for k, j in enumerate(columns)}
        *sides, cutoff = self.sides
        rows = [*self.rows.values(), *sides]
        model = Model(
            offset=cutoff.low,
            cost=[-cutoff.terms.get(j, 0) for j in columns],
            lower=list(map(lower.__getitem__, columns)),
            upper=list(map(upper.__getitem__, columns)),
            integer=[j not in self.continuous for j in columns],
            row_lower=[row.low for row in rows],
            row_upper=[row.high for row in rows],
        )
        for row in rows:
            index = sorted(map(position.__getitem__, row.terms))
            model.index += index
            model.value += [row.terms[columns[k]] for k in index]
            model.start.append(len(model.index))
        facts, edges = list(map(self.fact, rows)), len(columns) - len(loose)
        return Core(model, len(self.rows), edges, columns, facts, self.fact(cutoff), self.removals)


def _determined(row: _Row) -> int | None:
    """The column of a row that says `±z = side`."""
    if len(row.terms) != 1 or row.low is None or row.low != row.high:
        return None
    ((column, value),) = row.terms.items()
    return column if abs(value) == 1 else None


def _at_most(a: Number | None, b: Number | None, limit: Number | None = 0) -> bool:
    """Whether both are finite and a <= b, or else `limit`, the one that is required, is absent."""
    return limit is None or (a is not None and b is not None and a <= b)
