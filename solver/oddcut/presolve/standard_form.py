"""The model as the methods see it, with a proof of each change."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, compress, repeat, starmap
from operator import eq, sub

from oddcheck import gmp
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.model.vectors import coprime, negated
from oddcut.presolve.backdoor import column_norms
from oddcut.proof import Proof, Ref
from oddcut.proof.tree import Terms

_PLAIN = {int, type(None)}


@dataclass
class StandardForm:
    """A model with the same points as the user's, and the same indices for rows and columns.

    `model` minimises, has no offset, and has coprime whole numbers as its costs and in each row.
    Integer columns have whole bounds, and rows over integer columns have whole sides. A row with
    one entry has become a bound, and is now empty and free; a free row is empty too. A fixed column
    that is continuous, or too heavy for a matching, has left its rows. The lists may be the user's
    own: never change them. At the root of `proof`, the checker's bounds are those of `model`.
    """

    source: Model
    model: Model
    proof: Proof
    facts: Sequence[Ref]  # the fact that is row i of `model`
    scale: Number  # model.cost = scale * source.cost; negative if the source maximises
    cutoff: Ref  # -cost·z > -K, where K is the claimed bound in these costs
    whole_cutoff: Ref | None  # -cost·z >= -ceil(K) + 1; None if a continuous column has a cost
    refuted: bool  # a single row or column is infeasible; `proof` is closed, and `model` unfinished

    def in_source_units(self, value: Number) -> Number:
        """A value of `model.cost·z` as a value of the user's objective."""
        return whole(gmp.mpq(value) / self.scale + self.source.offset)


def as_it_stands(source: Model) -> StandardForm:
    """A form with only its costs scaled: the kernel needs no rounding, and does its own tests."""
    proof, (factor, cost) = Proof(source.rows, source.columns), coprime(source.cost, "the costs")
    model = replace(
        source, maximize=False, offset=0, cost=negated(cost) if source.maximize else cost
    )
    cutoff, scale = proof.root.cutoff(), -factor if source.maximize else factor
    if factor != 1:
        cutoff = proof.root.combine([cutoff], [factor])
    return StandardForm(source, model, proof, range(source.rows), scale, cutoff, None, False)


def standard_form(source: Model) -> StandardForm:
    proof = Proof(source.rows, source.columns)
    factor, cost = coprime(source.cost, "the costs")
    model = replace(
        source,
        maximize=False,
        offset=0,
        cost=negated(cost) if source.maximize else cost,
        lower=list(source.lower),
        upper=list(source.upper),
        row_lower=list(source.row_lower),
        row_upper=list(source.row_upper),
    )
    if not set(map(type, model.lower)) | set(map(type, model.upper)) <= _PLAIN:
        for j in range(model.columns):
            sides = _scaled(1, model.lower[j], model.upper[j], model.integer[j])
            model.lower[j], model.upper[j] = sides
    changed: dict[int, Ref] = {}  # the facts of the rows that are no longer the user's
    _normalise_rows(model, proof, changed, _unusual_rows(model))
    _normalise_rows(model, proof, changed, _substitute_fixed(model, proof, changed))
    rows = range(model.rows)
    facts = [changed.get(i, i) for i in rows] if changed else rows
    cutoff = proof.root.cutoff()
    if factor != 1:
        cutoff = proof.root.combine([cutoff], [factor])
    all_whole = all(model.integer) or all(i or not c for i, c in zip(model.integer, cost))
    whole_cutoff = proof.root.round(cutoff) if all_whole else None
    scale = -factor if source.maximize else factor
    refuted = _refute_at_once(model, proof, facts)
    return StandardForm(source, model, proof, facts, scale, cutoff, whole_cutoff, refuted)


def _scaled(
    factor: Number, low: Number | None, high: Number | None, inward: bool
) -> tuple[Number | None, Number | None]:
    if factor < 0:
        low, high = high, low
    return (
        None if low is None else (ceiling_of if inward else whole)(low * factor),
        None if high is None else (floor_of if inward else whole)(high * factor),
    )


def _unusual_rows(model: Model) -> Sequence[int]:
    """The rows that may need a change: with whole data, the short, the free and the divisible."""
    sides = set(map(type, model.row_lower)) | set(map(type, model.row_upper))
    values, start = set(model.value), model.start
    if not sides | set(map(type, values)) <= _PLAIN:
        return range(model.rows)
    divisors: Iterable[int] = repeat(1)
    if not values <= {1, -1}:
        divisors = starmap(math.gcd, map(model.value.__getitem__, map(slice, start, start[1:])))
    rows = zip(map(sub, start[1:], start), divisors, model.row_lower, model.row_upper)
    return [i for i, (n, d, low, high) in enumerate(rows) if n == 1 or d > 1 or low is high is None]


