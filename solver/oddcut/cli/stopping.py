"""How a command stops: a search in good order, and reading or checking by giving it up."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from oddcut import options
from oddcut.control import Stopped


@contextmanager
def _handling(handlers: dict[int, Callable[[int, object], None]]) -> Iterator[bool]:
    """Yields whether the handlers are set, which only the main thread can do."""
    in_main = threading.current_thread() is threading.main_thread()
    before = {n: signal.signal(n, handler) for n, handler in handlers.items() if in_main}
    try:
        yield in_main
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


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

    with _handling({signal.SIGALRM: give_up}) as can:
        try:
            if deadline is not None:
                set_alarm(min(max(deadline - time.time(), 0), 10**8))
            yield set_alarm
        finally:
            if can:
                signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def on_signals(received: list[int], note: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Ctrl-C and SIGTERM are added to `received`, and noted. A second Ctrl-C ends it all."""

    def handle(number: int, _frame: object) -> None:
        if number == signal.SIGINT and received:
            raise KeyboardInterrupt
        received.append(number)
        note()

    with _handling({signal.SIGINT: handle, signal.SIGTERM: handle}):
        yield
