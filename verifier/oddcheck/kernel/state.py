"""What is known at one point of a proof: facts, bounds, and the splits that are open."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, repeat
from operator import sub
from typing import Any, NamedTuple, TypeAlias

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.growth import Meter
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcheck.plain import all_plain, only_ones

TRUST = ("exact", "theorem", "probabilistic")  # from most to least
# `Parts` take memory, so they are kept only for a model, or a derived fact, of so few terms.
_KEPT_ROWS, _KEPT_FACT = 2**19, 16


class Fact(NamedTuple):
    """`low <= sum(values[k] * z[columns[k]]) <= high`. None is infinite; no value is zero."""

    columns: list[int]
    values: list[Number]
    low: Number | None
    high: Number | None
    strict: bool = False

    def is_contradiction(self) -> bool:
        sides = [(self.low, self.high)] if self.columns else [(self.low, 0), (0, self.high)]
        return any(
            low is not None and high is not None and (low >= high if self.strict else low > high)
            for low, high in sides
        )


class Split(NamedTuple):
    """An open split: its second side, and how much was known before it."""

    second_side: Fact
    facts: int
    trail: int


# A form: some columns with the coefficient 1, which is the usual and the quick case, and the rest.
Parts: TypeAlias = tuple[Sequence[int], Iterable[tuple[int, Number]]]
Step: TypeAlias = dict[str, Any]
Rule: TypeAlias = Callable[["State", Step], Fact | None]
Table: TypeAlias = list[Any] | defaultdict[int, Any]  # an entry for each column


def floor_of(value: Number) -> int:
    return value if type(value) is int else int(value.numerator // value.denominator)


def ceiling_of(value: Number) -> int:
    return value if type(value) is int else -floor_of(-value)


def add_to(table: Table, multiplier: Number, columns: list[int], values: list[Number]) -> None:
    """Add a multiple of a form."""
    for column, value in zip(columns, values):
        table[column] += multiplier * value


def _as_parts(columns: list[int], values: list[Number]) -> Parts:
    if only_ones(values):
        return columns, ()
    terms = list(zip(columns, values))
    return [j for j, a in terms if a == 1], [term for term in terms if term[1] != 1]


class State:
    """Invariant: each point of the model that satisfies the open splits (and beats `bound`, if the
    cutoff was used) satisfies every fact and bound here, once its floors are filled in."""

    def __init__(
        self, model: Model, bound: Number | None, rules: Mapping[str, Rule], limits: Limits
    ) -> None:
        self.model, self.bound, self.rules, self.limits = model, bound, rules, limits
        self.integer = list(model.integer)  # of the model's columns, then of the floors
        self.lower = self._inward(model.lower, ceiling_of)
        self.upper = self._inward(model.upper, floor_of)
        self.facts: dict[int, Fact] = {}  # those that were derived, by number, oldest first
        self.lengths = list(map(sub, model.start[1:], model.start))  # of the rows
        self.all_ones = only_ones(model.value)
        self.known_parts: dict[int, Parts] = {}  # kept for the next step that names them
        self.meter = Meter(model, limits)
        self.rows_are_integral = all(model.integer) and self.meter.rows.denominator == 1
        self._columns: list[int] = []  # 0, 1, 2 and so on, for long facts to share
        self.splits: list[Split] = []
        self.trail: list[tuple[list[Number | None], int, Number | None]] = []  # bounds to restore
        self.closed = False
        self.rests_on: dict[str, str] = {}  # what was used beyond the kernel, and its trust

    def _inward(self, bounds: list[Number], inward: Callable[[Number], int]) -> list[Number]:
        if all_plain(bounds):
            return list(bounds)
        return [inward(b) if i and b is not None else b for b, i in zip(bounds, self.integer)]

    def fact(self, number: Any) -> Fact:
        """The known fact that a number names."""
        require(type(number) is int, "fact must hold indices")
        model = self.model
        if 0 <= number < model.rows:
            return Fact(*model.row(number), model.row_lower[number], model.row_upper[number])
        if number not in self.facts:
            raise Rejected(f"fact {number} is not known here")
        return self.facts[number]

    def named(self, value: Any, what: str) -> list[Fact]:
        return list(map(self.fact, fields.integers(value, what)))

    def count_terms(self, value: Any, what: str) -> int:
        """Reject unless the value is a list of known facts. Return their total of terms."""
        lengths, rows, facts = self.lengths, self.model.rows, self.facts
        numbers = fields.integers(value, what)
        try:
            return sum([lengths[k] if 0 <= k < rows else len(facts[k].columns) for k in numbers])
        except KeyError as unknown:
            raise Rejected(f"fact {unknown} is not known here") from None

    def parts(self, numbers: list[int]) -> Iterator[Parts]:
        """The forms of known facts, one at a time."""
        model, rows, known = self.model, self.model.rows, self.known_parts
        start, index, all_ones = model.start, model.index, self.all_ones
        for k in numbers:
            if k < rows and all_ones:
                yield index[start[k] : start[k + 1]], ()
            elif k in known:
                yield known[k]
            else:
                columns, values, *_ = self.fact(k)
                if len(index) <= _KEPT_ROWS if k < rows else len(columns) <= _KEPT_FACT:
                    yield known.setdefault(k, _as_parts(columns, values))
                else:
                    yield (), zip(columns, values)

    def sides(self, numbers: list[int]) -> tuple[list[Number | None], list[Number | None]]:
        """The low sides of known facts, and their high sides."""
        model, rows, facts = self.model, self.model.rows, self.facts
        low, high = model.row_lower, model.row_upper
        lows = [low[k] if k < rows else facts[k].low for k in numbers]
        return lows, [high[k] if k < rows else facts[k].high for k in numbers]

    def add_forms(self, table: Table, multipliers: Iterable[Number], numbers: list[int]) -> None:
        """Add multiples of the forms of known facts."""
        for multiplier, (ones, others) in zip(multipliers, self.parts(numbers)):
            for column in ones:
                table[column] += multiplier
            for column, value in others:
                table[column] += multiplier * value

    def table(self, terms: int, default: Any) -> Table:
        """A table for a step that handles so many terms: a list only where that pays."""
        columns = len(self.integer)
        return [default] * columns if 4 * terms > columns else defaultdict(repeat(default).__next__)

    def nonzero(self, table: Table) -> tuple[list[int], list[Number]]:
        """The columns whose entry is not zero, and those entries."""
        if not isinstance(table, list):
            return list(compress(table, table.values())), list(filter(None, table.values()))
        self._columns += range(len(self._columns), len(table))
        return list(compress(self._columns, table)), list(filter(None, table))

    def with_bounds(self, table: Table) -> tuple[list[Number], list[Number], list[Number]]:
        """The entries of a table, and the lower and upper bounds of their columns."""
        if isinstance(table, list):
            return table, self.lower, self.upper
        return list(table.values()), [self.lower[j] for j in table], [self.upper[j] for j in table]

    def entries(self, value: Any, what: str) -> dict[int, Number]:
        """Read a form, zeros included."""
        form = fields.record(value, what, ("columns", "values"))
        columns = fields.indices(form["columns"], f"{what}.columns", len(self.integer))
        values = fields.numbers(form["values"], f"{what}.values", self.limits, len(columns))
        entries = dict(zip(columns, values))
        require(len(entries) == len(columns), f"{what} names a column twice")
        return entries

    def form(self, value: Any) -> tuple[list[int], list[Number]]:
        terms = {j: a for j, a in self.entries(value, "terms").items() if a}
        return list(terms), list(terms.values())

    def require_integral(self, columns: list[int], values: list[Number]) -> None:
        """Reject unless the form is a whole number at every point."""
        require(all(map(self.integer.__getitem__, columns)), "the form has a continuous column")
        is_whole = all_plain(values) or all(value.denominator == 1 for value in values)
        require(is_whole, "the form has a fractional coefficient")

    def tighten(self, column: int, lower: Number | None, upper: Number | None) -> None:
        """Take each bound that is tighter than the current one. The caller has proved them."""
        low, high = self.lower[column], self.upper[column]
        if lower is not None and (low is None or lower > low):
            self.trail.append((self.lower, column, low))
            self.lower[column] = ceiling_of(lower) if self.integer[column] else whole(lower)
        if upper is not None and (high is None or upper < high):
            self.trail.append((self.upper, column, high))
            self.upper[column] = floor_of(upper) if self.integer[column] else whole(upper)

    def learn(self, number: int, fact: Fact) -> None:
        """Keep a fact that a rule gave."""
        self.meter.keep(number, [*fact.values, fact.low or 0, fact.high or 0])
        self.facts[number] = fact

    def forget(self, split: Split) -> None:
        """Drop all that was derived since a split."""
        while len(self.facts) > split.facts:
            self.known_parts.pop(self.facts.popitem()[0], None)
            self.meter.drop_newest()
        while len(self.trail) > split.trail:
            bounds, column, old = self.trail.pop()
            bounds[column] = old
