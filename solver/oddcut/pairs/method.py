"""Solves a model with blocks: a bound over all pairs, then a search of those that may matter."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from oddcheck.numbers import Number, list_to_json, to_json
from oddcheck.pairs.model import allowed_pairs, with_pairs
from oddcut import options
from oddcut.control import Control, Stopped, finite
from oddcut.model.arrays import ArrayModel, arrays_of
from oddcut.model.listed import Listed
from oddcut.model.vectors import part
from oddcut.pairs.generation import Generator
from oddcut.pairs.lagrangian import Unbounded
from oddcut.pairs.listing import Listing
from oddcut.pairs.multipliers import Multipliers
from oddcut.pairs.space import Unsupported
from oddcut.pairs.wholes import Array, wholes
from oddcut.proof import Proof
from oddcut.proof.conclusion import Conclusion
from oddcut.proof.layout import lay_out

Search = Callable[[ArrayModel, Control], Conclusion]  # solves a model that has no block


def solve_expanded(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    """List every pair. That suits any model and any method, but only while the blocks are small."""
    pairs = allowed_pairs(model)
    whole = arrays_of(with_pairs(model, pairs))
    answer = search(whole, control)
    ends = [(np.array(u, np.int64), np.array(v, np.int64)) for u, v, _ in pairs]
    answer.listed = Listed(ends, lambda: whole)
    answer.unlisted = None if answer.steps is None else nothing_unlisted(model)
    return answer


def solve_blocks(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    """The control is in the model's own units."""
    try:
        return _generate(model, control, search)
    except (Unsupported, Unbounded):
        return solve_expanded(model, control, search)


