"""Finds good prices for the side rows over all pairs, by turns with the listed ones.

The listed pairs alone may not meet the side rows. So each row may be broken at a penalty, which
bounds its price, and grows while the price is at that bound.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import submodel
from oddcut.model.vectors import (
    Numbers,
    by_rows,
    common_denominator,
    joined,
    ratio,
    repeated,
    where,
)
from oddcut.pairs.generation import Generator
from oddcut.pairs.sides import SideRow
from oddcut.pairs.wholes import Array, numbers, scattered, weighted, wholes
from oddcut.presolve.standard_form import standard_form
from oddcut.side_rows.dual import root_prices
from oddcut.side_rows.pricing import Prices


def raise_bound(generator: Generator) -> None:
    """Improve the generator's best duals until they are nearly as good as any, or refute."""
    lagrangian, listing, control = generator.lagrangian, generator.listing, generator.control
    costs = [lagrangian.costs]
    for b, rate in enumerate(lagrangian.rates):
        distances = listing.distances[listing.of_block(b)]
        costs.append(weighted([(rate, distances)], len(distances)))
    typical = _typical(np.concatenate(costs))
    widths = [ratio(_typical_entry(generator, side), side.factor) for side in lagrangian.sides]
    penalties = [typical] * len(widths)  # for breaking a row by its width
    prices: list[Number] = [0] * len(widths)
    is_feasible, raised = False, 0
    while not generator.refuted:
        prices, promise = _listed_prices(generator, widths, penalties, prices, True)
        held = [
            k for k, width in enumerate(widths) if 16 * abs(prices[k]) * width > 15 * penalties[k]
        ]
        allowed = promise - control.sufficient_bound(promise)
        tolerance = max(ratio(typical, options.PAIRS_PRECISION), ratio(allowed, 8))
        before = len(listing)
        is_done = generator.converge(prices, promise - tolerance) or len(listing) == before
        if (is_done and not held) or generator.refuted:
            return
        # These pairs are likely to be wanted at the next prices, and each turn is costly.
        if each := options.PAIRS_EACH_TURN // listing.searched:
            assert generator.last is not None
            generator.widen(generator.last.duals, None, each)
        for k in held:
            penalties[k] *= options.PAIRS_GROWTH if is_done else 2
        raised += is_done
        if raised >= options.PAIRS_PENALTIES and not is_feasible:
            is_feasible = not _refute(generator, widths)


def _refute(generator: Generator, widths: list[Number]) -> bool:
    """Ask only whether a mix of matchings meets the side rows. True if none does."""
    prices: list[Number] = [0] * len(widths)
    while True:
        prices, least = _listed_prices(generator, widths, [1] * len(widths), prices, False)
        before = len(generator.listing)
        if (
            least <= 0
            or generator.converge(prices, costs=False)
            or before == len(generator.listing)
        ):
            return generator.refuted


def _listed_prices(
    generator: Generator,
    widths: list[Number],
    penalties: list[int],
    start: list[Number],
    with_costs: bool,
) -> tuple[list[Number], Number]:
    """The best prices over the listed pairs, and their bound, in the Lagrangian's whole costs."""
    lagrangian, listing, control = generator.lagrangian, generator.listing, generator.control
    rows, unit = [side.row for side in lagrangian.sides], lagrangian.unit
    listed = listing.listed_model(listing.in_order())
    if not with_costs:
        listed = replace(listed, cost=repeated(0, listed.columns))
    kept, columns = _in_play(listed, rows)
    rows = np.searchsorted(kept, rows).tolist()
    listed = submodel(listed, numbers(kept), numbers(columns))
    listed.maximize = listing.model.maximize
    elastic = _elastic(listed, rows, widths, [penalty * unit for penalty in penalties])
    form = standard_form(elastic, control.patience())
    # A row's last entry is its width, less than 0, in whatever units the form has.
    ends = [-form.model.value[form.model.start[i + 1] - 1] for i in rows]
    units = [ratio(end, width * form.scale * unit) for end, width in zip(ends, widths)]
    scale, multipliers = common_denominator([ratio(p, u) for p, u in zip(start, units)])
    in_form = control.reporting(lambda value: lagrangian.own_value(form.in_source_units(value)))
    hint = Prices(scale, multipliers) if any(start) else None
    priced = root_prices(form, rows, in_form, hint).priced
    if control.should_stop():
        raise Stopped
    scale, multipliers = priced.prices
    bound = lagrangian.own_value(form.in_source_units(priced.bound))
    return [ratio(m * u, scale) for m, u in zip(multipliers, units)], bound


def _in_play(model: ArrayModel, sides: list[int]) -> tuple[Array, Array]:
    """The rows and columns, but for those of the vertices that have no listed pair and stay unused.

    Most subjects are such, and the standard form would take them out one by one.
    """
    start, index = wholes(model.start), wholes(model.index)

    def is_zero(values: Numbers) -> Array:
        return scattered(True, wholes(where(values, 0, repeated(0, len(values)))), len(values))

    idle = (np.diff(start) <= 1) & is_zero(model.row_lower)
    is_empty = idle & (np.diff(start) == 0)
    idle &= is_empty | is_zero(model.row_upper)
    idle[sides] = False
    single = np.flatnonzero(idle & ~is_empty)
    idle[single] = is_zero(model.lower)[index[start[single]]]
    gone = index[start[np.flatnonzero(idle & ~is_empty)]]
    return np.flatnonzero(~idle), np.flatnonzero(~scattered(True, gone, model.columns))


def _elastic(
    model: ArrayModel, rows: list[int], widths: list[Number], costs: list[Number]
) -> ArrayModel:
    """With two more columns for each of some rows, that raise it and lower it by its width."""
    first, count = model.columns, 2 * len(rows)
    own = np.repeat(np.arange(model.rows), np.diff(wholes(model.start)))
    start, index, value = by_rows(
        model.rows,
        first + count,
        joined(numbers(own), rows, rows),
        joined(model.index, range(first, first + count)),
        joined(model.value, widths, [-width for width in widths]),
    )
    return replace(
        model,
        start=start,
        index=index,
        value=value,
        cost=joined(model.cost, costs, costs),
        lower=joined(model.lower, repeated(0, count)),
        upper=joined(model.upper, repeated(None, count)),
        integer=[*model.integer, *[False] * count],
    )


def _typical(values: Array) -> int:
    """The median size of those that are not zero; 1 if there is none."""
    sizes = np.sort(np.abs(values[values != 0]))
    return int(sizes[len(sizes) // 2]) if len(sizes) else 1


def _typical_entry(generator: Generator, side: SideRow) -> int:
    """By how much an exchange of two columns tends to change a side row, times its factor."""
    listing, entries = generator.listing, [side.values]
    for b, space in enumerate(listing.spaces):
        for row, values, times in space.block.sides:
            if row == side.row:
                distances = listing.distances[listing.of_block(b)]
                entries += [
                    weighted([(side.factor, wholes(values))], space.size),
                    weighted(
                        [(side.factor * times // space.denominator, distances)], len(distances)
                    ),
                ]
    return max(_typical(np.diff(part)) for part in entries)
