"""CPLEX LP, in the part of the format on which readers agree."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import compress

from oddcheck.formats.lp import HIGH_HALF, LOW_HALF
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.io.writers.names import LP_NAMES, unused_name
from oddcut.io.writers.portable import Spelling, Warn, portable_model


def lp_lines(model: Model, warn: Warn) -> Iterator[str]:
    """The text of the file, in pieces."""
    model = portable_model(model, LP_NAMES, warn)
    names, spell = model.column_names, Spelling()

    def signed(value: Number) -> str:
        return f"- {spell[-value]}" if value < 0 else f"+ {spell[value]}"

    def terms(columns: Iterable[int], values: list[Number]) -> list[str]:
        pairs = zip(columns, values)
        return [f"+ {names[j]}" if v == 1 else f"{signed(v)} {names[j]}" for j, v in pairs]

    if model.name:
        yield f"\\Problem name: {model.name}\n"
    yield "Maximize\n" if model.maximize else "Minimize\n"
    # Listing every column here, at no cost if need be, keeps the columns in their order.
    objective = terms(range(model.columns), model.cost)
    objective += [signed(model.offset)] if model.offset else []
    yield _wrap([unused_name("obj", set(model.row_names)) + ":", *objective])
    yield "Subject To\n"
    for i, (name, low, high) in enumerate(zip(model.row_names, model.row_lower, model.row_upper)):
        left = terms(*model.row(i)) or terms(range(model.columns), [0])
        if low is None:
            sides = [("", ">= -inf" if high is None else f"<= {spell[high]}")]
        elif high is None or low == high:
            sides = [("", f"{'>=' if high is None else '='} {spell[low]}")]
        else:
            sides = [(LOW_HALF, f">= {spell[low]}"), (HIGH_HALF, f"<= {spell[high]}")]
        for ending, side in sides:
            yield _wrap([f"{name}{ending}:", *left, side])
    yield "Bounds\n"
    for name, low, high in zip(names, model.lower, model.upper):
        if low == high:
            yield f" {name} free\n" if low is None else f" {name} = {spell[low]}\n"
        elif high is not None:
            yield f" {'-inf' if low is None else spell[low]} <= {name} <= {spell[high]}\n"
        elif low != 0:
            yield f" {name} >= {spell[low]}\n"
    if any(model.integer):
        yield "General\n" + _wrap(compress(names, model.integer))
    yield "End\n"


def _wrap(items: Iterable[str]) -> str:
    """The items after one another, in lines short enough for every reader."""
    pieces, length = [], 0
    for item in items:
        if length > options.LP_LINE:
            pieces.append("\n  ")
            length = 0
        pieces.append(" " + item)
        length += len(item) + 1
    return "".join(pieces) + "\n"
