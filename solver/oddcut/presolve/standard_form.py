"""The user's model as the methods see it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import ColumnWeights, rows_of_length
from oddcut.control import Poll, never, polled
from oddcut.model.matrix import rows_with
from oddcut.model.vectors import Numbers, absent, fractional, joined, negated, replaced, take, where
from oddcut.presolve.backdoor import column_backdoor, continuous_columns
from oddcut.presolve.restatement import Restatement, in_lowest_terms
from oddcut.presolve.view import Origin, View
from oddcut.proof import Proof, Ref


@dataclass(kw_only=True)
class StandardForm(View):
    """A view with the same points as the user's model, and the same indices for rows and columns.

    It is in lowest terms. A row with one entry has become a bound, and is now empty and free; a
    free row is empty too. A fixed column that is continuous, or too heavy for a matching, has left
    its rows. At the root of the proof, the checker's bounds are those of `model`.
    """

    source: Model
    whole_cutoff: Ref | None = None  # -cost·z >= -ceil(K) + 1, if no continuous column has a cost

    @property
    def proof(self) -> Proof:
        return self.scope.proof

    @property
    def scale(self) -> Number:
        """model.cost = scale * source.cost; negative if the source maximises."""
        return self.origin.scale

    def in_source_units(self, value: Number) -> Number:
        return self.origin.value(value)

    def commit(self) -> None:
        """Record what was put off. Any step but a `sum_of_rows` must come after this."""

    def commit_for_search(self) -> None:
        """The same, with all the bounds that a search can use."""

    def sum_of_rows(self, multipliers: Sequence[Number]) -> tuple[list[Ref], list[Number]]:
        """The facts and multipliers of a `combine` whose form the bounds then take away."""
        return list(self.facts), list(multipliers)


def standard_form(source: Model, poll: Poll = never, for_kernel: bool = False) -> StandardForm:
    """Linear time, and Python sees only the rows and columns that change.

    If a generalized matching goes straight to the kernel, that needs no row taken out.
    """
    form = scaled_form(source, poll)
    if for_kernel and not ((_idle_rows(form.model) or _fixed(form.model)) and _heavy(form.model)):
        return form
    form = _without_idle_rows(form, poll)
    if form.refuted or not (fixed := _fixed_and_heavy(form.model)):
        return form
    work = Restatement(form, poll, rows_with(form.model, fixed), fixed, with_costs=False)
    return _without_idle_rows(
        in_lowest_terms(replace(work.in_place(), origin=form.origin), poll), poll
    )


def scaled_form(source: Model, poll: Poll = never) -> StandardForm:
    """The first step to the standard form: in lowest terms, with every entry still in its row."""
    root, sign = Proof(source.rows, source.columns).root, -1 if source.maximize else 1
    cost = negated(source.cost) if source.maximize else source.cost
    lower, upper = rounded_bounds(source, poll)
    model = replace(source, maximize=False, offset=0, cost=cost, lower=lower, upper=upper)
    columns, facts = range(source.columns), range(source.rows)
    origin = Origin(scale=sign, shift=source.offset)
    form = StandardForm(root, model, columns, facts, root.cutoff(), origin=origin, source=source)
    return with_whole_cutoff(in_lowest_terms(form, poll))


def with_whole_cutoff(form: StandardForm) -> StandardForm:
    integer, cost = form.model.integer, form.model.cost
    is_whole = all(integer) or all(i or not c for i, c in zip(integer, cost))
    return replace(form, whole_cutoff=form.scope.round(form.cutoff) if is_whole else None)


def _fixed(model: Model) -> Sequence[int]:
    return where(model.lower, 0, model.upper)


def _heavy(model: Model) -> Sequence[int]:
    return column_backdoor(model).columns


def _fixed_and_heavy(model: Model) -> list[int]:
    """A long row over most columns will be a side row, and is not worth restating for an edge."""
    if not (fixed := _fixed(model)):
        return []
    long = rows_of_length(model.start, max(model.columns // 2, options.LONG_ROW), model.columns)
    heavy = chain(ColumnWeights(model).heavy_without(long), continuous_columns(model))
    return sorted(set(fixed).intersection(heavy))


def _idle_rows(model: Model) -> Sequence[int]:
    """Those that are free, and those with one entry or none. Some may come twice."""
    unbounded = absent(model.row_lower)
    free = take(unbounded, absent(take(model.row_upper, unbounded)))
    return joined(free, rows_of_length(model.start, 0, 1))


def _without_idle_rows(form: StandardForm, poll: Poll) -> StandardForm:
    if form.refuted or not (rows := sorted(set(_idle_rows(form.model)))):
        return form
    work = Restatement(form, poll, rows, with_costs=False)
    for row in polled(work.rows.values(), poll):
        if work.tighten(row) is None:
            form.scope.close(form.scope.combine([row.fact], [1], {}))
            return replace(form, refuted=True)
        row.terms, row.low, row.high = {}, None, None
    return in_lowest_terms(replace(work.in_place(), origin=form.origin), poll)


def rounded_bounds(model: Model, poll: Poll = never) -> list[Numbers]:
    """The lower and the upper bounds, with those of the integer columns rounded inward."""
    sides = []
    for bounds, inward in (model.lower, ceiling_of), (model.upper, floor_of):
        columns = [j for j in fractional(bounds) if model.integer[j]]
        sides.append(replaced(bounds, columns, [inward(bounds[j]) for j in polled(columns, poll)]))
    return sides
