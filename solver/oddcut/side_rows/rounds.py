"""Closes the gap between the priced bound and the optimum, by guessing how wide it is.

Each round assumes a target, shrinks the model to the core that could beat it, and searches that
core. A point better than the target is optimal. If there is none, the target is a proved bound, and
the next round aims higher. Only the last round stays in the proof.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import replace

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import sorted_sizes
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.model.vectors import take
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.view import View
from oddcut.proof import Scope
from oddcut.side_rows.centring import far_mix, near, untied
from oddcut.side_rows.core import Core
from oddcut.side_rows.dual import Dual
from oddcut.side_rows.fixing import Reduced, reduce
from oddcut.side_rows.heuristic import best_met, proposals
from oddcut.side_rows.incumbent import Incumbent
from oddcut.side_rows.pricing import Pricer, close_by

# Looks for a point below a value, if one is given, and near a hint.
CoreSearch = Callable[[View, Control, Number | None, list[Number] | None], Outcome]


def close_gap(
    scope: Scope,
    pricer: Pricer,
    dual: Dual,
    incumbent: Incumbent,
    control: Control,
    search: CoreSearch,
) -> Number:
    """Improve the incumbent, and close the scope for the bound that is returned.

    That bound is the incumbent's value, unless a limit came first.
    """
    rounds = _Rounds(scope, pricer, dual, incumbent, control, search)
    incumbent.offer(pricer.core, best_met(pricer, dual))
    try:
        if dual.finished and not rounds.finished:
            rounds.run()
    except Stopped:
        pass
    scope.adopt(rounds.proved)
    return min(rounds.bound, incumbent.value)


class _Rounds:
    """Invariant: the draft `proved` shows that no point is better than `bound`."""

    def __init__(
        self,
        scope: Scope,
        pricer: Pricer,
        dual: Dual,
        incumbent: Incumbent,
        control: Control,
        search: CoreSearch,
    ) -> None:
        self.scope, self.pricer = scope, pricer
        self.priced = priced = dual.priced
        self.mix = far_mix(pricer, dual)
        self.incumbent, self.control, self.search_core = incumbent, control, search
        self.proved = scope.draft()
        close_by(self.proved, pricer.core, priced)
        self.bound: Number = math.inf if priced.infeasible else self.rounded(priced.bound)
        self.nodes = 0
        self.searches = 0
        self.edges = pricer.core.edges  # in the last core that was searched
        self.rng = random.Random(control.seed)

    def rounded(self, value: Number) -> Number:
        return ceiling_of(value) if self.pricer.core.step else value

    @property
    def best(self) -> Number:
        return self.incumbent.value

    @property
    def finished(self) -> bool:
        return self.bound >= self.best

    def run(self) -> None:
        guesses = self.guesses()
        while not self.finished:
            self.control.report(finite(self.best), self.bound, self.nodes)
            if (target := min(next(guesses), self.best)) <= self.bound:
                continue
            draft, reduced = self.prepare(target)
            if target < self.best and not self.is_worth_searching(reduced, target):
                target = self.best
                draft, reduced = self.prepare(target)
            if self.finished:
                break
            if reduced:
                self.search(draft, reduced.pricer.core, min(target, self.best))
            else:
                self.proved, self.bound = draft, min(target, self.best)
        self.control.report(finite(self.best), finite(self.best), self.nodes)

    def prepare(self, target: Number) -> tuple[Scope, Reduced | None]:
        """Reduce the model for a target, look for points, and reduce it again for the best."""
        draft = self.scope.draft()
        reduced = reduce(draft, self.pricer, self.priced, target)
        if reduced and reduced.pricer.core.edges > options.CORE_LARGE and not self.searches:
            self.incumbent.try_refuting()
            self.break_ties(reduced, target)
        for wide in False, True:
            if self.finished or not reduced:
                break
            if width := self.wide_beam(reduced.pricer.core) if wide else options.BEAM_NARROW:
                self.improve(reduced, self.mix, width, self.best)
            self.incumbent.try_refuting()
            if self.bound < self.best < target:
                target = self.best
                reduced = reduce(draft, *reduced, target)
        return draft, reduced

    def wide_beam(self, core: Core) -> int:
        """The width of a second beam; 0 if the search itself is likely to be quicker."""
        if core.edges <= options.CORE_SMALL or 0 < self.searches >= self.nodes:
            return 0
        return options.BEAM_WORK // (len(core.sides) * max(core.edges, 2 * options.CORE_SMALL))

    def is_worth_searching(self, reduced: Reduced | None, guess: Number) -> bool:
        """Not if the best value is near, nor if the guess leaves most of the model anyway."""
        if not reduced:
            return True
        least, edges = self.priced.bound, reduced.pricer.core.edges
        leap = mpq(options.GUESS_GROWTH) + mpq(
            2 * options.CORE_SMALL, edges + 1
        )  # A small core can afford to grow.
        if self.best < math.inf and self.best - least < leap * (guess - least):
            return False
        return not self.searches or 4 * edges <= 3 * self.pricer.core.edges

    def guesses(self) -> Iterator[Number]:
        """Rising targets. Each lets in more columns, and once all are in, none is assumed."""
        priced = self.priced
        unit = priced.prices.scale * priced.result.denominator
        rates = sorted_sizes(priced.result.reduced_costs)
        # Capacities let a cheap cycle be used many times, which narrows the gap.
        single = max(map(abs, priced.result.x), default=0) <= 1
        first = options.GUESS_FIRST_COLUMNS // (1 if single else 16)
        count, gap = min(first, len(rates) // 4), mpq(0)
        while count < 4 * len(rates):
            growth = mpq(options.GUESS_GROWTH)
            if self.nodes < options.GUESS_FEW_NODES:
                growth = max(2, options.CORE_SMALL // (self.edges + 5))
            gap = max(growth * gap, mpq(rates[min(count, len(rates) - 1)], unit))
            yield max(self.rounded(priced.bound + gap), self.bound + self.pricer.core.step)
            count += 1 + count // 4
        while True:
            yield math.inf

    def break_ties(self, reduced: Reduced, target: Number) -> None:
        """A core that is large from the start is full of ties. Its search would be slow, while it
        very likely holds a point at the bound, so it is worth several attempts."""
        for attempt in range(options.TIE_ATTEMPTS):
            if self.best >= target:
                noisy, dual = untied(*reduced, self.rng)
                if not dual.priced.infeasible:
                    width = options.BEAM_NARROW * 4**attempt
                    self.improve(Reduced(noisy, dual.priced), far_mix(noisy, dual), width, math.inf)

    def improve(self, reduced: Reduced, mix: dict[int, int], width: int, best: Number) -> None:
        pricer, priced = near(*reduced, mix) if mix else reduced
        self.incumbent.offer(pricer.core, proposals(pricer, priced, width, best))

    def search(self, draft: Scope, core: Core, target: Number) -> None:
        """Search a core, but give it up for a smaller one if the gap narrows much."""
        earlier, least, narrowed = self.nodes, self.priced.bound, False
        self.searches, self.edges = self.searches + 1, core.edges

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            nonlocal narrowed
            self.nodes = earlier + nodes
            if best is None or best >= target:
                best = finite(self.best)
            elif target < math.inf and core.edges > options.CORE_RESTART_COLUMNS:
                share = mpq(options.CORE_RESTART_GAP) ** (
                    1 if nodes < options.CORE_RESTART_NODES else 2
                )
                narrowed = best - least < share * (target - least)
            bound = self.bound if bound is None else max(bound, self.bound)
            self.control.report(best, bound, self.nodes)

        self.control.statistics.cores += 1
        problem = View.of(replace(core, scope=draft), Backdoor([], list(core.sides)))
        point = self.incumbent.point if self.best == target else None
        hint = point and take(point, core.columns)
        control = replace(
            self.control,
            progress=progress,
            interrupted=lambda: narrowed or self.control.should_stop(),
        )
        outcome = self.search_core(problem, control, finite(target), hint)
        if outcome.point is not None:
            self.incumbent.take(core, outcome.point)
        bound = outcome.bound if outcome.status == "limit" else target
        if bound is not None and bound > self.bound:
            self.proved, self.bound = draft, bound
        if outcome.status == "limit" and not narrowed:
            raise Stopped
