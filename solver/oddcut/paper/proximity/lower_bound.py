"""Models whose only integer point is far from a vertex of the relaxation."""

from __future__ import annotations

from oddcheck.errors import InputError
from oddcheck.model import Model


def lower_bound_family(k: int, delta: int, p: int, h: int) -> Model:
    """A model with p extra columns, h side rows and entries up to max(delta, 2), of size O(k).

    It minimises its last column. That is 0 at the relaxation's optimum, and k(delta·k)^(p + h) at
    the only integer point: k parities add up to k, and each of the p + h stages makes k copies of
    a value and adds them up, times delta. The printed family is infeasible for p > 0, because the
    copies of y have the wrong sign.
    """
    if min(k, delta) < 1 or min(p, h) < 0:
        raise InputError("the family needs k >= 1, delta >= 1, p >= 0 and h >= 0")
    model = Model(name=f"proximity_{k}_{delta}_{p}_{h}")

    def define(name: str, sources: list[int], factor: int = 1) -> int:
        """A new column that equals the sum of some others, times a factor."""
        column = model.add_column(name)
        model.add_row(f"define_{name}", {column: -1, **dict.fromkeys(sources, factor)}, 0, 0)
        return column

    remainders = []
    for t in range(1, k + 1):
        half, remainder = model.add_column(f"gamma_{t}"), model.add_column(f"delta_{t}")
        model.add_row(f"odd_{t}", {half: 2, remainder: 1}, 1, 1)
        remainders.append(remainder)
    last = define("y_1", remainders)
    for i in range(1, p + 1):
        last = define(f"y_{i + 1}", [define(f"w_{i}_{t}", [last], delta) for t in range(1, k + 1)])
    last = define("s_1", [last])
    for i in range(1, h + 1):
        copies = [last := define(f"v_{i}_{t}", [last]) for t in range(1, k + 1)]
        last = define(f"s_{i + 1}", copies, delta)
    model.cost[last] = 1
    return model
