"""Turns a search tree into a proof. Every search writes through this, and it needs no NumPy."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.proof import Ref, Scope
from oddcut.proof.tree import Terms


class Recorder:
    """Stands at one node of a tree, and writes steps there. Nodes may be entered in any order.

    A form is over the search's columns, and `columns` gives the proof's for each, if they differ.
    A negative fact -d is the assumption of the node at depth d on the current path. Each call takes
    time linear in its arguments.
    """

    def __init__(self, root: Scope, columns: Sequence[int] | None, cutoff: Ref) -> None:
        self.columns, self.cutoff = columns, cutoff
        self.path = [root]  # by depth
        self._sides: dict[Ref, tuple[Scope, Scope]] = {}

    def is_split(self, depth: int) -> bool:
        return self.path[depth].assumption in self._sides

    def split(self, depth: int, terms: Terms, at: int) -> None:
        """Split the path's node at a depth into `terms·z <= at` and `terms·z >= at + 1`."""
        assert not self.is_split(depth)
        self._sides[self.path[depth].assumption] = self.path[depth].split(self._form(terms), at)

    def enter(self, depth: int, high: bool | None) -> None:
        """Go to a side of the node at a depth. With None, to a child whose split is left out."""
        scope = self.path[depth]
        self.path[depth + 1 :] = [scope if high is None else self._sides[scope.assumption][high]]

    def cut(self, facts: Sequence[Ref], signs: Sequence[int], divisor: int, terms: Terms) -> Ref:
        """A Chvátal-Gomory cut: a signed sum over a divisor, made `terms` by bounds, rounded."""
        scope, multipliers = self.path[-1], [mpq(sign, divisor) for sign in signs]
        return scope.round(scope.combine(facts, multipliers, self._form(terms)))

    def tighten(
        self, facts: list[Ref], multipliers: list[Number], weight: int, lower: Terms, upper: Terms
    ) -> None:
        """New bounds, from a sum of facts and of `weight` times the cutoff."""
        scope, (facts, multipliers) = self.path[-1], self._sum(facts, multipliers, weight)
        fact = facts[0] if len(facts) == 1 else scope.combine(facts, multipliers)
        scope.tighten(fact, self._form(lower), self._form(upper))

    def close(self, facts: list[Ref], multipliers: list[Number], weight: int = 0) -> None:
        """End a leaf with such a sum, which the bounds contradict."""
        self.path[-1].close(self.path[-1].combine(*self._sum(facts, multipliers, weight), {}))

    def close_crossed(self, column: int) -> None:
        self.path[-1].close(self.path[-1].combine([], [], self._form({column: 1})))

    def _form(self, terms: Terms) -> Terms:
        return terms if self.columns is None else {self.columns[j]: a for j, a in terms.items()}

    def _sum(
        self, facts: list[Ref], multipliers: list[Number], weight: int
    ) -> tuple[list[Ref], list[Number]]:
        if min(facts, default=0) < 0:
            facts = [fact if fact >= 0 else self.path[-fact].assumption for fact in facts]
        return ([*facts, self.cutoff], [*multipliers, weight]) if weight else (facts, multipliers)
