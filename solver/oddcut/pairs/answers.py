"""Puts points and duals in terms of the pairs that a certificate lists."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from oddcheck.numbers import Number, list_to_json, to_json
from oddcut.model.arrays import ArrayModel
from oddcut.model.listed import Listed
from oddcut.pairs.generation import Generator
from oddcut.pairs.listing import Listing
from oddcut.pairs.multipliers import Multipliers
from oddcut.pairs.wholes import Array
from oddcut.proof import Proof
from oddcut.proof.conclusion import Conclusion
from oddcut.proof.layout import lay_out

Point = tuple[list[Number], Array]  # the values of the model's own columns, and the pairs in use


def from_duals(generator: Generator) -> Conclusion:
    """The answer where the duals are all of the proof."""
    lagrangian, duals, first = generator.lagrangian, generator.best, generator.listing.model.columns
    answer = Conclusion(
        "limit", "branch-cut" if lagrangian.sides else "matching", h=len(lagrangian.sides)
    )
    if generator.refuted:
        return over_listed(generator, replace(answer, status="infeasible", steps=[]), None)
    if duals is not None:
        answer.bound, answer.steps = lagrangian.user_value(duals.bound(lagrangian.whole)), []
    if generator.last is None or lagrangian.sides:
        return over_listed(generator, answer, None)
    point = generator.last.point
    own = lagrangian.with_loose(point[:first].tolist())
    return over_listed(generator, answer, (own, np.flatnonzero(point[first:])))


def over_listed(
    generator: Generator, answer: Conclusion, point: Point | None, pairs: Array | None = None
) -> Conclusion:
    """Put an answer in terms of some pairs in order; by default, of as few as it needs."""
    listing, duals, first = generator.listing, generator.best, generator.listing.model.columns
    if pairs is None:
        needed = [np.zeros(0, np.int64), *([duals.needed] if duals else []), *(point or ())[1:]]
        pairs = listing.in_order(np.unique(np.concatenate(needed)))
    places = np.arange(first + len(listing))
    places[first + pairs] = np.arange(first, first + len(pairs))
    if point is not None:
        answer.point = spread(listing, point, pairs)
    if answer.steps is not None:
        assert duals is not None
        answer.unlisted = _rule(generator, duals, places)
    ends = [(u, v) for _, u, v, _ in listing.by_block(pairs)]
    answer.listed = Listed(ends, lambda: listing.listed_model(pairs))
    if point is not None:
        answer.objective = generator.lagrangian.user_value(generator.lagrangian.value(*point))
    return answer


def spread(listing: Listing, point: Point, pairs: Array) -> list[Number]:
    used = np.zeros(len(listing), np.int64)
    used[point[1]] = 1
    return point[0] + used[pairs].tolist()


def _rule(generator: Generator, duals: Multipliers, places: Array) -> dict[str, Any]:
    """The certificate's `unlisted`. `places` gives the listed column for each of the listing."""
    lagrangian = generator.lagrangian
    rounds, step = lagrangian.whole and duals.scale > 0, abs(lagrangian.unit)
    rule: dict[str, Any] = {
        "multipliers": list_to_json(duals.rows.tolist()),
        "cutoff": to_json(duals.scale if rounds else int(duals.scale * step.denominator)),
        "round": rounds,
    }
    if rounds and step != 1:
        rule["step"] = to_json(step)
    if (sets := duals.sets).parents:
        exceptions = [(k, int(places[j])) for k, j in sets.column_exceptions]
        high = places[sets.high_columns].tolist()
        sets = replace(sets, high_columns=high, column_exceptions=exceptions)
        proof = Proof(len(duals.rows), len(places))
        proof.root.close(proof.root.odd_sets(sets, duals.set_rows.tolist()))
        rule["sets"] = {key: value for key, value in lay_out(proof)[0].items() if key != "rule"}
    return rule


def nothing_unlisted(model: ArrayModel) -> dict[str, Any]:
    """The rule where every pair is listed."""
    return {"multipliers": [0] * model.rows, "cutoff": 0, "round": False}
