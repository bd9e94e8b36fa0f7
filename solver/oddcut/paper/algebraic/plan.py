"""Lists the values of y that the relaxation leaves, and adds up their work before any is done."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from oddcheck.kernel.state import floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.paper.algebraic.guess import Guess
from oddcut.paper.algebraic.relaxation import CappedLp, LpCache
from oddcut.paper.algebraic.size import MAX_VERTICES, guess_work
from oddcut.paper.reductions.stage import spell_count
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.propagation import Bounds
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Scope


class TooLarge(Exception):
    """A plan is over its budget. `work` is a lower estimate, and `cause` says what it is for."""

    def __init__(self, work: int, cause: str) -> None:
        super().__init__(work, cause)
        self.work, self.cause = work, cause


@dataclass
class Plan:
    """Each point within the limit is in a guess, or is no better than one of `points`."""

    guesses: list[tuple[Scope, Guess]] = field(default_factory=list)
    points: list[list[Number]] = field(default_factory=list)  # whole optima of relaxations
    work: int = 0


def make_plan(
    form: StandardForm,
    backdoor: Backdoor,
    box: Bounds,
    limit: int | None,
    budget: int | None,
    cache: LpCache,
) -> Plan:
    """Split a finite box on the guessed columns. Only scopes of guesses and points stay open.

    Without a limit, any point will do.
    """
    relaxation, plan = CappedLp(form, limit, cache), Plan()
    root, box = form.proof.root, box.copy()
    if relaxation.narrow(root, box) is None or not relaxation.narrow_widest(root, box):
        return plan
    pending, each = [(root, box)], guess_work(form.model)
    while pending:
        scope, box = pending.pop()
        plan.work += each
        if (lp := relaxation.narrow(scope, box)) is None:
            continue
        integer = zip(lp.point, form.model.integer)
        fractional = [j for j, (x, whole) in enumerate(integer) if whole and x.denominator != 1]
        if not fractional:
            plan.points.append(lp.point)
            if limit is None:
                return Plan(points=plan.points)
            continue
        if undecided := [j for j in backdoor.columns if box.width(j)]:
            column = min(undecided, key=box.width)
            at = (box.lower[column] + box.upper[column]) // 2
            values = math.prod(box.width(j) + 1 for j in undecided)
            work, cause = plan.work + values * each, f"{spell_count(values)} guesses"
        elif relaxation.skips_a_side(scope, backdoor.rows, box):
            continue
        else:
            guess = Guess(form.source, backdoor, box, limit, cache)
            if not _is_worth_splitting(form.model, box, guess):
                plan.guesses.append((scope, guess))
                plan.work += guess.work
                if budget is not None and (plan.work > budget or guess.vertices > MAX_VERTICES):
                    count = spell_count(sum(other.evaluations for _, other in plan.guesses))
                    raise TooLarge(
                        plan.work, f"{count} Pfaffians of order {spell_count(guess.vertices)}"
                    )
                continue
            column = max(fractional, key=box.width)
            at = floor_of(lp.point[column])
            work, cause = plan.work, f"{spell_count(plan.work // each)} guesses"
        if budget is not None and work > budget:
            raise TooLarge(work, cause)
        below, above = scope.split({column: 1}, at)
        low_box = box.copy()
        low_box.upper[column], box.lower[column] = at, at + 1
        pending += [(above, box), (below, low_box)]
    return plan


def _is_worth_splitting(model: Model, box: Bounds, guess: Guess) -> bool:
    """Whether to guess one more column, as if it were in y.

    G_b and its Pfaffians grow with the columns' ranges. If the equations leave few columns free,
    then trying their values is less work, the more so as relaxations rule out most of them.
    """
    if (work := min(guess.work, options.ALGEBRAIC_MOST_MICROS)) <= options.ALGEBRAIC_SMALL_MICROS:
        return False
    widths = sorted(filter(None, map(box.width, range(model.columns))), reverse=True)
    equations = sum(
        low is not None and low == high and any(map(box.width, model.row(i)[0]))
        for i, (low, high) in enumerate(zip(model.row_lower, model.row_upper))
    )
    values = math.prod(width + 1 for width in widths[: max(1, len(widths) - equations)][:64])
    return values * guess_work(model) <= options.ALGEBRAIC_PRUNING * work
