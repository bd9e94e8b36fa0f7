"""From a table of subjects to a checked study."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from typing import Any

from oddcheck.errors import InputError, Rejected
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.study import distance
from oddcheck.study.columns import digest
from oddcheck.study.design import Design, stated
from oddcheck.study.space import Space
from oddcheck.study.subjects import Subjects
from oddcut.api import ProofError, check, controlled, follow
from oddcut.control import Control, rare_collections, within_memory
from oddcut.io.inputs import warn_user
from oddcut.model.arrays import ArrayModel
from oddcut.monitor import deferred_interrupt, python_log
from oddcut.result import Result
from oddcut.study.fitting import as_json, fit
from oddcut.study.outcome import Study
from oddcut.study.request import design_of
from oddcut.study.solving import Solve, has_side_rows, solve_design
from oddcut.study.tables import Source

USUAL_GAP = "1e-4"  # where there are side rows
Names = str | Sequence[str]


def match(
    data: Any,
    treat: str | None = None,
    covariates: Names = (),
    *,
    design: str = "pair",
    distance: str = "mahalanobis",
    ratio: int | tuple[int, int] | None = None,
    controls: int | None = None,
    drop: int | str = 0,
    exact: Names = (),
    caliper: Mapping[str, Any] | None = None,
    balance: Any = None,
    sd: str = "treated",
    fine: Names = (),
    near_fine: Names = (),
    dose: str | None = None,
    apart: Any = None,
    mean_apart: Any = None,
    treated: Any = None,
    id: str | None = None,
    factors: Names = (),
    missing: str = "refuse",
    encoding: str | None = None,
    decimal: str | None = None,
    names: str | None = None,
    gap: Any = None,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Study:
    """Match the subjects in a pandas or Polars frame, a mapping of columns, or a CSV file.

    The options are those of `oddcut match`. `balance` is a standardised difference for all
    covariates, or a mapping that gives columns their own; `caliper` maps columns to widths. Raises
    InputError on bad input. After Ctrl-C, the KeyboardInterrupt has the study so far as `result`.
    """
    given, began = dict(locals()), time.perf_counter()
    wanted = design_of(given)

    def solve(model: ArrayModel, control: Control) -> Result:
        result = follow(model, "auto", control, None, None, python_log(), warn_user)
        check(result)
        return result

    with controlled(time_limit, seed, jobs, scheduler, gap_of(wanted, gap)) as control:
        source = Source(data, wanted, reading_of(given), DEFAULT_LIMITS, warn_user)
        space, reading = prepare(source)
        with deferred_interrupt() as signals:
            control.interrupted = lambda: bool(signals)
            study = conduct(source, space, reading, control, solve, began)
    if signals:
        vars(interrupt := KeyboardInterrupt())["result"] = study
        raise interrupt
    return study


def gap_of(design: Design, gap: Any) -> Any:
    return USUAL_GAP if gap is None and has_side_rows(design) else gap


def reading_of(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: options[key] for key in ("encoding", "decimal", "names") if options[key]}


@rare_collections()
@within_memory("read the subjects")
def prepare(source: Source) -> tuple[Space, dict[str, Any]]:
    """The subjects with their distance, and the model's `reading`, which states the study."""
    design = source.design
    with source.placing_errors():
        columns = source.sheet.columns(design)
        subjects = Subjects(columns, source.sheet.lines, design)
        space = Space(subjects, fit(subjects, source.warn))
    source.put_aside()
    size, least = (len(subjects.groups[0]), 1) if design.kind == "pair" else (len(subjects.rows), 2)
    if isinstance(design.drop, int) and size - design.drop < least:
        raise InputError(f"--drop {design.drop} leaves nobody to match, of {size}")
    if design.treat is None and design.drop != "fewest" and (size - int(design.drop)) % 2:
        source.warn("the number of subjects to pair is odd, so one more is left out")
    try:
        if design.kind != "profile":
            distance.confirm(subjects, space.inputs, space.transformation.matrix)
    except Rejected as error:
        raise ProofError(str(error)) from None
    study = {
        "design": stated(design),
        "digests": {name: digest(column) for name, column in columns.items()},
        "transformation": as_json(space.transformation),
    }
    return space, {**source.reading, "study": study}


@rare_collections()
@within_memory("match the subjects")
def conduct(
    source: Source,
    space: Space,
    reading: dict[str, Any],
    control: Control,
    solve: Solve,
    began: float,
) -> Study:
    read = time.perf_counter() - began
    with source.placing_errors():
        stages = solve_design(space, source.design, reading, control, solve)
    why = None
    if stages[-1].result.status == "infeasible":
        from oddcut.study.diagnosis import diagnose

        why = diagnose(space, source.design, control, source.place)
    study = Study(source, stages, why)
    checking = sum(stage.result.seconds["verify"] for stage in stages)
    solving = time.perf_counter() - began - read - checking
    study.seconds = {"read": read, "solve": solving, "verify": checking}
    return study
