"""The columns that a design names, from a table as people save it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import compress, zip_longest
from typing import Any

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.edge_columns import TITLE_ROWS
from oddcheck.formats.reading import Reading
from oddcheck.formats.table import Table, fold, is_number, title_key, unit_of
from oddcheck.numbers import format_number, quote
from oddcheck.study.design import FITTED, Design

Column = list[Any]  # all numbers or all texts, with None for a missing value

MISSING = re.compile(r"|\.|\?|-|na|n/a|<na>|nan|null|#n/a|#ref!|#value!|#div/0!", re.I)
_TRUTHS = {"yes": 1, "no": 0, "true": 1, "false": 0}
_ARMS = _TRUTHS | {"1": 1, "0": 0, "y": 1, "n": 0, "t": 1, "f": 0, "treated": 1, "control": 0}


@dataclass
class Sheet:
    """A table of subjects. Row i starts on `lines[i]`, and has `cells[k][i]` under `titles[k]`."""

    titles: list[str]
    cells: Sequence[Sequence[str]]
    lines: Sequence[int]
    table: Table  # which knows how numbers are spelled
    spelling: str | None  # the option `names`

    def find(self, name: str) -> int | None:
        """The place of the column with that title, or failing that, with one spelled like it."""
        places = [k for k, title in enumerate(self.titles) if title == name] or [
            k
            for k, title in enumerate(self.titles)
            if title and title_key(title) == title_key(name)
        ]
        if len(places) > 1:
            raise InputError(f"two columns have the title {quote(name)}")
        return places[0] if places else None

    def columns(self, design: Design) -> dict[str, Column]:
        """The values of every column that the design uses, and of no other."""
        levels = {design.treat, *design.factors} | ({*design.grouped} - {*design.measured})
        fitted = {*FITTED} & {*design.calipers} if design.treat else set()
        fitted -= {*replace(design, calipers={}).columns}
        found: dict[str, Column] = {}
        places: dict[int, str] = {}
        for name in design.columns:
            if (k := self.find(name)) is None and name in fitted:
                continue
            if k is None:
                listed = ", ".join(map(quote, filter(None, self.titles[:30])))
                raise InputError(f"the table has no column {quote(name)}, only {listed}")
            if places.setdefault(k, name) != name:
                raise InputError(f"{quote(places[k])} and {quote(name)} name one column")
            cells = self.cells[k]
            absent = set(filter(MISSING.fullmatch, set(cells))) if name != design.id else {""}
            present = [cell not in absent for cell in cells]
            given: Column = list(compress(cells, present))
            if name != design.id:
                lines = list(compress(self.lines, present))
                given = self._values(given, lines, name, name in levels)
            if len(given) < len(cells):
                following = iter(given)
                given = [next(following) if there else None for there in present]
            found[name] = given
        return found

    def _values(self, cells: list[str], lines: list[int], name: str, any_text: bool) -> Column:
        """One word among numbers is taken for a slip, unless the column is to hold levels."""
        distinct = dict.fromkeys(cells)
        if all(cell.lower() in _TRUTHS for cell in distinct):
            return [_TRUTHS[cell.lower()] for cell in cells]
        if any_text:
            with suppress(InputError):
                if all(map(is_number, distinct)):
                    return self.table.numbers(cells, name, lines)
        elif any(map(is_number, distinct)) or all(map(unit_of, distinct)):
            try:
                return self.table.numbers(cells, name, lines)
            except InputError as error:
                hint = "; if the column holds levels, give --factor" * error.cause.endswith(
                    "number"
                )
                raise InputError(error.cause + hint, line=error.line) from None
        spelled: dict[str, str] = {}
        for cell in distinct:
            distinct[cell] = (
                cell if self.spelling == "exact" else spelled.setdefault(fold(cell), cell)
            )
            if distinct[cell] != cell and self.spelling is None:
                raise InputError(
                    f"{quote(spelled[fold(cell)])} and {quote(cell)} in column {quote(name)} "
                    "differ only in spelling: give --names loose for one level, or --names exact",
                    line=lines[cells.index(cell)],
                )
        return list(map(distinct.__getitem__, cells))


def read_sheet(document: Document, reading: Reading, names: Sequence[str]) -> Sheet:
    """The header is the first row that holds the most of `names`."""
    table, wanted = Table(document, {**reading, "comments": False}), set(map(title_key, names))

    def known(row: list[str]) -> int:
        return len(wanted.intersection(map(title_key, row)))

    best = max(map(known, table.rows[:TITLE_ROWS]))
    table.adopt_header(lambda row: known(row) > best)
    scores = list(map(known, table.rows[:TITLE_ROWS]))
    if first := scores.index(max(scores)):
        document.warn("the table starts here; the text above is ignored", line=table.lines[first])
    titles, rows, lines = table.rows[first], table.rows[first + 1 :], table.lines[first + 1 :]
    if not rows:
        raise InputError("the table has a header, but no subjects")
    if table.separator in " \t" and all(len(row) == len(titles) + 1 for row in rows):
        titles = ["", *titles]  # R gives the names of the rows no title.
    if len(titles) * len(rows) > max(document.limits.count, len(document.text)):
        raise InputError("the table has too many blank cells (raise --max-count)")
    for row, line in zip(rows, lines):
        if len(row) > len(titles) or (len(row) < len(titles) and table.separator == " "):
            hint = ": quote a cell that holds a comma" * (table.separator == ",")
            cause = f"the row has {len(row)} cells, and the header {len(titles)}{hint}"
            raise InputError(cause, line=line)
    cells, table.rows = [column[1:] for column in zip_longest(titles, *rows, fillvalue="")], []
    return Sheet(titles, cells, lines, table, reading.get("names"))


def label(value: Any) -> str:
    """A value of a column, as the name of a level."""
    return "(missing)" if value is None else value if type(value) is str else format_number(value)


def arms(column: Column, design: Design) -> list[int]:
    """1 for the treated, and 0 for the controls."""
    levels, name = {value: fold(label(value)) for value in column}, quote(str(design.treat))
    listed = ", ".join(quote(label(value)) for value in list(levels)[:8])
    if design.treated is None:
        if not _ARMS.keys() >= set(levels.values()):
            cause = f"the treatment {name} is not 1/0, yes/no or TRUE/FALSE, but {listed}"
            raise InputError(f"{cause}: give --treated LEVEL")
        arm = {value: _ARMS[key] for value, key in levels.items()}
    else:
        wanted = fold(design.treated)
        wanted = wanted if wanted in levels.values() else str(_TRUTHS.get(wanted, wanted))
        exact = design.treated in levels
        arm = {v: int(v == design.treated if exact else key == wanted) for v, key in levels.items()}
    if len(set(arm.values())) < 2:
        lacking = "control" if all(arm.values()) else "treated subject"
        raise InputError(f"there is no {lacking}: the treatment {name} holds {listed}")
    return list(map(arm.__getitem__, column))


def digest(column: Column) -> str:
    """It changes with any value, but not with how a number or a missing value is spelled."""
    exact = gmp.mpq  # Python refuses to spell a very long int.
    distinct = dict(zip(map(id, column), column))  # Equal cells were read as one object.
    spelled = {
        k: (v or "") if v is None or type(v) is str else str(exact(v)) for k, v in distinct.items()
    }
    texts = map(spelled.__getitem__, map(id, column))
    return sha256("\n".join(texts).encode()).hexdigest()
