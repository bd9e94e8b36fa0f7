"""The listed model of a certificate of version 2, and the rule for the pairs that it leaves out."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from operator import lt
from typing import Any

from oddcheck import fields, gmp
from oddcheck.allowance import Allowance, memory_for
from oddcheck.errors import Rejected, require
from oddcheck.formats.json_blocks import indices, whole_number, whole_numbers
from oddcheck.kernel import rules
from oddcheck.kernel.odd_sets import odd_sets
from oddcheck.kernel.state import Fact, Split, State
from oddcheck.limits import Limits
from oddcheck.numbers import Number, list_to_json, whole
from oddcheck.pairs import plain_screen
from oddcheck.pairs.block import Block
from oddcheck.pairs.cost import Costs
from oddcheck.pairs.items import all_whole, as_list
from oddcheck.pairs.model import Pairs, WholeModel, with_pairs
from oddcheck.pairs.prices import Forest, Prices

_SETS = ("parents", "multipliers", "members"), ("high_members", "high_columns", "column_exceptions")
# Up to so many pairs plain Python is quicker than NumPy: once that is loaded, and before.
FEW_PAIRS = 100, 20_000


class Listing:
    """A model with blocks, and the pairs of each that a certificate lists."""

    def __init__(self, model: Any, certificate: Any, limits: Limits, work: Allowance) -> None:
        self.model, self.limits = model, limits
        self.costs = Costs(limits, work, memory_for(certificate, limits))
        listed = fields.array(certificate.get("listed"), "listed", len(model.blocks))
        self.pairs = list(map(self._read, model.blocks, listed))
        self.listed_model = with_pairs(model, self.pairs)
        self.whole_model = WholeModel.of(model)

    def _read(self, block: Block, data: Any) -> Pairs:
        fields.record(data, "listed", ("first", "second"))
        n, split = len(block.rows), block.first
        first, second = (indices(data[key], f"listed.{key}", n) for key in ("first", "second"))
        fields.array(second, "listed.second", len(first))
        if split is None:
            require(all(map(lt, first, second)), "a listed pair is not in ascending order")
        elif first:
            require(max(first) < split <= min(second), "a listed pair does not join the two sides")
        places = [u * n + v for u, v in zip(first, second)]
        require(all(map(lt, places, places[1:])), "the listed pairs do not ascend")
        self.costs.allow_listing(block, len(first), self.model.row_names)
        distances = block.distances(first, second)
        require(all(d is not None for d in distances), "a listed pair is not allowed")
        self.costs.allow_columns(block, distances)
        return Pairs(first, second, distances)

    def exclude_the_rest(self, state: State, step: Any) -> bool:
        """From f·z - r·x >= low, f·z <= top and r >= 0, conclude x = 0 where r > top - low.

        Here z are the listed columns and x the unlisted. Return whether no point is left at all.
        """
        try:
            return self._exclude(state, step)
        except Rejected as error:
            raise Rejected(f"unlisted pairs: {error}") from None

    def _exclude(self, state: State, step: Any) -> bool:
        fields.record(step, "the rule", ("multipliers", "cutoff", "round"), ("sets", "step"))
        model, limits = self.model, self.limits
        y = as_list(whole_numbers(step["multipliers"], "multipliers", limits, model.rows))
        mu = whole_number(step["cutoff"], "cutoff", limits)
        require(mu >= 0, "the multiplier of the cutoff is negative")
        rounds = step["round"]
        require(type(rounds) is bool, "round must be true or false")
        require(mu > 0 or not rounds, "there is no cutoff to round")
        require(rounds or "step" not in step, "a step is allowed only with round")
        g = fields.number(step.get("step", 1), "step", limits)
        require(g > 0, "the step is not positive")
        inverse = 1 if g == 1 else whole(1 / gmp.mpq(g))
        for block in model.blocks if rounds else ():
            require((block.cost * inverse).denominator == 1, "a block's cost is not in whole steps")
            require(block.metric != "matrix" or all_whole(block.matrix), "a matrix is not whole")

        facts, multipliers = [i for i, a in enumerate(y) if a], list(filter(None, y))
        sets = step.get("sets", {"parents": [], "multipliers": [], "members": []})
        fields.record(sets, "sets", *_SETS)
        if "sets" in step:
            facts.append(_learn(state, odd_sets(state, {"rule": "odd-sets", **sets})))
            multipliers.append(1)
        if mu:
            facts.append(_cutoff(state, inverse if rounds else None))
            multipliers.append(mu)
        # With no terms, each column is cancelled against its bounds: 0 >= low - top.
        total = _combine(state, facts, multipliers, terms={"columns": [], "values": []})
        state.forget(Split(total, 0, 0))
        if total.low is None:
            raise Rejected("the sum has an infinite side, or no greatest value")
        least, is_open = max(-total.low, 0), total.low <= 0 and not total.strict

        parents = sets["parents"]
        weights = whole_numbers(sets["multipliers"], "the sets' multipliers", limits, len(parents))
        forest = Forest(parents, weights, sets["members"], model.rows)
        self.costs.allow_copies(model.rows, forest.weights)
        own = _own_prices(model, y, forest, set(sets.get("high_members", ())))
        for number, (block, listed) in enumerate(zip(model.blocks, self.pairs)):
            is_member = any(forest.holds(side.row) for side in block.sides)
            require(not is_member, "a side row of a block is a member of a set")
            rate = (-mu if model.maximize else mu) * block.cost * inverse
            prices = [own[i] for i in block.rows]
            self.costs.allow_copies(len(prices), prices)
            self.costs.allow_prices(block, [y[side.row] for side in block.sides])
            for i, values, k in block.sides:
                rate -= y[i] * k
                prices = [p + y[i] * a for p, a in zip(prices, as_list(values))]
            test = Prices(block, listed, whole(rate), prices, forest, least, is_open)
            for u, v in self._suspects(test):
                if test.fails(u, v):
                    what = "negative" if (test.reduced_cost(u, v) or 0) < 0 else "within the gap"
                    raise Rejected(f"the reduced cost of ({u}, {v}) in block {number} is {what}")
        return least == 0 and not is_open

    def _suspects(self, prices: Prices) -> Iterable[tuple[int, int]]:
        """Pairs among which are all that fail."""
        spend = self.costs.for_screen(prices)
        if prices.block.pairs > FEW_PAIRS["numpy" not in sys.modules]:
            with suppress(ImportError, OverflowError):  # no NumPy, or numbers too long for it
                from oddcheck.pairs.screen import suspects

                return suspects(prices, spend)
        return plain_screen.suspects(prices, spend)


def _learn(state: State, fact: Fact) -> int:
    state.learn(number := state.model.rows + len(state.facts), fact)
    return number


def _combine(state: State, facts: list[int], multipliers: list[Number], **more: Any) -> Fact:
    step = {"rule": "combine", "facts": facts, "multipliers": list_to_json(multipliers)}
    return rules.combine(state, step | more)


def _cutoff(state: State, factor: Number | None) -> int:
    """The number of the cutoff's fact. With a factor, it is multiplied by that and rounded."""
    number = _learn(state, rules.cutoff(state, {"rule": "cutoff"}))
    if factor is None:
        return number
    if factor != 1:
        number = _learn(state, _combine(state, [number], [factor]))
    return _learn(state, rules.round_inward(state, {"rule": "round", "fact": number}))


def _own_prices(model: Any, y: list[int], forest: Forest, high: set[int]) -> list[int]:
    """For each row, y + t w(A): its own slack and the crossing column each add w(A), or cancel."""
    prices = list(y)
    for i, position in enumerate(forest.positions):
        if weight := forest.weights[position]:
            is_equation = model.row_lower[i] == model.row_upper[i]
            prices[i] += weight * (1 if is_equation else 0 if i in high else 2)
    return prices
