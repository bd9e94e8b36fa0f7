"""Lists pairs until the duals of the listed ones hold for all."""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Stopped
from oddcut.model.vectors import absent, replaced, take
from oddcut.pairs.lagrangian import Lagrangian, Solved
from oddcut.pairs.listing import Listing
from oddcut.pairs.multipliers import Multipliers
from oddcut.pairs.pricing import Pass, Pricing, distinct
from oddcut.pairs.wholes import Array, numbers


class Generator:
    """`best` are the strongest duals that hold for all pairs; a scale of 0 refutes the model."""

    def __init__(self, listing: Listing, control: Control) -> None:
        self.listing, self.lagrangian = listing, Lagrangian(listing)
        self.control = control.reporting(self.lagrangian.user_value)
        self.best: Multipliers | None = None
        self.last: Solved | None = None  # the latest optimum over the listed pairs
        self._passes: dict[int, Pass] = {}  # for each block, the last one for violators

    @property
    def refuted(self) -> bool:
        return self.best is not None and not self.best.scale

    def start(self) -> None:
        """List near neighbours, spread so that they most likely hold a point."""
        listing = self.listing
        for b, space in enumerate(listing.spaces):
            rows = listing.rows[listing.starts[b] : listing.starts[b + 1]]
            pricing = Pricing.by_distance(space, self._sign(b))
            search = Pass(pricing, None, listing.ends(b), self.control)
            if space.first:
                keys = self._across(search, rows[: space.first], rows[space.first :])
            else:
                keys = self._among(search, rows)
            listing.add(b, distinct(np.concatenate(keys)))

    def _among(self, search: Pass, rows: Array) -> list[Array]:
        space, need = search.space, max(self._degrees(rows)[0], 1)
        if space.block.dimension == 2 and search.pricing.rate > 0:
            each, keys = options.PAIRS_IN_A_QUADRANT + (need - 1) // 2, []
            for search.orthant in range(4):
                keys.append(search.pairs(each, 4 * each)[0])
        else:
            each = options.PAIRS_FIRST + 2 * (need - 1)
            keys = [search.pairs(each, 2 * each)[0]]
        # Neighbours in this order have a perfect matching, and with a step of 2 a cycle.
        order = space.order()
        for step in range(1, min(need, space.size - 1) + 1):
            ends = order[:-step], order[step:]
            u, v = np.minimum(*ends), np.maximum(*ends)
            keys.append((u * space.size + v)[space.allows(u, v)])
        return keys

    def _across(self, search: Pass, *sides: Array) -> list[Array]:
        """A share of each vertex's pairs is a fractional point, where the quotas were enough."""
        keys, smaller = [], len(sides[1]) < len(sides[0])
        for side in smaller, not smaller:
            need, room = self._degrees(sides[side])[0], self._degrees(sides[not side])[1]
            has_slacks = np.isin(sides[side], self.lagrangian.entries[0]).any()
            if side == smaller or (need and not has_slacks):
                each = options.PAIRS_FIRST * max(need, 1)
                sources = search.space.order(side)
                keys.append(search.pairs(each, options.PAIRS_FIRST * room, sources)[0])
        return keys

    def _degrees(self, rows: Array) -> tuple[int, int]:
        """How many pairs these vertices need on average, and can take; 0 for no limit."""
        model, count = self.listing.model, len(rows)
        lower, upper = (take(side, numbers(rows)) for side in (model.row_lower, model.row_upper))
        need = sum(replaced(lower, absent(lower), [0] * len(absent(lower))))
        room = 0 if len(absent(upper)) else max(-(-sum(upper) // count), 1)
        most = len(self.listing.rows)
        return min(max(-(-need // count), 0), most), min(room, most)

    def _sign(self, b: int) -> int:
        return -1 if self.lagrangian.rates[b] < 0 else 1

    def converge(self, prices: list[Number], floor: Number = -math.inf, costs: bool = True) -> bool:
        """Solve at these prices over all pairs. False if it gave up, with a bound below `floor`.

        Without `costs`, that is if the prices do not refute the model.
        """
        while True:
            duals, point = solved = self.lagrangian.solve(prices, costs, self.control)
            if duals.scale:
                self.last = solved
            if duals.bound(False) < floor if duals.scale else duals.value <= 0:
                return False
            if not self._add_violators(duals):
                break
            if point is not None and duals.scale and not self.lagrangian.sides:
                self.control.report(duals.bound(False), None, 0)
        if not duals.scale or self.best is None or duals.bound(False) > self.best.bound(False):
            self.best = duals
        return True

    def _add_violators(self, duals: Multipliers) -> int:
        listing, before = self.listing, len(self.listing)
        for b in range(len(listing.spaces)):
            pricing, limit = self.lagrangian.pricing(b, duals), 0
            if not duals.scale:
                pricing, limit = pricing.nearest_first(self._sign(b))
            search = Pass(pricing, limit, listing.ends(b), self.control)
            earlier, self._passes[b] = self._passes.get(b), search
            listing.add(b, search.violators(earlier and search.suspects(earlier)))
        return len(listing) - before

    def widen(self, duals: Multipliers, limit: int | None, each: int) -> Number:
        """List for each vertex its best pairs with a reduced cost below the limit, if there is one.

        Returns what the reduced costs of the other pairs are at least; infinite if none is left.
        """
        listing, left = self.listing, []
        for b in range(len(listing.spaces)):
            search = Pass(self.lagrangian.pricing(b, duals), limit, listing.ends(b), self.control)
            keys, least = search.pairs(each)
            listing.add(b, keys)
            if least < search.threshold:
                left.append(max(search.in_whole_units(least), 0))
            if limit is not None:
                left.append(limit)
        return min(left, default=math.inf)

    def reduced_costs(self, duals: Multipliers) -> Array:
        """Of the listed pairs, by the rule. It does not apply to those that the duals need."""
        listing, reduced = self.listing, np.zeros(len(self.listing), np.int64)
        for b in range(len(listing.spaces)):
            own = self.lagrangian.pricing(b, duals).reduced(*listing.ends(b))
            reduced = reduced.astype(np.result_type(reduced, own), copy=False)
            reduced[listing.of_block(b)] = own
        return reduced

    def salvage(self) -> None:
        """After a stop, make the last duals hold for all pairs, if one quick pass can do that."""
        if self.best is not None or self.last is None:
            return
        listing, duals, drops = self.listing, self.last.duals, dict[int, int]()
        known = len(self.last.point) - listing.model.columns
        deadline = time.time() + options.SECONDS_TO_GIVE_UP
        control = replace(self.control, deadline=deadline, interrupted=None, jobs=1)
        for b in range(len(listing.spaces)):
            rows = listing.rows[listing.starts[b] :]
            search = Pass(self.lagrangian.pricing(b, duals), 0, listing.ends(b, known), control)
            try:
                for found in search.search(1):
                    for i, reduced in zip(rows[found.vertices].tolist(), found.reduced.tolist()):
                        drops[i] = max(drops.get(i, 0), -search.in_whole_units(reduced))
            except Stopped:
                return
        self.best = self.lagrangian.lowered(duals, drops)
