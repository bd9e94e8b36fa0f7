"""What `oddcut analyze` reports about a model."""

from __future__ import annotations

from typing import Any

from oddcheck.model import Model
from oddcheck.numbers import format_number
from oddcheck.pairs.model import Pairs, with_pairs
from oddcut import options
from oddcut.control import never
from oddcut.plan import analyze, simplified
from oddcut.presolve.backdoor import Backdoor, column_backdoor, smallest_backdoor
from oddcut.presolve.continuous import as_integer
from oddcut.presolve.standard_form import StandardForm, standard_form


def summarise(form: StandardForm) -> dict[str, Any]:
    """The reading that `solve` uses, both minima, and warnings, as JSON data. Uses the form up."""
    model, analysis = form.model, analyze(form)
    in_rows = set(model.index)
    if analysis.method == "matching" or analysis.backdoor.continuous_edges:
        model = as_integer(model)
    columns_only = Backdoor([j for j in column_backdoor(model).columns if j in in_rows])
    searched = analysis.method == "branch-cut"
    known = searched and analysis.backdoor.minimum
    smallest = analysis.backdoor if known else smallest_backdoor(model)
    inner = simplified(form, analysis.backdoor, never) if searched and not form.refuted else None
    after = inner and inner.backdoor
    return {
        **_named(model, analysis.backdoor),
        "method": analysis.method,
        "reason": analysis.reason,
        "columns_only": _named(model, columns_only),
        "smallest": {**_named(model, smallest), "minimum": smallest.minimum},
        "after_row_operations": _named(inner.model if inner else model, after or analysis.backdoor),
        "notes": _notes(inner or form, after or smallest),
    }


def summarise_blocks(model: Any) -> dict[str, Any]:
    """The same for a model with many unlisted pairs, from a few of them at each vertex."""
    sample = []
    for block in model.blocks:
        n, first = len(block.rows), block.first
        if first is None:
            ends = {(u, (u + step) % n) for u in range(n) for step in (1, 2)}
        else:
            ends = {
                (u % first, first + (u + k) % (n - first))
                for u in range(n if block.pairs else 0)
                for k in (0, 1, 2)
            }
        pairs = sorted({(min(pair), max(pair)) for pair in ends if pair[0] != pair[1]})
        sample.append(Pairs([u for u, _ in pairs], [v for _, v in pairs], [1] * len(pairs)))
    summary = summarise(standard_form(with_pairs(model, sample)))
    if summary["method"] != "matching":
        summary["smallest"]["minimum"] = False
        summary["notes"].append(
            "The pairs are too many to list, so this is about a few of them at each vertex."
        )
    return summary


def summarise_proximity(form: StandardForm) -> dict[str, Any]:
    """The relaxation's verdict and point, and the ranges that its box narrows, as JSON data."""
    from oddcut.paper.proximity import proximity_box

    box, model = proximity_box(form.source), form.model
    ranges = zip(model.column_names, zip(box.lower, box.upper), zip(model.lower, model.upper))
    value = form.source.objective(box.point) if box.status == "optimal" else None
    return {
        "relaxation": box.status,
        "objective": None if value is None else format_number(value),
        "radius": None if box.status == "infeasible" else format_number(box.radius),
        "point": {name: format_number(v) for name, v in zip(model.column_names, box.point) if v},
        "box": {name: list(map(format_number, new)) for name, new, old in ranges if new != old},
    }


def _named(model: Model, backdoor: Backdoor) -> dict[str, Any]:
    return {
        "p": len(backdoor.columns),
        "h": len(backdoor.rows),
        "columns": sorted(model.column_names[j] for j in backdoor.columns),
        "rows": sorted(model.row_names[i] for i in backdoor.rows),
    }


def _notes(form: StandardForm, smallest: Backdoor) -> list[str]:
    model, notes = form.model, []
    size = len(smallest.columns) + len(smallest.rows)
    if form.refuted:
        notes.append("One row or one column is infeasible by itself, so no method needs to run.")
    if size and not any(model.integer):
        notes.append("No column is integer. oddcut solves linear programs, but they are not its "
                     "strength: an LP solver will be faster.")  # fmt: skip
    elif size and not _has_matching_row(model, smallest):
        notes.append("The model has no matching structure, which is oddcut's strength: no row is "
                     "left outside the backdoor. A general solver may be faster.")  # fmt: skip
    elif size > options.LARGE_BACKDOOR:
        notes.append("The model is far from a matching, and oddcut's strength is a small p + h. "
                     "A general solver may be faster.")  # fmt: skip
    return notes


def _has_matching_row(model: Model, backdoor: Backdoor) -> bool:
    side, extra = set(backdoor.rows), set(backdoor.columns)
    return any(i not in side and not extra.issuperset(model.row(i)[0]) for i in range(model.rows))
