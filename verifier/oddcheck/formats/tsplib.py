"""Symmetric TSPLIB files, as the complete graph, the edges listed, or those to near neighbours."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import repeat

from oddcheck.errors import InputError
from oddcheck.formats.distances import DIMENSIONS, Space
from oddcheck.formats.document import Document
from oddcheck.formats.graph import Graph, Numbered, block_model, matching_model, vertex_numbers
from oddcheck.formats.neighbours import nearest_neighbours
from oddcheck.formats.reading import GRAPH_OPTIONS, Reading, allow_only
from oddcheck.model import Model
from oddcheck.numbers import Number, quote
from oddcheck.pairs.block import Block

_KEYWORD = re.compile(r"(?!(?i:inf))([A-Za-z_]+)\s*:?\s*(.*)")
_SETTINGS = {
    "NAME",
    "TYPE",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
}
_WITHOUT_EFFECT = {"COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}
_SECTIONS = {
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
}
_BY_MATRIX = ("GEO", "XRAY1", "XRAY2")  # A block has no such metric.
# The columns that row i of n lists. A triangle by columns is the other triangle by rows.
_LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], lambda i, n: range(i + 1, n)),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], lambda i, n: range(i)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], lambda i, n: range(i, n)),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], lambda i, n: range(i + 1)),
}


def read_tsplib(document: Document, reading: Reading) -> Model:
    """Read a file of TYPE TSP or HCP. Its fixed edges, if it has any, must be chosen."""
    allow_only(reading, (*GRAPH_OPTIONS, "neighbours"), "TSPLIB files")
    file = _File(document)
    n, listed = file.size, "EDGE_DATA_SECTION" in file.sections
    if listed:
        allow_only(reading, GRAPH_OPTIONS, "TSPLIB files that list their edges")
    unweighted = listed and "EDGE_WEIGHT_TYPE" not in file.settings
    kind = "" if unweighted else file.setting("EDGE_WEIGHT_TYPE", ["EXPLICIT", *DIMENSIONS])
    wanted = min(reading.get("neighbours", n), n - 1)
    edges = min(n * wanted, n * (n - 1) // 2)
    fixed = file.edge_list("FIXED_EDGES_SECTION", "a fixed edge")
    is_block = n > 1 and not (listed or fixed or "neighbours" in reading)
    name = file.settings.get("NAME", ("", 0))[0]
    if kind == "EXPLICIT":
        matrix = file.matrix()
    elif kind:
        space = Space(kind, file.coordinates(DIMENSIONS[kind]))
        if not listed and edges > document.limits.count and (kind in _BY_MATRIX or not is_block):
            advice = "a smaller" if "neighbours" in reading else "a sparse graph with"
            cause = f"the graph has up to {edges} edges: ask for {advice} --neighbours K"
            raise InputError(f"{cause}, or raise --max-count")
    if is_block:
        block = _explicit_block(matrix) if kind == "EXPLICIT" else _block(space)
        return replace(block_model(Numbered(n), block, reading, document, "v"), name=name)
    later: Iterable[tuple[int, Sequence[int]]] = ((u, range(u + 1, n)) for u in range(n))
    if listed:
        later = _later_ends(fixed | file.listed_edges())
    elif wanted < n - 1:
        if kind == "EXPLICIT":
            ranked = (nsmallest(wanted + 1, range(n), key=row.__getitem__) for row in matrix)
            nearest = [[v for v in row if v != u][:wanted] for u, row in enumerate(ranked)]
        else:
            nearest = nearest_neighbours(space, wanted)
        later = _later_ends([*fixed, *((u, v) for u in range(n) for v in nearest[u])])
    graph = Graph(Numbered(n))
    for u, heads in later:
        graph.tails += repeat(u, len(heads))
        graph.heads += heads
        if kind == "EXPLICIT":
            graph.weights += [matrix[u][v] for v in heads]
        else:
            graph.weights += space.distances(u, heads) if kind else repeat(1, len(heads))
    graph.drop_forbidden()
    model = matching_model(graph, reading, document, "v")
    model.name = name
    if fixed:
        model.lower = [int(edge in fixed) for edge in zip(graph.tails, graph.heads)]
        if model.lower.count(1) < len(fixed):
            raise InputError("a fixed edge has an infinite weight")
    return model


def _explicit_block(matrix: list[list[Number]]) -> Block:
    upper = (x for u, row in enumerate(matrix) for x in row[u + 1 :])
    entries = [None if type(x) is float else x for x in upper]  # Infinity forbids a pair.
    return Block(list(range(len(matrix))), None, "matrix", entries)


def _block(space: Space) -> Block:
    n, kind, unit = len(space.points), space.kind, space.unit
    if kind in _BY_MATRIX:
        entries = [x for u in range(n) for x in space.distances(u, range(u + 1, n))]
        return Block(list(range(n)), None, "matrix", entries)
    metric = {"MAN": "cityblock", "MAX": "chebyshev"}.get(kind[:3], "euclidean")
    coordinates = [x for point in space.points for x in point[: DIMENSIONS[kind]]]
    divisor = unit * unit * (10 if kind == "ATT" else 1) if metric == "euclidean" else unit
    rounding = "up" if kind in ("CEIL_2D", "ATT") else "nearest"
    return Block(
        list(range(n)), None, metric, None, DIMENSIONS[kind], coordinates, divisor, rounding
    )


def _later_ends(edges: Iterable[tuple[int, int]]) -> list[tuple[int, list[int]]]:
    """The vertices that have neighbours with a higher number, and those neighbours, in order."""
    ends: defaultdict[int, set[int]] = defaultdict(set)
    for u, v in edges:
        ends[min(u, v)].add(max(u, v))
    return [(u, sorted(ends[u])) for u in sorted(ends)]


class _File:
    """The settings, each with its line, and the sections: their fields, and the line of each."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.settings: dict[str, tuple[str, int]] = {}
        self.sections: dict[str, tuple[list[str], list[int]]] = {}
        section = None
        for line, text in enumerate(map(str.strip, document.text.split("\n")), 1):
            match = _KEYWORD.fullmatch(text)
            if match is None:
                if text and section is None:
                    raise InputError(f"expected a TSPLIB keyword, found {quote(text)}", line=line)
            elif (keyword := match[1].upper()) == "EOF":
                break
            elif keyword in self.settings or keyword in self.sections:
                raise InputError(f"{keyword} appears twice", line=line)
            elif keyword in _SECTIONS:
                section, text = self.sections.setdefault(keyword, ([], [])), match[2]
            elif keyword in _SETTINGS or keyword in _WITHOUT_EFFECT:
                section = None
                if keyword in _SETTINGS:
                    self.settings[keyword] = match[2], line
                if keyword == "TYPE":
                    self.setting("TYPE", ["TSP", "HCP"])
            else:
                raise InputError(f"the keyword {quote(match[1])} is not supported", line=line)
            if section is not None:
                fields = text.split()
                section[0].extend(fields)
                section[1].extend(repeat(line, len(fields)))
        if "DIMENSION" not in self.settings:
            raise InputError("the file has no DIMENSION")
        self.size = document.count(*self.settings["DIMENSION"])

    def setting(self, keyword: str, known: Sequence[str]) -> str:
        if keyword not in self.settings:
            raise InputError(f"the file has no {keyword}")
        text, line = self.settings[keyword]
        value = "".join(text.upper().split()[:1])  # A remark may follow.
        if value not in known:
            cause = f"{keyword} {quote(text)} is not supported, only {', '.join(known)}"
            raise InputError(cause, line=line)
        return value

    def section(self, keyword: str, expected: int) -> tuple[list[str], list[int]]:
        if keyword not in self.sections:
            raise InputError(f"the file has no {keyword}")
        texts, lines = self.sections[keyword]
        if len(texts) != expected:
            cause = (
                f"{keyword} has {len(texts)} numbers, but DIMENSION {self.size} needs {expected}"
            )
            raise InputError(cause, line=lines[-1] if lines else None)
        return texts, lines

    def coordinates(self, dimension: int) -> list[list[Number]]:
        width = dimension + 1
        texts, lines = self.section("NODE_COORD_SECTION", self.size * width)
        values = self.document.numbers(texts, lines)
        points: list[list[Number]] = [[]] * self.size
        vertices = vertex_numbers(self.document, texts[::width], lines[::width], self.size)
        for first, vertex in zip(range(0, len(texts), width), vertices):
            if points[vertex]:
                raise InputError(f"vertex {vertex + 1} appears twice", line=lines[first])
            points[vertex] = values[first + 1 : first + width]
        return points

    def matrix(self) -> list[list[Number]]:
        n, layout = self.size, _LAYOUTS[self.setting("EDGE_WEIGHT_FORMAT", list(_LAYOUTS))]
        ends = len(layout(0, n)) + len(layout(n - 1, n))  # The lengths of the rows are linear.
        texts, lines = self.section("EDGE_WEIGHT_SECTION", n * ends // 2)
        entries = zip(self.document.weights(texts, lines), lines)
        matrix: list[list[Number]] = [[None] * n for _ in range(n)]
        for i, row in enumerate(matrix):
            for j, (value, line) in zip(layout(i, n), entries):
                if row[j] not in (None, value):
                    cause = f"the distances between {j + 1} and {i + 1} differ by direction"
                    raise InputError(cause, line=line)
                row[j] = matrix[j][i] = value
            row[i] = 0
        return matrix

    def listed_edges(self) -> set[tuple[int, int]]:
        """Pairs of ends, or for each vertex a list that starts with it and ends with -1."""
        if self.setting("EDGE_DATA_FORMAT", ["EDGE_LIST", "ADJ_LIST"]) == "EDGE_LIST":
            return self.edge_list("EDGE_DATA_SECTION", "an edge")
        ends: list[str] = []
        lines: list[int] = []
        first = None
        for text, line in zip(*self.sections["EDGE_DATA_SECTION"]):
            if first is None or text == "-1":
                first = None if text == "-1" else text
            else:
                ends += first, text
                lines += line, line
        return self.edges(ends, lines, "an edge")

    def edge_list(self, keyword: str, what: str) -> set[tuple[int, int]]:
        texts, lines = self.sections.get(keyword, ([], []))
        while texts[-1:] == ["-1"]:
            texts.pop()
        return self.edges(texts, lines, what)

    def edges(self, texts: list[str], lines: list[int], what: str) -> set[tuple[int, int]]:
        ends = vertex_numbers(self.document, texts, lines, self.size)
        edges = {(min(edge), max(edge)) for edge in zip(ends[::2], ends[1::2])}
        for k in range(0, len(ends), 2):
            if ends[k + 1 : k + 2] in ([], [ends[k]]):
                raise InputError(f"{what} needs two different ends", line=lines[k])
        return edges
