"""Improves a point by the best Graver step of any length that is a power of two."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from gmpy2 import mpq

from oddcheck.lemmas.theorems.graver import steps_from, within
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Control, Outcome, Stopped
from oddcut.proof import Proof

Oracle = Callable[[Model, Control], tuple[Outcome, Proof]]


class Augmentation:
    """A walk from a point that is whole and within the model's bounds, but may break rows.

    `radius` bounds the entries of the Graver basis. The oracle solves the model of the steps within
    that radius; its best step is at least as good as any Graver element.
    """

    def __init__(
        self, model: Model, radius: int, point: list[Number], control: Control, oracle: Oracle
    ) -> None:
        self.model, self.radius, self.oracle = model, radius, oracle
        self.control = Control(control.deadline, seed=control.seed, interrupted=control.interrupted)
        self.control.start = [0] * model.columns
        self.point = point
        self.steps, self.broken = steps_from(model, point)
        self.proof: Proof | None = None  # that no step improves; set when the walk has ended

    def advance(self) -> None:
        """Take one step, or end the walk. Once no row is broken, the model must be bounded."""
        step, proof = self._oracle(1)
        if self.steps.objective(step) == 0:
            self.proof = proof
            return
        bounds: list[Number] = self.steps.lower + self.steps.upper
        reach = None if None in bounds else max(map(abs, bounds))
        length, best = 1, step
        # Once the radius spans the bounds, a longer step is also a step of this length. Past a
        # broken row's side the auxiliary objective may have no end, so mending a row is enough.
        while (reach is None or length * self.radius < reach) and not self._mends_a_row(best):
            length *= 2
            step, _ = self._oracle(length)
            if self.steps.objective(step) == 0:
                break
            best = min(best, step, key=self.steps.objective)
        self.point = self._after(best)
        self.steps, self.broken = steps_from(self.model, self.point)

    def _oracle(self, length: int) -> tuple[list[Number], Proof]:
        """The best step that is `length` times one within the radius, and the proof of that."""

        def divided(sides: list[Number | None]) -> list[Number | None]:
            return [side and whole(mpq(side) / length) for side in sides]

        if self.control.should_stop():
            raise Stopped
        steps = self.steps
        steps = replace(steps, lower=divided(steps.lower), upper=divided(steps.upper))
        steps = replace(
            steps, row_lower=divided(steps.row_lower), row_upper=divided(steps.row_upper)
        )
        outcome, proof = self.oracle(within(steps, self.radius), self.control)
        if outcome.status != "optimal" or outcome.point is None:
            raise Stopped
        return [length * value for value in outcome.point], proof

    def _after(self, step: list[Number]) -> list[Number]:
        return [whole(value + move) for value, move in zip(self.point, step)]

    def _mends_a_row(self, step: list[Number]) -> bool:
        return self.broken > 0 and steps_from(self.model, self._after(step))[1] < self.broken
