"""A slack as binary digits. As one column of range u, it would cost G_b some 4u² edges."""

from __future__ import annotations

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.paper.reductions.stage import Builder
from oddcut.proof import Proof, Ref


def add_digits(
    builder: Builder, proof: Proof, form: dict[int, Number], constant: int, most: int, fact: Ref
) -> dict[int, Number]:
    """Add 0/1 columns that spell `form·z + constant`, and return their place values.

    That number is at least 0 by the fact, whose left side is the form, and at most `most` by the
    bounds. The digits can spell more than `most`, so the caller must not rely on that limit.
    """
    root = proof.root
    limits = [fact, root.combine([], [], form)]
    places: dict[int, Number] = {}
    for place in range(most.bit_length() - 1):
        # Half of f + c is floor(f/2) + c/2 for an even c, and -floor(-f/2) + (c - 1)/2 for an odd.
        sign = -1 if constant % 2 else 1
        half, remainder = proof.floor({j: sign * a for j, a in form.items()})
        digit = builder.column(0, 1, ({**form, half: -2 * sign}, constant % 2))
        builder.forward.bounds.append((digit, {remainder: sign}))
        places[digit] = 2**place
        form, constant = {half: sign}, constant // 2
        multipliers = [mpq(1, 2), mpq(-sign, 2)]
        limits = [root.round(root.combine([limit, remainder], multipliers)) for limit in limits]
    top = builder.column(0, 1, (form, constant))
    builder.forward.bounds += [(top, {limit: 1}) for limit in limits]
    return {**places, top: 2 ** len(places)}
