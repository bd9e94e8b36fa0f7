"""Closes the gap between the priced bound and the optimum, by guessing how wide it is.

Each round assumes a target, shrinks the model to the core that could beat it, and searches that
core. A point better than the target is optimal. If there is none, the target is a proved bound, and
the next round aims higher. Only the last round stays in the proof.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import sorted_sizes
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.model.vectors import take
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.view import View
from oddcut.proof import Scope
from oddcut.side_rows.core import Core
from oddcut.side_rows.dual import Dual, NoBound, maximise, refined, stretched
from oddcut.side_rows.fixing import Reduced, reduce
from oddcut.side_rows.heuristic import Exchanges, best_met
from oddcut.side_rows.incumbent import Incumbent
from oddcut.side_rows.linear import suits_linear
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

    That bound is the incumbent's value or within the control's gap, unless a limit came first.
    """
    rounds = _Rounds(scope, pricer, dual, incumbent, control, search)
    if not rounds.finished:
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
        self.incumbent, self.control, self.search_core = incumbent, control, search
        self.nodes = 0
        self.searches = 0
        self.edges = pricer.core.edges  # in the last core that was searched
        self.rng = random.Random(control.seed)
        self.exchanges: list[Exchanges] = []  # for the whole model, and for the last core
        self.start_from(dual)

    def start_from(self, dual: Dual) -> None:
        self.dual, self.priced, self.proved = dual, dual.priced, self.scope.draft()
        close_by(self.proved, self.pricer.core, dual.priced)
        self.bound: Number = math.inf if dual.priced.infeasible else self.rounded(dual.priced.bound)

    def go_on_from(self, dual: Dual) -> None:
        self.start_from(dual)
        if not dual.finished:
            raise Stopped

    def rounded(self, value: Number) -> Number:
        return ceiling_of(value) if self.pricer.core.step and value < math.inf else value

    @property
    def best(self) -> Number:
        return self.incumbent.value

    @property
    def goal(self) -> Number:
        """The bound that would end the search."""
        return self.rounded(self.control.sufficient_bound(self.best))

    @property
    def finished(self) -> bool:
        return self.bound >= self.goal

    def report(self) -> None:
        self.control.report(finite(self.best), finite(min(self.bound, self.best)), self.nodes)

    def run(self) -> None:
        self.report()
        self.exchanges.append(self.improve(self.pricer, self.dual))
        if not self.finished and self.best == math.inf:
            self.go_on_from(stretched(self.dual))
        while not self.finished and (tolerance := self.finer_tolerance()):
            least = self.priced.bound
            self.go_on_from(refined(self.dual, self.goal, tolerance))
            gap = min(self.goal - least, self.pricer.typical)
            if not self.finished and 4 * (self.bound - least) > gap:  # The prices are new.
                self.exchanges[0] = self.improve(self.pricer, self.dual)
        guesses = self.guesses()
        while not self.finished:
            self.report()
            if (target := min(next(guesses), self.goal)) <= self.bound:
                continue
            draft, reduced = self.prepare(target)
            if target < self.goal and not self.is_worth_searching(reduced, target):
                target = self.goal
                draft, reduced = self.prepare(target)
            if self.finished:
                break
            if reduced:
                self.search(draft, reduced.pricer.core, min(target, self.goal))
            else:
                self.proved, self.bound = draft, min(target, self.goal)
        self.report()

    def finer_tolerance(self) -> Number | None:
        """For the prices, if what they have left to gain is much of the gap."""
        last, pricer = self.dual.tolerance, self.pricer
        gap = min(self.goal - self.priced.bound, pricer.typical * len(pricer.units))
        least = mpq(1, 4) if pricer.core.step else mpq(pricer.typical, options.PRICE_PRECISION)
        wanted = max(least, mpq(gap) / options.PRICE_GAP_LEFT)
        return wanted if 4 * wanted < last else None

    def prepare(self, target: Number) -> tuple[Scope, Reduced | None]:
        """Reduce the model for a target, look for points, and reduce it again for the best."""
        draft = self.scope.draft()
        reduced = reduce(draft, self.pricer, self.priced, target)
        del self.exchanges[1:]
        if reduced and reduced.pricer.core.edges > options.CORE_SMALL and target < math.inf:
            with suppress(NoBound):
                pricer = reduced.pricer
                dual = maximise(pricer, target, reduced.priced.prices)
                if dual.priced.beats(target, pricer.core.step):
                    close_by(draft, pricer.core, dual.priced)
                    return draft, None
                self.exchanges.append(self.improve(pricer, dual))
            if self.bound < self.goal < target:
                reduced = reduce(draft, *reduced, self.goal)
        return draft, reduced

    def improve(self, pricer: Pricer, dual: Dual) -> Exchanges:
        """Look for points, in spells that go on while they narrow the gap."""
        exchanges = Exchanges(pricer, dual, self.best, self.rng.getrandbits(64))
        # With many rows the search of a core is no rival, unless their LP is quick.
        rows = 0 if suits_linear(pricer) else exchanges.rows
        idle, patience = 0, 1 + rows // options.TABU_ROWS_PER_SPELL
        while not self.finished and idle < patience + options.TABU_SPELLS * (self.best == math.inf):
            has_gained = self.spell(exchanges, exchanges.next_work(self.goal))
            self.incumbent.try_refuting()
            idle = 0 if has_gained else idle + 1
        return exchanges

    def spell(self, exchanges: Exchanges, work: int) -> bool:
        """Returns whether that has narrowed the gap by more than a trifle."""
        before = self.goal
        proposals = exchanges.proposals(work, self.best, self.enough())
        self.incumbent.offer(exchanges.pricer.core, proposals)
        self.report()
        if self.control.should_stop():
            raise Stopped
        if before == math.inf:
            return self.goal < before
        return options.TABU_TRIFLE * (before - self.goal) > before - self.bound

    def enough(self) -> Number:
        """A point that costs less is within the gap of the bound."""
        bound, sufficient = self.bound, self.control.sufficient_bound
        above = 2 * bound - sufficient(bound)
        most = min(above, bound + above - sufficient(above))  # The gap may shrink on the way there.
        return floor_of(most) + 1 if self.pricer.core.step else most

    def is_worth_searching(self, reduced: Reduced | None, guess: Number) -> bool:
        """Not if the goal is near, nor if the guess leaves most of the model anyway."""
        if not reduced:
            return True
        least, edges = self.priced.bound, reduced.pricer.core.edges
        # A small core can afford to grow.
        leap = mpq(options.GUESS_GROWTH) + mpq(2 * options.CORE_SMALL, edges + 1)
        if self.goal < math.inf and self.goal - least < leap * (guess - least):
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

    def search(self, draft: Scope, core: Core, target: Number) -> None:
        """Search a core, but give it up for a smaller one if the gap narrows much.

        The tabu search gets a share of the work meanwhile, which shrinks while it finds nothing.
        """
        earlier, least, narrowed = self.nodes, self.priced.bound, False
        self.searches, self.edges = self.searches + 1, core.edges
        paid, turns, failures = 0, 0, 0  # the nodes for which it has had its share, and its spells
        per_node = options.TABU_WORK_PER_NODE * core.edges * (4 + self.exchanges[0].rows) // 8

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            nonlocal narrowed, paid, turns, failures
            self.nodes = earlier + nodes
            owed = per_node * (nodes - paid) // (1 + failures // 2)
            if owed > options.TABU_LEAST_WORK and 4 * nodes > 5 * paid and bound != target:
                exchanges = self.exchanges[~turns % len(self.exchanges)]
                with suppress(Stopped):
                    failures = 0 if self.spell(exchanges, owed) else failures + 1
                paid, turns = nodes, turns + 1
            if best is None or best >= min(target, self.best):
                best = finite(self.best)
            goal = math.inf if best is None else self.control.sufficient_bound(best)
            if goal < target < math.inf and core.edges > options.CORE_RESTART_COLUMNS:
                is_early = nodes < options.CORE_RESTART_NODES
                share = mpq(options.CORE_RESTART_GAP) ** (1 if is_early else 2)
                narrowed = goal - least < share * (target - least)
            narrowed = narrowed or self.finished or target == math.inf > self.best
            bound = self.bound if bound is None else max(bound, self.bound)
            self.control.report(best, min(bound, self.best), self.nodes)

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
