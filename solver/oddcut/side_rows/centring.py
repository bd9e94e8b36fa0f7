"""Gives the heuristic a matching to start from that nearly meets the side rows.

Where many matchings are optimal at the best prices, only a mix of them meets the side rows, and the
one that the kernel returns may be far off. That happens with large capacities, and with ties.
Nothing here enters the proof.
"""

from __future__ import annotations

import math
import random
from dataclasses import replace

from oddcheck.kernel.state import floor_of
from oddcut import options
from oddcut._native import differences
from oddcut.control import polled
from oddcut.lattice.directions import dot
from oddcut.model.vectors import joined
from oddcut.side_rows.core import within
from oddcut.side_rows.dual import Dual, NoBound, maximise
from oddcut.side_rows.pricing import Priced, Pricer, Prices


def far_mix(pricer: Pricer, dual: Dual) -> dict[int, int]:
    """The mix of the matchings, rounded, in those of the proof's columns where they are far apart.

    With large capacities, no matching that the kernel returns is near to meeting the side rows.
    """
    matchings, shares = [dual.matchings[measures] for measures in dual.mix], list(dual.mix.values())
    differing = {j for other in matchings[1:] for j in differences(other, matchings[0])}
    columns = {j: [matching[j] for matching in matchings] for j in sorted(differing)}
    return {
        pricer.core.columns[j]: floor_of(dot(shares, values))
        for j, values in columns.items()
        if max(values) - min(values) > options.MIX_REACH
    }


def near(pricer: Pricer, priced: Priced, mix: dict[int, int]) -> tuple[Pricer, Priced]:
    """The same core and prices, held near the mix if that leaves it a matching."""
    core, model = pricer.core, pricer.core.model
    lower, upper, reach = list(model.lower), list(model.upper), options.MIX_REACH
    for j, column in enumerate(core.columns):
        if (at := mix.get(column)) is not None and within(at, lower[j], upper[j]):
            lower[j] = at - reach if within(at - reach, lower[j], None) else lower[j]
            upper[j] = at + reach if within(at + reach, None, upper[j]) else upper[j]
    held = pricer.with_bounds_of(replace(core, model=replace(model, lower=lower, upper=upper)))
    solved = held.solve(priced.prices)
    return (pricer, priced) if solved.infeasible else (held, solved)


def untied(pricer: Pricer, priced: Priced, rng: random.Random) -> tuple[Pricer, Dual]:
    """The same core with its ties broken at random, priced anew."""
    core, model = pricer.core, pricer.core.model
    costs = [options.TIE_WEIGHT * cost for cost in model.cost]
    for j in polled(range(core.edges), pricer.stop):
        if pricer.lower[j] is not None and pricer.upper[j] is not None:
            costs[j] += rng.randrange(options.TIE_NOISE)
    noisy = pricer.of(replace(core, model=replace(model, cost=joined(costs))))
    scale, multipliers = priced.prices
    start = Prices(scale, [options.TIE_WEIGHT * multiplier for multiplier in multipliers])
    try:
        return noisy, maximise(noisy, math.inf, start)
    except NoBound:
        return pricer, Dual(priced)
