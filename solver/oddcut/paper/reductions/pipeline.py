"""The public reductions. Each first runs those that must come before it."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial
from typing import Any

from oddcheck.check import no_collections
from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcut import options
from oddcut.io.output import Path
from oddcut.io.reading import read
from oddcut.model.arrays import exact_model
from oddcut.paper.proximity.box import ProximityBox
from oddcut.paper.reductions.bounds import finite_bounds, narrower_box, require_integer
from oddcut.paper.reductions.chain import Reduction
from oddcut.paper.reductions.condensation import condense
from oddcut.paper.reductions.equations import to_equations, to_triangle, with_parity_vertex
from oddcut.paper.reductions.expansion import expand, expanded_size
from oddcut.paper.reductions.paths import to_b_matching, to_unit_coefficients
from oddcut.paper.reductions.stage import KINDS, require_size
from oddcut.presolve.backdoor import Backdoor, smallest_backdoor
from oddcut.presolve.continuous import as_integer
from oddcut.presolve.propagation import Bounds
from oddcut.presolve.standard_form import StandardForm, standard_form

Source = Model | Path | Reduction  # a reduction is continued from its model


def reduce_model(
    source: Source, to: str, *, max_size: int = options.REDUCTION_MAX_SIZE
) -> Reduction:
    """Reduce a model to one of the kinds that `oddcut reduce --to` takes."""
    if to not in KINDS:
        raise InputError(f"unknown kind {to!r}; choose from {', '.join(KINDS)}")
    if to == "b-matching":
        return master_reduction(source)
    reduction = expand_degrees(source, max_size=max_size)
    if to != "perfect-matching":
        reduction = condense_rows(reduction)
    if to == "exact-matching":
        reduction = reduce_coefficients(reduction, max_size=max_size)
    return reduction


@no_collections()
def master_reduction(source: Source) -> Reduction:
    """To a perfect b-matching on a simple graph, with at most as many side rows and columns y."""
    return _b_matching(source, to_expand=False)


@no_collections()
def expand_degrees(source: Source, *, max_size: int = options.REDUCTION_MAX_SIZE) -> Reduction:
    """To a perfect matching on a simple graph, with side equations: the graph G_b."""
    if isinstance(source, Reduction) and source.kind == "perfect-matching":
        return source
    ready = isinstance(source, Reduction) and source.kind and not source.stage.extras
    if isinstance(source, Reduction) and ready and max(expanded_size(source.stage)) <= max_size:
        reduction = source
    else:
        reduction = _b_matching(source, to_expand=True)
    vertices, edges = expanded_size(reduction.stage)
    require_size("the perfect matching", vertices + len(reduction.stage.sides), edges, max_size)
    return replace(reduction, stage=expand(reduction.stage), kind="perfect-matching")


@no_collections()
def condense_rows(source: Source, *, max_size: int = options.REDUCTION_MAX_SIZE) -> Reduction:
    """To a perfect matching with at most one side equation."""
    reduction = expand_degrees(source, max_size=max_size)
    return replace(reduction, stage=condense(reduction.stage))


@no_collections()
def reduce_coefficients(source: Source, *, max_size: int = options.REDUCTION_MAX_SIZE) -> Reduction:
    """To a perfect matching whose side equations have the coefficients 0 and 1."""
    reduction = expand_degrees(source, max_size=max_size)
    return replace(reduction, stage=to_unit_coefficients(reduction.stage, max_size))


def decision_model(model: Model, objective: Any) -> Model:
    """The model with no costs, and a row that asks for exactly this value of the objective.

    Having a point is not monotone in that value: to optimise, scan the values, do not bisect them.
    """
    from oddcut.io.writers.names import unused_name

    decision = exact_model(model)
    side = exact(objective, "the objective") - decision.offset
    name = unused_name("objective", set(decision.row_names))
    decision.add_row(name, enumerate(decision.cost), side, side)
    return replace(decision, cost=[0] * decision.columns, offset=0, reading={})


def _b_matching(source: Source, to_expand: bool) -> Reduction:
    if isinstance(source, Reduction):
        return source.then(_b_matching(source.model, to_expand))
    model = exact_model(read(source) if isinstance(source, str | os.PathLike) else source)
    form = standard_form(model)
    if not form.refuted:
        require_integer(form.model, "a reduction")
        backdoor = smallest_backdoor(as_integer(form.model))
        if box := finite_bounds(form, partial(_narrower, form, backdoor, to_expand)):
            backdoor = _without_columns(form.model, backdoor, box) if to_expand else backdoor
            stage = with_parity_vertex(to_equations(form, backdoor, box, digits=to_expand))
            return Reduction(model, to_b_matching(stage, simple=True), "b-matching")
    return Reduction(model, to_triangle(model, form.proof), "b-matching")


def _narrower(
    form: StandardForm, backdoor: Backdoor, to_expand: bool, box: Bounds
) -> ProximityBox | None:
    """The proximity box costs trust and points, so it is used only where a bound is infinite, or
    where it narrows a range that the expansion would pay for."""
    proximity = narrower_box(form, backdoor, box) if to_expand or box.is_infinite() else None
    if proximity is not None and proximity.status == "unbounded":
        raise InputError(
            "the model's relaxation is unbounded, so it has no optimum that a reduction could "
            "keep; bound its columns, or solve it to see whether it has a point"
        )
    return proximity


def _without_columns(model: Model, backdoor: Backdoor, box: Bounds) -> Backdoor:
    """G_b needs constant degrees. So each y becomes an edge, and its other rows side rows."""
    sides, norms = set(backdoor.rows), [0] * model.columns
    heavy = {j for j in backdoor.columns if box.width(j)}

    def weigh(i: int, sign: int) -> None:
        for column, value in zip(*model.row(i)):
            norms[column] += sign * abs(value)

    graph = [i for i in range(model.rows) if i not in sides]
    for i in graph:
        weigh(i, 1)
    for i in graph:
        if any(j in heavy and norms[j] > 2 for j in model.row(i)[0]):
            sides.add(i)
            weigh(i, -1)
    return Backdoor([], sorted(sides))
