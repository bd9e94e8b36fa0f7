"""The chosen edges of a graph or table, as CSV under the user's own names."""

from __future__ import annotations

import csv
import io
import os
import re
from itertools import compress, count

from oddcheck.errors import InputError
from oddcheck.formats.graph import Graph, GraphModel
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcut.io.output import Path, write_atomically
from oddcut.io.writers.portable import unused_name

_PLAIN_NUMBER = re.compile(r"[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?")


def graph_of(model: Model, path: Path) -> Graph:
    """The graph behind a model. Ask before long work, to refuse a file of pairs early."""
    if not isinstance(model, GraphModel):
        cause = "only a DIMACS, TSPLIB or CSV file has pairs; write a .sol file instead"
        raise InputError(cause, os.fspath(path))
    return model.graph


def write_pairs(model: Model, point: list[Number], path: Path) -> None:
    """One line for each edge in use, with a column `times` if an edge may be used repeatedly."""
    graph = graph_of(model, path)
    titles = [*graph.titles, *graph.attributes]
    repeats = not {*model.lower, *model.upper} <= {0, 1}
    text = io.StringIO()
    tabs = os.fspath(path).lower().removesuffix(".gz").endswith(".tsv")
    writer = csv.writer(text, delimiter="\t" if tabs else ",", lineterminator="\n")
    writer.writerow(map(_as_text, titles + [unused_name("times", titles)] * repeats))
    for j in compress(count(), point):
        ends = [_as_text(graph.vertices[ends[j]]) for ends in (graph.tails, graph.heads)]
        cells = [column[j] for column in graph.attributes.values()]
        cells = [cell if _PLAIN_NUMBER.fullmatch(cell) else _as_text(cell) for cell in cells]
        times = [format_number(point[j])] * repeats
        writer.writerow([*ends, format_number(graph.weights[j]), *cells, *times])
    content = text.getvalue()
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    write_atomically(path, content if content.isascii() else "\ufeff" + content)


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, unless an apostrophe leads."""
    return "'" + cell if cell.startswith(("=", "+", "-", "@")) else cell
