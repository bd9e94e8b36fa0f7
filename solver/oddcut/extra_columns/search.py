"""Best-first search in y, over parity classes and lattice-reduced directions."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import _native, options
from oddcut.extra_columns.descent import descend
from oddcut.extra_columns.master import CellRegion, Master
from oddcut.extra_columns.parities import Parities, positions
from oddcut.extra_columns.switching import Switching
from oddcut.extra_columns.tree import Cell, Leaf, Shape, YSplit
from oddcut.lattice.directions import Directions, Integers, dot
from oddcut.model.vectors import common_denominator
from oddcut.search.best_first import BestFirst
from oddcut.search.lenstra import extent, measure


class CellSearch(BestFirst[Cell]):
    """Invariant: the leaves and the open nodes together hold every y."""

    def __init__(self, master: Master, nodes: list[Cell]) -> None:
        super().__init__(master.control)
        self.master = master
        self.leaves: list[Leaf] = []
        self._shallow: tuple[list[Leaf], Number] | None = None  # what was proved with few leaves
        for node in nodes:
            self.push(node)

    @property
    def best(self) -> Number:
        return self.master.best

    @property
    def goal(self) -> Number:
        return self.master.goal

    @property
    def work(self) -> int:
        return self.master.work

    @cached_property
    def _switching(self) -> Switching:
        return Switching(self.master)

    def rank(self, node: Cell, pushes: int) -> tuple[Number, int]:
        return node.bound, -pushes  # so ties go depth first

    @property
    def open(self) -> list[Cell]:
        lent = [node for _, nodes in self.lent for node in nodes]
        return [entry[-1] for entry in sorted(self.heap)] + lent

    def proved(self) -> tuple[list[Leaf], Number]:
        """Leaves that hold every y, and the bound that they prove.

        After a time limit or a signal, these are the leaves of the tree when it was still small.
        The search is best first, so no other top of the tree of that size would prove much more.
        """
        if self._shallow and self.bound < self.goal and self.control.should_stop():
            return self._shallow
        return self._frontier()

    def expect(self, visits: int) -> None:
        """Remember the tree if it may outgrow a stop's proof. A visit adds one leaf at most,
        or one for each switch."""
        most = visits * (self.master.p if self.master.subproblem.hubs else 1)
        if 0 <= options.TALL_STOP_LEAVES - len(self.leaves) - self.size < most:
            self._shallow = self._frontier()

    def _frontier(self) -> tuple[list[Leaf], Number]:
        return self.leaves + [Leaf(node.path, node.duals) for node in self.open], self.bound

    def visit(self) -> None:
        self.expect(1)
        node = self.pop()
        assert node is not None and not self.lent
        self.visits += 1
        self.master.work += 1
        self.control.statistics.nodes += 1
        successors = [node]
        try:
            successors = self._successors(node)
        finally:
            for successor in successors:
                self.push(successor)

    def _successors(self, node: Cell) -> list[Cell]:
        """Close a node, split it, or learn a cut. Returns the open nodes that take its place."""
        master = self.master
        master.check_stop()
        if node.box is not None:
            return self._switching.successors(node)
        if node.new_class and (master.best_y is None or not node.path):
            descend(master, node)
        node.new_class = False
        region = CellRegion(master, node)
        node.basis, duals, point, _ = region.lowest(node.basis)
        if point is None:
            self.leaves.append(Leaf(node.path, duals))
            return []
        node.bound, node.duals = ceiling_of(point[-1]), duals
        if node.bound >= master.goal:
            return [node]
        choice = self._choose(node, region, point[:-1])
        if not isinstance(choice, YSplit):
            if (known := master.cut_at.get(tuple(choice))) is None:
                best = master.best
                if self.heap and node.bound > self.heap[0][0]:
                    return [node]  # The kernel is dear, and a better point may turn up first.
                if master.evaluate(choice) < best:
                    descend(master, node)
                return [node]
            # The cut made at this point would exclude it, if its remainders were known.
            choice = self._parity_split(self._parity_losses(node, {known: 1}))
        return [node.child(choice, True), node.child(choice, False)]

    def _choose(self, node: Cell, region: CellRegion, y: list[Number]) -> YSplit | Integers:
        """A split, or a point of the node that the relaxation allows."""
        master, parities = self.master, node.parities
        if losses := self._parity_losses(node, dict.fromkeys(master.pool.obstacles, 1)):
            return YSplit.on_remainder(max(losses, key=losses.__getitem__), master.p)
        coordinates = parities.coordinates(y)
        if all(value.denominator == 1 for value in coordinates):
            return list(map(int, y))
        subproblem = master.subproblem
        for j, value in enumerate(y):
            if value in (subproblem.y_lower[j], subproblem.y_upper[j]):
                odd = parities.remainder(1 << j)
                if odd is not None and odd != value % 2:  # One side is empty, so this is free.
                    return YSplit([0] * master.p, {1 << j: 1}, int(value - odd) // 2)
        if node.shape is None:
            return self._measure(node, y)
        if split := self._split_on_parity(node):
            return split
        directions = node.shape.directions(parities, master.p)
        point = parities.point(directions.nearest(coordinates))
        if tuple(point) not in master.cut_at and region.allows(point):
            return point
        return _split_across(node, directions, coordinates) or self._measure(node, y)

    def _measure(self, node: Cell, optimum: list[Number]) -> YSplit | Integers:
        """Find the node's own thin directions. Give a point inside it, or else halve it."""
        master, parities = self.master, node.parities
        region = CellRegion(master, node, improving=True)
        spans, first = measure(region.in_y(node.basis), master.p), node.shape is None
        node.shape, minimise = Shape(spans.chords, spans.rays), region.in_y(node.basis)
        # Most nodes will inherit the first shape, so there the thin forms' true widths pay.
        for _ in range(options.TALL_REFINEMENTS * first):
            thin = node.shape.directions(Parities(), master.p).bounded
            node.shape = Shape(
                node.shape.chords + [extent(minimise, f)[1] for f in thin], spans.rays
            )
        directions = node.shape.directions(parities, master.p)
        node.used, middle = (), parities.coordinates(spans.centre)
        for form in directions.flat:
            if dot(form, middle).denominator != 1:
                return YSplit.beside(parities, form, middle)
        point = region.point_inside(spans, directions, optimum)
        if point is not None and not (tuple(point) in master.cut_at and directions.bounded):
            return point
        return self._split_on_parity(node) or YSplit.beside(parities, directions.bounded[0], middle)

    def _split_on_parity(self, node: Cell) -> YSplit | None:
        """A split on a remainder, if the unknown ones account for much of the node's gap."""
        master = self.master
        if master.best_y is None or len(node.parities.fixed) == master.p:
            return None
        duals = {k: dual for k, dual in node.duals.items() if k >= 0}
        shift = max(0, max(duals.values(), default=0).bit_length() - options.TALL_ROUGH_BITS)
        duals = {k: (dual >> shift) + bool(shift) for k, dual in duals.items()}
        losses = self._parity_losses(node, duals)
        scale = sum(dual * master.pool.normals[k][-1] for k, dual in duals.items())
        if not losses or options.TALL_PARITY_SHARE * sum(losses.values()) < scale * (
            master.goal - node.bound
        ):
            return None
        return self._parity_split(losses)

    def _parity_losses(self, node: Cell, duals: dict[int, int]) -> dict[int, int]:
        """How much a sum of the pool's cuts gives up for each remainder that is not fixed."""
        weights = [self.master.pool.cuts[k].weights for k in duals]
        return _native.parity_losses(weights, list(duals.values()), node.parities.fixed)

    def _parity_split(self, losses: dict[int, Number]) -> YSplit:
        """Split on a remainder that holds most of the loss, or else on the entry of y that settles
        the most the soonest."""
        mask = max(losses, key=losses.__getitem__)
        if 2 * losses[mask] < sum(losses.values()):
            scores: dict[int, Number] = defaultdict(int)
            for mask, loss in losses.items():
                for j in positions(mask):
                    scores[1 << j] += loss << self.master.p - mask.bit_count()
            mask = max(scores, key=scores.__getitem__)
        return YSplit.on_remainder(mask, self.master.p)


def _split_across(node: Cell, directions: Directions, coordinates: list[Number]) -> YSplit | None:
    """The split that cuts a fractional point off by the most, for the width of its direction.

    None if there is none, or if its direction has been used too often to be trusted.
    """
    scale, scaled = common_denominator(coordinates)
    for form in directions.flat:
        if dot(form, scaled) % scale:
            return YSplit.beside(node.parities, form, coordinates)
    scores = []
    for form, square in zip(directions.bounded, directions.squares):
        below = dot(form, scaled) % scale
        scores.append(mpq(below * (scale - below), square))
    if not any(scores) or node.used.count(k := scores.index(max(scores))) == options.FORM_REPEATS:
        return None
    node.used += (k,)
    return YSplit.beside(node.parities, directions.bounded[k], coordinates)
