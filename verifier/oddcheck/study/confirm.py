"""Whether a certificate is about the user's own table of subjects."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from oddcheck import fields
from oddcheck.allowance import work_for
from oddcheck.check import check_certificate
from oddcheck.compare import first_difference
from oddcheck.errors import InputError, Rejected, require
from oddcheck.formats.document import Document
from oddcheck.formats.json_text import check_limits
from oddcheck.formats.reading import allow_only, check_reading, describe_reading
from oddcheck.formats.source import read_text
from oddcheck.limits import Limits
from oddcheck.numbers import Number, quote
from oddcheck.study import distance
from oddcheck.study.columns import digest, read_sheet
from oddcheck.study.design import Design, read_design
from oddcheck.study.program import Program
from oddcheck.study.space import Space
from oddcheck.study.subjects import Subjects
from oddcheck.study.words import Claim, describe
from oddcheck.verdict import Verdict

_TABLE_OPTIONS = ("encoding", "decimal", "names")
_LONGEST = 2**2400  # the numerator times the denominator of a stated number; any float is below


def confirm_study(
    verdict: Verdict, file: str, limits: Limits, warn: Callable[[str], Any]
) -> Verdict:
    """Reject unless the table and the stated design give the model. The details say it in words."""
    try:
        reading = check_reading(verdict.model.reading)
        allow_only(reading, ("study", *_TABLE_OPTIONS), "tables of subjects")
        required = ("design", "digests", "transformation")
        study = fields.record(reading["study"], "the study", required, ("selection",))
        design = read_design(study["design"])
        numeric = [study["transformation"], study.get("selection")]
        check_limits(numeric, limits, work_for(numeric, limits))
    except InputError as error:
        raise Rejected(f"the model's reading: {error}") from None
    text = read_text(file, limits, reading.get("encoding"), lambda note: warn(f"{file}: {note}"))
    try:
        sheet = read_sheet(document := Document(text, limits), reading, design.columns)
        columns = sheet.columns(design)
        digests = fields.record(study["digests"], "the study's digests", columns)
        for name, column in columns.items():
            same = digest(column) == digests[name]
            require(same, f"{file} is not the certificate's table: column {quote(name)} differs")
        subjects = Subjects(columns, sheet.lines, design)
        space = Space(subjects, _transformation(study["transformation"], limits))
        if design.kind != "profile":
            distance.confirm(subjects, space.inputs, space.transformation.matrix)
        claims, point, rests_on = [], None, verdict.rests_on
        if "selection" in study:
            claim, first, point = _selection(space, design, study["selection"], limits)
            claims, rests_on = [claim], {**first.rests_on, **rests_on}
        program = Program(space, design, design.selects_first and point is None, point)
        claims.append(_claim(program, verdict, limits))
    except InputError as error:
        raise InputError(error.cause, file, error.line) from None
    for message in document.warnings.values():
        warn(f"{file}: {message}")
    details = {"problem": describe_reading(reading), **describe(space, design, claims)}
    return replace(verdict, details=details, rests_on=rests_on)


def _transformation(data: Any, limits: Limits) -> distance.Transformation:
    fields.record(data, "the transformation", ("matrix", "scale", "propensity"))
    rows = fields.array(data["matrix"], "the transformation's matrix")
    lists = [[data["scale"]], data["propensity"], *rows]
    (scale,), propensity, *matrix = lists = [
        fields.numbers(row, "the transformation", limits) for row in lists
    ]
    short = all(abs(x.numerator) * x.denominator < _LONGEST for row in lists for x in row)
    require(short and scale > 0, "the transformation needs short numbers, and a positive scale")
    return distance.Transformation(matrix, scale, propensity)


def _selection(
    space: Space, design: Design, data: Any, limits: Limits
) -> tuple[Claim, Verdict, list[Number]]:
    """Check the certificate of a design's selection. Return its point by the program's columns."""
    require(design.selects_first and design.kind != "profile", "the design needs no selection")
    try:
        verdict = check_certificate(data, limits)
        claim = _claim(Program(space, design, True), verdict, limits)
        require(verdict.objective is not None, "it has no point")
    except Rejected as error:
        raise Rejected(f"the study's selection: {error}") from None
    point = fields.numbers(data["point"], "the point", limits)
    values = dict(zip(verdict.model.compact().column_names, point))
    return claim, verdict, [values[name] for name in claim.program.model.column_names]


def _claim(program: Program, verdict: Verdict, limits: Limits) -> Claim:
    require(verdict.status in ("optimal", "infeasible", "limit"), "a study makes no such claim")
    difference = first_difference(verdict.model, program.model, limits)
    require(not difference, f"the table and the design give another model: {difference}")
    return Claim(program, verdict.status, verdict.objective, verdict.bound)
