"""Rewrites a model in the names and decimals that every MPS or LP reader takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain

from gmpy2 import lcm, mpq, remove

from oddcheck.formats.matrix import unique_names
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, quote, whole
from oddcut.io.writers.names import LONGEST_NAME, NameRule, column_names, respelt, unused_name

Warn = Callable[[str], None]


class Spelling(dict[Number, str]):
    """The exact decimal of each number. A model repeats most of its numbers."""

    def __missing__(self, value: Number) -> str:
        text = self[value] = format_number(value)
        return text


def portable_model(model: Model, rule: NameRule, warn: Warn) -> Model:
    """An equivalent model whose numbers are finite decimals and whose names a format can carry."""
    columns, rows = column_names(model, rule), respelt(model.row_names, rule)
    for old, new in (model.column_names, columns), (model.row_names, rows):
        if changed := [(a, b) for a, b in zip(old, new) if a != b]:
            example = " is now ".join(map(quote, changed[0]))
            warn(f"{len(changed)} of the names cannot be written as they are: {example}")
    name = re.sub(r"[^!-~]+", " ", model.name).strip()[:LONGEST_NAME]
    return _with_decimals(replace(model, name=name, column_names=columns, row_names=rows), warn)


def _scale(values: Iterable[Number | None]) -> int:
    """The least positive integer that turns each of the values into a finite decimal."""
    common = lcm(1, *{value.denominator for value in values if value is not None})
    return int(remove(remove(common, 2)[0], 5)[0])


def _with_decimals(model: Model, warn: Warn) -> Model:
    """Keep the optimum and the columns' values, though a number such as 1/3 cannot be written."""
    lists = (model.cost, model.lower, model.upper, model.row_lower, model.row_upper, model.value)
    crossed = any(map(_crossed, model.row_lower, model.row_upper))
    if not crossed and _scale(chain([model.offset], *map(set, lists))) == 1:
        return model
    result = Model(model.name, model.maximize, model.offset)
    rows = [
        (model.row_names[i], list(zip(*model.row(i))), model.row_lower[i], model.row_upper[i])
        for i in range(model.rows)
    ]
    for j, name in enumerate(model.column_names):
        low, high = model.lower[j], model.upper[j]
        if _scale([low, high]) != 1:
            if not model.integer[j]:
                rows.append((f"bounds_{name}", [(j, 1)], low, high))
            inward = model.integer[j]
            low = None if low is None else -(-low // 1) if inward else low // 1
            high = None if high is None else high // 1 if inward else -(-high // 1)
            warn("a bound with no exact decimal is rounded, or becomes a row if not integer")
        result.add_column(name, model.cost[j], low, high, model.integer[j])
    if _scale([model.offset, *model.cost]) != 1:
        name = unused_name("objective", set(model.column_names))
        terms = [*enumerate(model.cost), (model.columns, -1)]
        rows.append((name, terms, -model.offset, -model.offset))
        result.offset, result.cost = 0, [0] * model.columns
        result.add_column(name, 1, None, None, integer=False)
        warn(f"a cost has no exact decimal, so a new column {quote(name)} holds the objective")
    for name, terms, low, high in rows:
        scale = mpq(_scale([low, high, *(value for _, value in terms)]))
        if scale != 1:
            warn("a row with a number that has no exact decimal is multiplied by an integer")
        terms = [(j, value * scale) for j, value in terms]
        low, high = (None if side is None else whole(side * scale) for side in (low, high))
        if _crossed(low, high):  # An MPS range cannot be empty.
            warn("a row whose lower side is above its upper side is written as two rows")
            result.add_row(name, terms, low, None)
            low = None
        result.add_row(name, terms, low, high)
    result.row_names = unique_names(result.row_names)
    return result


def _crossed(low: Number | None, high: Number | None) -> bool:
    return low is not None and high is not None and low > high
