"""A whole check: the certificate, the trust that is required, and the user's own files."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from oddcheck.adjustments import KEYS, Adjustments
from oddcheck.check import check_certificate, no_collections, read_certificate
from oddcheck.compare import first_difference
from oddcheck.errors import InputError, Rejected
from oddcheck.formats import describe_reading, format_of_name, read_model
from oddcheck.formats.reading import as_recorded, check_reading
from oddcheck.formats.source import read_text
from oddcheck.kernel.state import TRUST
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.verdict import Verdict

Path: TypeAlias = str | os.PathLike[str]


def verify(
    certificate: dict[str, Any] | Path,
    model: Model | Path | None = None,
    *,
    target: Model | Path | None = None,
    degrees: Path | None = None,
    require: str = "probabilistic",
    limits: Limits = DEFAULT_LIMITS,
    warn: Callable[[str], None] | None = None,
) -> Verdict:
    """Check a certificate, given as JSON data or as a file, and return what it proves.

    `model` is confirmed to be the model inside, `target` the model that a map leads to, and
    `degrees` the table of degrees with which a graph was read.
    `require` is the lowest trust to accept. `warn` hears of doubtful spots in the model's file.
    Raises Rejected if any of this fails, and InputError if a file cannot be read.
    """
    return verify_with(read_model, certificate, model, target, degrees, require, limits, warn)


@no_collections()
def verify_with(
    read: Callable[..., Model],
    certificate: dict[str, Any] | Path,
    model: Model | Path | None,
    target: Model | Path | None,
    degrees: Path | None,
    require: str,
    limits: Limits,
    warn: Callable[[str], None] | None,
) -> Verdict:
    """`verify`, with a reader of model files that is called as `read_model` is."""
    if require not in TRUST:
        raise InputError(f"the required trust must be one of {', '.join(TRUST)}")
    if isinstance(certificate, str | os.PathLike):
        certificate = read_certificate(certificate, limits)
    verdict = check_certificate(certificate, limits)
    file = os.fspath(model) if isinstance(model, str | os.PathLike) else None
    if file and "study" in verdict.model.reading and format_of_name(file) in ("CSV", None):
        from oddcheck.study.confirm import confirm_study

        verdict, model = confirm_study(verdict, file, limits, warn or id), None
    for step, trust in verdict.rests_on.items():
        if TRUST.index(trust) > TRUST.index(require):
            raise Rejected(f"trust {require} is required, but the proof rests on {step} ({trust})")

    details, read_own = dict(verdict.details), read
    if verdict.status == "hardness" and model is not None:
        from oddcheck.lemmas.maps.subgraph import confirm_problem

        if not isinstance(model, Model):
            text = read_text(model, limits)
            if confirm_problem(certificate, text, os.fspath(model), limits):
                model = None
            elif not os.path.isfile(model):  # A pipe cannot be read again.
                read_own = partial(read_model, text=text)
            del text
        if model is not None:
            details["subgraph problem"] = "not confirmed: only the last model was compared"
    if model is not None and (problem := _confirm(read_own, verdict.model, model, limits, warn)):
        from oddcheck.pairs.model import size_in_words

        details |= {"problem": problem, "read as": size_in_words(verdict.model)}
    if model is not None and (numbers := Adjustments.of(verdict.model.reading).words):
        details["numbers"] = numbers
    if degrees is not None:
        if "problem" not in details or "problem" not in verdict.model.reading:
            raise InputError("a table of degrees is confirmed only along with the graph's file")
        from oddcheck.formats.degrees import read_degrees

        reading, name = verdict.model.reading, os.fspath(degrees)
        if read_degrees(name, reading, limits, warn or (lambda _: None)) != reading.get("degrees"):
            raise Rejected(f"{name} is not the certificate's table of degrees")
        details["degrees"] = f"the same as {name}"
    elif "problem" in details and "degrees" in verdict.model.reading:
        details["degrees"] = (
            "the certificate's own table, not compared with a file (give --degrees)"
        )
    if target is not None:
        if verdict.target is None:
            raise Rejected("the certificate is no map, so it has no target")
        if problem := _confirm(read, verdict.target, target, limits, warn, adjusted=False):
            details["target problem"] = problem
    return replace(verdict, details=details)


def _confirm(
    read: Callable[..., Model],
    certified: Model,
    own: Model | Path,
    limits: Limits,
    warn: Callable[[str], None] | None,
    adjusted: bool = True,
) -> str | None:
    """Reject unless the two are one model. Return the problem that a graph's file was read as.

    The certificate chooses that problem, so the user must be shown it.
    """
    name, problem = "the given model", None
    try:
        allowed = Adjustments.of(certified.reading)
        reading = {} if isinstance(own, Model) else check_reading(certified.reading)
    except InputError as error:
        raise Rejected(f"the model's reading: {error}") from None
    if not isinstance(own, Model):
        name = os.fspath(own)
        reading = {key: value for key, value in reading.items() if key not in KEYS}
        if format_of_name(name) in ("MPS", "LP", "JSON"):  # perhaps converted from the graph
            reading = {} if "problem" in reading or "study" in reading else reading
        own = read(name, as_recorded(reading), limits=limits, warn=warn)
        problem = describe_reading(own.reading)
    if difference := first_difference(certified, own, limits, allowed if adjusted else None):
        raise Rejected(f"{name} is not the certificate's model: {difference}")
    return problem
