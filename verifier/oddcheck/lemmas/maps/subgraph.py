"""Partitioned subgraph isomorphism, and the integer program that has a point for each embedding."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from oddcheck import fields
from oddcheck.errors import InputError, Rejected, require
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import quote


class Problem(NamedTuple):
    """Choose a host vertex from each class, so that each pattern edge lands on a host edge.

    Names are text: 1 and "1" are one vertex. The classes are disjoint, hold every host vertex,
    and are sorted by name, since JSON's objects have no order. No edge is a loop or a repeat.
    """

    pattern: list[tuple[str, str]]
    host: list[tuple[str, str]]
    classes: dict[str, list[str]]

    def unordered(self) -> tuple[Any, ...]:
        """What two spellings of one problem have in common."""
        classes = {name: set(members) for name, members in self.classes.items()}
        return set(map(frozenset, self.pattern)), set(map(frozenset, self.host)), classes


def read_problem(path: str, limits: Limits = DEFAULT_LIMITS) -> Problem:
    return _problem_in_file(load_json(read_text(path, limits), path, limits), path)


def _problem_in_file(data: Any, path: str) -> Problem:
    try:
        return problem_from_json(data)
    except Rejected as error:
        raise InputError(str(error), path) from None


def confirm_problem(certificate: Any, text: str, path: str, limits: Limits) -> bool:
    """Reject if a file holds another problem than the certificate. False if it holds a model."""
    if not text.lstrip().startswith("{") or "format" in (data := load_json(text, path, limits)):
        return False
    own, certified = _problem_in_file(data, path), problem_from_json(certificate["problem"])
    require(own.unordered() == certified.unordered(), f"{path} is not the certificate's problem")
    return True


def problem_from_json(data: Any) -> Problem:
    fields.record(data, "the problem", ("pattern", "host", "classes"))
    require(type(data["classes"]) is dict, "classes must be an object: pattern vertex to list")
    classes: dict[str, list[str]] = {}
    home: dict[str, str] = {}
    for key, members in sorted(data["classes"].items(), key=lambda item: str(item[0])):
        name = _name(key, "classes")
        what = f"the class {quote(name)}"
        require(name not in classes, f"{what} is given twice")
        classes[name] = list(dict.fromkeys(_name(v, what) for v in fields.array(members, what)))
        for vertex in classes[name]:
            if home.setdefault(vertex, name) != name:
                raise Rejected(f"{quote(vertex)} is in {what} and in {quote(home[vertex])}")
    pattern = _edges(data["pattern"], "pattern", classes, "has no class")
    return Problem(pattern, _edges(data["host"], "host", home, "is in no class"), classes)


def _name(value: Any, what: str) -> str:
    if type(value) not in (int, str):
        found = quote(json.dumps(value, default=repr))
        raise Rejected(f"{what}: a vertex must be a string or an integer, not {found}")
    return str(value)


def _edges(data: Any, graph: str, known: dict[str, Any], fault: str) -> list[tuple[str, str]]:
    edges: dict[frozenset[str], tuple[str, str]] = {}
    for position, pair in enumerate(fields.array(data, f"the {graph}"), 1):
        what = f"edge {position} of the {graph}"
        u, v = (_name(end, what) for end in fields.array(pair, what, 2))
        require(u != v, f"{what} is a loop at {quote(u)}")
        for end in u, v:
            near = [name for name in (end + ".0", end.removesuffix(".0")) if name in known]
            hint = f"; {quote(near[0])} is another name" if near else ""
            require(end in known, f"{what}: the vertex {quote(end)} {fault}{hint}")
        edges.setdefault(frozenset((u, v)), (u, v))
    return list(edges.values())


def check_sidon_program(problem: Problem, labels: Any, model: Model, limits: Limits) -> None:
    """Reject unless the model's points are the embeddings: two labels' sum names their pair."""
    vertices = [vertex for members in problem.classes.values() for vertex in members]
    label = dict(zip(vertices, fields.numbers(labels, "labels", limits, len(vertices))))
    short = all(type(value) is int and 0 <= value < 2**59 for value in label.values())
    require(short, "a label is not a whole number from 0 to 2^59 - 1")
    pairs = len(vertices) * (len(vertices) - 1) // 2
    require(5 * pairs <= limits.count, "the host has too many pairs (raise --max-count)")
    sums = {a + b for a, b in combinations(label.values(), 2)}
    require(len(sums) == pairs, "two pairs of labels have the same sum")

    columns = len(vertices) + len(problem.pattern) * len(problem.host)
    binary = set(model.lower) <= {0} and set(model.upper) <= {1} and all(model.integer)
    require(model.columns == columns and binary, "the columns are not one 0/1 for each choice")
    rows = len(problem.classes) + 2 * len(problem.pattern)
    require(model.rows == rows, "the model has another number of rows")
    for i, (terms, side) in enumerate(_equations(problem, label)):
        found = dict(zip(*model.row(i))), model.row_lower[i], model.row_upper[i]
        require(found == (terms, side, side), f"row {i} is not that of the problem")


def _equations(problem: Problem, label: dict[str, int]) -> Iterator[tuple[dict[int, int], int]]:
    column = {vertex: j for j, vertex in enumerate(label)}
    total = 2 * max(label.values(), default=0)
    for members in problem.classes.values():
        yield {column[v]: 1 for v in members}, 1
    for k, ends in enumerate(problem.pattern):
        edges = dict(enumerate(problem.host, len(label) + k * len(problem.host)))
        yield dict.fromkeys(edges, 1), 1
        adjacency = {column[v]: label[v] for end in ends for v in problem.classes[end]}
        adjacency |= {j: total - label[u] - label[v] for j, (u, v) in edges.items()}
        yield {j: a for j, a in adjacency.items() if a}, total
