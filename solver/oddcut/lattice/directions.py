"""Integer directions in which a region is thin, by LLL reduction (Lenstra 1983)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from operator import floordiv, mul
from typing import Any, TypeAlias

from oddcheck.numbers import Number
from oddcut import options
from oddcut.model.vectors import common_denominator

Integers: TypeAlias = list[int]


@dataclass(frozen=True)
class Directions:
    """A basis of all integer forms: a point is whole exactly if each of them is whole there."""

    flat: list[Integers]  # constant on the region
    bounded: list[Integers]  # the other forms that are bounded on it, roughly the thinnest first
    unbounded: list[Integers]  # splitting on these may never end
    squares: list[int] = field(default_factory=list)  # of the bounded forms' widths, in some unit

    def nearest(self, point: Sequence[Number]) -> Integers:
        """A whole point that is near in the region's own metric (Babai's rounding)."""
        basis = self.flat + self.bounded + self.unbounded
        scale, scaled = common_denominator(point)
        values = [(2 * dot(form, scaled) + scale) // (2 * scale) for form in basis]
        return [dot(row, values) for row in self._inverse]

    @cached_property
    def _inverse(self) -> list[Integers]:
        from flint import fmpz_mat

        inverse = fmpz_mat(self.flat + self.bounded + self.unbounded).inv()
        return [[int(value.p) for value in row] for row in inverse.tolist()]


def dot(first: Sequence[Number], second: Sequence[Number]) -> Number:
    return sum(map(mul, first, second))


def reduced_directions(
    dimension: int, spans: Sequence[Sequence[Number]], rays: Sequence[Sequence[Number]] = ()
) -> Directions:
    """The directions to split on, for a region that extends along `spans` and `rays`.

    The width of a form f is taken to be the Euclidean norm of (f·s for s in spans), so the spans
    may be chords of the region, or the axes of an ellipsoid. All entries are exact numbers.
    """
    from flint import fmpz_mat

    bounded, unbounded = annihilators(identity(dimension), rays)
    flat, bounded = annihilators(bounded, spans)
    if not bounded:
        return Directions(flat, [], unbounded)
    # The second block keeps the coefficients small. The flat forms take part only to shorten the
    # others: they are so much shorter that they stay in front.
    basis = flat + bounded
    denominators, multiples = zip(*map(common_denominator, spans))
    along = fmpz_mat(list(multiples)).transpose()
    scale = max(denominators) * max(abs(value) for form in basis for value in form)
    scale <<= options.LLL_GUARD_BITS + dimension

    def images(forms: list[Integers]) -> list[list[Any]]:
        """Rounded, but zero only where they are exactly zero."""
        rows = (fmpz_mat(forms) * along * scale).tolist()
        return [list(map(floordiv, row, denominators)) for row in rows]

    reduced = _lll([image + form for image, form in zip(images(basis), basis)])
    forms = [row[len(spans) :] for row in reduced]
    squares = [int(dot(image, image)) for image in images(forms)]
    flat = [form for form, square in zip(forms, squares) if not square]
    return Directions(flat, list(compress(forms, squares)), unbounded, list(filter(None, squares)))


def identity(dimension: int) -> list[Integers]:
    return [[int(i == j) for j in range(dimension)] for i in range(dimension)]


def annihilators(
    basis: list[Integers], vectors: Sequence[Sequence[Number]]
) -> tuple[list[Integers], list[Integers]]:
    """Another basis of the same lattice, in two parts: the first spans all of the lattice that is
    orthogonal to the vectors."""
    from flint import fmpz_mat

    if not basis or not vectors:
        return basis, []
    multiples = fmpz_mat([common_denominator(vector)[1] for vector in vectors])
    images = fmpz_mat(basis) * multiples.transpose()
    nullity = len(basis) - images.rank()
    if nullity in (0, len(basis)):
        return basis[:nullity], basis[nullity:]
    weight = 2**options.LLL_GUARD_BITS
    while True:  # Once the images weigh enough, LLL puts the vectors without one in front.
        rows = _lll([image + form for image, form in zip((images * weight).tolist(), basis)])
        if not any(any(row[: len(vectors)]) for row in rows[:nullity]):
            forms = [row[len(vectors) :] for row in rows]
            return forms[:nullity], forms[nullity:]
        weight *= weight


def _lll(rows: list[list[Any]]) -> list[Integers]:
    from flint import fmpz_mat

    return [list(map(int, row)) for row in fmpz_mat(rows).lll().tolist()]
