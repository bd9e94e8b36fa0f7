"""The rules but `odd-sets`. Each takes the state and a step, and returns the fact that it gives."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from operator import neg

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.kernel.forms import scaled
from oddcheck.kernel.state import Fact, Split, State, Step, ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcheck.plain import is_uniform


def combine(state: State, step: Step) -> Fact:
    """From low_k <= a_k·z <= high_k and bounds, conclude their sum with any multipliers."""
    fields.record(step, "the step", ("rule", "facts", "multipliers"), ("terms",))
    numbers, size = step["facts"], state.count_terms(step["facts"], "facts")
    multipliers = fields.numbers(step["multipliers"], "multipliers", state.limits, len(numbers))
    require(all(multipliers), "a multiplier is zero")
    state.meter.allow_sum(numbers, multipliers, min(size, len(state.integer)), size)
    lows, highs = state.sides(numbers)
    low, high = least(state, multipliers, lows, highs), least(state, multipliers, highs, lows)
    strict = any(state.facts[k].strict for k in state.facts.keys() & numbers)
    if "terms" not in step and len(numbers) == 1:
        only = state.fact(numbers[0])
        return Fact(only.columns, scaled(only.values, multipliers[0]), low, high, strict)
    if "terms" not in step:
        total = state.forms.weighted_sum(multipliers, numbers, size)
        return Fact(*state.forms.nonzero(total), low, high, strict)
    columns, values = state.form(step["terms"])
    if columns:
        state.meter.allow_sum(numbers, values, 0, len(columns))
    total = state.forms.weighted_sum(multipliers, numbers, size, [*zip(columns, map(neg, values))])
    # What is left in `total`, the bounds take away again.
    if isinstance(total, dict):
        excess: Sequence[Number] = list(total.values())
        lower, upper = [state.lower[j] for j in total], [state.upper[j] for j in total]
    else:
        excess, lower, upper = total, state.lower, state.upper
    low = _less(state, low, excess, upper, lower)
    return Fact(columns, values, low, _less(state, high, excess, lower, upper), strict)


def _less(
    state: State,
    side: Number | None,
    multipliers: Sequence[Number],
    lows: list[Number],
    highs: list[Number],
) -> Number | None:
    """A side, less the `least` of a sum. None if either is infinite."""
    taken = None if side is None else least(state, multipliers, lows, highs)
    return None if taken is None else side - taken


def least(
    state: State, multipliers: Sequence[Number], lows: list[Number], highs: list[Number]
) -> Number | None:
    """The low side of a weighted sum of intervals; with the sides swapped, its high side."""
    if len(lows) > 2 and is_uniform(lows) and is_uniform(highs):  # Equal sides factor out.
        positive = 0 if lows[0] == 0 else sum([a for a in multipliers if a > 0])
        multipliers = positive, 0 if highs[0] == 0 else sum([a for a in multipliers if a < 0])
    total = 0
    for multiplier, low, high in zip(multipliers, lows, highs):
        side = multiplier and (low if multiplier > 0 else high)
        if side is None:
            return None
        if side:
            total += multiplier * side
            if type(total) is not int:
                state.meter.allow_long_side(total)
    return total


def _above(low: Number, strict: bool) -> int:
    """The least whole number that a low side allows."""
    return floor_of(low) + 1 if strict else ceiling_of(low)


def round_inward(state: State, step: Step) -> Fact:
    """From low <= a·z <= high, with a·z always whole, conclude ceil(low) <= a·z <= floor(high)."""
    fact = state.premise(fields.record(step, "the step", ("rule", "fact"))["fact"])
    state.require_integral(fact.columns, fact.values)
    low = None if fact.low is None else _above(fact.low, fact.strict)
    high = None if fact.high is None else -_above(-fact.high, fact.strict)
    return Fact(fact.columns, list(map(int, fact.values)), low, high)


def split(state: State, step: Step) -> Fact:
    """With f·z always whole, assume f·z <= k until it is refuted; `close` gives f·z >= k + 1."""
    fields.record(step, "the step", ("rule", "terms", "at"))
    columns, values = state.form(step["terms"])
    state.require_integral(columns, values)
    at = fields.number(step["at"], "at", state.limits)
    require(at.denominator == 1, "the split is at a fractional value")
    state.meter.note_sides([at])
    second_side = Fact(columns, values, at + 1, None)
    state.splits.append(Split(second_side, len(state.facts), len(state.trail)))
    return _as_bound(state, Fact(columns, values, None, at))


def close(state: State, step: Step) -> Fact | None:
    """From a contradiction, conclude the second side of the innermost split, or end the proof."""
    fact = state.premise(fields.record(step, "the step", ("rule", "fact"))["fact"])
    require(fact.is_contradiction(), "the fact is no contradiction")
    if not state.splits:
        state.closed = True
        return None
    innermost = state.splits.pop()
    state.forget(innermost)
    return _as_bound(state, innermost.second_side)


def _as_bound(state: State, side: Fact) -> Fact:
    """A side of a split on one column is a bound as well."""
    if side.values == [1]:
        state.tighten(side.columns[0], side.low, side.high)
    elif side.values == [-1]:
        state.tighten(side.columns[0], side.high and -side.high, side.low and -side.low)
    return side


def floor(state: State, step: Step) -> Fact:
    """With f·z always whole, name q = floor(f·z / 2): conclude 0 <= f·z - 2q <= 1."""
    columns, values = state.form(fields.record(step, "the step", ("rule", "terms"))["terms"])
    state.require_integral(columns, values)
    state.integer.append(True)
    state.lower.append(None)
    state.upper.append(None)
    return Fact([*columns, len(state.integer) - 1], [*values, -2], 0, 1)


def cutoff(state: State, step: Step) -> Fact:
    """Assume that the objective is strictly better than the claimed bound."""
    fields.record(step, "the step", ("rule",))
    require(state.bound is not None, "the claim has no bound to cut off at")
    model = state.model
    sign = 1 if model.maximize else -1
    state.meter.spend(model.columns)
    columns, values = state.forms.nonzero(model.cost)
    values = values if model.maximize else [-value for value in values]
    return Fact(columns, values, sign * (state.bound - model.offset), None, strict=True)


def tighten(state: State, step: Step) -> None:
    """From a·z >= b, conclude a_j z_j >= b - (the most that the other columns can add)."""
    fields.record(step, "the step", ("rule", "fact"), ("lower", "upper"))
    fact = state.premise(step["fact"])
    lower, upper = (state.entries(step[k], k) if k in step else {} for k in ("lower", "upper"))
    state.meter.note_sides([*lower.values(), *upper.values()])
    state.meter.allow_pass(step["fact"], 4 * len(fact.columns) + 8 * (len(lower) + len(upper)))
    unproved = {1: lower.copy(), -1: upper.copy()}
    for sign, side in (1, fact.low), (-1, fact.high):
        if side is not None:
            _strike_implied(state, fact, sign, sign * side, unproved)
    for column in chain(*unproved.values()):
        raise Rejected(f"the bound on column {column} does not follow")
    for column in lower | upper:
        state.tighten(column, lower.get(column), upper.get(column))


def _strike_implied(
    state: State, fact: Fact, sign: int, low: Number, unproved: dict[int, dict[int, Number]]
) -> None:
    """Strike out what `sign * a·z >= low` implies. `unproved[d][j] = b` asks for d z_j >= d b."""
    values = [sign * value for value in fact.values]
    best = [state.upper[j] if a > 0 else state.lower[j] for j, a in zip(fact.columns, values)]
    infinite, finite = best.count(None), [bound or 0 for bound in best]
    most = least(state, values, finite, finite)  # that the columns with a finite bound can add
    for column, value, bound in zip(fact.columns, values, best):
        asked = unproved[1 if value > 0 else -1]
        if column in asked and infinite == (bound is None):
            side, new = low - most + value * (bound or 0), asked[column]  # value * z >= side
            if type(side) is not int:
                state.meter.allow_long_side(side)
            if not state.integer[column]:
                follows = value * new <= side
            else:  # The nearest whole number that the new bound excludes must be out of reach.
                excluded = value * (ceiling_of(new) - 1 if value > 0 else floor_of(new) + 1)
                follows = excluded <= side if fact.strict else excluded < side
            if follows:
                del asked[column]
