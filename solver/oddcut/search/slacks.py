"""Takes out continuous columns that an equation defines in terms of integer ones.

A slack with a penalty in each degree row hides a matching: no row can be rounded, and the objective
is not whole. Without the slacks the rows are inequalities, and all of that comes back.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

from gmpy2 import mpq

from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Control, Outcome
from oddcut.model.vectors import coprime
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref
from oddcut.search.presolve import is_impossible, rounded_sides

_MOST_ROWS = 3  # of a column; each of the others receives a copy of its equation


def defining_rows(model: Model) -> dict[int, int]:
    """For some continuous columns, an equation in which all other columns are integer."""
    if all(model.integer):
        return {}
    found: dict[int, int] = {}
    counts = Counter(model.index)
    for i, (low, high) in enumerate(zip(model.row_lower, model.row_upper)):
        if low is not None and low == high:
            continuous = [j for j in model.row(i)[0] if not model.integer[j]]
            if len(continuous) == 1 and counts[continuous[0]] <= _MOST_ROWS:
                found.setdefault(continuous[0], i)
    return found


class WithoutSlacks:
    """`form` has the given one's indices and proof. Each slack is in no row, and counts as 0.

    Its costs are other than the user's by an offset too, so its values need `outer_value`.
    """

    def __init__(self, given: StandardForm, slacks: dict[int, int]) -> None:
        self.given, self.slacks = given, slacks
        old, scope = given.model, given.proof.root
        self.model = model = Model()
        costs = [(j, -cost) for j, cost in enumerate(old.cost) if cost]
        terms, self.factor, constant, cutoff = self._restate(given.cutoff, costs)
        self.offset = -constant
        for j, name in enumerate(old.column_names):
            column = (0, 0, True) if j in slacks else (old.lower[j], old.upper[j], old.integer[j])
            model.add_column(name, -terms.get(j, 0), *column)
        is_whole = all(model.integer[j] for j in terms)
        self.refuted = False
        facts = [self._add_row(i) for i in range(old.rows)]
        self.form = replace(
            given,
            model=model,
            facts=facts,
            cutoff=cutoff,
            whole_cutoff=scope.round(cutoff) if is_whole else None,
            refuted=self.refuted,
        )

    def _restate(
        self, fact: Ref, entries: list[tuple[int, Number]], substitute: bool = True
    ) -> tuple[dict[int, int], Number, Number, Ref]:
        """Write a form as `terms / factor + constant`, and scale its fact to match."""
        old, facts, multipliers, constant = self.given.model, [fact], [1], 0
        sums: defaultdict[int, Number] = defaultdict(int)
        for j, value in entries:
            sums[j] += value
            if j in self.slacks and substitute:
                row = dict(zip(*old.row(self.slacks[j])))
                times = mpq(value, row[j])
                for k, entry in row.items():
                    sums[k] -= times * entry
                constant += times * old.row_lower[self.slacks[j]]
                facts.append(self.given.facts[self.slacks[j]])
                multipliers.append(-times)
        columns = [j for j in sorted(sums) if sums[j] and j not in self.slacks]
        factor, values = coprime([sums[j] for j in columns])
        terms = dict(zip(columns, values))
        scaled = [whole(factor * multiplier) for multiplier in multipliers]
        return terms, factor, constant, self.given.proof.root.combine(facts, scaled, terms)

    def _add_row(self, i: int) -> Ref:
        old, scope, fact = self.given.model, self.given.proof.root, self.given.facts[i]
        entries, low, high = list(zip(*old.row(i))), old.row_lower[i], old.row_upper[i]
        if not any(j in self.slacks for j, _ in entries):
            self.model.add_row(old.row_names[i], entries, low, high)
            return fact
        own = [(j, value) for j, value in entries if self.slacks.get(j) == i]
        terms, factor, constant, fact = self._restate(fact, entries, substitute=not own)
        for j, value in own:  # The slack's bounds become the sides of its equation.
            bounds = (old.upper[j], old.lower[j])[:: 1 if value > 0 else -1]
            low, high = (
                None if bound is None else old.row_lower[i] - value * bound for bound in bounds
            )
        low, high = (None if side is None else (side - constant) * factor for side in (low, high))
        if all(self.model.integer[j] for j in terms):
            low, high, fact = rounded_sides(scope, low, high, fact)
        if is_impossible(terms, low, high):
            self.refuted = True
            scope.close(fact)
        self.model.add_row(old.row_names[i], terms, *((low, high) if terms else (None, None)))
        return fact

    def outer_value(self, value: Number | None) -> Number | None:
        return None if value is None else whole(mpq(value) / self.factor + self.offset)

    def control(self, outer: Control) -> Control:
        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            outer.report(self.outer_value(best), self.outer_value(bound), nodes)

        start = outer.start and [0 if j in self.slacks else z for j, z in enumerate(outer.start)]
        return replace(outer, start=start, progress=outer.progress and progress)

    def outcome(self, inner: Outcome) -> Outcome:
        point, ray = (
            inner.point and self._filled(inner.point),
            inner.ray and self._filled(inner.ray, is_ray=True),
        )
        return Outcome(inner.status, point, ray, self.outer_value(inner.bound))

    def _filled(self, vector: list[Number], is_ray: bool = False) -> list[Number]:
        old, vector = self.given.model, list(vector)
        for j, i in self.slacks.items():
            row = dict(zip(*old.row(i)))
            rest = sum(value * vector[k] for k, value in row.items() if k != j)
            side: Number = 0 if is_ray else old.row_lower[i]
            vector[j] = whole(mpq(side - rest) / row[j])
        return vector
