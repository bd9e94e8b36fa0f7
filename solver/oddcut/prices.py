"""Dual prices in the user's own units and names, worked out when they are asked for."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from oddcheck.gap import spell_bound
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, whole
from oddcut import options
from oddcut._native import complement, rows_of_length
from oddcut.control import Control, Stopped
from oddcut.matching import Matcher
from oddcut.matching.result import MatchingResult, OddSets
from oddcut.model.arrays import ArrayModel, arrays_of, listed, with_all_pairs
from oddcut.model.matrix import activities, coprime_rows, rows_outside_blocks, submatrix
from oddcut.model.vectors import (
    Numbers,
    common_denominator,
    fractional,
    part,
    ratio,
    repeated,
    replaced,
    take,
)
from oddcut.presolve.backdoor import continuous_columns
from oddcut.presolve.continuous import least_backdoor
from oddcut.presolve.standard_form import StandardForm, scaled_form
from oddcut.proof.reading import number_of
from oddcut.result import Result

_ROWS = "A row's price is the change in the bound for each unit by which its side rises."
_MEANINGS = {
    "linear": f"Optimal duals of the linear program; the bound is its optimum. {_ROWS}",
    "matching": "Optimal duals of the matching's linear program with its odd sets; the bound is "
    f"the optimum. {_ROWS} An odd set's price belongs to its cut, which is at least 1.",
    "root": "The prices of the side rows with the best bound before any branching, and the duals "
    f"of the vertices and odd sets of the matching at those prices. {_ROWS} The optimum itself "
    "moves in steps, and so only roughly at that rate.",
}


class OddSet(NamedTuple):
    """It holds its own rows and those of its descendants, which follow it in the list."""

    price: Number
    rows: list[str]
    parent: int | None  # a position in the list
    flipped_rows: list[str]  # whose slack is from the other side, in this cut alone
    flipped_columns: list[str]


@dataclass(repr=False)
class Prices:
    """For every z, the objective is `bound` plus these terms, none of which improves it at a point:

    each row's price times its distance from a side, each column's reduced cost times its distance
    from a bound, and each odd set's price times its cut less 1.
    """

    kind: str  # linear, matching or root
    bound: Number | None
    rows: dict[str, Number]
    reduced_costs: dict[str, Number]  # those that are not zero
    side_rows: list[str] = field(default_factory=list)
    odd_sets: list[OddSet] = field(default_factory=list)
    upper_rows: list[str] = field(default_factory=list)  # whose slack in a cut is from above
    upper_columns: list[str] = field(default_factory=list)
    fixed: list[str] = field(default_factory=list)  # columns held at their values in the point

    @property
    def meaning(self) -> str:
        held = " All this is with the fixed columns held at their values in the point."
        return _MEANINGS[self.kind] + held * bool(self.fixed)

    def __repr__(self) -> str:
        return (
            f"<Prices of {len(self.rows)} rows and {len(self.odd_sets)} odd sets. {self.meaning}>"
        )

    def _lines(self, most: int) -> list[str]:
        """The meaning, and the first prices: of the side rows, and of other rows if not zero."""
        names = list(dict.fromkeys([*self.side_rows, *filter(self.rows.get, self.rows)]))
        shown = [f"price of {name}: {spell_bound(self.rows[name], False)}" for name in names[:most]]
        if (rest := max(len(names) - most, 0)) or self.odd_sets:
            shown.append(f"... and {rest} more rows, {len(self.odd_sets)} odd sets; --json has all")
        return [*textwrap.wrap(self.meaning, 100), *shown]

    def _as_json(self) -> dict[str, Any]:
        data = {"meaning": self.meaning, **vars(self)}
        data["bound"] = None if self.bound is None else format_number(self.bound)
        for key in "rows", "reduced_costs":
            data[key] = {name: format_number(value) for name, value in data[key].items()}
        data["odd_sets"] = [s._asdict() | {"price": format_number(s.price)} for s in self.odd_sets]
        return data


def prices_of(result: Result, control: Control) -> Prices | None:
    """None if the model has no bound to give prices to, or if the control stops the work."""
    if result.status in ("infeasible", "unbounded"):
        return None
    model = arrays_of(result.model)
    if sum(block.pairs for block in model.blocks) > options.PAIRS_EXPLAINED:
        return _of_unlisted(result)
    model = with_all_pairs(model)
    try:
        if not any(model.integer) or _is_linear(model):
            return _of_linear(model, control)
        return _of_graph(model, result.point, control)
    except Stopped:
        return None


def _is_linear(model: Model) -> bool:
    return all(
        model.lower[j] == model.upper[j] is not None for j, i in enumerate(model.integer) if i
    )


class _Units:
    """Turns duals of the model in lowest terms into prices."""

    def __init__(self, model: ArrayModel, control: Control) -> None:
        self.model, self.form = model, scaled_form(model, control.patience())
        self.factors = coprime_rows(model, control.patience())[1]

    def prices(
        self,
        kind: str,
        bound: Number,
        duals: Sequence[Number],
        reduced: dict[int, Number],
        unit: int,
    ) -> Prices:
        model, scale = self.model, self.form.scale * unit
        rows = [ratio(y * self.factors.get(i, 1), scale) for i, y in enumerate(duals)]
        for i in rows_of_length(model.start, 0, 0):  # Any price would do, and so none is due.
            rows[i] = 0
        costs = {model.column_names[j]: ratio(r, scale) for j, r in sorted(reduced.items()) if r}
        return Prices(
            kind, self.form.in_source_units(bound), dict(zip(model.row_names, rows)), costs
        )


def _reduced(
    model: Model, duals: Sequence[Number], columns: Sequence[int], unit: int
) -> dict[int, Number]:
    """Of columns that cross no odd set."""
    start, index, value = map(list, submatrix(model, range(model.rows), columns))
    reduced = [unit * cost for cost in take(model.cost, columns)]
    for dual, first, end in zip(duals, start, start[1:]):
        for k in range(first, end) if dual else ():
            reduced[index[k]] -= dual * value[k]
    return dict(zip(columns, reduced))


def _of_linear(source: ArrayModel, control: Control) -> Prices | None:
    units = _Units(replace(source, integer=[False] * source.columns), control)
    model = units.form.model
    try:
        matcher = Matcher(model.columns, model.start, model.index, model.value)
    except (TypeError, ValueError):
        from oddcut.lp import solve_lp

        lp = solve_lp(listed(model), control.should_stop)
        status, bound, duals, unit = lp.status, lp.objective, lp.duals, 1
    else:  # With even sides and bounds, a matching's relaxation has no odd set.
        sides = [list(s) for s in (model.lower, model.upper, model.row_lower, model.row_upper)]
        times = 2 * common_denominator([v for s in sides for v in s if v is not None])[0]
        lower, upper, low, high = ([v and int(times * v) for v in s] for s in sides)
        found = matcher.solve(model.cost, lower, upper, low, high, control.should_stop)
        status, duals, unit = found.status, found.row_duals, found.denominator
        bound = ratio(found.objective, times)
    if status != "optimal":
        return None
    return units.prices(
        "linear", bound, duals, _reduced(model, duals, range(model.columns), unit), unit
    )


def _of_graph(source: ArrayModel, point: list[Number] | None, control: Control) -> Prices | None:
    units = _Units(source, control)
    backdoor = least_backdoor(units.form.model, control.patience(), many_edges=False)
    sides, fixed = backdoor.rows, backdoor.columns
    if not sides:  # A continuous column then passes for integer if its bounds are whole.
        loose = continuous_columns(source)
        odd = (
            loose[k] for side in (source.lower, source.upper) for k in fractional(take(side, loose))
        )
        fixed = sorted({*fixed, *odd})
    if fixed:
        if point is None:
            return None
        units = _Units(_with_fixed(source, fixed, point), control)
    form = units.form
    form.model = _without_implied_bounds(form.model, sides)
    solved = _with_side_rows(form, sides, control) if sides else _as_it_is(form.model, control)
    if solved is None:
        return None
    found, bound, scale, multipliers, columns = solved
    unit, duals = scale * found.denominator, [0] * source.rows
    graph = complement(sides, source.rows)
    for i, dual in zip(graph, found.row_duals):
        duals[i] = dual
    for i, multiplier in zip(sides, multipliers):
        duals[i] = multiplier * found.denominator
    others = part(columns, len(found.reduced_costs), len(columns))
    reduced = dict(zip(columns, found.reduced_costs)) | _reduced(form.model, duals, others, unit)
    prices = units.prices("root" if sides else "matching", bound, duals, reduced, unit)
    prices.side_rows, prices.fixed = take(source.row_names, sides), take(source.column_names, fixed)
    names = take(source.row_names, graph), take(source.column_names, columns)
    _add_sets(prices, found.sets, *names, form.scale * unit)
    return prices


class _Solved(NamedTuple):
    """The matching at the side rows' prices, which are the multipliers over the scale."""

    found: MatchingResult
    bound: Number
    scale: int
    multipliers: list[int]
    columns: Numbers  # the model's: those of the matching, and then the others


