"""Whole coordinates from a stated transformation, and whether it is the one that is named."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm
from operator import mul

from oddcheck import gmp
from oddcheck.errors import require
from oddcheck.numbers import Number
from oddcheck.study.subjects import Subjects, Term, floor_root, variance

TOLERANCE = 10**6  # a transformation is the named one to one part in so many
LEAST_SPAN = 10**5  # steps of the rounding across the widest coordinate
FIXED = 10**30  # the unit of the numbers that hold a root
_PROBABILITY = 10**15  # the unit of fitted scores

Matrix = list[list[Number]]


@dataclass
class Transformation:
    matrix: Matrix  # a row for each coordinate, and a column for each of `inputs`
    scale: Number  # coordinates are multiplied by it, and then rounded
    propensity: list[Number]  # the intercept, and a coefficient for each covariate; or nothing


def fitted(subjects: Subjects, coefficients: list[Number], name: str) -> Term:
    """The `logit` or the `propensity` that the coefficients give each subject."""
    terms = subjects.covariates()
    require(len(coefficients) == len(terms) + 1, "the propensity needs a coefficient for each term")
    terms = [Term("intercept", [1] * len(subjects.rows)), *terms]
    values = transformed(terms, coefficients, _PROBABILITY)
    if name == "propensity":
        wide = gmp.context(precision=128)
        odds = (wide.exp(wide.div(-value, _PROBABILITY)) for value in values)
        values = [int(wide.rint(wide.div(_PROBABILITY, wide.add(1, odd)))) for odd in odds]
    return Term(name, values, _PROBABILITY)


def inputs(subjects: Subjects, propensity: list[Number]) -> list[Term]:
    """The terms that the matrix is applied to."""
    design = subjects.design
    if design.score is not None:
        return [subjects.number(design.score, "--distance")]
    if design.distance == "propensity":
        return [fitted(subjects, propensity, "propensity")]
    terms = subjects.covariates()
    return list(map(_ranks, terms)) if design.distance == "robust-mahalanobis" else terms


def _ranks(term: Term) -> Term:
    """Equal values share the mean of their ranks."""
    below, doubled = 0, {}
    for value, count in sorted(Counter(term.values).items()):
        doubled[value], below = 2 * below + count + 1, below + count
    return Term(term.name, list(map(doubled.__getitem__, term.values)), 2)


def transformed(terms: list[Term], row: Sequence[Number], scale: Number) -> list[int]:
    """The scale times the row times each subject's terms, rounded, with a half going up."""
    sums, unit = _sums(terms, row, scale)
    return [(2 * total + unit) // (2 * unit) for total in sums]


def _sums(terms: list[Term], row: Sequence[Number], scale: Number) -> tuple[list[int], int]:
    factors = [gmp.mpq(entry) * scale / term.unit for entry, term in zip(row, terms)]
    unit = lcm(*(int(factor.denominator) for factor in factors))
    whole = [int(factor * unit) for factor in factors if factor]
    used = [term.values for term, factor in zip(terms, factors) if factor]
    return [sum(map(mul, whole, own)) for own in zip(*used)] or [0] * len(terms[0].values), unit


def coordinates(terms: list[Term], transformation: Transformation) -> list[tuple[int, ...]]:
    """Each subject's, moved so that the least on every axis is 0."""
    axes = [transformed(terms, row, transformation.scale) for row in transformation.matrix]
    lowest = list(map(min, axes))
    if all(max(axis) - low < LEAST_SPAN for axis, low in zip(axes, lowest)):
        unrounded = (_sums(terms, row, 1)[0] for row in transformation.matrix)
        require(all(len(set(sums)) == 1 for sums in unrounded), "the rounding is too coarse")
    return list(zip(*([value - low for value in axis] for axis, low in zip(axes, lowest))))


def correlations(subjects: Subjects, terms: list[Term]) -> tuple[list[list[int]], list[Number]]:
    """The matrix that the distance inverts, as correlations times 10^30, and the deviations.

    Mahalanobis pools the groups. The robust distance does not, and gives every term the deviation
    of ranks without ties. A term that does not vary has the deviation 0, and no correlation.
    """
    n, robust = len(subjects.rows), subjects.design.distance == "robust-mahalanobis"
    groups = [list(range(n))] if robust else subjects.groups
    sums = [[gmp.mpq(0)] * len(terms) for _ in terms]
    for group in groups:
        values = [[term.values[i] for i in group] for term in terms]
        totals = list(map(sum, values))
        for j, own in enumerate(values):
            for k in range(j + 1):
                sums[j][k] += sum(map(mul, own, values[k])) - gmp.mpq(
                    totals[j] * totals[k], len(own)
                )
                sums[k][j] = sums[j][k]
    own_sums = [sums[j][j] for j in range(len(terms))]
    squares = [total / max(n - len(groups), 1) / t.unit**2 for total, t in zip(own_sums, terms)]
    if robust:
        squares = [square and variance(list(range(n))) for square in squares]
    table = [
        [
            s and floor_root((s * FIXED) ** 2 / a / b) * (1 if s > 0 else -1)
            for s, b in zip(row, own_sums)
        ]
        for row, a in zip(sums, own_sums)
    ]
    roots = [(s.numerator * s.denominator * FIXED**2, s.denominator * FIXED) for s in squares]
    return [list(map(int, row)) for row in table], [gmp.mpq(floor_root(a), b) for a, b in roots]


def confirm(subjects: Subjects, terms: list[Term], matrix: Matrix) -> None:
    """Reject unless the matrix gives the distance that the design names."""
    name, size = subjects.design.distance, len(terms)
    fits = 0 < len(matrix) <= size and all(len(row) == size for row in matrix)
    require(fits, f"the transformation must have 1 to {size} rows of {size} numbers")
    if name.endswith("mahalanobis"):
        fits = _whitens(matrix, *correlations(subjects, terms))
    else:  # Two levels of a factor are 1 apart, as are the values 0 and 1.
        fits = len(matrix) == size and all(
            abs(entry**2 * (1 + terms[j].one_of_many) - 1) * TOLERANCE <= 1 if j == k else not entry
            for j, row in enumerate(matrix)
            for k, entry in enumerate(row)
        )
    require(fits, f"the transformation is not that of the {name} distance on this table")


def _whitens(matrix: Matrix, table: list[list[int]], deviations: list[Number]) -> bool:
    """Whether AᵀA is the pseudo-inverse of the correlations R, where A acts on standard terms.

    With B = A R: the coordinates are uncorrelated and of variance 1 (B Aᵀ = I), they account for
    every term (BᵀB = R on the diagonal), and they have no part outside R's range (A Aᵀ B = A).
    """
    if any(entry and not deviation for row in matrix for entry, deviation in zip(row, deviations)):
        return False
    a = [[int(entry * s * FIXED) for entry, s in zip(row, deviations)] for row in matrix]
    largest, close = max(abs(entry) for row in a for entry in row), FIXED // TOLERANCE
    b = _times_transposed(a, table)
    by_term = [list(column) for column in zip(*b)]
    back = _times_transposed(_times_transposed(a, a), by_term)
    explained = [sum(map(mul, column, column)) // FIXED for column in by_term]
    return (
        largest <= FIXED * TOLERANCE
        and all(
            abs(entry - FIXED * (j == k and any(deviations))) <= close
            for j, row in enumerate(_times_transposed(b, a))
            for k, entry in enumerate(row)
        )
        and all(abs(share - table[j][j]) <= close for j, share in enumerate(explained))
        and all(abs(x - y) * TOLERANCE <= largest for p, q in zip(a, back) for x, y in zip(p, q))
    )


def _times_transposed(left: list[list[int]], right: list[list[int]]) -> list[list[int]]:
    return [[sum(map(mul, row, other)) // FIXED for other in right] for row in left]
