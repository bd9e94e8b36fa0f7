"""Hands tasks out, and gets every result back whatever happens to the workers."""

from __future__ import annotations

import math
import pickle
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from oddcut import options
from oddcut.control import Control, rare_collections
from oddcut.options import Statistics

if TYPE_CHECKING:
    from concurrent.futures import Future

T = TypeVar("T")


class Pipeline(Generic[T]):
    """Calls of `function(a Control, *task)`, whose results are taken in the order of the tasks.

    So nothing depends on which worker is quicker. A task that no worker finishes is run in this
    process, where an error of its own shows plainly. After a stop that is quick, since its Control
    then says to stop. A task's arguments must not change until its result is taken.
    Its statistics start from zero.
    """

    def __init__(self, control: Control, function: Callable[..., T]) -> None:
        self.control, self.function = control, function
        self._here = replace(
            control, jobs=1, executor=None, progress=None, start=None, node_limit=None
        )
        self._waiting: deque[tuple[tuple[Any, ...], Future[bytes] | None]] = deque()
        self._give_up = math.inf

    def submit(self, *task: Any) -> None:
        executor, future = self.control.executor, None
        if executor is not None and not self.control.should_stop() and executor.has_workers():
            # The flag carries the deadline too, since another machine has another clock.
            there = replace(self._here, deadline=None, interrupted=executor.stop_flag())
            future = executor.submit(_on_worker, self.function, there, pickle.dumps(task))
        self._waiting.append((task, future))

    def take(self) -> T:
        """The result of the oldest task."""
        task, future = self._waiting.popleft()
        if future is not None and self._succeeds(future):
            return pickle.loads(future.result())
        return self.function(replace(self._here, statistics=Statistics()), *task)

    def _succeeds(self, future: Future[bytes]) -> bool:
        from concurrent.futures import wait

        executor = self.control.executor
        while executor and time.monotonic() < self._give_up:
            if wait([future], options.LOOK_SECONDS).done or not executor.has_workers():
                break
            if self._give_up == math.inf and self.control.should_stop():
                executor.stop()
                self._give_up = time.monotonic() + options.WIND_DOWN_SECONDS
        return not future.cancel() and future.done() and future.exception() is None


def run_tasks(
    control: Control, function: Callable[..., T], tasks: Sequence[tuple[Any, ...]]
) -> list[T]:
    """The results of some tasks, in order. A single one is not worth sending."""
    pipeline = Pipeline(control if len(tasks) > 1 else replace(control, executor=None), function)
    for task in tasks:
        pipeline.submit(*task)
    return [pipeline.take() for _ in tasks]


def wake_workers(control: Control, *modules: str) -> None:
    """Have the workers start and import some modules, ahead of the tasks that need them."""
    if control.executor is not None:
        for _ in range(control.jobs):
            control.executor.submit(_load, modules)


def _load(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)


def _on_worker(function: Callable[..., T], control: Control, task: bytes) -> bytes:
    """The executors would pickle too, but in Python, and with the cycle collector running."""
    with rare_collections():
        return pickle.dumps(
            function(replace(control, statistics=Statistics()), *pickle.loads(task))
        )
