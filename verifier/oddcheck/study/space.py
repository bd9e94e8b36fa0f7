"""Which subjects may be paired, and at what distance: the block of a study."""

from __future__ import annotations

from functools import cached_property
from itertools import chain

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.numbers import Number, quote, whole
from oddcheck.pairs.block import Block, Caliper
from oddcheck.study.design import Design, amount
from oddcheck.study.distance import Transformation, coordinates, fitted, inputs
from oddcheck.study.subjects import Subjects, Term, floor_root, variance

_SHORT = 2**48  # A caliper on longer values is restated on short ones.


class Space:
    """The subjects, with their coordinates. Designs that differ only in their rules share one."""

    def __init__(self, subjects: Subjects, transformation: Transformation) -> None:
        self.subjects, self.transformation = subjects, transformation
        self._fitted: dict[str, Term] = {}

    @cached_property
    def inputs(self) -> list[Term]:
        return inputs(self.subjects, self.transformation.propensity)

    @cached_property
    def points(self) -> list[tuple[int, ...]]:
        return coordinates(self.inputs, self.transformation)

    def measured(self, name: str) -> Term:
        """What a caliper of this name is on: a column, or else a fitted score."""
        if name in self.subjects.terms:
            return self.subjects.number(name, "a caliper")
        if name not in self._fitted:
            self._fitted[name] = fitted(self.subjects, self.transformation.propensity, name)
        return self._fitted[name]

    def width(self, name: str, text: str) -> int:
        """The greatest difference in `measured(name).values` that a caliper allows."""
        term = self.measured(name)
        if text.endswith("sd"):
            return floor_root(amount(text) ** 2 * variance(term.values))
        return int(amount(text) * term.unit)

    def block(self, design: Design, first: list[int], second: list[int], costs: bool) -> Block:
        """Its rows are the model's first. Without `second`, any two of `first` are a pair."""
        members, calipers = first + second, []
        for name, text in design.calipers.items():
            values, most = _short(self.measured(name).values, self.width(name, text))
            calipers.append(Caliper([values[i] for i in members], 0, most))
        if design.dose is not None:
            dose = self.subjects.number(design.dose, "--dose")
            if len(set(dose.values)) < 2:
                raise InputError(f"everybody has the same dose {quote(design.dose)}")
            least = max(-int(-gmp.mpq(amount(design.apart or "0")) * dose.unit // 1), 1)
            values, least = _short(dose.values, least)
            # With the first side raised above the second, a difference keeps its sign.
            lift = max(values) - min(values) if second else 0
            lifted = [values[i] + lift for i in first] + [values[i] for i in second]
            calipers.append(Caliper(lifted, lift + least, None))
        strata, points = self.subjects.levels(*design.exact)[1], self.points
        return Block(
            rows=list(range(len(members))),
            first=len(first) if second else None,
            metric="euclidean" if len(points[0]) > 1 else "cityblock",
            dimension=len(points[0]),
            coordinates=list(chain.from_iterable(map(points.__getitem__, members))),
            cost=self.step if costs else 0,
            strata=[strata[i] for i in members] if design.exact else None,
            calipers=calipers,
        )

    @property
    def step(self) -> Number:
        """To which a distance is rounded, in the user's units."""
        return whole(1 / gmp.mpq(self.transformation.scale))


def _short(values: list[int], width: int) -> tuple[list[int], int]:
    """Values and a width in which every difference is below, at or above the width as before.

    A value becomes its quotient by the width, and the rank of its remainder.
    """
    low, span = min(values), max(values) - min(values)
    values, width = [value - low for value in values], min(width, span + 1)
    if span < _SHORT:
        return values, width
    parts = [divmod(value, width) if width else (0, value) for value in values]
    ranks = {rest: k for k, rest in enumerate(sorted({rest for _, rest in parts}))}
    return [times * len(ranks) + ranks[rest] for times, rest in parts], width and len(ranks)
