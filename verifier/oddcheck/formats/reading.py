"""The options that turn a graph or a table into a model, and what they mean in words.

They travel inside certificates, so they are untrusted: plain JSON data that names no other file.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from oddcheck.errors import InputError
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.numbers import JSON_SAFE, Number, NumberReader, format_number, quote

Reading = dict[str, Any]

PROBLEMS = ("perfect", "max-weight", "2-factor")
GRAPH_OPTIONS = ("problem", "maximize", "degrees")
TABLE_OPTIONS = ("columns", "header", "decimal", "names", "comments", "capacity", "constraints")
POINT_OPTIONS = (
    *("table", "id", "coordinates", "group", "metric", "scale"),
    *("header", "decimal", "comments"),
)
TABLES = ("points", "matrix", "assignment")  # besides a list of edges
POINT_METRICS = ("euclidean", "sqeuclidean", "cityblock", "chebyshev")
_ANY_FILE = ("encoding", "infinity", "recorded")
# Which bounds and sides are infinite, besides `inf`.
_INFINITIES = {
    "1e20": "with a bound or side of 1e20 or more infinite, if it has an exponent",
    "1e30": "with every bound and side finite but inf and 1e30",
    "off": "with every bound and side finite but inf",
}


def _is_side(value: Any) -> bool:
    return value is None or type(value) is str or (type(value) is int and abs(value) <= JSON_SAFE)


def _is_range(value: Any) -> bool:
    return type(value) is list and len(value) == 2 and all(map(_is_side, value))


def _is_constraint(value: Any) -> bool:
    return (
        type(value) is dict
        and value.keys() - {"value"} == {"column", "range"}
        and type(value["column"]) is type(value.get("value", "")) is str
        and _is_range(value["range"])
    )


_OPTIONS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "encoding": ("the name of an encoding", lambda v: type(v) is str),
    "infinity": ("1e20, 1e30 or off", lambda v: type(v) is str and v in _INFINITIES),
    "snapped": ("an object", lambda v: type(v) is dict),  # These two are in `adjustments`.
    "widened": ("a number, as a string", lambda v: type(v) is str),
    "recorded": ("true or false", lambda v: type(v) is bool),
    "problem": ("perfect, max-weight or 2-factor", lambda v: v in (*PROBLEMS, "flow")),
    "maximize": ("true or false", lambda v: type(v) is bool),
    "neighbours": ("a positive integer", lambda v: type(v) is int and 0 < v <= JSON_SAFE),
    "degrees": (
        "an object that gives vertices a range [low, high]",
        lambda v: type(v) is dict and all(type(k) is str and _is_range(v[k]) for k in v),
    ),
    "columns": (
        "the names of two or three columns",
        lambda v: type(v) is list and len(v) in (2, 3) and all(type(x) is str for x in v),
    ),
    "table": ("points, matrix or assignment", lambda v: v in TABLES),
    "id": ("the name of a column", lambda v: type(v) is str),
    "group": ("the name of a column", lambda v: type(v) is str),
    "coordinates": (
        "the names of some columns",
        lambda v: type(v) is list and len(v) > 0 and all(type(x) is str for x in v),
    ),
    "metric": (" or ".join(POINT_METRICS), lambda v: v in POINT_METRICS),
    "scale": ("a number", lambda v: v is not None and _is_side(v)),
    "header": ("true or false", lambda v: type(v) is bool),
    "comments": ("true or false", lambda v: type(v) is bool),
    "decimal": ("point or comma", lambda v: v in ("point", "comma")),
    "names": ("exact or loose", lambda v: v in ("exact", "loose")),
    "study": ("an object", lambda v: type(v) is dict),  # which `oddcheck.study` reads
    "capacity": ("the name of a column", lambda v: type(v) is str),
    "constraints": (
        "a list of objects with a column, a range [low, high] and perhaps a value",
        lambda v: type(v) is list and all(map(_is_constraint, v)),
    ),
}


def check_reading(reading: Any) -> Reading:
    """A copy of the options, once each is known and has the right shape."""
    if type(reading) is not dict:
        raise InputError("the reading options must be an object")
    for key, value in reading.items():
        if key not in _OPTIONS:
            raise InputError(f"{quote(str(key))} is not a reading option")
        shape, fits = _OPTIONS[key]
        if not fits(value):
            raise InputError(f"the option '{key}' must be {shape}")
    return dict(reading)


def as_recorded(reading: Reading) -> Reading:
    """The options with which to read a certificate's file again.

    What a certificate leaves unsaid keeps its meaning for ever. So its rule for infinity is
    `1e30`, and a doubt that version 0.1.0 did not see is settled as it was there, with a warning.
    """
    return reading | {"recorded": True}


def allow_only(reading: Reading, options: Collection[str], files: str) -> None:
    """Refuse an option that would have no effect on this kind of file."""
    for key in reading:
        if key not in _ANY_FILE and key not in options:
            flag = "--budget, --total or --count" if key == "constraints" else f"--{key}"
            flag = f"--{reading[key]}" if key == "table" else flag
            needs = " without --points" * (key in POINT_OPTIONS and files == "tables")
            raise InputError(f"{flag} does not apply to {files}{needs}")


def read_range(sides: list[Any], reader: NumberReader) -> list[Number | None]:
    """The exact sides of a range `[low, high]` in the options."""
    try:
        return [reader.parse(side) if type(side) is str else side for side in sides]
    except ValueError as error:
        raise InputError(f"in the reading options, {error}") from None


def describe_reading(reading: Reading) -> str | None:
    """The problem that the options ask for, in words; None for a model that is read as it is.

    Nothing is cut short: a certificate could hide what it changes in the part left out.
    """
    reading = check_reading(reading)
    parts = [_problem(reading)] if "problem" in reading else []
    parts += ["a matched study on a table of subjects"] * ("study" in reading)
    if reading.get("maximize") and not parts:
        parts.append("with the objective maximised")
    if "table" in reading:
        parts.append(_table(reading))
    if "columns" in reading:
        parts.append("from the columns " + ", ".join(map(repr, reading["columns"])))
    if "capacity" in reading:
        parts.append(f"with each edge used at most {reading['capacity']!r} times")
    for constraint in reading.get("constraints", []):
        column, amount = repr(constraint["column"]), _range(constraint["range"])
        if "value" in constraint:
            parts.append(f"with {amount} edges whose {column} is {constraint['value']!r}")
        else:
            parts.append(f"with a total {column} of {amount}")
    if "header" in reading:
        parts.append(f"read {'with' if reading['header'] else 'without'} a header")
    if "decimal" in reading:
        parts.append(f"read with a decimal {reading['decimal']}")
    if reading.get("names") == "loose":
        parts.append("with names compared loosely")
    if "comments" in reading:
        parts.append(f"with # as the start of a {'comment' if reading['comments'] else 'name'}")
    if "infinity" in reading:
        parts.append(_INFINITIES[reading["infinity"]])
    if "encoding" in reading:
        parts.append(f"read as {reading['encoding']!r}")
    return ", ".join(parts) or None


def _problem(reading: Reading) -> str:
    problem = reading["problem"]
    maximize = problem == "max-weight" or reading.get("maximize")
    goal = "maximum-weight" if maximize else "minimum-cost"
    kind, degree = {
        "perfect": ("perfect matching", "exactly 1"),
        "max-weight": ("matching", "at most 1"),
        "2-factor": ("2-factor", "exactly 2"),
        "flow": ("flow", "unlimited"),
    }[problem]
    if reading.get("table") == "assignment" or "group" in reading:
        kind = "assignment" if problem == "perfect" else kind
        kind += f" (degree {degree}, but with no least degree in the larger group)"
    if "degrees" in reading:
        listed = len(reading["degrees"])
        kind = f"b-matching (degrees from a table for {listed} vertices, {degree} for any other)"
        if reading.get("table") == "assignment" or "group" in reading:
            kind += ", where those others have no least degree in the larger group"
    if "neighbours" in reading:
        kind += f" in the {reading['neighbours']}-nearest-neighbour graph, not the complete graph"
    return f"{goal} {kind}"


def _table(reading: Reading) -> str:
    if reading["table"] == "matrix":
        return "of the points of a symmetric matrix"
    if reading["table"] == "assignment":
        return "of a matrix's rows with its columns"
    words = "of points" + f" named by {reading.get('id')!r}" * ("id" in reading)
    words += f" in the two groups of {reading.get('group')!r}" * ("group" in reading)
    words += f", by {reading.get('metric', 'euclidean')} distance"
    if "coordinates" in reading:
        words += " in " + ", ".join(map(repr, reading["coordinates"]))
    if "scale" in reading:
        (scale,) = read_range([reading["scale"]], NumberReader(DEFAULT_LIMITS))
        words += f", rounded at the scale {format_number(scale)}"
    return words


def _range(sides: list[Any]) -> str:
    exact = read_range(sides, NumberReader(DEFAULT_LIMITS))
    low, high = (None if side is None else format_number(side) for side in exact)
    if low is None:
        return "any number of" if high is None else f"at most {high}"
    if high is None:
        return f"at least {low}"
    return f"exactly {low}" if low == high else f"{low} to {high}"
