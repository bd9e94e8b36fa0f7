"""From partitioned subgraph isomorphism to a perfect matching with 0/1 side rows on even cycles.

1. A Sidon program has a 0/1 column for each choice of a vertex, and of a host edge for a pattern
   edge. Host vertices get numbers whose pairwise sums differ, so one equation says that the chosen
   edge joins the chosen vertices.
2. Quadrangles put each column on a cycle of length 4.
3. Coefficient reduction lengthens each cycle until every side coefficient is 0 or 1.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gmpy2 import next_prime

from oddcheck.check import no_collections
from oddcheck.errors import InputError, Rejected
from oddcheck.lemmas.maps.subgraph import Problem, problem_from_json, read_problem
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import JSON_SAFE, Number, quote
from oddcut import options
from oddcut.io.inputs import Point
from oddcut.io.output import Path
from oddcut.paper.reductions.chain import Reduction
from oddcut.paper.reductions.paths import to_quadrangles, to_unit_coefficients
from oddcut.paper.reductions.stage import Stage, require_size
from oddcut.proof.maps import map_certificate

Vertex = int | str


@dataclass(frozen=True, repr=False, kw_only=True)
class Hardness(Reduction):
    """A reduction whose `source` is the Sidon program of `problem`: a point for each embedding."""

    problem: Problem
    labels: list[Number]  # of the host's vertices, class by class

    @property
    def certificate(self) -> dict[str, Any]:
        return map_certificate(self.source, self.stage.links, (self.problem, self.labels))

    def matching(self, embedding: Any) -> list[Number]:
        """The point of `model` for an embedding: a host vertex for each pattern vertex."""
        image = _checked_embedding(self.problem, embedding)
        chosen = set(image.values())
        point = [int(v in chosen) for members in self.problem.classes.values() for v in members]
        for a, b in self.problem.pattern:
            point += [int({*edge} == {image[a], image[b]}) for edge in self.problem.host]
        return self.forward(point)

    def embedding(self, point: Point) -> dict[str, Vertex]:
        """The embedding that a point of `model` stands for. A name such as "7" comes back as 7."""
        return self.embedding_of_program(self.lift(point))

    def embedding_of_program(self, point: list[Number]) -> dict[str, Vertex]:
        """The embedding that a point of `source` stands for."""
        pairs = [(name, v) for name, members in self.problem.classes.items() for v in members]
        return {name: _plain(v) for (name, v), value in zip(pairs, point) if value}


@no_collections()
def reduce_subgraph(
    problem: Mapping[str, Any] | Path,
    *,
    max_size: int = options.REDUCTION_MAX_SIZE,
    limits: Limits = DEFAULT_LIMITS,
) -> Hardness:
    """The whole chain, for `{"pattern": edges, "host": edges, "classes": {...}}` or its file."""
    if isinstance(problem, str | os.PathLike):
        checked = read_problem(os.fspath(problem), limits)
    else:
        try:
            checked = problem_from_json(_as_json(problem))
        except Rejected as error:
            raise InputError(str(error)) from None
    if not checked.classes:
        file = None if isinstance(problem, Mapping) else os.fspath(problem)
        raise InputError("the pattern has no vertex", file)
    vertices = [vertex for members in checked.classes.values() for vertex in members]
    label = dict(zip(vertices, sidon_sequence(len(vertices))))
    edges = _final_edges(checked, label)
    rows = edges + len(checked.classes) + 2 * len(checked.pattern)
    require_size("the matching", rows, edges, max_size)
    program = _sidon_program(checked, label)
    stage = to_unit_coefficients(
        to_quadrangles(Stage(program, list(range(program.rows)))), max_size
    )
    return Hardness(program, stage, "perfect-matching", problem=checked, labels=[*label.values()])


def sidon_sequence(length: int) -> list[int]:
    """Erdős and Turán's numbers below 2q², q a prime: no two pairs have the same sum."""
    q = int(next_prime(max(length - 1, 1)))
    return [2 * q * i + i * i % q for i in range(length)]


def _sidon_program(problem: Problem, label: dict[str, int]) -> Model:
    """Choose a host vertex for each class, and a host edge for each pattern edge, with equal sums.

    The paper subtracts the edge's labels. Adding `total` times the row that chooses one edge keeps
    every coefficient from being negative, at the price of a right side that is not 0 or 1.
    """
    model = Model(name="the Sidon program")
    column = {v: model.add_column(f"vertex{j}", 0, 0, 1) for j, v in enumerate(label)}
    for k, members in enumerate(problem.classes.values()):
        model.add_row(f"class{k}", {column[v]: 1 for v in members}, 1, 1)
    total = 2 * max(label.values(), default=0)
    for k, ends in enumerate(problem.pattern):
        adjacency = {column[v]: label[v] for end in ends for v in problem.classes[end]}
        first = model.columns
        for e, (u, v) in enumerate(problem.host):
            adjacency[model.add_column(f"pair{k}_{e}", 0, 0, 1)] = total - label[u] - label[v]
        model.add_row(f"choice{k}", dict.fromkeys(range(first, model.columns), 1), 1, 1)
        model.add_row(f"sum{k}", adjacency, total, total)
    return model


def _final_edges(problem: Problem, label: dict[str, int]) -> int:
    """A column whose greatest coefficient is w becomes a cycle of length 2 + 2w."""
    total, joined = 2 * max(label.values(), default=0), {v for e in problem.pattern for v in e}
    of_vertices = sum(
        2 + 2 * max(1, label[v] if name in joined else 1)
        for name, members in problem.classes.items()
        for v in members
    )
    of_edges = sum(2 + 2 * (total - label[u] - label[v]) for u, v in problem.host)
    return of_vertices + len(problem.pattern) * of_edges


def _checked_embedding(problem: Problem, embedding: Any) -> dict[str, str]:
    if not isinstance(embedding, Mapping):
        raise InputError('an embedding is an object such as {"a": 1, "b": 4}')
    image = {str(name): str(vertex) for name, vertex in embedding.items()}
    for name in [*image, *problem.classes]:
        if name not in problem.classes:
            raise InputError(f"the pattern has no vertex {quote(name)}")
        if name not in image:
            raise InputError(f"the embedding leaves out {quote(name)}")
        if image[name] not in problem.classes[name]:
            raise InputError(f"{quote(image[name])} is not in the class {quote(name)}")
    host = set(map(frozenset, problem.host))
    for a, b in problem.pattern:
        if frozenset((image[a], image[b])) not in host:
            raise InputError(
                f"the pattern joins {quote(a)} and {quote(b)}, but the host does not join "
                f"{quote(image[a])} and {quote(image[b])}"
            )
    return image


def _as_json(value: Any) -> Any:
    """Python callers write edges as tuples, and classes as ranges."""
    if isinstance(value, Mapping):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(_as_json, value), key=str)
    return list(map(_as_json, value)) if isinstance(value, list | tuple | range) else value


def _plain(name: str) -> Vertex:
    digits = name.isascii() and name.removeprefix("-").isdigit() and len(name) < 18
    return int(name) if digits and str(int(name)) == name and abs(int(name)) <= JSON_SAFE else name
