"""CSV as people save it: any usual separator, blank rows and columns, and either decimal mark."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import filterfalse

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.formats.document import INFINITY, Document
from oddcheck.formats.networkx_text import networkx_rows
from oddcheck.formats.reading import Reading
from oddcheck.numbers import Number, format_number, parse_number, quote, whole

MISSING = {"nan", "na", "n/a", "null", "none", "#n/a", "#ref!", "#value!", "#name?", "#div/0!"}
_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.IGNORECASE)  # Excel's first line
_SAMPLE_ROWS = 200
_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and that of thousands
_SPELLINGS = {
    name: re.compile(
        rf"[+\-−]?(?=[{mark}]?[0-9])"
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?|[+-]?[0-9]+/[0-9]+"
    )
    for name, (mark, group) in _MARKS.items()
}
_TO_PLAIN = {name: str.maketrans(a + "−", ".-", b + " '’") for name, (a, b) in _MARKS.items()}
_WHOLE = re.compile(r"0*([0-9]+?)(?:[.,]0+)?")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?e[+-]?[0-9]{1,2}")
_CURRENCY = "[A-Z]{0,2}[$£¥€₹₩₽₪₺]"
# A sign, a currency, the digits, and a unit.
_AMOUNT = re.compile(
    rf"([+\-−]?)(?:({_CURRENCY}|[A-Z]{{3}}(?= )) ?)?([+\-−]?[.,]?[0-9](?:[0-9.,'’]| (?=[0-9]))*+)"
    rf" ?({_CURRENCY}|%|[^\W\d_][^\s\d]*+)?"
)
COMMENT = re.compile(r"[ \t]*(?:#|%[\s%]|//\s)")
# What may be a name, like `#7`, and a spreadsheet's error, which is no comment.
_HASH_NAME = re.compile(r"#[^\s#]")
_ERROR = re.compile(r"[ \t]*#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


def tidy(cell: str) -> str:
    """A cell without the differences that nobody can see."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    return " ".join(cell.split())


def fold(cell: str) -> str:
    """What a tidy cell shares with its other spellings: `Ann` with `ann.`, `7` with `07.0`."""
    cell = unicodedata.normalize("NFKC", cell).casefold().removesuffix(".") or cell
    if len(cell) < 40 and (match := _WHOLE.fullmatch(cell)):
        return match[1]
    if len(cell) < 40 and _SCIENTIFIC.fullmatch(cell):  # Spreadsheets do this to long numbers.
        return format_number(parse_number(cell.replace(",", ".")))
    return cell


def title_key(cell: str) -> str:
    """A column's title, to compare: `Node 1`, `node_1` and `# NODE1` are the same."""
    return re.sub(r"[\s_#-]+", "", cell.casefold())


def is_number(cell: str) -> bool:
    """Whether the cell is a number with one of the two decimal marks."""
    return any(spelling.fullmatch(cell) for spelling in _SPELLINGS.values())


def meanings(cell: str) -> dict[str, str]:
    """The cell as a plain number, for each decimal mark with which it is one."""
    return {k: cell.translate(_TO_PLAIN[k]) for k in _MARKS if _SPELLINGS[k].fullmatch(cell)}


def unit_of(cell: str) -> str:
    """The currency or unit that goes with a number, as in `$9` or `9 km`; otherwise nothing."""
    match = _AMOUNT.fullmatch(cell)
    return (match[2] or "") + (match[4] or "") if match else ""


def is_weight(cell: str) -> bool:
    """Whether the cell can be nothing but a quantity: a number, infinity, money or a percentage."""
    sure = INFINITY.fullmatch(cell) or re.fullmatch(f"{_CURRENCY}|%", unit_of(cell))
    return bool(sure) or is_number(cell)


