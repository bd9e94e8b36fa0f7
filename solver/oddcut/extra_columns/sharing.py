"""Shares a long search out among workers.

Each task gets some open nodes and every cut so far, and does a fixed amount of work, counted and
not timed. One task more than there are workers is under way, so that none waits while the main
process takes in what another has found.
"""

from __future__ import annotations

import math
from collections import deque
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from oddcheck.numbers import Number
from oddcut.control import Control, Stopped
from oddcut.extra_columns.certify import Writer
from oddcut.extra_columns.cuts import Cut, Pool
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.search import Search
from oddcut.extra_columns.settling import Settler
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Leaf, Node
from oddcut.parallel import Pipeline, wake_workers

# Work is counted in visits. A search of less would be over before the workers had started.
WORK_ALONE = 800
_MOST_WORK = 2000  # of one task, so that progress is reported every second or two
# Best first finds the optimum soonest, but its open nodes all travel. Past so many, tasks finish
# their nodes one by one.
_MOST_OPEN = 2000
_FIRST_SOLVES = 10  # of the descent, for each entry of y: time for the workers to start
_FEWEST_SOLVES = 8  # that a task has time for: its first, which starts cold, is slow


class _Findings(NamedTuple):
    cuts: list[Cut]
    cut_at: dict[tuple[int, ...], int]
    best: Number
    point: list[Number] | None


class _Report(NamedTuple):
    found: _Findings  # only what is new
    leaves: list[Leaf]
    begun: int  # so many of the given nodes
    open: list[Node]  # what is left of those
    visits: int
    solves: int


class Team:
    """Continues a search on the workers of its Control."""

    def __init__(self, search: Search, writer: Writer) -> None:
        self.search, self.master, self.writer = search, search.master, writer
        self.control = self.master.control
        self.pipeline = Pipeline(self.control, _explore)
        self.given: deque[tuple[int, int]] = deque()  # the cuts and the work of each task
        self.numbers_only: list[Cut] = []  # the pool, without the evidence
        self.bundle = 1  # nodes for the next task
        self.woken = False

    def advance(self, limit: Number) -> bool:
        """Take in one task, within a limit on visits. False if the caller must go on alone."""
        search, jobs = self.search, self.control.jobs
        first_visit = _FIRST_SOLVES * self.master.p * self.master.solve_work
        if jobs > 1 and not self.woken and 2 * max(search.work, first_visit) >= WORK_ALONE:
            self.woken = True
            wake_workers(self.control, __name__, "flint")
        while self.woken and search.work >= WORK_ALONE and len(self.given) <= jobs:
            if self.control.should_stop() or not self._hand_out(limit):
                break
        if not self.given:
            return False
        self.writer.add(search.leaves[len(self.writer.leaves) :], self.master.best)  # meanwhile
        self._take_in()
        return True

    def _hand_out(self, limit: Number) -> bool:
        search, master, tasks = self.search, self.master, self.control.jobs + 1
        if search.size < tasks and not self.given:
            return False
        # Tasks are short while little is known, and again near the end, so that they end together.
        work = max(min(search.work // (2 * tasks), _MOST_WORK, _MOST_WORK // 8 + search.size), 1)
        work = max(work, min(_FEWEST_SOLVES * master.solve_work, search.work))
        promised = work + sum(work for _, work in self.given)
        if search.visits + promised > limit:
            return False
        search.expect(promised)
        at_once = work if search.size < _MOST_OPEN else 1
        if not (
            nodes := search.lend(min(max(at_once, self.bundle), math.ceil(search.size / tasks)))
        ):
            return False
        cuts = self.numbers_only
        cuts += [replace(cut, duals=None) for cut in master.pool.cuts[len(cuts) :]]
        known = _Findings(list(cuts), dict(master.cut_at), master.best, master.point)
        self.pipeline.submit(master.subproblem, known, nodes, at_once, work)
        self.given.append((len(cuts), work))
        return True

    def _take_in(self) -> None:
        search, master = self.search, self.master
        found, leaves, begun, nodes, visits, solves = self.pipeline.take()
        shared, work = self.given.popleft()
        shift = len(master.pool.cuts) - shared

        def moved(duals: dict[int, Number]) -> dict[int, Number]:
            return {k + shift * (k >= shared): dual for k, dual in duals.items()}

        for cut in found.cuts:
            master.pool.add(cut)
        master.cut_at.update((y, k + shift) for y, k in found.cut_at.items())
        if found.best < master.best:
            master.best, master.point = found.best, found.point
        search.visits += visits
        master.solves += solves
        search.leaves += [Leaf(path, moved(duals), masks) for path, duals, masks in leaves]
        for node in nodes:
            node.duals = moved(node.duals)
            node.basis = node.basis and [k and k + shift * (k >= shared) for k in node.basis]
        search.take_back(begun, nodes)
        self.bundle = 2 + 3 * begun * work // (2 * (visits + solves * master.solve_work) + 1)


def _explore(
    control: Control,
    subproblem: Subproblem,
    known: _Findings,
    nodes: list[Node],
    at_once: int,
    work: int,
) -> _Report:
    """One task. It starts on so many nodes at once, and on each other one when those are done."""
    master = Master(copy(subproblem), control)  # A copy starts cold, as it would on a worker.
    master.pool, master.cut_at = Pool(master.p, known.cuts), dict(known.cut_at)
    master.best, master.point = known.best, known.point
    search, begun = Search(master, nodes[:at_once][::-1]), min(at_once, len(nodes))
    with suppress(Stopped):
        while search.work < work:
            if search.bound < master.best:
                search.visit()
            elif begun < len(nodes):
                search.push(nodes[begun])
                begun += 1
            else:
                break
    shared = len(known.cuts)
    cut_at = {y: k for y, k in master.cut_at.items() if k >= shared}
    point = master.point if master.best < known.best else None
    found = _Findings(master.pool.cuts[shared:], cut_at, master.best, point)
    settler = Settler(subproblem, master.pool.cuts, master.best)
    beaten = [Leaf(node.path, node.duals) for node in search.open if node.bound >= master.best]
    leaves = list(map(settler.settled, search.leaves + beaten))
    nodes = [node for node in search.open if node.bound < master.best]
    return _Report(found, leaves, begun, nodes, search.visits, master.solves)
