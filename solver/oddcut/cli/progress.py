"""A search's progress on standard error: one line on a terminal, or the log if it is asked for."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from oddcut import options
from oddcut.monitor import Callback, Log, Standing


@contextmanager
def progress_display(maximize: bool, logged: bool) -> Iterator[tuple[Callback | None, Log | None]]:
    if logged or not sys.stderr.isatty():
        yield None, partial(print, file=sys.stderr, flush=True) if logged else None
        return
    began, finished = time.monotonic(), threading.Event()
    latest = [Standing(None, None, 0, 0)]

    def show() -> None:
        if finished.wait(options.QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with Live(console=Console(stderr=True), transient=True, auto_refresh=False) as live:
            while not finished.is_set():
                line = f"{latest[0].spelled(maximize)}  time {time.monotonic() - began:.0f} s"
                live.update(Text(line), refresh=True)
                finished.wait(options.REDRAW_SECONDS)

    def note(standing: Standing) -> None:
        latest[0] = standing

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield note, None
    finally:
        finished.set()
        thread.join()
