"""The separation oracle for one parity class of degrees (the paper's `lemma:separation-oracle`).

Let f(z) be the least objective of a whole x within its bounds with Mx = z. The polyhedron P is the
convex hull of the points (ω, z) with z ≡ r modulo 2, |z| <= radius and f(z) <= ω. A linear function
is minimised over P by one matching, since `Mx - 2s = r` adds only loops. As in the paper, that
gives separation too; the simplex method takes the place of the ellipsoid method.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Rational
from typing import Any

from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.kernel.points import activities
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Control
from oddcut.extra_columns.simplex import Region
from oddcut.lattice.directions import Integers, dot, identity
from oddcut.matching import Matcher
from oddcut.matching.method import solve_matching
from oddcut.model.vectors import coprime
from oddcut.presolve.standard_form import standard_form
from oddcut.proof.certificate import build_certificate
from oddcut.proof.layout import lay_out


@dataclass(frozen=True)
class Hyperplane:
    """`weight * ω + normal·z >= side` on the whole class. If that is empty, this is `0 >= 1`.

    The certificate's model is the class, with the left side as its objective. It claims the bound
    `side`, or that the model is infeasible.
    """

    weight: int
    normal: list[int]
    side: Number
    certificate: dict[str, Any]


def separate(
    graph: Model,
    remainders: Sequence[int],
    omega: Number,
    degrees: Sequence[Number],
    radius: int | None = None,
) -> Hyperplane | None:
    """A hyperplane that cuts the point (omega, degrees) off from P, or None if P holds the point.

    `graph` gives M, the objective and the bounds of x; the sides of its rows are not used.
    """
    _require_usable(graph, remainders, omega, degrees, radius)
    target = [omega, *degrees]
    nearest = [2 * floor_of(mpq(z - r + 1) / 2) + r for z, r in zip(degrees, remainders)]
    normal = _normal_at(graph, nearest)
    in_class = nearest == list(degrees) and (
        radius is None or all(abs(z) <= radius for z in nearest)
    )

    # The unknowns are a normal within the unit cube, and then its side.
    units = identity(len(target) + 1)[:-1] if not in_class else []
    normals = units + [[-a for a in unit] for unit in units]
    sides = [0, *[-1] * (len(normals) - 1)] if units else []
    violation, basis = coprime([*target, -1])[1], None
    while True:
        found = _minimise(graph, remainders, radius, normal, dot(normal, target))
        if isinstance(found, Hyperplane):
            return found
        if in_class:  # The duals at a point of the class are tight there.
            return None
        normals += found
        sides += [0] * len(found)
        basis, _, point, _ = Region(normals, dict(enumerate(sides)), lambda: None).minimise(
            violation, basis
        )
        if point is None or dot(violation, point) >= 0:
            return None
        normal = coprime(point[:-1])[1]


def _require_usable(
    graph: Model,
    remainders: Sequence[int],
    omega: Number,
    degrees: Sequence[Number],
    radius: int | None,
) -> None:
    if not len(remainders) == len(degrees) == graph.rows:
        raise InputError(f"give one remainder and one degree for each of the {graph.rows} rows")
    if not all(type(r) is int and r in (0, 1) for r in remainders):
        raise InputError("each remainder must be 0 or 1")
    if not all(isinstance(value, Rational) for value in (omega, *degrees)):
        raise InputError("the point must have exact numbers: int, or gmpy2's mpq")
    if radius is not None and (type(radius) is not int or radius < 0):
        raise InputError("the radius must be a whole number, zero or more")
    if graph.maximize or not all(graph.integer):
        raise InputError("the graph must minimise, over integer columns")


def _matcher(model: Model) -> Matcher:
    try:
        return Matcher(model.columns, model.start, model.index, model.value)
    except (TypeError, ValueError):
        raise InputError("each column needs whole entries with a 1-norm of at most 2") from None


def _normal_at(graph: Model, degrees: Integers) -> Integers:
    """The normal of a hyperplane that touches P above these degrees, or else cuts them off."""
    matcher, (factor, cost) = _matcher(graph), coprime(graph.cost)
    form = standard_form(replace(graph, row_lower=[], row_upper=[], start=[0], index=[], value=[]))
    if not form.refuted:
        result = matcher.solve(cost, form.model.lower, form.model.upper, degrees, degrees)
        if result.status != "unbounded":
            weight = result.denominator * factor if result.status == "optimal" else 0
            return coprime([weight, *(-dual for dual in result.row_duals)])[1]
    return [0] * (graph.rows + 1)


def _minimise(
    graph: Model, remainders: Sequence[int], radius: int | None, normal: Integers, to_beat: Number
) -> Hyperplane | list[Integers]:
    """The hyperplane with this normal that touches P, if its side is above `to_beat`. Otherwise
    the conditions that a point and perhaps a ray of P put on every valid normal and side."""
    model = _class_model(graph, remainders, radius, normal)
    form = standard_form(model)
    outcome = None if form.refuted else solve_matching(form, _matcher(form.model), Control())
    if outcome is None or outcome.point is None:
        certificate = build_certificate(model, "infeasible", steps=lay_out(form.proof))
        return Hyperplane(0, [0] * graph.rows, 1, certificate)
    side = model.objective(outcome.point)
    if outcome.ray is None and side > to_beat:
        certificate = build_certificate(model, "limit", bound=side, steps=lay_out(form.proof))
        return Hyperplane(normal[0], normal[1:], side, certificate)
    x = outcome.point[: graph.columns]
    conditions = [[graph.objective(x), *activities(graph, x), -1]]
    if outcome.ray is not None:
        x = outcome.ray[: graph.columns]
        conditions.append([graph.objective(x) - graph.offset, *activities(graph, x), 0])
    return [coprime(condition)[1] for condition in conditions]


def _class_model(
    graph: Model, remainders: Sequence[int], radius: int | None, normal: Integers
) -> Model:
    """Minimise `normal·(ω, z)` over the class: x's columns, then s = (z - r) / 2 for each row."""
    weight, *prices = normal
    model = Model(f"a parity class of {graph.name}".strip())
    model.offset = whole(weight * graph.offset + dot(prices, remainders))
    for j in range(graph.columns):
        model.add_column(f"x{j}", weight * graph.cost[j], graph.lower[j], graph.upper[j])
    for i, (price, r) in enumerate(zip(prices, remainders)):
        low = None if radius is None else ceiling_of(mpq(-radius - r, 2))
        half = model.add_column(
            f"s{i}", 2 * price, low, None if radius is None else (radius - r) // 2
        )
        model.add_row(f"z{i}", [*zip(*graph.row(i)), (half, -2)], r, r)
    return model
