"""From a model to a checked result."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from oddcheck.errors import InputError, Rejected
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcut import plan
from oddcut.control import Control, Outcome, Progress, Stopped, rare_collections, within_memory
from oddcut.io.output import Path
from oddcut.io.reading import read
from oddcut.model.arrays import ListedModel, arrays_of
from oddcut.model.vectors import packed
from oddcut.proof.certificate import packed_certificate
from oddcut.proof.layout import lay_out, trust_of
from oddcut.result import Result


class ProofError(RuntimeError):
    """The checker rejected the solver's own certificate. That is a bug in oddcut."""

    def __init__(self, reason: str, certificate: dict[str, Any] | None = None) -> None:
        super().__init__(reason)
        self.certificate = certificate


def solve(
    model: Model | Path,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    start: Mapping[str, Any] | Sequence[Any] | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    verify: bool = True,
) -> Result:
    """Solve a model, or the model in a file, and check the certificate.

    `start` is a feasible point, by name (missing names are zero) or by column. `jobs` is a number
    of local processes, and `scheduler` the address of a Dask scheduler. Raises InputError on bad
    input, and ProofError if the checker rejects the certificate.
    """
    with within_memory("hold the model"):
        model = arrays_of(read(model) if isinstance(model, str | os.PathLike) else model)
    with controlled(time_limit, seed, jobs, scheduler) as control:
        if start is not None:
            from oddcut.io.start import start_point

            control.start = start_point(ListedModel.of(model), start)
        result = prove(model, method, control)
    if verify:
        check(result)
    return result


@contextmanager
def controlled(
    time_limit: float | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
) -> Iterator[Control]:
    """A Control whose workers are released afterwards."""
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be zero or more seconds, not {time_limit}")
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    if seed < 0:
        raise InputError(f"the seed must be zero or more, not {seed}")
    deadline = None if time_limit is None else time.time() + time_limit
    control = Control(deadline=deadline, seed=seed)
    if scheduler is not None:
        from oddcut.parallel.cluster import ClusterExecutor

        control.executor = ClusterExecutor(scheduler, jobs)
    elif jobs is not None and jobs > 1:
        from oddcut.parallel.local import LocalExecutor

        control.executor = LocalExecutor(jobs)
    try:
        control.jobs = control.executor.jobs if control.executor else 1
        yield control
    finally:
        if control.executor:
            control.executor.close()


def prove(model: Model, method: str, control: Control, progress: Progress | None = None) -> Result:
    """Run a method, and wrap its proof in a certificate. Progress is in the model's own units."""
    began, steps, bound, p, h = time.perf_counter(), None, None, 0, 0
    with rare_collections(), within_memory("solve the model"):
        model = arrays_of(model)
        try:
            run = plan.run(model, method, replace(control, progress=progress))
        except Stopped:  # before any method could begin
            outcome = Outcome("limit", control.start)
        else:
            method, outcome = run.method, run.outcome
            p, h = len(run.backdoor.columns), len(run.backdoor.rows)
            if outcome.bound is not None:
                bound = run.form.in_source_units(outcome.bound)
            if outcome.status in ("optimal", "infeasible") or bound is not None:
                steps = lay_out(run.form.proof)
        solved = time.perf_counter()

        status, point = outcome.status, outcome.point and packed(outcome.point)
        objective = None if point is None or status == "unbounded" else model.objective(point)
        if status == "optimal" or (objective is not None and objective == bound):
            status, bound = "optimal", objective
        certificate = packed_certificate(
            model, status, point=point, ray=outcome.ray, bound=bound, steps=steps
        )
    seconds = {"solve": solved - began, "verify": 0.0, "write": time.perf_counter() - solved}
    shown, trust = ListedModel.of(model), trust_of(steps or [])
    point = None if point is None else list(point)
    return Result(
        shown, status, objective, bound, point, p, h, method, trust, certificate, False, seconds
    )


def check(result: Result, limits: Limits = DEFAULT_LIMITS) -> None:
    """Have the checker accept a result's certificate, or raise ProofError."""
    from oddcheck.check import check_certificate

    began = time.perf_counter()
    try:
        with rare_collections(), within_memory("check the proof"):
            verdict = check_certificate(result.certificate, limits)
    except Rejected as error:
        raise ProofError(str(error), result.certificate) from None
    result.trust, result.verified = verdict.trust, True
    result.seconds["verify"] = time.perf_counter() - began
