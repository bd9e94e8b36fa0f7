"""The master reduction, against exhaustive enumeration of both models."""

import random
from collections import Counter

import pytest
from gmpy2 import mpq

import oddcut
from oddcheck import InputError
from oddcheck.model import Model
from oddcut.paper.reductions.equations import with_parity_vertex
from oddcut.paper.reductions.paths import to_b_matching
from oddcut.paper.reductions.stage import Stage
from oddcut.reductions import Reduction, master_reduction
from support.near_matchings import from_matrix, near_matching
from support.reductions import checked, graph_of, points


def assert_one_to_one(reduction):
    source, target = reduction.source, reduction.model
    ours = points(source)
    largest = max([0, *map(abs, target.row_upper)]) + sum(map(abs, target.value))
    theirs = points(target, infinite=largest)
    assert sorted(map(reduction.forward, ours)) == theirs
    assert sorted(map(reduction.lift, theirs)) == ours
    for point in theirs:
        assert source.objective(reduction.lift(point)) == target.objective(point)
    return len(ours)


def test_points_correspond_one_to_one_in_a_simple_graph_with_nothing_negative():
    seen = Counter()
    for seed in range(120):
        rng = random.Random(seed)
        shape = rng.randint(1, 3), rng.randint(2, 4), rng.randint(0, 1), rng.randint(0, 1)
        source = near_matching(rng, *shape, width=2, infinite=0, scaled=seed % 2)
        if seed % 4 == 0:  # So dense a column is y, rather than the cause of several side rows.
            matrix = [[rng.randint(-1, 1) * (k in (i, i + 1)) for k in range(4)] for i in range(3)]
            matrix = [[*row, rng.choice((-3, 2, 3))] for row in matrix]
            source = from_matrix(matrix, [(-1, 1), (0, 1), (-2, 0)], -1, 1, [1, -2, 0, 3, -1])
            shape = 3, 4, 1, 0
        reduction = master_reduction(source)
        assert checked(reduction).trust == reduction.trust == "exact"
        seen[min(assert_one_to_one(reduction), 2)] += 1

        model, stage = reduction.model, reduction.stage
        graph_of(reduction)
        edges = [j for j in range(model.columns) if j not in stage.extras]
        assert set(model.lower) <= {0}
        assert all(model.upper[j] is None and model.cost[j] >= 0 for j in edges)
        for i in stage.sides:
            assert model.row_lower[i] == model.row_upper[i]
            assert all(a > 0 or j in stage.extras for j, a in zip(*model.row(i)))
        assert len(stage.extras) + len(stage.sides) <= sum(shape[2:])
        assert model.columns <= 4 * (source.columns + source.rows + 1)
        seen["p"] += bool(stage.extras)
        seen["h"] += bool(stage.sides)
    assert min(seen[key] for key in (0, 1, 2, "p", "h")) >= 5


def test_the_parity_loop_is_translated_before_its_capacity_goes():
    """As printed, x = 1 with 0 <= x <= 1 becomes infeasible."""
    source = from_matrix([[1]], [1])
    assert assert_one_to_one(master_reduction(source)) == 1
    stage = to_b_matching(with_parity_vertex(Stage(source)), simple=True)
    assert len(points(stage.model, infinite=2)) == 1


def test_the_parity_of_a_negative_total_is_0_or_1():
    source = from_matrix([[1, 1, 0, -3], [0, 1, 1, -2]], [-3, -2], upper=3)
    stage = to_b_matching(with_parity_vertex(Stage(source, extras=[3])), simple=True)
    reduction = Reduction(source, stage)
    assert checked(reduction)
    assert assert_one_to_one(reduction) >= 4


def test_a_negative_degree_is_feasible_with_an_extra_column():
    matrix = [[1, 1, 0, -4], [1, 0, 1, -4], [0, 1, 1, -4]]
    reduction = master_reduction(from_matrix(matrix, [-2, -2, -2], lower=-1, upper=5))
    assert assert_one_to_one(reduction) == 4
    stage = Stage(from_matrix(matrix, [-2, -2, -2], upper=5), extras=[3])
    target = to_b_matching(stage, simple=True).model
    assert min(target.row_lower) == -2
    assert len(points(target, infinite=5)) == 3


def test_a_negative_side_coefficient_moves_the_upper_bound_into_the_side():
    """The printed bound on d' is 0 here, but d' is the upper bound."""
    stage = Stage(from_matrix([[-1]], [0], upper=1000), sides=[0])
    target = to_b_matching(stage, simple=True).model
    assert (target.row(0), target.row_lower[0]) == (([1], [1]), 1000)


def test_each_translation_enters_the_offset():
    source = from_matrix([[1, 1]], [7], lower=2, upper=5, cost=[10, -1])
    source.offset = mpq(1, 2)
    reduction = master_reduction(source)
    assert reduction.model.offset == mpq(1, 2) + 10 * 2 - 5
    assert oddcut.solve(reduction.model).objective == mpq(31, 2)


def test_crossed_bounds_become_a_triangle():
    reduction = master_reduction(from_matrix([[1, 1]], [1], lower=1, upper=0))
    assert reduction.is_refuted and checked(reduction).trust == "exact"
    assert len(graph_of(reduction)) == 3 and points(reduction.model, infinite=1) == []


def test_infinite_bounds_that_rows_imply_need_no_theorem():
    reduction = master_reduction(from_matrix([[1, 1, 0], [0, 1, 1]], [10**9, 10**9], upper=None))
    assert checked(reduction).trust == "exact"
    assert reduction.lift(reduction.forward([5, 10**9 - 5, 5])) == [5, 10**9 - 5, 5]


def test_infinite_bounds_go_through_the_box_and_keep_the_verdict():
    boxed = 0
    for seed in range(60):
        rng = random.Random(seed)
        source = near_matching(rng, 3, 4, infinite=0.5)
        expected = oddcut.solve(source)
        try:
            reduction = master_reduction(source)
        except InputError as error:
            assert "relaxation is unbounded" in str(error) and expected.status != "optimal"
            continue
        boxed += checked(reduction).trust == "theorem"
        found = oddcut.solve(reduction.model)
        assert (found.status, found.objective) == (expected.status, expected.objective)
    assert boxed >= 10


def test_a_point_outside_the_box_is_refused():
    reduction = master_reduction(from_matrix([[1, -1]], [0], upper=None, cost=[1, 1]))
    assert reduction.lift(reduction.forward([3, 3])) == [3, 3]
    with pytest.raises(InputError, match="outside the proximity box"):
        reduction.forward([1000, 1000])


def test_a_continuous_column_is_refused_unless_it_is_a_constant():
    with pytest.raises(InputError, match="'x1' is continuous"):
        master_reduction(from_matrix([[1, 1]], [1], continuous=[1]))
    source = from_matrix([[1, 1]], [1], cost=[1, 2])
    source.add_column("constant", 4, mpq(1, 2), mpq(1, 2), integer=False)
    reduction = master_reduction(source)
    assert checked(reduction) and oddcut.solve(reduction.model).objective == 3
    assert reduction.lift(reduction.forward([1, 0, 0.5])) == [1, 0, mpq(1, 2)]


def test_an_empty_model_stays_empty():
    reduction = master_reduction(Model(offset=3))
    assert checked(reduction) and reduction.lift([]) == [] and reduction.model.offset == 3
