"""Passes over all pairs of a block, for those of small reduced cost.

Doubles find the candidates, and miss none. Where they are not exact, whole numbers then decide.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from oddcut import options
from oddcut._native import PairSearch
from oddcut.control import Control, Stopped
from oddcut.pairs.space import Space
from oddcut.pairs.wholes import Array, largest, scattered, weighted

_EXACT = 2**47  # below this, the errors of a pass stay far under a half
_SLOP = 2.0**-47  # by which each term is otherwise moved outward: far more than its errors


class Forest(NamedTuple):
    """Odd sets in preorder, after a set 0 that holds everything."""

    parents: Array
    weights: Array  # the multipliers of each set and of its ancestors

    def shared(self, a: Array, b: Array) -> Array:
        """The weight of the smallest set around two others. Linear in the depth, for each."""
        low, high = np.minimum(a, b), np.maximum(a, b)
        apart = np.flatnonzero(low != high)
        while len(apart):
            ends = low[apart], self.parents[high[apart]]
            low[apart], high[apart] = np.minimum(*ends), np.maximum(*ends)
            apart = apart[ends[0] != ends[1]]
        return self.weights[low]


class Found(NamedTuple):
    vertices: Array  # that were searched from
    partners: Array
    reduced: Array  # doubles in the pass's `unit`, and not above the truth
    least_left: float  # the same for the other pairs; minus infinity if a quota hid some


@dataclass
class Pricing:
    """The reduced cost of a pair: rate * distance - its potentials + 2 w(the set around both)."""

    space: Space
    rate: int
    potentials: Array  # by vertex
    homes: Array  # by vertex: its smallest set
    forest: Forest

    @staticmethod
    def by_distance(space: Space, rate: int) -> Pricing:
        zeros, one = np.zeros(space.size, np.int64), np.zeros(1, np.int64)
        return Pricing(space, rate, zeros, zeros, Forest(one, one))

    def nearest_first(self, sign: int) -> tuple[Pricing, int]:
        """A pricing that breaks ties by distance, and what stands for a reduced cost of 0 in it."""
        factor = 4 * self.space.farthest + 4
        potentials, weights = (
            weighted([(factor, a)], len(a)) for a in (self.potentials, self.forest.weights)
        )
        forest = Forest(self.forest.parents, weights)
        rate = factor * self.rate + sign
        return replace(self, rate=rate, potentials=potentials, forest=forest), -factor // 2

    def reduced(self, u: Array, v: Array) -> Array:
        """Exact, for pairs with u < v."""
        shared = self.forest.shared(self.homes[u], self.homes[v])
        ends = (-1, self.potentials[u]), (-1, self.potentials[v])
        return weighted([(self.rate, self.space.distances(u, v)), *ends, (2, shared)], len(u))


class Pass:
    """Looks for the pairs with a reduced cost below a limit, other than some that are known."""

    def __init__(
        self, pricing: Pricing, limit: int | None, known: tuple[Array, Array], control: Control
    ) -> None:
        self.pricing, self.limit, self.control = pricing, limit, control
        space, (parents, weights) = pricing.space, pricing.forest
        self.space, self._known = space, known
        self.orthant = -1  # as in pass.h
        self.unfinished = np.zeros(space.size, bool)  # vertices that `each` or a quota held back
        others = 2 * largest(pricing.potentials) + 2 * largest(weights) + abs(limit or 0)
        size = abs(pricing.rate) * max(space.farthest, 1) + others
        self.exact = space.exact and size < _EXACT
        factor = pricing.rate * space.unit
        self.unit = 1 if self.exact else max(abs(factor), size >> 900, 1)
        potentials, weights = (self._doubles(a) for a in (pricing.potentials, weights))
        self.threshold = math.inf if limit is None else limit / self.unit
        if not self.exact:
            potentials += _SLOP * np.abs(potentials)
            weights -= _SLOP * weights
            self.threshold += _SLOP * abs(self.threshold)
            if size.bit_length() > 900:  # Terms may have been too small for a double.
                self.threshold += 2.0**-900
        slop = 0.0 if self.exact else _SLOP
        sets = pricing.homes, parents, weights
        self._request = (factor / self.unit, slop, self.threshold, potentials, *sets)

    def _doubles(self, array: Array) -> Array:
        if array.dtype == np.int64 and self.unit < 2**1000:
            return array / float(self.unit)
        return (array.astype(object) / self.unit).astype(float)

    def in_whole_units(self, reduced: float) -> int:
        """A whole number that is at most what a finite double of this pass stands for."""
        return math.floor(Fraction(reduced - 2.0**-900 * (not self.exact)) * self.unit)

    def search(self, each: int, quota: int = 0, sources: Array = None) -> Iterator[Found]:
        """For some vertices of one side, by default the smaller, the best pairs, in parts.

        After `quota` vertices have found a partner, the others no longer see it.
        """
        space, control = self.space, self.control
        sources = space.order() if sources is None else sources
        forward = self.limit is not None  # One end is enough, unless each is to get its best.
        each, count = min(each, space.size), len(sources)
        is_long = space.work * count > options.PAIRS_SHARED_WORK and space.block.metric != "matrix"
        jobs = min(control.jobs, count) if is_long else 1
        parts = np.array_split(
            sources, min(jobs * -(-count * each // options.PAIRS_IN_A_PART), count)
        )
        quota = quota and max(quota // len(parts), 1)
        request, work = (
            (*self._request, *self._skipped(sources), each, quota, forward, self.orthant),
            0,
        )
        for first in range(0, len(parts), jobs):
            if jobs == 1:
                results = [space.search.price(*request, parts[first], control.should_stop)]
            else:
                from oddcut.parallel.tasks import run_tasks

                tasks = [(space.data, (*request, part)) for part in parts[first : first + jobs]]
                results = run_tasks(control, _search_part, tasks)
            for result in results:
                if result is None:
                    raise Stopped
                work += result[4]
                vertices, partners = (np.frombuffer(data, np.int64) for data in result[:2])
                if quota:
                    self.unfinished |= np.bincount(vertices, minlength=space.size) >= each
                    self.unfinished |= np.bincount(partners, minlength=space.size) >= quota
                yield Found(vertices, partners, np.frombuffer(result[2]), result[3])
        space.work = work // count
        control.statistics.passes += 1

    def _skipped(self, sources: Array) -> tuple[Array, Array]:
        """The known partners of each source, in order, as `start` and `index`."""
        (u, v), size = self._known, self.space.size
        wanted = scattered(True, sources, size)
        keys = np.concatenate([(u * size + v)[wanted[u]], (v * size + u)[wanted[v]]])
        keys.sort()
        return np.searchsorted(keys, np.arange(size + 1) * size), keys % size

    def pairs(self, each: int, quota: int = 0, sources: Array = None) -> tuple[Array, float]:
        """Those that `search` finds and that are truly below the limit, and `least_left`.

        Each pair comes once, as u * size + v.
        """
        keys, least, size = [], math.inf, self.space.size
        for found in self.search(each, quota, sources):
            ends = found.vertices, found.partners
            u, v = np.minimum(*ends), np.maximum(*ends)
            if not self.exact and self.limit is not None:
                below = self.pricing.reduced(u, v) < self.limit
                u, v = u[below], v[below]
            keys.append(u * size + v)
            least = min(least, found.least_left)
        return distinct(np.concatenate(keys)), least

    def suspects(self, earlier: Pass) -> Array:
        """The vertices that may have violators, given that those of an earlier pass are known.

        None for all. In the last rounds between two sides, few potentials rise.
        """
        old, new = earlier.pricing, self.pricing
        if old.homes.any() or new.homes.any() or not self.space.first:
            return None
        if (old.rate, earlier.limit) != (new.rate, self.limit):
            return None
        return earlier.unfinished | (new.potentials > old.potentials)

    def violators(self, suspects: Array = None) -> Array:
        """Some pairs below the limit, unless there is none. Each has an end among the suspects."""
        space, keys = self.space, [np.zeros(0, np.int64)]
        groups = [space.order()]
        if suspects is not None and np.count_nonzero(suspects) < len(groups[0]):
            groups = [order[suspects[order]] for order in map(space.order, (False, True))]
        for sources in filter(len, groups):
            each = options.PAIRS_EACH
            found, least = self.pairs(each, options.PAIRS_QUOTA, sources)
            while not len(found) and least < self.threshold:  # Near ties may hide them.
                each *= options.PAIRS_GROWTH**2
                found, least = self.pairs(each, 0, sources)
            keys.append(found)
        return distinct(np.concatenate(keys))


def distinct(keys: Array) -> Array:
    keys = np.sort(keys)
    return keys[np.append(True, keys[1:] != keys[:-1])] if len(keys) else keys


def _search_part(control: Control, data: tuple[Any, ...], request: tuple[Any, ...]) -> Any:
    return PairSearch(*data).price(*request, control.should_stop)
