"""The layout of maps between models: links, the `reduce` step, and a chain's certificate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain
from typing import Any, TypeAlias

from oddcheck import fields
from oddcheck.formats.json_model import model_from_json, model_to_json
from oddcheck.lemmas.maps.subgraph import Problem, problem_from_json
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, list_to_json
from oddcut.proof.layout import lay_out, trust_of
from oddcut.proof.reading import number_of
from oddcut.proof.tree import Proof, Ref, Terms

Image: TypeAlias = tuple[Terms, Number]  # a form and a constant
Reason: TypeAlias = Mapping[Ref, Number]  # facts, and their multipliers


@dataclass
class Direction:
    """An affine map to another model, with a reason for each constraint there that needs one.

    Reasons name rows of the model that is mapped from, and facts at the root of `proof`.
    """

    images: list[Image] = field(default_factory=list)
    rows: list[tuple[int, Reason]] = field(default_factory=list)
    bounds: list[tuple[int, Reason]] = field(default_factory=list)
    objective: Reason = field(default_factory=dict)
    proof: Proof | None = None  # if it is closed, then there is no point to map


@dataclass
class Link:
    """A model, and the map to it from the model before, as JSON data."""

    model: Model
    map: dict[str, Any]

    @property
    def trust(self) -> str:
        return trust_of(self.map["forward"]["steps"]) if "forward" in self.map else "exact"

    @property
    def is_refuted(self) -> bool:
        return "forward" in self.map and "images" not in self.map["forward"]

    def forward(self, source: Model, point: list[Number]) -> list[Number]:
        """The image of a point of the model before."""
        if self.map["kind"] == "affine":
            return _apply(self.map["forward"], point)
        # Every copy of an edge is there, so any two free copies of its ends can be matched.
        ends = _rows_by_column(self.model, _vertex_copies(source, self.map["vertices"]))
        image, wanted, free = [0] * self.model.columns, list(point), [True] * self.model.rows
        for column, (origin, (u, v)) in enumerate(zip(self.map["origins"], ends)):
            if wanted[origin] and free[u] and free[v]:
                wanted[origin] -= 1
                image[column], free[u], free[v] = 1, False, False
        return image

    def backward(self, source: Model, point: list[Number]) -> list[Number]:
        """The point of the model before that a point of this one stands for."""
        if self.map["kind"] == "affine":
            return _apply(self.map["backward"], point)
        sums = [0] * source.columns
        for origin, value in zip(self.map["origins"], point):
            sums[origin] += value
        return sums


def affine_link(source: Model, target: Model, forward: Direction, backward: Direction) -> Link:
    directions = {"forward": _direction(forward, target), "backward": _direction(backward, source)}
    return Link(target, {"kind": "affine", **directions})


def expansion_link(target: Model, vertices: list[int], origins: list[int]) -> Link:
    return Link(target, {"kind": "expansion", "vertices": vertices, "origins": origins})


def reduce_step(links: Iterable[Link], steps: list[dict[str, Any]]) -> dict[str, Any]:
    """The step that gives a contradiction, if `steps` are a proof about the last link's model."""
    one_way = [{k: v for k, v in _link(link).items() if k != "backward"} for link in links]
    return {"rule": "reduce", "links": one_way, "proof": steps}


def map_certificate(
    source: Model, links: Iterable[Link], subgraph: tuple[Problem, list[Number]] | None = None
) -> dict[str, Any]:
    """The certificate of a chain. `subgraph` has the problem and labels that `source` encodes."""
    encoded: dict[str, Any] = {}
    if subgraph is not None:
        (pattern, host, classes), labels = subgraph
        graphs = {"pattern": list(map(list, pattern)), "host": list(map(list, host))}
        encoded = {"problem": {**graphs, "classes": classes}, "labels": list_to_json(labels)}
    return {
        "format": "oddcut-certificate",
        "version": 1,
        "claim": {"status": "hardness" if subgraph else "reduction"},
        **encoded,
        "model": model_to_json(source),
        "links": list(map(_link, links)),
    }


