"""A proof as a method records it: a tree of scopes, filled in any order.

Nothing is computed or checked here. Recording is cheap, and steps that the finished proof does not
use are dropped when it is laid out, so a method may record more than it needs.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from oddcheck.numbers import Number

if TYPE_CHECKING:
    from oddcut.matching.result import OddSets

Ref: TypeAlias = int  # names a fact: row i of the model is i, and a step returns its own
Terms: TypeAlias = Mapping[int, Number]  # coefficients by column; kept, so never change them later
Record: TypeAlias = tuple[Ref, dict[str, Any]]  # a step's Ref, and its fields

_PIECE_SIZE = 2**40  # each piece numbers its steps in a range of its own


@dataclass
class ScopeSteps:
    """The steps of one scope. They are followed by a contradiction, or else by a split."""

    records: list[Record] = field(default_factory=list)
    contradiction: Ref | None = None
    split: tuple[Terms, int, Ref, Ref] | None = None  # form, value, and the two sides' scopes


class Proof:
    """The scopes of one proof, stored flat so that a deep tree pickles."""

    def __init__(self, rows: int, columns: int) -> None:
        self.rows, self.columns = rows, columns
        self.floors: list[Ref] = []  # floor k is column `columns + k`
        self.root_ref = -1
        self.nodes: dict[Ref, ScopeSteps] = {
            self.root_ref: ScopeSteps()
        }  # by the Ref of their assumption
        self._next = rows
        self._pieces = 0

    @property
    def root(self) -> Scope:
        return Scope(self, self.root_ref)

    def fresh(self) -> Ref:
        self._next += 1
        return self._next - 1

    def floor(self, terms: Terms) -> tuple[int, Ref]:
        """A new column q and the fact `0 <= terms·z - 2q <= 1`, for use in every scope."""
        if self.root_ref != -1:
            raise ValueError("a piece cannot add floors")
        self.floors.append(self.root.record("floor", terms=terms))
        return self.columns + len(self.floors) - 1, self.floors[-1]

    def fork(self, scope: Scope) -> Proof:
        """An empty piece whose root stands for an open leaf, to be filled in another process."""
        if self.root_ref != -1:
            raise ValueError("a piece cannot fork")
        self._pieces += 1
        piece = Proof(self.rows, self.columns)
        piece.root_ref, piece.nodes = scope.assumption, {scope.assumption: ScopeSteps()}
        piece._next = self._pieces * _PIECE_SIZE
        return piece

    def join(self, piece: Proof) -> None:
        """Take in a filled piece. Its scopes are then `Scope(self, assumption)`."""
        earlier = self.nodes[piece.root_ref].records
        self.nodes.update(piece.nodes)
        self.nodes[piece.root_ref].records[:0] = earlier


@dataclass(frozen=True)
class Scope:
    """A place in the tree. Its steps may use its own facts and its ancestors'.

    A scope's steps all come before its split, in the order of recording. So a fact may be added to
    an ancestor at any time, but a later `tighten` there changes the bounds of every descendant,
    and with them the meaning of their `odd_sets` steps.
    """

    proof: Proof
    assumption: Ref  # the side of the split that opened this scope

    def record(self, rule: str, **fields: Any) -> Ref:
        ref = self.proof.fresh()
        self.proof.nodes[self.assumption].records.append((ref, {"rule": rule, **fields}))
        return ref

    def cutoff(self) -> Ref:
        """The objective beats the bound that the certificate will claim, whatever that will be."""
        return self.record("cutoff")

    def combine(
        self, facts: Sequence[Ref], multipliers: Sequence[Number], terms: Terms | None = None
    ) -> Ref:
        """A weighted sum. With `terms` ({} for none), bounds turn its form into that one."""
        extra = {} if terms is None else {"terms": terms}
        return self.record("combine", facts=facts, multipliers=multipliers, **extra)

    def round(self, fact: Ref) -> Ref:
        return self.record("round", fact=fact)

    def tighten(self, fact: Ref, lower: Terms | None = None, upper: Terms | None = None) -> None:
        """New bounds by column, each implied by the fact and the current bounds. Always kept."""
        bounds = {key: side for key, side in (("lower", lower), ("upper", upper)) if side}
        if bounds:
            self.record("tighten", fact=fact, **bounds)

    def odd_sets(
        self,
        sets: OddSets,
        facts: Sequence[Ref],
        columns: Sequence[int] | None = None,
        extra_columns: Sequence[int] = (),
        attachments: Iterable[tuple[int, Ref, str]] = (),
    ) -> Ref:
        """The sum of the kernel's odd cuts. Its row i is `facts[i]`, its column j `columns[j]`."""
        return self.record(
            "odd-sets",
            sets=sets,
            rows=facts,
            columns=columns,
            extra_columns=extra_columns,
            attachments=list(attachments),
        )

    def lemma(self, step: dict[str, Any]) -> Ref:
        """A finished step that names no fact and no floor. Always kept."""
        return self.record("lemma", step=step)

    def split(self, terms: Terms, at: int) -> tuple[Scope, Scope]:
        """The scopes of `terms·z <= at` and of `terms·z >= at + 1`. Both must be closed."""
        first, second = self.proof.fresh(), self.proof.fresh()
        self.proof.nodes[self.assumption].split = (terms, at, first, second)
        self.proof.nodes[first], self.proof.nodes[second] = ScopeSteps(), ScopeSteps()
        return Scope(self.proof, first), Scope(self.proof, second)

    def draft(self) -> Scope:
        """A scope that knows what this one does, but is no part of the proof until adopted."""
        draft = Scope(self.proof, self.proof.fresh())
        self.proof.nodes[draft.assumption] = ScopeSteps()
        return draft

    def adopt(self, draft: Scope) -> None:
        """Let a finished draft close this leaf."""
        taken = self.proof.nodes.pop(draft.assumption)
        taken.records[:0] = self.proof.nodes[self.assumption].records
        self.proof.nodes[self.assumption] = taken

    def close(self, contradiction: Ref) -> None:
        """End this scope, and drop its split if it has one."""
        self.proof.nodes[self.assumption].contradiction = contradiction
