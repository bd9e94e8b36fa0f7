"""Matchings in networkx graphs."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from itertools import compress
from typing import Any, TypeAlias

from oddcheck.conversion import is_infinite
from oddcheck.errors import InputError
from oddcheck.formats.graph import Graph as EdgeList
from oddcheck.formats.matrix import unique_names
from oddcheck.numbers import Number
from oddcut.api import solve
from oddcut.interop.floats import Floats
from oddcut.model.arrays import ArrayModel
from oddcut.model.graphs import incidence_model
from oddcut.model.vectors import Numbers, coprime, negated, packed, packed_names, pair_names
from oddcut.result import Result

Graph: TypeAlias = Any  # networkx.Graph or networkx.MultiGraph
Edge: TypeAlias = tuple[Hashable, ...]  # (u, v), or (u, v, key) in a multigraph
Range: TypeAlias = int | tuple[int | None, int | None]


@dataclass(frozen=True)
class Total:
    """Bounds the sum, over the chosen edges, of an attribute or of a function of `(u, v, data)`."""

    of: Hashable | Callable[[Any, Any, Mapping[Any, Any]], Any]
    _: KW_ONLY
    at_least: Any = None
    at_most: Any = None
    exactly: Any = None
    name: str | None = None


@dataclass(frozen=True)
class Count:
    """Bounds the number of chosen edges whose attribute has a given value."""

    attribute: Hashable
    value: Any
    _: KW_ONLY
    at_least: Any = None
    at_most: Any = None
    exactly: Any = None
    name: str | None = None


@dataclass(repr=False, eq=False)
class GraphResult(Result):
    """A Result that also gives the chosen edges, each with the number of times it is used."""

    edges: dict[Edge, int] = field(default_factory=dict)


def max_weight_matching(
    G: Graph, maxcardinality: bool = False, weight: Hashable = "weight"
) -> set[Edge]:
    """networkx's function of this name, exact and checked. Multigraphs give `(u, v, key)`."""
    return _heaviest(G, weight, 1, maxcardinality)


def min_weight_matching(G: Graph, weight: Hashable = "weight") -> set[Edge]:
    """As in networkx: the lightest of the matchings with the most edges."""
    return _heaviest(G, weight, -1, True)


def b_matching(
    G: Graph,
    degree: Range | Mapping[Any, Range] | str = 1,
    *,
    weight: Hashable = "weight",
    capacity: Range | str | None = 1,
    maximize: bool = False,
    constraints: Iterable[Total | Count] = (),
    **options: Any,
) -> GraphResult:
    """The cheapest (or heaviest) way to use edges so that each node gets its degree.

    A degree or a capacity is a number, a pair `(least, most)` with None for no limit, or the name
    of an attribute that holds one. A single number is an exact degree, but a largest capacity.
    Degrees may also be a mapping from nodes. A loop counts twice. `options` go to `solve`, but
    `snap` is the default here, for all numbers but the weights.
    """
    floats, (edges, data) = Floats.taken_from(options), _edges(G, weight, loops=True)
    model = _incidence(G, edges, _weights(edges, data, weight), maximize)
    degrees = []
    for node in G:
        what = f"the degree of node {node!r}"
        given = _look_up(degree, node, what) if isinstance(degree, Mapping) else degree
        given = _look_up(G.nodes[node], given, what) if isinstance(given, str) else given
        degrees.append(_range(floats, given, given, what))
    model.row_lower, model.row_upper = _sides(degrees)
    if capacity != 1:
        capacities = []
        for edge, attributes in zip(edges, data):
            what = f"the capacity of edge {edge!r}"
            given = _look_up(attributes, capacity, what) if isinstance(capacity, str) else capacity
            least, most = _range(floats, given, 0, what)
            capacities.append((least or 0, most))
        model.lower, model.upper = _sides(capacities)
    for constraint in [constraints] if isinstance(constraints, Total | Count) else constraints:
        _add_constraint(floats, model, constraint, edges, data)
    result = solve(floats.model(model, costs=False), snap=False, **options)
    floats.remember(result)
    chosen = {edge: times for edge, times in zip(edges, result.point or ()) if times}
    return GraphResult(**vars(result), edges=chosen)


