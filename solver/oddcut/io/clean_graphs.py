"""Clean DIMACS files and edge lists as matchings. Each function gives None for any other file."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from oddcheck.formats import read_model
from oddcheck.formats.graph import Graph
from oddcheck.formats.reading import Reading, read_range
from oddcheck.limits import Limits
from oddcheck.numbers import NumberReader
from oddcut import _native
from oddcut.model.arrays import ArrayModel
from oddcut.model.graphs import incidence_model
from oddcut.model.vectors import Numbers, Texts, packed, pair_names, repeated, take

_DEGREES = {"perfect": (1, 1), "max-weight": (None, 1), "2-factor": (2, 2)}
_GRAPH_OPTIONS = {"encoding", "problem", "maximize", "degrees"}
_LAYOUT_OPTIONS = {"columns", "header", "decimal", "names", "capacity"}
_OPENING_LINES = 200  # as many as the tolerant reader looks at to settle a table's layout


def read_dimacs(text: str, options: Reading, limits: Limits) -> ArrayModel | None:
    if options.keys() - _GRAPH_OPTIONS or not (found := _native.read_dimacs(text, limits.count)):
        return None
    problem, count, tails, heads, weights, lower, upper, supplies = found
    graph = Graph(_native.numbered("", 1, count), tails, heads, weights)
    names = _native.numbered("v", 1, count), pair_names("x_", "_", graph.vertices, tails, heads)
    if problem != "min":
        return _as_matching(incidence_model(graph, *names), options, limits)
    if options.setdefault("problem", "flow") != "flow" or options.keys() - {"encoding", "problem"}:
        return None
    model = incidence_model(graph, *names, head_sign=-1)
    model.lower, model.upper, model.row_lower, model.row_upper = lower, upper, supplies, supplies
    return model


def _as_matching(model: ArrayModel, options: Reading, limits: Limits) -> ArrayModel | None:
    """Give the model of a graph the sense and the degrees that the options ask for."""
    if (problem := options.setdefault("problem", "perfect")) not in _DEGREES:
        return None
    model.maximize = problem == "max-weight" or options.get("maximize", False)
    sides = [repeated(side, model.rows) for side in _DEGREES[problem]]
    if model.graph and (degrees := options.get("degrees")):
        reader, vertices = NumberReader(limits), list(model.graph.vertices)
        if degrees.keys() - vertices:
            return None
        ranges = [
            read_range(degrees[v], reader) if v in degrees else _DEGREES[problem] for v in vertices
        ]
        sides = [packed(side, infinity=1) for side in zip(*ranges)]
    model.row_lower, model.row_upper = sides
    return model


def read_edge_list(
    name: str, text: str, options: Reading, warn: Callable[[str], None], limits: Limits
) -> ArrayModel | None:
    """Which column is which is a choice, and the tolerant reader makes it from the first lines."""
    if options.keys() - _GRAPH_OPTIONS - _LAYOUT_OPTIONS - {"constraints"}:
        return None
    lines = text[: 2**17].split("\n")
    lines = list(filter(None, lines[: min(_OPENING_LINES, len(lines) - (len(text) > 2**17))]))
    notes: list[str] = []
    layout = {key: options[key] for key in options.keys() & _LAYOUT_OPTIONS}
    opening: Any = read_model(name, layout, limits=limits, warn=notes.append, text="\n".join(lines))
    table = _Table(text, lines[0], len(lines) - opening.columns, options)
    graph = table.graph(opening.graph)
    if graph is None or not _are_plain(graph.vertices, table.titles[: 2 * table.headers]):
        return None
    names = pair_names("x_", "_", graph.vertices, graph.tails, graph.heads)
    model = _as_matching(incidence_model(graph, graph.vertices, names), options, limits)
    if model is None or not table.constrain(model, limits):
        return None
    for note in notes:
        warn(note)
    return model


class _Table:
    """`columns` has the cells by title, and is empty unless the table is clean."""

    def __init__(self, text: str, first_line: str, headers: int, options: Reading) -> None:
        self.options, self.headers = options, headers
        separator = next((mark for mark in "\t;|," if mark in first_line), " ")
        self.with_points = (
            options.get("decimal", "comma" if separator == ";" else "point") == "point"
        )
        width = first_line.count(separator) + 1
        top = _native.split_table(first_line, separator, width) or []
        self.titles = [(headers and cell[0]) or str(k) for k, cell in enumerate(top, 1)]
        self.columns: dict[str, Texts] = {}
        if top and headers in (0, 1) and text.startswith(first_line):
            cells = _native.split_table(text[headers * (len(first_line) + 1) :], separator, width)
            self.columns = dict(zip(self.titles, cells or ()))

    def numbers(self, title: str) -> Numbers | None:
        cells = self.columns.get(title)
        return _native.cell_numbers(cells, self.with_points) if cells else None

    def graph(self, opening: Graph) -> Graph | None:
        """The graph whose first edges are those of `opening`."""
        roles = [title for title in self.columns if title not in opening.attributes]
        if self.headers:
            roles = [title for title in opening.titles if title in roles]
        if len(roles) + len(opening.attributes) != len(self.titles) or len(roles) not in (2, 3):
            return None
        # Otherwise a number in a later line could make another column the weight.
        chosen = "columns" in self.options or "weight" in roles[2:]
        first = [title for title in self.titles if title != "1" or not self.headers][:3]
        if not chosen and (sorted(roles) != sorted(first) or len(roles) + self.headers < 3):
            return None
        vertices, tails, heads = _native.categories([self.columns[title] for title in roles[:2]])
        weights = self.numbers(roles[2]) if roles[2:] else repeated(1, len(tails))
        if weights is None or not _native.is_simple(len(vertices), tails, heads):
            return None
        attributes = {title: self.columns[title] for title in self.titles if title not in roles}
        graph = Graph(vertices, tails, heads, weights, opening.titles, attributes)
        parts = ((g.vertices, g.tails, g.heads, g.weights) for g in (graph, opening))
        same = all(whole[: len(part)] == part for whole, part in zip(*parts))
        return graph if same and all(map(_are_tidy, attributes.values())) else None

    def constrain(self, model: ArrayModel, limits: Limits) -> bool:
        """Add the capacities and the side rows. False if one of them is not clean."""
        if "capacity" in self.options:
            if (capacities := self.numbers(self.options["capacity"])) is None:
                return False
            model.upper = capacities
        constraints = self.options.get("constraints", [])
        for constraint in constraints:
            title, value = constraint["column"], constraint.get("value")
            values = self.numbers(title) if value is None else self.marks(title, value)
            if values is None or len(constraints) * model.columns > 20 * limits.count:
                return False
            name = f"total_{title}" if value is None else f"count_{title}_{value}"
            model.append_row(name, values, *read_range(constraint["range"], NumberReader(limits)))
        return True

    def marks(self, title: str, value: str) -> Numbers | None:
        """1 for each cell that is the value, and 0 for the others."""
        if title not in self.columns:
            return None
        kinds, codes = _native.categories([self.columns[title]])
        if value not in kinds or not _are_plain(kinds, []):
            return None
        return take(packed([kind == value for kind in kinds]), codes)


def _are_tidy(cells: Texts) -> bool:
    from oddcheck.formats.table import tidy

    return _native.is_ascii(cells) or all(tidy(c) == c for c in _native.categories([cells])[0])


def _are_plain(names: Texts, titles: list[str]) -> bool:
    """Whether each name is one that no other name, title or missing value could be taken for."""
    from oddcheck.formats.table import MISSING, fold

    if titles and not _native.hashes_differ(names, titles):
        return False
    if _native.are_unmistakable(names):
        return True
    keys = set(map(fold, names))
    return len(keys) == len(names) and keys.isdisjoint({"", *MISSING}) and _are_tidy(names)
