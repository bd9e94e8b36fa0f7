"""Builds a model from NumPy arrays."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from oddcheck.model import Model
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import by_rows, packed

Array: TypeAlias = Any


class Builder:
    """A float stands for the decimal that it prints as, as it would in a user's file."""

    def __init__(self, maximize: bool = False) -> None:
        self.maximize = maximize
        self.cost, self.upper, self.integer = np.zeros(0), np.zeros(0), np.zeros(0, bool)
        self.low, self.high = np.zeros(0), np.zeros(0)
        self.entries: list[Array] = []

    def columns(self, cost: Array, upper: Array = 1, integer: bool = True) -> Array:
        """New columns from 0 up. Returns their numbers."""
        self.cost = np.append(self.cost, cost)
        self.upper = np.append(self.upper, np.broadcast_to(upper, len(cost)))
        self.integer = np.append(self.integer, np.full(len(cost), integer))
        return np.arange(len(self.cost) - len(cost), len(self.cost))

    def rows(self, count: int, low: Array = -math.inf, high: Array = math.inf) -> Array:
        """New rows, as yet empty. Returns their numbers."""
        self.low = np.append(self.low, np.broadcast_to(low, count))
        self.high = np.append(self.high, np.broadcast_to(high, count))
        return np.arange(len(self.low) - count, len(self.low))

    def put(self, rows: Array, columns: Array, values: Array = 1) -> None:
        """The arguments are broadcast. Entries in one place add up."""
        self.entries.append([a.ravel() for a in np.broadcast_arrays(rows, columns, values)])

    def model(self, name: str) -> Model:
        rows, columns, values = map(np.concatenate, zip(*self.entries))
        shape = len(self.low), len(self.cost)
        model = ArrayModel(name=name, maximize=self.maximize, integer=self.integer.tolist())
        model.row_names = [f"r{i}" for i in range(shape[0])]
        model.column_names = [f"x{j}" for j in range(shape[1])]
        model.cost, model.lower = packed(self.cost), packed(0 * self.cost)
        model.upper = packed(self.upper, infinity=math.inf)
        model.row_lower = packed(self.low, infinity=-math.inf)
        model.row_upper = packed(self.high, infinity=math.inf)
        model.start, model.index, model.value = by_rows(
            *shape, *map(packed, (rows, columns, values))
        )
        return model
