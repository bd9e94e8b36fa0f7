"""`--method algebraic`, end to end."""

import random
from collections import Counter
from itertools import combinations, count

import pytest
from gmpy2 import mpq

import oddcut
from benchmarks.exact_matchings import gapped, matching_model, planted
from oddcheck import InputError
from oddcut import _native, options
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.paper.algebraic import suits
from oddcut.presolve.backdoor import smallest_backdoor
from oddcut.presolve.standard_form import standard_form
from support.near_matchings import from_matrix, near_matching
from support.oracle import z3_agrees
from support.reductions import points

SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]
TRIANGLES = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]


def solve(model, **options):
    result = oddcut.solve(model, method="algebraic", **options)
    assert result.verified
    return result


def identity_steps(result):

    nested = [
        step for outer in result.certificate.get("proof", []) for step in outer.get("proof", [])
    ]
    return [step for step in nested if step["rule"] == "identity"]


def test_small_models_get_z3s_verdict():
    seen = Counter()
    for seed in range(400):
        rng = random.Random(seed)
        shape = rng.randint(1, 5), rng.randint(2, 8), rng.randint(0, 2), rng.randint(0, 3)
        width, infinite = rng.choice((1, 2, 4)), rng.choice((0, 0, 0.2))
        model = near_matching(rng, *shape, width, infinite, scaled=seed % 2)
        try:
            result = solve(model)
        except InputError as error:
            assert "too large" in str(error) and infinite
            seen["refused"] += 1
            continue
        assert z3_agrees(model, result.status, result.objective) is not False, seed
        seen.update([result.status, result.trust])
        rules = {step["rule"] for step in result.certificate.get("proof", [])}
        assert result.trust != "exact" or "reduce" not in rules, "the proved checker refuses it"
    assert seen["refused"] <= 3
    assert min(seen[key] for key in ("optimal", "infeasible", "unbounded", "probabilistic")) >= 5


def rough_graph(rng):
    """A bidirected graph with side equations, where relaxations are weak. It may have a y."""
    vertices, edges, extra = rng.randint(4, 6), rng.randint(9, 11), rng.random() < 0.3
    matrix = [[0] * (edges + extra) for _ in range(vertices)]
    for j in range(edges + extra):
        for i in rng.choices(range(vertices), k=rng.choice((1, *[2] * 9)) if j < edges else 6):
            matrix[i][j] += rng.choice((1, 1, 1, 1, -1))
    matrix += [[rng.randint(-1, 3) for _ in matrix[0]] for _ in range(rng.randint(1, 2))]
    point = [rng.random() < 0.4 for _ in matrix[0]]
    sides = [sum(a * x for a, x in zip(row, point)) for row in matrix]
    sides[-1] += rng.choice((0, 1))
    sides = [(side - (rng.random() < 0.15), side) for side in sides]
    model = from_matrix(matrix, sides, cost=[rng.randint(-3, 3) for _ in point])
    model.upper[rng.randrange(edges)], model.maximize = 2, rng.random() < 0.3
    return model


def test_where_relaxations_are_weak_the_pfaffians_agree_with_enumeration():
    seen = Counter()
    for seed in range(120):
        model = rough_graph(random.Random(seed))
        best = (max if model.maximize else min)(map(model.objective, points(model)), default=None)
        result = solve(model, seed=seed)
        assert result.objective == best, seed
        seen[result.status] += bool(identity_steps(result))
    assert seen["optimal"] >= 4 and seen["infeasible"] >= 4


@pytest.mark.parametrize("red", [4, 7, 8, 11])
def test_exact_matching_on_100_vertices_that_no_gcd_or_parity_settles(red):
    result = solve(gapped(100, red, seed=red))
    assert result.status == ("infeasible" if red < 8 else "optimal")
    if red < 8:
        assert result.trust == "probabilistic"
        assert [len(step["vertices"]) for step in identity_steps(result)] == [100]


def test_costs_and_two_side_rows():
    for model in planted(40, 0.2, seed=1, top_cost=50), planted(16, 0.5, 2, sides=2, top_cost=9):
        assert solve(model).objective == oddcut.solve(model, method="branch-cut").objective


def test_the_least_cost_is_found_under_every_seed():
    """The printed exponent gives the cost 0 always, and one run of isolation may overestimate."""
    edges = [*TRIANGLES, (0, 3), (1, 4), (2, 5)]
    model = matching_model(6, edges, cost=[0, 0, 0, 0, 0, 0, 3, 2, 4])
    single = matching_model(4, list(combinations(range(4), 2)), cost=[1, 0, 0, 0, 0, 0])
    for seed in range(20):
        assert solve(model, seed=seed).objective == 2
        assert solve(single, seed=seed).objective == 0
        assert solve(matching_model(4, SQUARE), seed=seed).status == "optimal"


