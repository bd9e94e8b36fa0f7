"""Makes a leaf cheap to check: short multipliers, and only as many remainders as it needs."""

from __future__ import annotations

import math
from collections import defaultdict

from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import needed_masks
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.parities import Parities
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Leaf
from oddcut.lattice.directions import dot
from oddcut.model.vectors import least_sum


class Settler:
    """A leaf that is settled for a bound stays closed for every smaller one."""

    def __init__(self, subproblem: Subproblem, cuts: list[Cut], bound: Number) -> None:
        self.subproblem, self.cuts = subproblem, cuts
        self.cutoff = 0 if bound == math.inf else bound - 1  # θ is at most this
        # What earlier leaves have asked for, by the way to their last split on a remainder.
        self.wanted: defaultdict[tuple[bool, ...], set[int]] = defaultdict(set)

    def settled(self, leaf: Leaf) -> Leaf:
        if leaf.masks is not None:
            return leaf
        path = leaf.path
        fixing = [k for k, branch in enumerate(path) if branch.split.remainder_of]
        parities = Parities(tuple((path[k].split.remainder_of, path[k].high) for k in fixing))
        way = tuple(branch.high for branch in path[: max(fixing, default=-1) + 1])
        # `combine` adds the bounds of y by itself.
        rows = [k for k in leaf.duals if not 0 <= k < self.subproblem.y_bounds]
        cuts = [path[-1 - k].cut if k < 0 else self.cuts[k] for k in rows]
        duals, margin = self._shortened([leaf.duals[k] for k in rows], cuts, parities)
        weights, wanted = [cut.weights for cut in cuts], self.wanted[way]
        masks = needed_masks(weights, duals, parities.fixed, wanted, margin)
        wanted.update(masks)
        return Leaf(path, dict(zip(rows, duals)), masks)

    def _shortened(
        self, duals: list[int], cuts: list[Cut], parities: Parities
    ) -> tuple[list[int], int]:
        """Multipliers of few digits, if the bounds of y can make up for their rounding, and the
        margin by which their sum is a contradiction once every known remainder is fixed."""
        columns = list(zip(*(cut.normal[:-1] for cut in cuts)))
        sides = [cut.side_in(parities) - cut.normal[-1] * self.cutoff for cut in cuts]
        bits, length = options.TALL_SHORT_BITS, max(duals, default=0).bit_length()
        while True:
            short = [dual >> max(0, length - bits) for dual in duals]
            left = [dot(short, column) for column in columns]
            most = least_sum(left, self.subproblem.y_upper, self.subproblem.y_lower)
            if bits >= length or (most is not None and most < dot(short, sides)):
                return short, dot(short, sides) - most
            bits *= 2
