"""The search tree, and the proof that it becomes.

Nothing is recorded while the search runs. At its end the claimed bound is known, and the proof
takes only what that bound needs: no subtree below a node that reaches the bound itself, no inferred
bound that no leaf uses, and no split of which one side did not use its assumption.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from oddcheck.numbers import Number
from oddcut.lp.guide import Array
from oddcut.proof import Ref, Scope
from oddcut.search.box import Box
from oddcut.search.duals import Inference, Reason, bits_of
from oddcut.search.matrix import Row


class Frame(NamedTuple):
    """Integer forms to split on, thinnest first, and the depth of the node that they suit."""

    depth: int
    forms: list[dict[int, int]]


class Split(NamedTuple):
    """`terms·z <= at`, or else `terms·z >= at + 1`."""

    terms: dict[int, int]
    at: int
    down: float = 0.5  # how far the LP's optimum is from the first side


@dataclass(eq=False, slots=True)
class Node:
    """A side of its parent's split. It assumes `key >= bound`, or else the last of its `rows`."""

    parent: Node | None = None
    depth: int = 0
    key: int | None = None
    bound: int = 0
    rows: tuple[Row, ...] = ()  # the splits on forms, from the root down
    frame: Frame | None = None  # the directions to split on, if not the columns
    value: Number = -math.inf  # no point here costs less, by `reason` or by an ancestor's
    reason: Reason | None = None
    crossed: int | None = None  # a column whose bounds contradict each other, in place of a reason
    inferences: list[Inference] = field(default_factory=list)
    estimate: float = -math.inf  # the LP's value, here or in the parent
    split: Split | None = None
    strays: int = 0  # how far its path has followed an unbounded column; such nodes wait

    @property
    def terms(self) -> dict[int, int] | None:
        return None if self.split is None else self.split.terms

    def ancestors(self) -> Iterator[Node]:
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    def box(self, root: Box) -> Box:
        box = root.copy()
        for node in self, *self.ancestors():
            if node.key is not None:
                box.raise_to(node.key, node.bound)
            for _, keys, bounds in node.inferences:
                box.raise_all(keys, bounds)
        return box

    def branch(self, split: Split) -> tuple[Node, Node]:
        self.split = split
        first, second = (
            Node(self, self.depth + 1, None, 0, self.rows, self.frame, self.value) for _ in range(2)
        )
        first.estimate = second.estimate = self.estimate
        first.strays = second.strays = self.strays
        columns, values = list(split.terms), list(split.terms.values())
        if values == [1]:
            first.key, first.bound = 2 * columns[0] + 1, -split.at
            second.key, second.bound = 2 * columns[0], split.at + 1
            return first, second
        # The fact of such a row is not recorded yet. It goes by minus the depth of its node.
        for child, low, high in (first, None, split.at), (second, split.at + 1, None):
            implied = (columns, values, low is None)
            rows = [
                row for row in self.rows if (row.columns, row.values, row.low is None) != implied
            ]
            child.rows = (*rows, Row(columns, values, low, high, -child.depth))
        return first, second


class Recorder:
    """Writes reasons and inferences, over the search's columns, as steps of the proof."""

    def __init__(self, columns: Sequence[int], cutoff: Ref) -> None:
        self.columns, self.cutoff = columns, cutoff
        self.assumptions: list[Ref] = []  # of the scopes from the root down

    def terms(self, terms: dict[int, Number]) -> dict[int, Number]:
        return {self.columns[j]: value for j, value in terms.items()}

    def _sum(self, reason: Reason) -> tuple[list[Ref], list[Number]]:
        facts, multipliers = reason.facts.tolist(), reason.multipliers.tolist()
        if min(facts, default=0) < 0:
            facts = [fact if fact >= 0 else self.assumptions[-fact] for fact in facts]
        if reason.weight:
            return [*facts, self.cutoff], [*multipliers, reason.weight]
        return facts, multipliers

    def close(self, scope: Scope, reason: Reason) -> None:
        scope.close(scope.combine(*self._sum(reason), {}))

    def close_crossed(self, scope: Scope, column: int) -> None:
        scope.close(scope.combine([], [], {self.columns[column]: 1}))

    def tighten(self, scope: Scope, inference: Inference) -> None:
        facts, multipliers = self._sum(inference.reason)
        fact = facts[0] if len(facts) == 1 else scope.combine(facts, multipliers)
        bounds = inference.bounds
        values = (bounds if bounds.dtype == object else bounds.astype(np.int64)).tolist()
        pairs = list(zip(inference.keys.tolist(), values))
        lower = {self.columns[key >> 1]: bound for key, bound in pairs if not key & 1}
        upper = {self.columns[key >> 1]: -bound for key, bound in pairs if key & 1}
        scope.tighten(fact, lower, upper)


def record_tree(recorder: Recorder, scope: Scope, nodes: Sequence[Node], claim: Number) -> None:
    """Close a scope for every bound up to `claim`, which each leaf or an ancestor of it reaches.

    The nodes are in the order of their making, so parents come first.
    """
    children: dict[Node, list[Node]] = {}
    reached = [nodes[0]]
    if nodes[0].value < claim:
        children[nodes[0]] = []
    for node in nodes[1:]:
        if node.parent in children:
            children[node.parent].append(node)
            reached.append(node)
            if node.value < claim:
                children[node] = []
    inferences = _prune(reached, children, 2 * len(recorder.columns))
    stack = [(nodes[0], scope)]
    while stack:
        node, scope = stack.pop()
        recorder.assumptions[node.depth :] = [scope.assumption]
        for inference in inferences[node]:
            recorder.tighten(scope, inference)
        if node in children:
            scopes: Sequence[Scope] = [scope]
            if node.split is not None and len(children[node]) == 2:
                scopes = scope.split(recorder.terms(node.split.terms), node.split.at)
            stack += zip(children[node], scopes)
        elif node.crossed is not None:
            recorder.close_crossed(scope, node.crossed)
        elif node.reason is not None:
            recorder.close(scope, node.reason)


def _prune(
    nodes: list[Node], children: dict[Node, list[Node]], keys: int
) -> dict[Node, list[Inference]]:
    """From the leaves up, find the bounds that each subtree needs from above it.

    Returns the inferences that supply any, and leaves one child where the split supplies none.
    """
    needs: dict[Node, int] = {}
    kept: dict[Node, list[Inference]] = {}
    for node in reversed(nodes):
        if node in children:
            needed = 0
            for child in children[node]:
                below = needs.pop(child)
                if child.key is not None and not below >> child.key & 1:
                    children[node], needed = [child], below
                    break
                needed |= below if child.key is None else below ^ 1 << child.key
        elif node.crossed is not None:
            needed = 3 << 2 * node.crossed
        else:
            assert node.reason is not None
            needed = node.reason.uses
        kept[node] = []
        for reason, tightened, bounds in reversed(node.inferences):
            if supplied := bits_of(tightened, keys) & needed:
                used = _marks(supplied, keys)[tightened]
                kept[node].insert(0, Inference(reason, tightened[used], bounds[used]))
                needed = needed ^ supplied | reason.uses
        needs[node] = needed
    return kept


def _marks(bits: int, size: int) -> Array:
    packed = np.frombuffer(bits.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, bitorder="little").view(bool)
