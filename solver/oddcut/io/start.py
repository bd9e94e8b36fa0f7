"""The first point of a solve, from Python or from a file."""

from __future__ import annotations

from typing import Any

from oddcheck import fields
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.json_model import model_from_json
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.io.inputs import Point, feasible_point
from oddcut.io.solution_reader import parse_solution


def start_point(model: Model, start: Point, file: str | None = None) -> list[Number]:
    """A first point, once it is known to be feasible."""
    return feasible_point(model, start, "cannot be the start", file)


def read_start(model: Model, path: str, limits: Limits) -> list[Number]:
    """The point of a `.sol` file, or that of a certificate, whose model may since have changed."""
    text = read_text(path, limits)  # only once, since it may be a pipe
    if text.lstrip().startswith("{"):
        return start_point(model, named_point(load_json(text, path, limits), path, limits), path)
    return start_point(model, parse_solution(model, text, path, limits), path)


def named_point(certificate: dict[str, Any], file: str, limits: Limits) -> dict[str, Number]:
    """The nonzero values in a certificate's point, by name. The claim is not checked."""
    if "point" not in certificate:
        raise InputError("it holds no point", file)
    try:
        model = model_from_json(certificate.get("model"), limits)
        point = fields.numbers(certificate["point"], "the point", limits, model.columns)
    except Rejected as error:
        raise InputError(str(error), file) from None
    return {name: value for name, value in zip(model.column_names, point) if value}
