"""What travels with the nodes of branch-and-cut.

A task gets what an earlier one has learnt. It returns the nodes that it made, and a piece of the
proof that holds its cuts.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control
from oddcut.lp.guide import Array
from oddcut.proof import Proof
from oddcut.search.branching import Pseudocosts
from oddcut.search.duals import Inference, Reason
from oddcut.search.explorer import Explorer
from oddcut.search.heuristics import Heuristics
from oddcut.search.matrix import Row
from oddcut.search.problem import Problem
from oddcut.search.team import Effort, Share, Team, work_on
from oddcut.search.tree import Node

_GIVEN = Reason(np.zeros(0, np.int64), np.zeros(0, np.int64), 0, 0)


@dataclass
class _Memory:
    """What a task has learnt, for the task that takes its place."""

    cuts: list[Row]
    cut_credit: float
    heuristics: Heuristics
    pseudocosts: Pseudocosts


class _Findings(NamedTuple):
    memory: _Memory
    piece: Proof
    nodes: list[Node]  # those given and begun, then the new ones
    open: list[Node]
    point: list[Number] | None
    drift: int
    goal: Number
    reach: Number


def _memory_of(explorer: Explorer) -> _Memory:
    cuts, pseudocosts = explorer.relaxation.cuts(), explorer.steering.pseudocosts
    return _Memory(cuts, explorer.cutter.credit, explorer.heuristics, pseudocosts)


class ExplorerTeam(Team[Node]):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer, _task, options.TEAM_WAKE_WORK, options.TEAM_WORK_ALONE)
        self.explorer = explorer
        self.memories: list[_Memory] = []  # that no task has at present
        self.packed = 0  # tasks

    def sized(self, work: int) -> tuple[int, int]:
        work = min(
            max(work, options.TASK_LEAST_WORK), options.TASK_GROWTH * options.TASK_LEAST_WORK
        )
        return max(options.TASK_NODES, work // options.TASK_WORK_PER_NODE), work

    def pack(self, nodes: list[Node]) -> tuple[tuple[Any, ...], Pseudocosts]:
        explorer, pseudocosts = self.explorer, self.explorer.steering.pseudocosts.copy()
        problem, memory = explorer.within_box(), (self.memories or [_memory_of(explorer)]).pop()
        problem = replace(problem, scope=problem.scope.proof.fork(problem.scope).root)
        memory, self.packed = replace(memory, pseudocosts=pseudocosts), self.packed + 1
        known = explorer.best, explorer.goal, explorer.heuristics.guess, self.packed % self.tasks
        return (problem, memory, list(map(self._detached, nodes)), known), pseudocosts

    def _detached(self, node: Node) -> Node:
        """A copy of an open node, under a stand-in for all of its ancestors."""
        assert node.parent is not None
        bounds = Inference(_GIVEN, *node.box(self.explorer.box).beyond(self.explorer.box))
        above = Node(inferences=[bounds], estimate=node.parent.estimate, split=node.parent.split)
        return replace(node, parent=above, inferences=list(node.inferences))

    def unpack(self, found: _Findings, nodes: list[Node], pseudocosts: Pseudocosts) -> list[Node]:
        explorer, originals = self.explorer, dict(zip(found.nodes, nodes))
        self.memories.append(found.memory)
        explorer.steering.pseudocosts.take_in(found.memory.pseudocosts, pseudocosts)
        explorer.steering.drift = max(explorer.steering.drift, found.drift)
        explorer.problem.scope.proof.join(found.piece)
        for copy, node in originals.items():
            node.value, node.reason, node.crossed = copy.value, copy.reason, copy.crossed
            node.inferences, node.estimate, node.split = copy.inferences, copy.estimate, copy.split
        for node in found.nodes[len(nodes) :]:
            node.parent = node.parent and originals.get(node.parent, node.parent)
            explorer.nodes.append(node)
        explorer.offer(found.point)
        explorer.aim(found.goal)
        explorer.reach = min(explorer.reach, found.reach)
        return [originals.get(node, node) for node in found.open]


def _task(
    control: Control,
    share: Share,
    problem: Problem,
    memory: _Memory,
    nodes: list[Node],
    known: tuple[Number, Number, Array, int],
) -> tuple[Effort, _Findings]:
    """It changes no argument but its own nodes and piece, as it may run in the caller."""
    best, goal, guess, number = known
    explorer = Explorer(problem, replace(control, seed=control.seed + 1000 * number), best)
    explorer.aim(goal)
    explorer.relaxation.add(memory.cuts)
    explorer.heuristics = replace(memory.heuristics, seen=0, guess=guess)
    explorer.cutter.credit = memory.cut_credit
    explorer.steering.pseudocosts = memory.pseudocosts.copy()
    effort, left = work_on(explorer, nodes, share), list(iter(explorer.pop, None))
    for node in nodes:
        node.parent = None
    made, piece = nodes[: effort.begun] + explorer.nodes, problem.scope.proof
    ends = explorer.steering.drift, explorer.goal, explorer.reach
    return effort, _Findings(_memory_of(explorer), piece, made, left, explorer.point, *ends)