def lifted_certificate(
    source: Model, links: Iterable[Link], reduced: dict[str, Any], point: list[Number] | None
) -> dict[str, Any]:
    """The claim and the proof of a certificate about the last link's model, for the first."""
    certificate = {key: reduced[key] for key in ("format", "version", "claim")}
    certificate["model"] = model_to_json(source)
    if point is not None:
        certificate["point"] = list_to_json(point)
    if "proof" in reduced:
        close = {"rule": "close", "fact": source.rows}
        certificate["proof"] = [reduce_step(links, reduced["proof"]), close]
    return certificate


def read_chain(certificate: dict[str, Any], limits: Limits) -> tuple[Model, list[Link]]:
    """The first model and the links of a certificate that the checker has accepted."""
    links = [
        Link(model_from_json(link["model"], limits), {k: link[k] for k in link if k != "model"})
        for link in certificate["links"]
    ]
    return model_from_json(certificate["model"], limits), links


def read_subgraph(certificate: dict[str, Any], limits: Limits) -> tuple[Problem, list[Number]]:
    labels = fields.numbers(certificate["labels"], "labels", limits)
    return problem_from_json(certificate["problem"]), labels


def _link(link: Link) -> dict[str, Any]:
    return {**link.map, "model": model_to_json(link.model)}


def _direction(direction: Direction, other: Model) -> dict[str, Any]:
    proof = direction.proof
    if proof is not None and proof.nodes[proof.root_ref].contradiction is not None:
        return {"steps": lay_out(proof)}
    numbered = chain(
        direction.rows,
        ((other.rows + j, reason) for j, reason in direction.bounds),
        [(other.rows + other.columns, direction.objective)],
    )
    given = [(constraint, reason) for constraint, reason in numbered if any(reason.values())]
    reasons = _sparse([reason for _, reason in given])
    steps = []
    if proof is not None:
        # Closing on a sum of the facts keeps just their steps, and shows their final numbers.
        proof.root.close(proof.root.combine(reasons["index"], [1] * len(reasons["index"])))
        *steps, total, _ = lay_out(proof)
        reasons["index"] = total["facts"]
    images = _sparse([terms for terms, _ in direction.images])
    images["constant"] = list_to_json([constant for _, constant in direction.images])
    reasons["constraint"] = [constraint for constraint, _ in given]
    return {"steps": steps, "images": images, "reasons": reasons}


def _sparse(rows: Sequence[Mapping[int, Number]]) -> dict[str, Any]:
    rows = [row if all(row.values()) else {k: a for k, a in row.items() if a} for row in rows]
    return {
        "start": [0, *accumulate(map(len, rows))],
        "index": list(chain.from_iterable(rows)),
        "value": list_to_json([value for row in rows for value in row.values()]),
    }


def _apply(direction: dict[str, Any], point: list[Number]) -> list[Number]:
    point = list(point)
    for form in (step["terms"] for step in direction["steps"] if step["rule"] == "floor"):
        terms = zip(form["columns"], map(number_of, form["values"]))
        point.append(sum(a * point[j] for j, a in terms) // 2)
    images = direction["images"]
    values, constants = map(number_of, images["value"]), map(number_of, images["constant"])
    running = [0, *accumulate(a * point[j] for j, a in zip(images["index"], values))]
    spans = zip(constants, images["start"], images["start"][1:])
    return [constant + running[end] - running[first] for constant, first, end in spans]


def _vertex_copies(source: Model, vertices: list[int]) -> Iterable[int]:
    """The rows of an expansion that are vertices."""
    expanded, row = set(vertices), 0
    for i, degree in enumerate(source.row_lower):
        if i in expanded:
            yield from range(row, row := row + (degree or 0))
        else:
            row += 1


def _rows_by_column(model: Model, rows: Iterable[int]) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in range(model.columns)]
    for i in rows:
        for column in model.row(i)[0]:
            found[column].append(i)
    return found
