"""Reads the solution files of oddcut, MIPLIB, SCIP and HiGHS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from oddcheck import gmp
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.document import Document
from oddcheck.formats.matrix import unique_names
from oddcheck.kernel.points import check_point
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, quote, whole
from oddcut.io.writers.names import column_names, spellings
from oddcut.io.writers.solution import ROUNDED

Line = tuple[int, str]  # its number, and its text without the blanks around it
Entry = tuple[int, str | int, str]  # a line's number, a column's name or index, and its value

# What SCIP puts above the values, and after each one.
_HEADINGS = ("=obj=", "solution status:", "objective value:")
_COST_NOTE = re.compile(r"\s\(obj:[^()]*\)$")
_GLPK_COLUMN = re.compile(r"j ([0-9]{1,12}) (?:[blufs] )?(\S+)")
_NO_POINT = "it holds no point"

# Other solvers take a value this close to an integer for that integer.
_INTEGER_NOISE = 10**5
# They print 13 to 15 digits, of which the last few are noise; in tables for reading, 6 digits.
_TRUSTED_DIGITS = (12, 9, 5)


def parse_solution(model: Model, content: str, file: str, limits: Limits) -> list[Number]:
    """The point in a file's text. A column that is left out is zero; the objective is not read.

    If only floating-point noise keeps the point from being feasible, that noise is removed.
    """
    values = solution_values(model, content, file, limits)
    return without_noise(model, [values.get(j, 0) for j in range(model.columns)])


def solution_values(
    model: Model, content: str, file: str, limits: Limits, foreign: dict[str, Number] | None = None
) -> dict[int, Number]:
    """The values that are listed, by column. Other names are refused, or put into `foreign`."""
    # A fraction's rounded decimal is up to three times as long as its numerator or denominator.
    rounded = Document("", replace(limits, digits=3 * limits.digits + 20))
    document = Document(content, limits)
    lines = list(enumerate(map(str.strip, document.text.split("\n")), 1))
    values: dict[int, Number] = {}
    try:
        entries = list(_entries([line for line in lines if line[1]]))
        columns = _columns(model, entries)
        for line, name, text in entries:
            if name not in columns:
                if str(name).startswith(("#", *_HEADINGS)) or (not name and text[0] == "#"):
                    continue
                if foreign is not None and name != "":
                    with suppress(InputError):
                        foreign[str(name)] = rounded.number(text, line)
                        continue
                found = quote(lines[line - 1][1])
                raise InputError(f"expected a column and its value, found {found}", line=line)
            if columns[name] in values:
                raise InputError(f"the column {quote(str(name))} has two values", line=line)
            if text.endswith(ROUNDED) and "." in text:
                error = gmp.mpq(1, 2 * gmp.mpz(10) ** len(text[: -len(ROUNDED)].partition(".")[2]))
                text = format_number(_simplest(rounded.number(text, line), error))
            values[columns[name]] = document.number(text, line)
    except InputError as problem:
        raise InputError(problem.cause, file, problem.line) from None
    return values


def _entries(lines: list[Line]) -> Iterator[Entry]:
    texts = [text for _, text in lines]
    first = texts[0] if texts else ""
    if first == "Model status":
        return _highs_raw(lines)
    if first == "Columns" or first.startswith("Model status:"):
        return _highs_table(lines)
    if first.startswith("c Problem:"):
        return _glpk_raw(lines)
    if not texts or "no solution available" in texts[:2]:
        raise InputError(_NO_POINT)
    return ((line, *_name_and_value(_COST_NOTE.sub("", text))) for line, text in lines)


def _name_and_value(text: str) -> tuple[str, str]:
    *words, value = text.split()
    return " ".join(words), value


def _highs_raw(lines: list[Line]) -> Iterator[Entry]:
    """HiGHS's default, `# Columns N` and N lines. With a negative N, each ends in an index."""
    for k, (line, text) in enumerate(lines):
        if text.startswith("# Dual"):
            break
        if match := re.fullmatch(r"# Columns (-?)([0-9]{1,12})( sparse)?", text):
            body = list(takewhile(lambda item: item[1][:2] != "# ", lines[k + 1 :]))
            if len(body) != int(match[2]):
                raise InputError(f"expected {match[2]} columns, found {len(body)}", line=line)
            for line, text in body:
                yield line, *_name_and_value(text.rsplit(None, 1)[0] if match[1] else text)
            return
    raise InputError(_NO_POINT)


