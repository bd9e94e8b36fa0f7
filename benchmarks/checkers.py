"""The checker that is proved in Coq, against the everyday one."""

from __future__ import annotations

import os
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.commands import in_turns
from benchmarks.families import build
from benchmarks.running import WORK, MissingPeer, oddcheck, oddcut, run, saved
from benchmarks.searches import knapsacks
from benchmarks.settings import Settings
from benchmarks.table import Row
from oddcheck.errors import InputError
from oddcheck.proved import find_program

_CERTIFICATE = WORK / "certificate.json"


def _cities(settings: Settings, seed: int) -> tuple[str, Path]:
    """TSPLIB's d18512 where it is at hand, and otherwise as many random points."""
    public = Path(os.environ.get("ODDCUT_PUBLIC_DATA", "")).resolve() / "tsplib" / "d18512.tsp"
    if settings.scale == 1 and public.is_file():
        return "d18512", public
    n, rng = settings.size(18_512), random.Random(seed)
    head = ["TYPE: TSP", f"DIMENSION: {n}", "EDGE_WEIGHT_TYPE: EUC_2D", "NODE_COORD_SECTION"]
    points = [f"{k + 1} {rng.randrange(10**4)} {rng.randrange(10**4)}" for k in range(n)]
    (WORK / "cities.tsp").write_text("\n".join([*head, *points, "EOF\n"]))
    return f"{n:,} random points", WORK / "cities.tsp"


def _problem(family: str, settings: Settings, seed: int) -> tuple[str, Path]:
    if family == "cities":
        name, path = _cities(settings, seed)
        return f"{name}, all pairs", path
    if family == "knapsacks":
        columns = max(10, round(60 * settings.scale**0.25))
        return "six knapsack rows", saved(knapsacks(random.Random(seed), columns, 6))
    n = settings.size(100_000 if family == "plane" else 2000)
    return f"{family}, {n:,}", saved(build(family, n, seed))


def proved(settings: Settings, seed: int) -> Iterator[Row]:
    """`oddcheck-proved` against `oddcheck`, in processor time and memory. Needs `make proved`."""
    try:
        program = find_program()
    except InputError as error:
        raise MissingPeer(str(error)) from None
    for family in settings.among("plane", "knapsacks", "tall6", "cities"):
        work, path = _problem(family, settings, seed)
        oddcut("solve", path, "-c", _CERTIFICATE, "--no-verify", "--time-limit", 30)
        ours, theirs = in_turns(
            settings, lambda: run(program, _CERTIFICATE, "--json"), lambda: oddcheck(_CERTIFICATE)
        )
        splits = _CERTIFICATE.read_bytes().count(b'"split"')
        remarks = f"{_CERTIFICATE.stat().st_size / 1e6:.1f} MB, {splits:,} splits"
        for unit, mine, usual, target in (
            ("s", ours.processor, theirs.processor, 10 if family == "cities" else 3),
            ("GB", ours.gigabytes, theirs.gigabytes, None if family == "cities" else 3),
        ):
            same = ours.json == theirs.json
            yield Row(work, seed, mine, "oddcheck", usual, target, remarks, unit, finished=same)
