"""Reads a large model file in a second process, while the first one checks the proof."""

from __future__ import annotations

import marshal
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from oddcheck.formats import format_of_name, read_model
from oddcheck.formats.json_model import model_from_json, model_to_json
from oddcheck.formats.reading import as_recorded
from oddcheck.limits import Limits
from oddcheck.model import Model

LARGE = 2**21  # bytes


@contextmanager
def read_ahead(path: str | None, limits: Limits) -> Iterator[Callable[..., Model]]:
    """A stand-in for `read_model`, which falls back on it if the second process gives nothing.

    Graphs and tables are not read ahead: the certificate says how to read them.
    """
    plain = path is not None and format_of_name(path) in ("MPS", "LP", "JSON")
    large = path is not None and os.path.isfile(path) and os.path.getsize(path) >= LARGE
    if not (plain and large and hasattr(os, "fork")):
        yield read_model
        return
    reading_end, writing_end = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.close(reading_end)
            warnings: list[str] = []
            model = read_model(str(path), limits=limits, warn=warnings.append)
            with open(writing_end, "wb") as out:
                if model.compact() is model:  # A block's arrays would have to become lists.
                    out.write(marshal.dumps((model_to_json(model), warnings), 2))
        finally:
            os._exit(0)
    os.close(writing_end)

    def read(name: str, reading: dict[str, Any], limits: Limits, warn: Any) -> Model:
        with suppress(EOFError):
            if name == path and reading.keys() <= {"recorded", "infinity"}:
                data, warnings = marshal.loads(pipe.read())
                if as_recorded(data["reading"]) == reading:
                    for warning in warnings:
                        warn(warning)
                    return model_from_json(data, limits)
        return read_model(name, reading, limits=limits, warn=warn)

    try:
        with open(reading_end, "rb") as pipe:
            yield read
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
