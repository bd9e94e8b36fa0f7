"""How a certificate's model may differ from the user's own, if its `reading` says so.

The checker does not guess what a float meant. It confirms that each difference is as small as a
rounding error, and no more than the certificate declares; and it shows that declaration.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from oddcheck.errors import InputError
from oddcheck.numbers import Number, format_number, parse_number

KEYS = ("snapped", "widened")
_SIDES = {"row_lower": -1, "row_upper": 1}


def is_tolerance(value: Number) -> bool:
    """A wider one would make it another model."""
    return bool(0 <= 1000 * value <= 1)


@dataclass
class Adjustments:
    count: int = 0  # of numbers that were moved
    largest: Number = 0  # move
    tolerance: Number = 0  # by which sides were then moved outward
    words: str = ""  # all that, for the user; empty if nothing is declared

    @staticmethod
    def of(reading: dict[str, Any]) -> Adjustments:
        found, parts = Adjustments(), []
        try:
            if "snapped" in reading:
                found.count, largest = reading["snapped"]["count"], reading["snapped"]["largest"]
                if type(found.count) is not int or not 0 < found.count < 2**53:
                    raise ValueError
                found.largest = _number(largest)
                some = "1 rounding error" if found.count == 1 else f"{found.count} rounding errors"
                parts.append(f"{some} of at most {largest} removed")
            if "widened" in reading:
                found.tolerance = _number(reading["widened"])
                if not is_tolerance(found.tolerance):
                    raise ValueError
                parts.append(f"rows widened by {reading['widened']}")
        except (KeyError, TypeError, ValueError):
            raise InputError("'snapped' or 'widened' is not valid") from None
        found.words = ", ".join(parts)
        return found

    def covers(self, field: str, certified: Any, own: Any) -> bool:
        """Whether two unequal numbers differ only as declared. A move uses up one of the count."""
        if field == "integer" or certified is None or own is None:
            return False
        unwidened = certified - _SIDES.get(field, 0) * self.tolerance
        if unwidened == own:
            return True
        self.count -= 1
        return self.count >= 0 and (self._moves(own, certified) or self._moves(own, unwidened))

    def _moves(self, own: Number, new: Number) -> bool:
        """Only a decimal of 11 digits or more moves: by a millionth, or from next to 0 to it."""
        text, move = format_number(own), abs(new - own)
        is_long = "." in text and len(text.replace(".", "").lstrip("-0")) >= 11
        is_small = move * 10**6 <= abs(own) or (new == 0 and move * 10**10 <= 1)
        return bool(is_long and is_small and move <= self.largest)


def _number(text: Any) -> Number:
    if type(text) is not str:
        raise TypeError
    return parse_number(text)
