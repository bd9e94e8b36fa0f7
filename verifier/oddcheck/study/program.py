"""A design as an integer program. The solver and `oddcheck --model` both build it here."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, repeat

from oddcheck import gmp
from oddcheck.formats.matrix import unique_names
from oddcheck.numbers import Number
from oddcheck.pairs.model import BlockModel
from oddcheck.study.design import Design, amount
from oddcheck.study.space import Space
from oddcheck.study.subjects import Term, floor_root

FINEST = 10**6  # Balance rows tell differences apart down to a deviation over this.

Entries = tuple[Iterable[int], Iterable[int]]  # columns, and their coefficients


class Program:
    """The model, and what its rows and columns stand for.

    A pair joins one of `first` to one of `second`: a treated subject to a control, or a higher dose
    to a lower. If `second` is empty, it joins two of `first`. `in_first` and `in_second` have a
    column for each of these, which is 1 if that subject is used there; or none, if no row asks.

    A *selection* says only who is used. It has pairs only where counting cannot show that they
    exist, and they cost nothing. `earlier` is the checked point of the design's selection.
    """

    def __init__(
        self, space: Space, design: Design, selection: bool, earlier: Sequence[Number] | None = None
    ) -> None:
        self.space, self.subjects, self.design = space, space.subjects, design
        self.model = BlockModel()
        self.selection, self.ratio = selection, max(design.sizes[0], 1)
        self.first, self.second = [*self.subjects.groups, []][:2]
        if design.dose is not None and (design.balance or design.mean_apart):
            self.second = self.first
        self.in_first = self.in_second = self.kept = self.number = self.excess = range(0)
        self.drop, self.rounds = design.drop, False  # whether a row of balance is on rounded values
        self.most_excess: int | None = None
        if earlier is not None:
            self._follow(Program(space, design, True), earlier)
        counted = design.kind in ("pair", "cardinality") and design.sizes[0] == design.sizes[1]
        self.has_pairs = not selection or bool(design.calipers) or not counted
        self.has_pairs &= design.kind != "profile"
        self._columns()
        if self.has_pairs:
            self._vertices()
        elif design.exact:
            self._match_levels("stratum", *self.subjects.levels(*design.exact))
        self._counts()
        self._side_rows()
        self.model.column_names = unique_names(self.model.column_names)
        self.model.row_names = unique_names(self.model.row_names)

    def _follow(self, selection: Program, point: Sequence[Number]) -> None:
        """Keep what the selection achieved: its subjects, its number, or its excess."""
        if self.design.kind == "cardinality":
            self.first, self.second = selection.chosen(point)
        elif self.drop == "fewest":
            self.drop = selection.could_leave - selection.each * int(point[selection.number[0]])
        else:
            self.most_excess = sum(point[j] for j in selection.excess)

    def chosen(self, point: Sequence[Number]) -> tuple[list[int], list[int]]:
        """Those of `first` and of `second` that a point uses, by their columns."""
        first, second = (
            list(compress(side, map(point.__getitem__, columns))) if columns else side
            for side, columns in ((self.first, self.in_first), (self.second, self.in_second))
        )
        return first, second

    @property
    def could_leave(self) -> int:
        """How many `drop` is taken from."""
        return len(self.first) + len(self.second) * (self.design.kind == "full")

    @property
    def each(self) -> int:
        """How many of those one pair uses up."""
        return 2 if self.design.kind == "nonbipartite" else 1

    @property
    def fixed_number(self) -> int:
        """Of the matched sets, or in full matching of the subjects, unless that is the aim."""
        return max(self.could_leave - int(self.drop), 0) // self.each

    @property
    def controls(self) -> int:
        """How many are used in all, in the design `pair`."""
        low, high = self.design.sizes
        if self.design.controls is not None:
            return self.design.controls
        middle = self.fixed_number * (low + (high or low)) // 2
        return max(min(middle, len(self.second)), self.fixed_number * low)

    def _columns(self) -> None:
        design, (low, high) = self.design, self.design.sizes
        self.ruled = self.selection or design.kind != "cardinality"  # or else already obeyed
        free = self.selection and design.kind == "cardinality"
        leaves = self.drop != 0 or self.could_leave % self.each == 1
        asked = self.ruled and (design.balance or design.fine or design.near_fine)
        if design.kind == "nonbipartite":
            if self.second:
                self.in_first = self._used("higher", self.first)
                self.in_second = self._used("lower", self.second)
            self.kept = self._used("used", self.first * leaves)
            self.in_first = self.in_first or self.kept
        else:
            full = design.kind == "full"
            counted = leaves if full else asked or low != high or not self.has_pairs or free
            self.in_first = self._used("used", self.first * (leaves or free))
            self.in_second = self._used("used", self.second * bool(counted))
            self.kept = range(self.model.columns) if full else self.in_first
        if free or self.drop == "fewest" or design.kind == "profile":
            most = len(self.second) if design.kind == "profile" else self.could_leave // self.each
            self.number, self.model.maximize = self._add_columns(["number"], 1, most), True
            self.model.lower[-1] = 1
        near = [title for name in design.near_fine for title in self.subjects.levels(name)[0]]
        names, most = [f"excess of {title}" for title in near], len(self.second)
        self.excess = self._add_columns(names, int(self.selection), most)

    def _vertices(self) -> None:
        """A row for each vertex of the block, on the number of its pairs."""
        design, (low, high), names = self.design, self.design.sizes, self.subjects.names
        twice = self.second is self.first
        if design.kind == "full":
            degrees = (self.ratio, high), (1, 1 if low else None)
        else:
            degrees = (low, high), (int(not self.ruled or bool(self.in_second)), 1)
        sides = (self.first, self.in_first, "higher"), (self.second, self.in_second, "lower")
        for (members, used, role), (least, most) in zip(sides, degrees):
            title = f"{role if twice else 'subject'} "
            if used:  # The column stands for the least number.
                most = None if most is None else most - least
                for i, j in zip(members, used):
                    self._add_row(title + names[i], 0, most, ([j], [-least]))
            else:
                for i in members:
                    self._add_row(title + names[i], least, most)
        self.model.blocks = [self.space.block(design, self.first, self.second, not self.selection)]
        for k, i in enumerate(self.first if twice else ()):
            columns = [self.in_first[k], self.in_second[k], *self.kept[k : k + 1]]
            side = int(not self.kept)
            self._add_row(f"subject {names[i]}", side, side, (columns, [1, 1, -1][: len(columns)]))

    def _counts(self) -> None:
        design, (low, high) = self.design, self.design.sizes
        if self.kept:
            side = 0 if self.number else self.fixed_number * self.each
            entries = (self.kept, repeat(1)), (self.number, [-self.each])
            self._add_row("kept", side, None if design.kind == "full" else side, *entries)
        if design.kind in ("full", "nonbipartite") or (self.has_pairs and low == high):
            return
        if self.has_pairs or not design.exact:
            side = 0 if self.number else self.controls
            entries = (self.in_second, repeat(1)), (self.number, [-self.ratio])
            self._add_row("controls", side, side, *entries)

    def _side_rows(self) -> None:
        design, subjects = self.design, self.subjects
        if not self.ruled:
            return
        for name in design.fine:
            self._match_levels("fine", *subjects.levels(name))
        excess = self.excess
        for titles, level in map(subjects.levels, design.near_fine):
            self._match_levels("near fine", titles, level, excess)
            excess = excess[len(titles) :]
        if self.most_excess is not None:
            self._add_row("excess", None, self.most_excess, (self.excess, repeat(1)))
        for name, text in design.balance.items():
            for term in subjects.terms[name]:
                self._balance(term, amount(text))
        if design.dose is not None and design.mean_apart is not None:
            dose = subjects.number(design.dose, "--dose")
            least = -(-amount(design.mean_apart) * dose.unit * self.fixed_number // 1)
            values = [dose.values[i] - dose.values[0] for i in self.first]
            entries = (self.in_first, values), (self.in_second, [-value for value in values])
            self._add_row("mean apart", int(least), None, *entries)

    def _match_levels(
        self, kind: str, titles: list[str], level: list[int], excess: Sequence[int] = ()
    ) -> None:
        """At each level, the controls are `ratio` times the treated, or at most `excess` more."""
        treated, controls = ([list[int]() for _ in titles] for _ in range(2))
        for k, i in enumerate(self.first):
            treated[level[i]].append(k)
        for j, i in zip(self.in_second, self.second):
            controls[level[i]].append(j)
        for k, (title, own, others) in enumerate(zip(titles, treated, controls)):
            side = 0 if self.in_first else self.ratio * len(own)
            used = [self.in_first[place] for place in own] if self.in_first else []
            entries = (used, repeat(-self.ratio)), (others, repeat(1)), (excess[k : k + 1], [-1])
            self._add_row(f"{kind} {title}", None if excess else side, side, *entries)

    def _balance(self, term: Term, tolerance: Number) -> None:
        """The mean over the used of `second` is within the tolerance of that over `first`."""
        values, variance = term.values, self.subjects.variance(term)
        if not variance:
            return
        step = 1
        while (10 * step * FINEST) ** 2 <= variance:
            step *= 10
        middle = sorted(values)[len(values) // 2]
        error = int(
            step > 1 and any((v - middle) % step for v in values)
        )  # on a difference of means
        values = [(value - middle + step // 2) // step for value in values]
        square = max(tolerance**2 * variance / step**2, error)  # of the tolerance, in steps
        self.rounds |= bool(error)
        first, second = ([values[i] for i in side] for side in (self.first, self.second))
        name, mean = f"balance {term.name}", gmp.mpq(0 if self.in_first else sum(first), len(first))

        def entries(times: int) -> Iterator[Entries]:
            yield self.in_first, (-self.ratio * times * value for value in first)
            yield self.in_second, (times * value for value in second)

        if not self.number:
            count = self.fixed_number * self.ratio
            centre, room = int(mean * count), floor_root(square * count**2) - error * count
            self._add_row(name, centre - room, centre + room, *entries(1))
            return
        most, square = self.model.upper[self.number[0]], square * self.ratio**2
        for end, sign in ("above", 1), ("below", -1):
            p, q = _fraction_below(self.ratio * (sign * mean - error), square, most)
            self._add_row(f"{name} {end}", None, 0, *entries(sign * q), (self.number, [-p]))

    def _used(self, role: str, members: list[int]) -> range:
        return self._add_columns([f"{role} {self.subjects.names[i]}" for i in members], 0, 1)

    def _add_columns(self, names: list[str], cost: int, upper: int) -> range:
        model, count = self.model, len(names)
        model.column_names += names
        model.cost += [cost] * count
        model.lower += [0] * count
        model.upper += [upper] * count
        model.integer += [True] * count
        return range(model.columns - count, model.columns)

    def _add_row(self, name: str, low: Number | None, high: Number | None, *parts: Entries) -> None:
        """The parts come in the order of their columns."""
        model = self.model
        for columns, values in parts:
            for j, value in zip(columns, values):
                if value:
                    model.index.append(j)
                    model.value.append(value)
        model.start.append(len(model.index))
        model.row_names.append(name)
        model.row_lower.append(low)
        model.row_upper.append(high)


def _fraction_below(start: Number, square: Number, most: Number) -> tuple[int, int]:
    """The greatest p / q with q <= most that does not exceed t = start + the root of `square`.

    For whole s, and n from 1 to `most`, s <= t n then says just what q s <= p n does.
    """

    def fits(p: int, q: int) -> bool:
        return bool((excess := gmp.mpq(p, q) - start) <= 0 or excess**2 <= square)

    p, q = int(start // 1) + floor_root(square), 1
    p += fits(p + 1, 1)
    r, s = p + 1, 1  # p / q <= t < r / s, and between them lies no denominator below q + s
    while q + s <= most:
        p, q, r, s = (p + r, q + s, r, s) if fits(p + r, q + s) else (p, q, p + r, q + s)
    return p, q
