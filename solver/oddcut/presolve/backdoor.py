"""The columns and rows whose removal leaves a generalized matching."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from oddcheck.model import Model
from oddcut import options
from oddcut._native import ColumnWeights, rows_of_length
from oddcut.control import Poll, never, polled
from oddcut.model.matrix import submatrix
from oddcut.presolve.search_tree import Column, Entry, SearchTree, is_best


@dataclass(frozen=True)
class Backdoor:
    """Without these, each column is integer with a 1-norm of at most 2, or else in no row."""

    columns: list[int] = field(default_factory=list)  # the paper's y; there are p
    rows: list[int] = field(default_factory=list)  # the side rows; there are h
    minimum: bool = True  # whether no smaller one exists
    continuous_edges: bool = False  # whether the graph has them after all, and so no odd cuts

    def size(self) -> tuple[int, int]:
        """Less is better: p + h, and then p."""
        return len(self.columns) + len(self.rows), len(self.columns)


def continuous_columns(model: Model) -> list[int]:
    return [] if all(model.integer) else [j for j, i in enumerate(model.integer) if not i]


def column_backdoor(model: Model) -> Backdoor:
    """The smallest backdoor without rows: the columns that are too heavy, or continuous."""
    heavy, continuous = ColumnWeights(model).heavy_without([]), continuous_columns(model)
    return Backdoor(sorted({*heavy, *continuous}) if continuous else list(heavy))


def smallest_backdoor(
    model: Model, work: int | None = None, poll: Poll = never, hasty: bool = False
) -> Backdoor:
    """A backdoor with the least p + h, and then the least p, in a model with whole coefficients.

    The problem is NP-hard. Once the search has read `work` entries, the best backdoor so far is
    returned, with `minimum` false unless a bound shows that it is one. Every tie is broken by
    names, so the order of the rows and columns, and their signs, do not matter. If `hasty`, a large
    model gets the greedy choice without a search.
    """
    weights, names = ColumnWeights(model), list(model.row_names)
    if not (heavy := weights.heavy_without([])):
        return Backdoor()
    rows = weights.greedy_rows(names)
    columns, start = list(weights.heavy_without(rows)), model.start
    if hasty and len(heavy) > options.BACKDOOR_HASTY_COLUMNS:
        return Backdoor(columns, sorted(rows), False)

    def by_column(wanted: Sequence[int]) -> tuple[list[Column], list[int]]:
        """Some columns by name, over the positions of their rows by length and name; those rows."""
        wanted = sorted(wanted, key=model.column_names.__getitem__)
        first, index, value = submatrix(model, range(model.rows), wanted)
        order = list(rows_of_length(first, 1, len(wanted)))
        order.sort(key=lambda i: (start[i + 1] - start[i], names[i]))
        entries: list[list[Entry]] = [[] for _ in wanted]
        for position, i in polled(enumerate(order), poll, 1):
            for k, a in zip(index[first[i] : first[i + 1]], value[first[i] : first[i + 1]]):
                entries[k].append((-min(abs(a), 3), position))
        return [(2 * model.integer[j], sorted(own)) for j, own in zip(wanted, entries)], order

    # In a large graph with a few dense rows, a few columns of each settle the matter.
    if len(heavy) > 10 * options.BACKDOOR_SAMPLE * len(rows):
        sample, (first, index, _) = set(columns), submatrix(model, rows, heavy)
        for k in range(len(rows)):
            stride = 1 + (first[k + 1] - first[k]) // options.BACKDOOR_SAMPLE
            sample.update(heavy[j] for j in index[first[k] + k % stride : first[k + 1] : stride])
        is_small = len(sample) <= options.BACKDOOR_MOST_COLUMNS
        if is_small and is_best(by_column(list(sample))[0], len(rows), len(columns)):
            return Backdoor(columns, sorted(rows))
    if len(heavy) > options.BACKDOOR_MOST_COLUMNS:
        return Backdoor(columns, sorted(rows), False)
    tree = SearchTree(options.BACKDOOR_WORK if work is None else work)
    root, order = by_column(heavy)
    rank = {i: position for position, i in polled(enumerate(order), poll)}
    rows = sorted(order[k] for k in tree.improve(root, [rank[i] for i in rows], len(columns)))
    return Backdoor(list(weights.heavy_without(rows)), rows, tree.complete)
