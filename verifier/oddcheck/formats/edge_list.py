"""A CSV edge list, `u,v,weight` and any attributes, as a matching with side constraints."""

from __future__ import annotations

from itertools import chain, compress
from math import inf
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.document import HUGE, Document
from oddcheck.formats.edge_columns import find_column, find_roles, find_start, is_known_header
from oddcheck.formats.graph import Graph, matching_model
from oddcheck.formats.matrix import unique_names
from oddcheck.formats.reading import GRAPH_OPTIONS, TABLE_OPTIONS, Reading, allow_only, read_range
from oddcheck.formats.table import MISSING, Table, fold, tidy
from oddcheck.model import Model
from oddcheck.numbers import Number, quote


def read_edge_list(document: Document, reading: Reading) -> Model:
    """The vertices are numbered as they first appear; a row has its vertex's own name."""
    allow_only(reading, GRAPH_OPTIONS + TABLE_OPTIONS, "tables")
    table = Table(document, reading)
    first, header = find_start(table, reading)
    above = zip(table.lines, table.rows[: first + header])
    passed_over = [(line, row) for line, row in above if line and line not in table.comments]
    columns = table.cut(first, header)
    if not table.lines:
        raise InputError("the table has a header, but no edges")
    if header and table.untitled_first and not first:
        passed_over.clear()  # No edge starts with a blank.
    u, v, *weight = find_roles(table, columns, reading, header)
    graph, degrees = _graph(table, columns[u], columns[v], reading)
    vertices = set(graph.vertices)
    for line, row in passed_over:
        if len(row) > 1 and vertices.intersection(row[:2]) and not is_known_header(row):
            if "header" not in reading and "columns" not in reading:
                cause = "this looks like an edge without a weight; if it is not, give --header"
                raise InputError(cause, line=line)
            document.warn("this line looks like an edge, but is not read as one", line=line)
    graph.weights = (
        table.weights(columns[weight[0]], weight[0]) if weight else [1] * len(table.lines)
    )
    if kept := graph.drop_forbidden():
        table.lines = list(compress(table.lines, kept))
        columns = {title: list(compress(cells, kept)) for title, cells in columns.items()}
    graph.attributes = {title: columns[title] for title in columns if title not in (u, v, *weight)}
    if header:
        graph.titles = u, v, (weight or unique_names([*columns, "weight"]))[-1]
    reading.setdefault("problem", "perfect")
    model = matching_model(graph, reading | degrees, document, "")
    if "capacity" in reading:
        title = find_column(reading["capacity"], columns)
        model.upper = _capacities(table, columns[title], title)
    constraints = reading.get("constraints", [])
    if len(constraints) * model.columns > 20 * document.limits.count:
        raise InputError("there are too many side constraints (raise --max-count)")
    for constraint in constraints:
        _add_side_row(model, table, columns, constraint)
    model.row_names = unique_names(model.row_names)
    return model


def _capacities(table: Table, cells: list[str], title: str) -> list[Number | None]:
    values = table.extended(cells, title, lambda cell, _: -inf if cell[0] in "-−" else inf)
    for k, value in enumerate(values):
        if abs(value) >= HUGE:
            if not isinstance(value, float):
                value = table.document.as_side(value, cells[k], table.lines[k])
            if value == -inf:
                raise InputError(f"{quote(cells[k])} is not a capacity", line=table.lines[k])
            values[k] = None if value == inf else value
    return values


def _graph(
    table: Table, tails: list[str], heads: list[str], reading: Reading
) -> tuple[Graph, Reading]:
    """The vertices and edges, and the option `degrees` with its names spelled as theirs are."""
    warn, degrees = table.document.warn, reading.get("degrees", {})

    def line_of(name: str) -> int | None:
        return next((line for line, *ends in zip(table.lines, tails, heads) if name in ends), None)

    names = dict.fromkeys(chain.from_iterable(zip(tails, heads)))
    if "" in names:
        raise InputError("an edge needs two ends, and one is blank", line=line_of(""))
    vertices: list[str] = []
    graph = Graph(vertices)
    numbers: dict[str, int] = {}
    by_key: dict[str, int] = {}
    for name in names | degrees:
        key = name if reading.get("names") == "exact" else fold(name)
        if key not in by_key:
            by_key[key] = len(vertices)
            vertices.append(name)
            if " # " in name:
                warn("{} is read as one name, with no comment in it", name)
            if key.lower() in MISSING:
                warn("{} looks like a missing value, but is read as a vertex", name)
            if name not in names:
                warn("{} is in the table of degrees, but has no edge", name)
        elif "names" not in reading:
            both = f"{quote(graph.vertices[by_key[key]])} and {quote(name)}"
            cause = f"{both} differ only in letter case or spelling: give --names loose if they"
            raise InputError(f"{cause} are one vertex, or --names exact", line=line_of(name))
        numbers[name] = by_key[key]
    graph.tails, graph.heads = ([numbers[name] for name in ends] for ends in (tails, heads))
    seen = set()
    for line, u, v in zip(table.lines, graph.tails, graph.heads):
        pair = (u, v) if u < v else (v, u)
        if u == v:
            warn(
                "{} is paired with itself, which counts twice in its degree",
                graph.vertices[u],
                line=line,
            )
        elif pair in seen:
            warn(
                "{} and {} are listed again, as a second edge",
                *(graph.vertices[k] for k in pair),
                line=line,
            )
        seen.add(pair)
    respelled = {graph.vertices[numbers[name]]: sides for name, sides in degrees.items()}
    if len(respelled) < len(degrees):
        raise InputError("the table of degrees lists a vertex twice, in two spellings")
    return graph, {"degrees": respelled}


def _add_side_row(
    model: Model, table: Table, columns: dict[str, list[str]], constraint: dict[str, Any]
) -> None:
    title = find_column(constraint["column"], columns)
    if "value" in constraint:
        value = tidy(constraint["value"])
        key = fold(value)
        matching = {cell for cell in set(columns[title]) if fold(cell) == key}
        if not matching:
            table.document.warn("no edge has {} in column {}", value, title)
        elif len(matching) > 1:
            table.document.warn("{} and {} are counted as one value", *sorted(matching)[:2])
        name, values = f"count_{title}_{value}", [int(cell in matching) for cell in columns[title]]
    else:
        name, values = f"total_{title}", table.numbers(columns[title], title)
    model.add_row(name, enumerate(values), *read_range(constraint["range"], table.document.reader))
