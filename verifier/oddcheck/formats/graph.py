"""From a graph to a model: a row for each vertex, then the side rows; a column for each edge."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from itertools import chain, compress, repeat
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.matrix import Entries, scatter, set_matrix, unique_names
from oddcheck.formats.reading import Reading, read_range
from oddcheck.model import Model
from oddcheck.numbers import Number, quote, whole
from oddcheck.pairs.block import Block
from oddcheck.pairs.model import BlockModel, WholeModel, allowed_pairs

_DEGREES = {"perfect": (1, 1), "max-weight": (None, 1), "2-factor": (2, 2)}


@dataclass
class Numbered(Sequence[str]):
    """The names 1, 2 and so on, which take no memory: a few bytes can declare millions."""

    size: int

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, place: Any) -> Any:
        found = range(1, self.size + 1)[place]
        return list(map(str, found)) if isinstance(found, range) else str(found)

    def __iter__(self) -> Iterator[str]:
        return map(str, range(1, self.size + 1))


@dataclass
class Graph:
    """Edge j joins `vertices[tails[j]]` and `vertices[heads[j]]`."""

    vertices: Sequence[str] = field(default_factory=list)
    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    weights: list[Number] = field(default_factory=list)
    # What the file calls the two ends and the weight, and its further columns, as text.
    titles: tuple[str, str, str] = ("u", "v", "weight")
    attributes: dict[str, list[str]] = field(default_factory=dict)

    def drop_forbidden(self) -> list[bool] | None:
        """Drop the edges of infinite weight. If there were any, return which edges stay."""
        if float not in set(map(type, self.weights)):
            return None
        kept = [type(weight) is not float for weight in self.weights]
        for items in self.tails, self.heads, self.weights:
            items[:] = compress(items, kept)
        return kept


@dataclass(repr=False, eq=False)
class GraphModel(Model):
    """A model that remembers its graph, so that a point can be shown as pairs."""

    graph: Graph = field(default_factory=Graph)

    def __eq__(self, other: object) -> bool:
        """Equal to the same model without the graph, such as the one in a certificate."""
        return isinstance(other, Model) and all(
            getattr(self, item.name) == getattr(other, item.name) for item in fields(Model)
        )


class WholeGraphModel(WholeModel, GraphModel):
    """What a reader gives for a model with blocks. Its graph too is listed when first needed."""

    def __getattr__(self, name: str) -> Any:
        if name != "graph":
            return super().__getattr__(name)
        return vars(self).setdefault(name, graph_of_block(self._stored))


def is_graph(model: Any) -> bool:
    """Whether the columns of a model with blocks are just the pairs of one."""
    return len(model.blocks) == 1 and not model.columns


def graph_of_block(model: Any) -> Graph | None:
    """All the pairs of such a model. Raises InputError if they are too many."""
    if not is_graph(model):
        return None
    (block,), ((tails, heads, distances),) = model.blocks, allowed_pairs(model)
    vertices = block.labels(model.row_names) if block.named else Numbered(len(block.rows))
    return Graph(vertices, tails, heads, [whole(block.cost * d) for d in distances])


def block_model(
    vertices: Sequence[str], block: Block, reading: Reading, document: Document, prefix: str = ""
) -> BlockModel:
    """`matching_model`, for the pairs of a block. Of two sides, the larger need not be used up."""
    n, first = len(vertices), block.first
    rows = matching_model(Graph(vertices), reading, document, prefix)
    if first is not None and 2 * first != n:
        for i in range(first, n) if 2 * first < n else range(first):
            if vertices[i] not in reading.get("degrees", ()):
                rows.row_lower[i] = None
    is_plain = reading["problem"] == "perfect" and "degrees" not in reading
    if "table" in reading and first is None and n % 2 and is_plain:
        cause = f"the number of points is odd ({n}), so they cannot all be paired"
        raise InputError(f"{cause}: leave one out, or say with --degrees which may stay single")
    return BlockModel(
        **{item.name: getattr(rows, item.name) for item in fields(Model)},
        blocks=[block],
        limits=document.limits,
    )


def incidence_model(graph: Graph, head_sign: int, prefix: str) -> GraphModel:
    """The columns and the matrix, without any bounds. A row is named `prefix` + its vertex."""
    vertices, edges = graph.vertices, list(range(len(graph.tails)))
    rows: list[Entries] = [[]] * len(vertices)  # The vertices without an edge share one list.
    spelled = [""] * len(vertices)
    for end in {*graph.tails, *graph.heads}:
        rows[end], spelled[end] = [], vertices[end]
    names = [f"x_{spelled[u]}_{spelled[v]}" for u, v in zip(graph.tails, graph.heads)]
    del spelled
    model = GraphModel(graph=graph, column_names=unique_names(names), cost=list(graph.weights))
    model.integer = [True] * len(edges)
    model.row_names = [prefix + vertex for vertex in vertices]
    scatter(
        map(rows.__getitem__, chain.from_iterable(zip(graph.tails, graph.heads))),
        chain.from_iterable(zip(edges, edges)),
        chain.from_iterable(repeat((1, head_sign))),
    )
    set_matrix(model, rows)
    return model


def matching_model(graph: Graph, reading: Reading, document: Document, prefix: str) -> GraphModel:
    """The problem that the options ask for. They gain the default problem, if they name none."""
    problem = reading.setdefault("problem", "perfect")
    if problem not in _DEGREES:
        raise InputError("only a DIMACS min file describes a flow")
    model = incidence_model(graph, 1, prefix)
    model.maximize = problem == "max-weight" or reading.get("maximize", False)
    model.lower, model.upper = [0] * model.columns, [1] * model.columns
    low, high = _DEGREES[problem]
    model.row_lower, model.row_upper = [low] * len(graph.vertices), [high] * len(graph.vertices)
    if "degrees" in reading:
        rows = {vertex: i for i, vertex in enumerate(graph.vertices)}
        for vertex, sides in reading["degrees"].items():
            if vertex not in rows:
                raise InputError(f"the degrees name {quote(vertex)}, which is not a vertex")
            i = rows[vertex]
            model.row_lower[i], model.row_upper[i] = read_range(sides, document.reader)
    return model


def vertex_numbers(
    document: Document, texts: list[str], lines: Sequence[int], count: int
) -> list[int]:
    """Vertices, counted from 0 where the file counts from 1."""
    numbers = document.numbers(texts, lines)
    if (
        set(map(type, numbers)) - {int}
        or min(numbers, default=1) < 1
        or max(numbers, default=0) > count
    ):
        for line, text, number in zip(lines, texts, numbers):
            if type(number) is not int or not 1 <= number <= count:
                raise InputError(f"{quote(text)} is not a vertex from 1 to {count}", line=line)
    return [number - 1 for number in numbers]
