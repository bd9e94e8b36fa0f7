"""Condenses the side equations of a perfect matching into one, as digits of one number."""

from __future__ import annotations

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.paper.reductions.stage import Builder, Stage
from oddcut.proof import Proof, Ref


def condense(stage: Stage) -> Stage:
    """Replace W x = d by `W_1 x + B_1 (W_2 x + B_2 (...)) = d_1 + B_1 (...)`. W is not negative.

    Each base B exceeds every |W_i x - d_i|, so no digit can carry. That covers a d out of range
    too, which the paper must reject beforehand.
    """
    if len(stage.sides) < 2:
        return stage
    source, builder = stage.model, Builder(stage, "one side row")
    builder.keep_columns()
    place = {i: builder.keep_row(i) for i in stage.vertices}
    ends = stage.ends()

    # An edge's coefficient is at most the mean of the greatest ones at its two ends.
    digits = []
    for i in stage.sides:
        greatest: dict[int, int] = {}
        for column, value in zip(*source.row(i)):
            for vertex, _ in ends[column]:
                greatest[place[vertex]] = max(greatest.get(place[vertex], 0), value)
        side = stage.degree(i)
        digits.append((i, max(side, sum(greatest.values()) // 2 - side) + 1, greatest))

    tails: list[dict[int, Number]] = [{}]  # the number that the digits from each one on spell
    weights: dict[int, int] = {}
    total = 0
    for i, base, _ in reversed(digits):
        tails.insert(0, tail := {j: base * a for j, a in tails[0].items()})
        for column, value in zip(*source.row(i)):
            tail[column] = tail.get(column, 0) + value
        total = base * total + stage.degree(i)
        weights = {i: 1} | {k: base * weight for k, weight in weights.items()}
    row = builder.row(tails[0], total, total, weights, side=True)

    # Dividing by the base and rounding drops the lowest digit, from above and from below.
    builder.backward.proof = proof = Proof(builder.model.rows, builder.model.columns)
    root = proof.root
    below: Ref = row
    above: Ref = row
    for (i, base, greatest), rest in zip(digits[:-1], tails[1:]):
        share = mpq(1, base)
        multipliers = [share, *(-share * value / 2 for value in greatest.values())]
        next_below = root.round(root.combine([below, *greatest], multipliers, rest))
        next_above = root.round(root.combine([above], [share], rest))
        builder.backward.rows += [
            (i, {below: 1, next_above: -base}),
            (i, {above: 1, next_below: -base}),
        ]
        below, above = next_below, next_above
    builder.backward.rows += [(stage.sides[-1], {fact: 1}) for fact in (below, above)]
    return builder.finish()
