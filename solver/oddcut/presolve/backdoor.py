"""The columns and rows whose removal leaves a generalized matching."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from heapq import nsmallest

from oddcheck.model import Model
from oddcut.presolve.greedy import excess_without, greedy_rows
from oddcut.presolve.search_tree import Column, Entry, SearchTree, is_best

SEARCH_WORK = 150_000  # matrix entries that the search for the least p + h may read
_SAMPLE = 50


@dataclass(frozen=True)
class Backdoor:
    """Without these, each column is integer with a 1-norm of at most 2, or else in no row."""

    columns: list[int] = field(default_factory=list)  # the paper's y; there are p
    rows: list[int] = field(default_factory=list)  # the side rows; there are h
    minimum: bool = True  # whether no smaller one exists


def column_norms(model: Model) -> list[int]:
    norms = [0] * model.columns
    for column, value in zip(model.index, map(abs, model.value)):
        norms[column] += value
    return norms


def column_backdoor(model: Model) -> Backdoor:
    """The smallest backdoor without rows: the columns that are too heavy, or continuous."""
    norms = column_norms(model)
    return Backdoor([j for j, norm in enumerate(norms) if norm > 2 or not model.integer[j]])


def are_harmless(model: Model, columns: list[int]) -> bool:
    """Whether the columns are in no row and have whole bounds, and so may pass for integers.

    Modelling tools add such a column for the objective's constant.
    """
    bounds = (side[j] for j in columns for side in (model.lower, model.upper))
    whole_bounds = all(bound is None or bound.denominator == 1 for bound in bounds)
    return not columns or (whole_bounds and set(columns).isdisjoint(model.index))


def smallest_backdoor(model: Model, work: int = SEARCH_WORK) -> Backdoor:
    """A backdoor with the least p + h, and then the least p, in a model with whole coefficients.

    The problem is NP-hard. Once the search has read `work` entries, the best backdoor so far is
    returned, with `minimum` false unless a bound shows that it is one. Every tie is broken by
    names, so the order of the rows and columns, and their signs, do not matter.
    """
    weights = [a if a < 3 else 3 for a in map(abs, model.value)]
    room = [2 if integer else 0 for integer in model.integer]
    excess = [-r for r in room]
    for column, weight in zip(model.index, weights):
        excess[column] += weight

    def heavy_without(rows: list[int]) -> list[int]:
        return [j for j, e in enumerate(excess_without(model, weights, excess, rows)) if e > 0]

    heavy = heavy_without([])
    if not heavy:
        return Backdoor()
    rows = greedy_rows(model, weights, excess)
    columns = heavy_without(rows)
    start, names = model.start, model.row_names
    order = sorted(range(model.rows), key=lambda i: (start[i + 1] - start[i], names[i]))

    def by_column(wanted: Iterable[int]) -> list[Column]:
        """Some columns by name, over the positions of the rows by length and name."""
        entries: dict[int, list[Entry]]
        entries = {j: [] for j in sorted(wanted, key=model.column_names.__getitem__)}
        is_absent = entries.keys().isdisjoint
        for position, i in enumerate(order):
            own = model.index[start[i] : start[i + 1]]
            if not is_absent(own):
                for j, weight in zip(own, weights[start[i] : start[i + 1]]):
                    if j in entries:
                        entries[j].append((-weight, position))
        return [(room[j], sorted(found)) for j, found in entries.items()]

    # In a large graph with a few dense rows, a few columns of each settle the matter.
    if len(heavy) > 10 * _SAMPLE * len(rows):
        sample = set(columns)
        for i in rows:
            own = [j for j in model.index[start[i] : start[i + 1]] if excess[j] > 0]
            sample.update(nsmallest(_SAMPLE, own, key=model.column_names.__getitem__))
        if is_best(by_column(sample), len(rows), len(columns)):
            return Backdoor(columns, sorted(rows))
    rank = {i: position for position, i in enumerate(order)}
    tree = SearchTree(work)
    best = tree.improve(by_column(heavy), [rank[i] for i in rows], len(columns))
    rows = sorted(order[position] for position in best)
    return Backdoor(heavy_without(rows), rows, tree.complete)
