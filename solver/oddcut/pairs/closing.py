"""Closes the gap that side rows leave, by searching the pairs of least reduced cost."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Stopped, finite
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import part
from oddcut.pairs.answers import Point, from_duals, nothing_unlisted, over_listed, spread
from oddcut.pairs.generation import Generator
from oddcut.pairs.wholes import Array, scattered, wholes
from oddcut.proof.conclusion import Conclusion

Search = Callable[[ArrayModel, Control], Conclusion]  # solves a model that has no block


class Closing:
    """Searches more and more pairs, until no other can give a point that is better by the gap.

    Values are the Lagrangian's. Invariant: `answer` is proved as it stands.
    """

    def __init__(self, generator: Generator, control: Control, search: Search) -> None:
        assert generator.best is not None
        self.generator, self.control, self.search = generator, control, search
        self.duals, self.lagrangian = generator.best, generator.lagrangian
        self.listing, self.answer = generator.listing, from_duals(generator)
        self.point: Point | None = None
        self.value: Number = math.inf
        self.bound = self.root_bound = self.duals.bound(self.lagrangian.whole)
        self.pairs = self.duals.needed  # that are searched, in order
        # No reduced cost is smaller: among the unlisted pairs, and among all that are not searched.
        self.least_unlisted: Number = 0
        self.least: Number = 0
        self.each = 0  # pairs for each vertex, in the last pass

    @property
    def target(self) -> Number:
        return self.generator.control.sufficient_bound(self.value)

    @property
    def ceiling(self) -> Number:
        """No point with a pair that is not searched is better."""
        if self.least == math.inf:
            return math.inf
        return self.duals.bound(self.lagrangian.whole, self.least)

    def run(self) -> Conclusion:
        count = max(options.PAIRS_SEARCHED, options.PAIRS_GROWTH * self.listing.searched)
        with suppress(Stopped):
            self.widen(math.inf, count)
            self.choose(math.inf, count)
            while True:
                found, searched = self.search_pairs(), len(self.pairs)
                self.take(found)
                if self.bound >= self.target or self.control.should_stop():
                    break
                count = min(options.PAIRS_GROWTH * max(count, searched), options.PAIRS_MOST)
                limit: Number = math.inf
                if self.point is not None:
                    limit = self.duals.reach(self.lagrangian.whole, self.target)
                while self.choose(limit, count) < count and self.least_unlisted < limit:
                    self.widen(limit, count)
                if len(self.pairs) == searched:  # The last search had all that can matter.
                    self.take(found)
                    break
        return self.answer

    def widen(self, limit: Number, count: int) -> None:
        self.each = max(options.PAIRS_GROWTH * self.each, count // self.listing.searched, 1)
        least = self.generator.widen(self.duals, finite(limit), self.each)
        self.least_unlisted = max(self.least_unlisted, least)

    def choose(self, limit: Number, count: int) -> int:
        """Add the cheapest pairs below a limit, up to so many in all. Returns how many that is."""
        reduced = self.generator.reduced_costs(self.duals)
        others = np.flatnonzero(~scattered(True, self.pairs, len(reduced)))
        others = others[np.argsort(reduced[others], kind="stable")]
        below = len(others) if limit == math.inf else np.count_nonzero(reduced[others] < limit)
        new = min(below, max(count - len(self.pairs), 0))
        self.pairs = self.listing.in_order(np.concatenate([self.pairs, others[:new]]))
        self.least = min([self.least_unlisted, *reduced[others[new : new + 1]].tolist()])
        return len(self.pairs)

    def search_pairs(self) -> Conclusion:
        own_value = self.lagrangian.own_value

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            best = self.value if best is None else min(own_value(best), self.value)
            bound = self.bound if bound is None else min(own_value(bound), self.ceiling)
            self.generator.control.report(finite(best), finite(max(bound, self.bound)), nodes)

        start = self.point and spread(self.listing, self.point, self.pairs)
        control = replace(self.control, start=start, progress=self.control.progress and progress)
        return self.search(self.listing.listed_model(self.pairs), control)

    def take(self, found: Conclusion) -> None:
        """Make the answer from a search of the present pairs, unless a stop left it a wider gap."""
        lagrangian, first = self.lagrangian, self.listing.model.columns
        gap = math.inf if self.point is None else self.value - self.bound
        if found.point is not None:
            used: Array = wholes(part(found.point, first, len(found.point))) != 0
            point = list(part(found.point, 0, first)), self.pairs[used]
            if (value := lagrangian.value(*point)) < self.value:
                self.point, self.value = point, value
        bound = -math.inf if found.bound is None else lagrangian.own_value(found.bound)
        bound = min(math.inf if found.status == "infeasible" else bound, self.ceiling, self.value)
        answer = Conclusion("limit", found.method, found.p, found.h, steps=found.steps)
        pairs = self.pairs
        if bound <= self.root_bound or self.root_bound >= self.target:
            bound, answer.steps, pairs = self.root_bound, [], None
        if gap < math.inf and gap < self.value - bound:
            return
        self.bound, self.answer = bound, over_listed(self.generator, answer, self.point, pairs)
        if bound < math.inf:
            self.answer.bound = lagrangian.user_value(bound)
        else:  # All pairs are listed, and the duals have nothing to add.
            self.answer.status = "infeasible"
            self.answer.unlisted = nothing_unlisted(self.listing.model)