def _as_it_is(model: Model, control: Control) -> _Solved | None:
    matcher = Matcher(model.columns, model.start, model.index, model.value)
    bounds = model.lower, model.upper, model.row_lower, model.row_upper
    found = matcher.solve(model.cost, *bounds, control.should_stop)
    columns = complement([], model.columns)
    return _Solved(found, found.objective, 1, [], columns) if found.status == "optimal" else None


def _with_side_rows(form: StandardForm, sides: list[int], control: Control) -> _Solved | None:
    """The prices come from floats. Small fractions beside them are taken if they do as well."""
    from fractions import Fraction

    from oddcut.side_rows import pricing
    from oddcut.side_rows.dual import NoBound, root_prices

    try:
        core, priced, finished = root_prices(form, sides, control)
    except NoBound:
        return None
    if priced.infeasible or not finished:
        return None
    rates = (Fraction(int(m), int(priced.prices.scale)) for m in priced.prices.multipliers)
    small = [rate.limit_denominator(options.PRICE_DENOMINATOR) for rate in rates]
    simple, pricer = (
        pricing.Prices(*common_denominator(small)),
        pricing.Pricer(core, control.should_stop),
    )
    if simple.scale < priced.prices.scale and pricer.constant(simple) is not None:
        other = pricer.solve(simple)
        priced = (
            other if other.result.status == "optimal" and other.bound >= priced.bound else priced
        )
    return _Solved(priced.result, priced.bound, *priced.prices, core.columns)


