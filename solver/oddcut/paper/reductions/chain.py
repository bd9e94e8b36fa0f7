"""A finished reduction: two models, and the chain of maps that carries points between them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from oddcheck import fields
from oddcheck.check import MAP_STATUSES, check_certificate
from oddcheck.compare import first_difference
from oddcheck.errors import InputError, Rejected
from oddcheck.kernel.points import check_point
from oddcheck.kernel.state import TRUST
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.io.inputs import Point, feasible_point
from oddcut.paper.reductions.stage import Stage
from oddcut.proof.maps import Direction, Link, affine_link, lifted_certificate, map_certificate


@dataclass(frozen=True, repr=False)
class Reduction:
    """`source` and `model` have one verdict and optimum, and the maps keep the objective."""

    source: Model
    stage: Stage
    kind: str | None = None  # "b-matching" or "perfect-matching", if the stage is known to be one

    def __repr__(self) -> str:
        return f"<{type(self).__name__} from {self.source!r} to {self.model!r}>"

    @property
    def model(self) -> Model:
        return self.stage.model

    @property
    def trust(self) -> str:
        return max((link.trust for link in self.stage.links), key=TRUST.index, default="exact")

    @property
    def is_refuted(self) -> bool:
        """Whether the reduction itself found that `source` has no point."""
        return any(link.is_refuted for link in self.stage.links)

    @property
    def certificate(self) -> dict[str, Any]:
        return map_certificate(self.source, self.stage.links)

    def forward(self, point: Point) -> list[Number]:
        """A point of `source` as one of `model`."""
        model = self.source
        values = feasible_point(model, point, "not a solution of the source model")
        for link in self.stage.links:
            image = link.forward(model, values)
            if link.trust != "exact" and not _is_kept(link, model, values, image):
                raise InputError(
                    "the point is outside the proximity box, which keeps an optimum but not "
                    "every point"
                )
            values, model = image, link.model
        return list(map(whole, values))

    def lift(self, point: Point) -> list[Number]:
        """A point of `model` as one of `source`."""
        values = feasible_point(self.model, point, "not a solution of the reduced model")
        return lift_point(self.source, self.stage, values)

    def lift_certificate(
        self, certificate: dict[str, Any], limits: Limits = DEFAULT_LIMITS
    ) -> dict[str, Any]:
        """A certificate about `model` as one about `source`, with the same claim."""
        try:
            verdict = check_certificate(certificate, limits)
        except Rejected as error:
            raise InputError(f"the certificate is rejected: {error}") from None
        if verdict.status in (*MAP_STATUSES, "unbounded"):
            raise InputError(f"a certificate with the status {verdict.status} cannot be lifted")
        if difference := first_difference(verdict.model, self.model):
            raise InputError(f"the certificate is not about the reduced model: {difference}")
        stage = _reordered(self.stage, verdict.model)
        point = None
        if "point" in certificate:
            values = fields.numbers(certificate["point"], "the point", limits)
            point = lift_point(self.source, stage, values)
        return lifted_certificate(self.source, stage.links, certificate, point)

    def then(self, other: Reduction) -> Reduction:
        """This reduction, followed by one that starts from its model."""
        if difference := first_difference(other.source, self.model):
            raise InputError(f"the second reduction starts from another model: {difference}")
        links = _reordered(self.stage, other.source).links + other.stage.links
        return replace(self, stage=replace(other.stage, links=links), kind=other.kind)


def _reordered(stage: Stage, model: Model) -> Stage:
    """On to the same model as a file gave it back, perhaps in another order."""
    own = stage.model
    if (own.column_names, own.row_names) == (model.column_names, model.row_names):
        return stage

    def direction(start: Model, end: Model) -> Direction:
        columns = {name: j for j, name in enumerate(start.column_names)}
        rows = {name: i for i, name in enumerate(start.row_names)}
        images = [({columns[name]: 1}, 0) for name in end.column_names]
        return Direction(
            list(images), [(i, {rows[name]: 1}) for i, name in enumerate(end.row_names)]
        )

    link = affine_link(own, model, direction(own, model), direction(model, own))
    return Stage(model, links=(*stage.links, link))


def _is_kept(link: Link, model: Model, point: list[Number], image: list[Number]) -> bool:
    """A column that a box fixes is dropped, so only the way back can show that it moved."""
    try:
        check_point(link.model, image)
    except Rejected:
        return False
    return link.backward(model, image) == point


def lift_point(source: Model, stage: Stage, point: list[Number]) -> list[Number]:
    models = [source, *(link.model for link in stage.links)]
    for model, link in reversed(list(zip(models, stage.links))):
        point = link.backward(model, point)
    return list(map(whole, point))
