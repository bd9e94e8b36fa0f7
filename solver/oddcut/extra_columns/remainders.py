"""Remainders in the proof. Each is a column between 0 and 1, which a parity class may fix.

A cut is then stored once, in y and these columns, and `combine` charges each of them to its bounds
in whichever class the cut is used.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from oddcut.extra_columns.parities import positions
from oddcut.matching.result import OddSets
from oddcut.proof import Proof, Ref, Scope

_SIDES = "high", "low"  # of the fact that a remainder is 0, and that it is 1


class Remainder(NamedTuple):
    half: int  # a column
    floor: Ref  # 0 <= sum - 2 * half <= 1
    column: int
    link: Ref  # sum - 2 * half - column = 0


class Part(NamedTuple):
    """A mask that a split has fixed."""

    mask: int
    remainder: int
    assumption: Ref  # of the split's side


class Remainders(dict[int, Remainder]):
    """By mask; each is made when it is first needed."""

    def __init__(self, proof: Proof, y_columns: Sequence[int]) -> None:
        self.proof, self.y_columns = proof, y_columns
        # For each scope, the masks to fix there, and the fixed masks that add up to each.
        self.wanted: defaultdict[Ref, dict[int, list[Part]]] = defaultdict(dict)

    def __missing__(self, mask: int) -> Remainder:
        root, terms = self.proof.root, {self.y_columns[j]: 1 for j in positions(mask)}
        half, floor = self.proof.floor(terms)
        # The floor of half of twice a whole number is that number, now as a column.
        column, twice = self.proof.floor({**dict.fromkeys(terms, 2), half: -4})
        link = root.round(root.combine([twice], [mpq(1, 2)]))
        root.tighten(root.combine([floor, link], [1, -1]), {column: 0}, {column: 1})
        remainder = self[mask] = Remainder(half, floor, column, link)
        return remainder

    def want(self, masks: Iterable[int], fixed: Sequence[Part]) -> None:
        """Ask for remainders that some fixed masks, from the root down, determine."""
        pivots = [(part.mask & -part.mask, part) for part in fixed]
        for mask in masks:
            parts, rest = [], mask
            for pivot, part in pivots:
                if rest & pivot:
                    parts.append(part)
                    rest ^= part.mask
            self.wanted[parts[-1].assumption][mask] = parts

    def fix_wanted(self, assumptions: Iterable[Ref]) -> None:
        """Fix the remainders that these scopes are the first to determine, in three steps each.

        The distance of a remainder from its wrong value, and the slacks of its parts' splits, add
        up to an odd number. So they are an odd cut, of a set without members. The slacks are zero,
        so every distance is 1.
        """
        for assumption in filter(self.wanted.__contains__, assumptions):
            wanted = self.wanted.pop(assumption)
            scope, attachments = Scope(self.proof, assumption), []
            multipliers: dict[Ref, int] = {}
            bounds: tuple[dict[int, int], ...] = {}, {}  # upper and lower
            for number, (mask, parts) in enumerate(wanted.items()):
                own, odd = self[mask], sum([part.remainder for part in parts]) % 2
                attachments.append((number, own.floor, _SIDES[odd]))
                attachments += [(number, above, _SIDES[bit]) for _, bit, above in parts]
                multipliers[own.link] = -1 if odd else 1
                bounds[odd][own.column] = odd
            for part, uses in Counter(chain.from_iterable(wanted.values())).items():
                multipliers[self[part.mask].floor] = -uses if part.remainder else uses
            sets = OddSets([-1] * len(wanted), [1] * len(wanted), [[] for _ in wanted])
            multipliers[scope.odd_sets(sets, (), None, self.y_columns, attachments)] = 1
            total = scope.combine(list(multipliers), list(multipliers.values()))
            scope.tighten(total, upper=bounds[0], lower=bounds[1])
