"""Matched sets, their weights, and the balance of the covariates, as MatchIt defines them."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from oddcheck.study.subjects import MOST_LEVELS, Subjects, Term

Array = Any


@dataclass
class Sample:
    """The subjects that a match uses. Each array has an entry for every subject."""

    pairs: list[tuple[int, int]]
    subclass: Array  # from 1, in the order of the sets' first members; 0 outside any set
    weights: Array  # 0 for a subject who is left out
    before: Array  # whether the subject is in the first group: treated, or of a higher dose
    after: Array  # the same, within its pair


def sample_of(subjects: Subjects, pairs: list[tuple[int, int]], chosen: list[int]) -> Sample:
    """The pairs form stars. A design without pairs gives those who are `chosen`.

    A treated subject weighs 1. A control weighs its set's treated over its controls, scaled so
    that the mean over the matched controls is 1.
    """
    size, design = len(subjects.rows), subjects.design
    subclass, weights, first = np.zeros(size, int), np.zeros(size), np.zeros(size, bool)
    weights[chosen], degrees, sets = 1, Counter(end for pair in pairs for end in pair), 0
    for u, v in pairs:
        sets += not (known := subclass[u] or subclass[v])
        subclass[u] = subclass[v] = known or sets
        weights[u], weights[v] = 1, degrees[v] / degrees[u]
    first[subjects.groups[0] if design.treat else [u for u, _ in pairs]] = True
    weights[~first] *= np.count_nonzero(weights[~first]) / weights[~first].sum()
    before = first
    if design.dose is not None:
        dose = floats(subjects.number(design.dose, "--dose"))
        before = dose > min(np.median(dose), np.unique(dose)[-2])
    return Sample(pairs, subclass, weights, before, first)


class Line(NamedTuple):
    """A line of the balance table. What has no meaning is None."""

    covariate: str
    smd_before: float | None
    smd_after: float | None
    variance_ratio_before: float | None = None
    variance_ratio_after: float | None = None
    treated_before: float | None = None  # These four are means.
    control_before: float | None = None
    treated_after: float | None = None
    control_after: float | None = None


def floats(term: Term) -> Array:
    return np.array(term.values, float) / term.unit


def shown_terms(subjects: Subjects) -> list[tuple[str, Term]]:
    """Each term of the balance table, with its column."""
    design = subjects.design
    terms = [(name, term) for name, own in subjects.terms.items() for term in own]
    for name in dict.fromkeys([*design.fine, *design.near_fine]):
        if name not in subjects.terms and len(set(subjects.columns[name])) <= MOST_LEVELS:
            terms += [(name, term) for term in subjects.indicators(name)]
    return terms


def balance_of(subjects: Subjects, sample: Sample) -> list[Line]:
    """Without groups, a difference is the mean gap within a pair: a random one, and a matched."""
    lines, design = [], subjects.design
    for _, term in shown_terms(subjects):
        values, deviation = floats(term), math.sqrt(subjects.variance(term) / term.unit**2)
        if design.treat is None and design.dose is None:
            size, ends = len(values), np.array(sample.pairs).T
            any_two = np.sort(values) @ (2 * np.arange(size) + 1 - size) / math.comb(size, 2)
            gaps = any_two, np.abs(values[ends[0]] - values[ends[1]]).mean()
            lines.append(Line(term.name, *(float(deviation and gap / deviation) for gap in gaps)))
            continue
        differences, ratios, means, binary = [], [], [], term.binary
        for weights, first in (np.ones(len(values)), sample.before), (sample.weights, sample.after):
            (a, va), (b, vb) = (_moments(values[own], weights[own]) for own in (first, ~first))
            differences.append(deviation and (a - b) / deviation)
            ratios.append(va / vb if va is not None and vb and not binary else None)
            means += [a, b]
        lines.append(Line(term.name, *differences, *ratios, *means))
    return lines


def _moments(values: Array, weights: Array) -> tuple[float, float | None]:
    shares, origin = weights / weights.sum(), values[weights.argmax()]
    mean = float(origin + shares @ (values - origin))
    if np.count_nonzero(shares) < 2:
        return mean, None
    return mean, float(shares @ (values - mean) ** 2 / (1 - shares @ shares))


def figure(value: float | None, places: int = 3) -> str:
    return "" if value is None else f"{round(value, places) + 0.0:.{places}f}"
