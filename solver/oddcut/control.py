"""What every method is given, and what it gives back."""

from __future__ import annotations

import gc
import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeVar

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.options import Statistics

if TYPE_CHECKING:
    from oddcut.parallel.executor import Executor

Status = Literal["optimal", "infeasible", "unbounded", "limit"]
Progress = Callable[[Number | None, Number | None, int], None]  # the best value, bound and nodes
Poll = Callable[[], object]  # says whether to stop, or raises Stopped itself
Item = TypeVar("Item")

# For the environment. NumPy's idle threads spin on the other cores, and nothing here uses them.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


class Stopped(Exception):
    """Unwinds a method when it should stop. All that it has proved so far stays valid."""


def never() -> bool:
    """The poll of work that has no limit."""
    return False


def polled(items: Iterable[Item], poll: Poll, every: int = 1024) -> Iterator[Item]:
    """The items of a long loop. After every so many, raises Stopped if it is time."""
    for k, item in enumerate(items, 1):
        if not k % every and poll():
            raise Stopped
        yield item


class OutOfMemory(InputError, MemoryError):
    """Callers may catch it as either."""


@contextmanager
def within_memory(purpose: str) -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        error.__traceback__ = None  # Its frames hold what filled the memory.
        cause = f"out of memory: there is not enough to {purpose}"
        raise error if isinstance(error, OutOfMemory) else OutOfMemory(cause) from None


def finite(value: Number) -> Number | None:
    """A search's best value or bound as it is reported: None while that is infinite."""
    return None if value in (math.inf, -math.inf) else value


@contextmanager
def rare_collections() -> Iterator[None]:
    """Proofs are millions of small lists without cycles; looking for cycles is slow."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], 8_000_000) if thresholds[0] else 0, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@dataclass
class Control:
    """The user's limits and wishes for one solve."""

    deadline: float | None = None  # on the clock of time.time()
    node_limit: int | None = None  # a search that reaches it returns `limit`
    gap: Number = 0  # the share of a point's objective by which the bound may fall short of it,
    abs_gap: Number = 0  # or this much, in the units of the model at hand
    zero: Number = 0  # in those units, the value at which the user's objective is 0
    seed: int = 0
    start: list[Number] | None = None  # a first point, known to be feasible
    jobs: int = 1  # how many tasks the executor runs at once
    executor: Executor | None = None  # for independent tasks; None when jobs is 1
    progress: Progress | None = None
    interrupted: Callable[[], bool] | None = None  # whether a signal or another process says stop
    statistics: Statistics = field(default_factory=Statistics)  # shared by all copies

    def should_stop(self) -> bool:
        """Whether to return with status `limit`. Methods ask several times a second."""
        if self.interrupted is not None and self.interrupted():
            return True
        return self.deadline is not None and time.time() >= self.deadline

    def patience(self) -> Callable[[], None]:
        """A poll for set-up, which raises Stopped once a stop is overdue.

        Until then set-up goes on, so that a small model gets its p, h and method at any limit.
        """
        began = time.time()

        def poll() -> None:
            if time.time() - began > options.GRACE_SECONDS and self.should_stop():
                raise Stopped

        return poll

    def first_half(self) -> Control:
        """For a step that must leave half of the remaining time to the next."""
        if self.deadline is None:
            return self
        return replace(self, deadline=(time.time() + self.deadline) / 2)

    def sufficient_bound(self, value: Number) -> Number:
        """The least bound that puts a point of this value within the gap, when minimising.

        A search may end, with `limit`, once it has proved so much, and may prune by it: a better
        point never needs a higher bound. For that, a gap above 1 counts as 1 where the value is
        positive. Exact. It is the value itself if there is no gap, or the value is infinite.
        """
        if not (self.gap or self.abs_gap) or finite(value) is None:
            return value
        size = value - self.zero
        return whole(value - max(self.abs_gap, min(self.gap, 1) * size, -self.gap * size))

    def suffices(self, bound: Number | None, value: Number | None) -> bool:
        """Whether a bound puts a point of this value within the gap, when minimising."""
        if bound is None or value is None or finite(value) is None:
            return False
        return value - bound <= max(self.abs_gap, self.gap * abs(value - self.zero))

    def reporting(self, outer_value: Callable[[Number], Number]) -> Control:
        """The control for a derived model. `outer_value` is the affine map from its values."""

        def progress(best: Number | None, bound: Number | None, nodes: int) -> None:
            best, bound = (None if value is None else outer_value(value) for value in (best, bound))
            self.report(best, bound, nodes)

        inner = replace(self, progress=self.progress and progress)
        if self.gap or self.abs_gap:
            shift = outer_value(0)
            unit = gmp.mpq(outer_value(1) - shift)
            inner.abs_gap, inner.zero = self.abs_gap / abs(unit), (self.zero - shift) / unit
        return inner

    def report(self, best: Number | None, bound: Number | None, nodes: int) -> None:
        if self.progress is not None:
            self.progress(best, bound, nodes)


@dataclass
class Outcome:
    """A method's verdict. The proof of it is in the standard form's `proof`.

    That proof must be closed if the status is `optimal` or `infeasible`, or if there is a bound.
    Its cutoff is then the point's value, absent, or the bound.
    """

    status: Status
    point: list[Number] | None = None
    ray: list[Number] | None = None
    bound: Number | None = None  # with `limit` only, in the standard form's costs

    def or_point(self, point: list[Number] | None) -> Outcome:
        """This outcome of a search for something better than a point, if there is one."""
        if self.point is not None or point is None:
            return self
        status = "optimal" if self.status == "infeasible" else self.status
        return Outcome(status, point, bound=self.bound)
