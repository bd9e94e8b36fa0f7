"""What a user waits for: whole processes, from a file or from arrays to a checked proof."""

from __future__ import annotations

import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import graphs, lemon
from benchmarks.families import build
from benchmarks.running import WORK, Run, need, oddcut, run
from benchmarks.settings import Settings
from benchmarks.table import Row

_CERTIFICATE = WORK / "certificate.json"
# Each of some treated subjects gets a control, at the distance of their covariates as a float.
_ASSIGNMENT = """
import sys, numpy as np, scipy.sparse as sp
from scipy.optimize import LinearConstraint
exec(f"from {sys.argv[1]} import milp")
from benchmarks.cohorts import cohort
study = cohort("nhefs", int(sys.argv[2]), float(sys.argv[3]))
treated, controls = (c := study.distances(study.treated, ~study.treated)).shape
c = c.ravel()
i, j = np.divmod(pairs := np.arange(len(c)), controls)
A = sp.csr_array((np.ones(2 * len(c)), (np.r_[i, treated + j], np.r_[pairs, pairs])))
rows = LinearConstraint(A, np.arange(treated + controls) < treated, 1)
print(len(c), round(milp(c, integrality=1, bounds=(0, 1), constraints=rows).fun, 4))
"""


def in_turns(settings: Settings, *commands: Callable[[], Run]) -> list[Run]:
    """The quickest of some runs of each command."""
    rounds = [[command() for command in commands] for _ in range(settings.repeats)]
    return [min(runs, key=lambda one: one.wall) for runs in zip(*rounds)]


def _written(name: str, lines: list[str]) -> Path:
    (WORK / name).write_text("\n".join(lines) + "\n")
    return WORK / name


def command(settings: Settings, seed: int) -> Iterator[Row]:
    """`solve -c` from DIMACS and from CSV, against LEMON's whole run."""
    n = settings.size(200_000)
    for name in settings.among("plane", "sparse"):
        lines = lemon.dimacs(build(name, n, seed))
        graph = _written("graph.dimacs", lines)
        rows = ["p{1},p{2},{3}".format(*line.split()) for line in lines[1:]]
        table = _written("graph.csv", ["u,v,weight", *rows])
        peer, checked, unchecked, from_csv = in_turns(
            settings,
            lambda path=graph: lemon.whole_run(path),
            lambda path=graph: oddcut("solve", path, "-c", _CERTIFICATE),
            lambda path=graph: oddcut("solve", path, "-c", _CERTIFICATE, "--no-verify"),
            lambda path=table: oddcut("solve", path, "-c", _CERTIFICATE),
        )
        work, plane = f"{name}, {n:,}", name == "plane"
        for label, ours, against, theirs, target in (
            ("DIMACS", checked, "LEMON", peer, 1 if plane else 0.6),
            ("DIMACS, --no-verify", unchecked, "LEMON", peer, 0.35 if plane else None),
            ("CSV", from_csv, "DIMACS", checked, 1.2),
        ):
            phases = ", ".join(f"{key} {s:.2f}" for key, s in ours.json["seconds"].items())
            same = ours.json["objective"] == peer.json["objective"]
            yield Row(
                f"{work}: {label}",
                seed,
                ours.wall,
                against,
                theirs.wall,
                target,
                phases,
                finished=same,
            )
        memory = f"{work}: CSV, {len(rows):,} edges"
        yield Row(memory, seed, from_csv.gigabytes, "budget", 0.5, 1, unit="GB")


def arrays(settings: Settings, seed: int) -> Iterator[Row]:
    """`milp` on all pairs of NHEFS, with float costs, against SciPy's, which is HiGHS."""
    need("scipy")
    ours, theirs = in_turns(
        settings,
        lambda: run(sys.executable, "-c", _ASSIGNMENT, "oddcut", seed, settings.scale),
        lambda: run(sys.executable, "-c", _ASSIGNMENT, "scipy.optimize", seed, settings.scale),
    )
    work = f"milp, {int(ours.output.split()[0]):,} float costs"
    yield Row(
        work, seed, ours.wall, "HiGHS", theirs.wall, 0.4, finished=ours.output == theirs.output
    )


def stopping(settings: Settings, seed: int) -> Iterator[Row]:
    """How long a large model with a budget takes to reach the check, at a limit of 3 seconds."""
    n, rng = settings.size(200_000), random.Random(seed)
    rows = [f"p{u},p{v},{w},{rng.randint(1, 1000)}" for u, v, w in graphs.sparse(n, rng)]
    table = _written("graph.csv", ["u,v,weight,price", *rows])
    ours = oddcut("solve", table, "--budget", f"price={150 * n}", "--time-limit", 3)
    seconds, found = ours.wall - ours.json["seconds"]["verify"], ours.json
    remarks = f"point {found['objective']}, bound {found['bound']}"
    yield Row(
        f"sparse, {n:,}, a budget: all but the check", seed, seconds, "allowed", 5, 1, remarks
    )
