"""Takes out the columns that equations define, before a search."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from oddcut import options
from oddcut.control import Poll, polled
from oddcut.model.arrays import listed
from oddcut.model.matrix import rows_with, submatrix
from oddcut.model.vectors import where
from oddcut.presolve.backdoor import Backdoor, continuous_columns
from oddcut.presolve.restatement import Restatement, in_lowest_terms
from oddcut.presolve.standard_form import StandardForm, with_whole_cutoff
from oddcut.presolve.view import View


def without_slacks(form: StandardForm, poll: Poll) -> StandardForm | None:
    """Take out continuous columns that an equation defines by integer ones; None if there are none.

    A slack with a penalty in each degree row hides a matching: no row can be rounded, and the
    objective is not whole. Without the slacks the rows are inequalities, and all that comes back.
    """
    model, slacks = form.model, dict[int, int]()
    if not (continuous := continuous_columns(model)):
        return None
    equations = where(model.row_lower, 0, model.row_upper)
    counts = Counter(submatrix(model, range(model.rows), continuous)[1])
    start, index, _ = submatrix(model, equations, continuous)
    for i, first, end in zip(equations, start, start[1:]):
        if end == first + 1 and counts[index[first]] <= options.MOST_SLACK_ROWS:
            slacks.setdefault(continuous[index[first]], i)
    if not slacks:
        return None
    work = Restatement(form, poll, rows_with(model, list(slacks)))
    for column, i in polled(slacks.items(), poll, 1):
        work.fact(row := work.rows[i])
        work.eliminate(column, i)
        # The slack's bounds become the sides of its equation.
        work.rows[i] = row = replace(row, terms=dict(row.terms), added=[])
        least, most = work.bounds.activity({column: -row.terms.pop(column)})
        row.shift(least, most)
    return with_whole_cutoff(in_lowest_terms(work.in_place(), poll))


def presolved(given: View, poll: Poll) -> View:
    """A smaller problem in lowest terms, as lists, whose facts hold no column but its own.

    Fixed columns go, and so does one of any two columns that an equation ties as `z = ±z' + t`.
    Rows that the bounds imply are dropped.
    """
    model, proof = given.model, given.scope.proof
    work = Restatement(given, poll, range(model.rows), where(model.lower, 0, model.upper))
    if model.columns < proof.columns + len(proof.floors):  # The facts may hold the others.
        for row in *work.rows.values(), *work.dense:
            row.stated = False
    extra = set(given.backdoor.columns if given.backdoor else ())
    for i in polled([i for i, row in work.rows.items() if len(row.terms) == 2], poll, 1):
        row = work.rows[i]
        if len(row.terms) == 2 and row.is_equation and all(model.integer[j] for j in row.terms):
            # Moving the shorter column moves each entry a logarithmic number of times.
            gone, kept = sorted(row.terms, key=lambda j: (len(work.ends[j]), -j))
            size = abs(row.terms[gone])
            if size == abs(row.terms[kept]) and row.low % size == 0 and work.tighten(row, kept):
                work.fact(row)  # A chain of ties would be spelt out again for each row.
                work.eliminate(gone, i)
                extra.update([kept] if gone in extra else [])
    rows = {i: row for i, row in polled(work.rows.items(), poll, 1) if not work.bounds.imply(row)}
    columns = work.remaining()
    view = in_lowest_terms(work.result(list(rows.values()), columns), poll)
    view.model = listed(view.model)
    if given.backdoor is not None:
        sides = set(given.backdoor.rows)
        view.backdoor = Backdoor(
            [k for k, j in enumerate(columns) if j in extra],
            [k for k, i in enumerate(rows) if i in sides],
        )
    return view
