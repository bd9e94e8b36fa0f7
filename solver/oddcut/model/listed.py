"""The pairs of a model's blocks that an answer lists."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from oddcheck.numbers import Number
from oddcut.model.arrays import ArrayModel


class Listed:
    """`ends` has two NumPy arrays for each block: the vertices of its listed pairs, in order."""

    point: list[Number] | None = None  # over the columns of `model`

    def __init__(self, ends: list[tuple[Any, Any]], build: Callable[[], ArrayModel]) -> None:
        self.ends, self._build = ends, build

    @cached_property
    def model(self) -> ArrayModel:
        """The model's own columns, and then the listed pairs."""
        return self._build()

    def __getstate__(self) -> dict[str, Any]:
        return {"ends": self.ends, "point": self.point, "model": self.model}

    def chosen(self, b: int = 0) -> tuple[Any, Any]:
        """The ends of the pairs of a block that the point uses; none without a point."""
        (u, v), point = self.ends[b], self.point
        if point is None:
            return u[:0], v[:0]
        first = len(point) - sum(len(later) for later, _ in self.ends[b:])
        used = [k for k, value in enumerate(point[first : first + len(u)]) if value]
        return u[used], v[used]

    def whole_point(self, model: ArrayModel) -> list[Number]:
        """The point over every column that a model with blocks means. It lists all pairs."""
        from oddcheck.pairs.model import allowed_pairs

        assert self.point is not None
        point = self.point[: model.columns]
        for b, (first, second, _) in enumerate(allowed_pairs(model)):
            chosen = set(zip(*(ends.tolist() for ends in self.chosen(b))))
            point += [int(pair in chosen) for pair in zip(first, second)]
        return point
