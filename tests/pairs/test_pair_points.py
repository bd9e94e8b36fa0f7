import itertools
import json
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import oddcut
from oddcheck import verify
from oddcheck.formats import read_model
from oddcut import InputError, Total, pair_points

RNG = np.random.default_rng


def matchings(items):
    if not items:
        yield []
        return
    for k in range(1, len(items)):
        for rest in matchings(items[1:k] + items[k + 1 :]):
            yield [(items[0], items[k]), *rest]


def least(distances, subsets, allowed=lambda u, v: True):
    return min(
        sum(distances[pair] for pair in pairs)
        for subset in subsets
        for pairs in matchings(list(subset))
        if all(allowed(*pair) for pair in pairs)
    )


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cityblock"])
@pytest.mark.parametrize("size", [1e-9, 1, 1e12])
@pytest.mark.parametrize("degree", [1, 3])
def test_two_sides_agree_with_scipy(metric, size, degree):
    points, others = RNG(0).normal(0.5, 1, (40, 4)) * size, RNG(1).normal(0, 1, (150, 4)) * size
    distances = cdist(points, others, metric)
    repeated = np.repeat(distances, degree, 0)
    result = pair_points(points, others, metric=metric, degree=degree)
    assert result.status == "optimal" and result.verified and result.trust == "exact"
    best = repeated[linear_sum_assignment(repeated)].sum()
    assert float(result.objective) == pytest.approx(best, rel=1e-6)
    assert sum(distances[pair] for pair in result.pairs) == pytest.approx(best, rel=1e-6)
    assert [i for i, _ in result.pairs] == sorted(list(range(40)) * degree)
    assert len({j for _, j in result.pairs}) == 40 * degree


def test_an_outlier_takes_no_digits_from_the_others():
    points, others = RNG(0).random((50, 2)), np.vstack([RNG(1).random((80, 2)), [1e7, 0]])
    distances = cdist(points, others)
    best = distances[linear_sum_assignment(distances)].sum()
    assert float(pair_points(points, others).objective) == pytest.approx(best, rel=1e-4)


def test_a_given_scale_rounds_coordinates_and_then_distances():
    result = pair_points([[0, 0], [0.14, 0.11], [5, 5], [5, 5.26]], scale=10)
    assert (result.pairs, result.objective, result.scale) == ([(0, 1), (2, 3)], Fraction(4, 10), 10)


def test_a_matrix_is_rounded_with_a_half_going_up():
    for entry, meant in (0.25, 3), (-0.25, -2), (Fraction(1, 4), 3), (0.15, 2), (1e20, 10**21):
        result = pair_points([[entry, math.inf]], metric="precomputed", scale=10)
        assert result.objective == Fraction(meant, 10)


CLOUDS = {
    "measured": lambda rng: rng.normal(size=(40, 3)),
    "halves": lambda rng: rng.integers(-4 * 10**7, 4 * 10**7, (60, 2)) // 5 * 5 / 10**7,
    "a span of a power of ten": lambda rng: np.array([[0.2], [0.25], [0.27], [0.3]]),
    "an outlier": lambda rng: np.vstack([rng.random((1201, 2)), [1e7, 0]]),
    "far from zero": lambda rng: 1e9 + rng.random((20, 2)) / 1000,
    "tiny": lambda rng: rng.random((20, 2)) * 1e-30,
    "huge": lambda rng: rng.random((20, 2)) * 1e30,
    "whole": lambda rng: rng.integers(0, 10**14, (20, 2)),
    "long and whole": lambda rng: rng.integers(0, 99, (8, 2)).astype(object) + 10**30,
    "one spot": lambda rng: np.full((4, 2), 0.5),
}


@pytest.mark.parametrize("scale", [None, "2.5"])
@pytest.mark.parametrize("name", CLOUDS)
def test_a_table_of_the_same_points_gives_the_same_model(name, scale, tmp_path):
    points = CLOUDS[name](RNG(5))
    rows = [",".join(map(repr, point)) for point in points.tolist()]
    (path := tmp_path / "points.csv").write_text("\n".join(rows))
    model = read_model(path, {"table": "points"} | ({"scale": scale} if scale else {}))
    result = pair_points(points, scale=scale and Fraction(scale))
    assert result.scale == Fraction(model.reading["scale"])
    (ours,), (theirs,) = result.model.compact().blocks, model.compact().blocks
    assert list(ours.coordinates) == list(theirs.coordinates)
    assert result.objective == oddcut.solve(model).objective


def test_strata_calipers_and_the_longest_pair():
    points, ages = RNG(2).random((10, 2)), [30, 31, 45, 38, 33, 41, 36, 44, 39, 35]
    labels, distances = list("abaabbabaa"), cdist(points, points)
    cases = [
        ({"strata": labels}, lambda u, v: labels[u] == labels[v]),
        ({"calipers": [(ages, 3)]}, lambda u, v: abs(ages[u] - ages[v]) <= 3),
    ]
    for keywords, allowed in cases:
        best = least(distances, [range(10)], allowed)
        assert best > least(distances, [range(10)])
        assert float(pair_points(points, **keywords).objective) == pytest.approx(best, rel=1e-5)
    assert pair_points([0, 4, 5, 9], max_distance=4).objective == 8
    tight = pair_points([0, 4, 5, 9], max_distance=3.9)
    assert (tight.status, tight.pairs, tight.verified) == ("infeasible", [], True)
    assert tight.explain()


