"""Shares the open nodes out among workers, in rounds.

In a round each task gets some nodes and the same amount of work, counted and not timed. So the
tree, and the certificate, depend on the number of jobs but not on which worker is quick or dies.
A task returns the nodes that it made, and a piece of the proof that holds its cuts.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from oddcheck.numbers import Number
from oddcut.branch_cut.branching import Pseudocosts
from oddcut.branch_cut.duals import Inference, Reason
from oddcut.branch_cut.explorer import Explorer
from oddcut.branch_cut.heuristics import Scout
from oddcut.branch_cut.matrix import Row
from oddcut.branch_cut.problem import Problem
from oddcut.branch_cut.tree import Node
from oddcut.control import Control, Stopped
from oddcut.lp.guide import Array
from oddcut.parallel import run_tasks, wake_workers
from oddcut.proof import Proof

_WORK_ASLEEP = 12_000  # after which the workers are told to load their libraries
_WORK_ALONE = 30_000  # before the first round
_ROUND = 40_000  # work for each task, at least
_BUNDLE = 128  # nodes for each task, at least
_GIVEN = Reason(np.zeros(0, np.int64), np.zeros(0, np.int64), 0, 0)


@dataclass
class _Memory:
    """What a task has learnt, for the task that takes its place in the next round."""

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


class Team:
    """Continues an explorer's search on the workers of its Control."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self.memories: list[_Memory] = []
        self.bundle, self.rounds, self.woken = _BUNDLE, 0, False

    def is_ready(self) -> bool:
        """Whether the search has grown enough to be shared."""
        explorer, executor = self.explorer, self.explorer.control.executor
        jobs = explorer.control.jobs
        if executor is None or jobs == 1:
            return False
        if not self.woken and explorer.work >= _WORK_ASLEEP:
            self.woken = True
            wake_workers(explorer.control, __name__)
        return len(explorer.open) >= 2 * jobs and explorer.work >= _WORK_ALONE

    def run_round(self, most_nodes: float) -> None:
        explorer, jobs = self.explorer, self.explorer.control.jobs
        problem, proof = explorer.within_box(), explorer.problem.scope.proof
        shared = explorer.steering.pseudocosts
        self.memories = self.memories or [_memory_of(explorer)] * jobs
        nodes: list[Node] = []
        while len(nodes) < jobs * self.bundle and (node := explorer.pop()):
            nodes.append(node)
        bundles = [nodes[k::jobs] for k in range(jobs)]
        self.rounds += 1
        limits = _ROUND * min(4, 1 + self.rounds // 4), most_nodes / jobs
        tasks = [
            (
                replace(problem, scope=proof.fork(problem.scope).root),
                replace(memory, pseudocosts=shared),
                [self._detached(node) for node in bundle],
                (explorer.best, explorer.scout.guess, k),
                limits,
            )
            for k, (memory, bundle) in enumerate(zip(self.memories, bundles))
        ]
        reports = run_tasks(explorer.control, _explore, tasks)
        self.memories = [report.memory for report in reports]
        explorer.steering.pseudocosts = shared.merged([m.pseudocosts for m in self.memories])
        for report, bundle in zip(reports, bundles):
            proof.join(report.piece)
            self._graft(report, bundle)
        untouched = min(
            len(set(report.nodes[: len(bundle)]).intersection(report.open))
            for report, bundle in zip(reports, bundles)
        )
        self.bundle = max(_BUNDLE, 2 * (len(bundles[0]) - untouched))
        for report in reports:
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
    explorer.steering.pseudocosts = memory.pseudocosts.merged([])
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
