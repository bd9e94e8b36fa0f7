"""What the text readers share: lines in blocks, numbers with their lines, and warnings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from oddcheck.conversion import HUGE
from oddcheck.errors import InputError
from oddcheck.limits import Limits
from oddcheck.numbers import Number, NumberReader, quote

_BLOCK = 2**15  # characters; small enough that a block's fields stay in the processor's cache
INFINITY_WORDS = frozenset({"inf", "infinity"})
INFINITY = re.compile(r"[+\-−]?(?:inf|infinity|∞)", re.IGNORECASE | re.ASCII)
_EXPONENT = re.compile("[eEdD]")


class Document:
    """The text of one file while it is read. The text ends with a line feed."""

    def __init__(self, text: str, limits: Limits, reading: dict[str, Any] | None = None) -> None:
        self.text = text if text.endswith("\n") else text + "\n"
        self.limits = limits
        self.reader = NumberReader(limits)
        self.warnings: dict[str, str] = {}  # the first warning of each kind
        reading = reading or {}
        # Whether the options are a certificate's. Then no doubt is new: see `reading.as_recorded`.
        self.recorded: bool = reading.get("recorded", False)
        self.infinity: str = reading.get("infinity", "1e30" if self.recorded else "1e20")
        self.infinity_matters = False  # whether the file needs that option to be read again
        self._has_infinity = False

    def warn(self, message: str, *names: str, line: int | None = None) -> None:
        """Note a warning, with `names` in its braces, unless one of its kind is there."""
        if message not in self.warnings:
            place = "" if line is None else f"line {line}: "
            self.warnings[message] = place + message.format(*map(quote, names))

    def blocks(
        self, start: int = 0, end: int | None = None, line: int = 1
    ) -> Iterator[tuple[range, str]]:
        """Cut a stretch of whole lines into blocks; give each with the numbers of its lines."""
        end = len(self.text) if end is None else end
        while start < end:
            stop = self.text.find("\n", start + _BLOCK, end) + 1 or end
            block = self.text[start:stop]
            lines = range(line, line + block.count("\n"))
            yield lines, block
            start, line = stop, lines.stop

    def number(self, text: str, line: int | None) -> Number:
        """The exact value of a number on the given line."""
        try:
            return self.reader.parse(text)
        except ValueError as error:
            raise InputError(str(error), line=line) from None

    def numbers(self, texts: list[str], lines: Sequence[int]) -> list[Number]:
        """`number` of every item, in bulk."""
        try:
            return self.reader.parse_all(texts)
        except ValueError:
            return list(map(self.number, texts, lines))

    def weights(self, texts: list[str], lines: Sequence[int]) -> list[Number]:
        """`numbers`, with the float `inf` for an infinity of either sign, which forbids a pair."""
        try:
            return self.reader.parse_all(texts)
        except ValueError:
            return [
                self.forbid(text, line) if INFINITY.fullmatch(text) else self.number(text, line)
                for text, line in zip(texts, lines)
            ]

    def forbid(self, text: str, line: int) -> float:
        self.warn("a weight of {} forbids its pair", text, line=line)
        return inf

    def count(self, text: str, line: int, listed: bool = False) -> int:
        """A number of things that the file declares. Those that it lists need no limit."""
        count = self.number(text, line)
        if count < 0 or count.denominator != 1:
            raise InputError(f"{quote(text)} is not a count", line=line)
        if count > max(self.limits.count, len(self.text) * listed):
            cause = f"the count {quote(text)} is above {self.limits.count} (raise --max-count)"
            raise InputError(cause, line=line)
        return int(count)

    def side(self, text: str, line: int | None) -> Number:
        """A bound or right-hand side. An infinite one is a float, until `finite` removes it."""
        if text.lstrip("+-").lower() in INFINITY_WORDS:
            self._has_infinity = True
            return -inf if text.startswith("-") else inf
        value = self.number(text, line)
        if abs(value) < HUGE:
            return value
        return self.as_side(value, text, line, abs(value) == 10**30 and len(text) <= 30)

    def as_side(self, value: Number, text: str, line: int | None, is_1e30: bool = False) -> Number:
        """A number that was spelled `text`, or the infinity that it stands for in a bound or side.

        `is_1e30` says whether the rule of that name takes it for infinite.
        """
        if abs(value) < HUGE:
            return value
        by_rule = {"1e20": bool(_EXPONENT.search(text)), "1e30": is_1e30, "off": False}
        infinite = by_rule[self.infinity]
        self.infinity_matters |= not infinite == by_rule["1e20"] == by_rule["1e30"]
        if not infinite:
            if self.infinity != "off":
                self.warn("{} is finite here, but infinite to most solvers", text, line=line)
            return value
        advice = "for the number, write every digit or give --infinity off"
        self.warn(f"{{}} is read as infinity; {advice}", text, line=line)
        self._has_infinity = True
        return inf if value > 0 else -inf

    def sides(self, texts: list[str], lines: Sequence[int]) -> list[Number]:
        """`side` of every item, in bulk."""
        distinct = list(set(texts))
        try:
            values = self.reader.parse_all(distinct)
            if max(map(abs, values), default=0) < HUGE:
                if set(map(type, values)) != {int}:
                    return self.reader.parse_all(texts)  # Each tiny exponent must be counted.
                return list(map(dict(zip(distinct, values)).__getitem__, texts))
        except ValueError:
            pass  # an infinity, or an error that needs its line
        return list(map(self.side, texts, lines))

    def finite(self, sides: list[Number], absent: float, names: list[str]) -> list[Number]:
        """Lower (`absent` is -inf) or upper sides as the model holds them, with None for none."""
        if not self._has_infinity:
            return sides
        if -absent in sides:
            name = quote(names[sides.index(-absent)])
            cause = f"{name} must be at {'least +' if absent < 0 else 'most -'}infinity"
            raise InputError(cause + " (see --infinity)" * self.infinity_matters)
        return [None if side == absent else side for side in sides]


def split_evenly(block: str, lines: range) -> list[list[str]]:
    """The first fields of all lines, the second fields, and so on; nothing if the lines differ.

    One split of a block is several times quicker than one for each line. A zero byte, which no
    text holds, marks where the lines end.
    """
    fields = block.replace("\n", " \0 ").split()
    width = fields.index("\0")
    ends = fields[width :: width + 1]
    if len(fields) != len(lines) * (width + 1) or ends.count("\0") != len(lines):
        return []
    return [fields[k :: width + 1] for k in range(width)]