class Table:
    """The rows that are not blank, as tidy cells. Row i is `rows[i]`, and starts on `lines[i]`."""

    def __init__(self, document: Document, reading: Reading) -> None:
        self.document, self.decimal = document, reading.get("decimal")
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self.comments: dict[int, list[str]] = {}  # the cells of each line that is one
        self.untitled_first = False  # whether the header leaves the first column without a title
        text = document.text
        if found := networkx_rows(text):
            self.separator, self.lines = " ", found[0]
            self.rows = [list(map(tidy, row)) for row in found[1]]
            return
        self.separator, text = separator_and_rest(text)
        longest_cell = csv.field_size_limit(max(len(text), csv.field_size_limit()))
        try:
            self._split(text)
        finally:
            csv.field_size_limit(longest_cell)
        if "#" in text:
            self._restore_names(reading.get("comments"))
            if reading.get("comments") is not False:
                self._drop_remarks()
        if not self.rows:
            raise InputError("the table is empty")

    def _split(self, text: str) -> None:
        """Fill `rows` and `comments`. No comment starts inside a quoted cell."""

        def without_comments() -> Iterator[str]:
            for number, content in enumerate(io.StringIO(text), 1):
                if number == line and COMMENT.match(content) and not _ERROR.match(content):
                    self.comments[number] = _row(next(reader([content])))
                    content = "\n"
                yield content

        reader = partial(csv.reader, delimiter=self.separator, skipinitialspace=True)
        marked = "#" in text or "%" in text or "//" in text
        line, rows = 1, reader(without_comments() if marked else io.StringIO(text), strict=True)
        try:
            for row in map(_row, rows):
                if row and not (len(row) == 1 and row[0].startswith("#")):
                    self.rows.append(row)
                    self.lines.append(line)
                line = rows.line_num + 1
        except csv.Error:
            raise InputError("a quotation mark is out of place", line=line) from None

    def _restore_names(self, stated: bool | None) -> None:
        """`#7,b,3` is a row after all if the file has such names elsewhere, or no other data."""
        doubtful = {
            line: row
            for line, row in self.comments.items()
            if len(row) > 1 and _HASH_NAME.match(row[0])
        }
        if stated or not doubtful:
            return
        if stated is None:
            seconds = [row[1] for row in (*self.rows, *doubtful.values()) if len(row) > 1]
            named = any(_HASH_NAME.match(cell) and not _ERROR.match(cell) for cell in seconds)
            titles_only = len(seconds) - len(doubtful) < 2 and not any(
                is_weight(cell) for row in self.rows for cell in row
            )
            data = len(doubtful) > 1 or any(map(is_weight, doubtful[min(doubtful)]))
            if not (named or (titles_only and data) or not self.rows):
                for line, row in doubtful.items():
                    if is_weight(row[-1]) or (self.lines and line > self.lines[0]):
                        message = "{} starts a comment; if it is a name, give --no-comments"
                        self.document.warn(message, row[0], line=line)
                return
            line = min(doubtful)
            message = "{} is read as a name; if it starts a comment, give --comments"
            self.document.warn(message, doubtful[line][0], line=line)
        rows = dict(zip(self.lines, self.rows)) | {k: self.comments.pop(k) for k in doubtful}
        self.lines = sorted(rows)
        self.rows = [rows[line] for line in self.lines]

    def _drop_remarks(self) -> None:
        """Drop the comment that ends a full row, after a number or a lone `#` between blanks."""
        widths = Counter(len(row) for row in self.rows if "#" not in "".join(row))
        width = max(widths, key=widths.__getitem__, default=2)
        for row in self.rows:
            for k, cell in enumerate(row):
                before, mark, _ = cell.partition("#")
                if mark and k >= width - 1 and (is_weight(before.strip()) or before == ""):
                    if before:
                        row[k:] = [before.strip()]
                    elif cell == "#" and self.separator == " " and k > 1:
                        del row[k:]

    def adopt_header(self, is_header: Callable[[list[str]], bool]) -> bool:
        """Make a row of a comment above the table that has its titles, as NumPy writes them."""
        width = max(map(len, self.rows[:_SAMPLE_ROWS]))
        for line, row in reversed(self.comments.items()):
            titles = row[1:] if self.separator == " " and row[0] == "#" else row
            fits = len(titles) == width or (len(titles) > width and self.separator != " ")
            words = set(map(title_key, filterfalse(is_number, titles)))
            if line < self.lines[0] and fits and len(words) == len(titles) and is_header(titles):
                self.rows.insert(0, titles)
                self.lines.insert(0, line)
                return True
        return False

    def cut(self, first: int, header: bool) -> dict[str, list[str]]:
        """The columns by title, of the table that starts at row `first`; `lines` follows suit.

        Without a header the titles are 1, 2 and so on. A blank column is left out.
        """
        if first:
            self.document.warn(
                "the table starts here; the text above is ignored", line=self.lines[first]
            )
        top, rows = self.rows[first], self.rows[first + header :]
        self.lines = self.lines[first + header :]
        width = len(top) if header else max(map(len, rows))
        if width * len(rows) > max(self.document.limits.count, len(self.document.text)):
            raise InputError("the table has too many blank cells (raise --max-count)")
        for row, line in zip(rows, self.lines):
            if len(row) > width and row[width].startswith("#"):
                del row[width:]
            if len(row) > width:
                hint = ": quote a cell that holds a comma" if self.separator == "," else ""
                raise InputError(
                    f"the row has {len(row)} cells, and the header {width}{hint}", line=line
                )
            row += [""] * (width - len(row))
        columns: dict[str, list[str]] = {}
        keys = set()
        for k in range(width):
            cells, title = [row[k] for row in rows], top[k] if header else ""
            if title or any(cells):
                self.untitled_first |= not (title or columns)
                if not title:  # Beside pandas' titles 0, 1, 2, its row numbers need another.
                    title = str(len(columns) + 1)
                    title = "index" if header and title in top else title
                if title_key(title) in keys:
                    raise InputError(f"two columns have the title {quote(title)}")
                keys.add(title_key(title))
                columns[title] = cells
        return columns

    def weights(self, cells: list[str], title: str) -> list[Number]:
        """`numbers`, with the float `inf` for an infinity, which forbids a pair."""
        return self.extended(cells, title, self.document.forbid)

    def extended(
        self, cells: list[str], title: str, infinite: Callable[[str, int], Number]
    ) -> list[Number]:
        """`numbers`, with `infinite(cell, line)` in the place of each infinity."""
        places = []
        if re.search("[iI∞]", "".join(cells)):
            places = [k for k, cell in enumerate(cells) if INFINITY.fullmatch(cell)]
        if not places:
            return self.numbers(cells, title)
        found = {k: infinite(cells[k], self.lines[k]) for k in places}
        rest = [k for k in range(len(cells)) if k not in found]
        values = self.numbers([cells[k] for k in rest], title, [self.lines[k] for k in rest])
        found.update(zip(rest, values))
        return [found[k] for k in range(len(cells))]

    def numbers(
        self, cells: list[str], title: str, lines: Sequence[int] | None = None
    ) -> list[Number]:
        """A column's exact values. Its cells must settle which mark is the decimal one."""
        lines = self.lines if lines is None else lines
        joined = "".join(cells)
        undisputed = (
            "." not in joined
            or self.decimal == "point"
            or (self.separator != ";" and not self.decimal)
        )
        if undisputed and not re.search("[dD]", joined):  # 1D3 is a number only in Fortran.
            with suppress(ValueError):
                return self.document.reader.parse_all(cells)
        fits = {
            name: [bool(_SPELLINGS[name].fullmatch(cell)) for cell in cells]
            for name in ([self.decimal] if self.decimal else _MARKS)
        }
        readings = {name: self._parse(cells, name, lines) for name in fits if all(fits[name])}
        if not readings and len(units := set(map(unit_of, cells))) == 1 and "" not in units:
            return self._amounts(cells, title, lines, units.pop())
        if not readings:
            k = max(fit.index(False) for fit in fits.values())
            cause = f"{quote(cells[k])} in column {quote(title)} is not a number"
            if is_number(cells[k]):
                cause += " with the column's decimal mark"
            raise InputError(
                cause if cells[k] else f"column {quote(title)} is blank", line=lines[k]
            )
        values, *other = readings.values()
        if other and other[0] != values:
            k = next(k for k, value in enumerate(values) if value != other[0][k])
            if self.separator != ";" or "." in joined:
                cause = (
                    f"{quote(cells[k])} has two meanings: give --decimal point or --decimal comma"
                )
                raise InputError(cause, line=lines[k])
            self.document.warn(
                "{} is read with a decimal comma (see --decimal)", cells[k], line=lines[k]
            )
            return other[0]
        return values

    def _amounts(
        self, cells: list[str], title: str, lines: Sequence[int], unit: str
    ) -> list[Number]:
        """The values of a column whose cells all have one unit."""
        values = self.numbers([_AMOUNT.sub(r"\1\3", cell) for cell in cells], title, lines)
        if unit == "%":
            self.document.warn("the percentages in column {} are read as hundredths", title)
            return [whole(gmp.mpq(value, 100)) for value in values]
        self.document.warn("the numbers in column {} are read without their {}", title, unit)
        return values

    def _parse(self, cells: list[str], decimal: str, lines: Sequence[int]) -> list[Number]:
        plain = _TO_PLAIN[decimal]
        return self.document.numbers([cell.translate(plain) for cell in cells], lines)


