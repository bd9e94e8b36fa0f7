"""The subjects of a study, with each covariate as whole numbers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from math import isqrt, lcm
from operator import mul
from typing import NamedTuple

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.numbers import Number, quote
from oddcheck.study.columns import Column, arms, label
from oddcheck.study.design import Design

MOST_LEVELS = 200  # of a covariate; more mean a name or a date, and a matrix of their square
MOST_BITS = 400  # of a term's values, so that one cell cannot lengthen all the others without end


class Term(NamedTuple):
    """A numeric column, or whether a factor has one level. Subject i has `values[i] / unit`."""

    name: str
    values: list[int]
    unit: int = 1
    one_of_many: bool = False  # a level of a factor that has three or more

    @property
    def binary(self) -> bool:
        return self.unit == 1 and set(self.values) <= {0, 1}


class Subjects:
    """Those who can take part. Subject i is row `rows[i]` of the table."""

    def __init__(self, columns: dict[str, Column], lines: Sequence[int], design: Design) -> None:
        self.design, self.in_table = design, len(lines)
        complete = [True] * len(lines)
        fillable = {*columns} - {design.treat, design.score, design.dose, *design.calipers}
        for name, column in columns.items():
            gaps = [i for i, value in enumerate(column) if value is None]
            if gaps and (design.missing == "refuse" or name == design.id):
                raise _missing(name, gaps, lines, name != design.id, name in fillable)
            for i in gaps if design.missing == "drop" or name not in fillable else ():
                complete[i] = False
        self.rows = list(compress(range(len(lines)), complete))
        if len(self.rows) < 2:
            raise InputError(f"only {len(self.rows)} of {len(lines)} rows can take part")
        self.lines = list(compress(lines, complete))
        self.columns = {name: list(compress(column, complete)) for name, column in columns.items()}
        self.names = self.columns[design.id] if design.id else [str(i + 1) for i in self.rows]
        seen: dict[str, int] = {}
        for name, line in zip(self.names, self.lines) if design.id else ():
            if seen.setdefault(name, line) != line:
                raise InputError(f"the id {quote(name)} is used twice", line=line)
        self.groups = [list(range(len(self.rows)))]  # everybody, or the treated and the controls
        if design.treat is not None:
            arm = arms(self.columns[design.treat], design)
            self.groups = [[i for i, a in enumerate(arm) if a == wanted] for wanted in (1, 0)]
        self.terms: dict[str, list[Term]] = {}  # of each column that is measured
        self._factors = set()
        for name in filter(columns.__contains__, design.measured):
            column = self.columns[name]
            first = next((value for value in column if value is not None), None)
            if type(first) is not str and name not in design.factors:
                self.terms[name] = _numeric(name, column)
            elif (levels := len(set(column))) <= MOST_LEVELS:
                self.terms[name] = self.indicators(name)
                self._factors.add(name)
            else:
                cause = f"{quote(name)} holds {levels} different levels, and not numbers; beyond"
                raise InputError(f"{cause} {MOST_LEVELS}, only --exact and --fine take levels")
        self.columns = {name: self.columns[name] for name in design.grouped}

    def levels(self, *names: str) -> tuple[list[str], list[int]]:
        """The combinations of these columns' values, as they first appear, and each subject's."""
        keys = list(zip(*(self.columns[name] for name in names))) or [()] * len(self.rows)
        places = {key: k for k, key in enumerate(dict.fromkeys(keys))}
        titles = [", ".join(f"{n} = {label(v)}" for n, v in zip(names, key)) for key in places]
        return titles, list(map(places.__getitem__, keys))

    def indicators(self, name: str) -> list[Term]:
        """A term for each level, in the order of their names; of two, for the second alone."""
        titles, level = self.levels(name)
        order = sorted(range(len(titles)), key=titles.__getitem__)
        many = len(order) > 2
        kept = order if many else order[-1:]
        return [Term(titles[k], [int(own == k) for own in level], 1, many) for k in kept]

    def covariates(self) -> list[Term]:
        return [term for name in self.design.covariates for term in self.terms[name]]

    def number(self, name: str, role: str) -> Term:
        """A column that must be numeric."""
        if name in self._factors:
            raise InputError(f"{role} needs numbers, and {quote(name)} is a factor")
        return self.terms[name][0]

    def variance(self, term: Term) -> Number:
        """What standardises a difference in `term.values`, before matching, as in MatchIt."""
        binary, total = term.binary, len(self.rows)
        own = [variance([term.values[i] for i in group], binary) for group in self.groups]
        chosen = own[0] if self.design.sd == "treated" else sum(own) / len(own)
        shares = [len(group) - (not binary) for group in self.groups]
        within = sum(map(mul, own, shares)) / max(total - len(own) * (not binary), 1)
        return chosen or within or variance(term.values, binary)

    def lacks_deviation(self, term: Term) -> bool:
        """Whether `variance` is not the one that the design names, since that is 0."""
        named = self.groups[:1] if self.design.sd == "treated" else self.groups
        constant = all(len({term.values[i] for i in group}) == 1 for group in named)
        return constant and len(set(term.values)) > 1


def variance(values: list[int], binary: bool = False) -> Number:
    """Over n - 1, or for a binary term over n, which gives p (1 - p)."""
    n = len(values)
    squares = n * sum(map(mul, values, values)) - sum(values) ** 2
    return gmp.mpq(squares, n * max(n - (not binary), 1))


def floor_root(square: Number) -> int:
    return isqrt(int(square))


def _numeric(name: str, column: Column) -> list[Term]:
    """A missing value becomes the lower median, and a second term says where that was done."""
    known = [value for value in column if value is not None]
    if not known:
        raise InputError(f"column {quote(name)} has no value at all")
    marks = []
    if len(known) < len(column):
        marks = [Term(f"{name} is missing", [int(value is None) for value in column])]
        median = sorted(known)[(len(known) - 1) // 2]
        column = [median if value is None else value for value in column]
    unit = lcm(*map(int, {value.denominator for value in column}))
    if max(max(column), -min(column), 1) * unit > 2**MOST_BITS:
        raise InputError(f"the numbers in column {quote(name)} span too many digits; round them")
    return [Term(name, column if unit == 1 else [int(v * unit) for v in column], unit), *marks]


def _missing(
    name: str, gaps: list[int], lines: Sequence[int], drop: bool, fill: bool
) -> InputError:
    more = f", and {len(gaps) - 1} more" * (len(gaps) > 1)
    advice = "; --missing drop leaves such rows out" * drop
    advice += ", and --missing indicator keeps them" * (drop and fill)
    return InputError(
        f"column {quote(name)} has a missing value{more}{advice}", line=lines[gaps[0]]
    )
