"""Matched designs of observational studies, written as their users write them.

Tolerances are in pooled standard deviations. Costs are distances in thousandths, and covariates
whole numbers, unless `floats` leaves both as NumPy computes them.
"""

from __future__ import annotations

import numpy as np

from benchmarks.builder import Array, Builder
from benchmarks.cohorts import Cohort
from oddcheck.model import Model

_EXCESS_COST = 10**6  # of a control beyond its level's count: a thousand distances


def _pairs(study: Cohort, near: int, floats: bool = False) -> tuple[Builder, Array, Array]:
    """Each treated gets one of its nearest controls. Also each pair's column and control."""
    distances, draft = study.distances(study.treated, ~study.treated), Builder()
    nearest = np.argsort(distances, 1, kind="stable")[:, :near]
    treated, controls = np.indices(nearest.shape)[0].ravel(), nearest.ravel()
    costs = distances[treated, controls]
    pairs = draft.columns(costs if floats else np.rint(1000 * costs))
    draft.put(draft.rows(len(distances), 1, 1)[treated], pairs)
    used, places = np.unique(controls, return_inverse=True)
    draft.put(draft.rows(len(used), 0, 1)[places], pairs)
    return draft, pairs, np.flatnonzero(~study.treated)[controls]


def mean_limits(study: Cohort, x: Array, tolerance: float) -> tuple[Array, Array]:
    """The least and the greatest totals of x over the controls."""
    totals, widths = x[study.treated].sum(0), tolerance * study.deviations(x) * study.treated.sum()
    low, high = totals - widths, totals + widths
    return (np.ceil(low), np.floor(high)) if (x == np.rint(x)).all() else (low, high)


def _add_means(
    draft: Builder, study: Cohort, x: Array, pairs: Array, controls: Array, tolerance: float
) -> None:
    rows = draft.rows(x.shape[1], *mean_limits(study, x, tolerance))
    draft.put(rows, pairs[:, None], x[controls])


def mean(
    study: Cohort, count: int, tolerance: float, near: int = 50, floats: bool = False
) -> Model:
    """Pairs whose groups have nearly the same means."""
    draft, pairs, controls = _pairs(study, near, floats)
    x = study.standardised(count) if floats else study.whole(count)
    _add_means(draft, study, x, pairs, controls, tolerance)
    return draft.model("mean")


def fine(study: Cohort, factors: list[str], count: int = 0, tolerance: float = 0) -> Model:
    """Pairs whose groups have the same counts in each level. With means, an excess is only dear."""
    draft, pairs, controls = _pairs(study, 50)
    for factor in factors:
        levels = np.unique(study.factors[factor], return_inverse=True)[1]
        wanted = np.bincount(levels[study.treated], minlength=levels.max() + 1)
        rows = draft.rows(len(wanted), -np.inf if count else wanted, wanted)
        draft.put(rows[levels[controls]], pairs)
        if count:
            excess = draft.columns(np.full(len(rows), _EXCESS_COST), study.treated.sum())
            draft.put(rows, excess, -1)
    if count:
        _add_means(draft, study, study.whole(count), pairs, controls, tolerance)
    return draft.model("fine")


def _sample(groups: list[Array], x: Array, limits: Array) -> Builder:
    """The most subjects, as many of each group, whose means of x are at most the limits."""
    draft = Builder()
    chosen = draft.columns(np.zeros(len(x)))
    size = draft.columns([-1], min(group.sum() for group in groups))
    for group in groups:
        draft.put(row := draft.rows(1, 0, 0), chosen[group])
        draft.put(row, size, -1)
    draft.put(rows := draft.rows(len(limits), high=0), chosen[:, None], 1000 * x)
    draft.put(rows, size, -np.floor(1000 * limits))
    return draft


def _both_signs(x: Array) -> Array:
    return np.stack([x, -x], -1).reshape(*x.shape[:-1], -1)


def cardinality(study: Cohort, count: int, tolerance: float) -> Model:
    """The largest two groups with nearly the same means."""
    x, treated = study.whole(count), study.treated
    limits = np.repeat(tolerance * study.deviations(x), 2)
    signed = _both_signs(np.where(treated[:, None], x, -x))
    return _sample([treated, ~treated], signed, limits).model("cardinality")


def profile(study: Cohort, count: int, tolerance: float) -> Model:
    """The most controls with nearly the means of the treated."""
    x = study.whole(count)
    limits = _both_signs(x[study.treated].mean(0)) + np.repeat(tolerance * study.deviations(x), 2)
    controls = _both_signs(x[~study.treated])
    return _sample([np.full(len(controls), True)], controls, limits).model("profile")


def near_far(study: Cohort, count: int, tolerance: float, near: int = 20) -> Model:
    """Pairs of similar subjects whose doses differ: by 5 at least, and by 18 on average. The graph
    is not bipartite. A fifth of the subjects are left out."""
    everyone, draft = np.full(len(study.treated), True), Builder()
    dose = study.covariates[:, study.dose]
    distances = study.distances(everyone, everyone, without=study.dose)
    distances[abs(dose[:, None] - dose) < 5] = np.inf
    listed = np.zeros(distances.shape, bool)
    np.put_along_axis(listed, np.argsort(distances, 1, kind="stable")[:, :near], True, 1)
    u, v = np.nonzero(np.triu((listed | listed.T) & np.isfinite(distances)))
    pairs, rows = draft.columns(np.rint(1000 * distances[u, v])), draft.rows(len(dose), 1, 1)
    draft.put(rows[[u, v]], pairs)
    matched = (len(dose) - round(len(dose) / 5.22)) // 2
    left_out = len(dose) - 2 * matched
    draft.put(rows, dropped := draft.columns(np.zeros(len(dose))))
    draft.put(draft.rows(1, left_out, left_out), dropped)
    draft.put(draft.rows(1, 18 * matched), pairs, abs(dose[u] - dose[v]))
    x = np.delete(study.whole(study.covariates.shape[1]), study.dose, 1)[:, :count]
    widths = np.floor(tolerance * x.std(0, ddof=1) * matched)
    higher_less_lower = np.sign(dose[u] - dose[v])[:, None] * (x[u] - x[v])
    draft.put(draft.rows(count, -widths, widths), pairs[:, None], higher_less_lower)
    return draft.model("near-far")
