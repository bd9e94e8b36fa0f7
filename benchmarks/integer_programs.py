"""The suites against MIP solvers, and for extra columns and side rows."""

from __future__ import annotations

import random
from collections.abc import Iterator

from benchmarks.exact_matchings import gapped
from benchmarks.families import build
from benchmarks.knapsacks import coefficients, frobenius_number, knapsack
from benchmarks.running import WORK, Run, mip_peer, oddcut, saved
from benchmarks.searches import knapsacks
from benchmarks.settings import Settings
from benchmarks.table import Row
from oddcheck.model import Model

_PEERS = {"highs": "HiGHS", "scip": "SCIP", "cpsat": "CP-SAT"}
_MATCHINGS = "plane", "sparse", "small-b", "big-b", "bidirected", "tutte"
_OTHERS = "tall2", "tall6", "budget1", "budget3", "quota3", "parity", "mixed"
_LONG_SEARCH = 20  # seconds
_SLOW_PEER = 3  # seconds; the target of a tenth holds from here on


def _solved(model: Model, limit: float, *flags: object) -> tuple[Run, str, bool]:
    """The whole command, remarks on it, and whether it reached a verdict."""
    certificate = WORK / "certificate.json"
    ours = oddcut("solve", saved(model), "-c", certificate, "--time-limit", limit, *flags)
    seconds, megabytes = ours.json["seconds"], certificate.stat().st_size / 1e6
    remarks = f"solve {seconds['solve']:.2f} s, check {seconds['verify']:.2f} s, {megabytes:.1f} MB"
    finished = ours.json["status"] != "limit"
    return ours, remarks + ", AT THE LIMIT" * (not finished), finished


def mip(settings: Settings, seed: int) -> Iterator[Row]:
    """Reading, solving and checking, against the fastest right answer of HiGHS, SCIP and CP-SAT."""
    n = settings.size(2_000)
    for name in settings.among(*_MATCHINGS, *_OTHERS):
        ours, remarks, finished = _solved(build(name, n, seed), 60)
        best, winner = min(settings.limit, max(settings.factor * ours.wall, 2 * _SLOW_PEER)), None
        for peer, title in _PEERS.items():
            answer = mip_peer(peer, WORK / "model.mps", best)  # only a faster one matters
            right = all(answer[key] == ours.json[key] for key in ("status", "objective"))
            if answer["status"] == "limit":
                continue
            if finished and not right:
                remarks += f"; {title} is wrong"
            elif answer["seconds"] < best:
                best, winner = answer["seconds"], title
        yield Row(
            f"{name}, {n:,}: whole command",
            seed,
            ours.wall,
            winner or "all three",
            best,
            0.1 if best > _SLOW_PEER else None,
            remarks,
            finished=finished,
            peer_stopped=winner is None,
        )


def large(settings: Settings, seed: int) -> Iterator[Row]:
    """Sizes at which no MIP solver finishes, against a budget of time."""
    for name, vertices, budget in (
        ("tall2", 20_000, 60),
        ("tall6", 20_000, 60),
        ("tall10", 2_000, 60),
        ("budget1", 20_000, 600),
        ("quota3", 20_000, 600),
    ):
        if settings.among(name):
            n = settings.size(vertices)
            ours, remarks, finished = _solved(build(name, n, seed), budget)
            work = f"{name}, {n:,}: whole command"
            yield Row(work, seed, ours.wall, "budget", budget, 1, remarks, finished=finished)


def ranges(settings: Settings, seed: int) -> Iterator[Row]:
    """Extra columns that range over 10^30, against the same with 10^4."""
    n = settings.size(2_000)
    for name in settings.among("tall2", "tall6"):
        (wide, remarks, finished), (narrow, _, _) = (
            _solved(build(name, n, seed, reach=reach), 60) for reach in (10**30, 10**4)
        )
        work = f"{name}, {n:,}, y up to 10^30: whole command"
        yield Row(work, seed, wide.wall, "10^4", narrow.wall, 5, remarks, finished=finished)


def thin(settings: Settings, seed: int) -> Iterator[Row]:
    """Equality knapsacks at and just past their Frobenius number, and 0/1 exact matching."""
    cases: list[tuple[str, Model, str]] = []
    for variables in 5, 6:
        values = coefficients(variables, seed)
        gap = frobenius_number(values)
        for answer, side in ("no", gap), ("yes", gap + 1):
            cases.append((f"knapsack of {variables}, {answer}", knapsack(values, side), "auto"))
    n = max(settings.size(100), 40)
    for answer, red in ("no", 7), ("yes", 8):
        cases.append((f"exact matching, {n}, {answer}", gapped(n, red, seed), "algebraic"))
    for work, model, method in cases:
        ours, remarks, _ = _solved(model, 60, "--method", method)
        right = ours.json["status"] == ("optimal" if work.endswith("yes") else "infeasible")
        yield Row(
            f"{work}: whole command", seed, ours.wall, "budget", 10, 1, remarks, finished=right
        )


def jobs(settings: Settings, seed: int) -> Iterator[Row]:
    """Searches on two cores, against one. The target holds for those of over 20 s."""
    models = {
        "knapsacks": lambda: (knapsacks(random.Random(seed), settings.size(100), 5), "branch-cut"),
        "tall10": lambda: (build("tall10", settings.size(2_000), seed), "tall"),
        "gapped": lambda: (gapped(settings.size(440), 7, seed, density=0.2), "algebraic"),
    }
    for name in settings.among(*models):
        model, method = models[name]()
        flags = "--method", method, "--no-verify", "--jobs"
        runs = [_solved(model, 600, *flags, count)[0].json for count in (1, 2) * settings.repeats]
        alone, shared = (min(one["seconds"]["solve"] for one in runs[k::2]) for k in (0, 1))
        same = len({(one["status"], one["objective"]) for one in runs}) == 1
        target = 1 / 1.6 if alone > _LONG_SEARCH else None
        yield Row(
            f"{name}, {method}: solve, --jobs 2",
            seed,
            shared,
            "one job",
            alone,
            target,
            finished=same,
        )
