"""Tables of subjects in, and matched rows out: files, pandas and Polars frames, and mappings."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.document import Document
from oddcheck.formats.reading import Reading, check_reading
from oddcheck.formats.source import read_text
from oddcheck.formats.table import Table, tidy
from oddcheck.limits import Limits
from oddcheck.study.columns import MISSING, Sheet, read_sheet
from oddcheck.study.design import Design
from oddcut.io.output import Path
from oddcut.io.writers.pairs import write_rows

Columns = dict[str, list[Any]]
_DECIMAL = re.compile(r"^-?[0-9]+([.,])[0-9]+$", re.MULTILINE)
_LEVELS = ("category", "categorical", "enum")  # how the types of factors start


class Source:
    """A user's table. `sheet` has the columns of a file, or those of a frame that are used."""

    def __init__(
        self,
        data: Any,
        design: Design,
        reading: Reading,
        limits: Limits,
        warn: Callable[[str], None],
    ) -> None:
        self.reading, self._warn, self.design = check_reading(reading), warn, design
        self.file = os.fspath(data) if isinstance(data, str | os.PathLike) else None
        self.library = next(
            (name for kind in type(data).__mro__ if (name := _library(kind)) is not None), None
        )
        if self.file is not None:
            text = read_text(self.file, limits, reading.get("encoding"), self.warn)
            with self.placing_errors():
                if not text or text.isspace():
                    raise InputError("the file is empty")
                self.sheet = read_sheet(Document(text, limits), reading, design.columns)
        elif isinstance(data, Mapping) or (self.library and type(data).__name__ != "Series"):
            self.frame = data.collect() if type(data).__name__ == "LazyFrame" else data
            self._read_frame(limits)
        else:
            kinds = "a path, a pandas or Polars frame, or a mapping of columns"
            raise InputError(f"the subjects must be {kinds}, not a {type(data).__name__}")

    def _read_frame(self, limits: Limits) -> None:
        """Cells become the text that a file would hold, so `oddcheck` takes the frame's CSV."""
        self._keys = list(self.frame.columns if self.library else self.frame)
        plain = Table(Document("1,2", limits), {"decimal": "point"})
        titles, spelling = [tidy(str(key)) for key in self._keys], self.reading.get("names")
        cells: list[Sequence[str]] = [()] * len(titles)
        self.sheet, factors = Sheet(titles, cells, (), plain, spelling), list(self.design.factors)
        for name in self.design.columns:
            if (k := self.sheet.find(name)) is not None:
                column = self._column(k)
                cells[k] = list(map(tidy, _texts(column)))
                self.sheet.lines = range(max(len(cells[k]), len(self.sheet.lines)))
                levels = str(getattr(column, "dtype", "")).lower().startswith(_LEVELS)
                if levels and name in (*self.design.covariates, *self.design.balance):
                    factors.append(name)
        if len({len(column) for column in cells if isinstance(column, list)}) > 1:
            raise InputError("the columns differ in length")
        self.design = replace(self.design, factors=list(dict.fromkeys(factors)))

    def _column(self, k: int) -> Any:
        return self.frame.iloc[:, k] if self.library == "pandas" else self.frame[self._keys[k]]

    def warn(self, message: str) -> None:
        self._warn(message if self.file is None else f"{self.file}: {message}")

    def put_aside(self) -> None:
        """Once the values are read: pass on the warnings, and keep the cells in little room."""
        document = self.sheet.table.document
        for message in document.warnings.values():
            self.warn(message)
        self._packed = ["\n".join(column) for column in self.sheet.cells]
        self.sheet.cells, document.text = (), ""

    def cells(self, k: int) -> list[str]:
        """Of one column. No tidy cell holds a line feed."""
        return self._packed[k].split("\n")

    def place(self, line: int) -> str:
        return f"position {line}" if self.file is None else f"line {line}"

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self.file is not None:
                raise InputError(error.cause, self.file, error.line) from None
            place = None if error.line is None else f"the row at {self.place(error.line)}"
            raise InputError(error.cause, place) from None

    def like_it(self, columns: Columns) -> Any:
        """A frame of the user's library, or else the mapping."""
        return __import__(self.library).DataFrame(columns) if self.library else columns

    def rows(self, rows: list[int], added: Columns) -> Any:
        """Some rows with all their columns and some more, as the kind of table that was given."""
        if self.library == "pandas":
            return self.frame.iloc[rows].assign(**added)
        if self.library == "polars":
            return self.frame[rows].hstack(self.like_it(added))
        if self.file is None:
            columns = {key: list(column) for key, column in self.frame.items()}
        else:
            titles = enumerate(self.sheet.titles)
            columns = {title: self._typed(self.cells(k)) for k, title in titles}
        return {key: [column[i] for i in rows] for key, column in columns.items()} | added

    def _typed(self, cells: Sequence[str]) -> list[Any]:
        """Numbers if a column holds only those, and else its texts; None for a missing value."""
        given = [cell for cell in set(cells) if not MISSING.fullmatch(cell)]
        values: list[Any] = given
        with suppress(InputError, OverflowError):
            numbers = self.sheet.table.numbers(given, "", self.sheet.lines)
            if not any(cell[0] == "0" and cell[1:2].isdigit() for cell in given):  # as in 007
                values = numbers if set(map(type, numbers)) <= {int} else list(map(float, numbers))
        return list(map(dict(zip(given, values)).get, cells))

    def write(self, path: Path, rows: list[int], added: Columns) -> None:
        """The same as CSV. A file keeps its cells, and with a semicolon its decimal mark."""
        sheet, texts = self.sheet, [[f"{x:.15g}" for x in column] for column in added.values()]
        places = range(len(sheet.titles))
        cells = (self.cells(k) if self.file else _texts(self._column(k)) for k in places)
        separator = ";" if sheet.table.separator == ";" else ","
        if self._has_decimal_commas():
            texts = [[cell.replace(".", ",") for cell in column] for column in texts]
        columns = [*([column[i] for i in rows] for column in cells), *texts]
        write_rows(path, [*sheet.titles, *added], zip(*columns), separator)

    def _has_decimal_commas(self) -> bool:
        if "decimal" in self.reading or self.sheet.table.separator != ";":
            return self.reading.get("decimal") == "comma"
        return {mark for column in self._packed for mark in _DECIMAL.findall(column)} != {"."}


def _library(kind: type) -> str | None:
    name = kind.__module__.partition(".")[0]
    return name if name in ("pandas", "polars") else None


def _texts(column: Any) -> list[str]:
    """A float is the decimal that it prints as, in its own precision."""
    if isinstance(column, str) or not hasattr(column, "__len__"):
        raise InputError(f"a column must be a sequence, not a {type(column).__name__}")
    if str(getattr(column, "dtype", "")).lower() == "float32" and hasattr(column, "to_numpy"):
        column = column.to_numpy()
    texts = ["" if value is None else str(value) for value in column]
    return ["" if text in ("nan", "<NA>", "NaT") else text for text in texts]
