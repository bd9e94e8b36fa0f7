"""The table of `--degrees`. Its content goes into the reading options, and so the certificate."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.document import INFINITY, Document
from oddcheck.formats.edge_columns import TITLE_ROWS
from oddcheck.formats.reading import Reading
from oddcheck.formats.source import read_text
from oddcheck.formats.table import Table, is_number, title_key
from oddcheck.limits import Limits
from oddcheck.numbers import quote, to_json

_TITLES = {
    "low": ("min", "minimum", "low", "lower", "atleast", "mindegree", "degreemin"),
    "high": ("max", "maximum", "high", "upper", "atmost", "maxdegree", "degreemax", "capacity"),
    "both": ("degree", "degrees", "deg", "b"),
}
_ROLES = {title: role for role, titles in _TITLES.items() for title in titles}
_VERTEX_TITLES = ("vertex", "node", "name", "id")


def read_degrees(
    path: str, reading: Reading, limits: Limits, warn: Callable[[str], None]
) -> dict[str, list[Any]]:
    """The range `[low, high]` of each vertex, from `vertex,degree` or `vertex,min,max`."""
    warnings: list[str] = []
    document = Document(read_text(path, limits, reading.get("encoding"), warnings.append), limits)
    try:
        degrees = _ranges(Table(document, reading))
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    for message in [*warnings, *document.warnings.values()]:
        warn(f"{path}: {message}")
    return degrees


def _ranges(table: Table) -> dict[str, list[Any]]:
    vertices, roles = _columns(table)
    sides: dict[str, list[Any]] = {}
    for role, (title, cells) in roles.items():
        # One side of a range may be blank, or the high one infinite, and is then open.
        if role == "high":
            cells = ["" if INFINITY.fullmatch(c) and c[0] not in "-−" else c for c in cells]
        given = [k for k, cell in enumerate(cells) if cell or role == "both"]
        lines = [table.lines[k] for k in given]
        sides[role] = [None] * len(cells)
        for k, value in zip(given, table.numbers([cells[k] for k in given], title, lines)):
            if value < 0 or value.denominator != 1:
                raise InputError(f"{quote(cells[k])} is not a degree", line=table.lines[k])
            sides[role][k] = value
    lows, highs = (
        sides.get(role, sides.get("both", [None] * len(vertices))) for role in ("low", "high")
    )
    degrees = {}
    for line, vertex, low, high in zip(table.lines, vertices, lows, highs):
        if not vertex or vertex in degrees:
            cause = f"{quote(vertex)} is listed twice" if vertex else "the vertex is blank"
            raise InputError(cause, line=line)
        if low is None and high is None:
            raise InputError(f"{quote(vertex)} has no degree", line=line)
        if low is not None and high is not None and low > high:
            raise InputError("the least degree is above the greatest", line=line)
        degrees[vertex] = [to_json(low), to_json(high)]
    return degrees


def _columns(table: Table) -> tuple[list[str], dict[str, tuple[str, list[str]]]]:
    """The vertices, and the title and cells of the column for each role."""
    if any(map(is_number, table.rows[0])):
        table.adopt_header(lambda row: any(title_key(cell) in _ROLES for cell in row))
    rows = [[cell for cell in row if cell] for row in table.rows[:TITLE_ROWS]]
    data = next(
        (k for k, row in enumerate(rows) if len(row) > 1 and any(map(is_number, row))), None
    )
    if data is None:
        raise InputError("expected vertex,degree or vertex,min,max", line=table.lines[0])
    known = (
        k
        for k in range(data)
        if len(rows[k]) > 1 and any(title_key(cell) in _ROLES for cell in rows[k])
    )
    first = next(known, None)
    header = first is not None or (data > 0 and len(rows[data - 1]) >= len(rows[data]))
    if first is None and header:
        table.document.warn("this line is taken for a header", line=table.lines[data - 1])
    columns = table.cut(data - header if first is None else first, header)
    titles = {_ROLES[title_key(title)]: title for title in columns if title_key(title) in _ROLES}
    rest = [title for title in columns if title not in titles.values()]
    if not titles and len(rest) in (2, 3):
        titles = dict(zip(["both"] if len(rest) == 2 else ["low", "high"], rest[1:]))
        rest = rest[:1]
    named = [title for title in rest if title_key(title) in _VERTEX_TITLES]
    if not titles or ("both" in titles and len(titles) > 1) or len(named or rest) != 1:
        raise InputError("expected the columns vertex,degree or vertex,min,max")
    return columns[(named or rest)[0]], {
        role: (title, columns[title]) for role, title in titles.items()
    }
