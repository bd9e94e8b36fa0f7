"""Writes the proof of a finished or stopped search.

Only the cuts that some leaf uses cost the checker a pass over the graph. Leaves are written as late
as may be, since a better bound needs fewer remainders.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from oddcheck.numbers import Number
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.remainders import Part, Remainders
from oddcut.extra_columns.settling import Settler
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Leaf, Split
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope


class _Place(NamedTuple):
    scope: Scope
    fixed: tuple[Part, ...]  # the masks, from the root down


class Writer:
    def __init__(self, form: StandardForm, subproblem: Subproblem, cuts: list[Cut]) -> None:
        self.form, self.subproblem, self.cuts = form, subproblem, cuts
        self.remainders = Remainders(form.proof, subproblem.y_columns)
        self.cut_facts: dict[int, Ref] = {}
        self.children: dict[Ref, list[_Place]] = {}
        self.leaves: list[tuple[Scope, dict[Ref, int]]] = []  # each with the sum that closes it

    def add(self, leaves: Iterable[Leaf], bound: Number) -> None:
        """Leaves in which no point beats the bound, which may be infinite."""
        settler = Settler(self.subproblem, self.cuts, bound)
        self.leaves += map(self.sum_of, map(settler.settled, leaves))

    def close(self, leaves: Iterable[Leaf], bound: Number) -> None:
        """Close the form's proof with the last leaves. No earlier bound may have been smaller."""
        self.add(leaves, bound)
        self.remainders.fix_wanted()
        for scope, total in self.leaves:
            scope.close(scope.combine(list(total), list(total.values()), {}))

    def sum_of(self, leaf: Leaf) -> tuple[Scope, dict[Ref, int]]:
        """A settled leaf's scope, and the multipliers that close it once remainders are fixed."""
        place, assumptions = _Place(self.form.proof.root, ()), []
        above = place.scope.assumption
        for branch in leaf.path:
            place = (self.children.get(above) or self.split(place, branch.split))[branch.high]
            assumptions.append(above := place.scope.assumption)
        total: defaultdict[Ref, int] = defaultdict(int)
        for k, dual in leaf.duals.items():
            if k >= 0:
                total[self.cut_fact(k)] += dual
            else:
                branch = leaf.path[-1 - k]
                total[assumptions[-1 - k]] += 2 * dual if branch.high else -2 * dual
                for mask, weight in branch.cut.weights.items():
                    total[self.remainders[mask].link] -= dual * weight
        self.remainders.want(leaf.masks or (), place.fixed)
        return place.scope, total

    def split(self, place: _Place, split: Split) -> list[_Place]:
        terms = {j: a for j, a in zip(self.subproblem.y_columns, split.on_y) if a}
        terms |= {self.remainders[mask].half: a for mask, a in split.on_halves.items()}
        children = self.children[place.scope.assumption] = []
        for odd, side in enumerate(place.scope.split(terms, split.at)):
            part = [Part(split.remainder_of, odd, side.assumption)] if split.remainder_of else []
            children.append(_Place(side, (*place.fixed, *part)))
        return children

    def cut_fact(self, k: int) -> Ref:
        """A cut at the root, in y and remainders, with the cutoff in the place of θ."""
        form, subproblem, cut, root = self.form, self.subproblem, self.cuts[k], self.form.proof.root
        if k not in self.cut_facts and cut.duals is not None:
            rows, sets, attached = cut.duals
            total = dict(zip(map(form.facts.__getitem__, rows), rows.values()))
            terms = {j: a for j, a in zip(subproblem.y_columns, cut.normal) if a}
            for mask, weight in cut.weights.items():
                total[self.remainders[mask].link] = -weight
                terms[self.remainders[mask].column] = weight
            if sets.parents:
                attachments = [
                    (number, self.remainders[mask].floor, "high" if odd else "low")
                    for number, mask, odd in attached
                ]
                columns = subproblem.x_columns, subproblem.y_columns
                total[root.odd_sets(sets, form.facts, *columns, attachments)] = 1
            if cut.normal[-1] and form.whole_cutoff is not None:
                total[form.whole_cutoff] = cut.normal[-1]
            self.cut_facts[k] = root.combine(list(total), list(total.values()), terms)
        return self.cut_facts[k]
