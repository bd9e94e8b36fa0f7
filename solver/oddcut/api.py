"""From a model to a checked result."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from oddcheck.conversion import exact
from oddcheck.errors import InputError, Rejected
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import plan
from oddcut.control import (
    Control,
    Progress,
    never,
    rare_collections,
    within_memory,
)
from oddcut.io.inputs import warn_user
from oddcut.io.output import Path
from oddcut.io.reading import read
from oddcut.model.arrays import ArrayModel, ListedModel, arrays_of, with_all_pairs
from oddcut.model.snapping import snapped, snapping_advice, tolerance_of, widened
from oddcut.monitor import Callback, Log, Monitor, deferred_interrupt, python_log
from oddcut.proof.certificate import for_checker, packed_certificate
from oddcut.proof.layout import trust_of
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
    gap: Any = 0,
    abs_gap: Any = 0,
    progress: Callback | None = None,
    snap: bool | None = None,
    tolerance: Any = 0,
) -> Result:
    """Solve a model, or the model in a file, and check the certificate.

    `start` is a hint for a first point, by name or by column. `jobs` is a number of local
    processes, and `scheduler` the address of a Dask scheduler. The search ends once the bound is
    within `gap` times the objective, or within `abs_gap`, or once `progress`, which is called with
    the search's standing, returns true. Raises InputError on bad input, and ProofError if the
    checker rejects the certificate. After Ctrl-C, the KeyboardInterrupt has the `result` so far.

    `snap` removes the rounding errors of floats; if it is None, they get a warning. `tolerance`
    widens the rows.
    """
    with within_memory("hold the model"):
        model = arrays_of(read(model) if isinstance(model, str | os.PathLike) else model)
        model = adjusted(model, snap, tolerance, warn_user, "snap=True")
    with controlled(time_limit, seed, jobs, scheduler, gap, abs_gap) as control:
        return answer(model, method, control, start, progress, verify)


def adjusted(
    model: Model, snap: bool | None, tolerance: Any, warn: Callable[[str], None], option: str
) -> ArrayModel:
    """The model to solve. `option` is how this user would ask for snapping."""
    if snap not in (None, True, False):
        raise InputError(f"`snap` must be True or False, not {snap!r}")
    model = arrays_of(model)
    if snap:
        model = snapped(model)
    elif snap is None and (advice := snapping_advice(model, option)):
        warn(advice)
    return widened(model, tolerance_of(tolerance))


def answer(
    model: ArrayModel,
    method: str,
    control: Control,
    start: Mapping[str, Any] | Sequence[Any] | None = None,
    callback: Callback | None = None,
    verify: bool = True,
) -> Result:
    """What every Python door does once it has a model and a control."""
    hint, result = None, None
    if callback is not None and not callable(callback):
        raise InputError(f"`progress` must be a function, not {callback!r}")
    if start is not None:
        from oddcut.io.start import hint_of

        hint = hint_of(ListedModel.of(model), start, warn_user)
    try:
        with deferred_interrupt() as signals:
            control.interrupted = lambda: bool(signals)
            result = follow(model, method, control, hint, callback, python_log(), warn_user)
            if verify:
                check(result)
        if signals:
            raise KeyboardInterrupt
        if result.status == "infeasible" and (
            hair := result._hair(result._budget(control.deadline))
        ):
            warn_user(hair)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = result
        raise
    return result


def follow(
    model: Model,
    method: str,
    control: Control,
    hint: list[Number | None] | None,
    callback: Callback | None,
    log: Log | None,
    warn: Callable[[str], None],
) -> Result:
    """`prove` for a user: from a hint, and with news for a callback and a log."""
    model, outer = arrays_of(model), control.interrupted or never
    monitor = Monitor(model.maximize, callback, log)
    if callback or log:
        control = replace(control, interrupted=lambda: monitor.poll() or outer())
    if hint is not None:
        from oddcut.repair import first_point

        whole = with_all_pairs(model)
        try:
            start, searched = first_point(whole, hint, control, prove)
        except InputError as error:
            warn(f"the start is dropped: {error}")
        else:
            if log and searched:
                log("the start was not a feasible point, and was repaired")
            control = replace(control, start=start)
            monitor.report(whole.objective(start), None, 0)
    result = prove(model, method, control, monitor.report if callback or log else None)
    monitor.objective, monitor.bound = result.objective, result.bound
    monitor.tell()
    if monitor.error:
        raise monitor.error
    if log:
        counts = "".join(f"  {name} {count}" for name, count in result.statistics.items())
        log(f"{result.seconds['solve']:.2f} s  {result.status}  method {result.method}{counts}")
    return result


@contextmanager
def controlled(
    time_limit: float | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    gap: Any = 0,
    abs_gap: Any = 0,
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
    control.gap, control.abs_gap = _gap(gap, "the gap"), _gap(abs_gap, "the absolute gap")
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


def _gap(given: Any, what: str) -> Number:
    if given is None or given == math.inf:
        return 0 if given is None else 10**100
    if (gap := exact(given, what)) < 0:
        raise InputError(f"{what} must be zero or more, not {given}")
    return gap


def prove(model: Model, method: str, control: Control, progress: Progress | None = None) -> Result:
    """Run a method, and wrap its proof in a certificate. Progress is in the model's own units."""
    began = time.perf_counter()
    with rare_collections(), within_memory("solve the model"):
        model = arrays_of(model)
        found = plan.conclude(model, replace(control, progress=progress), method)
        solved = time.perf_counter()
        if found.objective is not None and found.objective == found.bound:
            found.status = "optimal"
        certificate = packed_certificate(model, found)
    seconds = {"solve": solved - began, "verify": 0.0, "write": time.perf_counter() - solved}
    point: Any = None if found.point is None else list(found.point)
    if found.listed is not None and point is not None:
        found.listed.point, point = point, found.listed
    facts = found.status, found.objective, found.bound, point, found.p, found.h, found.method
    shown, trust = ListedModel.of(model), trust_of(found.steps or [])
    result = Result(shown, *facts, trust, certificate, False, seconds, _listed=found.listed)
    if found.status == "limit" and found.objective is not None and found.bound is not None:
        sign = -1 if model.maximize else 1
        if control.suffices(sign * found.bound, sign * found.objective):
            result.status = "within-gap"
    result.statistics = dict(vars(control.statistics))
    return result


def check(result: Result, limits: Limits = DEFAULT_LIMITS) -> None:
    """Have the checker accept a result's certificate, or raise ProofError."""
    from oddcheck.check import check_certificate

    began = time.perf_counter()
    try:
        with rare_collections(), within_memory("check the proof"):
            verdict = check_certificate(for_checker(vars(result)["certificate"]), limits)
    except Rejected as error:
        raise ProofError(str(error), result.certificate) from None
    result.trust, result.verified = verdict.trust, True
    result.seconds["verify"] = time.perf_counter() - began
