"""When continuous columns are edges like any other.

No odd cut holds for a continuous column, so the graph must need none. A balanced graph, such as a
bipartite one or a network, needs none if its bounds and sides are whole. Nor does any graph whose
bounds and sides are all even, and a linear program can be scaled until they are.
"""

from __future__ import annotations

from dataclasses import replace

from oddcheck.model import Model
from oddcut import options
from oddcut._native import Potentials, complement
from oddcut.control import Poll
from oddcut.model.matrix import rows_with, submatrix
from oddcut.model.vectors import fractional, take
from oddcut.presolve.backdoor import (
    Backdoor,
    column_backdoor,
    continuous_columns,
    smallest_backdoor,
)


def as_integer(model: Model) -> Model:
    return replace(model, integer=[True] * model.columns)


def are_edges(model: Model, backdoor: Backdoor) -> bool:
    """Whether a backdoor of the model `as_integer` is one of the model itself."""
    if not (continuous := continuous_columns(model)) or not any(model.integer):
        return True
    graph = complement(backdoor.rows, model.rows)
    bounds = take(model.lower, continuous), take(model.upper, continuous)
    if any(map(fractional, bounds)):
        return False
    if not rows_with(model, continuous):  # Modelling tools add one for the objective's constant.
        return True
    if any(fractional(take(sides, graph)) for sides in (model.row_lower, model.row_upper)):
        return False
    return Potentials(model, graph, backdoor.columns, 1).is_balanced()


def is_matching(model: Model) -> bool:
    return not column_backdoor(as_integer(model)).columns and are_edges(model, Backdoor())


def least_backdoor(model: Model, poll: Poll, many_edges: bool = True) -> Backdoor:
    """The smallest, and none for a matching with continuous edges.

    Beside a backdoor, the graph keeps them only if they are many and `many_edges` allows it:
    pricing and odd cuts need an integer graph.
    """
    if not all(model.integer) and is_matching(model):
        return Backdoor()
    if many_edges and len(continuous := continuous_columns(model)) > options.FEW_CONTINUOUS_EDGES:
        found = smallest_backdoor(as_integer(model), poll=poll, hasty=True)
        inside = sorted(set(continuous).difference(found.columns))
        _, index, _ = submatrix(model, complement(found.rows, model.rows), inside)
        if len(set(index)) > options.FEW_CONTINUOUS_EDGES and are_edges(model, found):
            return replace(found, continuous_edges=True)
    return smallest_backdoor(model, poll=poll, hasty=True)
