"""Free MPS that leaves nothing to a reader's defaults."""

from __future__ import annotations

from collections.abc import Iterator

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.io.writers.names import MPS_NAMES, unused_name
from oddcut.io.writers.portable import Spelling, Warn, portable_model


def mps_lines(model: Model, warn: Warn) -> Iterator[str]:
    """The text of the file, in pieces."""
    model = portable_model(model, MPS_NAMES, warn)
    spell = Spelling()
    taken = {*model.row_names, *model.column_names}
    objective, right, ranges, bounds = (unused_name(n, taken) for n in ("obj", "rhs", "rng", "bnd"))
    rows = list(zip(model.row_names, model.row_lower, model.row_upper))
    yield f"NAME {model.name}".rstrip() + "\n"
    if model.maximize:
        yield "OBJSENSE\n    MAX\n"
    yield f"ROWS\n N  {objective}\n"
    yield "".join(f" {_row_type(low, high)}  {name}\n" for name, low, high in rows)
    yield "COLUMNS\n"
    yield from _columns(model, objective, spell)
    yield "RHS\n"
    if model.offset:
        yield f"    {right} {objective} {spell[-model.offset]}\n"
    for name, low, high in rows:
        side = high if low is None else low
        if side != 0:  # A free row is `<= 1e30`: readers drop a second N row.
            yield f"    {right} {name} {'1e30' if side is None else spell[side]}\n"
    ranged = [
        f"    {ranges} {name} {spell[high - low]}\n"
        for name, low, high in rows
        if low is not None and high is not None and low != high
    ]
    if ranged:
        yield "RANGES\n" + "".join(ranged)
    yield "BOUNDS\n"
    for name, low, high, integer in zip(
        model.column_names, model.lower, model.upper, model.integer
    ):
        place = f"{bounds} {name}"
        if low == high:
            yield f" FR {place}\n" if low is None else f" FX {place} {spell[low]}\n"
            continue
        if low is None:
            yield f" MI {place}\n"
        elif low != 0 or (high is not None and high < 0):
            yield f" LO {place} {spell[low]}\n"
        if high is not None:
            yield f" UP {place} {spell[high]}\n"
        elif integer:
            yield f" PL {place}\n"
    yield "ENDATA\n"


def _row_type(low: Number | None, high: Number | None) -> str:
    return "L" if low is None else "E" if low == high else "G"


def _columns(model: Model, objective: str, spell: Spelling) -> Iterator[str]:
    entries = [[f"{objective} {spell[cost]}\n"] for cost in model.cost]
    for i, name in enumerate(model.row_names):
        for j, value in zip(*model.row(i)):
            entries[j].append(f"{name} {spell[value]}\n")
    inside = False
    for name, integer, lines in zip(model.column_names, model.integer, entries):
        if integer != inside:
            yield f"    MARKER 'MARKER' '{'INTORG' if integer else 'INTEND'}'\n"
            inside = integer
        yield f"    {name} ".join(["", *lines])
    if inside:
        yield "    MARKER 'MARKER' 'INTEND'\n"
