"""The JSON model format: the fields of `Model`, as parallel lists."""

from __future__ import annotations

from collections.abc import Callable
from itertools import compress, count, pairwise
from operator import le, not_
from typing import Any

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import list_to_json, to_json
from oddcheck.plain import ascend_as_numbered


def model_to_json(
    model: Model, numbers: Callable[[Any], Any] = list_to_json, *, arrays: bool = False
) -> dict[str, Any]:
    """The model as JSON data, which may share lists with it. `numbers` spells a list.

    With `arrays`, those of a block stay as they are: the checker takes them, but `json` does not.
    """
    model = model.compact()
    integer = model.integer
    data = {
        "format": "oddcut-model",
        "version": 1,
        "name": model.name,
        "sense": "max" if model.maximize else "min",
        "offset": to_json(model.offset),
        "columns": {
            "names": model.column_names,
            "cost": numbers(model.cost),
            "lower": numbers(model.lower),
            "upper": numbers(model.upper),
            "continuous": [] if all(integer) else list(compress(count(), map(not_, integer))),
        },
        "rows": {
            "names": model.row_names,
            "lower": numbers(model.row_lower),
            "upper": numbers(model.row_upper),
            "start": model.start,
            "index": model.index,
            "value": numbers(model.value),
        },
        "reading": model.reading,
    }
    if blocks := getattr(model, "blocks", None):
        from oddcheck.formats.json_blocks import block_to_json

        data |= {"version": 2, "blocks": [block_to_json(block, arrays) for block in blocks]}
    return data


def any_model_from_json(data: Any, limits: Limits = DEFAULT_LIMITS) -> Model:
    """`model_from_json`, but a model of version 2 is read too, as a BlockModel."""
    if type(data) is not dict or type(data.get("version")) is not int or data["version"] != 2:
        return model_from_json(data, limits)
    from oddcheck.formats.json_blocks import block_from_json
    from oddcheck.pairs.model import BlockModel

    rest = {key: value for key, value in data.items() if key != "blocks"}
    own = model_from_json(rest | {"version": 1}, limits)
    given = fields.array(data.get("blocks"), "the model's blocks")
    blocks = [block_from_json(block, own.rows, limits) for block in given]
    return BlockModel(**vars(own), blocks=blocks, limits=limits)


def model_from_json(data: Any, limits: Limits = DEFAULT_LIMITS) -> Model:
    """The model of version 1 that JSON data describes. Rejects unless its invariants hold."""
    required = ("format", "version", "sense", "columns", "rows")
    fields.record(data, "the model", required, ("name", "offset", "reading"))
    require(data["format"] == "oddcut-model", "the model's format must be 'oddcut-model'")
    require(type(data["version"]) is int and data["version"] == 1, "unknown model version")
    require(data["sense"] in ("min", "max"), "the model's sense must be 'min' or 'max'")
    require(type(data.get("name", "")) is str, "the model's name must be a string")
    require(type(data.get("reading", {})) is dict, "the model's reading must be an object")
    columns = fields.record(
        data["columns"], "columns", ("names", "cost", "lower", "upper"), ("continuous",)
    )
    rows = fields.record(
        data["rows"], "rows", ("names", "lower", "upper", "start", "index", "value")
    )
    column_names, row_names = _names(columns["names"], "column"), _names(rows["names"], "row")
    n, m = len(column_names), len(row_names)
    integer = [True] * n
    for column in fields.indices(columns.get("continuous", []), "columns.continuous", n):
        integer[column] = False

    index = fields.array(rows["index"], "rows.index")
    value = fields.numbers(rows["value"], "rows.value", limits, len(index))
    require(all(value), "rows.value holds a zero")
    start = fields.indices(rows["start"], "rows.start", len(index) + 1)
    spans = len(start) == m + 1 and start[0] == 0 and start[-1] == len(index)
    require(spans and all(map(le, start, start[1:])), "rows.start must ascend over rows.index")
    if not _rows_ascend(start, index, n):
        fields.indices(index, "rows.index", n)
        raise Rejected("the columns of a row must ascend")
    return Model(
        name=data.get("name", ""),
        maximize=data["sense"] == "max",
        offset=fields.number(data.get("offset", 0), "offset", limits),
        column_names=column_names,
        cost=fields.numbers(columns["cost"], "columns.cost", limits, n),
        lower=fields.numbers(columns["lower"], "columns.lower", limits, n, nullable=True),
        upper=fields.numbers(columns["upper"], "columns.upper", limits, n, nullable=True),
        integer=integer,
        row_names=row_names,
        row_lower=fields.numbers(rows["lower"], "rows.lower", limits, m, nullable=True),
        row_upper=fields.numbers(rows["upper"], "rows.upper", limits, m, nullable=True),
        start=start,
        index=index,
        value=value,
        reading=data.get("reading", {}),
    )


def _rows_ascend(start: list[int], index: list[Any], columns: int) -> bool:
    """Whether each row holds indices of columns, in ascending order. One loop is the quickest."""
    for first, end in pairwise(start):
        previous = -1
        for column in index[first:end]:
            if type(column) is not int or column <= previous:
                return False
            previous = column
        if previous >= columns:
            return False
    return True


def _names(value: Any, kind: str) -> list[str]:
    names = fields.array(value, f"the {kind} names")
    require(set(map(type, names)) <= {str}, f"a {kind} name must be a string")
    require(
        ascend_as_numbered(names) or len(set(names)) == len(names),
        f"two {kind}s have the same name",
    )
    return names
