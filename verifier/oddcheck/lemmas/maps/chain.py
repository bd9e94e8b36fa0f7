"""A chain of links, each from one model to the next: as a certificate, or as a step of a proof."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from oddcheck import fields
from oddcheck.allowance import work_for
from oddcheck.errors import Rejected, require
from oddcheck.formats.json_model import model_from_json
from oddcheck.growth import Meter
from oddcheck.kernel.proof import KERNEL, refute
from oddcheck.kernel.state import Fact, Rule, State, Step
from oddcheck.lemmas import AllRules
from oddcheck.lemmas.maps.affine import check_direction, check_round_trip
from oddcheck.lemmas.maps.expansion import check_expansion
from oddcheck.lemmas.maps.subgraph import check_sidon_program, problem_from_json
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.verdict import Verdict

Setting = tuple[Number | None, Mapping[str, Rule], Limits, Meter]  # of a proof: what `State` takes


def check_map_certificate(data: dict[str, Any], limits: Limits) -> Verdict:
    """Conclude that the first model and the last have one verdict, and that points lift."""
    status = fields.record(data["claim"], "the claim", ("status",))["status"]
    keys = ("format", "version", "claim", "model", "links")
    hardness = status == "hardness"
    fields.record(data, "the certificate", (*keys, "problem", "labels") if hardness else keys)
    source = model_from_json(data["model"], limits)
    if hardness:
        check_sidon_program(problem_from_json(data["problem"]), data["labels"], source, limits)
    # Under a bound, `proximity` must keep an optimum. Without `cutoff`, its value plays no part.
    rules = {name: AllRules()[name] for name in {*KERNEL, "proximity"} - {"cutoff"}}
    setting = 0, rules, limits, Meter(source, limits, work_for(data, limits))
    target, rests_on = _check_links(source, data["links"], setting, both_ways=True)
    details = {"links": len(data["links"]), "rows": target.rows, "columns": target.columns}
    return Verdict(target if hardness else source, status, None, None, rests_on, details, target)


def reduce(state: State, step: Step) -> Fact:
    """If each point maps to one of equal objective, and none there beats the bound, none does."""
    fields.record(step, "the step", ("rule", "links", "proof"))
    n = state.model.columns
    source = replace(state.model, lower=state.lower[:n], upper=state.upper[:n])
    setting = state.bound, state.rules, state.limits, state.meter
    target, rests_on = _check_links(source, step["links"], setting, both_ways=False)
    nested = State(target, *setting)
    refute(nested, step["proof"])
    state.rests_on.update({**rests_on, **nested.rests_on})
    return Fact([], [], 1, None)


def _check_links(
    source: Model, links: Any, setting: Setting, both_ways: bool
) -> tuple[Model, dict[str, str]]:
    """The last model, and what the links rest on."""
    rests_on: dict[str, str] = {}
    limits, meter = setting[2:]
    directions = ("forward", "backward") if both_ways else ("forward",)
    for position, link in enumerate(fields.array(links, "links")):
        try:
            kind = link.get("kind") if type(link) is dict else None
            require(kind in ("affine", "expansion"), "the kind must be 'affine' or 'expansion'")
            own = directions if kind == "affine" else ("vertices", "origins")
            fields.record(link, "the link", ("kind", "model", *own))
            target = model_from_json(link["model"], limits)
            require(target.maximize == source.maximize, "the objective's sense changes")
            if kind == "expansion":
                meter.spend(5 * (source.rows + source.columns + len(source.value)))
                check_expansion(source, target, link["vertices"], link["origins"])
            else:
                state = State(source, *setting)
                there = check_direction(state, target, link["forward"], "forward")
                rests_on.update(state.rests_on)
                if both_ways:  # A theorem may keep just one optimum, but every point must lift.
                    kernel_only = State(target, None, KERNEL, limits, meter)
                    back = check_direction(kernel_only, source, link["backward"], "backward")
                    if there is not None and back is not None:
                        check_round_trip(state, there, back)
        except Rejected as error:
            raise Rejected(f"link {position}: {error}") from None
        source = target
    return source, rests_on
