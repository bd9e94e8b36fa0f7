"""Solves a design's one or two programs, and reads the match off the last."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from oddcheck.numbers import Number
from oddcheck.study.design import Design
from oddcheck.study.program import Program
from oddcheck.study.space import Space
from oddcheck.study.words import Claim
from oddcut.control import Control
from oddcut.model.arrays import ArrayModel, arrays_of
from oddcut.result import Result

Solve = Callable[[ArrayModel, Control], Result]  # which also checks


@dataclass
class Stage:
    program: Program
    result: Result

    @property
    def claim(self) -> Claim:
        return Claim(self.program, self.result.status, self.result.objective, self.result.bound)

    @property
    def own_point(self) -> list[Number]:
        """On the program's own columns."""
        return (self.result._sparse[1] or [])[: self.program.model.columns]


def has_side_rows(design: Design) -> bool:
    whole_sets = design.drop != 0 and design.sizes[0] > 1
    return bool(
        design.balance or design.fine or design.near_fine or design.mean_apart or whole_sets
    )


def solve_design(
    space: Space, design: Design, reading: dict[str, Any], control: Control, solve: Solve
) -> list[Stage]:
    """The last stage's certificate holds the first's, and `reading`, which states the study."""
    program = Program(space, design, design.selects_first)
    only_pairs_follow = design.kind in ("cardinality", "profile") or not has_side_rows(design)
    early = control.first_half() if program.selection and not only_pairs_follow else control
    first = Stage(program, solve(_arrays(program, reading), early))
    if not program.selection or design.kind == "profile" or first.result.objective is None:
        return [first]
    program = Program(space, design, False, first.own_point)
    reading = {**reading, "study": {**reading["study"], "selection": first.result.certificate}}
    if only_pairs_follow:  # That is quick, and without it the selection is of no use.
        control = replace(control, deadline=None, interrupted=None, gap=0)
    return [first, Stage(program, solve(_arrays(program, reading), control))]


def _arrays(program: Program, reading: dict[str, Any]) -> ArrayModel:
    """The arrays take the place of the program's lists, which need five times the room."""
    model = arrays_of(program.model)
    blocks = [replace(block, coordinates=np.array(block.coordinates)) for block in model.blocks]
    model = replace(model, reading=reading, blocks=blocks)
    vars(program)["model"] = model
    vars(program.space).pop("points", None)
    return model


def pairs_of(stage: Stage) -> list[tuple[int, int]]:
    """The subjects of each pair in use, the treated one or the higher dose first."""
    program, members = stage.program, stage.program.first + stage.program.second
    assert stage.result._listed is not None
    ends = (end.tolist() for end in stage.result._listed.chosen())
    pairs = [(members[u], members[v]) for u, v in zip(*ends)]
    if program.design.dose is not None:
        dose = program.subjects.number(program.design.dose, "--dose").values
        pairs = [(u, v) if dose[u] > dose[v] else (v, u) for u, v in pairs]
    # A cover may join two stars by a pair that costs nothing. Without it all are still covered.
    degrees, stars = Counter(end for pair in pairs for end in pair), []
    for u, v in sorted(pairs):
        if degrees[u] > 1 and degrees[v] > 1:
            degrees.subtract((u, v))
        else:
            stars.append((u, v))
    return stars
