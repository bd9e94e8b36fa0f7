"""A CSV matrix of distances: symmetric, or with its rows to be paired with its columns.

It may have millions of cells, so it is read row by row, into an array of floats.
"""

from __future__ import annotations

import csv
from array import array
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from math import inf, isclose, nan

from oddcheck.conversion import ASYMMETRY
from oddcheck.errors import InputError
from oddcheck.formats.document import INFINITY, Document
from oddcheck.formats.graph import block_model
from oddcheck.formats.point_table import check_names, counted, is_caption
from oddcheck.formats.reading import GRAPH_OPTIONS, Reading, allow_only
from oddcheck.formats.table import (
    COMMENT,
    MISSING,
    fold,
    is_number,
    meanings,
    separator_and_rest,
    tidy,
)
from oddcheck.model import Model
from oddcheck.numbers import JSON_SAFE, quote
from oddcheck.pairs.block import Block

_MOST_CAPTIONS = 8
_PLAIN = b"0123456789.+-eE "

Row = tuple[int, list[str]]  # its line, and its cells


def read_matrix(document: Document, reading: Reading) -> Model:
    allow_only(reading, (*GRAPH_OPTIONS, "table", "header", "decimal"), "a matrix")
    table = _Matrix(document, reading)
    height, width, entries = len(table.lines), table.width, table.entries
    if reading["table"] == "assignment":
        first = height
        rows, columns = table.labels or counted(1, height), table.titles or counted(1, width)
        if not set(rows).isdisjoint(columns):
            rows, columns = ["r" + name for name in rows], ["c" + name for name in columns]
        names = rows + columns
    elif height != width:
        cause = f"the matrix has {height} rows and {width} columns, but must be square"
        raise InputError(f"{cause}; to pair its rows with its columns, give --assignment")
    else:
        first, names = None, table.labels or table.titles or counted(1, height)
        for name, title, line in zip(names, table.titles, table.lines):
            if fold(name) != fold(title):
                cause = f"this is row {quote(name)}, but the column in its place is {quote(title)}"
                raise InputError(cause, line=line)
        entries = table.upper_triangle(names)
    block = Block(
        list(range(len(names))), first, "matrix", _as_items(entries, document), named=True
    )
    return block_model(names, block, reading, document)


def _is_text(cell: str) -> bool:
    return not (is_number(cell) or INFINITY.fullmatch(cell) or cell.lower() in {*MISSING, "", "-"})


def _as_items(entries: array[float], document: Document) -> array[float] | array[int]:
    """Integers if all are, and otherwise with NaN for null in the place of infinity."""
    if inf in entries:
        entries = array("d", (nan if x == inf else x for x in entries))
    if any(map(float(JSON_SAFE).__le__, map(abs, entries))):
        document.warn("the matrix has numbers past 2^53, which keep only about 16 digits")
    elif all(map(float.is_integer, entries)):
        return array("q", map(int, entries))
    return entries