def _normalise_rows(
    model: Model, proof: Proof, changed: dict[int, Ref], rows: Iterable[int]
) -> None:
    """Scale and round some rows, in ascending order, and turn those with one entry into bounds."""
    new_rows: dict[int, tuple[list[int], list[Number]]] = {}
    for i in rows:
        columns, values = model.row(i)
        low, high = model.row_lower[i], model.row_upper[i]
        if not columns:
            if not _excludes_zero(low, high):
                model.row_lower[i] = model.row_upper[i] = None
        elif len(columns) == 1 or low is high is None:
            proof.root.tighten(changed.get(i, i), *_as_bounds(model, i, columns[0], values[0]))
            model.row_lower[i] = model.row_upper[i] = None
            new_rows[i] = [], []
        else:
            factor, values = coprime(values, f"the entries of row {model.row_names[i]!r}")
            inward = all(map(model.integer.__getitem__, columns))
            model.row_lower[i], model.row_upper[i] = sides = _scaled(factor, low, high, inward)
            if factor != 1:
                changed[i] = proof.root.combine([changed.get(i, i)], [factor])
                new_rows[i] = columns, values
            if sides != _scaled(factor, low, high, False):
                changed[i] = proof.root.round(changed.get(i, i))
    _replace_rows(model, new_rows)


def _as_bounds(model: Model, i: int, j: int, value: Number) -> tuple[Terms, Terms]:
    """Tighten column j as if it were alone in row i, and return the bounds that changed."""
    low, high = _scaled(
        1 / gmp.mpq(value), model.row_lower[i], model.row_upper[i], model.integer[j]
    )
    lower, upper = {}, {}
    if low is not None and (model.lower[j] is None or low > model.lower[j]):
        model.lower[j] = lower[j] = low
    if high is not None and (model.upper[j] is None or high < model.upper[j]):
        model.upper[j] = upper[j] = high
    return lower, upper


def _substitute_fixed(model: Model, proof: Proof, changed: dict[int, Ref]) -> list[int]:
    """Move the fixed columns that would spoil a matching into the sides; return their rows."""
    equal = compress(range(model.columns), map(eq, model.lower, model.upper))
    fixed = {j: value for j in equal if (value := model.lower[j]) is not None}
    if fixed:
        norms = column_norms(model)
        fixed = {j: value for j, value in fixed.items() if norms[j] > 2 * model.integer[j]}
    new_rows = {}
    for i in range(model.rows if fixed else 0):
        columns, values = model.row(i)
        if not fixed.keys().isdisjoint(columns):
            terms = {j: a for j, a in zip(columns, values) if j not in fixed}
            shift = sum(a * fixed[j] for j, a in zip(columns, values) if j in fixed)
            for sides in model.row_lower, model.row_upper:
                if (side := sides[i]) is not None:
                    sides[i] = whole(side - shift)
            changed[i] = proof.root.combine([changed.get(i, i)], [1], terms)
            new_rows[i] = list(terms), list(terms.values())
    _replace_rows(model, new_rows)
    return list(new_rows)


def _replace_rows(model: Model, new_rows: dict[int, tuple[list[int], list[Number]]]) -> None:
    """Give some rows, in ascending order, new columns and coefficients."""
    if not new_rows:
        return
    lengths = list(map(sub, model.start[1:], model.start))
    index: list[int] = []
    value: list[Number] = []
    done = 0
    for i, (columns, values) in new_rows.items():
        index += model.index[done : model.start[i]] + columns
        value += model.value[done : model.start[i]] + values
        lengths[i], done = len(columns), model.start[i + 1]
    index += model.index[done:]
    value += model.value[done:]
    model.start, model.index, model.value = [0, *accumulate(lengths)], index, value


def _excludes_zero(low: Number | None, high: Number | None) -> bool:
    return (low is not None and low > 0) or (high is not None and high < 0)


def _crossed(lows: list[Number | None], highs: list[Number | None]) -> int | None:
    for k, (low, high) in enumerate(zip(lows, highs)):
        if low is not None and high is not None and low > high:
            return k
    return None


def _refute_at_once(model: Model, proof: Proof, facts: Sequence[Ref]) -> bool:
    """Close the proof if one row or one column is infeasible by itself."""
    empty = [i for i, (a, b) in enumerate(zip(model.start, model.start[1:])) if a == b]
    impossible = [i for i in empty if _excludes_zero(model.row_lower[i], model.row_upper[i])]
    row = impossible[0] if impossible else _crossed(model.row_lower, model.row_upper)
    if row is not None:
        proof.root.close(facts[row])
        return True
    column = _crossed(model.lower, model.upper)
    if column is not None:
        proof.root.close(proof.root.combine([], [], {column: 1}))
    return column is not None
