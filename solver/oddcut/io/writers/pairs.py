"""The chosen edges of a graph or table, as CSV under the user's own names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import compress, count

from oddcheck.errors import InputError
from oddcheck.formats.graph import Graph, is_graph
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcheck.pairs.model import has_blocks
from oddcut.io.output import Path, write_atomically
from oddcut.io.writers.names import unused_name

_PLAIN_NUMBER = re.compile(r"[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?")
# Control codes but for tab and line feed, and the codes that reorder the text after them.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# Whatever the file's own separator, a spreadsheet may split at any of these.
_NEEDS_QUOTES = re.compile(r'[,;\t\n"]')


def graph_of(model: Model, path: Path) -> Graph:
    """The graph behind a model."""
    if (graph := getattr(model, "graph", None)) is None:
        cause = "only a DIMACS, TSPLIB or CSV file has pairs; write a .sol file instead"
        raise InputError(cause, os.fspath(path))
    return graph


def require_pairs(model: Model, path: Path) -> None:
    """Ask before long work, to refuse a file of pairs early. It lists no pair of a block."""
    if not (has_blocks(model) and is_graph(model.compact())):
        graph_of(model.compact(), path)


def write_pairs(model: Model, point: list[Number], path: Path) -> None:
    """One line for each edge in use, with a column `times` if an edge may be used repeatedly."""
    graph = graph_of(model, path)
    titles = [*graph.titles, *graph.attributes]
    repeats = not {*model.lower, *model.upper} <= {0, 1}
    rows = [list(map(_as_text, titles + [unused_name("times", titles)] * repeats))]
    for j in compress(count(), point):
        ends = [_as_text(graph.vertices[ends[j]]) for ends in (graph.tails, graph.heads)]
        cells = [_as_value(column[j]) for column in graph.attributes.values()]
        times = [format_number(point[j])] * repeats
        rows.append([*ends, format_number(graph.weights[j]), *cells, *times])
    _write(path, rows, ",")


def write_rows(
    path: Path, titles: list[str], rows: Iterable[Iterable[str]], separator: str
) -> None:
    """Any table of a user's cells."""
    _write(path, [map(_as_text, titles), *(map(_as_value, row) for row in rows)], separator)


def _write(path: Path, rows: Iterable[Iterable[str]], separator: str) -> None:
    if os.fspath(path).lower().removesuffix(".gz").endswith(".tsv"):
        separator = "\t"
    content = "".join(separator.join(map(_quoted, row)) + "\n" for row in rows)
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    write_atomically(path, content if content.isascii() else "\ufeff" + content)


def _as_value(cell: str) -> str:
    return cell if _PLAIN_NUMBER.fullmatch(cell) else _as_text(cell)


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, unless an apostrophe leads."""
    cell = _CONTROL.sub(lambda code: ascii(code[0])[1:-1], cell)
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
