"""What is known at one point of a proof: facts, bounds, and the splits that are open."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from operator import sub
from typing import Any, NamedTuple, TypeAlias

from oddcheck import fields
from oddcheck.allowance import Allowance
from oddcheck.errors import Rejected, require
from oddcheck.growth import Meter
from oddcheck.kernel.forms import Forms
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcheck.plain import all_plain, is_uniform

TRUST = ("exact", "theorem", "probabilistic")  # from most to least


class Fact(NamedTuple):
    """`low <= sum(values[k] * z[columns[k]]) <= high`. None is infinite; no value is zero."""

    columns: Sequence[int]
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


Step: TypeAlias = dict[str, Any]
Rule: TypeAlias = Callable[["State", Step], Fact | None]


def floor_of(value: Number) -> int:
    return value if type(value) is int else int(value.numerator // value.denominator)


def ceiling_of(value: Number) -> int:
    return value if type(value) is int else -floor_of(-value)


class State:
    """Invariant: each point of the model that satisfies the open splits (and beats `bound`, if the
    cutoff was used) satisfies every fact and bound here, once its floors are filled in."""

    def __init__(
        self,
        model: Model,
        bound: Number | None,
        rules: Mapping[str, Rule],
        limits: Limits,
        outer: Meter | Allowance | None = None,
    ) -> None:
        self.model, self.bound, self.rules, self.limits = model, bound, rules, limits
        self.meter = Meter(model, limits, outer)
        self.integer = list(model.integer)  # of the model's columns, then of the floors
        self.lower = self._inward(model.lower, ceiling_of)
        self.upper = self._inward(model.upper, floor_of)
        self.facts: dict[int, Fact] = {}  # those that were derived, by number, oldest first
        self.forms = Forms(model, self.facts, self.integer)
        self.lengths = list(map(sub, model.start[1:], model.start))  # of the rows
        self.rows_are_integral = all(model.integer) and (
            self.forms.all_ones or all(value.denominator == 1 for value in model.value)
        )
        self.splits: list[Split] = []
        self.trail: list[tuple[list[Number | None], int, Number | None]] = []  # bounds to restore
        self.closed = False
        self.rests_on: dict[str, str] = {}  # what was used beyond the kernel, and its trust

    def _inward(self, bounds: list[Number], inward: Callable[[Number], int]) -> list[Number]:
        if all_plain(bounds[:1] if is_uniform(bounds) else bounds):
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

    def premise(self, number: Any) -> Fact:
        """`fact`, for a step that goes through its terms once."""
        fact = self.fact(number)
        self.meter.allow_pass(number, len(fact.columns))
        return fact

    def count_terms(self, value: Any, what: str) -> int:
        """Reject unless the value is a list of known facts. Return their total of terms."""
        lengths, rows, facts = self.lengths, self.model.rows, self.facts
        numbers = fields.integers(value, what)
        try:
            return sum([lengths[k] if 0 <= k < rows else len(facts[k].columns) for k in numbers])
        except KeyError as unknown:
            raise Rejected(f"fact {unknown} is not known here") from None

    def sides(self, numbers: list[int]) -> tuple[list[Number | None], list[Number | None]]:
        """The low sides of known facts, and their high sides."""
        model, rows, facts = self.model, self.model.rows, self.facts
        low, high = model.row_lower, model.row_upper
        lows = [low[k] if k < rows else facts[k].low for k in numbers]
        return lows, [high[k] if k < rows else facts[k].high for k in numbers]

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

    def require_integral(self, columns: Sequence[int], values: list[Number]) -> None:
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
        self.meter.keep(number, fact.values, fact.low, fact.high)
        self.facts[number] = fact

    def forget(self, split: Split) -> None:
        """Drop all that was derived since a split."""
        while len(self.facts) > split.facts:
            self.forms.known.pop(self.facts.popitem()[0], None)
            self.meter.drop_newest()
        while len(self.trail) > split.trail:
            bounds, column, old = self.trail.pop()
            bounds[column] = old