def _heaviest(G: Graph, weight: Hashable, sign: int, most_edges: bool) -> set[Edge]:
    edges, data = _edges(G, weight, loops=False)
    weights = coprime(_weights(edges, data, weight), "the weights")[1]
    weights = weights if sign > 0 else negated(weights)
    if most_edges and edges:
        # One more edge then outweighs any choice among the others.
        bonus = len(G) // 2 * (max(weights) - min(weights)) + 1 - min(weights)
        weights = packed([w + bonus for w in weights])
    return set(compress(edges, solve(_incidence(G, edges, weights, True), snap=False).point or ()))


def _edges(G: Graph, weight: Hashable, loops: bool) -> tuple[list[Edge], list[Mapping[Any, Any]]]:
    """Those that may be chosen. An infinite weight forbids an edge."""
    if G.is_directed():
        from networkx import NetworkXNotImplemented

        raise NetworkXNotImplemented("not implemented for directed type")
    listed = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    kept = [edge for edge in listed if loops or edge[0] != edge[1]]
    kept = [edge for edge in kept if not is_infinite(edge[-1].get(weight, 1))]
    return [edge[:-1] for edge in kept], [edge[-1] for edge in kept]


def _weights(edges: list[Edge], data: list[Mapping[Any, Any]], key: Hashable) -> Numbers:
    weights = [attributes.get(key, 1) for attributes in data]
    return packed(weights, lambda j: f"{key!r} of edge {edges[j]!r}")


def _sides(ranges: list[tuple[Number | None, Number | None]]) -> list[Numbers]:
    return [packed([sides[k] for sides in ranges], infinity=math.inf) for k in (0, 1)]


def _incidence(G: Graph, edges: list[Edge], weights: Numbers, maximize: bool) -> ArrayModel:
    number = {node: i for i, node in enumerate(G)}
    tails, heads = ([number[edge[end]] for edge in edges] for end in (0, 1))
    nodes = packed_names(unique_names(list(map(str, G))))
    names = pair_names("", " -- ", nodes, tails, heads)
    model = incidence_model(EdgeList(nodes, tails, heads, weights), nodes, names)
    model.name, model.maximize = str(G.name), maximize
    return model


def _look_up(mapping: Mapping[Any, Any], key: Hashable, what: str) -> Any:
    try:
        return mapping[key]
    except KeyError:
        raise InputError(f"{what} is missing: there is no {key!r}") from None


def _range(
    floats: Floats, given: Any, least: Any, what: str
) -> tuple[Number | None, Number | None]:
    """The two sides of a pair; or `least` and the single number."""
    sides = given if isinstance(given, tuple | list) else (least, given)
    if len(sides) != 2:
        raise InputError(f"{what} is {given!r}; expected a number or (least, most)")
    return floats.bound(sides[0], what, -math.inf), floats.bound(sides[1], what, math.inf)


def _add_constraint(
    floats: Floats,
    model: ArrayModel,
    constraint: Total | Count,
    edges: list[Edge],
    data: list[Mapping[Any, Any]],
) -> None:
    if not isinstance(constraint, Total | Count):
        raise InputError(f"a constraint must be a Total or a Count, not {constraint!r}")
    key: Any = constraint.attribute if isinstance(constraint, Count) else constraint.of
    if data and not callable(key) and not any(key in attributes for attributes in data):
        raise InputError(f"no edge has the attribute {key!r}")
    values: list[Any]
    if isinstance(constraint, Count):
        name = f"count of {key} = {constraint.value}"
        values = [int(key in found and found[key] == constraint.value) for found in data]
    elif callable(key):
        name = f"total of {getattr(key, '__name__', 'a function')}"
        values = [key(edge[0], edge[1], attributes) for edge, attributes in zip(edges, data)]
    else:
        name, values = f"total of {key}", [attributes.get(key, 0) for attributes in data]
    name = str(constraint.name or name)
    sides = sides_of(constraint, name, floats)
    model.append_row(
        name,
        floats.packed(values, lambda j: f"the term for the {name} of edge {edges[j]!r}"),
        *sides,
    )


def sides_of(
    constraint: Total | Count, name: str, floats: Floats
) -> tuple[Number | None, Number | None]:
    sides = constraint.at_least, constraint.at_most
    if (constraint.exactly is None) == all(side is None for side in sides):
        raise InputError(f"the {name} needs either `exactly`, or `at_least` and/or `at_most`")
    given = sides if constraint.exactly is None else (constraint.exactly, constraint.exactly)
    return _range(floats, given, None, f"a side of the {name}")
