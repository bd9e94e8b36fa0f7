"""Runs the most promising method, and tries the others whenever it stalls.

Work is counted, never timed, so a race repeats exactly. A trial runs while the leader waits in its
report of progress; so the leader keeps its tree, unless the trial shows that a new start is better.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm, standard_form


@dataclass
class Run:
    """What one method made of a model. The proof is in the form."""

    form: StandardForm
    backdoor: Backdoor
    method: str
    outcome: Outcome


class Entrant(NamedTuple):
    """A method, and its work in about milliseconds."""

    solve: Callable[[StandardForm, Control], Run]
    set_up: int
    per_node: int
    per_cut: float


@dataclass
class _Turn:
    """One call of a method, with what it has reported."""

    entrant: Entrant
    best: Number = math.inf
    bound: Number = -math.inf
    nodes: int = 0  # in the statistics, those that are not its own
    cuts: int = 0
    is_over: bool = False
    due: float = 0  # the work at which it is looked at next
    gap: Number = math.inf  # at the last look


class Race:
    """The first entrant leads. All share the best point, and the proof of the best bound."""

    def __init__(self, entrants: list[Entrant], form: StandardForm, control: Control) -> None:
        self.entrants, self.form, self.control = entrants, form, control
        self.point, self.value = control.start, math.inf
        if self.point is not None:
            self.value = form.model.objective(self.point)
        self.proved: Run | None = None  # a verdict, or else the best bound
        self.next_trial: float = options.RACE_FIRST_WORK

    def run(self) -> Run:
        last, turn = self._play(self.entrants[0], self.form, None)
        with suppress(Stopped):
            while turn.is_over and not self._is_decided() and not self.control.should_stop():
                last, turn = self._play(self.entrants[0], self._fresh_form(), None)
        run = self.proved or last
        if run.outcome.status == "limit":
            bound = run.outcome.bound
            is_met = bound is not None and bound >= self.value
            run.outcome = (
                Outcome("optimal", self.point)
                if is_met
                else Outcome("limit", self.point, None, bound)
            )
        return run

    def _fresh_form(self) -> StandardForm:
        return standard_form(self.form.source, self.control.patience())

    def _play(self, entrant: Entrant, form: StandardForm, most: int | None) -> tuple[Run, _Turn]:
        """A trial within so much work, or else a turn as the leader."""
        outer, counts = self.control, self.control.statistics
        turn = _Turn(entrant, nodes=counts.nodes, cuts=counts.cuts, due=self.next_trial / 2)

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            outer.report(best, bound, nodes)
            turn.best = turn.best if best is None else min(turn.best, best)
            turn.bound = turn.bound if bound is None else max(turn.bound, bound)
            if most is None and not turn.is_over:
                turn.is_over = self._ends(turn)

        def interrupted() -> bool:
            is_spent = most is not None and self._work(turn) > most
            return turn.is_over or is_spent or outer.should_stop()

        control = replace(outer, start=self.point, progress=progress, interrupted=interrupted)
        if most is not None:
            control = replace(control, node_limit=most // entrant.per_node, jobs=1, executor=None)
        self._take(run := entrant.solve(form, control))
        return run, turn

    def _work(self, turn: _Turn) -> float:
        counts, entrant = self.control.statistics, turn.entrant
        work = entrant.set_up + (counts.nodes - turn.nodes) * entrant.per_node
        return work + (counts.cuts - turn.cuts) * entrant.per_cut

    def _take(self, run: Run) -> None:
        point = run.outcome.point
        if point is not None and (value := run.form.model.objective(point)) < self.value:
            self.point, self.value = point, value
        if _bound(run) > _bound(self.proved):
            self.proved = run

    def _is_decided(self) -> bool:
        bound = _bound(self.proved)
        return bound == math.inf or self.control.suffices(finite(bound), self.value)

    def _ends(self, leader: _Turn) -> bool:
        """Whether the leader should stop. It has stalled if doubling its work left half its gap."""
        if leader.bound < leader.best and self._is_met(leader):
            return True
        if (work := self._work(leader)) < leader.due:
            return False
        earlier, leader.gap, leader.due = leader.gap, _gap(leader.best, leader.bound), 2 * work
        if work < self.next_trial or 2 * leader.gap < earlier:
            return False
        self.next_trial = options.RACE_GROWTH * work
        counts, rivals = self.control.statistics, self.entrants[1:]
        share = int(work / options.RACE_SHARE / len(rivals))
        for rival in [rival for rival in rivals if rival.set_up < share]:
            leader.nodes, leader.cuts = leader.nodes - counts.nodes, leader.cuts - counts.cuts
            try:
                _, trial = self._play(rival, self._fresh_form(), share)
            except Stopped:
                return False
            finally:
                leader.nodes, leader.cuts = leader.nodes + counts.nodes, leader.cuts + counts.cuts
            if self._is_decided() or self._is_met(leader):
                return True
            if _is_ahead(trial.bound, leader.bound, min(self.value, leader.best)):
                self.entrants.remove(rival)
                self.entrants.insert(0, rival)
                return True
        return 2 * _gap(self.value, leader.bound) < leader.gap  # It starts again from that point.

    def _is_met(self, leader: _Turn) -> bool:
        """Whether the leader's point and another's bound are enough, or the other way round."""
        suffices, bound = self.control.suffices, _bound(self.proved)
        if self.value < leader.best and suffices(finite(leader.bound), self.value):
            return True
        return bound > leader.bound and suffices(bound, leader.best)


def _gap(best: Number, bound: Number) -> Number:
    return math.inf if best == math.inf or bound == -math.inf else best - bound


def _is_ahead(bound: Number, other: Number, best: Number) -> bool:
    """Whether a bound halves the gap that another leaves."""
    return bound > other if best == math.inf else 2 * _gap(best, bound) < _gap(best, other)


def _bound(run: Run | None) -> Number:
    """What a run has proved; infinite for a verdict."""
    if run is not None and run.outcome.status != "limit":
        return math.inf
    return -math.inf if run is None or run.outcome.bound is None else run.outcome.bound
