"""The transformation of a design, found in floats. The checker confirms it, or shows it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from oddcheck import gmp
from oddcheck.numbers import Number, list_to_json, parse_number, to_json, whole
from oddcheck.study.design import FITTED
from oddcheck.study.distance import FIXED, Transformation, correlations, inputs
from oddcheck.study.subjects import Subjects, Term
from oddcut import options

Array = Any


def fit(subjects: Subjects, warn: Callable[[str], None]) -> Transformation:
    design = subjects.design
    if design.kind == "profile":
        return Transformation([], 1, [])
    scored = any(name in FITTED and name not in subjects.terms for name in design.calipers)
    needed = scored or design.distance == "propensity"
    propensity = _logistic(subjects, warn) if needed else []
    terms = inputs(subjects, propensity)
    if design.distance.endswith("mahalanobis"):
        matrix = _whitening(subjects, terms, warn)
    else:
        matrix = np.diag([math.sqrt(0.5) if term.one_of_many else 1.0 for term in terms])
    span = np.ptp(matrix @ centred(terms), axis=1).max()
    digits = options.STUDY_DIGITS if len(matrix) > 1 else options.STUDY_DIGITS_ON_A_LINE
    scale = gmp.mpq(10) ** (digits - math.ceil(math.log10(span))) if span else 1
    return Transformation([_decimals(row, 17) for row in matrix], whole(scale), propensity)


def as_json(transformation: Transformation) -> dict[str, Any]:
    return {
        "matrix": list(map(list_to_json, transformation.matrix)),
        "scale": to_json(transformation.scale),
        "propensity": list_to_json(transformation.propensity),
    }


def centred(terms: list[Term]) -> Array:
    """A row of floats for each term, less its first value, so that no digit is lost to that."""
    return np.array([np.array([v - t.values[0] for v in t.values], float) / t.unit for t in terms])


def _decimals(values: Array, digits: int) -> list[Number]:
    return [parse_number(f"{value:.{digits}g}") for value in values]


def _whitening(subjects: Subjects, terms: list[Term], warn: Callable[[str], None]) -> Array:
    """A root of the pseudo-inverse. Of full rank it is symmetric, so axes stay near their terms."""
    table, deviations = correlations(subjects, terms)
    varying = [j for j, deviation in enumerate(deviations) if deviation]
    for term, deviation in zip(terms, deviations):
        if not deviation and len(set(term.values)) > 1:
            warn(f"{term.name!r} only tells the groups apart, so the distance leaves it out")
    if not varying:
        return np.zeros((1, len(terms)))
    sizes, axes = np.linalg.eigh(np.array(table, float)[np.ix_(varying, varying)] / FIXED)
    kept = sizes > min(sizes[-1] * options.STUDY_COLLINEAR, options.STUDY_MOST_COLLINEAR)
    root = (axes[:, kept] / np.sqrt(sizes[kept])).T
    matrix = np.zeros((len(root), len(terms)))
    matrix[:, varying] = axes @ root if kept.all() else root
    return matrix / np.array([float(deviation) or 1 for deviation in deviations])


def _logistic(subjects: Subjects, warn: Callable[[str], None]) -> list[Number]:
    """Newton's method, with R's start and its test of the deviance. Collinear terms share."""
    terms = subjects.covariates()
    values = centred(terms)
    means, deviations = values.mean(axis=1), values.std(axis=1)
    deviations[deviations == 0] = 1
    x = np.column_stack([np.ones(values.shape[1]), (values.T - means) / deviations])
    y = np.zeros(len(x))
    y[subjects.groups[0]] = 1
    logit, deviance = np.log(3) * (2 * y - 1), math.inf
    for _ in range(options.STUDY_NEWTON_STEPS):
        p = np.exp(-np.logaddexp(0, -logit))
        weighted = x.T * (p * (1 - p))
        beta = np.linalg.lstsq(weighted @ x, weighted @ logit + x.T @ (y - p), rcond=1e-13)[0]
        logit = x @ beta
        before, deviance = deviance, 2 * np.logaddexp(0, (1 - 2 * y) * logit).sum()
        if abs(before - deviance) < 1e-10 * (deviance + 0.1):
            break
    if logit[y == 1].min() > logit[y == 0].max():
        warn("the covariates separate the groups, so the propensity score says little")
    slopes = _decimals(beta[1:] / deviations, 12)
    centres = (gmp.mpq(sum(term.values), len(x) * term.unit) for term in terms)
    intercept = beta[0] - float(sum(slope * centre for slope, centre in zip(slopes, centres)))
    return [*_decimals([intercept], 12), *slopes]