def _highs_table(lines: list[Line]) -> Iterator[Entry]:
    """HiGHS's pretty style: index, maybe a status, both bounds, the value, ..., the name."""
    body = list(takewhile(lambda item: item[1] != "Rows", lines[2:]))
    if lines[0][1] != "Columns":
        raise InputError(_NO_POINT)
    for line, text in body:
        words = [word for word in text.split()[1:-1] if not word[0].isupper()]
        if len(words) < 3:
            raise InputError(_NO_POINT, line=line)
        yield line, text.split()[-1], words[2]


def _glpk_raw(lines: list[Line]) -> Iterator[Entry]:
    """GLPK's style, which HiGHS writes too: `j INDEX VALUE`, or `j INDEX STATUS VALUE DUAL`."""
    matches = [(line, _GLPK_COLUMN.match(text)) for line, text in lines]
    if not any(match for _, match in matches):
        raise InputError(_NO_POINT)
    return ((line, int(match[1]) - 1, match[2]) for line, match in matches if match)


def _columns(model: Model, entries: list[Entry]) -> dict[str | int, int]:
    """The columns by name, in the spelling that fits the file best; ours wins a tie."""
    used = {name for _, name, _ in entries if not str(name).startswith(_HEADINGS)}
    if used and all(isinstance(name, int) for name in used):
        return {j: j for j in range(model.columns)}
    names = column_names(model)
    if not used.issubset(names):
        as_typed = [" ".join(name.split()) or "_" for name in model.column_names]
        others = [unique_names(["=obj=", *as_typed])[1:], *spellings(model.column_names)]
        names = max(names, *others, key=lambda spelling: len(used.intersection(spelling)))
    return {name: j for j, name in enumerate(names)}


def without_noise(model: Model, point: list[Number]) -> list[Number]:
    """The first feasible one of the point and its roundings, or else with just whole integers."""
    point = list(point)
    fractional = [j for j, value in enumerate(point) if value.denominator != 1]
    for j in fractional:
        nearest = int((2 * point[j] + 1) // 2)
        if model.integer[j] and abs(point[j] - nearest) * _INTEGER_NOISE < 1:
            point[j] = nearest
    continuous = [j for j in fractional if not model.integer[j]]
    if not continuous or _is_feasible(model, point):
        return point
    for digits in _TRUSTED_DIGITS:
        guess = list(point)
        for j in continuous:
            guess[j] = _simplest(point[j], gmp.mpq(max(1, abs(point[j]))) / 10**digits)
        if _is_feasible(model, guess):
            return guess
    return point


def _is_feasible(model: Model, point: list[Number]) -> bool:
    try:
        check_point(model, point)
    except Rejected:
        return False
    return True


def _simplest(value: Number, error: Number) -> Number:
    """The fraction of least denominator within `error` of the value, by continued fractions."""
    nearest = int((2 * value + 1) // 2)
    if abs(value - nearest) <= error:
        return nearest
    low, high = gmp.mpq(value - error), gmp.mpq(value + error)
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, p_before, q_before = 1, 0, 0, 1
    while (ceiling := -(-a // b)) * d > c:  # No integer lies from a/b to c/d.
        term = ceiling - 1
        p, q, p_before, q_before = term * p + p_before, term * q + q_before, p, q
        a, b, c, d = d, c - term * d, b, a - term * b
    return whole(gmp.mpq(ceiling * p + p_before, ceiling * q + q_before))
