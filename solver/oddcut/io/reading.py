"""Reads a model file into arrays.

A plainly clean file is read natively. Any other goes to the checker's tolerant readers, which
give every warning and error. So `oddcheck --model` reads a clean file a second time, by other code.
"""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats import format_of_name, format_of_text, read_model
from oddcheck.formats.reading import Reading, check_reading
from oddcheck.formats.source import read_text
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcut import _native
from oddcut.control import within_memory
from oddcut.io.output import Path
from oddcut.model.arrays import ArrayModel, ListedModel, arrays_of

_LONGEST_NUMBER = 100  # in digits; the native readers take none that is longer


def read(path: Path, **reading: Any) -> Model:
    """Read a model file. Keywords say how a graph or table becomes a model: `problem=`, ...."""
    return ListedModel.of(
        read_arrays(path, reading, lambda text: warnings.warn(text, stacklevel=2))
    )


@within_memory("read the model")
def read_arrays(
    path: Path, reading: Reading, warn: Callable[[str], None], limits: Limits = DEFAULT_LIMITS
) -> ArrayModel:
    """As the checker's `read_model`."""
    name = os.fspath(path)
    try:
        options = check_reading(reading)
    except InputError as error:
        raise InputError(error.cause, name) from None
    text = read_text(name, limits, options.get("encoding"), lambda note: warn(f"{name}: {note}"))
    advice = None
    if (format_of_name(name) or format_of_text(text)) == "CSV" and "columns" not in options:
        from oddcut.io.subjects import ADVICE, looks_like_subjects

        advice = ADVICE if looks_like_subjects(text, limits) else None
    try:
        with suppress(InputError):
            if not advice and (model := read_clean(name, text, options, warn, limits)):
                return model
        model = arrays_of(read_model(name, reading, limits=limits, warn=warn, text=text))
    except InputError as error:
        raise (
            InputError(f"{error.cause}; {advice}", name, error.line) if advice else error
        ) from None
    if advice:
        warn(f"{name}: {advice}")
    return model


def read_clean(
    name: str, text: str, options: Reading, warn: Callable[[str], None], limits: Limits
) -> ArrayModel | None:
    """The model, or else None or InputError, with no warning given. The options gain defaults."""
    file_format, model = format_of_name(name) or format_of_text(text), None
    if limits.digits < _LONGEST_NUMBER:
        return None
    if file_format in ("MPS", "LP") and options.keys() <= {"encoding"}:
        fields = (_native.read_mps if file_format == "MPS" else _native.read_lp)(text)
        model = ArrayModel(**fields) if fields else None
        if model and file_format == "LP":
            title = re.search(r"^\\ *Problem name *:(.*)", text[:1000], re.MULTILINE)
            model.name = title[1].strip() if title else ""
    elif file_format in ("DIMACS", "CSV") and "table" not in options:
        from oddcut.io.clean_graphs import read_dimacs, read_edge_list

        if file_format == "DIMACS":
            model = read_dimacs(text, options, limits)
        else:
            model = read_edge_list(name, text, options, warn, limits)
    if model:
        model.reading = options
    return model
