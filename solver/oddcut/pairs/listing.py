"""The pairs that have been generated, and the listed models that they make."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oddcheck.formats.graph import Graph
from oddcheck.formats.matrix import unique_names
from oddcheck.pairs.block import Block
from oddcut import _native
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import (
    Numbers,
    Texts,
    joined,
    packed_names,
    pair_names,
    ratio,
    repeated,
    scaled,
    take,
)
from oddcut.pairs.space import Space
from oddcut.pairs.wholes import Array, matrix_of, numbers, weighted, wholes


class Listing:
    """Pairs in the order in which they came. The blocks' vertices are numbered one after another.

    As a column, pair k is number `model.columns + k`.
    """

    def __init__(self, model: ArrayModel) -> None:
        self.model, self.spaces = model, [Space(block) for block in model.blocks]
        self.starts = np.cumsum([0, *(space.size for space in self.spaces)])
        self.rows = np.concatenate([wholes(block.rows) for block in model.blocks])  # by vertex
        self.tails = self.heads = self.distances = np.zeros(0, np.int64)
        self.entry_rows = np.repeat(np.arange(model.rows), np.diff(wholes(model.start)))
        self.entry_columns = wholes(model.index)
        # The kernel is twice as fast on large blocks if near vertices are near in memory too.
        near = [
            self.rows[start + space.order(side)]
            for space, start in zip(self.spaces, self.starts)
            for side in (False, True)[: 1 + bool(space.first)]
        ]
        sequence = np.concatenate([*near, np.arange(model.rows)])
        self.kernel_rows = sequence[np.sort(np.unique(sequence, return_index=True)[1])]
        self.places = np.argsort(self.kernel_rows)  # of the model's rows in the kernel

    def __len__(self) -> int:
        return len(self.tails)

    @property
    def searched(self) -> int:
        """How many vertices a pass starts from."""
        return sum(min(s.first, s.size - s.first) or s.size for s in self.spaces)

    def add(self, b: int, keys: Array) -> None:
        """New pairs of block b, each given as u * size + v."""
        u, v = np.divmod(keys, self.spaces[b].size)
        order = np.argsort(self.places[self.rows[u + self.starts[b]]], kind="stable")
        u, v = u[order], v[order]
        self.distances = np.concatenate([self.distances, self.spaces[b].distances(u, v)])
        self.tails = np.concatenate([self.tails, u + self.starts[b]])
        self.heads = np.concatenate([self.heads, v + self.starts[b]])

    def of_block(self, b: int) -> Array:
        """Picks out the pairs of one block."""
        if len(self.spaces) == 1:
            return slice(None)
        return (self.tails >= self.starts[b]) & (self.tails < self.starts[b + 1])

    def ends(self, b: int, count: int | None = None) -> tuple[Array, Array]:
        """Of its pairs among the first so many, by default all."""
        own = self.of_block(b)
        own = own if isinstance(own, slice) else own[:count]
        return self.tails[:count][own] - self.starts[b], self.heads[:count][own] - self.starts[b]

    def in_order(self, pairs: Array | None = None) -> Array:
        """Some pairs, by default all, in the order that a certificate lists them in."""
        pairs = np.arange(len(self)) if pairs is None else pairs
        return pairs[np.argsort(self.tails[pairs] * self.starts[-1] + self.heads[pairs])]

    def by_block(self, pairs: Array) -> Iterator[tuple[Space, Array, Array, Array]]:
        """For pairs in order: each space, with the ends and the distances of its own."""
        tails, heads = self.tails[pairs], self.heads[pairs]
        cuts = np.searchsorted(tails, self.starts)
        for space, start, first, end in zip(self.spaces, self.starts, cuts, cuts[1:]):
            own = slice(first, end)
            yield space, tails[own] - start, heads[own] - start, self.distances[pairs[own]]

    def listed_model(self, pairs: Array) -> ArrayModel:
        """The model with the columns of some pairs in order, and with no block."""
        model, first = self.model, self.model.columns
        rows, columns, values = [self.entry_rows], [self.entry_columns], [model.value]
        costs, names, graph = [model.cost], [model.column_names], None
        for space, u, v, distances in self.by_block(pairs):
            block, own = space.block, np.arange(first, first + len(u))
            first += len(u)
            rows += [wholes(block.rows)[end] for end in (u, v)]
            columns += [own, own]
            values.append(repeated(1, 2 * len(u)))
            for row, by_vertex, times in block.sides:
                ends = ((space.denominator, wholes(by_vertex)[end]) for end in (u, v))
                entries = weighted([*ends, (times, distances)], len(u))
                rows.append(np.full(np.count_nonzero(entries), row))
                columns.append(own[entries != 0])
                values.append(scaled(numbers(entries[entries != 0]), ratio(1, space.denominator)))
            costs.append(scaled(numbers(distances), ratio(block.cost, space.denominator)))
            graph = Graph(vertex_names(model, block), numbers(u), numbers(v), costs[-1])
            names.append(pair_names("x_", "_", graph.vertices, graph.tails, graph.heads))
        start, index, value = matrix_of(model.rows, first, rows, columns, values)
        return replace(
            model,
            start=start,
            index=index,
            value=value,
            cost=joined(*costs),
            column_names=_all_names([part for part in names if len(part)]),
            lower=joined(model.lower, repeated(0, len(pairs))),
            upper=joined(model.upper, repeated(1, len(pairs))),
            integer=[*model.integer, *[True] * len(pairs)],
            graph=graph if len(self.spaces) == 1 and not model.columns else None,
            blocks=(),
        )


def vertex_names(model: ArrayModel, block: Block) -> Texts:
    if not block.named:
        return _native.numbered("", 1, len(block.rows))
    rows: Numbers = wholes(block.rows).tolist()
    return packed_names(take(list(model.row_names), rows))


def _all_names(parts: Sequence[Texts]) -> Texts:
    return parts[0] if len(parts) == 1 else unique_names([name for part in parts for name in part])
