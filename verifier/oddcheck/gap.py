"""How far a point may be from the optimum, and short spellings that claim no more than is known."""

from __future__ import annotations

import math

from oddcheck import gmp
from oddcheck.numbers import Number, format_number, whole

_READABLE = 16  # characters; a number that needs more is cut to 12 digits


def relative_gap(objective: Number | None, bound: Number | None) -> Number | None:
    """|objective - bound| / |objective|, exactly. It is inf if only the objective is zero."""
    if objective is None or bound is None:
        return None
    if objective == bound:
        return 0
    return whole(abs(gmp.mpq(objective - bound) / objective)) if objective else math.inf


def gap_to_json(objective: Number | None, bound: Number | None) -> str | None:
    gap = relative_gap(objective, bound)
    return None if gap is None or gap == math.inf else format_number(gap)


def spell_gap(objective: Number, bound: Number) -> str:
    """The gap in per cent and as a difference, both rounded up."""
    difference = rounded(abs(objective - bound), 3, upward=True)
    if not objective and bound:
        return f"{difference} (absolute)"
    share = rounded(100 * (relative_gap(objective, bound) or 0), 3, upward=True)
    return f"{share}% (absolute {difference})"


def spell_bound(bound: Number, maximize: bool) -> str:
    """Exact if that is short, and otherwise rounded to a weaker bound."""
    text = format_number(bound)
    return text if len(text) <= _READABLE else rounded(bound, 12, upward=maximize)


def rounded(value: Number, digits: int, upward: bool) -> str:
    """The nearest decimal of so many digits on the given side, with an exponent if that is due."""
    from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal

    context = Context(digits, ROUND_CEILING if upward else ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
    parts = (Decimal(format_number(part)) for part in (value.numerator, value.denominator))
    near = context.normalize(context.divide(*parts))
    return format(near, "f" if -5 <= near.adjusted() < _READABLE else "e")
