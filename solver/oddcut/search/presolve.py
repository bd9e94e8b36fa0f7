"""A smaller problem with the same points, and the steps that tie it to the given one.

Fixed columns go, and so does one of any two columns that an equation ties as `z = ±z' + t`. Rows
are divided by their gcd and rounded, and dropped if the bounds imply them.
"""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.presolve.backdoor import Backdoor
from oddcut.proof import Ref, Scope
from oddcut.search.problem import Problem


def rounded_sides(
    scope: Scope, low: Number | None, high: Number | None, fact: Ref
) -> tuple[Number | None, Number | None, Ref]:
    """The sides of a row whose form is whole, moved inward, and the fact for them."""
    sides = low and ceiling_of(low), high and floor_of(high)
    return *sides, fact if sides == (low, high) else scope.round(fact)


def is_impossible(terms: dict[int, int], low: Number | None, high: Number | None) -> bool:
    pairs = [(low, high)] if terms else [(low, 0), (0, high)]
    return any(a is not None and b is not None and a > b for a, b in pairs)


class _Tie(NamedTuple):
    """A column is `sign * leader + shift`, by a fact."""

    leader: int
    sign: int
    shift: int
    fact: Ref


class Presolve:
    """`problem` has coprime costs and no offset, and its facts hold no column but its own.

    It is None if the given problem's scope was closed instead.
    """

    def __init__(self, given: Problem, stop: Stop) -> None:
        self.given, self.stop, model = given, stop, given.model
        self.lower, self.upper = list(model.lower), list(model.upper)
        self.fixed = {
            j: low
            for j, (low, high) in enumerate(zip(model.lower, model.upper))
            if low is not None and low == high
        }
        self.ties: dict[int, _Tie] = {}
        self._find_ties()
        self.kept = [j for j in range(model.columns) if j not in self.fixed and j not in self.ties]
        self.place = {j: k for k, j in enumerate(self.kept)}
        self.shrank = len(self.kept) < model.columns
        self.hidden = model.columns < given.scope.proof.columns + len(given.scope.proof.floors)
        self.unit, self.offset = 1, model.offset  # the given objective, in terms of the new one
        self.problem = self._build()

    def inner_value(self, value: Number) -> Number:
        return whole(mpq(value - self.offset) / self.unit)

    def outer_value(self, value: Number) -> Number:
        return whole(value * self.unit + self.offset)

    def inner_point(self, point: list[Number]) -> list[Number]:
        return [point[j] for j in self.kept]

    def outer_point(self, point: list[Number], is_ray: bool = False) -> list[Number]:
        values = dict.fromkeys(self.fixed, 0) if is_ray else dict(self.fixed)
        values.update(zip(self.kept, point))
        for j, tie in self.ties.items():
            values[j] = tie.sign * values[tie.leader] + (0 if is_ray else tie.shift)
        return [values[j] for j in range(len(values))]

    def _in_proof(self, terms: dict[int, int]) -> dict[int, Number]:
        return {self.given.columns[j]: value for j, value in terms.items()}

    def _substitute(
        self, columns: list[int], values: list[Number]
    ) -> tuple[dict[int, int], Number, dict[Ref, Number]]:
        """A form over the kept columns plus a constant, and the multiples of ties that make it."""
        terms: defaultdict[int, int] = defaultdict(int)
        constant, used = 0, {}
        for j, value in zip(columns, values):
            if j in self.fixed:
                constant += value * self.fixed[j]
            elif tie := self.ties.get(j):
                terms[tie.leader] += value * tie.sign
                constant += value * tie.shift
                used[tie.fact] = -value
            else:
                terms[j] += value
        return {j: int(value) for j, value in sorted(terms.items()) if value}, constant, used

    def _find_ties(self) -> None:
        """Walk the graph of the equations `z + sign * z' = side` from each leader."""
        model, scope = self.given.model, self.given.scope
        links = defaultdict(list)
        for i, (low, high) in enumerate(zip(model.row_lower, model.row_upper)):
            if low is not None and low == high:
                terms, constant, _ = self._substitute(*model.row(i))
                if len(terms) == 2 and all(model.integer[j] for j in terms):
                    (j, a), (k, b) = terms.items()
                    if abs(a) == abs(b) and (low - constant) % a == 0:
                        links[j].append((k, i, b, a // b, int((low - constant) // b)))
                        links[k].append((j, i, a, b // a, int((low - constant) // a)))
        for leader in sorted(links):
            reached = [] if leader in self.ties else [leader]
            for known in reached:
                earlier = self.ties.get(known, _Tie(leader, 1, 0, -1))
                for j, i, value, sign, side in links[known]:
                    if j != leader and j not in self.ties:
                        reached.append(j)
                        count = 1 if known == leader else 2
                        fact = scope.combine(
                            [self.given.facts[i], earlier.fact][:count],
                            [whole(mpq(1, value)), -sign][:count],
                            self._in_proof({j: 1, leader: sign * earlier.sign}),
                        )
                        shift = side - sign * earlier.shift
                        self.ties[j] = _Tie(leader, -sign * earlier.sign, shift, fact)
                        self._pass_bounds_on(j)

    def _pass_bounds_on(self, j: int) -> None:
        leader, sign, shift, fact = self.ties[j]
        low, high = (
            None if bound is None else sign * (bound - shift)
            for bound in (self.lower[j], self.upper[j])[::sign]
        )
        lower, upper = {}, {}
        if low is not None and (self.lower[leader] is None or low > self.lower[leader]):
            self.lower[leader] = lower[leader] = low
        if high is not None and (self.upper[leader] is None or high < self.upper[leader]):
            self.upper[leader] = upper[leader] = high
        self.given.scope.tighten(fact, self._in_proof(lower), self._in_proof(upper))

    def _restate(self, fact: Ref, used: dict[Ref, Number], by: int, terms: dict[int, int]) -> Ref:
        multipliers = [1, *used.values()]
        if by != 1:
            multipliers = [mpq(multiplier, by) for multiplier in multipliers]
        return self.given.scope.combine([fact, *used], multipliers, self._in_proof(terms))

    def _build(self) -> Problem | None:
        given, model, scope = self.given, self.given.model, self.given.scope
        priced = [j for j, cost in enumerate(model.cost) if cost]
        terms, constant, used = self._substitute(priced, [-model.cost[j] for j in priced])
        self.unit, self.offset = math.gcd(*terms.values()) or 1, model.offset - constant
        terms = {j: value // self.unit for j, value in terms.items()}
        cutoff = self._restate(given.cutoff, used, self.unit, terms)
        small = Model()
        for j in self.kept:
            low, high = self.lower[j], self.upper[j]
            if low is not None and high is not None and low > high:
                scope.close(scope.combine([], [], self._in_proof({j: 1})))
                return None
            small.add_column("", -terms.get(j, 0), low, high, model.integer[j])
        facts: dict[int, Ref] = {}
        for i in range(model.rows):
            if self.stop():
                raise Stopped
            if not self._add_row(i, small, facts):
                return None
        backdoor = None
        if given.backdoor is not None:
            extra = {self.ties[j].leader if j in self.ties else j for j in given.backdoor.columns}
            side_rows = set(given.backdoor.rows)
            backdoor = Backdoor(
                [k for k, j in enumerate(self.kept) if j in extra],
                [k for k, i in enumerate(facts) if i in side_rows],
            )
        columns = [given.columns[j] for j in self.kept]
        return Problem(scope, small, columns, list(facts.values()), cutoff, backdoor)

    def _add_row(self, i: int, small: Model, facts: dict[int, Ref]) -> bool:
        """Keep what is left of a row, if anything. False if it closed the scope."""
        model, scope, fact = self.given.model, self.given.scope, self.given.facts[i]
        columns, values = model.row(i)
        terms, constant, used = self._substitute(columns, values)
        divisor = math.gcd(*terms.values()) or 1
        terms = {j: value // divisor for j, value in terms.items()}
        if self.hidden or used or divisor != 1 or len(terms) != len(columns):
            fact = self._restate(fact, used, divisor, terms)
        low, high = (
            None if side is None else whole(mpq(side - constant) / divisor)
            for side in (model.row_lower[i], model.row_upper[i])
        )
        if all(model.integer[j] for j in terms):
            low, high, fact = rounded_sides(scope, low, high, fact)
        if is_impossible(terms, low, high):
            scope.close(fact)
            return False
        if not (self._implied(terms, 1, low) and self._implied(terms, -1, high)):
            small.add_row("", {self.place[j]: value for j, value in terms.items()}, low, high)
            facts[i] = fact
        return True

    def _implied(self, terms: dict[int, int], sign: int, side: Number | None) -> bool:
        """Whether the bounds alone give `sign * terms·z >= sign * side`."""
        if side is None:
            return True
        least = 0
        for j, value in terms.items():
            bound = self.lower[j] if sign * value > 0 else self.upper[j]
            if bound is None:
                return False
            least += sign * value * bound
        return least >= sign * side
