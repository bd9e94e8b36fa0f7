"""MIPLIB's `.sol` files: `=obj= VALUE`, then `name value` for each column that is not zero."""

from __future__ import annotations

from oddcheck import gmp
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcut.io.output import Path, write_atomically
from oddcut.io.writers.names import column_names

# HiGHS refuses fractions, comments and notes alike, so the number itself has to say that it stands
# for a fraction. No program prints this exponent, and to all of them it changes nothing.
ROUNDED = "e-0"

_FIRST_LINE = 70  # characters of the objective; HiGHS skips no more than 80
_SKIPPED_BY_SCIP = ("name", "endata", "=obj=", "#")  # at the very start of a line, in any case


def write_solution(model: Model, point: list[Number], path: Path) -> None:
    """Write a point so that floating-point solvers read it, and oddcut reads it exactly."""
    objective = model.objective(point)
    text = _decimal(objective)
    if len(text) > _FIRST_LINE and objective.denominator != 1:
        text = f"{gmp.mpfr(objective, 64):.17g}"
    lines = [f"=obj= {text}\n"]
    for name, value in zip(column_names(model), point):
        if value:
            indent = " " * name.lower().startswith(_SKIPPED_BY_SCIP)
            lines.append(f"{indent}{name} {_decimal(value)}\n")
    write_atomically(path, "".join(lines))


def _decimal(value: Number) -> str:
    """The exact decimal, or else one to which no simpler fraction rounds, marked as rounded."""
    text = format_number(value)
    if "/" not in text:
        return text
    # Fractions with denominators below 10^d are more than 10^-2d apart. A float needs 17 digits.
    d = len(text.partition("/")[2])
    places = max(2 * d, d + 16)
    scaled = (2 * abs(value.numerator) * gmp.mpz(10) ** places // value.denominator + 1) // 2
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}{ROUNDED}"
