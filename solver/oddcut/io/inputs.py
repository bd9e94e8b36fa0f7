"""Turns what a Python caller hands over into exact data, or says what is wrong with it."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from oddcheck.conversion import exact, exact_bound
from oddcheck.errors import InputError, Rejected
from oddcheck.kernel.points import check_point
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.io.output import Path

Point = Mapping[str, Any] | Sequence[Any]  # by name, where a missing one is zero, or by column


def read(path: Path, **reading: Any) -> Model:
    """Read a model file. Keywords say how a graph or table becomes a model: `problem=`, ...."""
    from oddcheck.formats import read_model

    return read_model(path, reading, warn=lambda text: warnings.warn(text, stacklevel=2))


def exact_model(model: Model) -> Model:
    """A copy of the model, with floats, fractions and NumPy's numbers made exact."""
    if not isinstance(model, Model):
        raise InputError(f"expected a Model or a path, not a {type(model).__name__}")
    for kind, names in ("column", model.column_names), ("row", model.row_names):
        if not set(map(type, names)) <= {str} or len(set(names)) < len(names):
            raise InputError(f"the {kind} names must be strings, and all different")
    known = set(map(type, model.index)) <= {int} and min(model.index, default=0) >= 0
    if not known or max(model.index, default=-1) >= model.columns:
        raise InputError("a row must name its columns by the indices that add_column returned")

    def convert(values: list[Any], what: str, infinity: float | None = None) -> list[Number]:
        if set(map(type, values)) <= ({int} if infinity is None else {int, type(None)}):
            return list(values)
        if infinity is None:
            return [exact(value, what) for value in values]
        return [exact_bound(value, what, infinity) for value in values]

    return replace(
        model,
        offset=exact(model.offset, "the offset"),
        column_names=list(model.column_names),
        cost=convert(model.cost, "a cost"),
        lower=convert(model.lower, "a lower bound", -math.inf),
        upper=convert(model.upper, "an upper bound", math.inf),
        integer=list(model.integer),
        row_names=list(model.row_names),
        row_lower=convert(model.row_lower, "a row's lower side", -math.inf),
        row_upper=convert(model.row_upper, "a row's upper side", math.inf),
        start=list(model.start),
        index=list(model.index),
        value=convert(model.value, "a coefficient"),
    )


def feasible_point(
    model: Model, point: Point, refusal: str, file: str | None = None
) -> list[Number]:
    """A point of the model, exact and by column. `refusal` opens the message if it is none."""
    try:
        if isinstance(point, Mapping):
            if unknown := point.keys() - set(model.column_names):
                raise InputError(f"it names {min(map(repr, unknown))}, which is no column")
            point = [point.get(name, 0) for name in model.column_names]
        if len(point) != model.columns:
            raise InputError(f"the point has {len(point)} values for {model.columns} columns")
        values = [exact(value, "a value of the point") for value in point]
        check_point(model, values)
    except (InputError, Rejected) as error:
        raise InputError(f"{refusal}: {error}", file) from None
    return values


def nearest_float(value: Number) -> float:
    """An exact number for a tool that takes only floats; infinite if it is too large for one."""
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
