"""A derived model, its place in a proof, and the way back to the model that it came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Control, Outcome
from oddcut.model.vectors import Numbers, ratio, take
from oddcut.presolve.backdoor import Backdoor
from oddcut.proof import Ref, Scope


class Definition(NamedTuple):
    """An equation `terms·z = side` in which the column has the coefficient 1 or -1."""

    column: int
    terms: dict[int, Number]
    side: Number


@dataclass(frozen=True)
class Origin:
    """How the points and values of a view become those of its parent. The default changes none."""

    kept: Sequence[int] | None = None  # the parent's column for each; None if all keep their place
    fixed: Numbers = ()  # with `kept`: a point of the parent, right in the columns that were fixed
    defined: Sequence[Definition] = ()  # each by kept columns, and by those defined after it
    scale: Number = 1  # the parent's objective is the view's, over `scale`, plus `shift`
    shift: Number = 0
    added: Sequence[dict[int, Number]] = ()  # the view's last columns, as forms in those before
    earlier: Origin | None = None  # the parent's own, if the way goes on; its units are the same

    def value(self, value: Number) -> Number:
        return whole(ratio(value, self.scale) + self.shift)

    def own_value(self, value: Number) -> Number:
        return whole((value - self.shift) * self.scale)

    def lift(self, values: Sequence[Number], is_ray: bool = False) -> list[Number]:
        """Linear in the parent's columns and the definitions."""
        if self.kept is None:
            point = list(values[: len(values) - len(self.added)])
        else:
            point = [0] * len(self.fixed) if is_ray else list(self.fixed)
            for j, value in zip(self.kept, values):
                point[j] = value
        for column, terms, side in reversed(self.defined):
            others = sum([a * point[j] for j, a in terms.items() if j != column])
            point[column] = whole(terms[column] * ((0 if is_ray else side) - others))
        return self.earlier.lift(point, is_ray) if self.earlier else point

    def restrict(self, point: list[Number]) -> list[Number]:
        """The view's part of a point. A defined column that keeps its place is 0 there."""
        point = self.earlier.restrict(point) if self.earlier else list(point)
        for column, *_ in self.defined:
            point[column] = 0
        for terms in self.added:
            point.append(sum([a * point[j] for j, a in terms.items()]))
        return point if self.kept is None else take(point, self.kept)

    def control(self, outer: Control) -> Control:
        start = outer.start and self.restrict(outer.start)
        return replace(outer.reporting(self.value), start=start)

    def outcome(self, inner: Outcome) -> Outcome:
        return Outcome(
            inner.status,
            None if inner.point is None else self.lift(inner.point),
            inner.ray and self.lift(inner.ray, is_ray=True),
            None if inner.bound is None else self.value(inner.bound),
        )


@dataclass
class View:
    """A model that minimises, all of it known to the checker. Views share arrays: change none.

    Costs and coefficients are whole, and so are the bounds of integer columns. The facts and the
    cutoff may hold more columns than `model` has, if these are fixed at `scope`; the model's sides
    and offset then take them in. The checker's bounds and sides may be tighter, but never looser.
    """

    scope: Scope  # a leaf, in which a method records its steps
    model: Model
    columns: Sequence[int]  # the proof's column for each of the model's
    facts: Sequence[Ref]  # the fact for each of its rows
    cutoff: Ref  # -(cost·z + offset) > -K, where K is the bound that will be claimed
    backdoor: Backdoor | None = None  # in the model's indices; the other rows get odd cuts
    _: KW_ONLY
    origin: Origin = Origin()
    refuted: bool = False  # one row or column is infeasible by itself, and `scope` is closed

    @staticmethod
    def of(view: View, backdoor: Backdoor | None) -> View:
        """The same model as a problem of its own, with no way back."""
        return View(view.scope, view.model, view.columns, view.facts, view.cutoff, backdoor)
