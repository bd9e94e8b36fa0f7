"""How a command gives up reading or checking, which never ask whether to stop."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from oddcut import options
from oddcut.control import Stopped
from oddcut.monitor import handling


@contextmanager
def given_up_after(deadline: float | None) -> Iterator[Callable[[], None]]:
    """For work that never asks whether to stop: raise Stopped in it soon after the deadline.

    Yields a function that moves the deadline to now.
    """

    def give_up(_number: int, _frame: object) -> None:
        raise Stopped

    def set_alarm(seconds: float = 0) -> None:
        if can and not signal.getitimer(signal.ITIMER_REAL)[0]:
            signal.setitimer(signal.ITIMER_REAL, seconds + options.SECONDS_TO_GIVE_UP)

    with handling({signal.SIGALRM: give_up}) as can:
        try:
            if deadline is not None:
                set_alarm(min(max(deadline - time.time(), 0), 10**8))
            yield set_alarm
        finally:
            if can:
                signal.setitimer(signal.ITIMER_REAL, 0)
