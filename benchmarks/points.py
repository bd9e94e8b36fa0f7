"""Problems in which any pair may be matched: whole commands, and calls against SciPy's."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import designs
from benchmarks.cohorts import cohort
from benchmarks.commands import in_turns
from benchmarks.point_peer import clustered
from benchmarks.running import WORK, Run, mip_peer, need, oddcut, run, saved
from benchmarks.settings import Settings
from benchmarks.table import Row

_CERTIFICATE = WORK / "certificate.json"


def _plane(n: int, seed: int) -> Path:
    lines = [f"DIMENSION: {n}", "TYPE: TSP", "EDGE_WEIGHT_TYPE: EUC_2D", "NODE_COORD_SECTION"]
    lines += [f"{k} {x} {y}" for k, (x, y) in enumerate(clustered(n, seed).tolist(), 1)]
    (path := WORK / "plane.tsp").write_text("\n".join([*lines, "EOF\n"]))
    return path


def _phases(ours: Run) -> str:
    seconds = ", ".join(f"{key} {value:.2f}" for key, value in ours.json["seconds"].items())
    return f"{seconds}; {ours.gigabytes:.2f} GB"


def complete(settings: Settings, seed: int) -> Iterator[Row]:
    """`solve -c` on all pairs of points in the plane, against our own on ten neighbours."""
    n = settings.size(100_000)
    files = {f"clustered, {n:,}": _plane(n, seed)}
    public = Path(os.environ.get("ODDCUT_PUBLIC_DATA", "")) / "tsplib" / "d18512.tsp"
    for name, path in (files | ({"d18512": public} if public.exists() else {})).items():
        ours, near = in_turns(
            settings,
            lambda path=path: oddcut("solve", path, "-c", _CERTIFICATE),
            lambda path=path: oddcut("solve", path, "-c", _CERTIFICATE, "--neighbours", 10),
        )
        found = f"{ours.json['objective']} against {near.json['objective']}; {_phases(ours)}"
        yield Row(
            name, seed, ours.wall, "10 neighbours", near.wall, 3, found, finished=_proved(ours)
        )
    small, large = (oddcut("solve", _plane(k, seed), "-c", _CERTIFICATE) for k in (n, 10 * n))
    work, done = f"clustered, {10 * n:,}", _proved(large)
    yield Row(work, seed, large.wall, f"{n:,}", small.wall, 15, _phases(large), finished=done)
    yield Row(work, seed, large.gigabytes, "budget", 4, 1, unit="GB")


def _proved(ours: Run) -> bool:
    return ours.json["status"] == "optimal" and ours.json["verified"]


def _call(who: str, shape: str, seed: int, *sizes: float) -> Run:
    return run(sys.executable, "-m", "benchmarks.point_peer", who, shape, seed, *sizes)


def _against_scipy(
    settings: Settings, seed: int, target: float | None, shape: str, *sizes: int
) -> Row:
    ours, theirs = in_turns(
        settings,
        lambda: _call("oddcut", shape, seed, *sizes),
        lambda: _call("scipy", shape, seed, *sizes),
    )
    value, best = ours.json["objective"], theirs.json["objective"]
    work = " ".join([shape, " by ".join(f"{size:,}" for size in sizes)])
    times = ours.json["call"], "SciPy", theirs.json["call"]
    return Row(work, seed, *times, target, _phases(ours), finished=abs(value - best) <= 1e-5 * best)


def points(settings: Settings, seed: int) -> Iterator[Row]:
    """`pair_points` and `linear_sum_assignment` with the check, against SciPy; imports apart."""
    need("scipy")
    size = settings.size
    yield _against_scipy(settings, seed, 5, "lalonde")
    for dimension in 6, 8, 10:
        yield _against_scipy(settings, seed, 0.5, "normal", size(5000), size(30_000), dimension)
    yield _against_scipy(settings, seed, 10, "matrix", size(3000), size(3000))
    for shape, others, dimension in (
        ("heavy", 10_000, 3),
        ("apart", 3000, 3),
        ("normal", 10_000, 1),
        ("binary", 10_000, 10),
        ("normal", 2100, 8),
    ):
        yield _against_scipy(settings, seed, None, shape, size(2000), size(others), dimension)


def balance(settings: Settings, seed: int) -> Iterator[Row]:
    """LaLonde with balance rows: a program over all pairs, against HiGHS on 100 neighbours."""
    rules = settings.covariates, settings.tolerance
    near = saved(designs.mean(cohort("lalonde", seed), *rules, near=100))
    (ours,) = in_turns(settings, lambda: _call("oddcut", "balanced", seed, *rules))
    peers = [mip_peer("highs", near, settings.limit, 1e-4) for _ in range(settings.repeats)]
    found = f"{ours.json['objective']:.0f} against {peers[0]['value']:.0f}; {_phases(ours)}"
    times = ours.wall, "HiGHS, 100 neighbours", min(peer["wall"] for peer in peers)
    yield Row(
        "lalonde-mean, all pairs", seed, *times, 1, found, finished=ours.json["status"] != "limit"
    )


def crowds(settings: Settings, seed: int) -> Iterator[Row]:
    """`pair_points` in eight dimensions, on more pairs than SciPy can hold."""
    for treated, controls, gigabytes in (20_000, 100_000, 0.5), (100_000, 900_000, 4):
        sizes = settings.size(treated), settings.size(controls)
        ours = _call("oddcut", "normal", seed, *sizes, 8)
        work, seconds = "normal {:,} by {:,} by 8".format(*sizes), ours.json["seconds"]
        yield Row(work, seed, ours.gigabytes, "budget", gigabytes, 1, _phases(ours), unit="GB")
        target = 1 if gigabytes < 1 else None
        yield Row(f"{work}: check", seed, seconds["verify"], "solve", seconds["solve"], target)
