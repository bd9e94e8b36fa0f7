"""Multipliers of the rows and of odd sets: a bound, and a price for every pair."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut.matching.result import OddSets
from oddcut.model.vectors import ratio
from oddcut.pairs.pricing import Forest
from oddcut.pairs.wholes import Array, wholes


@dataclass
class Multipliers:
    """They show `scale * cost·z >= value + the reduced costs of the unlisted pairs in use`.

    The costs are the whole ones of `Lagrangian`. A scale of 0 with a positive value is a proof that
    the listed pairs have no point. Both hold for any listing with the pairs in `needed`.
    """

    scale: int
    value: Number
    rows: Array  # a multiplier for each row of the model
    sets: OddSets  # over the kernel's rows, and the columns of the listing
    set_rows: Array  # the model's row for each of the kernel's
    needed: Array  # the pairs whose reduced costs are negative, or are not those of the rule

    def bound(self, whole: bool, least: Number = 0) -> Number:
        """What follows if no pair of a reduced cost below `least` gives a better point."""
        bound = ratio(self.value + least, self.scale)
        return ceiling_of(bound) if whole else bound

    def reach(self, whole: bool, bound: Number) -> int:
        """The smallest `least` that gives this bound."""
        if whole:
            return int(-ceiling_of(self.value - self.scale * (ceiling_of(bound) - 1))) + 1
        return int(ceiling_of(self.scale * bound - self.value))

    @cached_property
    def forest(self) -> Forest:
        weights = [0]
        for parent, multiplier in zip(self.sets.parents, self.sets.multipliers):
            weights.append(weights[parent + 1] + multiplier)
        return Forest(np.array([-1, *self.sets.parents]) + 1, wholes(weights))

    @cached_property
    def homes(self) -> Array:
        """For each row, its smallest set in the forest."""
        members, homes = self.sets.members, np.zeros(len(self.rows), np.int64)
        sizes = np.fromiter(map(len, members), np.int64, len(members))
        rows = np.fromiter(chain.from_iterable(members), np.int64)
        homes[self.set_rows[rows]] = np.repeat(np.arange(1, len(members) + 1), sizes)
        return homes
