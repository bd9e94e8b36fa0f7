"""Finds good points by adding cheap moves to the priced matching until the side rows hold.

A point's distance from the bound is the priced cost of its moves, plus the price of what is left
over in the side rows. Choosing the moves is a knapsack problem in h dimensions, which a beam search
treats in floats. Whatever it proposes is checked exactly.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import MOST_MOVES, Beam
from oddcut.control import polled
from oddcut.lattice.directions import dot
from oddcut.side_rows.core import within
from oddcut.side_rows.cycles import Ends, Move, cheap_moves, ends_of
from oddcut.side_rows.dual import Dual
from oddcut.side_rows.leftover import Leftover, rough
from oddcut.side_rows.pricing import Priced, Pricer


def best_met(pricer: Pricer, dual: Dual) -> list[list[int]]:
    """The most promising matching that pricing met, if any may meet the side rows as it is."""
    if not dual.matchings:
        return []
    scale, multipliers = prices = dual.priced.prices
    leftover = Leftover(pricer, prices)
    costs = [scale * cost - dot(multipliers, values) for cost, *values in dual.matchings]
    least = min(costs)
    totals = [
        rough(cost - least, scale) + leftover.cost(leftover.excess(values))
        for cost, (_, *values) in zip(costs, dual.matchings)
    ]
    best = totals.index(min(totals))
    return [list(dual.matchings.values())[best]] if totals[best] < math.inf else []


def proposals(pricer: Pricer, priced: Priced, width: int, best: Number) -> Iterator[list[int]]:
    """Vectors over the graph that may meet all rows and beat `best`, the most promising first."""
    x, prices = priced.result.x, priced.prices
    ends = ends_of(pricer)
    items = sorted(_items(pricer, priced, ends))[:MOST_MOVES]
    moves = [move for _, move, _ in items]
    effects = [effect for *_, effect in items] or [[0.0] * len(prices.multipliers)]
    units = [math.hypot(*row) / math.sqrt(len(row)) + 1e-9 for row in zip(*effects)]
    gap = best if best == math.inf else rough(best - priced.bound)
    leftover = Leftover(pricer, prices)
    beam = Beam(leftover, leftover.excess(pricer.measure(x)[1:]), units, gap, width)
    for (price, _, effect), clashes in zip(items, _clashes(pricer, x, moves, ends)):
        if pricer.stop() or not beam.offer(price, effect, clashes):
            break
    for chosen in beam.found()[::-1][: options.BEAM_PROPOSALS]:
        point = list(x)
        for k in chosen:
            for j, change in moves[k]:
                point[j] += change
        yield point


def _items(pricer: Pricer, priced: Priced, ends: Ends) -> Iterator[tuple[float, Move, list[float]]]:
    """The moves that change a side row, each with its price and those changes."""
    x, prices = priced.result.x, priced.prices
    costs, side_rows = pricer.costs(prices), pricer.table[1:]
    for move in polled(cheap_moves(pricer, priced, ends), pricer.stop):
        effect = [sum([row[j] * change for j, change in move]) for row in side_rows]
        price = sum(costs[j] * change for j, change in move)
        for times in options.BEAM_MULTIPLES if any(effect) else ():
            multiple = tuple((j, times * change) for j, change in move)
            if not all(within(x[j] + d, pricer.lower[j], pricer.upper[j]) for j, d in multiple):
                break
            yield rough(times * price, prices.scale), multiple, [rough(times * a) for a in effect]


def _clashes(pricer: Pricer, x: list[int], moves: list[Move], ends: Ends) -> Iterator[list[int]]:
    """For each move, the earlier ones that together with it break a bound or a row."""
    model, edges = pricer.core.model, pricer.core.edges
    values = x + [0] * pricer.core.vertices  # of the columns, and then of the rows
    for j, value in polled(enumerate(x), pricer.stop):
        for i, entry in ends[j]:
            values[edges + i] += entry * value
    lower, upper = pricer.lower + model.row_lower, pricer.upper + model.row_upper
    users: dict[int, dict[int, list[int]]] = {}  # by column or row, and by its change, the moves
    for k, move in enumerate(moves):
        changes = Counter(dict(move))
        for j, change in move:
            for i, entry in ends[j]:
                changes[edges + i] += entry * change
        clashes: set[int] = set()
        for place, change in changes.items():
            if change:
                earlier = users.setdefault(place, {})
                for other, numbers in earlier.items():
                    if not within(values[place] + change + other, lower[place], upper[place]):
                        clashes.update(numbers)
                earlier.setdefault(change, []).append(k)
        yield list(clashes)
