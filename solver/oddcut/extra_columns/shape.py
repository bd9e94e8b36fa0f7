"""Lenstra's step: a region either is thin in some integer direction, or shows a whole point."""

from __future__ import annotations

from collections.abc import Sequence

from oddcheck.numbers import Number
from oddcut.extra_columns.master import Relaxation
from oddcut.extra_columns.parities import Parities
from oddcut.extra_columns.simplex import Basis
from oddcut.extra_columns.tree import Shape
from oddcut.lattice import Directions
from oddcut.lattice.directions import Vector, dot, identity
from oddcut.model.vectors import coprime

_REFINEMENTS = 2


def measure(region: Relaxation, basis: Basis | None, p: int) -> tuple[Shape, list[Number]]:
    """The shape in y of a region that is not empty, and a point well inside it.

    Each chord or ray is the longest along a form that is constant on those before it.
    """
    shape, forms = Shape([], []), identity(p)
    ends: list[list[Number]] = []
    while forms:
        form = forms.pop()
        basis, points, ray = _extremes(region, form, basis)
        ends += points
        span = ray or [a - b for a, b in zip(*points)]
        if width := dot(form, span):
            (shape.rays if ray else shape.chords).append(span)
            across = ([width * a - dot(f, span) * b for a, b in zip(f, form)] for f in forms)
            forms = [coprime(other)[1] for other in across]
    return shape, [sum(values) / len(ends) for values in zip(*ends)]


def refined(shape: Shape, region: Relaxation, basis: Basis | None, p: int) -> Shape:
    """Add the longest chords along the thin forms, whose widths the first chords only estimate."""
    for _ in range(_REFINEMENTS):
        chords = list(shape.chords)
        for form in shape.directions(Parities(), p).bounded:
            basis, points, _ray = _extremes(region, form, basis)
            chords.append([a - b for a, b in zip(*points)])
        shape = Shape(chords, shape.rays)
    return shape


def _extremes(
    region: Relaxation, form: Vector, basis: Basis | None
) -> tuple[Basis | None, list[list[Number]], Vector | None]:
    """The points where a form in y is least and greatest, or else some points and a ray."""
    points = []
    for sign in 1, -1:
        basis, _, point, ray = region.minimise([sign * a for a in form] + [0], basis)
        points.append((point or [])[:-1])
        if ray is not None:
            return basis, points, coprime(ray[:-1])[1]
    return basis, points, None


def point_inside(
    region: Relaxation,
    parities: Parities,
    directions: Directions,
    centre: Sequence[Number],
    rays: list[Vector],
    target: Sequence[Number],
) -> Vector | None:
    """A point with these parities that the region allows, as near to `target` as rounding permits.

    There is one whenever the region is wide in every direction in which it is not flat.
    """

    def rounded(y: Sequence[Number]) -> Vector:
        return parities.point(directions.nearest(parities.coordinates(y)))

    best, distance = rounded(centre), 1
    if rays:  # Far enough out, only the rows that run along every ray can object.
        outward = [sum(entries) for entries in zip(*rays)]
        receding = [(row, side) for row, side in region.rows_in_y() if dot(row, outward) > 0]
        while any(dot(row, best) < side for row, side in receding):
            centre = [a + distance * b for a, b in zip(centre, outward)]
            best, distance = rounded(centre), 2 * distance
    if not region.allows(best):
        return None
    # Bisect on the number of times that the way from the target to the centre is halved.
    way = [a - b for a, b in zip(centre, target)]
    inside, outside = 0, int(max(map(abs, way))).bit_length() + 1
    while outside - inside > 1:
        halvings = (inside + outside) // 2
        point = rounded([a + b / 2**halvings for a, b in zip(target, way)])
        if region.allows(point):
            best, inside = point, halvings
        else:
            outside = halvings
    return best
