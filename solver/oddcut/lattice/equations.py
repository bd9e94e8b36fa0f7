"""Linear equations over the integers, without bounds."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.lattice.directions import Integers, annihilators, identity


def refute_equations(
    rows: Sequence[Mapping[int, int]],
    sides: Sequence[int],
    stop: Callable[[], bool] | None = None,
) -> dict[int, Number] | None:
    """Multipliers, by row, that show `rows·z = sides` to have no whole solution.

    Their sum has whole coefficients and a fractional side, so `round` makes it a contradiction.
    Returns None if there is a solution, or once `stop` says so. A row maps columns to nonzero
    whole numbers. Sparse elimination takes a graph with a few more rows and columns apart in
    near-linear time; only what it leaves needs a Hermite form.
    """
    system = _Elimination(rows, sides)
    multipliers = system.eliminate(stop)
    if multipliers is None and not (stop and stop()):
        multipliers = _refute_by_hermite_form(system.rows, system.sides)
    return None if multipliers is None else system.in_original_rows(multipliers)


def solution_lattice(
    rows: Sequence[Sequence[int]], sides: Sequence[int], columns: int
) -> tuple[Integers, list[Integers]] | None:
    """A whole solution of a small dense system, and a reduced basis of the steps between whole
    solutions; None if there is none."""
    homogeneous = [[*row, -side] for row, side in zip(rows, sides)]
    solutions, _ = annihilators(identity(columns + 1), homogeneous)
    steps, rest = annihilators(solutions, [[0] * columns + [1]])
    if not rest or abs(rest[0][-1]) != 1:
        return None
    return [value * rest[0][-1] for value in rest[0][:-1]], [step[:-1] for step in steps]


class _Elimination:
    """Drops each row that can be solved for a column, which is whole whatever the others are."""

    def __init__(self, rows: Sequence[Mapping[int, int]], sides: Sequence[int]) -> None:
        self.rows = {i: dict(row) for i, row in enumerate(rows)}
        self.sides = list(sides)
        self.rows_of: defaultdict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for column in row:
                self.rows_of[column].add(i)
        self.history: list[tuple[int, Number, int]] = []  # (i, f, k): row i += f * row k

    def eliminate(self, stop: Callable[[], bool] | None) -> dict[int, Number] | None:
        """Pivot on short rows first, to limit fill. Returns at once if a single row refutes."""
        queue = sorted((len(row), i) for i, row in self.rows.items())
        while queue and not (stop and stop()):
            length, i = heapq.heappop(queue)
            row = self.rows.get(i)
            if row is None or len(row) != length:
                continue
            divisor, side = math.gcd(*row.values()), self.sides[i]
            if side % divisor if row else side:
                return {i: mpq(1, divisor or 2 * side)}
            pivots = [(len(self.rows_of[j]), j) for j, a in row.items() if abs(a) == divisor]
            if pivots:
                for changed in self.pivot(i, min(pivots)[1]):
                    heapq.heappush(queue, (len(self.rows[changed]), changed))
            elif not row:
                del self.rows[i]
        return None

    def pivot(self, k: int, column: int) -> list[int]:
        """Solve row k, which is a multiple of its entry in the column, for that column."""
        source = self.rows.pop(k)
        for j in source:
            self.rows_of[j].remove(k)
        pivot, changed = source[column], sorted(self.rows_of[column])
        for i in changed:
            row, entry = self.rows[i], self.rows[i][column]
            self.history.append((i, mpq(-entry, pivot), k))
            self.sides[i] -= self.sides[k] // pivot * entry
            for j, value in source.items():
                if total := row.get(j, 0) - value // pivot * entry:
                    row[j] = total
                    self.rows_of[j].add(i)
                else:
                    del row[j]
                    self.rows_of[j].remove(i)
        return changed

    def in_original_rows(self, multipliers: dict[int, Number]) -> dict[int, Number]:
        """Undo the row operations. Whole multiples of a row change nothing, and are left out."""
        for i, factor, k in reversed(self.history):
            if i in multipliers:
                multipliers[k] = multipliers.get(k, 0) + factor * multipliers[i]
        return {i: value % 1 for i, value in sorted(multipliers.items()) if value % 1}


def _refute_by_hermite_form(
    rows: dict[int, dict[int, int]], sides: list[int]
) -> dict[int, Number] | None:
    """Write the sides in a triangular basis of the columns' lattice, until that fails."""
    if not rows:
        return None
    from flint import fmpz_mat

    order = list(rows)
    columns: defaultdict[int, Integers] = defaultdict(lambda: [0] * len(order))
    for place, i in enumerate(order):
        for j, value in rows[i].items():
            columns[j][place] = value
    distinct = sorted(set(map(tuple, columns.values())))
    basis: list[Integers] = []
    batch = len(order) + 16  # A Hermite form of all columns at once would be slower.
    for first in range(0, len(distinct), batch):
        form = fmpz_mat(basis + list(map(list, distinct[first : first + batch]))).hnf()
        basis = [list(map(int, vector)) for vector in form.tolist() if any(vector)]
    leading = {next(k for k, value in enumerate(vector) if value): vector for vector in basis}
    rest = [sides[i] for i in order]
    for place in range(len(order)):
        vector = leading.get(place)
        if rest[place] % vector[place] if vector else rest[place]:
            # The form that is 0 on the earlier basis vectors, and 1 on this one if there is one.
            dual = {place: mpq(1, vector[place] if vector else 2 * rest[place])}
            for k in reversed(range(place)):
                if k in leading:
                    dual[k] = -sum(leading[k][i] * v for i, v in dual.items()) / leading[k][k]
            return {order[k]: value for k, value in dual.items()}
        if vector:
            times = rest[place] // vector[place]
            rest = [value - times * step for value, step in zip(rest, vector)]
    return None
