"""Strict JSON within the limits: no repeated key, no float, no NaN."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from typing import Any

from oddcheck.allowance import Allowance, memory_for, work_for
from oddcheck.errors import InputError, Rejected
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.numbers import NumberReader

_LONG_EXPONENT = re.compile(r"^[+-]?+\.?+[0-9][0-9.]*+[eEdD][+-]?+[0-9]{3,}$", re.MULTILINE)
# The memory that each mark stands for, once the text is parsed.
_BYTES = {"{": 200, "[": 100, ",": 48, '"': 32}
_LONG, _SHORT_DIGITS = 2**18, 400  # Such a text may have long lists, of numbers of so many digits.
_NAMES = ("name", "names", "reading")  # keys whose strings may look like numbers, but are not


def load_json(
    text: str, file: str, limits: Limits = DEFAULT_LIMITS, long_integers: bool = False
) -> Any:
    """Parse JSON. A number with a point or an exponent is kept as its text, and so stays exact.

    With `long_integers`, so is an integer that may be past 2^53.
    """
    decimals: list[str] = []
    places: set[int] = set()  # of those before the last model's end; a model may hold another

    def as_text(decimal: str) -> str:
        decimals.append(decimal)
        return decimal

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            raise InputError("an object repeats a key")
        if decimals and found.get("format") == "oddcut-model":
            places.update(map(id, decimals[len(places) :]))
            _drop_false_names(found, places)
        return found

    def next_list(name: str) -> Any:
        """Each list has left one constant. So if the file has one of its own, they run out."""
        if not lists:
            raise InputError(f"{name} is not a number; write null for an infinite bound")
        return lists.pop()

    def short_or_text(digits: str) -> int | str:
        return int(digits) if len(digits) < 16 else digits

    lists: list[Any] = []
    try:
        if len(text) > _LONG and limits.digits >= _SHORT_DIGITS and '"blocks"' in text:
            from oddcheck.formats.json_lists import without_long_lists

            text, lists = without_long_lists(text, memory_for(text, limits), work_for(text, limits))
            lists.reverse()
        if len(text) * (2 + max(_BYTES.values())) > limits.bytes:
            needed = sum(size * text.count(mark) for mark, size in _BYTES.items())
            memory_for(text, limits).spend(needed + 2 * len(text))
        data = json.loads(
            text,
            object_pairs_hook=without_repeats,
            parse_float=as_text,
            parse_int=short_or_text if long_integers and _has_long_digits(text) else None,
            parse_constant=next_list,
        )
        check_limits(data, limits, work_for(text, limits))
    except Rejected as error:
        raise InputError(f"the JSON is too large: {error}", file) from None
    except InputError as error:
        raise InputError(error.cause, file) from None
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", file, error.lineno) from None
    except ValueError:  # Python refuses to convert a very long integer.
        cause = "an integer past 2^53 must be a string, of at most --max-digits digits"
        raise InputError(cause, file) from None
    except RecursionError:
        raise InputError(_too_deep(limits), file) from None
    except MemoryError:
        raise InputError("the file does not fit in memory", file) from None
    return data


def _drop_false_names(model: dict[str, Any], decimals: set[int]) -> None:
    """The text of a JSON number is no name. Put None there, which the model's reader rejects."""
    if id(model.get("name")) in decimals:
        model["name"] = None
    for part in model.get("columns"), model.get("rows"):
        names = part.get("names") if type(part) is dict else None
        if type(names) is list and not decimals.isdisjoint(map(id, names)):
            names[:] = [None]


def _has_long_digits(text: str) -> bool:
    return b"0" * 16 in text.encode().translate(bytes.maketrans(b"123456789", b"0" * 9))


def _too_deep(limits: Limits) -> str:
    return f"the JSON is nested deeper than {limits.nesting} (raise --max-nesting)"


def check_limits(data: Any, limits: Limits, work: Allowance) -> None:
    """Bound the depth, the room that the file's exponents take, and the work of long numbers."""
    reader = NumberReader(limits)
    stack = [([data], 0, True)]  # items of containers, their depth, and whether they are numbers
    while stack:
        items, depth, numeric = stack.pop()
        if depth > limits.nesting:
            raise InputError(_too_deep(limits))
        with suppress(TypeError):
            sum(items)  # the quickest test that there are only integers
            continue
        types = set(map(type, items))
        if numeric and str in types:
            strings = [item for item in items if type(item) is str]
            lengths = [min(size, limits.digits) for size in map(len, strings) if size > 200]
            work.spend(sum(size * size // 20_000 for size in lengths))
            joined = "\n".join(strings)
            for number in (
                _LONG_EXPONENT.findall(joined) if any(map(joined.__contains__, "eEdD")) else ()
            ):
                try:
                    reader.parse(number)
                except ValueError as error:
                    raise InputError(str(error)) from None
        if list not in types and dict not in types:
            continue
        names, rest = [], []  # what the objects and the short lists hold, taken together
        for item in items:
            if type(item) is dict:
                names += [item[key] for key in _NAMES if key in item]
                rest += [value for key, value in item.items() if key not in _NAMES]
            elif type(item) is list and len(item) > 64:
                stack.append((item, depth + 1, numeric))
            elif type(item) is list:
                rest += item
        stack += (names, depth + 1, False), (rest, depth + 1, numeric)
