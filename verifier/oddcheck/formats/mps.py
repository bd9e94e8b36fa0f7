"""MPS, free and fixed. docs/inputs.md lists the choices made where readers disagree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, count, repeat
from math import inf
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.document import INFINITY, Document
from oddcheck.formats.matrix import ColumnNumbers, Entries, add_up, scatter, set_matrix
from oddcheck.formats.mps_layout import KEYWORDS, Layout, Section, find_sections
from oddcheck.model import Model
from oddcheck.numbers import Number, quote, whole

_MAXIMIZES = {
    sense + ending: sense == "MAX"
    for sense in ("MAX", "MIN")
    for ending in ("", "IMIZE", "IMISE", "IMUM")
}
_SETS_LOWER = frozenset({"LO", "LI", "FX", "MI", "FR", "BV"})
_SETS_UPPER = frozenset({"UP", "UI", "FX", "PL", "FR", "BV"})
_SETS_INTEGER = frozenset({"LI", "UI", "BV"})
_IMPLIED_LOWER = {"MI": None, "FR": None, "BV": 0}
_IMPLIED_UPPER = {"PL": None, "FR": None, "BV": 1}
_COMMENT = "from {} on, the line is a comment; not every reader allows that"
_SENSE_COMMENT = "the comment {} does not maximise: give --maximize, or write OBJSENSE"
_VALUELESS = frozenset(_IMPLIED_LOWER | _IMPLIED_UPPER)


def read_mps(document: Document, maximize: bool) -> tuple[Model, bool]:
    """The model, and whether the file leaves its sense open. `maximize` is the user's option."""
    sections = find_sections(document.text)
    model = _free_or_fixed(document, sections)
    if maximize or model.maximize:
        document.warnings.pop(_SENSE_COMMENT, None)
    return model, not any(section.keyword.startswith("OBJSENS") for section in sections)


def _free_or_fixed(document: Document, sections: list[Section]) -> Model:
    """Read free MPS or, failing that, fixed. If both fail, report the one that got further."""
    try:
        return _Reader(document, fixed=False).read(sections)
    except InputError as free_error:
        document.warnings.clear()
        try:
            model = _Reader(document, fixed=True).read(sections)
        except InputError as error:
            raise error if (error.line or inf) > (free_error.line or inf) else free_error from None
        document.warn("read as fixed MPS, with blanks in or for names", line=free_error.line)
        return model


