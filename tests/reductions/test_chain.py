"""G_b, condensation and coefficient reduction, and the chains that they form."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import pytest

import oddcut
from benchmarks.exact_matchings import matching_model
from oddcheck import InputError, verify
from oddcut.paper.reductions.condensation import condense
from oddcut.paper.reductions.expansion import expand
from oddcut.paper.reductions.paths import to_unit_coefficients
from oddcut.paper.reductions.stage import KINDS, Stage
from oddcut.reductions import (
    Reduction,
    condense_rows,
    decision_model,
    expand_degrees,
    master_reduction,
    read_reduction,
    reduce_coefficients,
    reduce_model,
)
from support.near_matchings import from_matrix, near_matching, shuffled
from support.reductions import checked, graph_of, points, through_json

SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


def small_matching(rng, sides, largest):
    edges = [edge for edge in combinations(range(6), 2) if rng.random() < 0.7]
    rows = []
    for _ in range(sides):
        side = rng.choice([-1, 0, 3 * largest + 1, *[largest, largest + 1] * 5])
        rows.append(([rng.randint(0, largest) for _ in edges], side, side))
    model = matching_model(6, edges, rows, [rng.randint(0, 5) for _ in edges])
    return Stage(model, list(range(6, 6 + sides)))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_keeps_the_optimum_and_carries_each_point(kind):
    seen = Counter()
    for seed in range(70):
        rng = random.Random(seed)
        shape = rng.randint(1, 3), rng.randint(2, 4), rng.randint(0, 1), rng.randint(0, 2)
        source = near_matching(rng, *shape, width=2, infinite=0, scaled=seed % 2)
        try:
            reduction = reduce_model(source, kind, max_size=400)
        except InputError as error:
            assert "raise --max-size" in str(error)
            continue
        checked(reduction)
        graph_of(reduction)
        model, sides = reduction.model, reduction.stage.sides
        if kind != "b-matching":
            assert not reduction.stage.extras and set(model.upper) <= {1}
            assert all(model.row_lower[i] == 1 for i in reduction.stage.vertices)
        assert len(sides) <= 1 or kind in KINDS[:2]
        assert set(model.value) <= {1} or kind != "exact-matching"

        ours = points(source)
        for point in ours:
            image = reduction.forward(point)
            assert model.objective(image) == source.objective(point)
            assert reduction.lift(image) == point
        best = (max if source.maximize else min)(map(source.objective, ours), default=None)
        result = oddcut.solve(model)
        assert result.objective == best
        assert verify(reduction.lift_certificate(result.certificate), source).objective == best
        seen[best is None, bool(sides)] += 1
    assert seen[False, True] >= 3 and seen[False, False] >= 3 and seen[True, False] >= 3


def test_the_expansion_has_the_b_matchings_as_its_sums():
    for degrees in product(range(3), repeat=4):
        source = matching_model(4, [*SQUARE, (0, 2)], cost=[1, 2, 3, 4, 5])
        source.upper = [None] * 5
        source.row_lower = source.row_upper = list(degrees)
        reduction = Reduction(source, expand(Stage(source)))
        checked(reduction)
        assert reduction.model.rows == sum(degrees)
        lifted = {tuple(reduction.lift(point)) for point in points(reduction.model)}
        assert lifted == set(map(tuple, points(source, infinite=2)))


def test_condensation_keeps_the_points():
    feasible = 0
    for seed in range(150):
        rng = random.Random(seed)
        stage = small_matching(rng, rng.randint(0, 3), rng.randint(1, 2))
        reduction = Reduction(stage.model, condense(stage))
        checked(reduction)
        assert len(reduction.stage.sides) == min(1, len(stage.sides))
        assert points(reduction.model) == points(stage.model)
        feasible += len(stage.sides) > 1 and bool(points(stage.model))
    assert feasible >= 5


def test_condensation_lets_no_side_out_of_range_carry():
    """Without the range check, W = (0; 1) and d = (2, 0) condense to the feasible 2x = 2."""
    source = matching_model(2, [(0, 1)], [([0], 2, 2), ([1], 0, 0)])
    reduction = Reduction(source, condense(Stage(source, [2, 3])))
    checked(reduction)
    assert points(reduction.model) == []


def test_coefficient_reduction_keeps_the_points_and_the_sides():
    for seed in range(30):
        stage = small_matching(random.Random(seed), 1 + seed % 2, 3)
        reduction = Reduction(stage.model, to_unit_coefficients(stage, 1000))
        checked(reduction)
        graph_of(reduction)
        assert set(reduction.model.value) == {1}
        assert reduction.model.row_lower[: stage.model.rows] == stage.model.row_lower
        assert sorted(map(reduction.lift, points(reduction.model))) == points(stage.model)


def test_an_exact_objective_must_be_scanned_not_bisected():
    """The matchings cost 0 and 2. A probe at 1 fails, and would send a bisection upward."""
    source = matching_model(4, SQUARE, cost=[1, 0, 1, 0])
    answers = []
    for value in range(3):
        reduction = reduce_model(decision_model(source, value), "exact-matching")
        assert not any(reduction.model.cost)
        answers.append(oddcut.solve(reduction.model).status)
    assert answers == ["optimal", "infeasible", "optimal"]


def test_the_budget_remark_needs_costs_that_are_not_negative():
    """The paper meets a budget exactly by a reward of (m/2) max|c| + 1 on each red edge."""
    red, reward = [1, 0, 0, 0], 2 * 5 + 1
    for cost, is_met in ([5, 0, 5, 0], True), ([5, -5, 5, -5], False):
        rewarded = [c - reward * w for c, w in zip(cost, red)]
        point = oddcut.solve(matching_model(4, SQUARE, [(red, None, 1)], rewarded)).point
        assert (point[0] == 1) == is_met


def test_degrees_near_a_billion_go_through_a_plain_perfect_matching():
    source = matching_model(4, [*SQUARE, (0, 2)], cost=[3, 1, 4, 1, 5])
    source.upper = [None] * 5
    source.row_lower = source.row_upper = [10**9 + 7, 10**9 + 2, 10**9 + 9, 10**9 + 4]
    reduction = expand_degrees(source)
    assert checked(reduction).trust == reduction.trust == "theorem"
    assert set(reduction.model.row_lower) == {1} and not reduction.stage.sides
    result = oddcut.solve(reduction.model)
    assert result.method == "matching"
    point = reduction.lift(result.point)
    assert point == [0, 10**9 + 2, 2, 10**9 + 2, 5]
    assert source.objective(point) == result.objective


def test_a_huge_reduction_gives_its_size():
    wide = from_matrix([[1, 1, 0], [0, 1, 1], [7, 11, 13]], [10**9, 10**9, (None, 10**11)], 0, None)
    wide.row_lower[2] = wide.row_upper[2] = 15 * 10**9
    with pytest.raises(InputError, match=r"perfect matching would have [\d,]+ rows and [\d,]+ col"):
        expand_degrees(wide)
    heavy = matching_model(4, SQUARE, [([10**30 + 1, 2, 3, 5 * 10**29], 0, 10**30 + 1)])
    with pytest.raises(InputError, match=r"about \d\.\de\d+ "):
        reduce_model(heavy, "exact-matching")
    stage = Stage(matching_model(4, SQUARE, [([10**12, 1, 1, 1], 2, 2)]), [4])
    with pytest.raises(InputError, match="2,000,000,000,002 columns"):
        to_unit_coefficients(stage, 10**6)


def test_a_budgets_slack_is_spelled_in_binary():
    edges = list(combinations(range(4), 2))
    for seed in range(40):
        rng = random.Random(seed)
        top = rng.choice((9, 100, 10**20))
        weights = [rng.randint(-top // 2, top) for _ in edges]
        side = weights[1] + weights[4] + rng.choice((-1, 0, 0, top // 3))
        sides = (None, side) if seed % 2 else (side, None)
        source = matching_model(4, edges, [(weights, *sides)], [1, 2, 3, 4, 5, 7])
        reduction = expand_degrees(source)
        assert checked(reduction).trust == "exact"
        assert reduction.model.columns <= 3 * len(edges) + 4 * (9 * top).bit_length()
        ours = points(source)
        assert [reduction.lift(reduction.forward(point)) for point in ours] == ours
        if top < 1000:
            assert {tuple(reduction.lift(x)) for x in points(reduction.model)} == {
                *map(tuple, ours)
            }


def budget_model():
    edges = list(combinations(range(4), 2))
    sides = [([1, 2, 3, 1, 3, 2], 8, 8), ([2, 0, 1, 1, 1, 0], 2, 4)]
    return matching_model(4, edges, sides, [4, -1, 3, 2, 5, 1], degree=2)


def test_steps_compose_into_the_same_chain():
    source = budget_model()
    stepwise = reduce_coefficients(condense_rows(expand_degrees(master_reduction(source))))
    assert stepwise.certificate == reduce_model(source, "exact-matching").certificate
    assert len(stepwise.stage.sides) == 1


def test_a_reduction_goes_on_from_its_certificate_and_from_a_reordered_model():
    source = budget_model()
    first = read_reduction(through_json(master_reduction(source).certificate))
    model = first.model
    reordered = replace(
        model, row_names=[], row_lower=[], row_upper=[], start=[0], index=[], value=[]
    )
    for i in reversed(range(model.rows)):
        reordered.add_row(
            model.row_names[i], zip(*model.row(i)), model.row_lower[i], model.row_upper[i]
        )
    for whole in first.then(master_reduction(reordered)), expand_degrees(first):
        checked(whole)
        assert all(whole.lift(whole.forward(point)) == point for point in points(source))
    lifted = first.lift_certificate(oddcut.solve(reordered).certificate)
    assert verify(lifted, source).objective == min(map(source.objective, points(source)))
    with pytest.raises(InputError, match="starts from another model"):
        first.then(master_reduction(shuffled(source, random.Random(0))))


def test_bad_points_and_kinds_are_named():
    reduction = master_reduction(budget_model())
    with pytest.raises(InputError, match=r"not a solution of the source model.*row 'v0'"):
        reduction.forward({})
    with pytest.raises(InputError, match="'z', which is no column"):
        reduction.lift({"z": 1})
    with pytest.raises(InputError, match="has 1 values"):
        reduction.lift([1])
    with pytest.raises(InputError, match="unknown kind"):
        reduce_model(budget_model(), "flow")
