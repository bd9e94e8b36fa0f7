"""Tells a model's side rows from those of its graph, which holds the vertices of every block."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from oddcut.model.vectors import coprime, fractional, part, ratio, replaced
from oddcut.pairs.listing import Listing
from oddcut.pairs.space import Unsupported
from oddcut.pairs.wholes import Array, scattered, weighted, wholes


class SideRow(NamedTuple):
    row: int
    factor: int  # makes all its coefficients whole
    values: Array  # those of the model's own columns, times the factor


def side_rows(listing: Listing) -> list[SideRow]:
    """Those of the blocks, and those that the graph has no room for, the longest first."""
    model, rows, columns = listing.model, listing.entry_rows, listing.entry_columns
    broken = fractional(model.value)
    sizes = np.abs(wholes(replaced(model.value, broken, [3] * len(broken))))
    sizes = np.minimum(sizes, 3).astype(np.int64)  # A column of the graph has room for 2.
    sizes[~np.array(model.integer, bool)[columns]] = 3
    is_side, is_vertex = np.zeros(model.rows, bool), scattered(True, listing.rows, model.rows)
    is_side[[side.row for block in model.blocks for side in block.sides]] = True
    for sides in model.row_lower, model.row_upper:
        is_side[wholes(fractional(sides))] = True
    is_side[rows[sizes > 2]] = True
    loads = np.bincount(columns, sizes * ~is_side[rows], model.columns)
    crowded = np.unique(rows[(loads[columns] > 2) & ~is_side[rows] & ~is_vertex[rows]])
    start = wholes(model.start)
    for i in sorted(crowded.tolist(), key=lambda i: start[i] - start[i + 1]):
        own = slice(start[i], start[i + 1])
        if (loads[columns[own]] > 2).any():
            is_side[i] = True
            loads[columns[own]] -= sizes[own]
    if (is_side & is_vertex).any() or (loads > 2).any():
        raise Unsupported
    return [_side_row(listing, i) for i in np.flatnonzero(is_side).tolist()]


def _side_row(listing: Listing, i: int) -> SideRow:
    model = listing.model
    ends = model.start[i], model.start[i + 1]
    what = f"the entries of row {model.row_names[i]!r}"
    factor, values = coprime(part(model.value, *ends), what)
    multiple = int(factor.numerator)
    for space in listing.spaces:
        if any(side.row == i and side.distance for side in space.block.sides):
            multiple = math.lcm(multiple, space.denominator)
    values = weighted([(ratio(multiple, factor), wholes(values))], len(values))
    columns = listing.entry_columns[slice(*ends)]
    return SideRow(i, multiple, scattered(values, columns, model.columns))