def _generate(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    generator = Generator(Listing(model), control)
    lagrangian = generator.lagrangian
    try:
        generator.start()
        generator.converge([0] * len(lagrangian.sides))
        if lagrangian.sides and not generator.refuted:
            _price_side_rows(generator)
    except Stopped:
        generator.salvage()
    if lagrangian.sides and generator.best is not None and not generator.refuted:
        return _Closing(generator, control, search).run()
    return _from_duals(generator)


def _price_side_rows(generator: Generator) -> None:
    """Half of the time is kept for the search, which finds the points."""
    from oddcut.pairs.prices import raise_bound

    control = generator.control
    if control.deadline is not None:
        generator.control = replace(control, deadline=(time.time() + control.deadline) / 2)
    with suppress(Stopped):
        raise_bound(generator)
    generator.control = control


def _from_duals(generator: Generator) -> Conclusion:
    """The answer where the duals are all of the proof."""
    lagrangian, duals, first = generator.lagrangian, generator.best, generator.listing.model.columns
    answer = Conclusion(
        "limit", "branch-cut" if lagrangian.sides else "matching", h=len(lagrangian.sides)
    )
    if generator.refuted:
        return _listed(generator, replace(answer, status="infeasible", steps=[]), None)
    if duals is not None:
        answer.bound, answer.steps = lagrangian.user_value(duals.bound(lagrangian.whole)), []
    if generator.last is None or lagrangian.sides:
        return _listed(generator, answer, None)
    point = generator.last.point
    own = lagrangian.with_loose(point[:first].tolist())
    return _listed(generator, answer, (own, np.flatnonzero(point[first:])))


Point = tuple[list[Number], Array]  # the values of the model's own columns, and the pairs in use


def _listed(
    generator: Generator, answer: Conclusion, point: Point | None, pairs: Array | None = None
) -> Conclusion:
    """Put an answer in terms of some pairs in order; by default, of as few as it needs."""
    listing, duals, first = generator.listing, generator.best, generator.listing.model.columns
    if pairs is None:
        needed = [np.zeros(0, np.int64), *([duals.needed] if duals else []), *(point or ())[1:]]
        pairs = listing.in_order(np.unique(np.concatenate(needed)))
    places = np.arange(first + len(listing))
    places[first + pairs] = np.arange(first, first + len(pairs))
    if point is not None:
        answer.point = _spread(listing, point, pairs)
    if answer.steps is not None:
        assert duals is not None
        answer.unlisted = _rule(generator, duals, places)
    ends = [(u, v) for _, u, v, _ in listing.by_block(pairs)]
    answer.listed = Listed(ends, lambda: listing.listed_model(pairs))
    if point is not None:
        answer.objective = generator.lagrangian.user_value(generator.lagrangian.value(*point))
    return answer


def _spread(listing: Listing, point: Point, pairs: Array) -> list[Number]:
    used = np.zeros(len(listing), np.int64)
    used[point[1]] = 1
    return point[0] + used[pairs].tolist()


def _rule(generator: Generator, duals: Multipliers, places: Array) -> dict[str, Any]:
    """The certificate's `unlisted`. `places` gives the listed column for each of the listing."""
    lagrangian = generator.lagrangian
    rounds, step = lagrangian.whole and duals.scale > 0, abs(lagrangian.unit)
    rule: dict[str, Any] = {
        "multipliers": list_to_json(duals.rows.tolist()),
        "cutoff": to_json(duals.scale if rounds else int(duals.scale * step.denominator)),
        "round": rounds,
    }
    if rounds and step != 1:
        rule["step"] = to_json(step)
    if (sets := duals.sets).parents:
        exceptions = [(k, int(places[j])) for k, j in sets.column_exceptions]
        high = places[sets.high_columns].tolist()
        sets = replace(sets, high_columns=high, column_exceptions=exceptions)
        proof = Proof(len(duals.rows), len(places))
        proof.root.close(proof.root.odd_sets(sets, range(proof.rows)))
        rule["sets"] = {key: value for key, value in lay_out(proof)[0].items() if key != "rule"}
    return rule


class _Closing:
    """Searches the listed pairs, and lists more until no other can give a better point.

    Values are the Lagrangian's. Invariant: `answer` is proved as it stands.
    """

    def __init__(self, generator: Generator, control: Control, search: Search) -> None:
        assert generator.best is not None
        self.generator, self.control, self.search = generator, control, search
        self.duals, self.lagrangian = generator.best, generator.lagrangian
        self.answer = _from_duals(generator)
        self.point: Point | None = None
        self.value: Number = math.inf
        self.bound = self.duals.bound(self.lagrangian.whole)
        self.least: int | None = 0  # of the reduced costs of the unlisted pairs; None if all are in

    @property
    def target(self) -> Number:
        return self.generator.control.sufficient_bound(self.value)

    def run(self) -> Conclusion:
        generator, listing = self.generator, self.generator.listing
        each = max(options.PAIRS_BESIDE // listing.searched, 2)
        with suppress(Stopped):
            self.least = generator.widen(self.duals, None, each)
            while not self.search_listed() and len(listing) < options.PAIRS_MOST:
                limit = None if self.point is None else self.reach(self.target)
                enough = min(options.PAIRS_GROWTH * len(listing), options.PAIRS_MOST)
                while self.least is not None and len(listing) < enough:
                    if limit is not None and self.least >= limit:
                        break
                    self.least = max_or_none(self.least, generator.widen(self.duals, limit, each))
                    each *= options.PAIRS_GROWTH
                if len(listing) == self.searched:  # The last search had all that can matter.
                    self.take(*self.found)
                    break
        return self.answer

    def reach(self, bound: Number) -> int:
        return self.duals.reach(self.lagrangian.whole, bound)

    def ceiling(self) -> Number:
        """No point with an unlisted pair is better."""
        return (
            math.inf if self.least is None else self.duals.bound(self.lagrangian.whole, self.least)
        )

    def search_listed(self) -> bool:
        """Returns whether that was the last search."""
        listing, own_value = self.generator.listing, self.lagrangian.own_value
        pairs, self.searched = listing.in_order(), len(listing)

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            best = self.value if best is None else min(own_value(best), self.value)
            bound = self.bound if bound is None else min(own_value(bound), self.ceiling())
            self.generator.control.report(finite(best), finite(max(bound, self.bound)), nodes)

        start = self.point and _spread(listing, self.point, pairs)
        control = replace(self.control, start=start, progress=self.control.progress and progress)
        found = self.search(listing.listed_model(pairs), control)
        self.found = found, pairs
        self.take(found, pairs)
        return self.bound >= self.target or control.should_stop()

    def take(self, found: Conclusion, pairs: Array) -> None:
        lagrangian, first = self.lagrangian, self.generator.listing.model.columns
        gap = math.inf if self.point is None else self.value - self.bound
        if found.point is not None:
            point = (
                list(found.point[:first]),
                pairs[wholes(part(found.point, first, len(found.point))) != 0],
            )
            value = lagrangian.value(*point)
            if value < self.value:
                self.point, self.value = point, value
        bound = -math.inf if found.bound is None else lagrangian.own_value(found.bound)
        bound = min(math.inf if found.status == "infeasible" else bound, self.ceiling(), self.value)
        least = self.duals.bound(lagrangian.whole)
        if gap < math.inf and gap < self.value - max(
            bound, least
        ):  # A stop has cut this search short.
            return
        answer = Conclusion("limit", found.method, found.p, found.h, steps=found.steps)
        self.bound = bound
        if bound <= least or least >= self.target:
            self.bound, answer.steps, pairs = least, [], None
        if self.bound == math.inf:  # All pairs are listed, and the duals have nothing to add.
            answer = replace(_listed(self.generator, answer, None, pairs), status="infeasible")
            self.answer = replace(answer, unlisted=nothing_unlisted(self.generator.listing.model))
        else:
            answer.bound = lagrangian.user_value(self.bound)
            self.answer = _listed(self.generator, answer, self.point, pairs)


def max_or_none(a: int, b: int | None) -> int | None:
    return None if b is None else max(a, b)


def nothing_unlisted(model: ArrayModel) -> dict[str, Any]:
    """The rule where every pair is listed."""
    return {"multipliers": [0] * model.rows, "cutoff": 0, "round": False}
