"""What each reduction takes and gives: a model in which the side rows and the y are known."""

from __future__ import annotations

from dataclasses import dataclass, field

from gmpy2 import mpz

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.proof.maps import Direction, Image, Link, Reason, affine_link
from oddcut.proof.tree import Terms

KINDS = ("b-matching", "perfect-matching", "one-row", "exact-matching")

Ends = list[tuple[int, int]]  # a column's vertices, each with its sign; a loop's vertex twice


@dataclass(frozen=True)
class Stage:
    """A model, and the links that led to it. A row that is no side row is a vertex."""

    model: Model
    sides: list[int] = field(default_factory=list)
    extras: list[int] = field(default_factory=list)  # the columns y
    links: tuple[Link, ...] = ()

    @property
    def vertices(self) -> list[int]:
        sides = set(self.sides)
        return [i for i in range(self.model.rows) if i not in sides]

    def degree(self, vertex: int) -> Number:
        return self.model.row_lower[vertex]

    def side_range(self, side: int) -> tuple[Number, Number]:
        return self.model.row_lower[side], self.model.row_upper[side]

    def capacity(self, column: int) -> Number:
        return self.model.upper[column]

    def ends(self) -> list[Ends]:
        """The ends of each column, positive ones first. A column y has none."""
        found: list[Ends] = [[] for _ in range(self.model.columns)]
        extras = set(self.extras)
        for i in self.vertices:
            for column, value in zip(*self.model.row(i)):
                if column not in extras:
                    found[column] += [(i, 1 if value > 0 else -1)] * abs(value)
        return [own[::-1] if own and own[0][1] < 0 else own for own in found]


class Builder:
    """Builds a model and the affine maps to and from it, side by side.

    Names are a letter and an index, so that every format carries them unchanged.
    """

    def __init__(self, before: Stage, name: str) -> None:
        self.before = before
        source = before.model
        self.model = Model(name=name, maximize=source.maximize, offset=source.offset)
        self.sides: list[int] = []
        self.extras: list[int] = []
        self.forward, self.backward = Direction(), Direction()

    def column(self, cost: Number, upper: int | None, image: Image, extra: bool = False) -> int:
        """Add an integer column with the lower bound 0."""
        j = self.model.columns
        if extra:
            self.extras.append(j)
        self.forward.images.append(image)
        return self.model.add_column(f"{'y' if extra else 'x'}{j}", cost, 0, upper)

    def row(
        self, terms: Terms, low: Number, high: Number, *reasons: Reason, side: bool = False
    ) -> int:
        i = self.model.rows
        if side:
            self.sides.append(i)
        self.forward.rows += [(i, reason) for reason in reasons]
        return self.model.add_row(f"{'s' if side else 'v'}{i}", terms, low, high)

    def keep_columns(self) -> None:
        """Copy every column."""
        source, extras = self.before.model, set(self.before.extras)
        for j, (cost, upper) in enumerate(zip(source.cost, source.upper)):
            self.column(cost, upper, ({j: 1}, 0), j in extras)
        self.backward.images = list(self.forward.images)

    def keep_row(self, i: int, side: bool = False) -> int:
        """Copy a row, after `keep_columns`."""
        source = self.before.model
        sides = source.row_lower[i], source.row_upper[i]
        row = self.row(dict(zip(*source.row(i))), *sides, {i: 1}, side=side)
        self.backward.rows.append((i, {row: 1}))
        return row

    def finish(self) -> Stage:
        assert len(self.forward.images) == self.model.columns
        assert len(self.backward.images) in (0, self.before.model.columns)  # none, if refuted
        self.model.offset = whole(self.model.offset)
        link = affine_link(self.before.model, self.model, self.forward, self.backward)
        return Stage(self.model, self.sides, self.extras, (*self.before.links, link))


def spell_count(number: int) -> str:
    """A count of any size, short enough for a message."""
    if number < 10**15:
        return f"{number:,}"
    digits = str(mpz(number))
    return f"about {digits[0]}.{digits[1]}e{len(digits) - 1}"


def require_size(what: str, rows: int, columns: int, max_size: int) -> None:
    """Refuse a model before it is built."""
    if max(rows, columns) > max_size:
        raise InputError(
            f"{what} would have {spell_count(rows)} rows and {spell_count(columns)} columns, "
            f"and the limit is {spell_count(max_size)} (raise --max-size)"
        )