def test_a_caliper_takes_decimals_as_written():
    assert pair_points([0, 1], calipers=[([0.1, 0.4], 0.3)]).pairs == [(0, 1)]


def test_totals_and_widths_lose_their_rounding_errors():
    total = Total([0.1 + 0.2, 0.5], at_most=1 - 0.8 + 0.1)
    result = pair_points([0], [1, 5], totals=total, max_distance=3 * (1 / 3 - 1e-16))
    assert result.pairs == [(0, 0)] and result.model.reading["snapped"]["count"] == 3
    assert pair_points([0], [1, 5], totals=total, snap=False).status == "infeasible"


def test_points_left_out_and_totals_over_the_others():
    points, weights = RNG(3).random((9, 2)), [5, 1, 9, 7, 2, 8, 3, 6, 4]
    distances, subsets = cdist(points, points), list(itertools.combinations(range(9), 6))
    free = pair_points(points, leave_out=3)
    assert float(free.objective) == pytest.approx(least(distances, subsets), rel=1e-5)
    light = [subset for subset in subsets if sum(weights[k] for k in subset) <= 23]
    bounded = pair_points(points, leave_out=3, totals=Total(weights, at_most=23))
    assert float(bounded.objective) == pytest.approx(least(distances, light), rel=1e-5)
    assert bounded.objective > free.objective


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_totals_on_both_sides(degree):
    points, others = [0, 10, 20], [0, 1, 2, 10, 11, 12, 20, 21, 22]
    total = Total(([5, 0, 0], [1, 1, 1, 0, 0, 0, 0, 0, 0]), at_most=0.5)
    result = pair_points(points, others, degree=degree, leave_out=1, totals=[total])
    assert result.pairs == [(i, 3 * i + k) for i in (1, 2) for k in range(degree)]


def test_precomputed_matrices():
    matrix = np.array([[0, 1, 5, 4], [1, 0, 2, 7], [5, 2, 0, math.inf], [4, 7, math.inf, 0]])
    assert pair_points(matrix, metric="precomputed").pairs == [(0, 3), (1, 2)]
    assert pair_points(matrix[:2] + 0.1, metric="precomputed").objective == Fraction(1, 5)
    assert pair_points(matrix, range(4), metric="precomputed").objective == 0
    thirds = [[Fraction(1, 3), 10**30], [math.inf, Fraction(1, 3)]]
    assert pair_points(thirds, range(2), metric="precomputed").objective == Fraction(2, 3)


def test_a_result_too_large_to_list_still_pickles_and_says_so():
    result = pair_points(RNG(0).random((20_000, 2)))
    assert pickle.loads(pickle.dumps(result)).model.columns == 20_000 * 19_999 // 2
    with pytest.raises(InputError, match="too many to list"):
        _ = result.point


def test_no_points_and_equal_points():
    assert pair_points([]).pairs == pair_points([], [[1, 2]]).pairs == []
    assert pair_points([[1, 2]], []).status == "infeasible"
    assert len(pair_points(np.ones((2000, 3))).pairs) == 1000


def test_the_result_reads_like_that_of_the_listed_model(tmp_path):
    result = pair_points([0, 10, 1, 12], scale=1)
    assert result.model.columns == 6 and "x_1_3 = " not in repr(result)
    result.write_certificate(tmp_path / "proof.json")
    assert json.loads((tmp_path / "proof.json").read_text()) == result.certificate
    assert verify(tmp_path / "proof.json").objective == 3
    assert pickle.loads(pickle.dumps(result)).pairs == result.pairs == [(0, 2), (1, 3)]
    assert result.point == [0, 1, 0, 0, 1, 0] and result.model.cost == [10, 1, 12, 9, 2, 11]
    assert [name for name, value in result.values.items() if value] == ["x_1_3", "x_2_4"]
    result.model.upper[1] = 0
    assert oddcut.solve(result.model).objective == 21


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ([[[0, 1], [math.nan, 2]]], {}, "row 1, column 0 of the points is NaN"),
        ([[[0, 1]], [[0, math.inf]]], {}, "row 0, column 1 of the others is inf"),
        ([[[0, 1], [2]]], {}, "ragged: row 1 has 1 values, but row 0 has 2"),
        ([[[0, "a"], [1, 2]]], {}, "is the text"),
        ([[[0, None], [1, 2]]], {}, "row 0, column 1"),
        ([[[0, 1]], [[0, 1, 2]]], {}, "2 coordinates, but the others have 3"),
        ([[1, 2, 3]], {}, "an odd number of points, 3"),
        ([[[0, 1], [2, 0]]], {"metric": "precomputed"}, r"not symmetric: entry \(0, 1\) is 1"),
        ([[[0, math.nan]]], {"metric": "precomputed"}, "NaN"),
        ([[1, 2]], {"metric": "cosine"}, "unknown metric"),
        ([[1, 2]], {"degree": 1.5}, "degree must be a whole number"),
        ([[1, 2]], {"scale": 0}, "scale must be positive"),
        ([[1, 2]], {"leave_out": 4}, "only 2 points"),
        ([[1, 2]], {"strata": [1]}, "expected 2 values"),
        ([[1, 2]], {"calipers": [([1, 2], -1)]}, "zero or more"),
        ([[1, 2]], {"totals": [Total([1, 2])]}, "needs either"),
        ([5], {}, "a table of numbers"),
    ],
)
def test_bad_input_gets_a_message(arguments, keywords, message):
    with pytest.raises(InputError, match=message):
        pair_points(*arguments, **keywords)
