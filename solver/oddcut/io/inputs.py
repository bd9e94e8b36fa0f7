"""Turns what a Python caller hands over into exact data, or says what is wrong with it."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from oddcheck.conversion import exact
from oddcheck.errors import InputError, Rejected
from oddcheck.kernel.points import check_point
from oddcheck.model import Model
from oddcheck.numbers import Number

Point = Mapping[str, Any] | Sequence[Any]  # by name, where a missing one is zero, or by column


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


def warn_user(message: str) -> None:
    """Warn at the user's own line, however deep in oddcut or a modelling tool the call is."""
    frame, level, tools = sys._getframe(), 1, ("oddcut", "pulp", "pyomo", "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in tools:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
