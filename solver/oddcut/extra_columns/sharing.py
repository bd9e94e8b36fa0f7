"""What travels with the nodes of the search in y: every cut so far, and the best point."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control
from oddcut.extra_columns.certify import Writer
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.oracle import MatchingOracle
from oddcut.extra_columns.search import CellSearch
from oddcut.extra_columns.settling import Settler
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Cell, Leaf
from oddcut.search.team import Effort, Share, Team, work_on


class _Findings(NamedTuple):
    """All that is known, on the way to a task; on the way back, what is new."""

    cuts: list[Cut]
    cut_at: dict[tuple[int, ...], int]
    best: Number
    point: list[Number] | None
    nodes: list[Cell]
    leaves: list[Leaf]


class TallTeam(Team[Cell]):
    """For a search whose oracle is the plain matching."""

    search: CellSearch

    def __init__(self, search: CellSearch, writer: Writer) -> None:
        self.master, self.writer, alone = search.master, writer, options.TALL_WORK_ALONE
        first_visit = options.TALL_FIRST_SOLVES * self.master.p * self.master.oracle_work
        super().__init__(search, _task, 0 if 2 * first_visit >= alone else alone // 2, alone)
        self.bare_cuts: list[Cut] = []  # the pool, without the duals

    def sized(self, work: int) -> tuple[int, int]:
        search, most = self.search, options.TALL_TASK_WORK
        least = min(options.TALL_TASK_SOLVES * self.master.oracle_work, search.work + self.work)
        # Near the end tasks are short again, so that they end together.
        work = max(min(work, most, most // 8 + search.size), least, 1)
        search.expect(work + sum(share.work for share, _ in self.loans))
        return work if search.size < options.TALL_MOST_OPEN else 1, work

    def pack(self, nodes: list[Cell]) -> tuple[tuple[Any, ...], int]:
        master, cuts = self.master, self.bare_cuts
        cuts += [replace(cut, duals=None) for cut in master.pool.cuts[len(cuts) :]]
        known = _Findings(list(cuts), dict(master.cut_at), master.best, master.point, nodes, [])
        return (master.subproblem, known), len(cuts)

    def take_in(self) -> None:
        """The leaves so far are written while the workers are busy."""
        self.writer.add(self.search.leaves[self.writer.written :], self.master.best)
        super().take_in()

    def unpack(self, found: _Findings, nodes: list[Cell], shared: int) -> list[Cell]:
        master, shift = self.master, len(self.master.pool.cuts) - shared

        def moved(duals: dict[int, Number]) -> dict[int, Number]:
            return {k + shift * (k >= shared): dual for k, dual in duals.items()}

        for cut in found.cuts:
            master.pool.add(cut)
        master.cut_at.update((y, k + shift) for y, k in found.cut_at.items())
        if found.best < master.best:
            master.start_from(found.best, found.point)
            self.control.statistics.points += 1
        self.search.leaves += [
            Leaf(path, moved(duals), masks) for path, duals, masks in found.leaves
        ]
        for node in found.nodes:
            node.duals = moved(node.duals)
            node.basis = node.basis and [k and k + shift * (k >= shared) for k in node.basis]
        return found.nodes


def _task(
    control: Control, share: Share, subproblem: Subproblem, known: _Findings
) -> tuple[Effort, _Findings]:
    master = Master(subproblem, MatchingOracle(subproblem, control), control, known.cuts)
    master.cut_at, search, shared = dict(known.cut_at), CellSearch(master, []), len(known.cuts)
    master.start_from(known.best, known.point)
    master.within_gap = True
    effort, best = work_on(search, known.nodes, share), master.best
    nodes = list(iter(search.pop, None))
    leaves = search.leaves + [Leaf(node.path, node.duals) for node in search.open]
    leaves = list(map(Settler(subproblem, master.pool.cuts, best).settled, leaves))
    cut_at = {y: k for y, k in master.cut_at.items() if k >= shared}
    point = master.point if best < known.best else None
    return effort, _Findings(master.pool.cuts[shared:], cut_at, best, point, nodes, leaves)
