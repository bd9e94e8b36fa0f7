"""The first two links of the master reduction: to equations from 0, and to edges with two ends."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.paper.reductions.digits import add_digits
from oddcut.paper.reductions.stage import Builder, Stage
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.propagation import Bounds, rows_of
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Proof, Ref


class Window(NamedTuple):
    """`low <= terms·z <= high`, each side by one of the facts."""

    terms: dict[int, Number]
    low: int
    high: int
    facts: Sequence[Ref]


def to_equations(
    form: StandardForm,
    backdoor: Backdoor,
    box: Bounds,
    windows: Iterable[Window] | None = None,
    digits: bool = False,
) -> Stage:
    """Move each column's range to start at 0, and give each inequality a slack.

    The box is finite, is proved at the root of the form's proof, and is within reach of each row.
    Fixed columns and rows that the box implies are dropped. A column with only negative ends is
    measured from its upper bound, so that its ends become positive.

    `windows` replace the side rows, and get no slack. Then only the forward map is proved.
    With `digits`, the wide slack of a side row that has one binding side is written in binary.
    """
    source, sides, extras = form.source, set(backdoor.rows), set(backdoor.columns)
    builder = Builder(Stage(source), "equations")
    builder.forward.proof = form.proof
    rows: list[tuple[Any, ...]] = []  # those that stay: index, sign, signed terms, and their range
    for i, row in enumerate(rows_of(form.model, form.facts)):
        least, most = box.activity(row.terms)
        low = least if row.low is None else max(least, row.low)
        high = most if row.high is None else min(most, row.high)
        if (low, high) != (least, most) and (windows is None or i not in sides):
            flip = low < high == most if i in sides else sum(row.terms.values()) < 0
            sign = -1 if flip else 1
            terms = {j: sign * a for j, a in row.terms.items()}
            rows.append((i, sign, terms, *sorted((sign * low, sign * high))))
    signs = [0] * source.columns
    for i, _, terms, _, _ in rows:
        if i not in sides:
            for j, a in terms.items():
                signs[j] += a

    place: dict[int, tuple[int, int]] = {}  # the new column, and its sign
    origin = list(box.lower)
    for j, cost in enumerate(source.cost):
        if width := box.width(j):
            sign = -1 if signs[j] < 0 and j not in extras else 1
            origin[j] = box.lower[j] if sign > 0 else box.upper[j]
            image = {j: sign}, -sign * origin[j]
            place[j] = builder.column(sign * cost, width, image, j in extras), sign
        builder.backward.images.append((dict([place[j]]) if width else {}, origin[j]))
    builder.model.offset = source.objective(origin)

    def moved(terms: dict[int, Number]) -> tuple[dict[int, Number], int]:
        new = {place[j][0]: place[j][1] * a for j, a in terms.items() if j in place}
        return new, sum(a * origin[j] for j, a in terms.items())

    for i, sign, terms, low, high in rows:
        new, shift = moved(terms)
        reasons = [{form.facts[i]: sign}]
        wide = high - low > options.REDUCTION_NARROW_SLACK
        if digits and i in sides and wide and low == box.activity(terms)[0]:
            fact = form.proof.root.combine([form.facts[i]], [-sign])
            negated = {j: -a for j, a in terms.items()}
            new |= add_digits(builder, form.proof, negated, high, high - low, fact)
            reasons = []
        elif low < high:
            slack = builder.column(0, high - low, ({j: -a for j, a in terms.items()}, high))
            builder.forward.bounds.append((slack, {form.facts[i]: -sign}))
            new[slack], reasons = 1, []
        row_index = builder.row(new, high - shift, high - shift, *reasons, side=i in sides)
        column = next(iter(terms))
        factor = mpq(dict(zip(*source.row(i)))[column]) / terms[column]
        builder.backward.rows.append((i, {row_index: factor}))
    for window in windows or ():
        new, shift = moved(window.terms)
        by_facts = ({fact: 1} for fact in window.facts)
        builder.row(new, window.low - shift, window.high - shift, *by_facts, side=True)
    return builder.finish()


def to_triangle(source: Model, refutation: Proof) -> Stage:
    """What a model becomes if it has no point: a triangle, which has no perfect matching."""
    builder = Builder(Stage(source), "a triangle: the source has no point")
    for _ in range(3):
        builder.column(0, None, ({}, 0))
    for i in range(3):
        builder.row({i: 1, (i + 1) % 3: 1}, 1, 1)
    parity = Proof(3, 3)
    parity.root.close(parity.root.round(parity.root.combine(range(3), [mpq(1, 2)] * 3)))
    builder.forward.proof, builder.backward.proof = refutation, parity
    return builder.finish()


def with_parity_vertex(stage: Stage) -> Stage:
    """Give the half-edges a second end: a new vertex, whose loop takes what they leave.

    The vertices add up to `odd·z + 2 half·z = total`, so `odd·z` has the parity of `total`, and
    the loop `(degree - odd·z) / 2` is the whole number `(degree - total) / 2 + half·z`.
    """
    if not any(len(ends) == 1 for ends in stage.ends()):
        return stage
    model, vertices, sides = stage.model, stage.vertices, set(stage.sides)
    sums = [0] * model.columns
    for i in vertices:
        for column, value in zip(*model.row(i)):
            sums[column] += value
    odd = {j: 1 for j, value in enumerate(sums) if value % 2}
    half = {j: value // 2 for j, value in enumerate(sums) if value // 2}
    total, most = (
        sum(map(stage.degree, vertices)),
        Bounds(model.lower, model.upper).activity(odd)[1],
    )
    degree = most + (most + total) % 2

    builder = Builder(stage, "a parity vertex")
    builder.keep_columns()
    for i in range(model.rows):
        builder.keep_row(i, i in sides)
    loop = builder.column(0, (degree + 1) // 2, (half, (degree - total) // 2))
    builder.forward.bounds.append((loop, dict.fromkeys(vertices, mpq(1, 2))))
    builder.row({**odd, loop: 2}, degree, degree, dict.fromkeys(vertices, 1))
    return builder.finish()
