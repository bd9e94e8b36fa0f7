"""The start of a solve, from Python or from a file."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

from oddcheck import fields
from oddcheck.allowance import work_for
from oddcheck.conversion import exact
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.json_model import any_model_from_json
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.io.inputs import Point
from oddcut.io.solution_reader import solution_values
from oddcut.model.arrays import field_of

Hint = list[Number | None]  # by column; None where it says nothing
Warn = Callable[[str], None]


def hint_of(model: Model, start: Point, warn: Warn) -> Hint | None:
    """A start by name or by column, or None if it says nothing of this model."""
    if isinstance(start, str | bytes | os.PathLike) or not hasattr(start, "__len__"):
        raise InputError(f"a start must be values by name or by column, not {start!r}")
    if isinstance(start, Mapping):
        names = field_of(model, "column_names")
        if unknown := start.keys() - set(names):
            more = f" and {len(unknown) - 1:,} more" * (len(unknown) > 1)
            foreign = f"names that are no columns, {min(map(repr, unknown))}{more}"
            if len(unknown) == len(start):
                warn(f"the start is dropped: it has only {foreign}")
                return None
            warn(f"the start has {foreign}; they are ignored")
        start = [start.get(name) for name in names]
    elif len(start) != model.columns:
        warn(f"the start is dropped: it has {len(start):,} values for {model.columns:,} columns")
        return None
    return [
        None if value is None or value != value else exact(value, "a value of the start")
        for value in start
    ]


def read_start(model: Model, path: str, limits: Limits, warn: Warn) -> Hint | None:
    """The point of a `.sol` file, or that of a certificate. The model may since have changed."""
    text = read_text(path, limits)  # only once, since it may be a pipe
    if text.lstrip().startswith("{"):
        return hint_of(model, named_point(load_json(text, path, limits), path, limits), warn)
    foreign: dict[str, Number] = {}
    values = solution_values(model, text, path, limits, foreign)
    names = field_of(model, "column_names")
    return hint_of(model, foreign | {names[j]: value for j, value in values.items()}, warn)


def named_point(certificate: dict[str, Any], file: str, limits: Limits) -> dict[str, Number]:
    """The nonzero values in a certificate's point, by name. The claim is not checked."""
    if "point" not in certificate:
        raise InputError("it holds no point", file)
    try:
        model = any_model_from_json(certificate.get("model"), limits)
        if hasattr(model, "blocks"):
            from oddcheck.unlisted import Listing

            work = work_for(certificate, limits)
            model = Listing(model, certificate, limits, work).listed_model
        point = fields.numbers(certificate["point"], "the point", limits, model.columns)
    except Rejected as error:
        raise InputError(str(error), file) from None
    return {name: value for name, value in zip(model.column_names, point) if value}
