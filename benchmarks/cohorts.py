"""The subjects of observational studies: public ones if they are at hand, and else made up."""

from __future__ import annotations

import gzip
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.builder import Array

NHEFS = [
    *("age", "sex", "race", "smokeintensity", "wt71", "smokeyrs", "school", "ht", "exercise"),
    *("active", "alcoholfreq", "married", "asthma", "bronch", "diabetes", "hbp", "pepticulcer"),
    *("chroniccough", "hayfever", "nerves"),
]
LALONDE = ["age", "educ", "black", "re74", "re75", "hisp", "marr", "nodegree", "u74", "u75"]


@dataclass
class Cohort:
    covariates: Array  # a row for each subject; designs balance the first few
    treated: Array
    dose: int  # the covariate that counts as one
    factors: dict[str, Array]  # of some 10, 30 and 60 levels: "few", "some" and "many"

    def whitened(self, without: int | None = None) -> Array:
        """Points whose Euclidean distances are the subjects' Mahalanobis distances."""
        x = self.covariates if without is None else np.delete(self.covariates, without, 1)
        return (x - x.mean(0)) @ np.linalg.cholesky(np.linalg.inv(np.cov(x.T)))

    def distances(self, first: Array, second: Array, without: int | None = None) -> Array:
        """Mahalanobis distances between two groups of subjects."""
        white = self.whitened(without)
        others = white[second]
        return np.array([np.sqrt(((others - one) ** 2).sum(1)) for one in white[first]])

    def whole(self, count: int) -> Array:
        """The first covariates, each in its recorded unit and less its median."""
        columns = []
        for x in self.covariates[:, :count].T:
            units = (10**k for k in range(4))
            unit = next(u for u in units if np.allclose(x * u, np.rint(x * u), rtol=0, atol=1e-6))
            columns.append(np.rint(x * unit) - np.rint(np.median(x) * unit))
        return np.column_stack(columns)

    def standardised(self, count: int) -> Array:
        """The same as z-scores, with all the digits of their floats."""
        x = self.covariates[:, :count]
        return (x - x.mean(0)) / self.deviations(x)

    def deviations(self, x: Array) -> Array:
        """Pooled over both groups."""
        return np.sqrt((x[self.treated].var(0, ddof=1) + x[~self.treated].var(0, ddof=1)) / 2)


def public_file(name: str) -> Path | None:
    folder = os.environ.get("ODDCUT_PUBLIC_DATA")
    return path if folder and (path := Path(folder, "studies", f"{name}.csv.gz")).exists() else None


def cohort(name: str, seed: int = 1, scale: float = 1) -> Cohort:
    """`nhefs` or `lalonde`. Another seed than 1 takes nine subjects in ten, and shuffles the
    covariates, so that others are balanced. At another scale than 1, the study is made up."""
    rng, path = np.random.default_rng(seed), public_file(name)
    if path is None or scale != 1:
        *groups, count = (400, 1160, 20) if name == "nhefs" else (185, 16_000, 10)
        return made_up(round(scale * groups[0]), round(scale * groups[1]), count, seed)
    with gzip.open(path, "rt") as file:
        data = dict(zip(file.readline().strip().split(","), np.loadtxt(file, delimiter=",").T))
    if name == "nhefs":
        names, treated, kept = NHEFS, data["qsmk"] == 1, data["age"] > 0
        factors = {
            "few": np.minimum(data["age"] // 10, 6) * 2 + data["sex"],
            "some": (data["education"] * 3 + data["exercise"]) * 2 + data["sex"],
            "many": data["birthplace"],
        }
    else:  # It is usually studied without the experiment's own controls.
        data["u74"], data["u75"] = 1.0 * (data["re74"] == 0), 1.0 * (data["re75"] == 0)
        names, treated, factors = LALONDE, data["treat"] == 1, {}
        kept = treated | (data["nsw"] == 0)
    if seed != 1:
        names, kept = list(rng.permutation(names)), kept & (rng.random(len(kept)) < 0.9)
    covariates = np.column_stack([data[key][kept] for key in names])
    dose = names.index("smokeintensity" if name == "nhefs" else "age")
    factors = {key: levels[kept] for key, levels in factors.items()}
    return Cohort(covariates, treated[kept], dose, factors)


def made_up(treated: int, controls: int, covariates: int, seed: int) -> Cohort:
    """Correlated covariates that lean towards the treated: counts, skewed amounts and flags."""
    rng = np.random.default_rng(seed)
    arm = rng.permutation(treated + controls) < treated
    x = rng.normal(size=(len(arm), covariates)) + 0.5 * rng.normal(size=(len(arm), 1))
    x += arm[:, None] * rng.uniform(0.05, 0.3, covariates) * rng.choice([-1, 1], covariates)
    x[:, 0::3] = np.rint(12 * x[:, 0::3] + 45).clip(1)
    x[:, 1::3] = x[:, 1::3] > rng.uniform(0, 1.2, x[:, 1::3].shape[1])
    x[:, 2::3] = np.exp(0.5 * x[:, 2::3] + 3).round(1)
    factors = {
        "few": np.minimum(x[:, 0] // 15, 4) * 2 + x[:, 1],
        "some": rng.integers(15, size=len(arm)) * 2 + x[:, 1],
        "many": np.minimum(rng.geometric(0.06, len(arm)), 60),
    }
    return Cohort(x, arm, 0, factors)
