"""Looks for points by diving, and with HiGHS's own integer solver. They are checked exactly."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.lp.guide import Array, quiet_highs, to_float
from oddcut.search.box import Box
from oddcut.search.relaxation import Relaxation


@dataclass
class Heuristics:
    """Takes a share of the work, which shrinks while it finds nothing."""

    wait: float = options.HEURISTIC_FIRST_WORK  # work until the next attempt
    attempts: int = 0
    spent: int = 0  # on the last attempt
    seen: int = 0  # the guide's work at the last look
    guess: Array = None  # the best point known, here or to the caller, as floats

    def trust(self, hint: Array) -> None:
        """Take a good point from elsewhere, which makes attempts less urgent."""
        self.guess, self.wait, self.attempts = hint, 10 * options.HEURISTIC_FIRST_WORK, 6

    def look(
        self, relaxation: Relaxation, root: Box, box: Box, x: Array, best: Number, seed: int
    ) -> Array:
        """If it is time, a float point that seems to beat `best`; else None."""
        guide, found = relaxation.guide, None
        self.wait -= guide.work - self.seen
        before = guide.work
        if self.wait <= 0:
            self.attempts += 1
            if self.attempts % 2:
                found = _dive(relaxation, box.copy(), x, best)
            else:
                bounds = root.lower, root.upper
                if self.attempts % 4 or (
                    self.guess is not None and guide.size > options.HIGHS_MIP_WHOLE_SIZE
                ):
                    bounds = _neighbourhood(root, relaxation.objective.integer, x, self.guess)
                found = _ask_highs(
                    relaxation,
                    bounds,
                    best,
                    options.HIGHS_MIP_NODES * self.attempts,
                    seed + self.attempts,
                )
            self.spent = guide.work - before
            self.wait = (self.spent + 200) * (1 if best == math.inf else 4 + self.attempts // 2)
        self.seen = guide.work
        return found

    def reward(self) -> None:
        self.wait = self.spent


def _dive(relaxation: Relaxation, box: Box, x: Array, best: Number) -> Array:
    """Round the nearest columns, mostly up, and solve again; if that fails, one, each way."""
    integer = relaxation.objective.integer
    for _ in range(options.DIVE_DEPTH):
        if not relaxation.is_tame(x):
            break
        fractions = x - np.floor(x)
        columns = (
            integer & (fractions > options.TOLERANCE) & (fractions < 1 - options.TOLERANCE)
        ).nonzero()[0]
        if not len(columns):
            return x
        distances = np.minimum(1 - fractions, fractions + 0.3 + (box.widths() <= 1))[columns]
        columns = columns[np.argsort(distances, kind="stable")[: 1 + len(columns) // 16]]
        down = (fractions[columns] < 0.35) & (box.widths()[columns] > 1)
        keys = 2 * columns + down
        bounds = np.where(down, -np.floor(x[columns]), np.ceil(x[columns]))
        choices = [(keys, bounds), (keys[:1], bounds[:1]), (keys[:1] ^ 1, 1 - bounds[:1])]
        for choice in choices[len(keys) == 1 :]:
            deeper = box.copy()
            deeper.raise_all(*choice)
            if relaxation.estimate(deeper, best) < math.inf:
                break
        else:
            return None
        box, x = deeper, relaxation.guide.solution()[0]
    return None


def _neighbourhood(box: Box, integer: Array, x: Array, incumbent: Array) -> tuple[Array, Array]:
    """Bounds that keep what the LP and the best point agree on (RINS), or else that leave each
    column its two roundings (RENS)."""
    if incumbent is None:
        low, high = np.floor(x + options.TOLERANCE), np.ceil(x - options.TOLERANCE)
    else:
        agree = abs(x - incumbent) < 0.1
        low, high = np.where(agree, incumbent, -np.inf), np.where(agree, incumbent, np.inf)
    return (
        np.where(integer, np.clip(low, box.lower, box.upper), box.lower),
        np.where(integer, np.clip(high, box.lower, box.upper), box.upper),
    )


def _ask_highs(
    relaxation: Relaxation, bounds: tuple[Array, Array], best: Number, nodes: int, seed: int
) -> Array:
    objective, (lower, upper) = relaxation.objective, bounds
    sizes = abs(np.concatenate([lower[objective.integer], upper[objective.integer]]))
    largest = max(sizes.max(initial=0), relaxation.matrix.norms.max(initial=0))
    if largest > options.HIGHS_MIP_LARGEST or (lower < upper).sum() > options.HIGHS_MIP_COLUMNS:
        return None
    highs = quiet_highs(
        mip_max_nodes=nodes,
        mip_rel_gap=0.0,
        random_seed=seed % 2**31,
        mip_allow_restart=False,
        mip_detect_symmetry=False,
        mip_allow_cut_separation_at_nodes=False,
        mip_pscost_minreliable=0,
        mip_heuristic_run_rins=False,
        mip_heuristic_run_rens=False,
        mip_heuristic_run_root_reduced_cost=False,
    )
    highs.passModel(relaxation.guide.highs.getLp())
    columns = np.arange(len(lower))
    highs.changeColsBounds(len(columns), columns, lower, upper)
    highs.changeColsIntegrality(len(columns), columns, objective.integer.astype(np.uint8))
    assumed = (relaxation.matrix.facts < 0).nonzero()[0]
    highs.deleteRows(len(assumed), assumed)
    if best != math.inf:
        ceiling = to_float(best) - objective.whole / 2
        highs.setOptionValue("objective_bound", ceiling * relaxation.guide.cost_scale)
    looks = iter(range(options.HIGHS_MIP_LOOKS * nodes))

    def interrupt(event: Any) -> None:
        if relaxation.stop() or next(looks, None) is None:
            event.interrupt()

    highs.cbMipInterrupt.subscribe(interrupt)
    highs.run()
    info = highs.getInfo()
    relaxation.guide.charge(4 * max(0, info.simplex_iteration_count) + 1000)
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None
