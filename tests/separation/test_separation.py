import random
from itertools import combinations, product

import networkx as nx
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.check import check_certificate
from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcut.matching.cut_tree import light_cuts
from oddcut.matching.separation import Separator, separate_odd_cuts
from oddcut.presolve.backdoor import Backdoor
from oddcut.proof import Proof
from oddcut.proof.certificate import build_certificate
from oddcut.proof.layout import lay_out
from support.near_matchings import from_matrix

HALF = mpq(1, 2)
TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def model_around_a_point(rng, vertices, edges, extra=0):
    """A bidirected graph with a fractional point, whose rows are mostly equations."""
    model, point, rows = Model(), [], [{} for _ in range(vertices)]
    denominator = rng.choice((2, 3, 4, 6, 10))

    def add(value, entries):
        low, high = int(value // 1) - rng.choice((0, 0, 0, 1)), -int(-value // 1)
        bounds = [None if rng.random() < 0.15 else b for b in (low, high + rng.choice((0, 0, 1)))]
        j = model.add_column(f"x{len(point)}", 0, *bounds)
        point.append(value)
        for i, a in entries:
            rows[i][j] = rows[i].get(j, 0) + a

    def activity(i):
        return sum(a * point[j] for j, a in rows[i].items())

    for _ in range(edges):
        ends = [(rng.randrange(vertices), rng.choice((1, 1, -1))) for _ in range(2)]
        add(mpq(rng.randint(-9, 9), denominator), ends[: rng.choice((1, 2, 2, 2, 2, 2))])
    for _ in range(extra):
        add(rng.randint(-3, 3), [(i, rng.randint(-3, 3)) for i in range(vertices)])
    for i in range(vertices):
        if rng.random() < 0.8 and activity(i) % 1:  # An edge to a later row makes this one whole.
            other = rng.randrange(i, vertices)
            share = -activity(i) % 1
            add(share / 2 if other == i else share, [(i, 1), (other, 1)])
        low, high = int(activity(i) // 1), -int(-activity(i) // 1)
        sides = rng.choice([(low, high)] * 5 + [(None, high), (low, None), (low - 1, high)])
        model.add_row(f"r{i}", rows[i], *sides)
    return model, point


def deepest(model, point):
    """The greatest violation, over every set of rows and every choice of sides."""

    def slacks(value, low, high):
        return [(abs(value - side), side % 2) for side in (low, high) if side is not None]

    best = 1
    for chosen in product((0, 1), repeat=model.rows):
        sums, options = [0] * model.columns, []
        for i in (i for i in range(model.rows) if chosen[i]):
            for j, a in zip(*model.row(i)):
                sums[j] += a
            value = sum(a * point[j] for j, a in zip(*model.row(i)))
            options.append(slacks(value, model.row_lower[i], model.row_upper[i]))
        options += [
            slacks(point[j], model.lower[j], model.upper[j]) for j, a in enumerate(sums) if a % 2
        ]
        least = [0, 1]  # the least total slack with an even constant, and with an odd one
        for option in options:
            least = [min([1] + [least[k ^ odd] + w for w, odd in option]) for k in (0, 1)]
        best = min(best, least[1])
    return mpq(1 - best) / 2


def assert_proved(model, cut, point):
    """oddcheck accepts the cut as a bound on its own left side."""
    assert cut.violation == pytest.approx(cut.low - sum(a * point[j] for j, a in cut.terms.items()))
    model.cost = [cut.terms.get(j, 0) for j in range(model.columns)]
    root = Proof(model.rows, model.columns).root
    fact = root.round(root.combine(cut.rows, cut.multipliers, cut.terms))
    root.close(root.combine([fact, root.cutoff()], [1, 1]))
    check_certificate(build_certificate(model, "limit", bound=cut.low, steps=lay_out(root.proof)))


def test_the_first_cut_is_as_deep_as_exhaustive_search_finds():
    rng, depths = random.Random(1), []
    for _ in range(700):
        model, point = model_around_a_point(rng, rng.randint(1, 7), rng.randint(1, 8))
        cuts = separate_odd_cuts(model, point)
        depths.append(cuts[0].violation if cuts else 0)
        assert depths[-1] == deepest(model, point)
        for cut in cuts:
            assert cut.violation > 0
            assert_proved(model, cut, point)
    assert min(depths.count(0), depths.count(HALF), sum(0 < d < HALF for d in depths)) > 50


def test_noisy_floats_give_cuts_that_are_as_deep_and_exactly_valid():
    rng = random.Random(2)
    for _ in range(300):
        model, point = model_around_a_point(rng, rng.randint(2, 12), rng.randint(1, 14))
        exact = separate_odd_cuts(model, point)
        cuts = Separator(model).separate([float(v) + rng.uniform(-1e-10, 1e-10) for v in point])
        assert [c.violation for c in cuts[:1]] == pytest.approx([c.violation for c in exact[:1]])
        for cut in cuts:
            assert_proved(model, cut, point)


def test_extra_columns_at_a_bound_lose_no_cut_and_others_give_no_wrong_one():
    rng = random.Random(3)
    for _ in range(300):
        model, point = model_around_a_point(rng, rng.randint(3, 6), rng.randint(1, 6), extra=2)
        separator = Separator(model)
        cuts = separator.separate(list(map(float, point)))
        for cut in cuts:
            assert_proved(model, cut, point)
        if all(point[j] in (model.lower[j], model.upper[j]) for j in separator.extra):
            assert (cuts[0].violation if cuts else 0) == pytest.approx(deepest(model, point))


def test_a_floor_row_stands_in_for_the_bounds_of_an_extra_column():
    matrix = [[*row, 1, 0] for row in TRIANGLE] + [[0, 0, 0, 1, -2]]
    model = from_matrix(matrix, [6, 6, 6, (0, 1)], upper=None)
    point = [0.5, 0.5, 0.5, 5, 2]
    (cut,) = Separator(model, Backdoor([3], [3])).separate(point)
    assert (cut.violation, sorted(cut.rows)) == (0.5, [0, 1, 2, 3])
    assert_proved(model, cut, point)


def test_rows_with_a_continuous_column_are_left_out():
    model = from_matrix([[*row, 2 * (row == TRIANGLE[0])] for row in TRIANGLE], [1] * 3)
    assert Separator(model).separate([0.5, 0.5, 0.5, 0])
    model.integer[3] = False
    assert not Separator(model).separate([0.5, 0.5, 0.5, 0])


def test_a_mean_of_optimal_matchings_has_no_cut():
    from benchmarks.families import build

    rng, model, points = random.Random(4), build("small-b", 60, 1), []
    for _ in range(5):
        model.cost = [rng.randint(0, 99) for _ in model.cost]
        points.append(oddcut.solve(model).point)
    assert separate_odd_cuts(model, [mpq(sum(values), 5) for values in zip(*points)]) == []


def test_the_tree_holds_a_minimum_cut_for_every_lightly_joined_pair():
    rng = random.Random(5)
    for _ in range(60):
        graph = nx.gnm_random_graph(8, rng.randint(6, 16), rng.randrange(10**6))
        nx.set_edge_attributes(graph, {e: rng.randint(1, 6) for e in graph.edges}, "capacity")
        weights = {u: {v: data["capacity"] for v, data in graph[u].items()} for u in graph}
        sides = [set(side) for side in light_cuts(weights, 0, 9, 0)]
        for u, v in combinations(graph, 2):
            parting = [
                nx.cut_size(graph, s, weight="capacity") for s in sides if len({u, v} & s) == 1
            ]
            assert min([9, *parting]) == min(9, nx.minimum_cut_value(graph, u, v))


def test_a_coarsened_tree_keeps_the_lightest_cuts():
    weights = [1 if v in (9, 29) else 5 for v in range(39)]
    path = {v: {} for v in range(40)}
    for v, weight in enumerate(weights):
        path[v][v + 1] = path[v + 1][v] = weight
    sides = [sorted(side) for side in light_cuts(path, 0, 9, 0, most=3)]
    assert sides == [list(range(30, 40)), list(range(10, 40))]


@pytest.mark.parametrize(
    ("model", "point", "message"),
    [
        (from_matrix(TRIANGLE, [1] * 3), [0.5] * 3, "exact numbers"),
        (from_matrix(TRIANGLE, [1] * 3), [HALF] * 2, "3 exact numbers"),
        (from_matrix(TRIANGLE, [1] * 3), [1, 0, 0], "violates 'r1'"),
        (from_matrix(TRIANGLE, [1] * 3, continuous=[0]), [HALF] * 3, "integer columns"),
        (from_matrix([[HALF, 1]]), [0, 0], "whole coefficients"),
        (from_matrix([[1, 1]] * 3), [0, 0], "'x0' is odd in more than two"),
    ],
)
def test_bad_input_is_named(model, point, message):
    with pytest.raises(InputError, match=message):
        separate_odd_cuts(model, point)
