"""Cheap alternating cycles and paths of a matching: the moves that the heuristic combines."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import TypeAlias

from oddcut import options
from oddcut._native import differences
from oddcut.control import polled
from oddcut.matching import Evidence
from oddcut.side_rows.pricing import Priced, Pricer

Ends: TypeAlias = list[list[tuple[int, int]]]  # for each column, its rows and coefficients
Move: TypeAlias = tuple[tuple[int, int], ...]  # ascending columns, each with its change


def ends_of(pricer: Pricer) -> Ends:
    core = pricer.core
    ends: Ends = [[] for _ in polled(range(core.edges), pricer.stop)]
    for i in polled(range(core.vertices), pricer.stop):
        for column, value in zip(*core.model.row(i)):
            ends[column].append((i, value))
    return ends


def cheap_moves(pricer: Pricer, priced: Priced, ends: Ends) -> list[Move]:
    """For each column and direction, the cheapest move that pushes it there by one.

    In a large core only a sample is probed, densest among the columns that are cheap to push.
    """
    x, reduced = priced.result.x, priced.result.reduced_costs
    costs, pricer = pricer.costs(priced.prices), copy.copy(pricer)
    pricer.lower, pricer.upper = list(pricer.lower), list(pricer.upper)  # for the probes to change
    pushes = [
        (j, sign)
        for j in polled(sorted(range(len(x)), key=list(map(abs, reduced)).__getitem__), pricer.stop)
        for sign, ahead in ((1, pricer.upper), (-1, pricer.lower))
        if x[j] != ahead[j]
    ]
    moves: dict[Move, None] = {
        (push,): None for push in polled(pushes, pricer.stop) if not ends[push[0]]
    }
    pushes = [push for push in polled(pushes, pricer.stop) if ends[push[0]]]
    probes = max(options.PROBING_FEWEST, options.PROBING_WORK // (len(x) + 1))
    if (spare := len(pushes) - probes) > 0:
        pushes = [pushes[k + spare * k**2 // probes**2] for k in range(probes)]
    for column, sign in pushes:
        behind = pricer.lower if sign > 0 else pricer.upper
        kept, behind[column] = behind[column], x[column] + sign
        try:
            result = pricer.match(costs, Evidence.POINT)
        finally:
            behind[column] = kept
        if result.status == "optimal":
            moves.update(dict.fromkeys(_connected(differences(result.x, x), ends)))
    return list(moves)


def _connected(change: dict[int, int], ends: Ends) -> Iterator[Move]:
    """The connected pieces of a difference of two matchings. Each is a move by itself."""
    at_row: dict[int, list[int]] = {}
    for column in change:
        for i, _ in ends[column]:
            at_row.setdefault(i, []).append(column)
    while change:
        piece = [change.popitem()]
        for column, _ in piece:
            for i, _ in ends[column]:
                piece += [(j, change.pop(j)) for j in at_row.pop(i, ()) if j in change]
        yield tuple(sorted(piece))
