"""Solves a model with blocks: a bound over all pairs, then a search of those that may matter."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from oddcheck.pairs.model import allowed_pairs, with_pairs
from oddcut.control import Control, Stopped
from oddcut.model.arrays import ArrayModel, arrays_of
from oddcut.model.listed import Listed
from oddcut.pairs.answers import from_duals, nothing_unlisted
from oddcut.pairs.closing import Closing, Search
from oddcut.pairs.generation import Generator
from oddcut.pairs.lagrangian import Unbounded
from oddcut.pairs.listing import Listing
from oddcut.pairs.space import Unsupported
from oddcut.proof.conclusion import Conclusion


def solve_expanded(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    """List every pair. That suits any model and any method, but only while the blocks are small."""
    pairs = allowed_pairs(model)
    whole = arrays_of(with_pairs(model, pairs))
    answer = search(whole, control)
    ends = [(np.array(u, np.int64), np.array(v, np.int64)) for u, v, _ in pairs]
    answer.listed = Listed(ends, lambda: whole)
    answer.unlisted = None if answer.steps is None else nothing_unlisted(model)
    return answer


def solve_blocks(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    """The control is in the model's own units."""
    try:
        return _generate(model, control, search)
    except (Unsupported, Unbounded):
        return solve_expanded(model, control, search)


def _generate(model: ArrayModel, control: Control, search: Search) -> Conclusion:
    generator = Generator(Listing(model), control)
    lagrangian = generator.lagrangian
    try:
        generator.start()
        generator.converge([0] * len(lagrangian.sides))
        if lagrangian.sides and not generator.refuted:
            _price_side_rows(generator)
    except Stopped:
        generator.salvage()
    if lagrangian.sides and generator.best is not None and not generator.refuted:
        return Closing(generator, control, search).run()
    return from_duals(generator)


def _price_side_rows(generator: Generator) -> None:
    """Half of the time is kept for the search, which finds the points."""
    from oddcut.pairs.prices import raise_bound

    control = generator.control
    generator.control = control.first_half()
    with suppress(Stopped):
        raise_bound(generator)
    generator.control = control
