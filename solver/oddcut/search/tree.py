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
from oddcut.proof import Ref
from oddcut.search.box import Box
from oddcut.search.duals import Inference, Reason, bits_of
from oddcut.search.matrix import Row
from oddcut.search.recorder import Recorder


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
    wandering: int = 0  # how far its path has followed an unbounded column; such nodes wait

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
        first.wandering = second.wandering = self.wandering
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


def record_inference(recorder: Recorder, inference: Inference) -> None:
    reason, keys, bounds = inference
    values = (bounds if bounds.dtype == object else bounds.astype(np.int64)).tolist()
    pairs = list(zip(keys.tolist(), values))
    lower = {key >> 1: bound for key, bound in pairs if not key & 1}
    upper = {key >> 1: -bound for key, bound in pairs if key & 1}
    recorder.tighten(*_listed(reason), lower, upper)


def _listed(reason: Reason) -> tuple[list[Ref], list[Number], int]:
    return reason.facts.tolist(), reason.multipliers.tolist(), reason.weight


def record_tree(recorder: Recorder, nodes: Sequence[Node], columns: int, claim: Number) -> None:
    """Close the root for every bound up to `claim`, which each leaf or an ancestor of it reaches.

    The nodes are in the order of their making, so parents come first. Takes linear time.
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
    inferences = _prune(reached, children, 2 * columns)
    stack: list[tuple[Node, bool | None]] = [(nodes[0], None)]
    while stack:
        node, high = stack.pop()
        if node.depth:
            recorder.enter(node.depth - 1, high)
        for inference in inferences[node]:
            record_inference(recorder, inference)
        if node.split is not None and len(children.get(node, ())) == 2:
            recorder.split(node.depth, node.split.terms, node.split.at)
            stack += zip(children[node], (False, True))
        elif node in children:
            stack.append((children[node][0], None))
        elif node.crossed is not None:
            recorder.close_crossed(node.crossed)
        elif node.reason is not None:
            recorder.close(*_listed(node.reason))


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
