"""Shrinks a graph in which most columns are fixed.

A column is eliminated by adding one of its equations to its other row. That contracts an edge, so
the graph stays a generalized matching. An alternating cycle on its own ends as a single column
that is in side rows only. A step of the later search then costs the checker the size of the core,
and not that of the model.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from oddcut._native import complement
from oddcut.control import Poll, polled
from oddcut.model.matrix import rows_with
from oddcut.model.vectors import where
from oddcut.presolve.propagation import Row
from oddcut.presolve.restatement import OpenRow, Restatement
from oddcut.side_rows.core import Core


def contract(core: Core, poll: Poll) -> Core:
    """The graph must have a matching. Python sees only the columns that are not fixed."""
    model = core.model
    continuous = [j for j in core.loose if not model.integer[j]]
    fixed = where(model.lower, 0, model.upper)
    fixed = sorted(set(fixed).difference(continuous)) if continuous else fixed
    rows = [i for i in rows_with(model, complement(fixed, model.columns)) if i < core.vertices]
    work = _Contraction(core, poll, rows, fixed, core.sides)
    work.peel()
    work.simplify()
    sides, columns = work.dense[:-1], work.remaining()
    loose = [j for j in polled(columns, poll) if work.is_loose(j)]
    columns = [*sorted(set(columns).difference(loose)), *loose] if loose else columns
    small = work.result([*work.rows.values(), *sides], columns)
    origin, edges = replace(small.origin, earlier=core.origin), len(columns) - len(loose)
    return replace(small, origin=origin, vertices=len(work.rows), edges=edges)


class _Contraction(Restatement[Core]):
    """Its `rows` are those of the graph."""

    queue: dict[int, None]  # the rows to visit, last first

    def is_loose(self, j: int) -> bool:
        return not self.ends[j] and (not self.view.model.integer[j] or self.bounds.width(j) is None)

    def peel(self) -> None:
        """Eliminate trees from their leaves. Unlike any other order, that needs no new bounds."""
        leaves = list(self.rows)
        while leaves:
            batch, leaves = leaves[::-1], []
            for i in polled(batch, self.poll):
                if i in self.rows and (column := _determined(self.rows[i])) is not None:
                    leaves += self.eliminate(column, i)

    def simplify(self) -> None:
        self.queue = {
            i: None for i, row in self.rows.items() if not row.stated or len(row.terms) <= 2
        }
        for _ in polled(count(), self.poll):
            if not self.queue:
                break
            if (i := self.queue.popitem()[0]) in self.rows:
                self.visit(i, self.rows[i])
        (*sides, cutoff), (lower, upper) = self.dense, self.bounds
        for j in polled(self.remaining(), self.poll):
            if not self.ends[j] and self.view.model.integer[j]:
                # Restating the cutoff without such a column takes it at its better bound.
                best = upper[j] if cutoff.terms.get(j, 0) > 0 else lower[j]
                if best is not None and not any(j in row.terms for row in sides):
                    self.fix(j, best)

    def visit(self, i: int, row: OpenRow) -> None:
        if (column := _determined(row)) is not None:
            self.contract(column, i)
        elif self.bounds.imply(row):
            self.drop(i)
        else:
            least, most = self.bounds.activity(row.terms)
            is_forcing = (most is not None and most == row.low) or (
                least is not None and least == row.high
            )
            if is_forcing or len(row.terms) == 1:
                self.propagate(row)
            elif row.is_equation and len(row.terms) == 2:
                self.merge_pair(i, row)

    def contract(self, column: int, i: int) -> None:
        self.queue.update(dict.fromkeys(self.eliminate(column, i)))

    def merge_pair(self, i: int, row: OpenRow) -> None:
        """Move one column's bounds to the other, and eliminate it. The other may then follow."""
        gone, kept = sorted(row.terms, key=lambda j: abs(row.terms[j]))
        if abs(row.terms[gone]) > 1 or self.propagate(row, kept):
            return
        self.contract(gone, i)
        ends = sorted(self.ends[kept], key=lambda k: len(self.rows[k].terms))
        equations = [k for k in ends if self.rows[k].is_equation]
        if len(ends) == 2 and equations and self.has_implied_bounds(kept):
            self.contract(kept, equations[0])

    def has_implied_bounds(self, column: int) -> bool:
        """Whether a column's rows would keep it within its bounds anyway."""
        lower, upper = self.bounds
        own = Row({column: 1}, lower[column], upper[column], -1)
        lower[column] = upper[column] = None
        found = [self.bounds.tightened(self.rows[k]) or ({}, {}) for k in self.ends[column]]
        lower[column] = max((lows[column] for lows, _ in found if column in lows), default=None)
        upper[column] = min((highs[column] for _, highs in found if column in highs), default=None)
        implied = self.bounds.imply(own)
        lower[column], upper[column] = own.low, own.high
        return implied

    def propagate(self, row: OpenRow, only: int | None = None) -> bool:
        """Tighten bounds by a row. Returns whether that fixed a column."""
        found, before = self.tighten(row, only), len(row.terms)
        assert found is not None, "the graph has a matching"
        for column in found[0] | found[1]:
            self.queue.update(dict.fromkeys(self.ends[column]))
            if self.bounds.width(column) == 0:
                self.fix(column, self.bounds.lower[column])
        return len(row.terms) < before


def _determined(row: Row) -> int | None:
    """The column of a row that says `±z = side`."""
    if len(row.terms) != 1 or not row.is_equation:
        return None
    ((column, value),) = row.terms.items()
    return column if abs(value) == 1 else None
