"""Worker processes on this machine."""

from __future__ import annotations

import os
import signal
import tempfile
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from typing import Any

from oddcut import options
from oddcut.control import ONE_THREAD
from oddcut.parallel.executor import Executor, StopFlag


class LocalExecutor(Executor):
    """Starts its processes at the first task, so that a quick solve never pays for them.

    They come from loky, which neither forks a process that has threads, nor imports the user's
    script a second time.
    """

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self._pool: Any = None
        self._running = tempfile.TemporaryDirectory(prefix="oddcut-")  # removed to say stop

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        from loky import ProcessPoolExecutor

        if self._pool is not None:
            try:
                return self._pool.submit(function, *arguments)
            except BrokenExecutor:
                _end(self._pool)
        self._pool = ProcessPoolExecutor(
            self.jobs, initializer=_prepare, initargs=(os.getpid(),), env=ONE_THREAD
        )
        return self._pool.submit(function, *arguments)

    def stop_flag(self) -> StopFlag:
        return StopFlag(partial(_is_gone, self._running.name))

    def stop(self) -> None:
        self._running.cleanup()

    def has_workers(self) -> bool:
        return True

    def close(self) -> None:
        self.stop()
        if self._pool is not None:
            _end(self._pool)


def _end(pool: Any) -> None:
    """Kill the workers, and end the thread that sends them tasks, which loky leaves running.

    In the middle of a large task it would block for good; otherwise it would race with the exit.
    """
    queue = getattr(pool, "_call_queue", None)
    pool.shutdown(kill_workers=True)
    if queue is not None and (sender := getattr(queue, "_thread", None)):
        queue._reader.close()
        sender.join(options.SENDER_SECONDS)


def _is_gone(path: str) -> bool:
    return not os.path.exists(path)


def _prepare(parent: int) -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    import threading
    import time

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
