"""A JSON model as a file of its own, where a huge bound means what it does in other files."""

from __future__ import annotations

from math import inf
from typing import Any

from oddcheck.formats.document import Document
from oddcheck.formats.json_model import any_model_from_json
from oddcheck.formats.json_text import load_json
from oddcheck.model import Model
from oddcheck.numbers import Number


def read_json(document: Document) -> Model:
    data = load_json(document.text, "", document.limits, long_integers=True)
    model = any_model_from_json(data, document.limits)

    def sides(values: list[Number], part: dict[str, Any], key: str) -> list[Number]:
        if values is part[key]:  # No item is a string.
            return values
        values = [
            document.as_side(value, text, None) if type(text) is str else value
            for value, text in zip(values, part[key])
        ]
        return document.finite(values, inf if key == "upper" else -inf, part["names"])

    model.lower = sides(model.lower, data["columns"], "lower")
    model.upper = sides(model.upper, data["columns"], "upper")
    model.row_lower = sides(model.row_lower, data["rows"], "lower")
    model.row_upper = sides(model.row_upper, data["rows"], "upper")
    return model
