"""Sums of linear forms. There is no logic here, only arithmetic and the ways to make it quick."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import compress, count, repeat
from operator import attrgetter, mul
from typing import TYPE_CHECKING, Any, TypeAlias

from oddcheck import gmp
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.plain import only_ones

if TYPE_CHECKING:
    from oddcheck.kernel.state import Fact

# `Parts` take memory, so they are kept only for a model, or a derived fact, of so few terms.
_KEPT_ROWS, _KEPT_FACT = 2**19, 16
# From so many columns on, Python's integers miss the processor's cache, and machine words pay.
MANY_COLUMNS = 2**15

# A form: some columns with the coefficient 1, which is the usual and the quick case, and the rest.
Parts: TypeAlias = tuple[Sequence[int], Iterable[tuple[int, Number]]]
Table: TypeAlias = list[Any] | memoryview | defaultdict[int, Any]  # an entry for each column


def add_to(table: Table, multiplier: Number, columns: Sequence[int], values: list[Number]) -> None:
    """Add a multiple of a form."""
    for column, value in zip(columns, values):
        table[column] += multiplier * value


def scaled(values: list[Number], multiplier: Number) -> list[Number]:
    """The multiples. If all are whole, as when costs lose their denominator, they are ints."""
    if type(multiplier) is int and all(type(value) is int for value in values):
        return [multiplier * value for value in values]
    products = list(map(mul, values, repeat(gmp.mpq(multiplier))))
    whole = set(map(attrgetter("denominator"), products)) <= {1}
    return list(map(int, products)) if whole else products


class Forms:
    """The forms of a model's rows and of the derived facts, by number."""

    def __init__(self, model: Model, facts: Mapping[int, Fact], integer: list[bool]) -> None:
        self.model, self.facts = model, facts
        self.integer = integer  # only for its length, which grows with each floor
        self.all_ones = only_ones(model.value)
        self.known: dict[int, Parts] = {}  # kept for the next step that names them

    def parts(self, numbers: Iterable[int]) -> Iterator[Parts]:
        """The forms of known facts, one at a time."""
        model, rows, known = self.model, self.model.rows, self.known
        start, index, all_ones = model.start, model.index, self.all_ones
        for k in numbers:
            if k < rows and all_ones:
                yield index[start[k] : start[k + 1]], ()
            elif k in known:
                yield known[k]
            else:
                columns, values = model.row(k) if k < rows else self.facts[k][:2]
                if len(index) <= _KEPT_ROWS if k < rows else len(columns) <= _KEPT_FACT:
                    yield known.setdefault(k, _as_parts(columns, values))
                else:
                    yield (columns, ()) if only_ones(values) else ((), zip(columns, values))

    def weighted_sum(
        self,
        multipliers: list[Number],
        numbers: list[int],
        terms: int,
        rest: Sequence[tuple[int, Number]] = (),
    ) -> Table:
        """The sum of multiples of known facts' forms, with so many terms in all, and of `rest`."""

        def add(table: Table) -> Table:
            for column, value in rest:
                table[column] = value
            start, index = self.model.start, self.model.index
            plain_rows = self.model.rows if self.all_ones else 0
            forms = self.parts([k for k in numbers if k >= plain_rows])
            for multiplier, k in zip(multipliers, numbers):
                if k < plain_rows:
                    for column in index[start[k] : start[k + 1]]:
                        table[column] += multiplier
                    continue
                ones, others = next(forms)
                for column in ones:
                    table[column] += multiplier
                for column, value in others:
                    table[column] += multiplier * value
            return table

        columns = len(self.integer)
        if 4 * terms > columns >= MANY_COLUMNS:
            # A word never wraps around: it refuses a fraction, and an integer that does not fit.
            with suppress(TypeError, ValueError):
                return add(memoryview(bytearray(8 * columns)).cast("q"))
        return add(self.table(terms, 0))

    def table(self, terms: int, default: Any) -> Table:
        """A table for a step that handles so many terms: a list only where that pays."""
        columns = len(self.integer)
        return [default] * columns if 4 * terms > columns else defaultdict(repeat(default).__next__)

    def nonzero(self, table: Table) -> tuple[Sequence[int], list[Number]]:
        """The columns whose entry is not zero, and those entries."""
        if isinstance(table, dict):
            return list(compress(table, table.values())), list(filter(None, table.values()))
        columns = compress(count(), table)
        packed = array("q", columns) if len(table) >= MANY_COLUMNS else list(columns)
        return packed, list(filter(None, table))


def _as_parts(columns: Sequence[int], values: list[Number]) -> Parts:
    if only_ones(values):
        return columns, ()
    terms = list(zip(columns, values))
    return [j for j, a in terms if a == 1], [term for term in terms if term[1] != 1]
