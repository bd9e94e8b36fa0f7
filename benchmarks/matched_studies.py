"""`oddcut match` against R's MatchIt: whole commands, from a table to the matched rows."""

from __future__ import annotations

import csv
import gzip
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.cohorts import LALONDE, NHEFS, public_file
from benchmarks.running import WORK, MissingPeer, Run, oddcheck, oddcut, run
from benchmarks.settings import Settings
from benchmarks.table import Row

_OURS, _THEIRS, _PROOF = (WORK / name for name in ("matched.csv", "matchit.csv", "study.json"))
_MATCHIT = """
a <- commandArgs(TRUE); options(optmatch_max_problem_size = Inf)
formula <- reformulate(strsplit(a[3], ",")[[1]], a[2])
m <- MatchIt::matchit(formula, read.csv(a[1]), method = a[4], distance = "mahalanobis", tol = 1e-7)
write.csv(MatchIt::match_data(m), a[5], row.names = FALSE)
"""


def _public(name: str) -> Path:
    """LaLonde is usually studied without the experiment's own controls."""
    if not (packed := public_file(name)):
        raise MissingPeer(f"ODDCUT_PUBLIC_DATA must name a folder with studies/{name}.csv.gz")
    lines = gzip.decompress(packed.read_bytes()).decode().splitlines()
    rows = zip(lines[1:], csv.DictReader(lines))
    kept = [line for line, row in rows if (row.get("treat"), row.get("nsw")) != ("0", "1")]
    (WORK / f"{name}.csv").write_text("\n".join([lines[0], *kept]) + "\n")
    return WORK / f"{name}.csv"


def _match(table: Path, treat: str, covariates: list[str], *options: object) -> Run:
    columns = "--treat", treat, "--covariates", ",".join(covariates)
    return oddcut("match", table, *columns, *options, "-o", _OURS, "-c", _PROOF)


def _matchit(table: Path, treat: str, covariates: list[str], method: str) -> Run:
    script, test = WORK / "matchit.R", "cat(requireNamespace('optmatch') && require(MatchIt))"
    if not shutil.which("Rscript") or run("Rscript", "-e", f"{test}; cat('\\n')").output != "TRUE":
        raise MissingPeer("Rscript, with MatchIt and optmatch, is not on the PATH")
    script.write_text(_MATCHIT)
    return run("Rscript", script, table, treat, ",".join(covariates), method, _THEIRS)


def _columns(path: Path, names: list[str]) -> np.ndarray:
    with open(path, newline="") as file:
        return np.array([[float(row[name]) for name in names] for row in csv.DictReader(file)])


def _total(table: Path, matched: Path, treat: str, covariates: list[str]) -> float:
    """The Mahalanobis distances within the sets of a file of matched rows."""
    everyone = _columns(table, [treat, *covariates])
    groups = [everyone[everyone[:, 0] == arm, 1:] for arm in (0, 1)]
    centred = np.vstack([group - group.mean(0) for group in groups])
    root = np.linalg.cholesky(np.linalg.inv(centred.T @ centred / (len(centred) - 2)))
    rows = _columns(matched, [treat, "subclass", *covariates])
    controls, treated = (rows[rows[:, 0] == arm] for arm in (0, 1))
    u, v = np.nonzero(treated[:, 1, None] == controls[:, 1])
    return float(np.linalg.norm((treated[u, 2:] - controls[v, 2:]) @ root, axis=1).sum())


def matchit(settings: Settings, seed: int) -> Iterator[Row]:
    """`match` on two public studies, against MatchIt's optimal matching, which has no balance."""
    for name, treat, covariates, options, target in (
        ("nhefs", "qsmk", NHEFS[:10], (), 1 / 3),
        ("nhefs", "qsmk", NHEFS[:10], ("--design", "full"), None),
        ("nhefs", "qsmk", NHEFS, ("--balance", "0.05"), 1),
        ("lalonde", "treat", LALONDE[:8], (), 0.1),
    ):
        if not settings.among(name):
            continue
        table = _public(name)
        runs = [_match(table, treat, covariates, *options) for _ in range(settings.repeats)]
        ours = min(runs, key=lambda one: one.processor)
        theirs = _matchit(table, treat, covariates, "full" if "full" in options else "optimal")
        totals = [_total(table, file, treat, covariates) for file in (_OURS, _THEIRS)]
        claimed, balanced = float(ours.json["objective"]), "--balance" in options
        agree = np.allclose(totals[: 2 - balanced], claimed, rtol=1e-5)
        remarks = f"totals {claimed:.4f} and {totals[1]:.4f}; processor seconds"
        if not balanced:
            weights = [np.sort(_columns(file, ["weights"]), None) for file in (_OURS, _THEIRS)]
            remarks += f"; the weights {'agree' if np.allclose(*weights) else 'differ'}"
        work = " ".join([f"{name}, {len(covariates)} covariates", *options])
        finished = bool(agree) and ours.json["status"] != "limit"
        figures = ours.processor, "MatchIt", theirs.processor, target
        yield Row(work, seed, *figures, remarks, finished=finished)


def cohort(settings: Settings, seed: int) -> Iterator[Row]:
    """A made-up cohort of 20,000 treated and 100,000 controls, 10 covariates balanced to 0.05."""
    rng, treated, controls = np.random.default_rng(seed), *map(settings.size, (20_000, 100_000))
    arm = rng.permutation(np.arange(treated + controls) < treated)
    x = rng.normal(size=(len(arm), 10)) + 0.3 * rng.normal(size=(len(arm), 1))
    x += arm[:, None] * rng.uniform(0.1, 0.5, 10) * rng.choice([-1, 1], 10)
    x[:, 5], x[:, 6:] = np.exp(0.7 * x[:, 5]), x[:, 6:] > rng.uniform(0, 1, 4)
    names, table = [f"x{k}" for k in range(10)], WORK / "cohort.csv"
    cells = np.column_stack([arm, x.round(3)])
    np.savetxt(table, cells, "%g", ",", header=",".join(["arm", *names]), comments="")
    ours = _match(table, "arm", names, "--balance", 0.05, "--time-limit", 10 * settings.limit)
    check = oddcheck(_PROOF, "--model", table)
    remarks = (
        f"{ours.json['status']} in {ours.processor:.3g} processor seconds; "
        f"oddcheck --model takes {check.processor:.3g} and {check.gigabytes:.2g} GB"
    )
    work, finished = f"{treated:,} by {controls:,}, balanced", ours.json["status"] != "limit"
    yield Row(work, seed, ours.gigabytes, "the memory allowed", 1, 1, remarks, "GB", finished)
