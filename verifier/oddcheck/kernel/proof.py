"""Runs the steps of a proof."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.kernel import rules
from oddcheck.kernel.odd_sets import odd_sets
from oddcheck.kernel.state import Rule, State

KERNEL: Mapping[str, Rule] = {
    "combine": rules.combine,
    "round": rules.round_inward,
    "split": rules.split,
    "close": rules.close,
    "floor": rules.floor,
    "cutoff": rules.cutoff,
    "tighten": rules.tighten,
    "odd-sets": odd_sets,
}
_STEP_WORK = 200  # of reading any step, in steps of arithmetic


def refute(state: State, steps: Any) -> None:
    """Reject unless the steps show that no point of the state's model beats its bound."""
    derive(state, steps)
    require(state.closed, "the proof ends before its last side is closed")


def derive(state: State, steps: Any) -> None:
    """Run steps that need not end in a contradiction."""
    for position, step in enumerate(fields.array(steps, "the proof")):
        name = step.get("rule") if type(step) is dict else None
        if type(name) is not str or name not in state.rules:
            raise Rejected(f"step {position} has no known rule")
        try:
            require(not state.closed, "the proof has already ended")
            state.meter.spend(_STEP_WORK)
            fact = state.rules[name](state, step)
            if fact is not None:
                state.learn(state.model.rows + position, fact)
        except Rejected as error:
            raise Rejected(f"step {position} ({name}): {error}") from None
