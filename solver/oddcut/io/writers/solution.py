"""MIPLIB's `.sol` files: `=obj= VALUE`, then `name value` for each column that is not zero."""

from __future__ import annotations

import re

from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.matrix import unique_names
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, quote
from oddcut.io.output import Path, write_atomically

# What SCIP puts above the values, and after each one.
_HEADINGS = ("=obj=", "solution status:", "objective value:")
_COST_NOTE = re.compile(r"\s\(obj:[^()]*\)$")


def write_solution(model: Model, point: list[Number], path: Path) -> None:
    """Write a point exactly; a value with no exact decimal is a fraction such as `1/3`."""
    lines = [f"=obj= {format_number(model.objective(point))}\n"]
    pairs = zip(_names(model), point)
    lines += [f"{name} {format_number(value)}\n" for name, value in pairs if value]
    write_atomically(path, "".join(lines))


def parse_solution(model: Model, content: str, file: str, limits: Limits) -> list[Number]:
    """The point in a file's text. A column that is left out is zero; the objective is not read."""
    document = Document(content, limits)
    columns = {name: j for j, name in enumerate(_names(model))}
    values: dict[int, Number] = {}
    try:
        for line, text in enumerate(map(str.strip, document.text.split("\n")), 1):
            *words, value = _COST_NOTE.sub("", text).split() or [""]
            name = " ".join(words)
            if name not in columns:
                if not text or text.startswith(("#", *_HEADINGS)):
                    continue
                raise InputError(f"expected a column and its value, found {quote(text)}", line=line)
            if columns[name] in values:
                raise InputError(f"the column {quote(name)} has two values", line=line)
            values[columns[name]] = document.number(value, line)
    except InputError as error:
        raise InputError(error.cause, file, error.line) from None
    return [values.get(j, 0) for j in range(model.columns)]


def _names(model: Model) -> list[str]:
    """The columns' names, changed only where a line of the file could not tell them apart."""
    names = [" ".join(name.split()) or "_" for name in model.column_names]
    return unique_names(["=obj=", *names])[1:]
