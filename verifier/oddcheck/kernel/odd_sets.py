"""The `odd-sets` rule: a nested family of odd cuts, checked in near-linear time.

No cut is ever written out. A set's parity is a sum over its subtree, and the weight of a slack is
a sum of multipliers along a path of the forest.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from operator import ixor
from typing import Any

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.kernel.forms import add_to
from oddcheck.kernel.state import Fact, State, Step
from oddcheck.numbers import Number

_SIDES = ("high_members", "high_columns", "member_exceptions", "column_exceptions")
_OPTIONAL = (*_SIDES, "extra_columns", "attachments")
_EXTRA = -2  # in the place of an extra column's first end


def odd_sets(state: State, step: Step) -> Fact:
    """From slacks that are whole and not negative, and whose sum is odd, conclude sum >= 1."""
    fields.record(step, "the step", ("rule", "parents", "multipliers", "members"), _OPTIONAL)
    cuts = _Cuts(state, {key: [] for key in _OPTIONAL} | step)
    cuts.find_ends()
    cuts.add_crossing_columns()
    cuts.add_members()
    cuts.add_exceptions()
    cuts.add_attachments()
    return cuts.total()


def _odd_columns(ones: Sequence[int], others: Iterable[tuple[int, Number]]) -> list[int]:
    return [*ones, *[column for column, value in others if value % 2]]


class _Cuts:
    """The weighted sum of the cuts, and the parity of each, built up slack by slack.

    A list by set has a last entry, reached as -1, which stands for the outside of every set.
    """

    def __init__(self, state: State, step: Step) -> None:
        self.state, self.step = state, step
        self.parents = fields.integers(step["parents"], "parents")
        sets, columns = len(self.parents), len(state.integer)
        self.multipliers = fields.numbers(step["multipliers"], "multipliers", state.limits, sets)
        require(min(self.multipliers, default=1) > 0, "a multiplier is not positive")
        state.count_terms(step["high_members"], "high_members")
        self.high_members = set(step["high_members"])
        self.high_columns = set(fields.indices(step["high_columns"], "high_columns", columns))
        self.extra = set(fields.indices(step["extra_columns"], "extra_columns", columns))
        self.attachments = self.entries("attachments", 3)

        members = fields.array(step["members"], "members", sets)
        require(set(map(type, members)) <= {list}, "members must be a list")
        self.listed = list(chain.from_iterable(members))
        named = self.listed + [number for _, number, _ in self.attachments]
        size = state.count_terms(named, "members")
        # The smallest set that holds each member.
        self.home = {number: here for here, own in enumerate(members) for number in own}
        require(len(self.home) == len(self.listed), "a fact is a member twice")
        changed = [number for _, number in self.entries("member_exceptions", 2)]
        others = len(named) + len(fields.array(step["column_exceptions"], "column_exceptions"))
        products = 3 * (size + state.count_terms(changed, "member_exceptions")) + 10 * others
        state.meter.allow_sum(named, self.multipliers, sets + min(size, columns), products)
        first_in_doubt = state.model.rows if state.rows_are_integral else 0
        for fact in map(state.fact, {k: None for k in named if k >= first_in_doubt}):
            require(not fact.strict, "a slack is from a strict fact")
            state.require_integral(fact.columns, fact.values)

        self.above = [0] * (sets + 1)  # the multipliers of a set and its ancestors
        self.last = [*range(sets), -1]  # a set's descendants are the sets after it, up to this one
        self.first_end = state.forms.table(size, -1)  # the home of a column's first odd entry
        self.second_end = state.forms.table(size, -1)
        # At first, the multipliers of the sets that each column crosses; in the end, the result.
        self.sums, self.low = state.forms.table(size, 0), sum(self.multipliers)
        # What is odd in a cut: its constant, and which extra columns. One part of each counts in
        # a set and its ancestors, the other in that set alone.
        self.inherited, self.own = [0] * (sets + 1), [0] * sets
        self.inherited_extra: defaultdict[int, set[int]] = defaultdict(set)
        self.own_extra: defaultdict[int, list[set[int]]] = defaultdict(list)

    def find_ends(self) -> None:
        """Walk the forest in preorder, and find the two ends of each column."""
        first_end, second_end, weight = self.first_end, self.second_end, self.sums
        above, forms = self.above, self.state.forms.parts(self.listed)
        for column in self.extra:
            first_end[column] = _EXTRA
        path = [-1]  # the current set and its ancestors, ascending
        for here, (parent, own) in enumerate(zip(self.parents, self.step["members"])):
            while path and path[-1] != parent:
                path.pop()
            require(path, "the sets are not a forest in preorder")
            path.append(here)
            above[here] = depth = above[parent] + self.multipliers[here]
            root = path[1]
            for _ in own:
                ones, others = next(forms)
                for column in _odd_columns(ones, others) if others else ones:
                    if (other := first_end[column]) == -1:
                        first_end[column] = here
                        weight[column] = depth
                    elif other == _EXTRA:
                        self.inherited_extra[here] ^= {column}
                    elif second_end[column] >= 0:
                        raise Rejected(f"column {column} is odd in three members")
                    else:
                        second_end[column] = here
                        if other == here:
                            weight[column] = 0
                        elif other < root:  # in an earlier tree
                            weight[column] += depth
                        else:
                            common = path[bisect_right(path, other) - 1]  # the least with both
                            weight[column] += depth - 2 * above[common]
        for here, parent in zip(reversed(range(len(self.parents))), reversed(self.parents)):
            self.last[parent] = max(self.last[parent], self.last[here])

    def add_crossing_columns(self) -> None:
        """A bound counts in the parity at both ends, so it cancels in a set that holds both."""
        lower, upper, sums = self.state.lower, self.state.upper, self.sums
        for column in self.high_columns:
            sums[column] = -sums[column]
        only_high = isinstance(sums, list) and lower.count(0) == len(lower)  # Zeros add nothing.
        for column in self.high_columns if only_high else self.state.forms.nonzero(sums)[0]:
            weight = sums[column]
            bound = weight and (lower[column] if weight > 0 else upper[column])
            if bound is None:
                raise Rejected(f"column {column} crosses a set with an infinite bound")
            if bound:
                self.low += weight * bound
                if bound % 2:
                    self.inherited[self.first_end[column]] ^= 1
                    self.inherited[self.second_end[column]] ^= 1

    def add_members(self) -> None:
        """The slack of an equation is zero, so only the parity of its side counts."""
        lows, highs = self.state.sides(self.listed)
        for (number, here), low, high in zip(self.home.items(), lows, highs):
            if type(low) is int and low == high:
                self.inherited[here] ^= low & 1
            else:
                fact, from_high = self.state.fact(number), number in self.high_members
                self.inherited[here] ^= self.add_slack(fact, from_high, self.above[here])

    def add_exceptions(self) -> None:
        for here, number in self.exceptions("member_exceptions"):
            require(self.holds(here, self.home.get(number, -1)), "an exception is no member")
            self.change_side(here, self.state.fact(number), number in self.high_members)
        for here, column in self.exceptions("column_exceptions"):
            ends = self.first_end[column], self.second_end[column]
            crosses = self.holds(here, ends[0]) != self.holds(here, ends[1])
            require(crosses, "an exception does not cross its set")
            bounds = Fact([column], [1], self.state.lower[column], self.state.upper[column])
            self.change_side(here, bounds, column in self.high_columns)

    def change_side(self, here: int, fact: Fact, high: bool) -> None:
        """Take one slack out of one cut, and put in the slack from the other side."""
        self.own[here] ^= self.add_slack(fact, high, -self.multipliers[here])
        self.own[here] ^= self.add_slack(fact, not high, self.multipliers[here])

    def add_attachments(self) -> None:
        """One fact is often attached to many sets, so each is looked at once for each side."""
        sets: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)
        for here, number, side in self.attachments:
            require(side in ("low", "high"), "an attachment's side must be 'low' or 'high'")
            sets[number, side == "high"].append(here)
        for (number, from_high), attached in sets.items():
            fact = self.state.fact(number)
            parity = self.add_slack(fact, from_high, sum([self.multipliers[s] for s in attached]))
            odd = set(_odd_columns((), zip(fact.columns, fact.values)))
            require(odd <= self.extra, "an attachment is odd in a column that is not extra")
            for here in attached:
                self.own[here] ^= parity
                self.own_extra[here].append(odd)  # A copy for each set would be quadratic.

    def total(self) -> Fact:
        """The sum of `cut >= 1`, once each cut is shown to be odd."""
        for here, parent in zip(reversed(range(len(self.parents))), reversed(self.parents)):
            if self.extra:
                odd = self.inherited_extra.pop(here, set())
                if odd != reduce(ixor, self.own_extra[here], set()):
                    raise Rejected(f"the cut of set {here} has an odd coefficient")
                self.inherited_extra[parent] ^= odd
            if self.inherited[here] == self.own[here]:
                raise Rejected(f"the cut of set {here} has an even constant")
            self.inherited[parent] ^= self.inherited[here]
        return Fact(*self.state.forms.nonzero(self.sums), self.low, None)

    def add_slack(self, fact: Fact, from_high: bool, weight: Number) -> int:
        """Add a slack to the sum, and return the parity of its constant."""
        columns, values, low, high, _ = fact
        side = high if from_high else low
        if side is None or side.denominator != 1:
            raise Rejected("a slack is from an infinite or fractional side")
        if low != high:
            weight = -weight if from_high else weight
            self.low += weight * side
            add_to(self.sums, weight, columns, values)
        return 1 if side % 2 else 0

    def entries(self, key: str, length: int) -> list[Any]:
        """The entries of a list, each of which starts with a set, and a fact or a column."""
        entries = fields.array(self.step[key], key)
        if not (set(map(type, entries)) <= {list} and set(map(len, entries)) <= {length}):
            for entry in entries:
                fields.array(entry, key, length)
        fields.indices([entry[0] for entry in entries], key, len(self.parents))
        if key == "column_exceptions":
            fields.indices([entry[1] for entry in entries], key, len(self.state.integer))
        else:
            self.state.count_terms([entry[1] for entry in entries], key)
        return entries

    def exceptions(self, key: str) -> list[Any]:
        pairs = self.entries(key, 2)
        require(len(set(map(tuple, pairs))) == len(pairs), "an exception is listed twice")
        return pairs

    def holds(self, outer: int, inner: int) -> bool:
        return outer <= inner <= self.last[outer]
