"""Inequalities in y, the objective θ and remainders, and the pool that holds them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from oddcheck.numbers import Number
from oddcut._native import Screen, greatest_sum
from oddcut.extra_columns.parities import Parities
from oddcut.matching.result import OddSets

_MOST_SCREENED = 62  # entries of y: a mask must fit in a machine word
_FLOAT_LIMIT = 2**450  # a product of two such numbers is still a float


class Duals(NamedTuple):
    """The evidence for a cut: multipliers of rows, and odd sets."""

    rows: dict[int, int]
    sets: OddSets
    attachments: list[tuple[int, int, bool]]  # a set, its mask, and the remainder that makes it odd
    ties: Mapping[int, dict[int, int]] = {}  # by hub and column: of `x <= upper bound * switch`


@dataclass
class Cut:
    """`normal·(y, θ) + sum(weight * remainder of mask) >= side`, at every point of the model."""

    normal: list[int]  # θ's coefficient comes last, and is not negative
    side: int
    weights: dict[int, int] = field(default_factory=dict)  # by mask; none is zero
    duals: Duals | None = None  # None for a bound of y, or a side of a split

    def side_in(self, parities: Parities) -> int:
        """What `normal·(y, θ)` is at least, with each unknown remainder at its worst."""
        return self.side - greatest_sum(self.weights, parities.fixed)

    @cached_property
    def best_side(self) -> int:
        """What `normal·(y, θ)` is at least, in the class where the cut was made."""
        return self.side - sum(weight for weight in self.weights.values() if weight < 0)


class Pool:
    """Cuts are only ever appended, so their numbers last."""

    def __init__(self, p: int, cuts: Iterable[Cut]) -> None:
        self.cuts: list[Cut] = []
        self.normals: list[list[int]] = []
        self.obstacles: list[int] = []  # the cuts that restrict remainders alone
        self.sides: defaultdict[Parities, dict[int, int]] = defaultdict(dict)  # as far as needed
        self._screen = Screen(p + 1) if p <= _MOST_SCREENED else None
        for cut in cuts:
            self.add(cut)

    def add(self, cut: Cut) -> int:
        if not any(cut.normal):
            self.obstacles.append(len(self.cuts))
        self.cuts.append(cut)
        self.normals.append(cut.normal)
        if screen := self.screen([*cut.normal, cut.side, *cut.weights.values()]):
            screen.add(cut.normal, cut.side, cut.weights)
        else:
            self._screen = None
        return len(self.cuts) - 1

    def screen(self, numbers: Sequence[Number]) -> Screen | None:
        """The pool in floating point, if floats hold it and these numbers."""
        return self._screen if _fits_floats(numbers) else None


def _fits_floats(values: Sequence[Number]) -> bool:
    return max(map(abs, values), default=0) < _FLOAT_LIMIT
