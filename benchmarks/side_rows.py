"""The suites for many side rows, and for models as users write them."""

from __future__ import annotations

import random
import statistics
from collections.abc import Callable, Iterator
from fractions import Fraction

from benchmarks import designs, operations
from benchmarks.cohorts import cohort, public_file
from benchmarks.families import build, perfect, with_rows
from benchmarks.running import WORK, Run, mip_peer, oddcut, saved
from benchmarks.settings import Settings
from benchmarks.table import Row
from oddcheck.model import Model

_GAP = 1e-4  # HiGHS's default
_SLOW_PEER = 1  # seconds; from here on oddcut must not be the slower


def user_models(settings: Settings, seed: int) -> dict[str, Callable[[], Model]]:
    """Those of a study begin with its name."""
    nhefs, lalonde = (cohort(name, seed, settings.scale) for name in ("nhefs", "lalonde"))
    count, tolerance, size = settings.covariates, settings.tolerance, settings.size
    return {
        "nhefs-mean": lambda: designs.mean(nhefs, count, tolerance),
        "nhefs-mean-twice": lambda: designs.mean(nhefs, 2 * count, tolerance),
        "nhefs-mean-floats": lambda: designs.mean(nhefs, count, tolerance, floats=True),
        "lalonde-mean": lambda: designs.mean(lalonde, count, tolerance, near=100),
        "nhefs-fine": lambda: designs.fine(nhefs, ["some"]),
        "nhefs-near-fine": lambda: designs.fine(nhefs, ["many", "few"], count, tolerance),
        "nhefs-cardinality": lambda: designs.cardinality(nhefs, count, tolerance),
        "nhefs-profile": lambda: designs.profile(nhefs, count, tolerance),
        "nhefs-near-far": lambda: designs.near_far(nhefs, (count + 1) // 2, 0.4 * tolerance),
        "reviewers": lambda: operations.reviewers(size(1000), seed),
        "flow3": lambda: operations.flow(size(1000), 3, seed),
        "flow10": lambda: operations.flow(size(1000), 10, seed),
        "flow-continuous": lambda: operations.flow(size(10_000), 0, seed, integer=False),
        "kidney": lambda: operations.kidney(size(1000), size(1000) * 3 // 50, seed),
        "facility11": lambda: operations.facility(11, size(500), seed),
        "facility25": lambda: operations.facility(25, size(500), seed),
    }


def _solved(model: Model, limit: float, gap: float = _GAP) -> Run:
    flags = "-c", WORK / "certificate.json", "--time-limit", limit, "--gap", gap
    return oddcut("solve", saved(model), *flags)


def _verdict(ours: Run) -> str:
    status, point, bound = (ours.json[key] for key in ("status", "objective", "bound"))
    if point is None or bound is None:
        return status if status != "limit" else "no point" if point is None else "no bound"
    gap = abs(Fraction(point) - Fraction(bound)) / (abs(Fraction(point)) or 1)
    return f"{status} at {float(Fraction(point)):.10g}" + f", gap {float(gap):.2g}" * (gap > 0)


def _agrees(ours: Run, status: str, value: float | None) -> bool:
    """Whether the peer's answer is possible, by what the checker has accepted."""
    if status == "limit" or ours.json["status"] == "limit":
        return True
    if value is None or ours.json["objective"] is None:
        return status == ours.json["status"]
    return abs(value - Fraction(ours.json["objective"])) <= 2 * _GAP * abs(value) + 1e-6


def users(settings: Settings, seed: int) -> Iterator[Row]:
    """Sixteen models as users write them, against HiGHS: whole commands, both to a gap of 1e-4."""
    models, times = user_models(settings, seed), []
    for name in settings.among(*models):
        ours = _solved(models[name](), settings.limit)
        answer = mip_peer("highs", WORK / "model.mps", settings.limit, _GAP)
        remarks = _verdict(ours)
        study = name.partition("-")[0]
        if study in ("nhefs", "lalonde") and (settings.scale != 1 or not public_file(study)):
            remarks += "; a made-up cohort"
        if not _agrees(ours, answer["status"], answer["value"]):
            remarks += f"; HiGHS says {answer['status']} at {answer['value']}"
        times.append((ours.wall, answer["wall"]))
        yield Row(
            f"{name}: whole command",
            seed,
            ours.wall,
            "HiGHS",
            answer["wall"],
            1 if answer["wall"] > _SLOW_PEER else None,
            remarks,
            finished=ours.json["status"] != "limit",
            peer_stopped=answer["status"] == "limit",
        )
    if times:
        own, peers = map(statistics.geometric_mean, zip(*times))
        yield Row(f"the geometric mean of {len(times)}", seed, own, "HiGHS", peers, 1 / 5)


def budgets(settings: Settings, seed: int) -> Iterator[Row]:
    """Many budgets: a checked point within 10 s, and the gap by then. Three, on a large graph."""
    n = settings.size(2_000)
    for count in 20, 40, 100, 200:
        if settings.among(f"budget{count}"):
            rng = random.Random(f"budget{count}/{n}/{seed}")
            model = with_rows(perfect(n, rng), rng, count, quota=False).model("budgets")
            ours = _solved(model, 7)  # Writing and checking come after the limit.
            work, has_point = f"budget{count}, {n:,}: a point", ours.json["objective"] is not None
            yield Row(work, seed, ours.wall, "budget", 10, 1, _verdict(ours), finished=has_point)
    if settings.among("budget3"):
        ours = _solved(build("budget3", 10 * n, seed), 10)
        work, is_near = f"budget3, {10 * n:,}: within 1e-4", ours.json["status"] != "limit"
        yield Row(work, seed, ours.wall, "budget", 10, 1, _verdict(ours), finished=is_near)


def exact(settings: Settings, seed: int) -> Iterator[Row]:
    """Studies with no gap: the largest profile. Floats against whole numbers, with and without."""
    models = user_models(settings, seed)
    for name in settings.among("nhefs-profile"):
        ours = _solved(models[name](), settings.limit, 0)
        work, is_done = f"{name}: no gap", ours.json["status"] != "limit"
        yield Row(work, seed, ours.wall, "budget", 10, 1, _verdict(ours), finished=is_done)
    for name in settings.among("nhefs-mean-floats"):
        for gap in _GAP, 0:
            ours, whole = (
                _solved(models[key](), settings.limit, gap) for key in (name, "nhefs-mean")
            )
            yield Row(
                f"{name}: gap {gap:g}",
                seed,
                ours.wall,
                "whole numbers",
                whole.wall,
                1.5,
                _verdict(ours),
                finished=ours.json["status"] != "limit",
            )
