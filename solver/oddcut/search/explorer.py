"""The loop over the nodes: best bound first, with plunges."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.control import Control, Stopped
from oddcut.lp.guide import Array, to_floats
from oddcut.search.best_first import BestFirst
from oddcut.search.box import Box
from oddcut.search.cuts import Cutter
from oddcut.search.duals import Dual, Inference, Objective
from oddcut.search.heuristics import Heuristics
from oddcut.search.matrix import Row
from oddcut.search.problem import Problem
from oddcut.search.propagation import Propagator
from oddcut.search.recorder import Recorder
from oddcut.search.relaxation import Relaxation, Solution
from oddcut.search.steering import Steering
from oddcut.search.tree import Node, Split, record_inference


class Explorer(BestFirst[Node]):
    """A search of a presolved problem.

    The root's inferences go straight into the proof and into `box`, since cuts rest on them.
    """

    def __init__(
        self, problem: Problem, control: Control, best: Number, attained: bool = False
    ) -> None:
        """`attained` says that `best` is the value of a point, so that the gap applies to it."""
        model, scope, stop = problem.model, problem.scope, control.should_stop
        super().__init__(control)
        self.problem = problem
        self.objective = objective = Objective(model.cost, model.integer)
        self._best = ceiling_of(best) if objective.whole and best != math.inf else best
        self._goal, self.attained = self._best, attained
        self.reach: Number = math.inf  # columns were fixed for this goal, so no more is proved
        self.point: list[Number] | None = None  # of the value `best`
        self.box = Box.between(model.lower, model.upper)
        self.rows = [
            Row(*model.row(i), model.row_lower[i], model.row_upper[i], fact)
            for i, fact in enumerate(problem.facts)
        ]
        self.relaxation = Relaxation(objective, self.rows, stop)
        # The LP itself does all that propagation can do with a row of ones.
        knapsacks = [row for row in self.rows if max(map(abs, row.values)) > 1]
        self.propagator = Propagator(knapsacks, objective.integer, stop)
        cutoff = scope.round(problem.cutoff) if objective.whole else problem.cutoff
        self.recorder = Recorder(scope, problem.columns, cutoff)
        self.cutter = Cutter(problem, self.relaxation, self.box, self.recorder)
        self.steering = Steering(self.relaxation, self.box, self.offer)
        self.heuristics = Heuristics()
        self.root = Node()
        self.root_duals: list[tuple[Dual, Box]] = []  # each with the box that it was evaluated in
        self.nodes: list[Node] = []  # in the order of their making
        self.plunge: Node | None = (
            None  # the node that comes next or is being solved; not in the heap
        )
        self.fixed = 0  # columns, at the root
        self._on_forms = False
        self._gap_at_restart: Number = math.inf

    @property
    def work(self) -> int:
        """A unit is some 25 microseconds."""
        return self.relaxation.guide.work

    @property
    def best(self) -> Number:
        return self._best

    @property
    def goal(self) -> Number:
        return self._goal

    @property
    def bound(self) -> Number:
        plunging = math.inf if self.plunge is None else self.plunge.value
        return min(super().bound, plunging, self.reach)

    def aim(self, goal: Number = math.inf) -> None:
        """Lower the goal to what the best point needs, and to another search's goal."""
        if self.attained and self.work >= options.GAP_FIRST_WORK:
            enough = self.control.sufficient_bound(self.best)
            goal = min(goal, ceiling_of(enough) if self.objective.whole else enough)
        self._goal = min(self._goal, self.best, goal)

    def within_box(self) -> Problem:
        """The problem with the root's bounds."""
        lower, upper = self.box.as_lists()
        return replace(self.problem, model=replace(self.problem.model, lower=lower, upper=upper))

    def with_cuts(self) -> Problem:
        """The same, with the cuts that bind as further rows."""
        problem = self.within_box()
        model = replace(problem.model)
        for name in "row_names", "row_lower", "row_upper", "start", "index", "value":
            setattr(model, name, list(getattr(model, name)))
        cuts = self.relaxation.cuts()
        added = [model.add_row("", zip(cut.columns, cut.values), cut.low, None) for cut in cuts]
        backdoor = problem.backdoor and replace(
            problem.backdoor, rows=problem.backdoor.rows + added
        )
        facts = [*problem.facts, *(cut.fact for cut in cuts)]
        return replace(problem, model=model, facts=facts, backdoor=backdoor)

    def rank(self, node: Node, pushes: int) -> tuple[Number, int, int, int]:
        return node.value, node.wandering, -node.depth, pushes

    def pop(self) -> Node | None:
        node, self.plunge = self.plunge, None
        if node is not None and self.goal <= node.value < self.best:
            self.push(node)
        return node if node is not None and node.value < self.goal else super().pop()

    def start(self) -> None:
        """Open the root, with what propagation and the costs alone say about it."""
        self.nodes, self.plunge = [self.root], self.root
        everything = Propagator(self.rows, self.objective.integer, self.control.should_stop, False)
        if self._propagate(self.root, self.box, everything):
            none = np.zeros(0, np.int64)
            if dual := self.objective.dual(self.relaxation.matrix, self.box, none, none, 1):
                self._learn(self.root, dual)
                self.root_duals.append((dual, self.box.copy()))
                self._fix_at_root()

    def is_slow(self) -> bool:
        """Whether to give the tree up for one that splits on lattice forms from the root on.

        The forms suit the region below the cutoff, so a much better point is a reason to repeat it.
        """
        if self._on_forms:
            return (
                self.goal != math.inf and 4 * (self.goal - self.root.value) < self._gap_at_restart
            )
        return self.steering.suits_lattice(self.visits)

    def restart_on_forms(self) -> None:
        self.nodes, self.heap, self.plunge = [self.root], [], self.root
        self.root.split, self._on_forms = None, True
        self._gap_at_restart = self.goal if self.goal == math.inf else self.goal - self.root.value

    def visit(self) -> None:
        if self.control.should_stop():
            raise Stopped
        self.plunge = node = self.pop()
        assert node is not None
        box = self.box if node is self.root else node.box(self.box)
        try:
            split = self._solve(node, box)
        except Stopped:
            if node is self.root and (dual := self.relaxation.unfinished_dual(box)):
                self._learn(node, dual)
            raise
        self.visits += 1
        self.control.statistics.nodes += 1
        self.plunge = None
        if split is not None and node.value < self.goal:
            children = node.branch(split)
            self.nodes += children
            preferred, other = children[:: -1 if split.down > options.PLUNGE_UP else 1]
            self.push(other)
            wanders = node.parent is not None and node.wandering > node.parent.wandering
            near = self.best == math.inf or 2 * node.value <= self.bound + self.goal
            if near and not wanders and (node.frame is None or node.value == self.bound):
                self.plunge = preferred
            else:
                self.push(preferred)
        elif node.value < self.best:
            self.push(node)

    def offer(self, point: list[Number] | None) -> bool:
        """Take a feasible point if it is the best so far."""
        if point is None or (value := self.problem.model.objective(point)) >= self.best:
            return False
        self._best, self.point, self.heuristics.guess = (
            value,
            list(map(whole, point)),
            to_floats(point),
        )
        self.control.statistics.points += 1
        self.attained = True
        self.aim()
        self._fix_at_root()
        return True

    def _fix_at_root(self) -> None:
        for dual, box in self.root_duals if self.best != math.inf else ():
            if dual.value < self.goal and (found := self._fixings(dual, box)):
                bounds = found.bounds.tolist()
                new = [self.box.improves(*pair) for pair in zip(found.keys.tolist(), bounds)]
                found = Inference(found.reason, found.keys[new], found.bounds[new])
                self.box.raise_all(found.keys, found.bounds)
                self._note(self.root, [found])

    def _fixings(self, dual: Dual, box: Box) -> Inference | None:
        if found := self.objective.fixings(dual, box, self.goal):
            self.reach = self.goal
        return found

    def _note(self, node: Node, inferences: list[Inference]) -> None:
        if node is not self.root:
            node.inferences += inferences
        elif inferences:
            for inference in inferences:
                record_inference(self.recorder, inference)
            self.cutter.refresh_bounds()
            self.fixed = self.box.fixed().sum()

    def _learn(self, node: Node, dual: Dual) -> None:
        if dual.value > node.value:
            node.value, node.reason = dual.value, dual.reason

    def _propagate(self, node: Node, box: Box, propagator: Propagator) -> bool:
        """Whether the node may still hold a point."""
        node.crossed = box.crossed()
        if node.crossed is None:
            found: list[Inference] = []
            try:
                contradiction = propagator.propagate(box, found)
            finally:
                self._note(node, found)
            if contradiction is None:
                return True
            node.reason = contradiction
        node.value = math.inf
        return False

    def _solve(self, node: Node, box: Box) -> Split | None:
        """Raise the node's value, and return a split unless that settles it."""
        if not self._propagate(node, box, self.propagator):
            return None
        relaxation = self.relaxation
        relaxation.assume(node.rows)
        exact = any(max(map(abs, row.values)) > options.SMALL_FORM for row in node.rows)
        estimates: list[float] = []
        worth = options.CUT_WORTH * self.steering.pseudocosts.mean()
        while True:
            self.aim()
            solution = relaxation.solve(box, self.goal, exact)
            self._learn(node, solution.dual)
            if node.value >= self.goal:
                return None
            if not estimates and node.key is not None and node.parent and node.parent.split:
                gain = solution.estimate - node.parent.estimate
                self.steering.pseudocosts.observe(node.key, node.parent.split.down, gain)
            estimates.append(solution.estimate)
            node.estimate = solution.estimate
            columns = self._fractional(solution)
            if not len(columns):
                exact |= not self.offer(solution.point or self._completed(solution.x))
            elif node.frame:
                break
            elif added := self.cutter.add_cuts(solution.x, estimates, node is self.root, worth):
                self.control.statistics.cuts += added
            else:
                break
            if not self._propagate(node, box, self.propagator):
                return None
        if node is self.root:
            self.root_duals[1:] = [(solution.dual, box.copy())]
            self._fix_at_root()
        elif self.best != math.inf and (found := self._fixings(solution.dual, box)):
            box.raise_all(found.keys, found.bounds)
            node.inferences.append(found)
        split = self._choose(node, box, solution, columns)
        if split is None:
            return None if node.value >= self.goal else self._solve(node, box)
        self._look_for_points(box, solution.x)
        return split

    def _fractional(self, solution: Solution) -> Array:
        if solution.point is not None:
            return np.array(self.relaxation.fractional(solution.point), np.int64)
        x = solution.x
        return ((abs(x - np.rint(x)) > options.TOLERANCE) & self.objective.integer).nonzero()[0]

    def _completed(self, x: Array) -> list[Number] | None:
        columns = self.objective.integer.nonzero()[0]
        values = dict(zip(columns.tolist(), map(int, np.rint(x[columns]).tolist())))
        return self.relaxation.completion(self.box, values)

    def _choose(self, node: Node, box: Box, solution: Solution, columns: Array) -> Split | None:
        """A split, or None if the node's value or the best point has changed instead."""
        split, stale = self.steering.choose(node, box, solution, columns, self.goal)
        if not stale and not (node is self.root and self._on_forms):
            return split
        exact = self.relaxation.solve(box, self.goal, exact=True)
        self._learn(node, exact.dual)
        if node.value >= self.goal:
            return None
        return self.steering.reframe(node, box, exact, self.goal, split)

    def _look_for_points(self, box: Box, x: Array) -> None:
        if self.relaxation.is_tame(x):
            found = self.heuristics.look(
                self.relaxation, self.box, box, x, self.best, self.control.seed
            )
            if found is not None and self.offer(self._completed(found)):
                self.heuristics.reward()
