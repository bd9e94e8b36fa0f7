"""An accepted certificate of version 2, over its listed pairs or over all of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from oddcheck.allowance import Allowance
from oddcheck.formats.json_model import any_model_from_json, model_to_json
from oddcheck.kernel.proof import KERNEL, derive
from oddcheck.kernel.state import State
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import list_to_json, to_json
from oddcheck.pairs.model import allowed_pairs, with_pairs
from oddcheck.unlisted import Listing
from oddcut.model.vectors import ratio
from oddcut.proof.reading import Certificate, number_of

Step = dict[str, Any]


def listing_of(certificate: Certificate, limits: Limits) -> Listing:
    """Raises Rejected if the model or the listed pairs are not as they should be."""
    model = any_model_from_json(certificate["model"], limits)
    return Listing(model, certificate, limits, Allowance("work", float("inf")))


def expand_certificate(certificate: Certificate, limits: Limits) -> tuple[Certificate, Model]:
    """The same claim in version 1, and its model. The proof must keep to the kernel's rules.

    Raises InputError if the pairs are too many to list.
    """
    listing = listing_of(certificate, limits)
    pairs = allowed_pairs(listing.model, limits)
    model, places = with_pairs(listing.model, pairs), list(range(listing.model.columns))
    start = len(places)
    for every, listed in zip(pairs, listing.pairs):
        wanted = set(zip(listed.first, listed.second))
        places += [j for j, pair in enumerate(zip(*every[:2]), start) if pair in wanted]
        start += len(every.first)
    result = {"format": certificate["format"], "version": 1, "claim": certificate["claim"]}
    result["model"] = model_to_json(model)
    for key in {"point", "ray"} & certificate.keys():
        result[key] = [0] * model.columns
        for j, value in zip(places, certificate[key]):
            result[key][j] = value
    if "proof" in certificate:
        result["proof"] = _Expansion(model, listing.listed_model, places).run(certificate, limits)
    return result, model


class _Expansion:
    """The rule fixes the unlisted pairs at zero. The proof then runs on rows without them."""

    def __init__(self, model: Model, listed: Model, places: list[int]) -> None:
        self.model, self.listed, self.places = model, listed, places
        self.steps: list[Step] = []

    def add(self, rule: str, **keys: Any) -> int:
        """Append a step, and return the number of its fact."""
        self.steps.append({**keys, "rule": rule})
        return self.model.rows + len(self.steps) - 1

    def column(self, j: int) -> int:
        """Floors come after all columns."""
        return self.places[j] if j < len(self.places) else j - len(self.places) + self.model.columns

    def restricted(self, fact: int, columns: Any, values: Any) -> int:
        terms = {"columns": list(map(self.column, columns)), "values": list_to_json(values)}
        return self.add("combine", facts=[fact], multipliers=[1], terms=terms)

    def run(self, certificate: Certificate, limits: Limits) -> list[Step]:
        bound = certificate["claim"]["bound"]
        total = self.add_sum(certificate["unlisted"])
        state = State(self.model, None if bound is None else number_of(bound), KERNEL, limits)
        derive(state, self.steps)
        if state.fact(total).is_contradiction():
            self.add("close", fact=total)
            return self.steps
        del self.steps[-1]["terms"]
        unlisted = sorted(set(range(self.model.columns)).difference(self.places))
        self.add("tighten", fact=total, upper={"columns": unlisted, "values": [0] * len(unlisted)})

        rows: dict[int, None] = {}  # Copies come first, so that no closed split forgets them.
        for step in certificate["proof"]:
            _renumbered(step, lambda k: rows.setdefault(k) or k, int)
        facts = {i: self.restricted(i, *self.listed.row(i)) for i in rows if i < self.model.rows}
        for number, step in enumerate(certificate["proof"], self.model.rows):
            facts[number] = self.add(**_renumbered(step, facts.__getitem__, self.column))
            if step["rule"] == "cutoff":
                costs = [cost if self.model.maximize else -cost for cost in self.listed.cost]
                facts[number] = self.restricted(facts[number], range(len(costs)), costs)
        return self.steps

    def add_sum(self, rule: Step) -> int:
        """The rule's fact F, with each column cancelled against its bounds."""
        summands = {i: y for i, y in enumerate(rule["multipliers"]) if number_of(y)}
        if "sets" in rule:
            summands[self.add("odd-sets", **_renumbered(rule["sets"], int, self.column))] = 1
        if number_of(rule["cutoff"]):
            fact = self.add("cutoff")
            if rule["round"]:
                factor = to_json(ratio(1, number_of(rule.get("step", 1))))
                fact = self.add(
                    "round", fact=self.add("combine", facts=[fact], multipliers=[factor])
                )
            summands[fact] = rule["cutoff"]
        terms: dict[str, list[int]] = {"columns": [], "values": []}
        return self.add("combine", facts=[*summands], multipliers=[*summands.values()], terms=terms)


def _renumbered(step: Step, fact: Callable[[int], int], column: Callable[[int], int]) -> Step:
    """A step of the kernel, with other numbers for its facts and columns."""
    changed = dict(step)
    for key, value in step.items():
        number = column if "column" in key else fact
        if key == "fact":
            changed[key] = fact(value)
        elif key in ("facts", "high_members", "high_columns", "extra_columns"):
            changed[key] = list(map(number, value))
        elif key in ("member_exceptions", "column_exceptions", "attachments"):
            changed[key] = [[here, number(k), *side] for here, k, *side in value]
        elif key == "members":
            changed[key] = [list(map(fact, own)) for own in value]
        elif key in ("terms", "lower", "upper"):
            changed[key] = {**value, "columns": list(map(column, value["columns"]))}
    return changed
