"""Takes the prices from the linear relaxation, where the side rows are many and sparse.

The bundle method learns about all prices from one number per step, and so needs several steps for
each row. The simplex method does not mind their number. But it knows no odd sets, so the graph must
be balanced, as a bipartite one or a network is. Its answer only guides.
"""

from __future__ import annotations

from typing import NamedTuple

from oddcut import options
from oddcut._native import Potentials, complement
from oddcut.side_rows.pricing import Pricer, rough


class Linear(NamedTuple):
    """In the units of the sketch."""

    prices: list[float]
    point: list[float] | None  # over the graph's columns; None if the prices are a ray
    value: float


def suits_linear(pricer: Pricer) -> bool:
    core, model = pricer.core, pricer.core.model
    entries = len(model.index) - len(pricer.graph.index)
    if len(core.sides) < options.LINEAR_FEWEST_ROWS or model.rows > options.LINEAR_MOST_ROWS:
        return False
    if entries > options.LINEAR_ENTRIES * min(model.columns, options.LINEAR_MOST_COLUMNS):
        return False
    return Potentials(pricer.graph, complement([], core.vertices), [], 1).is_balanced()


def solve_linear(pricer: Pricer) -> Linear | None:
    """None if HiGHS does not get there soon."""
    from oddcut.lp.guide import Guide, to_floats

    core, model = pricer.core, pricer.core.model
    guide = Guide(list(model.cost), pricer.stop)
    guide.add_rows(list(map(model.row, range(model.rows))), model.row_lower, model.row_upper)
    guide.set_bounds(to_floats(model.lower, -1), to_floats(model.upper, 1))
    guess = guide.solve(iterations=options.LINEAR_ITERATIONS * model.rows)
    if guess == "optimal":
        x, duals = guide.solution()
        point, value = x[: core.edges].tolist(), guide.objective() * rough(1, pricer.cost_unit)
    elif guess != "infeasible" or (duals := guide.farkas()) is None:
        return None
    else:
        point, value = None, 0.0
    rates = zip(duals[core.vertices :].tolist(), pricer.units)
    return Linear([y * rough(unit, pricer.cost_unit) for y, unit in rates], point, value)
