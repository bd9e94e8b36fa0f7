"""Finds good prices for the side rows over all pairs, by turns with the listed ones.

The listed pairs alone may not meet the side rows. So each row may be broken at a penalty, which
bounds its price, and grows while the price is at that bound.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import by_rows, common_denominator, joined, ratio, repeated
from oddcut.pairs.generation import Generator
from oddcut.pairs.sides import SideRow
from oddcut.pairs.wholes import Array, numbers, weighted, wholes
from oddcut.presolve.standard_form import standard_form
from oddcut.side_rows.core import whole_core
from oddcut.side_rows.dual import maximise
from oddcut.side_rows.pricing import Pricer, Prices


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
        if not generator.converge(prices, promise - tolerance) and len(listing) > before:
            continue
        if not held:
            return
        for k in held:
            penalties[k] *= options.PAIRS_GROWTH
        raised += 1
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
    form = standard_form(
        _elastic(listed, rows, widths, [penalty * unit for penalty in penalties]),
        control.patience(),
    )
    # A row's last entry is its width, less than 0, in whatever units the form has.
    ends = [-form.model.value[form.model.start[i + 1] - 1] for i in rows]
    units = [ratio(end, width * form.scale * unit) for end, width in zip(ends, widths)]
    pricer = Pricer(whole_core(form, rows, []), control.should_stop, control.statistics)
    scale, multipliers = common_denominator([ratio(p, u) for p, u in zip(start, units)])
    priced = maximise(pricer, math.inf, Prices(scale, multipliers) if any(start) else None).priced
    if control.should_stop():
        raise Stopped
    scale, multipliers = priced.prices
    bound = lagrangian.own_value(form.in_source_units(priced.bound))
    return [ratio(m * u, scale) for m, u in zip(multipliers, units)], bound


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
        **{"start": start, "index": index, "value": value},
        cost=joined(model.cost, costs, costs),
        lower=joined(model.lower, repeated(0, count)),
        upper=joined(model.upper, repeated(None, count)),
        integer=[*model.integer, *[False] * count],
        column_names=[],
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
