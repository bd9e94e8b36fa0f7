"""Workers on a Dask cluster."""

from __future__ import annotations

import contextlib
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from oddcheck.errors import InputError
from oddcut import options
from oddcut.parallel.executor import Executor, StopFlag


class ClusterExecutor(Executor):
    """Dask itself moves the task of a dead worker to another one."""

    def __init__(self, address: str, jobs: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('a scheduler needs Dask: pip install ".[cluster]"') from None
        try:
            self._client = distributed.Client(
                address, timeout=options.CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
        self._futures = self._client.get_executor(pure=False)
        self._event = distributed.Event(f"oddcut-{uuid.uuid4().hex}", self._client)
        self._last_worker_seen = time.monotonic()
        self.jobs = jobs or max(2, sum(self._client.nthreads().values()))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        # Dask searches a task's arguments for keys of other tasks; a partial hides them.
        return self._futures.submit(partial(function, *arguments))

    def stop_flag(self) -> StopFlag:
        return StopFlag(partial(_is_set, self._event.name))

    def stop(self) -> None:
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                self._event.set()

    def has_workers(self) -> bool:
        with contextlib.suppress(OSError):
            if self._client.status == "running" and self._client.nthreads():
                self._last_worker_seen = time.monotonic()
        return time.monotonic() - self._last_worker_seen < options.NO_WORKER_SECONDS

    def close(self) -> None:
        self.stop()
        self._client.close()


def _is_set(name: str) -> bool:
    import distributed

    return bool(distributed.Event(name).is_set())