def _with_fixed(model: ArrayModel, columns: list[int], point: list[Number]) -> ArrayModel:
    """The columns keep their places, but leave their values to the sides and the offset."""
    values = replaced(repeated(0, model.columns), columns, take(point, columns))
    others, zeros = complement(columns, model.columns), [0] * len(columns)
    start, index, value = submatrix(model, range(model.rows), others)
    new = replace(model, start=start, index=take(others, index), value=value)
    new.offset, shifts = model.objective(values), activities(model, values)
    for name in "cost", "lower", "upper":
        setattr(new, name, replaced(getattr(model, name), columns, zeros))
    new.row_lower, new.row_upper = (
        [None if side is None else whole(side - shift) for side, shift in zip(sides, shifts)]
        for sides in (model.row_lower, model.row_upper)
    )
    return new


def _without_implied_bounds(model: Any, sides: list[int]) -> Any:
    """Where a vertex holds an edge down by itself, the price goes to it, as in the textbooks."""
    lower, upper, implied = list(model.lower), list(model.upper), set[int]()
    for i in complement(sides, model.rows):
        (columns, values), most = model.row(i), model.row_upper[i]
        if most is not None and all(a > 0 and lower[j] == 0 for j, a in zip(columns, values)):
            implied.update(j for j in columns if upper[j] is not None and upper[j] >= most)
    return replace(model, upper=replaced(model.upper, list(implied), [None] * len(implied)))


def _add_sets(prices: Prices, sets: OddSets, rows: Any, columns: Any, scale: Number) -> None:
    prices.odd_sets = [
        OddSet(ratio(weight, scale), take(rows, members), None if parent < 0 else parent, [], [])
        for weight, members, parent in zip(sets.multipliers, sets.members, sets.parents)
    ]
    for k, i in sets.member_exceptions:
        prices.odd_sets[k].flipped_rows.append(rows[i])
    for k, j in sets.column_exceptions:
        prices.odd_sets[k].flipped_columns.append(columns[j])
    held = {i for members in sets.members for i in members}
    prices.upper_rows = [rows[i] for i in sets.high_members if i in held]
    prices.upper_columns = take(columns, sets.high_columns) if held else []


def _of_unlisted(result: Result) -> Prices | None:
    """Too many pairs to list. The certificate's rule for them holds the duals."""
    rule, model = vars(result)["certificate"].get("unlisted"), arrays_of(result._sparse[0])
    if rule is None or not (cutoff := number_of(rule["cutoff"])):
        return None
    scale = ratio(-cutoff if model.maximize else cutoff, number_of(rule.get("step", 1)))
    rows = {
        name: ratio(number_of(y), scale) for name, y in zip(model.row_names, rule["multipliers"])
    }
    outside = rows_outside_blocks(arrays_of(result.model)) if result.h else []
    sides = [model.row_names[i] for i in outside]
    prices = Prices(
        "root" if sides else "matching", None if sides else result.bound, rows, {}, sides
    )
    sets = OddSets(**rule.get("sets", {}))
    sets.multipliers = list(map(number_of, sets.multipliers))
    _add_sets(prices, sets, model.row_names, model.column_names, scale)
    return prices
