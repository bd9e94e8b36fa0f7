"""Lenstra's step (1983): a region is thin in some integer direction, or shows a whole point.

Exact LPs find chords and rays that span the region, and `reduced_directions` gives the forms in
which it is thin. Only bounded forms are split, so a search ends; and where none is thin, rounding a
point well inside succeeds. The caller brings the LP and the rounding.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.lattice.directions import Integers, dot, identity
from oddcut.model.vectors import coprime

T = TypeVar("T")
Point: TypeAlias = list[Number]
# For a form: a point where it is least, or else any point and a ray along which it falls.
Minimise: TypeAlias = Callable[[Integers], tuple[Point, Point | None]]


class Spans(NamedTuple):
    chords: list[Point]  # differences of points
    rays: list[Integers]  # they span the recession cone, and with the chords the region
    ends: list[Point]  # the points that were met

    @property
    def centre(self) -> Point:
        return [mpq(sum(values), len(values)) for values in zip(*self.ends)]


def extent(minimise: Minimise, form: Integers) -> tuple[list[Point], Point, bool]:
    """Some points, the longest chord or a ray along a form, and whether that is a ray."""
    points = []
    for sign in 1, -1:
        point, ray = minimise([sign * a for a in form])
        points.append(point)
        if ray is not None:
            return points, coprime(ray)[1], True
    return points, [a - b for a, b in zip(*points)], False


def measure(minimise: Minimise, dimension: int) -> Spans:
    """Of a region that is not empty, by at most two LPs for each dimension.

    Each chord or ray is the longest along a form that is constant on those before it.
    """
    spans, forms = Spans([], [], []), identity(dimension)
    while forms:
        points, span, is_ray = extent(minimise, form := forms.pop())
        spans.ends.extend(points)
        if width := dot(form, span):
            (spans.rays if is_ray else spans.chords).append(span)
            across = ([width * a - dot(f, span) * b for a, b in zip(f, form)] for f in forms)
            forms = [coprime(other)[1] for other in across]
    return spans


def point_inside(
    spans: Spans,
    target: Sequence[Number],
    rounded: Callable[[Point], T | None],
    may_recede: Callable[[Point], bool],
) -> T | None:
    """What `rounded` makes of a point as near to `target` as it can; it gives None if it fails.

    `may_recede` tells whether it may still help to move a point out along the rays.
    """
    centre, outward, distance = spans.centre, [sum(values) for values in zip(*spans.rays)], 1
    while (found := rounded(centre)) is None:
        if not spans.rays or not may_recede(centre):
            return None
        centre = [a + distance * b for a, b in zip(centre, outward)]
        distance = max(2, distance**2)
    # Bisect on the number of times that the way from the target to the centre is halved.
    way = [a - b for a, b in zip(centre, target)]
    inside, outside = 0, int(max(map(abs, way), default=0)).bit_length() + 1
    while outside - inside > 1:
        halvings = (inside + outside) // 2
        if (nearer := rounded([a + b / 2**halvings for a, b in zip(target, way)])) is None:
            outside = halvings
        else:
            found, inside = nearer, halvings
    return found