class _Matrix:
    """The entries by rows, with `inf` where a pair is forbidden, and the names if there are any."""

    def __init__(self, document: Document, reading: Reading) -> None:
        self.document, self.is_symmetric = document, reading["table"] == "matrix"
        self.separator, document.text = separator_and_rest(document.text)
        self.decimal = reading.get("decimal")
        self.marks: set[str] = set()  # the decimal marks that were met
        rows = self._rows()
        top = [(line, list(map(tidy, cells))) for line, cells in islice(rows, 2)]
        if not top:
            raise InputError("the table is empty")
        while len(top[0][1]) > 1 and not top[0][1][-1]:
            top[0][1].pop()
        has_header = reading["header"] if "header" in reading else self._is_header(*top[0])
        line, self.titles = top.pop(0) if has_header else (0, [])
        if not top:
            raise InputError("the table has a header, but no rows")
        cells, titles = top[0][1], self.titles
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        # The corner above the rows' names is blank (pandas), left out (R), or has a title.
        has_labels = _is_text(cells[0]) or bool(
            titles
            and (
                titles[0] == ""
                or len(titles) == len(cells) - 1
                or (titles[1:2] == cells[:1] and _is_text(titles[0]))
                or (_is_text(titles[0]) and len(titles) > 2 and not any(map(_is_text, titles[1:])))
            )
        )
        if titles and has_labels and len(titles) != len(cells) - 1:
            del titles[0]
        self.width = len(titles) or len(cells) - has_labels
        check_names(titles, [line] * len(titles), document)
        self.labels: list[str] = []
        self.lines: list[int] = []
        self.entries = array("d")
        for line, cells in chain(top, rows):
            self.labels += [tidy(cells.pop(0))] if has_labels else []
            self._add(line, cells)
        check_names(self.labels, self.lines, document)

    def _rows(self) -> Iterator[Row]:
        """From the top of the table, below any captions."""
        rows = self._all_rows()
        top = list(islice(rows, _MOST_CAPTIONS))
        first = next((k for k, (_, cells) in enumerate(top) if not is_caption(cells)), 0)
        if first and len(top[first][1]) > 1:
            self.document.warn(
                "the table starts here; the text above is ignored", line=top[first][0]
            )
            del top[:first]
        return chain(top, rows)

    def _all_rows(self) -> Iterator[Row]:
        for lines, block in self.document.blocks():
            for line, text in zip(lines, block.split("\n")):
                if not text.strip(" \t" + self.separator) or COMMENT.match(text):
                    continue
                if '"' not in text:
                    yield line, text.split(None if self.separator == " " else self.separator)
                    continue
                try:
                    texts, mark = [text.strip(" ")], self.separator
                    yield (
                        line,
                        next(csv.reader(texts, delimiter=mark, skipinitialspace=True, strict=True)),
                    )
                except csv.Error:
                    raise InputError("a quotation mark is out of place", line=line) from None

    def _is_header(self, line: int, cells: list[str]) -> bool:
        """Titles may be numbers, as pandas' 0, 1, 2 are. In a square matrix, the shape tells."""
        if any(map(_is_text, cells[1:] or cells)):
            return True
        rest = len(cells) - 1
        counts = rest > 1 and cells[1:] in (counted(0, rest), counted(1, rest))
        if not self.is_symmetric:
            if (
                cells[0]
                and (counts or cells == ["0", "1"])
                and (_is_text(cells[0]) or cells[0] == "0")
            ):
                cause = "these may be costs, or the columns' titles: give --header or --no-header"
                raise InputError(cause, line=line)
            return cells[0] == ""
        if cells[0] == "":  # a corner, or else a blank diagonal
            return all(row[1:2] != [""] for _, row in islice(self._rows(), 1, 2))
        if _is_text(cells[0]) or counts or cells == ["0", "1"]:
            return sum(1 for _ in self._rows()) == len(cells) + (not _is_text(cells[0]))
        return False

    def _add(self, line: int, cells: list[str]) -> None:
        while len(cells) > self.width and not cells[-1].strip():
            cells.pop()
        if len(cells) != self.width or not cells:
            cause = f"the matrix is ragged: this row has {len(cells)} entries, not {self.width}"
            raise InputError(cause if self.width else "the matrix has no column", line=line)
        if self.is_symmetric and len(self.lines) < self.width:
            cells[len(self.lines)] = "0"  # Whatever the diagonal holds has no meaning.
        self.lines.append(line)
        joined = "".join(cells)
        row = None
        if self.decimal != "comma" and not joined.encode().translate(None, _PLAIN):
            with suppress(ValueError):
                row = array("d", map(float, cells))
                self.marks.update(["point"] * ("." in joined))
        if row is None or not abs(sum(row)) < inf:
            row = array("d", [self._entry(cell, k, line) for k, cell in enumerate(cells)])
        self.entries += row
        if len(self.marks) > 1:
            cause = "the matrix has both decimal marks: give --decimal point or --decimal comma"
            raise InputError(cause, line=line)

    def _entry(self, cell: str, column: int, line: int) -> float:
        if self.decimal != "comma" and not cell.encode().translate(None, _PLAIN):
            with suppress(ValueError):
                if abs(value := float(cell)) < inf:
                    self.marks.update(["point"] * ("." in cell))
                    return value
        if INFINITY.fullmatch(cell := tidy(cell)):
            return self.document.forbid(cell, line)
        found, where = meanings(cell), f"in column {column + 1} of the matrix"
        found = {mark: text for mark, text in found.items() if self.decimal in (None, mark)}
        if len(set(found.values())) > 1:
            if self.separator != ";" or "." in cell:
                cause = "has two meanings: give --decimal point or --decimal comma"
                raise InputError(f"{quote(cell)} {cause}", line=line)
            self.document.warn("{} is read with a decimal comma (see --decimal)", cell, line=line)
            del found["point"]
        self.marks.update(found if len(found) == 1 else ())
        for text in found.values():
            if "/" not in text and abs(float(text)) < inf:
                return float(text)
        if cell.lower() in {*MISSING, ""}:
            what = f"is {cell}" if cell else "is blank"
            raise InputError(f"the entry {where} {what}; to forbid a pair, write inf", line=line)
        cause = "is not a decimal below 1e308" if found else "is not a number"
        raise InputError(f"{quote(cell)} {where} {cause}", line=line)

    def upper_triangle(self, names: list[str]) -> array[float]:
        n, upper = self.width, array("d")
        for i in range(n - 1):
            row, column = self.entries[i * n + i + 1 : i * n + n], self.entries[i * n + n + i :: n]
            for j, a, b in zip(range(i + 1, n), row, column) if row != column else ():
                if not isclose(a, b, rel_tol=ASYMMETRY):
                    ends = f"from {quote(names[i])} to {quote(names[j])}"
                    cause = (
                        f"the matrix is not symmetric: {ends} it has {a:.15g}, and back {b:.15g}"
                    )
                    hint = "to pair its rows with its columns, give --assignment"
                    raise InputError(f"{cause}; {hint}", line=self.lines[j])
            if row != column:
                self.document.warn(
                    "the matrix is symmetric only up to rounding; its upper half counts"
                )
            upper += row
        return upper