class _Reader:
    def __init__(self, document: Document, fixed: bool) -> None:
        self.document, self.warn = document, document.warn
        self.layout = Layout(document, fixed)
        self.model = Model()
        self.objective: str | None = None
        self.kinds: list[str] = []  # N, E, L or G, in the order of `entries`
        self.entries: dict[str, Entries] = {}
        self.columns = ColumnNumbers(self.model.column_names)
        self.last_column = ""
        self.sides: dict[str, dict[str, Number]] = {"RHS": {}, "RANGES": {}}
        self.set_names: dict[str, str] = {}  # the set that RHS, RANGES or BOUNDS named first
        self.lower: dict[int, Number] = {}
        self.upper: dict[int, Number] = {}

    def read(self, sections: list[Section]) -> Model:
        readers = {
            "ROWS": self.read_rows,
            "COLUMNS": self.read_columns,
            "RHS": self.read_sides,
            "RANGES": self.read_sides,
            "BOUNDS": self.read_bounds,
        }
        for section in sections:
            readers.get(section.keyword, self.read_setting)(section)
        if all(section.keyword != "ROWS" for section in sections):
            raise InputError("the file has no ROWS section")
        if self.document.reader.fortran_exponent:
            self.warn(
                "the D in {} is read as an exponent, like E", self.document.reader.fortran_exponent
            )
        self.finish_columns()
        del self.columns, self.lower, self.upper  # The next step needs the most memory.
        self.finish_rows()
        return self.model

    def read_setting(self, section: Section) -> None:
        keyword, value = section.keyword, section.argument
        lines = self.document.text[section.start : section.end].split("\n")
        for line, text in enumerate(map(str.strip, lines), section.line):
            if text.startswith("*"):
                if text.upper().replace(" ", "").startswith("*SENSE:MAX"):  # as PuLP writes it
                    self.warn(_SENSE_COMMENT, text, line=line)
            elif text and (value or not keyword.startswith("OBJ")):
                raise InputError(f"expected an MPS section, found {quote(text)}", line=line)
            elif text:
                value = text
        if keyword == "NAME":
            self.model.name = value
        elif keyword == "OBJNAME":
            self.objective = value
        elif keyword.startswith("OBJSENS"):
            if value.upper() not in _MAXIMIZES:
                cause = f"OBJSENSE must be MAX or MIN, not {quote(value)}"
                raise InputError(cause, line=section.line - 1)
            self.model.maximize = _MAXIMIZES[value.upper()]

    def read_rows(self, section: Section) -> None:
        def rewrite(fields: list[str], line: int) -> Sequence[Any]:
            if len(fields) > 2 and fields[2][0] in "$*":
                self.warn(_COMMENT, fields[2], line=line)
                return line, *fields[:2]
            raise _malformed("a row's type and name", fields, line)

        for lines, (kinds, names) in self.layout.records(section, 2, rewrite):
            for line, kind, name in zip(lines, map(str.upper, kinds), names):
                if kind not in ("E", "L", "G", "N"):
                    raise InputError(f"{quote(kind)} is not a row type (N, E, L or G)", line=line)
                if name in self.entries:
                    raise InputError(f"the row {quote(name)} is declared twice", line=line)
                self.entries[name] = []
                self.kinds.append(kind)

    def pairs(self, fields: list[str], line: int) -> Sequence[Any]:
        """The records of a line `name row value [row value] [comment]`."""
        size = len(fields)
        if size > 3 and fields[3][0] in "$*" and fields[3] not in self.entries:
            self.warn(_COMMENT, fields[3], line=line)
            size = 3
        elif size > 5 and fields[5][0] in "$*":
            self.warn(_COMMENT, fields[5], line=line)
            size = 5
        if size == 3:
            return line, *fields[:3]
        if size == 5:
            return line, fields[0], fields[1], fields[2], line, fields[0], fields[3], fields[4]
        raise _malformed("a name, then one or two rows with their values", fields, line)

    def rows_of(self, names: list[str], lines: Sequence[int]) -> list[Entries]:
        try:
            return list(map(self.entries.__getitem__, names))
        except KeyError as error:
            cause = f"the row {quote(error.args[0])} is not declared in ROWS"
            raise InputError(cause, line=lines[names.index(error.args[0])]) from None

    def read_columns(self, section: Section) -> None:
        """Cut the section at its markers, and read the stretches between them."""
        text, integer = self.document.text, False
        start, line, found = section.start, section.line, section.start
        while (found := text.find("'MARKER'", found, section.end)) >= 0:
            first, found = text.rfind("\n", 0, found) + 1, text.find("\n", found) + 1
            if text[first] == "*":
                continue
            self.read_entries(section._replace(start=start, end=first, line=line), integer)
            start, line = found, line + text.count("\n", start, found)
            marker = text[first:found].partition("'MARKER'")[2].upper().split()
            if "SOS" in "".join(marker[:1]):
                raise InputError("SOS constraints are not supported", line=line - 1)
            if marker[:1] not in (["'INTORG'"], ["'INTEND'"]):
                raise _malformed("'INTORG' or 'INTEND'", marker, line - 1)
            integer = marker[0] == "'INTORG'"
        self.read_entries(section._replace(start=start, line=line), integer)

    def read_entries(self, section: Section, integer: bool) -> None:
        flags = self.model.integer
        for lines, (names, rows, values) in self.layout.records(section, 3, self.pairs):
            if self.layout.fixed:  # A blank name continues the column above.
                for k, name in enumerate(names):
                    names[k] = self.last_column = name or self.last_column
                if not names[0]:
                    raise InputError("the first column has no name", line=lines[0])
            columns = self.columns.of(names)
            scatter(self.rows_of(rows, lines), columns, self.document.numbers(values, lines))
            previous = [len(flags) - 1, *columns]
            flags += [integer] * (len(self.columns.names) - len(flags))
            flags[columns[0]] |= integer
            if previous != sorted(previous):
                for j, before, name, line in zip(columns, previous, names, lines):
                    flags[j] |= integer
                    if j < before:
                        self.warn(
                            "the column {} appears again; its parts are joined", name, line=line
                        )

    def first_set(
        self, keyword: str, sets: list[str], lines: Sequence[int], *fields: list[str]
    ) -> list[Any]:
        """The lines and fields of the records that belong to the section's first set."""
        named = set(sets) - {""}
        if named and named != {self.set_names.setdefault(keyword, next(filter(None, sets)))}:
            kept = [name in ("", self.set_names[keyword]) for name in sets]
            k = kept.index(False)
            message = f"only the first set of {keyword} counts, so {{}} is ignored"
            self.warn(message, sets[k], line=lines[k])
            return [list(compress(field, kept)) for field in (lines, *fields)]
        return [lines, *fields]

    def read_sides(self, section: Section) -> None:
        def rewrite(fields: list[str], line: int) -> Sequence[Any]:
            nameless = len(fields) in (2, 4) and fields[-1][0] not in "$*"
            return self.pairs(["", *fields] if nameless else fields, line)

        def side(row: str, text: str, line: int) -> Number:
            """On the objective's row it is a constant, which no exponent makes infinite."""
            constant = row in free and not INFINITY.fullmatch(text)
            return (self.document.number if constant else self.document.side)(text, line)

        sides = self.sides[section.keyword]
        free = set(compress(self.entries, map("N".__eq__, self.kinds)))
        for lines, (sets, rows, values) in self.layout.records(section, 3, rewrite):
            self.rows_of(rows, lines)
            lines, rows, values = self.first_set(section.keyword, sets, lines, rows, values)
            expected = len(sides) + len(rows)
            if free.isdisjoint(rows):
                sides.update(zip(rows, self.document.sides(values, lines)))
            else:
                sides.update(zip(rows, map(side, rows, values, lines)))
            if len(sides) < expected:
                self.warn(f"{section.keyword} gives a row two values; the last one counts")

    def bound_record(self, fields: list[str], line: int) -> Sequence[Any]:
        """The record of a line `type [set] column [value] [comment]`."""
        kind, size = fields[0].upper(), len(fields)
        if kind in _VALUELESS or kind in ("SC", "SI"):
            if size == 2 or (
                size == 3 and fields[1] in self.columns and fields[2] not in self.columns
            ):
                return line, kind, "", fields[1], "0"
            if size == 3 or (size > 3 and fields[3][0] in "$*"):
                return line, kind, fields[1], fields[2], "0"
        elif size == 3:
            return line, kind, "", fields[1], fields[2]
        if size > 4 and fields[4][0] in "$*":
            return line, *fields[:4]
        raise _malformed("a bound's type, set, column and value", fields, line)

    def read_bounds(self, section: Section) -> None:
        flags, order = self.model.integer, self.model.column_names
        for lines, (kinds, sets, names, texts) in self.layout.records(
            section, 4, self.bound_record
        ):
            present = set(kinds)
            if not present <= _SETS_LOWER | _SETS_UPPER:
                kinds = list(map(_bound_type, kinds, lines))
                present = set(kinds)
            if present & _VALUELESS:
                texts = ["0" if kind in _VALUELESS else text for kind, text in zip(kinds, texts)]
            lines, kinds, names, texts = self.first_set("BOUNDS", sets, lines, kinds, names, texts)
            values = self.document.sides(texts, lines)
            columns = self.columns.of(names)
            if len(order) > len(flags):
                k = columns.index(len(flags))
                self.warn("the column {} appears only in BOUNDS", names[k], line=lines[k])
                flags += [False] * (len(order) - len(flags))
            for bounds, setters, implied in (
                (self.lower, _SETS_LOWER, _IMPLIED_LOWER),
                (self.upper, _SETS_UPPER, _IMPLIED_UPPER),
            ):
                if present.isdisjoint(setters):
                    continue
                given = map(implied.get, kinds, values) if present & _VALUELESS else values
                pairs = list(zip(columns, given))
                if not present <= setters:
                    pairs = list(compress(pairs, map(setters.__contains__, kinds)))
                expected = len(bounds) + len(pairs)
                bounds.update(pairs)
                if len(bounds) < expected:
                    self.warn("BOUNDS sets one side of a column twice; the last value counts")
            if present & _SETS_INTEGER:
                for j in compress(columns, map(_SETS_INTEGER.__contains__, kinds)):
                    flags[j] = True

    def finish_columns(self) -> None:
        model, lower, upper = self.model, self.lower, self.upper
        names = model.column_names
        for name in filter(self.columns.__contains__, KEYWORDS):
            self.warn("the column {} has the name of a section; some readers stop there", name)
        everyone = range(len(names))
        if len(upper) < len(names):
            for j in compress(everyone, model.integer):
                if j not in upper and j not in lower:
                    upper[j] = 1
                    self.warn("integer columns without bounds, such as {}, are 0 or 1", names[j])
        if min(filter(None, upper.values()), default=0) < 0:
            for j, bound in upper.items():
                if bound is not None and bound < 0 and j not in lower:
                    self.warn(
                        "{} has a negative upper bound, and keeps its lower bound 0", names[j]
                    )
        model.lower = self.document.finite(list(map(lower.get, everyone, repeat(0))), -inf, names)
        model.upper = self.document.finite(list(map(upper.get, everyone)), inf, names)

    def finish_rows(self) -> None:
        model, right, ranges = self.model, self.sides["RHS"], self.sides["RANGES"]
        free = [name for name, kind in zip(self.entries, self.kinds) if kind == "N"]
        objective = self.objective or next(iter(free), "")
        if objective and objective not in free:
            raise InputError(f"OBJNAME names {quote(objective)}, which is not a row of type N")
        entries = self.entries.get(objective, [])
        costs = add_up(entries)
        model.cost = list(map(costs.get, range(len(model.column_names)), repeat(0)))
        model.offset = -right.get(objective, 0)
        if isinstance(model.offset, float):
            raise InputError("the objective's constant is infinite")
        for name in free:
            del self.entries[name]
            if name != objective:
                self.warn("the N row {} is dropped: the objective is {}", name, objective)
        names = model.row_names = list(self.entries)
        kinds = [kind for kind in self.kinds if kind != "N"]
        sides = list(map(right.get, names, repeat(0)))
        lower = [None if kind == "L" else side for kind, side in zip(kinds, sides)]
        upper = [None if kind == "G" else side for kind, side in zip(kinds, sides)]
        for i in compress(count(), map(ranges.__contains__, names)) if ranges else ():
            width = ranges[names[i]]
            if isinstance(sides[i], float):
                raise InputError(f"the row {quote(names[i])} has a range from an infinite side")
            if kinds[i] == "L" or (kinds[i] == "E" and width < 0):
                lower[i] = None if isinstance(width, float) else whole(sides[i] - abs(width))
            else:
                upper[i] = None if isinstance(width, float) else whole(sides[i] + abs(width))
        model.row_lower = self.document.finite(lower, -inf, names)
        model.row_upper = self.document.finite(upper, inf, names)
        repeated = set_matrix(model, list(self.entries.values()))
        if repeated is not None or 2 * len(costs) < len(entries):
            name = objective if repeated is None else names[repeated]
            self.warn("the row {} has two entries in one column; they add up", name)


def _bound_type(text: str, line: int) -> str:
    kind = text.upper()
    if kind in ("SC", "SI"):
        raise InputError(f"semi-continuous columns ({kind}) are not supported", line=line)
    if kind not in _SETS_LOWER and kind not in _SETS_UPPER:
        raise InputError(f"{quote(text)} is not a bound type", line=line)
    return kind


def _malformed(expected: str, fields: list[str], line: int) -> InputError:
    return InputError(f"expected {expected}, found {quote(' '.join(fields))}", line=line)
