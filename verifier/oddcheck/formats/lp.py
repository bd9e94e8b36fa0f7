"""CPLEX LP. docs/inputs.md lists the choices made where readers disagree."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import count, islice, repeat
from math import inf

from oddcheck.errors import InputError
from oddcheck.formats.document import INFINITY_WORDS, Document
from oddcheck.formats.lp_tokens import END, Tokens
from oddcheck.formats.matrix import Entries, add_up, set_matrix, unique_names
from oddcheck.model import Model
from oddcheck.numbers import Number, quote, whole

_SPELLINGS = {
    "minimize": "minimize minimise minimum min",
    "maximize": "maximize maximise maximum max",
    "subject": "subject such st s.t. st. s.t",
    "bounds": "bounds bound",
    "general": "general generals gen integer integers int",
    "binary": "binary binaries bin",
    "semi": "semi semis",
    "sos": "sos",
    "lazy": "lazy user",
    "end": "end",
}
KEYWORDS = {word: section for section, words in _SPELLINGS.items() for word in words.split()}
# Few readers know `low <= row <= high`, so a range is written as two rows with these endings.
LOW_HALF, HIGH_HALF = "@low", "@high"
_SENSES = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
_TITLE = re.compile(r"^\\ *Problem name *:(.*)", re.MULTILINE)
_COMMON_SIDES = {"0": 0, "1": 1}
_MIRRORED = {"<": ">", ">": "<", "=": "="}
_DIGITS = frozenset("0123456789.")
_NOT_A_NAME = frozenset("+-<>=:*^[],/" + END) | _DIGITS
_UNSUPPORTED = {
    "[": "quadratic terms",
    "^": "quadratic terms",
    "*": "products (quadratic terms)",
    "->": "indicator constraints",
    "<->": "indicator constraints",
}


def read_lp(document: Document) -> Model:
    """Read an LP file. The columns are numbered in the order in which they first appear."""
    title = _TITLE.search(document.text, 0, 1000)
    parser = _Parser(document)
    parser.model.name = title[1].strip() if title else ""
    try:
        parser.read_sections()
    except ValueError as error:
        raise InputError(str(error), line=parser.tokens.line()) from None
    return parser.finish()


class _Parser:
    """A recursive descent; `token` is the first token that no method has used yet."""

    def __init__(self, document: Document) -> None:
        self.document, self.warn = document, document.warn
        self.tokens = Tokens(document)
        self.take = self.tokens.take
        self.token = self.take()
        self.model = Model()
        self.columns: dict[str, int] = defaultdict(count().__next__)  # numbers each new name
        self.objective: Entries = []
        self.last_constant = ""  # as it was spelled
        self.rows: list[Entries] = []
        self.lower: dict[int, Number] = {}
        self.upper: dict[int, Number] = {}
        self.listed: dict[str, list[int]] = {"general": [], "binary": []}

    def advance(self) -> str:
        token, self.token = self.token, self.take()
        return token

    def unexpected(self, expected: str) -> InputError:
        if self.token in _UNSUPPORTED:
            return InputError(f"{_UNSUPPORTED[self.token]} are not supported")
        if self.token.endswith("::"):
            return InputError("SOS constraints are not supported")
        found = "the end of the file" if self.token == END else quote(self.token)
        return InputError(f"expected {expected}, found {found}")

    def at_section(self) -> bool:
        """Whether a section ends here. A word that is already a column is not a keyword."""
        token = self.token
        return token == END or (token.lower() in KEYWORDS and token not in self.columns)

    def read_objective(self) -> None:
        sense = KEYWORDS.get(self.token.lower().rstrip(": \t"))
        if sense in ("subject", "bounds", "general", "binary") and self.token[-1] != ":":
            self.warn("the file has no objective, so every feasible point is optimal")
            return
        if sense not in ("minimize", "maximize"):
            raise self.unexpected("Minimize or Maximize")
        self.advance()
        self.model.maximize = sense == "maximize"
        self.label()
        self.objective, self.model.offset = self.expression()
        if isinstance(self.model.offset, float):
            raise InputError("the objective's constant is infinite")
        if [name.lower() for name in islice(self.columns, 3)] == ["multi", "objectives"]:
            raise InputError("multiple objectives are not supported")

    def read_sections(self) -> None:
        self.read_objective()
        while self.token != END:
            section = KEYWORDS.get(self.token.lower())
            if section is None or section in ("minimize", "maximize"):
                raise self.unexpected("+, - or a section such as Subject To")
            word = self.advance().lower()
            if section == "end":
                if self.token != END:
                    raise self.unexpected("nothing after End")
                return
            self.read_section(section, word)
        self.warn("the file has no End: is it cut short?")

    def read_section(self, section: str, word: str) -> None:
        if section == "subject":
            if word in ("subject", "such"):
                if self.token.lower().rstrip(": \t") not in ("to", "that"):
                    raise self.unexpected("Subject To")
                self.advance()
            while not self.at_section():
                self.read_row()
        elif section == "bounds":
            while not self.at_section():
                self.read_bound()
        elif section in self.listed:
            if word.startswith("gen") and self.token.lower() in ("constraints", "constraint"):
                raise InputError("general constraints are not supported")
            self.read_list(self.listed[section])
        elif section == "lazy":
            raise InputError("lazy constraints and user cuts are not supported")
        else:
            if section == "semi" and self.token == "-":  # semi-continuous
                self.advance()
                if self.token.lower() == "continuous":
                    self.advance()
            if not self.at_section():  # Some writers leave these sections in, empty.
                feature = "SOS constraints" if section == "sos" else "semi-continuous columns"
                raise InputError(f"{feature} are not supported")

    def label(self) -> str:
        if self.token[-1] != ":" or self.token == ":" or self.token.endswith("::"):
            return ""
        name = self.advance()[:-1].rstrip()
        if self.token.lower() in KEYWORDS and self.is_new_column(self.token, may_end=True):
            self.columns[self.token]  # From here on, `at_section` takes the word for a column.
        return name

    def expression(self) -> tuple[Entries, Number]:
        """Terms, and the sum of the constants among them. It ends where a sign is missing."""
        entries: Entries = []
        constant = 0
        if self.at_section():
            return entries, constant
        take, columns, parse = self.take, self.columns, self.document.reader.parse
        token, first = self.token, True
        while first or token == "+" or token == "-":
            value, bare, first = 1, first, False
            while token == "+" or token == "-":
                value, bare, token = (value if token == "+" else -value), False, take()
            numbered = token[0] in _DIGITS
            if numbered:
                value *= parse(token)
                spelled, token = token, take()
            if token in columns or self.is_new_column(token, numbered):
                entries += (columns[token], value)
                token = take()
            elif numbered:
                constant, self.last_constant = constant + value, spelled
            elif token.lower() in INFINITY_WORDS and not entries:  # as in `-inf <= x + y <= 1`
                self.token = take()
                return entries, value * self.document.side(token, None)
            elif not bare:
                self.token = token
                raise self.unexpected("a number or a column")
        self.token = token
        return entries, whole(constant)

    def is_new_column(self, token: str, may_end: bool = False) -> bool:
        """A keyword can be a column too, unless it stands where a section may start."""
        word = token.lower()
        if token[0] in _NOT_A_NAME or token[-1] == ":" or word in INFINITY_WORDS or word == "nan":
            return False
        if may_end and word in KEYWORDS:
            return not (self.tokens.starts_line() or KEYWORDS[word] == "subject")
        return True

    def sense(self) -> str:
        token = self.token
        if token not in _SENSES:
            raise self.unexpected("+, -, <=, >= or =")
        if token in ("<", ">"):
            self.warn("{} also allows equality in an LP file", token)
        self.token = self.take()
        return _SENSES[token]

    def side(self) -> Number:
        sign = self.advance() if self.token in ("+", "-") else ""
        token = self.token
        if token[0] not in _DIGITS and token.lower() not in INFINITY_WORDS:
            raise self.unexpected("a number")
        value = _COMMON_SIDES.get(sign + token)
        if value is None:
            value = self.document.side(sign + token, None)
        self.token = self.take()
        return value

    def read_row(self) -> None:
        """`[name:] terms SENSE number`, or `[name:] number SENSE terms [SENSE number]`."""
        name = self.label()
        if not name and self.rows and not self.tokens.starts_line():
            raise InputError("the right-hand side must be one number, and end its line")
        blank = self.token in _SENSES
        entries, constant = self.expression()
        sense, sides = self.sense(), {}
        if entries or blank:
            sides[sense] = self.side()
        else:
            if self.at_section():
                raise self.unexpected("a number or a column")
            left, spelled, (entries, constant) = constant, self.last_constant, self.expression()
            if entries or self.token in _SENSES:
                if not isinstance(left, float):
                    left = self.document.as_side(left, spelled, None)
                sides[_MIRRORED[sense]] = left
                if self.token in _SENSES:
                    if self.sense() != sense or sense == "=":
                        raise InputError("the two comparisons of a range must point the same way")
                    sides[sense] = self.side()
            else:  # a row without columns
                sides[sense], constant = constant, left
        if isinstance(constant, float):
            raise InputError("a row's constant is infinite")
        if self.token in _UNSUPPORTED:
            raise self.unexpected("a row")
        if constant:
            self.warn("the constant on the left of row {} is moved to the right", name)
            for key, side in sides.items():
                sides[key] = side if isinstance(side, float) else whole(side - constant)
        self.add_row(name, entries, sides.get("=", sides.get(">")), sides.get("=", sides.get("<")))

    def add_row(self, name: str, entries: Entries, low: Number, high: Number) -> None:
        model = self.model
        if name.endswith(HIGH_HALF) and self.rows and low is None and model.row_upper[-1] is None:
            stem = name.removesuffix(HIGH_HALF)
            if stem and model.row_names[-1] == stem + LOW_HALF and self.rows[-1] == entries:
                model.row_names[-1], model.row_upper[-1] = stem, high
                return
        self.rows.append(entries)
        model.row_names.append(name)
        model.row_lower.append(low)
        model.row_upper.append(high)

    def column(self) -> int:
        if self.token not in self.columns:
            if not self.is_new_column(self.token):
                raise self.unexpected("a column")
            self.warn("the column {} is not in the objective or any row", self.token)
        return self.columns[self.advance()]

    def read_bound(self) -> None:
        """`column free`, or `[number SENSE] column [SENSE number]`."""
        sides = []
        if self.token[0] in _NOT_A_NAME or self.token.lower() in INFINITY_WORDS:
            value = self.side()
            sides.append((_MIRRORED[self.sense()], value))
        j = self.column()
        if not sides and self.token.lower() == "free":
            self.advance()
            self.lower[j] = self.upper[j] = None
        elif not sides or self.token in _SENSES:
            sides.append((self.sense(), self.side()))
        for sense, value in sides:
            if (sense != "<" and j in self.lower) or (sense != ">" and j in self.upper):
                self.warn("Bounds sets one side of a column twice; the last value counts")
            if sense != "<":
                self.lower[j] = value
            if sense != ">":
                self.upper[j] = value

    def read_list(self, listed: list[int]) -> None:
        while True:
            while self.token in self.columns and self.token.lower() not in KEYWORDS:
                listed.append(self.columns[self.token])
                self.token = self.take()
            if self.at_section():
                return
            if self.token in self.columns and self.tokens.starts_line():
                raise InputError(f"{quote(self.token)} is both a column and a keyword: rename it")
            listed.append(self.column())

    def finish(self) -> Model:
        model, lower, upper, finite = self.model, self.lower, self.upper, self.document.finite
        names = model.column_names = list(self.columns)
        everyone = range(len(names))
        for j, bound in upper.items():
            if bound is not None and bound < 0 and j not in lower:
                self.warn("{} has a negative upper bound, and keeps its lower bound 0", names[j])
        model.cost = list(map(add_up(self.objective).get, everyone, repeat(0)))
        model.lower = finite(list(map(lower.get, everyone, repeat(0))), -inf, names)
        model.upper = finite(list(map(upper.get, everyone)), inf, names)
        model.integer = [False] * len(names)
        for j in self.listed["general"]:
            model.integer[j] = True
        for j in self.listed["binary"]:
            low, high = model.lower[j], model.upper[j]
            model.integer[j] = True
            if (low or 0) < 0 or (high or 0) > 1:
                self.warn("{} is binary, so its bounds are cut to 0 and 1", names[j])
            model.lower[j] = 0 if low is None else max(low, 0)
            model.upper[j] = 1 if high is None else min(high, 1)
        given = [name for name in model.row_names if name]
        if len(set(given)) < len(given):
            self.warn("some rows share a name; the later ones get #2, #3 and so on")
        rows = unique_names([name or f"R{i}" for i, name in enumerate(model.row_names, 1)])
        model.row_names = rows
        model.row_lower = finite(model.row_lower, -inf, rows)
        model.row_upper = finite(model.row_upper, inf, rows)
        repeated = set_matrix(model, self.rows)
        if repeated is not None:
            self.warn("the row {} has two entries in one column; they add up", rows[repeated])
        return model
