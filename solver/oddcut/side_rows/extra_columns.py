"""Models with extra columns y as well as side rows.

The tall method finds the y with the least priced bound. There the gap is closed as it is without
extra columns, and that y is split off. This repeats until no other y has a bound below the best
value, which is soon: the gap is small beside what a step in y costs.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Stopped, finite
from oddcut.extra_columns.certify import Writer
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.search import CellSearch
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Cell, YSplit
from oddcut.lattice.directions import dot
from oddcut.presolve.standard_form import StandardForm
from oddcut.side_rows.dual import NoBound, maximise
from oddcut.side_rows.incumbent import Incumbent
from oddcut.side_rows.oracle import PricedOracle
from oddcut.side_rows.rounds import CoreSearch, close_gap

Point: TypeAlias = tuple[int, ...]


def search_extra_columns(
    form: StandardForm,
    sides: list[int],
    extra: list[int],
    incumbent: Incumbent,
    control: Control,
    search_core: CoreSearch,
) -> Number:
    """Improve the incumbent, and close the proof for the bound that is returned, unless it is -inf.

    The model's bounds and sides are whole. Raises NoBound, with nothing recorded, to decline.
    """
    # The tall method proves a bound B by refuting `objective <= B - 1`, as if that were always
    # whole. If it is not, B - 1 is all that has been proved.
    loss = int(form.whole_cutoff is None)

    def needed() -> Number:
        goal = control.sufficient_bound(incumbent.value)
        return math.inf if incumbent.point is None else ceiling_of(goal) + loss

    subproblem = Subproblem(form.model, extra)
    oracle = PricedOracle(form, sides, subproblem, incumbent, control.should_stop)
    master = Master(subproblem, oracle, control, subproblem.first_cuts())
    bound: Number = -math.inf  # of the y that are not settled
    settled: Number = math.inf  # and of those that are
    with suppress(Stopped):
        master.find_ray()
        while len(oracle.settled) <= options.MOST_SETTLED_POINTS:
            nodes, places = _without(oracle.settled, len(extra))
            master.start_from(needed(), incumbent.point)
            master.cut_at.clear()
            search = CellSearch(master, nodes)
            with suppress(Stopped):
                while (
                    search.bound < min(master.best, needed())
                    and search.visits != control.node_limit
                ):
                    search.visit()
                    known = finite(min(max(bound, search.bound) - loss, settled, incumbent.value))
                    control.report(finite(incumbent.value), known, search.visits)
            tree, proved = search.proved()
            if proved >= bound:
                bound, leaves, drafts = proved, tree, list(zip(places, oracle.settled.values()))
            if search.bound < master.best or bound >= needed():
                break
            y = tuple(master.best_y or ())
            draft = form.proof.root.draft()
            pricer, local = (
                oracle.restated(draft, y),
                _reporting(control, min(bound - loss, settled)),
            )
            dual = maximise(pricer, incumbent.value, oracle.priced[y].prices)
            found = close_gap(draft, pricer, dual, incumbent, local, search_core)
            if found < incumbent.value and not control.suffices(finite(found), incumbent.value):
                break
            oracle.settled[y], settled = draft, min(settled, found)
        else:
            raise NoBound
    if bound > -math.inf:
        cutoff = form.cutoff if form.whole_cutoff is None else form.whole_cutoff
        writer = Writer(form, subproblem, master.pool.cuts, cutoff)
        writer.close(leaves, bound)
        for node, draft in drafts:
            writer.reach(node.path).adopt(draft)
    return min(bound - loss, settled)


def _reporting(control: Control, bound: Number) -> Control:
    """A control for the work at one y, whose own bound says nothing of the others."""
    return replace(control, progress=lambda best, _, nodes: control.report(best, bound, nodes))


def _without(points: Iterable[Point], p: int) -> tuple[list[Cell], list[Cell]]:
    """Boxes that hold every y but the points, and for each point the box that fixes y to it."""
    boxes, places = [Cell()], []
    for y in points:
        node = next(
            box
            for box in boxes
            if all((dot(split.on_y, y) > split.at) == high for split, high, *_ in box.path)
        )
        boxes.remove(node)
        for j, value in enumerate(y):
            for above in True, False:
                split = YSplit([int(k == j) for k in range(p)], {}, value - above)
                boxes.append(node.child(split, not above))
                node = node.child(split, above)
        places.append(node)
    return boxes, places
