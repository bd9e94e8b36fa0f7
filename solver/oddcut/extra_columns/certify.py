"""Writes the proof of a finished or stopped search.

Only the cuts that some leaf uses cost the checker a pass over the graph. Leaves are written as late
as may be, since a better bound needs fewer remainders.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from oddcheck.numbers import Number
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.remainders import Part, Remainders
from oddcut.extra_columns.settling import Settler
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Branch, Leaf
from oddcut.model.vectors import dot, take
from oddcut.presolve.standard_form import StandardForm
from oddcut.presolve.switches import Hub
from oddcut.proof import Ref, Scope
from oddcut.search.recorder import Recorder


class Writer:
    def __init__(
        self, form: StandardForm, subproblem: Subproblem, cuts: list[Cut], cutoff: Ref
    ) -> None:
        """`cutoff` says that the objective is at most the claimed bound less 1."""
        self.form, self.subproblem, self.cuts = form, subproblem, cuts
        self.lemmas = form.proof.root  # the end of a chain of splits, on which the tree will hang
        self.top = self.lemmas.draft() if subproblem.hubs else self.lemmas
        self.recorder = Recorder(self.top, None, cutoff)
        self.remainders = Remainders(form.proof, subproblem.y_columns)
        self.cut_facts: dict[int, Ref] = {}
        self.written = 0  # leaves

    def add(self, leaves: Iterable[Leaf], bound: Number) -> None:
        """Close leaves in which no point beats the bound, which may be infinite."""
        for leaf in map(Settler(self.subproblem, self.cuts, bound).settled, leaves):
            scope, total = self.reach(leaf.path), defaultdict[Ref, int](int)
            for k, dual in leaf.duals.items():
                if k >= 0:
                    total[self.cut_fact(k)] += dual
                else:
                    branch = leaf.path[-1 - k]
                    total[k] += 2 * dual if branch.high else -2 * dual
                    for mask, weight in branch.cut.weights.items():
                        total[self.remainders[mask].link] -= dual * weight
            fixed = [
                Part(mask, branch.high, side.assumption)
                for branch, side in zip(leaf.path, self.recorder.path[1:])
                if (mask := branch.split.remainder_of)
            ]
            self.remainders.want(leaf.masks or (), fixed)
            self.remainders.fix_wanted([scope.assumption])
            self.recorder.close(list(total), list(total.values()))
            self.written += 1

    def close(self, leaves: Iterable[Leaf], bound: Number) -> None:
        """Close the form's proof with the last leaves. No earlier bound may have been smaller."""
        self.add(leaves, bound)
        self.remainders.fix_wanted(list(self.remainders.wanted))
        if self.subproblem.hubs:
            self.lemmas.adopt(self.top)

    def reach(self, path: Sequence[Branch]) -> Scope:
        """The scope at the end of a path, with the splits that lead there."""
        recorder = self.recorder
        for depth, (split, high, _, _) in enumerate(path):
            if not recorder.is_split(depth):
                terms = {j: a for j, a in zip(self.subproblem.y_columns, split.on_y) if a}
                terms |= {self.remainders[mask].half: a for mask, a in split.on_halves.items()}
                recorder.split(depth, terms, split.at)
            recorder.enter(depth, high)
        return recorder.path[len(path)]

    def cut_fact(self, k: int) -> Ref:
        """A cut at the root, in y and remainders, with the cutoff in the place of θ."""
        form, subproblem, cut, root = self.form, self.subproblem, self.cuts[k], self.top
        if k not in self.cut_facts and cut.duals is not None:
            rows, sets, attached, ties = cut.duals
            total = dict(zip(map(form.facts.__getitem__, rows), rows.values()))
            terms = {j: a for j, a in zip(subproblem.y_columns, cut.normal) if a}
            for mask, weight in cut.weights.items():
                total[self.remainders[mask].link] = -weight
                terms[self.remainders[mask].column] = weight
            total |= {self._tie(subproblem.hubs[h], gains): 1 for h, gains in ties.items()}
            if sets.parents:
                attachments = [
                    (number, self.remainders[mask].floor, "high" if odd else "low")
                    for number, mask, odd in attached
                ]
                total[root.odd_sets(sets, form.facts, None, subproblem.y_columns, attachments)] = 1
            if cut.normal[-1]:
                total[self.recorder.cutoff] = cut.normal[-1]
            self.cut_facts[k] = root.combine(list(total), list(total.values()), terms)
        return self.cut_facts[k]

    def _tie(self, hub: Hub, gains: dict[int, int]) -> Ref:
        """The fact `most * switch - gains·x >= 0`, where the bounds of x give `most`.

        Were it less, the switch would be 0, and then so would x.
        """
        switch, upper = self.subproblem.y_columns[hub.place], self.subproblem.upper
        terms = {j: -gain for j, gain in gains.items()}
        terms[switch] = dot(take(upper, list(gains)), list(gains.values()))
        less, self.lemmas = self.lemmas.split(terms, -1)
        less.tighten(less.assumption, upper={switch: 0})
        facts = [less.assumption, self.form.facts[hub.row]]
        less.close(less.combine(facts, [1, hub.sign * max(gains.values())], {}))
        return self.lemmas.assumption
