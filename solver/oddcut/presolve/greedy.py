"""A good set of side rows, found in near-linear time."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from oddcheck.model import Model


def greedy_rows(model: Model, weights: list[int], excess: list[int]) -> list[int]:
    """Rows that, with the columns that stay too heavy without them, make a small backdoor.

    `weights` runs parallel to `model.index`, and `excess` is the weight that each column must
    lose. Rows are taken by the excess that they remove, ties by name; the best prefix is kept.
    """
    start, index, names = model.start, model.index, model.row_names
    left = [e if e > 0 else 0 for e in excess]

    def gain(i: int) -> int:
        first, end = start[i], start[i + 1]
        pairs = zip(weights[first:end], map(left.__getitem__, index[first:end]))
        return sum([weight if weight < rest else rest for weight, rest in pairs])

    queue = [(-g, names[i], i) for i in range(model.rows) if (g := gain(i))]
    heapify(queue)
    heavy = best_size = len(left) - left.count(0)
    taken: list[int] = []
    best_length = 0
    while heavy and len(taken) < best_size:
        promised, name, i = heappop(queue)
        if (now := -gain(i)) != promised:  # Gains only fall, so a stale one is an upper bound.
            heappush(queue, (now, name, i))
            continue
        taken.append(i)
        for j, weight in zip(index[start[i] : start[i + 1]], weights[start[i] : start[i + 1]]):
            if left[j] > weight:
                left[j] -= weight
            elif left[j]:
                left[j] = 0
                heavy -= 1
        if len(taken) + heavy <= best_size:
            best_size, best_length = len(taken) + heavy, len(taken)
    return _without_needless(model, weights, excess, taken[:best_length])


def excess_without(
    model: Model, weights: list[int], excess: list[int], rows: list[int]
) -> list[int]:
    """Each column's excess once the rows are gone; negative where there is room to spare."""
    left = list(excess)
    for i in rows:
        first, end = model.start[i], model.start[i + 1]
        for j, weight in zip(model.index[first:end], weights[first:end]):
            left[j] -= weight
    return left


def _without_needless(
    model: Model, weights: list[int], excess: list[int], rows: list[int]
) -> list[int]:
    """Put back, last first, each row that makes no further column too heavy."""
    left = excess_without(model, weights, excess, rows)
    needed = []
    for i in reversed(rows):
        first, end = model.start[i], model.start[i + 1]
        columns, own = model.index[first:end], weights[first:end]
        if any(-weight < left[j] <= 0 for j, weight in zip(columns, own)):
            needed.append(i)
        else:
            for j, weight in zip(columns, own):
                left[j] += weight
    return needed
