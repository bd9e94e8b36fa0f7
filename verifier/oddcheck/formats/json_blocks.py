"""The blocks of a JSON model: see certificates/pairs.md."""

from __future__ import annotations

from math import inf
from typing import Any

from oddcheck import fields
from oddcheck.errors import require
from oddcheck.limits import Limits
from oddcheck.numbers import list_to_json, to_json
from oddcheck.pairs.block import METRICS, Block, Caliper, Side
from oddcheck.pairs.items import Decimals, Items, kind_of

_ANY_METRIC = ("first", "cost", "strata", "calipers", "longest", "sides", "named")


def block_from_json(data: Any, rows: int, limits: Limits) -> Block:
    """One block of a model with so many rows. Raises Rejected unless it meets the specification."""
    metric: Any = data.get("metric") if type(data) is dict else None
    require(type(metric) is str and metric in METRICS, "a block has no known metric")
    if metric == "matrix":
        fields.record(data, "a block", ("rows", "metric", "matrix"), _ANY_METRIC)
    else:
        required = ("rows", "metric", "dimension", "coordinates")
        fields.record(data, "a block", required, (*_ANY_METRIC, "divisor", "rounding"))
    block = Block(indices(data["rows"], "a block's rows", rows), None, metric)
    n = len(block.rows)
    if "first" in data:
        (block.first,) = fields.indices([data["first"]], "a block's first", n + 1)
    if metric == "matrix":
        block.matrix = _matrix(data["matrix"], block.pairs, limits)
    else:
        block.dimension = d = data["dimension"]
        require(type(d) is int and d > 0, "a block's dimension must be a positive integer")
        block.coordinates = whole_numbers(data["coordinates"], "coordinates", limits, n * d)
        block.divisor = whole_number(data.get("divisor", 1), "divisor", limits)
        require(block.divisor > 0, "a block's divisor is not positive")
        block.rounding = data.get("rounding", "nearest")
        require(block.rounding in ("nearest", "up"), "a block's rounding must be 'nearest' or 'up'")
    block.cost = fields.number(data.get("cost", 1), "a block's cost", limits)
    if "strata" in data:
        block.strata = whole_numbers(data["strata"], "strata", limits, n)
    if "longest" in data:
        block.longest = fields.number(data["longest"], "longest", limits)
    for caliper in fields.array(data.get("calipers", []), "calipers"):
        most = fields.record(caliper, "a caliper", Caliper._fields)["most"]
        values = whole_numbers(caliper["values"], "a caliper's values", limits, n)
        least = whole_number(caliper["least"], "least", limits)
        most = None if most is None else whole_number(most, "most", limits)
        block.calipers.append(Caliper(values, least, most))
    for side in fields.array(data.get("sides", []), "sides"):
        fields.indices([fields.record(side, "a side", Side._fields)["row"]], "a side's row", rows)
        values = whole_numbers(side["values"], "a side's values", limits, n)
        distance = whole_number(side["distance"], "a side's distance", limits)
        block.sides.append(Side(side["row"], values, distance))
    used = {*block.rows, *[side.row for side in block.sides]}
    require(len(used) == n + len(block.sides), "a block names a row twice")
    block.named = data.get("named", False)
    require(type(block.named) is bool, "a block's named must be true or false")
    return block


def indices(value: Any, what: str, size: int) -> list[int]:
    """`fields.indices`, of a list or an array."""
    return fields.indices(value.tolist() if kind_of(value) else value, what, size)


def whole_numbers(value: Any, what: str, limits: Limits, length: int) -> Items:
    if kind_of(value) == "int" and len(value) == length:
        return value
    if kind_of(value):
        value = items_to_json(value)
    value = fields.numbers(value, what, limits, length)
    require(set(map(type, value)) <= {int}, f"{what} must be whole")
    return value


def whole_number(value: Any, what: str, limits: Limits) -> int:
    return whole_numbers([value], what, limits, 1)[0]


def _matrix(value: Any, length: int, limits: Limits) -> Items:
    if kind_of(value) or isinstance(value, Decimals):
        infinite = kind_of(value) == "float" and (inf in value or -inf in value)
        if len(value) == length and not infinite:
            return value
        value = ["inf"] * length if infinite else [0] * len(value)  # to be rejected as a list is
    return fields.numbers(value, "the matrix", limits, length, nullable=True)


def block_to_json(block: Block, arrays: bool = False) -> dict[str, Any]:
    """With `arrays`, only lists are spelled."""

    def spell(items: Items) -> Any:
        kept = arrays and (kind_of(items) or isinstance(items, Decimals))
        return items if kept else items_to_json(items)

    data: dict[str, Any] = {"rows": spell(block.rows), "metric": block.metric}
    if block.first is not None:
        data["first"] = int(block.first)
    if block.metric == "matrix":
        data["matrix"] = spell(block.matrix)
    else:
        data |= {"dimension": int(block.dimension), "coordinates": spell(block.coordinates)}
        data |= {"divisor": to_json(block.divisor), "rounding": block.rounding}
    optional = {
        "cost": None if block.cost == 1 else to_json(block.cost),
        "strata": None if block.strata is None else spell(block.strata),
        "calipers": [
            {"values": spell(values), "least": to_json(least), "most": to_json(most)}
            for values, least, most in block.calipers
        ]
        or None,
        "longest": to_json(block.longest),
        "sides": [
            {"row": int(row), "values": spell(values), "distance": to_json(distance)}
            for row, values, distance in block.sides
        ]
        or None,
        "named": block.named or None,
    }
    return data | {key: value for key, value in optional.items() if value is not None}


def items_to_json(items: Items) -> list[Any]:
    """A block's list or array as JSON data."""
    if isinstance(items, Decimals):
        texts = (text for piece in items.pieces for text in piece.split(","))
        return [None if text == "null" else text for text in texts]
    if kind_of(items) == "float":
        return [None if value != value else repr(value) for value in items.tolist()]
    return list_to_json(items.tolist() if hasattr(items, "tolist") else list(items))
