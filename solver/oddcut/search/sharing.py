"""Shares the open nodes out among workers.

Each task gets some nodes and an amount of work, counted and not timed. So the tree, and the
certificate, depend on the number of jobs but not on which worker is quick or dies. A task returns
the nodes that it made, and a piece of the proof that holds its cuts. One task more than there are
workers is under way, so that none waits while the main process takes in what another has found.
"""

from __future__ import annotations

import math
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from oddcheck.numbers import Number
from oddcut.control import Control, Stopped
from oddcut.lp.guide import Array
from oddcut.parallel import Pipeline, wake_workers
from oddcut.proof import Proof
from oddcut.search.branching import Pseudocosts
from oddcut.search.duals import Inference, Reason
from oddcut.search.explorer import Explorer
from oddcut.search.heuristics import Scout
from oddcut.search.matrix import Row
from oddcut.search.problem import Problem
from oddcut.search.tree import Node

_WORK_ASLEEP = 5_000  # after which the workers are told to load their libraries
_WORK_ALONE = 15_000  # before the first task
_FIRST_WORK = 6_000  # of each of the first tasks; later ones get up to `_LONGEST` times as much
_LONGEST = 10
_BUNDLE = 64  # nodes for each task, at least
_GIVEN = Reason(np.zeros(0, np.int64), np.zeros(0, np.int64), 0, 0)


@dataclass
class _Memory:
    """What a task has learnt, for the task that takes its place."""

    cuts: list[Row]
    cut_credit: float
    scout: Scout
    pseudocosts: Pseudocosts


@dataclass
class _Report:
    memory: _Memory
    piece: Proof
    nodes: list[Node] = field(default_factory=list)  # those given, then the new ones
    open: list[Node] = field(default_factory=list)
    point: list[Number] | None = None
    solved: int = 0
    drift: int = 0


def _memory_of(explorer: Explorer) -> _Memory:
    cuts, pseudocosts = explorer.relaxation.cuts(), explorer.steering.pseudocosts
    return _Memory(cuts, explorer.cutter.credit, explorer.scout, pseudocosts)


class _Loan(NamedTuple):
    nodes: list[Node]
    pseudocosts: Pseudocosts  # as the task got them
    most_nodes: float


class Team:
    """Continues an explorer's search on the workers of its Control."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.control = explorer, explorer.control
        self.pipeline = Pipeline(self.control, _explore)
        self.loans: deque[_Loan] = deque()
        self.memories: list[_Memory] = []  # that no task has at present
        self.bundle, self.tasks, self.woken = _BUNDLE, 0, False

    def advance(self, most_nodes: float) -> bool:
        """Take in one task. False if the caller must go on alone."""
        explorer, tasks = self.explorer, self.control.jobs + 1
        if self.control.executor is None or tasks == 2:
            return False
        if not self.woken and explorer.work >= _WORK_ASLEEP:
            self.woken = True
            wake_workers(self.control, __name__)
        if not self.loans and (len(explorer.open) < 2 * tasks or explorer.work < _WORK_ALONE):
            return False
        while len(self.loans) < tasks and self._hand_out(most_nodes, tasks):
            pass
        if not self.loans:
            return False
        self._take_in()
        return True

    def finish(self) -> None:
        """Take in all that is under way."""
        while self.loans:
            self._take_in()

    def _hand_out(self, most_nodes: float, tasks: int) -> bool:
        explorer, pseudocosts = self.explorer, self.explorer.steering.pseudocosts.copy()
        if most_nodes < math.inf:
            most_nodes = (most_nodes - sum(loan.most_nodes for loan in self.loans)) // tasks
        share = min(self.bundle, 1 + len(explorer.open) // (tasks - len(self.loans)))
        if most_nodes < 1 or not (nodes := list(islice(iter(explorer.pop, None), share))):
            return False
        problem, memory = explorer.within_box(), (self.memories or [_memory_of(explorer)]).pop()
        self.tasks += 1
        self.pipeline.submit(
            replace(problem, scope=problem.scope.proof.fork(problem.scope).root),
            replace(memory, pseudocosts=pseudocosts),
            list(map(self._detached, nodes)),
            (explorer.best, explorer.scout.guess, self.tasks % tasks),
            (_FIRST_WORK * min(_LONGEST, 1 + self.tasks // tasks), most_nodes),
        )
        self.loans.append(_Loan(nodes, pseudocosts, most_nodes))
        explorer.lent.append(min(node.value for node in nodes))
        return True

    def _take_in(self) -> None:
        explorer, report, loan = self.explorer, self.pipeline.take(), self.loans.popleft()
        explorer.lent.popleft()
        self.memories.append(report.memory)
        explorer.steering.pseudocosts.take_in(report.memory.pseudocosts, loan.pseudocosts)
        explorer.problem.scope.proof.join(report.piece)
        self._graft(report, loan.nodes)
        untouched = set(report.nodes[: len(loan.nodes)]).intersection(report.open)
        solved = len(loan.nodes) - len(untouched)
        self.bundle = max(_BUNDLE, solved + solved // (4 if untouched else 1))
        explorer.offer(report.point)

    def _detached(self, node: Node) -> Node:
        """A copy of an open node, under a stand-in for all of its ancestors."""
        assert node.parent is not None
        bounds = Inference(_GIVEN, *node.box(self.explorer.box).beyond(self.explorer.box))
        above = Node(inferences=[bounds], estimate=node.parent.estimate, split=node.parent.split)
        return replace(node, parent=above, inferences=list(node.inferences))

    def _graft(self, report: _Report, bundle: list[Node]) -> None:
        explorer = self.explorer
        originals = dict(zip(report.nodes, bundle))
        for copy, node in originals.items():
            node.value, node.reason, node.crossed = copy.value, copy.reason, copy.crossed
            node.inferences, node.estimate, node.split = copy.inferences, copy.estimate, copy.split
        for node in report.nodes[len(bundle) :]:
            node.parent = node.parent and originals.get(node.parent, node.parent)
            explorer.nodes.append(node)
        for node in report.open:
            explorer.push(originals.get(node, node))
        explorer.solved += report.solved
        explorer.steering.drift = max(explorer.steering.drift, report.drift)


def _explore(
    control: Control,
    problem: Problem,
    memory: _Memory,
    nodes: list[Node],
    known: tuple[Number, Array, int],
    limits: tuple[int, float],
) -> _Report:
    """The task. It changes no argument but its own nodes and piece, as it may run in the caller."""
    (best, guess, number), (work, most_nodes) = known, limits
    explorer = Explorer(problem, replace(control, seed=control.seed + 1000 * number), best)
    explorer.relaxation.add(memory.cuts)
    explorer.scout = replace(memory.scout, seen=0, guess=guess)
    explorer.cutter.credit = memory.cut_credit
    explorer.steering.pseudocosts = memory.pseudocosts.copy()
    explorer.nodes = list(nodes)
    for node in nodes:
        explorer.push(node)
    with suppress(Stopped):
        while explorer.bound() < explorer.best and explorer.work < work:
            if explorer.solved >= most_nodes or control.should_stop():
                break
            explorer.step()
    left = list(iter(explorer.pop, None))
    for node in nodes:
        node.parent = None
    return _Report(
        _memory_of(explorer),
        problem.scope.proof,
        explorer.nodes,
        left,
        explorer.point,
        explorer.solved,
        explorer.steering.drift,
    )
