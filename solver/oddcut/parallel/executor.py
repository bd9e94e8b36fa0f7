"""The one interface behind `--jobs` and `--scheduler`."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from oddcut import options


@dataclass
class StopFlag:
    """Asks, from a worker and not too often, whether the solve was stopped."""

    look: Callable[[], bool]  # picklable, and perhaps slow
    _next_look: float = 0.0
    _raised: bool = False

    def __call__(self) -> bool:
        if not self._raised and time.monotonic() >= self._next_look:
            self._raised = self.look()
            self._next_look = time.monotonic() + options.LOOK_SECONDS
        return self._raised


class Executor(ABC):
    """Workers that are trusted no more than the solver: what they return ends up checked."""

    jobs: int  # how many tasks run at once

    @abstractmethod
    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Start a task. If its worker is lost for good, the future fails or is cancelled."""

    @abstractmethod
    def stop_flag(self) -> StopFlag:
        """A flag to send along with a task."""

    @abstractmethod
    def stop(self) -> None:
        """Raise every flag."""

    @abstractmethod
    def has_workers(self) -> bool:
        """Whether waiting for a task is still of any use."""

    @abstractmethod
    def close(self) -> None:
        """Stop the tasks and release the workers."""
