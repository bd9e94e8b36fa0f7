"""Follows a search for its user: the log, the callback, and signals."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from oddcheck.gap import relative_gap, spell_bound, spell_gap
from oddcheck.numbers import Number
from oddcut import options

Log = Callable[[str], object]


class Standing(NamedTuple):
    """Where a search stands, in the model's own units. None of it is checked yet."""

    objective: Number | None  # of the best point
    bound: Number | None
    nodes: int
    seconds: float

    @property
    def gap(self) -> Number | None:
        return relative_gap(self.objective, self.bound)

    def spelled(self, maximize: bool) -> str:
        objective, bound = self.objective, self.bound
        best = "-" if objective is None else spell_bound(objective, not maximize)
        proved = "-" if bound is None else spell_bound(bound, maximize)
        gap = "-" if objective is None or bound is None else spell_gap(objective, bound).split()[0]
        return f"best {best}  bound {proved}  gap {gap}  nodes {self.nodes}"


Callback = Callable[[Standing], object]  # a true result stops the search


def python_log() -> Log | None:
    """The logger `oddcut`, if anyone listens. Nobody can, before `logging` is imported."""
    if logging := sys.modules.get("logging"):
        logger = logging.getLogger("oddcut")
        return logger.info if logger.isEnabledFor(logging.INFO) else None
    return None


class Monitor:
    """Passes each better point on at once, and bounds, which can change at every node, in time."""

    def __init__(self, maximize: bool, callback: Callback | None, log: Log | None) -> None:
        self.maximize, self.callback, self.log = maximize, callback, log
        self.objective: Number | None = None
        self.bound: Number | None = None
        self.nodes = 0
        self.stopped = False
        self.error: Exception | None = None  # the callback's, kept out of the native code
        self._began = self._told = time.monotonic()
        self._logged: tuple[Number | None, Number | None] = None, None

    def report(self, objective: Number | None, bound: Number | None, nodes: int) -> None:
        """A method that takes over from another may know less at first. That is no news."""
        self.nodes, is_news = max(self.nodes, nodes), self.bound is None and bound is not None
        if self._beats(objective, self.objective):
            self.objective, is_news = objective, True
        if bound is not None and (self.bound is None or self._beats(self.bound, bound)):
            self.bound = bound
        if self.bound is not None and self._beats(self.objective, self.bound):
            self.bound = self.objective
        self.tell() if is_news else self.poll()

    def _beats(self, value: Number | None, other: Number | None) -> bool:
        if value is None or other is None:
            return value is not None
        return bool(value > other if self.maximize else value < other)

    def poll(self) -> bool:
        """Whether the callback wants the search to stop."""
        if time.monotonic() - self._told >= options.NEWS_SECONDS:
            self.tell()
        return self.stopped

    def tell(self) -> None:
        now = Standing(self.objective, self.bound, self.nodes, time.monotonic() - self._began)
        if self.log and now[:2] != self._logged:
            news = "bound" if now.objective == self._logged[0] else "point"
            self.log(f"{now.seconds:.2f} s  new {news}  {now.spelled(self.maximize)}")
            self._logged = now[:2]
        if self.callback and not self.stopped:
            try:
                self.stopped = bool(self.callback(now))
            except Exception as error:
                self.stopped, self.error = True, error
        self._told = time.monotonic()


@contextmanager
def handling(handlers: dict[int, Callable[[int, object], None]]) -> Iterator[bool]:
    """Yields whether the handlers are set, which only the main thread can do."""
    in_main = threading.current_thread() is threading.main_thread()
    before = {n: signal.signal(n, handler) for n, handler in handlers.items() if in_main}
    try:
        yield in_main
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def on_signals(
    received: list[int],
    note: Callable[[], None] = lambda: None,
    numbers: Sequence[int] = (signal.SIGINT, signal.SIGTERM),
) -> Iterator[None]:
    """Ctrl-C and SIGTERM are added to `received`, and noted. A second Ctrl-C ends it all."""

    def handle(number: int, _frame: object) -> None:
        if number == signal.SIGINT and received:
            raise KeyboardInterrupt
        received.append(number)
        note()

    with handling(dict.fromkeys(numbers, handle)):
        yield


@contextmanager
def deferred_interrupt() -> Iterator[list[int]]:
    """For a library: note a first Ctrl-C in the list, unless the program has its own handler."""
    received: list[int] = []
    is_default = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with on_signals(received, numbers=[signal.SIGINT] * is_default):
        yield received
