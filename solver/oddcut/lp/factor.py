"""An exact factorisation of a sparse square matrix, with updates for replaced columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped

Stop: TypeAlias = Callable[[], bool]
Entries: TypeAlias = list[tuple[int, Number]]


class _Pivot(NamedTuple):
    row: int
    column: int
    inverse: Number
    rest: Entries  # of the pivot's row, by column
    subtracted: Entries  # the multiple of the pivot's row that each other row lost


def _inverse(value: Number) -> Number:
    return value if value in (1, -1) else 1 / mpq(value)


class Factor:
    """Gaussian elimination of B, sparsest column first. It can solve if `dependent` is empty."""

    def __init__(self, columns: Sequence[Entries], stop: Stop) -> None:
        self.size = len(columns)
        self.pivots: list[_Pivot] = []
        self.updates: list[tuple[int, Number, Entries]] = []
        self.dependent: list[int] = []  # columns that are sums of the others
        self._rows: dict[int, dict[int, Number]] = {i: {} for i in range(self.size)}
        self._holders = {k: {i for i, _ in column} for k, column in enumerate(columns)}
        self._block: Any = None  # what elimination left, as a FLINT matrix
        for k, column in enumerate(columns):
            for i, value in column:
                self._rows[i][k] = value
        self._eliminate(stop)

    @property
    def uncovered(self) -> list[int]:
        """Rows whose unit columns, in place of the dependent ones, make B regular."""
        return list(self._rows)

    def _eliminate(self, stop: Stop) -> None:
        rows, holders = self._rows, self._holders
        heap = [(len(held), k) for k, held in holders.items()]
        heapify(heap)
        singletons = [i for i, row in rows.items() if len(row) == 1]
        may_be_dense = True
        while holders:
            if singletons:
                i = singletons.pop()
                if len(rows.get(i, ())) != 1:
                    continue
                (k,) = rows[i]
            else:
                count, k = heappop(heap)
                if k not in holders or len(holders[k]) != count:
                    continue
                if not count:
                    self.dependent.append(k)
                    del holders[k]
                    continue
                dense = count >= options.LP_DENSE_ENTRIES and len(rows) in options.LP_DENSE_SIZES
                if dense and may_be_dense:
                    if not self.dependent and self._keep_block():
                        return
                    may_be_dense = False
                i = min(holders[k], key=lambda i: (len(rows[i]), i))
            pivot = self._pivot(i, k, stop)
            singletons += [other for other, _ in pivot.subtracted if len(rows[other]) == 1]
            for column, _ in pivot.rest:
                heappush(heap, (len(holders[column]), column))

    def _pivot(self, i: int, k: int, stop: Stop) -> _Pivot:
        rows, holders = self._rows, self._holders
        inverse = _inverse(rows[i].pop(k))
        pivot = _Pivot(i, k, inverse, list(rows.pop(i).items()), [])
        for column, _ in pivot.rest:
            holders[column].discard(i)
        for other in holders.pop(k) - {i}:
            if stop():
                raise Stopped
            row = rows[other]
            multiple = row.pop(k) * inverse
            pivot.subtracted.append((other, multiple))
            for column, value in pivot.rest:
                if left := row.get(column, 0) - multiple * value:
                    row[column] = left
                    holders[column].add(other)
                else:
                    del row[column]
                    holders[column].discard(other)
        self.pivots.append(pivot)
        return pivot

    def _keep_block(self) -> bool:
        """Leave the remaining rows and columns to FLINT, if they are regular."""
        entries = [row.get(k, 0) for row in self._rows.values() for k in self._holders]
        block = _flint_matrix(len(self._rows), entries)
        if block.numer_denom()[0].rank() == len(self._rows):
            self._block = block
        return self._block is not None

    def solve(self, right: list[Number]) -> list[Number]:
        """The x with B x = right. The argument is used up."""
        for pivot in self.pivots:
            if value := right[pivot.row]:
                for i, multiple in pivot.subtracted:
                    right[i] -= multiple * value
        x: list[Number] = [0] * self.size
        if self._block is not None:
            for k, value in zip(self._holders, _solve(self._block, [right[i] for i in self._rows])):
                x[k] = value
        for row, column, inverse, rest, _ in reversed(self.pivots):
            value = right[row]
            for k, entry in rest:
                if x[k]:
                    value -= entry * x[k]
            if value:
                x[column] = value * inverse
        for column, inverse, entries in self.updates:
            if x[column]:
                x[column] = value = x[column] * inverse
                for k, entry in entries:
                    x[k] -= entry * value
        return x

    def solve_transposed(self, left: list[Number]) -> list[Number]:
        """The y with y B = left. The argument is used up."""
        for column, inverse, entries in reversed(self.updates):
            known = sum(entry * left[k] for k, entry in entries if left[k])
            left[column] = (left[column] - known) * inverse
        y: list[Number] = [0] * self.size
        for row, column, inverse, rest, _ in self.pivots:
            if left[column]:
                y[row] = value = left[column] * inverse
                for k, entry in rest:
                    left[k] -= entry * value
        if self._block is not None:
            values = _solve(self._block.transpose(), [left[k] for k in self._holders])
            for i, value in zip(self._rows, values):
                y[i] = value
        for pivot in reversed(self.pivots):
            for i, multiple in pivot.subtracted:
                if y[i]:
                    y[pivot.row] -= multiple * y[i]
        return y

    def replace(self, column: int, solved: list[Number]) -> None:
        """Put a new column into B, given as the result of `solve` for it."""
        assert solved[column], "B would be singular"
        entries = [(k, value) for k, value in enumerate(solved) if value and k != column]
        self.updates.append((column, _inverse(solved[column]), entries))


def _flint_matrix(rows: int, entries: list[Number]) -> Any:
    from flint import fmpq, fmpq_mat

    converted = [fmpq(int(entry.numerator), int(entry.denominator)) for entry in entries]
    return fmpq_mat(rows, len(entries) // rows, converted)


def _solve(block: Any, right: list[Number]) -> list[Number]:
    solution = block.solve(_flint_matrix(len(right), right))
    return [mpq(int(value.p), int(value.q)) for value in solution.entries()]
