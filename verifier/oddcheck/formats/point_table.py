"""A CSV table of points, one on each row, any two of which may be paired."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.edge_columns import find_column
from oddcheck.formats.graph import block_model
from oddcheck.formats.point_scale import default_scale, nearest, sampled
from oddcheck.formats.reading import GRAPH_OPTIONS, POINT_OPTIONS, Reading, allow_only, read_range
from oddcheck.formats.table import MISSING, Table, fold, is_number, title_key, unit_of
from oddcheck.model import Model
from oddcheck.numbers import quote, to_json, whole
from oddcheck.pairs.block import Block

_ID_TITLES = {"id", "name", "label", "index", "point", "node", "vertex", "city", "unnamed:0"}
_SUMS = ("total", "totals", "grand total", "sum")
_MOST_DIGITS = 100  # of a coordinate; a file of n points gives n² distances


def read_points(document: Document, reading: Reading) -> Model:
    """The options gain the columns, the metric and the scale that were used."""
    allow_only(reading, GRAPH_OPTIONS + POINT_OPTIONS, "a table of points")
    table = Table(document, reading)
    first = next((k for k, row in enumerate(table.rows) if not is_caption(row)), 0)
    if first and len(table.rows[first]) > 1:
        document.warn("the table starts here; the text above is ignored", line=table.lines[first])
        del table.rows[:first], table.lines[:first]
    header = reading["header"] if "header" in reading else _has_header(table)
    if len(table.rows) == header:
        raise InputError("the table has a header, but no points")
    if not header:
        _require_even(list(map(len, table.rows)), table.lines)
    columns = table.cut(0, header)
    _settle_columns(table, columns, reading, header and table.untitled_first)
    names = columns[reading["id"]] if "id" in reading else counted(1, len(table.lines))
    check_names(names, table.lines, document)
    axes = [table.numbers(columns[title], title) for title in reading["coordinates"]]

    metric = reading.setdefault("metric", "euclidean")
    order: Sequence[int] = range(len(names))
    size = None
    if "group" in reading:
        order, size = _two_groups(columns[reading["group"]], reading["group"], table.lines)
    ranges = [(min(axis), max(axis)) for axis in axes]
    if "scale" not in reading:
        sample = [[axis[u] for u in order[sampled(len(order), len(axes))]] for axis in axes]
        all_whole = all(type(x) is int for axis in axes for x in axis)
        reading["scale"] = to_json(default_scale(sample, ranges, all_whole))
    (scale,) = read_range([reading["scale"]], document.reader)
    if scale is None or scale <= 0:
        raise InputError("--scale must be positive")
    largest = max(max(-low, high) for low, high in ranges)
    if max(largest * scale, scale.numerator, scale.denominator) > 10**_MOST_DIGITS:
        raise InputError(f"the coordinates or the scale need more than {_MOST_DIGITS} digits")
    coordinates = [0] * (len(names) * len(axes))
    for k, axis in enumerate(axes):
        coordinates[k :: len(axes)] = [nearest(axis[u] * scale) for u in order]
    block = Block(list(range(len(names))), size, metric, None, len(axes), coordinates, named=True)
    block.cost = whole(1 / gmp.mpq(scale) ** (2 if metric == "sqeuclidean" else 1))
    return block_model([names[u] for u in order], block, reading, document)


def counted(first: int, count: int) -> list[str]:
    return list(map(str, range(first, first + count)))


def _is_title(cell: str) -> bool:
    return not is_number(cell) and cell.lower().lstrip("+-") not in {*MISSING, "", "inf"}


def _count_words(cells: list[str]) -> int:
    """Amounts of one unit, like `9 km`, are none."""
    units = set(map(unit_of, cells))
    return 0 if len(units) == 1 and "" not in units else sum(map(_is_title, cells))


def _has_only_words(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return not any(map(is_number, filled)) and _count_words(filled) == len(filled)


def is_caption(cells: list[str]) -> bool:
    """Whether a row is one cell of text, such as a title above a table."""
    return not "".join(cells[1:]).strip() and _is_title(cells[0].strip())


def _has_header(table: Table) -> bool:
    """Whether a title stands above a number. pandas' titles 0, 1, 2 could be a point."""
    top, below = table.rows[0], table.rows[1:2] or [["0"] * len(table.rows[0])]
    if any(_is_title(a) and is_number(b) for a, b in zip(top, below[0])):
        return True
    if all(map(_is_title, filter(None, top))) or top == ["", *counted(0, len(top) - 1)]:
        return True
    if len(top) > 1 and top == counted(0, len(top)) and not all(map(str.isdigit, below[0])):
        cause = "this may be a point, or the titles of the columns: give --header or --no-header"
        raise InputError(cause, line=table.lines[0])
    return table.adopt_header(lambda titles: True)


