"""The open nodes of a search, of which some may be lent to tasks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from heapq import heappop, heappush
from itertools import count
from typing import Any, Generic, TypeVar

from oddcheck.numbers import Number
from oddcut.control import Control

N = TypeVar("N")


class BestFirst(ABC, Generic[N]):
    """Invariant: every point below `best` is in an open node, in the heap or lent.

    A push or a pop takes logarithmic time.
    """

    def __init__(self, control: Control) -> None:
        self.control = control
        self.heap: list[tuple[Any, ...]] = []  # each node's rank, and then the node
        self.lent: deque[tuple[Number, list[N]]] = deque()  # by task: the least bound, the nodes
        self.visits = 0  # with those of the tasks
        self._pushes = count()

    @property
    @abstractmethod
    def best(self) -> Number:
        """The value to beat; inf until there is one."""

    @property
    @abstractmethod
    def goal(self) -> Number:
        """The bound that ends the search: `best`, or less within a gap. It never rises.

        A node from there up to `best` stays open, but is never visited.
        """

    @property
    @abstractmethod
    def work(self) -> int:
        """A measure of time that repeats exactly, without that of the tasks."""

    @abstractmethod
    def rank(self, node: N, pushes: int) -> tuple[Any, ...]:
        """The node's bound, and then what breaks every tie."""

    @abstractmethod
    def visit(self) -> None:
        """Work on the next node, which must be below the goal. If Stopped, it stays open."""

    @property
    def bound(self) -> Number:
        return min([self.best, *(entry[0] for entry in (*self.heap[:1], *self.lent))])

    @property
    def size(self) -> int:
        return len(self.heap) + sum(len(nodes) for _, nodes in self.lent)

    def push(self, node: N) -> None:
        heappush(self.heap, (*self.rank(node, next(self._pushes)), node))

    def pop(self) -> N | None:
        """The next node, if it may hold a better point."""
        return heappop(self.heap)[-1] if self.heap and self.heap[0][0] < self.best else None

    def lend(self, most: int) -> list[N]:
        nodes: list[N] = []
        while len(nodes) < most and (node := self.pop()) is not None:
            if self.rank(node, 0)[0] < self.goal:
                nodes.append(node)
            else:
                self.push(node)
                break
        if nodes:
            self.lent.append((min(self.rank(node, 0)[0] for node in nodes), nodes))
        return nodes
