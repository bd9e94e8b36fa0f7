"""Whether two models have the same blocks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from oddcheck.numbers import format_number, quote
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import Items, as_list, first_mismatch, item


def block_difference(certified: Any, own: Any) -> str | None:
    """The first difference in words, or None. Rows are matched by name."""
    if len(certified.blocks) != len(own.blocks):
        return f"it has {len(own.blocks)} blocks of pairs, the certificate {len(certified.blocks)}"
    for ours, theirs in zip(certified.blocks, own.blocks):
        parts = zip(_parts(ours, certified.row_names), _parts(theirs, own.row_names))
        for (what, these), (_, those) in parts:
            if len(these) != len(those):
                return f"it has {len(those)} {what}, but the certificate has {len(these)}"
            if (k := first_mismatch(these, those)) is not None:
                place = f", at entry {k + 1}" if len(these) > 1 else ""
                values = f"{_spell(item(those, k))}, but {_spell(item(these, k))}"
                return f"it differs in its {what}{place}: {values} in the certificate"
    return None


def _parts(block: Block, row_names: Any) -> Iterator[tuple[str, Items]]:
    """Everything that a block says. What settles the length of a later part comes first."""
    yield "vertices", [row_names[i] for i in as_list(block.rows)]
    yield "first group", [block.first]
    yield "metric", [block.metric]
    yield "factor on distances", [block.cost]
    yield "longest distance", [block.longest]
    yield "names of pairs", ["by row" if block.named else "by number"]
    yield "side rows", [row_names[side.row] for side in block.sides]
    yield "calipers' least differences", [rule.least for rule in block.rules]
    yield "calipers' greatest differences", [rule.most for rule in block.rules]
    yield from (("strata or calipers", rule.values) for rule in block.rules)
    yield "side rows' multiples of the distance", [side.distance for side in block.sides]
    yield from (("side rows' values", side.values) for side in block.sides)
    if block.metric == "matrix":
        yield "distances", block.matrix
    else:
        yield "dimension", [block.dimension]
        yield "divisor", [block.divisor]
        yield "rounding", [block.rounding]
        yield "coordinates", block.coordinates


def _spell(value: Any) -> str:
    return "none" if value is None else quote(value) if type(value) is str else format_number(value)
