"""Made-up tables of subjects, and what a study should be, worked out without oddcut."""

import csv
import json

import numpy as np

from oddcut.cli import main

COVARIATES = ["age", "weight", "smokes"]


def cohort(treated, controls, seed=0):
    """Columns by name. The treated are older and smoke more; the rows are shuffled."""
    rng = np.random.default_rng(seed)
    arm = rng.permutation([1] * treated + [0] * controls)
    size = len(arm)
    columns = {
        "id": np.array([f"s{k}" for k in range(size)]),
        "arm": arm,
        "age": np.rint(rng.normal(45 + 5 * arm, 10)).astype(int),
        "weight": np.round(rng.normal(75, 12, size), 1),
        "smokes": (rng.random(size) < 0.3 + 0.2 * arm).astype(int),
        "site": rng.choice(["north", "south", "west"], size),
        "dose": rng.integers(0, 10, size),
        "outcome": np.round(rng.normal(size=size), 3),
    }
    return {name: column.tolist() for name, column in columns.items()}


def save(table, path="subjects.csv", **dialect):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, **dialect).writerows([list(table), *zip(*table.values())])
    return path


def load(path, **dialect):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return {title: cells for title, *cells in zip(*csv.reader(file, **dialect))}


def run(capsys, options, file="subjects.csv", code=0):
    """The JSON of `oddcut match`."""
    assert main(["match", file, *options.split(), "--json"]) == code
    return json.loads(capsys.readouterr().out)


def mahalanobis(table, names=COVARIATES, grouped=True):
    """Between every two rows, with the covariance pooled within the arms."""
    x, arm = np.array([table[name] for name in names], float).T, np.array(table["arm"])
    groups = [x[arm == a] for a in (0, 1)] if grouped else [x]
    centred = np.vstack([group - group.mean(0) for group in groups])
    inverse = np.linalg.pinv(centred.T @ centred / (len(x) - len(groups)))
    gaps = x[:, None] - x
    return np.sqrt(np.einsum("uvi,ij,uvj->uv", gaps, inverse, gaps))


def groups(table):
    return ([i for i, arm in enumerate(table["arm"]) if arm == wanted] for wanted in (1, 0))


def deviation(table, name, pooled=False):
    values = np.array(table[name], float)
    ddof = int(not set(values) <= {0, 1})
    treated, controls = (values[group].var(ddof=ddof) for group in groups(table))
    return np.sqrt((treated + controls) / 2 if pooled else treated)
