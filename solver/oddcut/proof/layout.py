"""Lays a recorded proof out as the certificate's list of steps, without those it does not use."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, compress
from typing import Any

from oddcheck.kernel.state import TRUST
from oddcheck.lemmas import RULE_TRUST
from oddcheck.numbers import list_to_json, to_json
from oddcut.proof.tree import Proof, Record, Ref, Terms

_ALWAYS_KEPT = frozenset({"split", "close", "tighten", "lemma"})
_FORMS = ("terms", "lower", "upper")
_WITH_COLUMNS = (*_FORMS, "extra_columns")


def lay_out(proof: Proof) -> list[dict[str, Any]]:
    """The steps of a closed proof, as JSON data."""
    records = _used(proof, _in_order(proof))
    numbering = _Numbering(proof, records)
    return [numbering.step(fields) for _, fields in records]


def _in_order(proof: Proof) -> list[Record]:
    records: list[Record] = []
    second_sides: list[Ref] = []
    scope: Ref | None = proof.root_ref
    while scope is not None:
        node = proof.nodes[scope]
        records += node.records
        if node.contradiction is not None:
            scope = second_sides.pop() if second_sides else None
            close = {"rule": "close", "fact": node.contradiction}
            records.append((proof.fresh() if scope is None else scope, close))
        elif node.split is not None:
            terms, at, scope, second = node.split
            second_sides.append(second)
            records.append((scope, {"rule": "split", "terms": terms, "at": at}))
        else:
            raise RuntimeError("a scope of the proof was neither closed nor split")
    return records


def _used(proof: Proof, records: list[Record]) -> list[Record]:
    needed: set[Ref] = set()
    kept, rows, first_floor = [], proof.rows, proof.columns
    for record in reversed(records):
        ref, fields = record
        if ref in needed or fields["rule"] in _ALWAYS_KEPT:
            kept.append(record)
            needed.update([fact for fact in _premises(fields) if fact >= rows])
            for key in _WITH_COLUMNS if proof.floors else ():
                if key in fields:
                    needed.update(
                        [proof.floors[j - first_floor] for j in fields[key] if j >= first_floor]
                    )
    return kept[::-1]


def _premises(fields: dict[str, Any]) -> Iterable[Ref]:
    if fields["rule"] == "combine":
        return compress(fields["facts"], fields["multipliers"])
    if fields["rule"] == "odd-sets":
        rows = fields["rows"]  # If they are range(m), they are the model's own: no step gives them.
        sets = () if isinstance(rows, range) and rows.start == 0 else fields["sets"].members
        members = map(rows.__getitem__, chain.from_iterable(sets))
        return chain(members, {fact for _, fact, _ in fields["attachments"]})
    return [fields["fact"]] if "fact" in fields else []


class _Numbering:
    """The numbers that the checker will give to the facts and floors that were kept."""

    def __init__(self, proof: Proof, records: list[Record]) -> None:
        self.rows, self.model_columns = proof.rows, proof.columns
        self.number = {ref: proof.rows + position for position, (ref, _) in enumerate(records)}
        floors = [k for k, ref in enumerate(proof.floors) if ref in self.number]
        self.floor = {proof.columns + k: proof.columns + new for new, k in enumerate(floors)}

    def facts(self, refs: Iterable[Ref]) -> list[int]:
        rows, number = self.rows, self.number
        return [ref if ref < rows else number[ref] for ref in refs]

    def columns(self, columns: Iterable[int]) -> list[int]:
        return [j if j < self.model_columns else self.floor[j] for j in columns]

    def form(self, terms: Terms) -> dict[str, Any]:
        if not terms:
            return {"columns": [], "values": []}
        return {"columns": self.columns(terms), "values": list_to_json(list(terms.values()))}

    def step(self, fields: dict[str, Any]) -> dict[str, Any]:
        rule = fields["rule"]
        if rule == "lemma":
            return fields["step"]
        if rule == "odd-sets":
            return self.odd_sets(fields)
        step: dict[str, Any] = {"rule": rule}
        if rule == "combine":
            step["facts"] = self.facts(_premises(fields))
            step["multipliers"] = list_to_json(list(filter(None, fields["multipliers"])))
        if "fact" in fields:
            step["fact"] = self.number.get(fields["fact"], fields["fact"])
        for key in _FORMS:
            if key in fields:
                step[key] = self.form(fields[key])
        if "at" in fields:
            step["at"] = to_json(fields["at"])
        return step

    def odd_sets(self, fields: dict[str, Any]) -> dict[str, Any]:
        sets, rows, columns = fields["sets"], fields["rows"], fields["columns"]

        def facts(kernel_rows: Sequence[int]) -> list[int]:
            return self.facts(map(rows.__getitem__, kernel_rows))

        def own(kernel_columns: Sequence[int]) -> list[int]:
            if columns is None:
                return self.columns(kernel_columns) if self.floor else list(kernel_columns)
            return self.columns(map(columns.__getitem__, kernel_columns))

        unchanged = isinstance(rows, range) and rows == range(self.rows)
        members = sets.members if unchanged else list(map(facts, sets.members))
        number = self.number.get
        listed = set(chain.from_iterable(sets.members)) if sets.high_members else set()
        optional = {
            "high_members": facts([i for i in sets.high_members if i in listed]),
            "high_columns": own(sets.high_columns),
            "member_exceptions": [[s, *facts([i])] for s, i in sets.member_exceptions],
            "column_exceptions": [[s, *own([j])] for s, j in sets.column_exceptions],
            "extra_columns": self.columns(fields["extra_columns"]),
            "attachments": [[s, number(f, f), side] for s, f, side in fields["attachments"]],
        }
        return {
            "rule": "odd-sets",
            "parents": sets.parents,
            "multipliers": list_to_json(sets.multipliers),
            "members": members,
            **{key: value for key, value in optional.items() if value},
        }


def trust_of(steps: list[dict[str, Any]]) -> str:
    """The trust level that the checker will find, for a solve that does not run it."""
    levels = {"exact"}
    for step in steps:
        levels.add(RULE_TRUST.get(step["rule"], "exact"))
        if "proof" in step:
            levels.add(trust_of(step["proof"]))
    return max(levels, key=TRUST.index)
