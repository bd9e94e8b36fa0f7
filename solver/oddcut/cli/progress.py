"""One line of progress on a terminal. Piped output gets none."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from oddcheck import gmp
from oddcheck.numbers import Number, format_number
from oddcut.control import Progress

_QUIET_SECONDS = 1.0  # a shorter solve shows nothing, and never imports rich
_SECONDS_BETWEEN_UPDATES = 0.2


@contextmanager
def progress_display() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    began, finished = time.monotonic(), threading.Event()
    latest: list[tuple[Number | None, Number | None, int]] = [(None, None, 0)]

    def show() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with Live(console=Console(stderr=True), transient=True, auto_refresh=False) as live:
            while not finished.is_set():
                live.update(Text(progress_line(*latest[0], time.monotonic() - began)), refresh=True)
                finished.wait(_SECONDS_BETWEEN_UPDATES)

    def note(best: Number | None, bound: Number | None, nodes: int) -> None:
        latest[0] = best, bound, nodes

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        finished.set()
        thread.join()


def progress_line(best: Number | None, bound: Number | None, nodes: int, seconds: float) -> str:
    gap = "-"
    if best is not None and bound is not None:
        size = max(abs(best), abs(bound))
        gap = f"{float(100 * gmp.mpq(abs(best - bound)) / (size or 1)):.3g}%"
    values = f"best {_short(best)}  bound {_short(bound)}"
    return f"{values}  gap {gap}  nodes {nodes}  time {seconds:.0f} s"


def _short(value: Number | None) -> str:
    if value is None:
        return "-"
    text = format_number(value)
    return text if len(text) <= 16 else f"{gmp.mpfr(value):.12g}"