def _row(cells: list[str]) -> list[str]:
    row = list(map(tidy, cells))
    while row and not row[-1]:
        row.pop()
    return row


def separator_and_rest(text: str) -> tuple[str, str]:
    """The separator, and the text with a blank line in the place of one that states it."""
    if stated := _STATED_SEPARATOR.match(text):
        return stated[1], text[stated.end() - 1 :]
    return _find_separator(text), text


def _find_separator(text: str) -> str:
    """The separator that cuts the most rows into equally many cells; failing that, blanks."""
    sample = [line for line in text[: 2**16].split("\n") if line.strip(" \t;|,")]
    data, quoted = [], False
    for line in sample:
        if quoted or not COMMENT.match(line):
            data.append(re.sub(r"(?<=[0-9])\s#\s.*", "", line))
            quoted ^= line.count('"') % 2 == 1
    sample = (data or sample)[:_SAMPLE_ROWS]

    def score(separator: str) -> tuple[int, int]:
        with suppress(csv.Error):
            rows = csv.reader(sample, delimiter=separator, skipinitialspace=True)
            widths = Counter(len(row) for row in rows if len(row) > 1)
            return max(
                ((rows * min(width, 3), width) for width, rows in widths.items()), default=(0, 0)
            )
        return 0, 0

    best = max(_SEPARATORS, key=score)
    return best if 2 * score(best)[0] >= score(" ")[0] else " "
