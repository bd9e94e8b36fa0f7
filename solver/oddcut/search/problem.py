"""What the search is asked to solve."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from oddcheck.model import Model
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope


@dataclass
class Problem:
    """A model, and its place in a proof.

    `model` minimises, and has whole costs and coefficients, and whole bounds on integer columns.
    The facts and the cutoff may hold more columns than it has, if these are fixed at `scope`; the
    model's sides and offset then take them in. The checker's bounds and sides may be tighter than
    the model's, but never looser.
    """

    scope: Scope  # a leaf, in which the search records its steps
    model: Model
    columns: Sequence[int]  # the proof's column for each of the model's
    facts: Sequence[Ref]  # the fact for each of its rows
    cutoff: Ref  # -(cost·z + offset) > -K, where K is the bound that will be claimed
    backdoor: Backdoor | None = None  # in the model's indices; the other rows get odd cuts

    @staticmethod
    def of(form: StandardForm, backdoor: Backdoor) -> Problem:
        columns = range(form.model.columns)
        return Problem(form.proof.root, form.model, columns, form.facts, form.cutoff, backdoor)


@dataclass
class Tally:
    """What a search counts across its restarts."""

    solved: int = 0  # nodes, before the current restart
    most_drift: float = math.inf  # splits of an unbounded column on a path; more are a `limit`
    adrift: bool = False  # whether that is why the search ended