def _settle_columns(
    table: Table, columns: dict[str, list[str]], reading: Reading, has_index: bool
) -> None:
    """Note in the options which column has the names, and which have the coordinates.

    `has_index` says that the header starts with a blank, as pandas and R write it.
    """
    for key in "id", "group":
        if key in reading:
            reading[key] = find_column(reading[key], columns)
    given = [find_column(title, columns) for title in reading.get("coordinates", [])]
    rest = [title for title in columns if title not in (*given, reading.get("group"))]
    if "id" not in reading:
        titled = [title for title in rest if title_key(title) in _ID_TITLES]
        first = next(iter(columns))
        cells = columns[first]
        is_text = _count_words(cells[:100]) > len(cells[:100]) / 2
        if first in rest and not titled and (is_text or has_index):
            titled = [first]
        counts = len(cells) > 3 and cells in (counted(0, len(cells)), counted(1, len(cells)))
        if titled and (not given or len(set(columns[titled[0]])) == len(cells)):
            reading["id"] = titled[0]
        elif counts and not given and first in rest and len(rest) > 1:
            cause = f"column {quote(first)} counts the rows: give --id {first} if it names the"
            raise InputError(f"{cause} points, or list it in --coordinates")
    if not given:
        given = [title for title in rest if title != reading.get("id")]
        for title in [title for title in given if _has_only_words(columns[title])]:
            table.document.warn("column {} holds no numbers, so it is no coordinate", title)
            given.remove(title)
    if not given or len(set(given)) < len(given):
        raise InputError("the points need columns of coordinates, each named once")
    reading["coordinates"] = given


def _require_even(widths: list[int], lines: list[int]) -> None:
    usual = Counter(widths).most_common(1)[0][0]
    for width, line in zip(widths, lines):
        if width != usual:
            cause = f"the table is ragged: this row has {width} cells, but most have {usual}"
            raise InputError(cause, line=line)


def check_names(names: list[str], lines: Sequence[int], document: Document) -> None:
    seen = set()
    for name, line in zip(names, lines):
        if not name or name in seen:
            cause = f"two points have the name {quote(name)}" if name else "a point has no name"
            raise InputError(cause, line=line)
        seen.add(name)
    if names and names[-1].lower().rstrip(":") in _SUMS:
        document.warn("{} looks like a sum, but is read as a point", names[-1], line=lines[-1])


def _two_groups(cells: list[str], title: str, lines: list[int]) -> tuple[list[int], int]:
    """The points with the smaller group first, and its size."""
    groups: dict[str, list[int]] = {}
    keys = {cell: fold(cell) for cell in set(cells)}
    for u, cell in enumerate(cells):
        groups.setdefault(keys[cell], []).append(u)
        if len(groups) > 2 or keys[cell] in {*MISSING, ""}:
            what = "a third value" if len(groups) > 2 else "a missing value"
            cause = f"column {quote(title)} must hold two groups, but {quote(cell)} is {what}"
            raise InputError(cause, line=lines[u])
    if len(groups) < 2:
        raise InputError(f"column {quote(title)} must hold two groups, but has one value")
    smaller, larger = sorted(groups.values(), key=len)
    return smaller + larger, len(smaller)
