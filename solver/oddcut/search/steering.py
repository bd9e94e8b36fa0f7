"""Decides how to split a node: on a column while that makes progress, else on a lattice form."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from itertools import compress

from oddcheck.numbers import Number
from oddcut import options
from oddcut.lp.guide import Array
from oddcut.search.box import Box
from oddcut.search.branching import Pseudocosts, choose_column
from oddcut.search.directions import Shadow, ball_frame, has_worn_out, split_in_frame
from oddcut.search.matrix import Row
from oddcut.search.relaxation import Relaxation, Solution
from oddcut.search.tree import Node, Split


class Steering:
    """`offer` takes each point that turns up, and says whether it is the best so far."""

    def __init__(
        self, relaxation: Relaxation, root: Box, offer: Callable[[list[Number] | None], bool]
    ) -> None:
        self.relaxation, self.root, self.offer = relaxation, root, offer
        self.pseudocosts = Pseudocosts(relaxation.matrix.columns)
        # Exact LPs are dear in a large model, so there a column may wander for longer.
        self.patience = len(relaxation.matrix.index) // 100
        self._asked = 0  # the nodes at the last call of `suits_lattice`
        self.wandered = False
        self.drift = 0  # the most splits of one unbounded column on a path, beyond the patience

    def choose(
        self, node: Node, box: Box, solution: Solution, columns: Array, best: Number
    ) -> tuple[Split, bool]:
        """A split that cuts the LP's optimum off, and whether the node needs a new frame."""
        frame = node.frame
        if frame is not None and (split := split_in_frame(frame, solution)):
            return split, has_worn_out(node, frame, split)
        split = choose_column(self.relaxation, self.pseudocosts, box, solution, columns, best)
        (column,) = split.terms
        low, high = box.bounds(column)
        if low is not None and high is not None and high - low <= 1:
            return split, False
        depths = [above.depth for above in node.ancestors() if above.terms == split.terms]
        if None in self.root.bounds(column):
            node.wandering = max(node.wandering, len(depths) // options.WANDERING_SPLITS)
            self.drift = max(self.drift, len(depths) - self.patience)
        if frame is None:
            return split, len(depths) >= self.patience + options.WANDERING_SPLITS
        return split, sum(depth >= frame.depth for depth in depths) > self.patience

    def suits_lattice(self, solved: int) -> bool:
        """Whether the whole tree needs a frame: it is slow, over a few wide columns, or over some
        more that are in an equation with large coefficients."""
        # Tasks add many nodes at once, so the count may jump over a mark.
        passed = [
            mark
            for mark in (options.LATTICE_NODES, options.KNAPSACK_NODES)
            if self._asked < mark <= solved
        ]
        self._asked = solved
        if not self.wandered and not passed:
            return False
        free = self.relaxation.objective.integer & ~self.root.fixed()
        if free.sum() <= options.LATTICE_COLUMNS and (free & (self.root.widths() != 1)).any():
            return True
        return options.KNAPSACK_NODES in passed and bool(self._knapsack_equations(self.root))

    def _knapsack_equations(self, box: Box) -> list[Row]:
        """The equations, if one is a knapsack and the model is small, whole and bounded."""
        matrix, free = self.relaxation.matrix, ~box.fixed()
        plain = self.relaxation.objective.integer & (box.widths() < math.inf)
        if (
            not options.LATTICE_COLUMNS < free.sum() <= options.KNAPSACK_COLUMNS
            or not plain[free].all()
        ):
            return []
        equations = matrix.sides.fixed()
        large = matrix.sums(
            free[matrix.index] & (abs(matrix.floats) > options.KNAPSACK_COEFFICIENT)
        )
        return (
            list(compress(matrix.rows, equations))
            if (2 * large > free.sum())[equations].any()
            else []
        )

    def reframe(
        self, node: Node, box: Box, solution: Solution, best: Number, otherwise: Split
    ) -> Split | None:
        """Give a node a frame over the columns that its path has split most often, and split it.

        The exact solution must beat `best`. None if a better point should be used first.
        """
        self.wandered = True
        if equations := self._knapsack_equations(box):
            node.frame = ball_frame(equations, box, node.depth)
            return split_in_frame(node.frame, solution) or otherwise
        uses = Counter(j for above in node.ancestors() for j in above.terms or ())
        free = (self.relaxation.objective.integer & ~box.fixed()).nonzero()[0].tolist()
        widths = box.widths()
        free.sort(key=lambda j: (widths[j] == 1, -uses[j], -widths[j]))
        region = Shadow(
            self.relaxation, box, sorted(free[: options.LATTICE_COLUMNS + node.depth // 8]), best
        )
        node.frame = region.frame(node.depth)
        improved = self.offer(region.inner_point())
        return region.thinnest_split() or (None if improved else otherwise)
