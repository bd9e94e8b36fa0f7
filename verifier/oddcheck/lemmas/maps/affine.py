"""An affine map takes points to points: each constraint, written in the images, is implied."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from operator import le
from typing import Any, NamedTuple

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.growth import Size, measure
from oddcheck.kernel.proof import derive
from oddcheck.kernel.rules import least
from oddcheck.kernel.state import Fact, State
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, quote

Terms = dict[int, Number]
Reason = Sequence[tuple[Fact, Number]]  # facts, and their multipliers


class Images(NamedTuple):
    """Column j of the other model is `constants[j] + sum(a * z[k] for k, a in forms[j])`."""

    forms: list[list[tuple[int, Number]]]
    constants: list[Number]

    def size(self, limits: Limits) -> Size:
        return measure([a for form in self.forms for _, a in form] + self.constants, limits)

    def pull_back(self, terms: Iterable[tuple[int, Number]]) -> tuple[Terms, Number]:
        """A form over the other model's columns, as a form and a constant over ours."""
        sums: Terms = {}
        constant = 0
        for column, value in terms:
            constant += value * self.constants[column]
            for own, coefficient in self.forms[column]:
                sums[own] = sums.get(own, 0) + value * coefficient
        return sums, constant


def check_direction(state: State, other: Model, data: Any, what: str) -> Images | None:
    """Each point of the state's model maps to one of `other`, with the same objective.

    Returns None if the steps show that there is no point to map.
    """
    try:
        fields.record(data, "the map", ("steps",), ("images", "reasons"))
        derive(state, data["steps"])
        require(not state.splits, "the steps leave a split open")
        fields.record(data, "the map", ["steps"] + ["images", "reasons"] * (not state.closed))
        if state.closed:
            return None
        usable = len(state.integer) if what == "forward" else state.model.columns
        images = _read_images(state, other, data["images"], usable)
        reasons = _read_reasons(state, other, data["reasons"])
        rate = _allow(state, other, images, reasons, data["reasons"]["index"])
        for k, (form, constant, low, high) in enumerate(_constraints(state.model, other, images)):
            for reason in [(), *reasons.get(k, ())]:
                bottom, top = _range(state, form, constant, reason, rate)
                low = None if low is None or (bottom is not None and bottom >= low) else low
                high = None if high is None or (top is not None and top <= high) else high
            if low is not None or high is not None:
                raise Rejected(f"the map may break {_describe(other, k)}")
        return images
    except Rejected as error:
        raise Rejected(f"{what}: {error}") from None


def check_round_trip(state: State, there: Images, back: Images) -> None:
    """The backward map undoes the forward one."""
    meter, outer, inner = state.meter, back.size(state.limits), there.size(state.limits)
    widths = [sum(len(there.forms[k]) + 1 for k, _ in terms) for terms in back.forms]
    meter.room_after(outer.times(inner), min(max(widths, default=0), len(state.integer)))
    meter.spend(sum(widths) * (rate := meter.rate(outer, inner)))
    for column, (terms, shift) in enumerate(zip(back.forms, back.constants)):
        form, constant = there.pull_back(terms)
        form[column] = form.get(column, 0) - 1
        if _range(state, form, constant + shift, (), rate) != (0, 0):
            name = quote(state.model.column_names[column])
            raise Rejected(f"the two maps do not bring column {name} back")


def _allow(
    state: State, other: Model, images: Images, reasons: dict[int, list[Reason]], facts: list[int]
) -> int:
    """Charge for writing the constraints in our columns. Return the work for a term of one."""
    meter, limits = state.meter, state.limits
    for sides in other.lower, other.upper, other.row_lower, other.row_upper:
        meter.note_sides(sides)
    outer = measure([*other.value, *other.cost, *state.model.cost], limits)
    inner, values = images.size(limits), meter.size_of(facts)
    weights = measure([a for own in reasons.values() for one in own for _, a in one], limits)
    total = meter.join([outer.times(inner), weights.times(values)])
    meter.room_after(total, 2 * len(state.integer))
    rate = max(meter.rate(outer, inner), meter.rate(weights, values), meter.rate(total, Size(1)))
    widths = [len(form) + 1 for form in images.forms]
    meter.spend(rate * (sum(map(widths.__getitem__, other.index)) + 2 * sum(widths)))
    return rate


