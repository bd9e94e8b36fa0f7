"""An exact simplex method for few free variables and many inequalities.

It is as sure at 10^30 as at 10, where a solver in floating point cannot resolve one lattice step.
Each pivot solves its small systems afresh, so a basis is just a list of rows, and any will do as a
start.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from operator import mul
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut import options
from oddcut.lattice.directions import Integers, dot

# One tight row for each variable, all independent. None in place k stands for `z[k] = 0`.
Basis: TypeAlias = list[int | None]


class Minimum(NamedTuple):
    """With a point and no ray, `duals` sum the rows to a positive multiple of the objective.
    Without a point, they sum them to `0 >= something positive`, or show it to be above a limit."""

    basis: Basis
    duals: dict[int, int]
    point: list[Number] | None = None
    ray: Integers | None = None


class _Corner:
    """A basis, and the sides of its rows."""

    def __init__(self, region: Region, basis: Basis) -> None:
        from flint import fmpz_mat

        self.basis, size = basis, len(basis)
        self.matrix = fmpz_mat(
            [
                [int(j == k) for j in range(size)] if row is None else region.normals[row]
                for k, row in enumerate(basis)
            ]
        )
        self.sides = [0 if row is None else region.sides[row] for row in basis]

    @cached_property
    def point(self) -> tuple[Integers, int]:
        """As a whole vector and its denominator."""
        return _solve(self.matrix, self.sides)

    def in_rows(self, form: Sequence[int]) -> tuple[Integers, int]:
        """The multipliers that sum the rows to a form, and their denominator."""
        return _solve(self.matrix.transpose(), form)

    def edge(self, k: int, sign: int) -> Integers:
        """The direction that changes only the row in place k."""
        return _solve(self.matrix, [sign * (j == k) for j in range(len(self.basis))])[0]

    def improving(self, duals: Integers) -> list[int]:
        places = enumerate(zip(self.basis, duals))
        return [k for k, (row, dual) in places if dual < 0 or (dual and row is None)]

    def by_row(self, values: Integers) -> dict[int, int]:
        return {row: value for row, value in zip(self.basis, values) if value and row is not None}

    def with_row(self, k: int, row: int) -> Basis:
        return [*self.basis[:k], row, *self.basis[k + 1 :]]


class Region:
    """The points z with `normals[i]·z >= sides[i]` for each i in `sides`.

    A negative i counts from the end of `normals`. So a basis stays valid when rows are added in the
    middle: after those that all regions share, or before those of one node.
    """

    def __init__(
        self, normals: Sequence[Integers], sides: dict[int, int], check_stop: Callable[[], None]
    ) -> None:
        self.normals, self.sides, self.check_stop = normals, sides, check_stop

    def extend(self, point: list[Number] | None) -> bool:
        """For a region that holds rows back: add some that the point violates, or all if it is
        None, and tell whether there were any."""
        return False

    def minimise(
        self, objective: Integers, basis: Basis | None = None, limit: Number = math.inf
    ) -> Minimum:
        """The dual simplex method to reach the region, then the primal if that is not yet enough.

        Ends without a point as soon as the duals show that the minimum is above the limit.
        """
        corner = _Corner(self, basis or [None] * len(objective))
        patience = options.TALL_FREE_PIVOTS * len(objective)
        guide = None  # an objective for which the dual method may go on, where the true one is not
        while True:
            self.check_stop()
            patience -= 1
            duals, scale = corner.in_rows(objective)
            improving = corner.improving(duals)
            if not improving and mpq(dot(duals, corner.sides), scale) > limit:
                return Minimum(corner.basis, corner.by_row(duals))
            if (row := self._violated_row(corner, patience > 0)) is not None:
                if improving or guide:
                    tight = [self.normals[i] for i in corner.basis if i is not None]
                    guide = guide or [sum(normal[k] for normal in tight) for k in range(len(duals))]
                    duals = corner.in_rows(guide)[0]
                rates, scale = corner.in_rows(self.normals[row])
                if (k := _leaving(corner.basis, duals, rates)) is None:
                    return Minimum(corner.basis, {row: scale, **corner.by_row([-r for r in rates])})
                corner = _Corner(self, corner.with_row(k, row))
                continue
            guide, ray = None, None
            if improving:
                k = self._loosened(corner.basis, duals, improving, patience > 0)
                ray = corner.edge(k, 1 if duals[k] < 0 else -1)
                if (row := self._blocking_row(corner, ray)) is not None:
                    corner = _Corner(self, corner.with_row(k, row))
                    continue
            vertex, scale = corner.point
            point = [mpq(value, scale) for value in vertex]
            if not self.extend(None if ray else point):
                return Minimum(corner.basis, {} if ray else corner.by_row(duals), point, ray)

    def _violated_row(self, corner: _Corner, deepest: bool) -> int | None:
        normals, (vertex, scale), tight = self.normals, corner.point, set(corner.basis)
        violated = [
            (slack // norm(normals[row]) if deepest else 0, row)
            for row, side in self.sides.items()
            if row not in tight
            and (slack := sum(map(mul, normals[row], vertex)) - scale * side) < 0
        ]
        return min(violated)[1] if violated else None

    def _loosened(self, basis: Basis, duals: Integers, improving: list[int], steepest: bool) -> int:
        """The place whose row the primal method gives up; first those that hold none."""

        def rank(k: int) -> tuple[int, int]:
            if (row := basis[k]) is None:
                return 0, k
            return 1, duals[k] * norm(self.normals[row]) if steepest else row

        return min(improving, key=rank)

    def _blocking_row(self, corner: _Corner, edge: Integers) -> int | None:
        vertex, scale = corner.point
        steps = [
            (mpq(dot(self.normals[row], vertex) - scale * side, -rate), row)
            for row, side in self.sides.items()
            if (rate := sum(map(mul, self.normals[row], edge))) < 0
        ]
        return min(steps)[1] if steps else None


def norm(vector: Sequence[Number]) -> Number:
    """The 1-norm, but 1 for the zero vector."""
    return sum(map(abs, vector)) or 1


def _leaving(basis: Basis, duals: Integers, rates: Integers) -> int | None:
    """The dual method's ratio test."""
    ratios = [
        (-1, 0, k) if row is None else (mpq(dual, rate), row, k)
        for k, (row, dual, rate) in enumerate(zip(basis, duals, rates))
        if rate > 0 or (rate and row is None)
    ]
    return min(ratios)[2] if ratios else None


def _solve(matrix: Any, sides: Sequence[int]) -> tuple[Integers, int]:
    values, denominator = matrix.solve(type(matrix)([list(sides)]).transpose()).numer_denom()
    return list(map(int, values.entries())), int(denominator)
