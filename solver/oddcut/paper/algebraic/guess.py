"""One value of y: its reduction to a perfect matching, and the size of that matching's test."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.control import Stopped
from oddcut.matching import Matcher
from oddcut.paper.algebraic.relaxation import CappedLp, LpCache
from oddcut.paper.algebraic.size import pfaffian_work
from oddcut.paper.reductions.equations import to_equations, with_parity_vertex
from oddcut.paper.reductions.expansion import expand, expanded_size
from oddcut.paper.reductions.paths import to_b_matching
from oddcut.paper.reductions.stage import Stage
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.propagation import Bounds, Row
from oddcut.presolve.standard_form import standard_form
from oddcut.proof import Scope
from oddcut.proof.identity import identity_proof
from oddcut.proof.maps import reduce_step


class Guess:
    """The points in a box that fixes y, and whose relaxation is feasible, as perfect matchings.

    Each side row keeps its range, which is not empty, and needs no slack. With a limit, the cost
    is one more, the last.
    """

    def __init__(
        self, source: Model, backdoor: Backdoor, box: Bounds, limit: int | None, cache: LpCache
    ) -> None:
        form = standard_form(source)  # again, since a map's premises are a proof of their own
        relaxation, root = CappedLp(form, limit, cache), form.proof.root
        windows = [relaxation.window(root, relaxation.rows[i], box)[0] for i in backdoor.rows]
        self.has_cost = limit is not None
        if self.has_cost:
            cost = Row(relaxation.cost, None, limit, -1)
            window, self.cost_step, constant = relaxation.window(root, cost, box)
            self.least_cost = self.cost_step * window.low + constant
            windows.append(window)

        self.stage = stage = with_parity_vertex(to_equations(form, backdoor, box, windows))
        self.is_perfect = all(stage.degree(i) == 1 for i in stage.vertices) and all(
            len(ends) == 2 and ends[0] != ends[1] and ends[1][1] > 0 for ends in stage.ends()
        )
        if not self.is_perfect:
            self.stage = stage = to_b_matching(stage, simple=False)
        self.windows = list(map(stage.side_range, stage.sides))
        self.moduli, self.is_empty = self._choose_moduli(cache.stop)
        self.evaluations = math.prod(self.moduli)
        self.vertices, edges = expanded_size(stage)
        tables = 24 * edges * max(1, len(self.windows))
        self.work = self.evaluations * pfaffian_work(self.vertices, edges) + tables

    @cached_property
    def matching(self) -> Stage:
        return self.stage if self.is_perfect else expand(self.stage)

    @cached_property
    def order(self) -> list[int]:
        """The matching's vertices. Elimination starts at the end, where the gadgets' are."""
        start = self.matching.model.start
        return sorted(self.matching.vertices, key=lambda i: start[i] - start[i + 1])

    def refute(self, scope: Scope) -> None:
        """Close a scope that has the box as its bounds. The caller knows that there is no point."""
        stage = self.matching
        steps = identity_proof(stage.model, self.order, stage.sides, self.moduli)
        scope.close(scope.lemma(reduce_step(stage.links, steps)))

    def _choose_moduli(self, stop: Callable[[], bool]) -> tuple[list[int], bool]:
        """The least moduli under which no value outside a window looks like one inside.

        Also whether it is plain already that there is no point. The ranges need no proof: a
        modulus that is too small can only make the checker's test fail.
        """
        moduli = [1] * len(self.windows)
        if (ranges := self._ranges(stop)) is None:
            return moduli, True
        for k, ((low, high), (least, most)) in enumerate(zip(self.windows, ranges)):
            modulus = max(most - low, high - least) + 1
            if most < low or high < least:
                return [modulus if other == k else 1 for other in range(len(moduli))], True
            if least < low or high < most or (self.has_cost and k == len(moduli) - 1):
                moduli[k] = modulus
        return moduli, False

    def _ranges(self, stop: Callable[[], bool]) -> list[tuple[Number, Number]] | None:
        """The least and greatest value of each side over all matchings; None if there are none."""
        model, graph = self.stage.model, Model()
        for i in self.stage.vertices:
            graph.add_row("", zip(*model.row(i)), model.row_lower[i], model.row_upper[i])
        matcher = Matcher(model.columns, graph.start, graph.index, graph.value)

        def least(terms: dict[int, Number], sign: int) -> int | None:
            cost = [sign * terms.get(j, 0) for j in range(model.columns)]
            sides = graph.row_lower, graph.row_upper
            result = matcher.solve(cost, model.lower, model.upper, *sides, stop)
            if result.status == "limit":
                raise Stopped
            return sign * result.objective if result.status == "optimal" else None

        if least({}, 1) is None:
            return None
        forms = [dict(zip(*model.row(i))) for i in self.stage.sides]
        return [(least(terms, 1), least(terms, -1)) for terms in forms]
