"""From a certificate to a verdict."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from oddcheck import fields
from oddcheck.allowance import work_for
from oddcheck.errors import require
from oddcheck.formats.json_model import any_model_from_json
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.kernel.points import check_point, check_ray
from oddcheck.kernel.proof import refute
from oddcheck.kernel.state import State
from oddcheck.lemmas import AllRules
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.numbers import Number
from oddcheck.verdict import Verdict

MAP_STATUSES = ("reduction", "hardness")


@contextmanager
def no_collections() -> Iterator[None]:
    """Pause the cycle collector, which would walk millions of lists and find no cycle."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@no_collections()
def read_certificate(path: str | os.PathLike[str], limits: Limits = DEFAULT_LIMITS) -> Any:
    """The JSON data in a file, not checked yet. Raises InputError if there is none."""
    return load_json(read_text(path, limits, "utf-8"), os.fspath(path), limits)


@no_collections()
def check_certificate(data: Any, limits: Limits = DEFAULT_LIMITS) -> Verdict:
    """Return the verdict of a certificate, or raise Rejected."""
    ours = type(data) is dict and data.get("format") == "oddcut-certificate"
    require(ours, "this is not an oddcut certificate")
    known = type(data.get("version")) is int and data["version"] in (1, 2)
    require(known, "unknown certificate version: this checker reads versions 1 and 2")
    has_blocks = data["version"] == 2
    status = data["claim"].get("status") if type(data.get("claim")) is dict else None
    if status in MAP_STATUSES and not has_blocks:
        from oddcheck.lemmas.maps import check_map_certificate

        return check_map_certificate(data, limits)

    required = ("format", "version", "model", "claim", *["listed"] * has_blocks)
    optional = ("point", "ray", "proof", *["unlisted"] * has_blocks)
    fields.record(data, "the certificate", required, optional)
    whole = model = any_model_from_json(data["model"], limits)
    require(data["model"]["version"] == data["version"], "the model has another version")
    status, objective, bound = _read_claim(data["claim"], limits)
    needed = {
        "point": objective is not None or status == "unbounded",
        "ray": status == "unbounded",
        "proof": bound is not None or status == "infeasible",
    }
    needed["unlisted"] = needed["proof"] and has_blocks
    for key, need in needed.items():
        article = "the key" if key == "unlisted" else "a"
        require((key in data) == need, f"the claim needs {article if need else 'no'} {key}")
    work = work_for(data, limits)
    if has_blocks:
        from oddcheck.unlisted import Listing

        listing = Listing(model, data, limits, work)
        model, whole = listing.listed_model, listing.whole_model
    state = State(model, bound, AllRules(), limits, work)
    if needed["point"]:
        point = fields.numbers(data["point"], "the point", limits, model.columns)
        state.meter.allow_point(model, point)
        check_point(model, point)
        require(objective in (None, model.objective(point)), "the point has another objective")
    if needed["ray"]:
        ray = fields.numbers(data["ray"], "the ray", limits, model.columns)
        state.meter.allow_point(model, ray)
        check_ray(model, ray)
    nothing_left = needed["unlisted"] and listing.exclude_the_rest(state, data["unlisted"])
    if needed["proof"] and not (nothing_left and data["proof"] == []):
        refute(state, data["proof"])
    return Verdict(whole, status, objective, bound, state.rests_on)


def _read_claim(claim: Any, limits: Limits) -> tuple[str, Number | None, Number | None]:
    status = fields.record(claim, "the claim", ("status", "objective", "bound"))["status"]
    objective, bound = (
        None if claim[key] is None else fields.number(claim[key], key, limits)
        for key in ("objective", "bound")
    )
    require(status in ("optimal", "infeasible", "unbounded", "limit"), "unknown status")
    if status == "optimal":
        require(bound is not None and bound == objective, "an optimum must equal its bound")
    elif status != "limit":
        require(bound is None and objective is None, f"an {status} model has no objective or bound")
    return status, objective, bound
