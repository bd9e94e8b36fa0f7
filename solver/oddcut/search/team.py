"""Shares the open nodes of a long search out among workers.

Each task gets some nodes and an amount of work, counted and not timed. So the tree, and the
certificate, depend on the number of jobs but not on which worker is quick or dies. One task more
than there are workers is under way, so that none waits while the main process takes in what another
has found. A subclass says only what travels with the nodes.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic, NamedTuple

from oddcut.control import Stopped
from oddcut.options import Statistics
from oddcut.parallel import Pipeline, wake_workers
from oddcut.search.best_first import BestFirst, N


class Share(NamedTuple):
    """A task starts on so many nodes at once, and on each other one when those are done."""

    at_once: int
    work: int
    visits: float  # at most


class Effort(NamedTuple):
    begun: int  # so many of the first nodes
    work: int
    statistics: Statistics


class Team(ABC, Generic[N]):
    """`task(control, share, *packed)` calls `work_on`, and returns the Effort and its findings."""

    def __init__(
        self, search: BestFirst[N], task: Callable[..., tuple[Effort, Any]], wake: int, alone: int
    ) -> None:
        """The workers start after `wake` work, and get their first task after `alone`."""
        self.search, self.control, self.wake, self.alone = search, search.control, wake, alone
        self.pipeline, self.tasks = Pipeline(self.control, task), self.control.jobs + 1
        self.loans: deque[tuple[Share, Any]] = deque()  # in step with the search's `lent`
        self.work = 0  # of the tasks that are done
        self.bundle = 1  # nodes that should keep a task busy
        self.woken = False

    @abstractmethod
    def sized(self, work: int) -> tuple[int, int]:
        """The nodes to start on at once, and the work, of a task that would have about so much."""

    @abstractmethod
    def pack(self, nodes: list[N]) -> tuple[tuple[Any, ...], Any]:
        """A task's arguments, and a note for `unpack`."""

    @abstractmethod
    def unpack(self, found: Any, nodes: list[N], note: Any) -> list[N]:
        """Take in a task's findings. Returns what is still open of the nodes that it began."""

    def advance(self, most_visits: float) -> bool:
        """Take in one task, within so many more visits. False if the caller must go on alone."""
        if self.control.jobs == 1 or self.search.work < min(self.wake, self.alone):
            return False
        if not self.woken:
            self.woken = True
            wake_workers(self.control, type(self).__module__, "flint")
        if self.loans or (self.search.work >= self.alone and self.search.size >= self.tasks):
            while len(self.loans) < self.tasks and self._hand_out(most_visits):
                pass
        if not self.loans:
            return False
        self.take_in()
        return True

    def finish(self) -> None:
        while self.loans:
            self.take_in()

    def _hand_out(self, visits: float) -> bool:
        search = self.search
        if visits < math.inf:
            visits = (visits - sum(share.visits for share, _ in self.loans)) // self.tasks
        if visits < 1 or self.control.should_stop():
            return False
        # Tasks are short while little is known.
        share = Share(*self.sized((search.work + self.work) // (2 * self.tasks)), visits)
        most = min(max(share.at_once, self.bundle), math.ceil(search.size / self.tasks))
        if nodes := search.lend(max(most, 1)):
            packed, note = self.pack(nodes)
            self.pipeline.submit(share, *packed)
            self.loans.append((share, note))
        return bool(nodes)

    def take_in(self) -> None:
        """Wait for the oldest task."""
        search, total = self.search, self.control.statistics
        (begun, work, counts), found = self.pipeline.take()
        (share, note), (_, nodes) = self.loans.popleft(), search.lent.popleft()
        for node in reversed(self.unpack(found, nodes[:begun], note) + nodes[begun:]):
            search.push(node)
        self.work += work
        self.bundle = 2 + 3 * begun * share.work // (2 * work + 1)
        search.visits += counts.nodes
        total.nodes += counts.nodes
        total.cuts += counts.cuts
        total.matchings += counts.matchings


def work_on(search: BestFirst[N], nodes: list[N], share: Share) -> Effort:
    """What a task does with a search that has no open node yet."""
    begun = min(share.at_once, len(nodes))
    for node in reversed(nodes[:begun]):
        search.push(node)
    with suppress(Stopped):
        while search.work < share.work and search.visits < share.visits:
            if search.bound < search.goal:
                search.visit()
            elif begun < len(nodes):
                search.push(nodes[begun])
                begun += 1
            else:
                break
    return Effort(begun, search.work, search.control.statistics)