def test_a_weight_between_two_matchings_is_not_reached():
    """The determinant of a 4-cycle whose matchings weigh 0 and 2 has a term for the weight 1."""
    result = solve(matching_model(4, SQUARE, [([1, 0, 1, 0], 1, 1)]))
    assert (result.status, result.trust) == ("infeasible", "probabilistic")


def test_a_guess_of_y_moves_its_own_column_into_the_side_and_the_offset():
    """The printed update subtracts a column of W, not of C, and forgets a·y."""
    edges = [*TRIANGLES, (0, 3), (1, 4), (2, 5)]
    for side in range(2, 12):
        model = matching_model(6, edges, cost=[1, 0, 2, 0, 1, 0, 3, 2, 4], degree=2)
        rows = [dict(zip(*model.row(i))) for i in range(6)]
        mixed = from_matrix([[0] * 10], upper=2, cost=[*model.cost, -3])
        for i, row in enumerate(rows):
            mixed.add_row(f"v{i}", {**row, 9: 1}, 2, 2)
        mixed.add_row("side", enumerate([2, 1, 0, 3, 1, 0, 2, 0, 1, 5]), side, side)
        result = solve(mixed)
        assert (result.p, result.h) == (1, 1)
        assert result.objective == min(map(mixed.objective, points(mixed)), default=None)


def test_an_unbounded_relaxation_proves_nothing_alone():
    matrix = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    for side, status in (1, "infeasible"), (2, "unbounded"):
        model = from_matrix(matrix, [side] * 3, lower=None, upper=None)
        model.add_column("free", -1)
        assert solve(model).status == status


def test_huge_degrees_go_through_the_proximity_box():
    model = matching_model(6, [*TRIANGLES, (0, 3)], cost=[1, 1, 1, 1, 1, 1, 9], degree=10**9 + 1)
    model.add_column("constant", 3, mpq(1, 2), mpq(1, 2), integer=False)
    result = solve(model)
    assert result.objective == 3 * 10**9 + 11 + mpq(3, 2)
    assert "proximity" in {step["rule"] for step in result.certificate["proof"]}


def large_model():
    rng = random.Random(0)
    edges = list(combinations(range(30), 2))
    sides = [([rng.randint(0, 10**4) for _ in edges], 75_000, 75_000) for _ in range(3)]
    return matching_model(30, edges, sides)


def test_a_large_model_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"at least [\d,]+ Pfaffians of order 30, or [\d,]+ s"):
        solve(large_model())
    with pytest.raises(InputError, match="'x1' is continuous"):
        solve(from_matrix([[1, 1]], [1], continuous=[1]))


def test_suits_tells_seconds_from_hours():
    def asked(model):
        form = standard_form(model)
        return suits(form, smallest_backdoor(form.model))

    unbounded = gapped(100, 7)
    unbounded.upper = [None] * unbounded.columns
    assert asked(gapped(100, 7)) and asked(unbounded) and asked(planted(40, 0.5, sides=2))
    assert not any(
        map(asked, [large_model(), planted(100, 0.1, top_cost=1000), planted(600, 0.01)])
    )
    assert not asked(from_matrix([[1, -1, 3], [-1, 1, 3]], upper=None))
    assert not asked(from_matrix([[1, 1]], [1], continuous=[1]))


def test_a_stop_at_any_moment_leaves_a_valid_certificate():
    model = planted(12, 0.6, seed=3, sides=2, top_cost=9)
    optimum, seen = solve(model).objective, set()
    for moment in (int(1.4**k) for k in count()):
        asked = count()
        result = prove(
            model, "algebraic", Control(interrupted=lambda n=moment, c=asked: next(c) >= n)
        )
        check(result)
        if result.status != "limit":
            break
        assert (result.bound or 0) <= optimum <= (result.objective or optimum)
        seen.add((result.bound is not None, result.objective is not None))
    assert result.objective == optimum and {(True, False), (True, True)} <= seen


def test_a_start_is_kept_or_beaten():
    model = planted(10, 0.7, seed=5, top_cost=9)
    ranked = sorted(points(model), key=model.objective)
    for start in ranked[0], ranked[-1]:
        assert solve(model, start=start).objective == model.objective(ranked[0])


def test_bad_luck_is_met_with_other_values(monkeypatch):
    calls, matching = count(), _native.matching

    def unlucky_at_first(*arguments):
        return None if next(calls) < 2 else matching(*arguments)

    monkeypatch.setattr(_native, "matching", unlucky_at_first)
    assert solve(gapped(40, 8)).status == "optimal"
    assert next(calls) == 3


def test_the_certificate_does_not_depend_on_the_workers(monkeypatch):
    model = gapped(40, 8)
    alone = solve(model).certificate
    monkeypatch.setattr(options, "ALGEBRAIC_TASK_MICROS", 5000)
    assert solve(model, jobs=2).certificate == alone