def _constraints(
    own: Model, other: Model, images: Images
) -> Iterator[tuple[Terms, Number, Number | None, Number | None]]:
    """The other model's rows, its bounds, and the objectives' difference, in our columns."""
    for i, sides in enumerate(zip(other.row_lower, other.row_upper)):
        yield *images.pull_back(zip(*other.row(i))), *sides
    for j, sides in enumerate(zip(other.lower, other.upper)):
        yield *images.pull_back([(j, 1)]), *sides
    form, constant = images.pull_back(term for term in enumerate(other.cost) if term[1])
    for column, cost in enumerate(own.cost):
        form[column] = form.get(column, 0) - cost
    yield form, constant + other.offset - own.offset, 0, 0


def _range(
    state: State, form: Terms, constant: Number, reason: Reason, rate: int
) -> tuple[Number | None, Number | None]:
    """The sides that `combine` gives: the reason's facts, and bounds for what is left."""
    state.meter.spend(30 + 3 * rate * (len(form) + sum(len(f.columns) + 1 for f, _ in reason)))
    rest = dict(form)
    weights, lows, highs = [], [], []
    for fact, multiplier in reason:
        weights.append(multiplier)
        lows.append(fact.low)
        highs.append(fact.high)
        for column, value in zip(fact.columns, fact.values):
            rest[column] = rest.get(column, 0) - multiplier * value
    weights += rest.values()
    lows += map(state.lower.__getitem__, rest)
    highs += map(state.upper.__getitem__, rest)
    bottom, top = least(state, weights, lows, highs), least(state, weights, highs, lows)
    return None if bottom is None else constant + bottom, None if top is None else constant + top


def _read_images(state: State, other: Model, data: Any, usable: int) -> Images:
    """Only so many columns may be used: a floor on the way back would not be linear in the trip."""
    fields.record(data, "images", ("start", "index", "value", "constant"))
    columns = fields.indices(data["index"], "images.index", usable)
    forms = _sparse_rows(data, "images", columns, other.columns, state.limits)
    constants = fields.numbers(data["constant"], "images.constant", state.limits, other.columns)
    for name, integer, form, constant in zip(other.column_names, other.integer, forms, constants):
        whole = all(state.integer[j] and a.denominator == 1 for j, a in form)
        if integer and not (whole and constant.denominator == 1):
            raise Rejected(f"the image of the integer column {quote(name)} may be fractional")
    return Images(forms, constants)


def _read_reasons(state: State, other: Model, data: Any) -> dict[int, list[Reason]]:
    fields.record(data, "reasons", ("start", "index", "value", "constraint"))
    size = other.rows + other.columns + 1
    constraints = fields.indices(data["constraint"], "reasons.constraint", size)
    numbers = fields.integers(data["index"], "reasons.index")
    known = {number: state.premise(number) for number in dict.fromkeys(numbers)}  # one copy each
    facts = list(map(known.__getitem__, numbers))
    rows = _sparse_rows(data, "reasons", facts, len(constraints), state.limits)
    reasons = defaultdict(list)
    for constraint, reason in zip(constraints, rows):
        reasons[constraint].append(reason)
    return dict(reasons)


def _sparse_rows(
    data: dict[str, Any], what: str, items: list[Any], rows: int, limits: Limits
) -> list[Any]:
    """Pair the items with `value`, and cut the pairs into rows at `start`."""
    values = fields.numbers(data["value"], f"{what}.value", limits, len(items))
    start = fields.integers(data["start"], f"{what}.start")
    spans = len(start) == rows + 1 and start[0] == 0 and start[-1] == len(items)
    require(spans and all(map(le, start, start[1:])), f"{what}.start must ascend over its index")
    require(all(values), f"{what}.value holds a zero")
    pairs = list(zip(items, values))
    return [pairs[first:end] for first, end in pairwise(start)]


def _describe(model: Model, constraint: int) -> str:
    if constraint < model.rows:
        return f"row {quote(model.row_names[constraint])}"
    if constraint < model.rows + model.columns:
        return f"a bound of column {quote(model.column_names[constraint - model.rows])}"
    return "the objective"
