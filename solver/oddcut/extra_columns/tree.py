"""The nodes of the search in y are cells. Each holds its whole path, and so can travel alone."""

from __future__ import annotations

import math
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.parities import Parities, pivot, positions
from oddcut.extra_columns.simplex import Basis
from oddcut.lattice import Directions, reduced_directions
from oddcut.lattice.directions import Integers, dot


class YSplit(NamedTuple):
    """`on_y·y + sum(coefficient * half of mask)` is at most `at`, or else greater."""

    on_y: Integers
    on_halves: dict[int, int]
    at: int
    remainder_of: int = 0  # the mask, if the form is just its remainder

    @staticmethod
    def on_remainder(mask: int, p: int) -> YSplit:
        return YSplit([mask >> j & 1 for j in range(p)], {mask: -2}, 0, mask)

    @staticmethod
    def beside(parities: Parities, form: Integers, coordinates: Sequence[Number]) -> YSplit:
        """The split on a form in the coordinates, just above its floor at a point."""
        on_y, on_halves = list(form), {}
        for mask, _ in parities.fixed:
            if on_y[j := pivot(mask)]:
                on_halves[mask], on_y[j] = on_y[j], 0
        return YSplit(on_y, on_halves, floor_of(dot(form, coordinates)))

    def side(self, high: bool) -> Cut:
        """Twice the assumption of one side, with twice a half as its sum less its remainder."""
        sign = 1 if high else -1
        normal = [2 * sign * a for a in self.on_y] + [0]
        for mask, coefficient in self.on_halves.items():
            for j in positions(mask):
                normal[j] += sign * coefficient
        weights = {mask: -sign * coefficient for mask, coefficient in self.on_halves.items()}
        return Cut(normal, 2 * sign * (self.at + high), weights)


class Branch(NamedTuple):
    split: YSplit
    high: bool
    cut: Cut
    side: int  # of the cut, whose remainders are all fixed from here down

    def __reduce__(self) -> tuple[Any, ...]:
        """Most branches are on a remainder. Sharing those keeps a task's nodes light."""
        if mask := self.split.remainder_of:
            return _remainder_branch, (mask, len(self.split.on_y), self.high)
        return Branch, tuple(self)


@lru_cache(4096)
def _remainder_branch(mask: int, p: int, high: bool) -> Branch:
    split = YSplit.on_remainder(mask, p)
    cut = split.side(high)
    return Branch(split, high, cut, cut.side_in(Parities().fixing(mask, high)))


class Leaf(NamedTuple):
    """A path, and multipliers that bound or refute it: k for the pool's cut k, and -1 - k for the
    path's branch k."""

    path: tuple[Branch, ...]
    duals: dict[int, Number]
    masks: list[int] | None = None  # once it is settled: the remainders that it asks to have fixed


class Shape:
    """Differences of y that span a region, and rays that span its recession cone."""

    def __init__(self, chords: list[list[Number]], rays: list[Integers]) -> None:
        self.chords, self.rays = chords, rays
        self._directions: dict[frozenset[int], Directions] = {}

    def directions(self, parities: Parities, p: int) -> Directions:
        """Classes that fix the same masks are shifts of one lattice, and share one reduction."""
        masks = frozenset(mask for mask, _ in parities.fixed)
        if masks not in self._directions:
            chords, rays = (
                [parities.coordinates(v, is_point=False) for v in vs]
                for vs in (self.chords, self.rays)
            )
            self._directions[masks] = reduced_directions(p, chords, rays)
        return self._directions[masks]

    def __reduce__(self) -> tuple[Any, ...]:
        """The directions would be most of a task's bytes. Each process keeps its own instead."""
        return _shape, (pickle.dumps((self.chords, self.rays)),)


@lru_cache(256)
def _shape(spans: bytes) -> Shape:
    return Shape(*pickle.loads(spans))


class Box(NamedTuple):
    """Bounds on y, and the Lagrangian prices to start from."""

    lower: list[int]
    upper: list[int]
    prices: list[float] | None = None


@dataclass
class Cell:
    """The points with some parities, within some splits."""

    path: tuple[Branch, ...] = ()
    parities: Parities = field(default_factory=Parities)
    bound: Number = -math.inf  # no point here has a smaller objective
    duals: dict[int, Number] = field(default_factory=dict)  # prove the bound, as in a Leaf
    basis: Basis | None = None
    shape: Shape | None = None  # of this node or an ancestor
    used: tuple[int, ...] = ()  # the directions that were split on since the shape was measured
    new_class: bool = True  # whether this node is the first with its parities, and was not visited
    box: Box | None = None  # while the search is about switches; then it is the whole region

    def child(self, split: YSplit, high: bool) -> Cell:
        parities = self.parities
        if mask := split.remainder_of:
            parities = parities.fixing(mask, high)
            branch = _remainder_branch(mask, len(split.on_y), high)
        else:
            cut = split.side(high)
            branch = Branch(split, high, cut, cut.side_in(parities))
        path = (*self.path, branch)
        new_class = self.new_class or bool(mask)
        return Cell(
            path, parities, self.bound, self.duals, self.basis, self.shape, self.used, new_class
        )
