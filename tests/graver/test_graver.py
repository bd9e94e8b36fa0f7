import copy
import random
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product

import pytest
from gmpy2 import mpq

import oddcut
from benchmarks.families import build
from oddcheck.check import check_certificate
from oddcheck.errors import InputError, Rejected
from oddcheck.lemmas.theorems.graver import steps_from
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.paper.graver.augmentation import Augmentation
from oddcut.paper.graver.plan import graver_radius, plan
from oddcut.plan import best_step
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import standard_form
from support.near_matchings import from_matrix, near_matching
from support.oracle import z3_agrees


def walk(model, start, side_rows=(), method="auto"):
    """The points that augmentation visits."""
    walker = Augmentation(
        model, graver_radius(model, side_rows), start, Control(), partial(best_step, method=method)
    )
    points = []
    while walker.proof is None:
        points.append(walker.point)
        walker.advance()
    return points


@pytest.mark.parametrize(("p", "h"), [(0, 0), (0, 1), (0, 2), (1, 0), (2, 1)])
def test_verdicts_agree_with_z3(p, h):
    rng, seen = random.Random(10 * p + h), Counter()
    for _ in range(40 if p and h else 100):
        width, infinite = rng.choice((2, 6, 1000)), rng.choice((0, 0.1, 0.5))
        model = near_matching(rng, 3, 6, p, h, width, infinite, scaled=rng.random() < 0.3)
        result = oddcut.solve(model, method="graver")
        assert z3_agrees(model, result.status, result.objective) is not False
        seen[result.status, result.trust] += 1
    assert seen["optimal", "theorem"] and seen["unbounded", "exact"]
    assert seen["infeasible", "theorem"] + seen["infeasible", "exact"]


def graver_basis(matrix, reach):
    """The elements with entries up to `reach`."""
    cube = product(range(-reach, reach + 1), repeat=len(matrix[0]))
    kernel = [g for g in cube if any(g) and not any(sum(map(int.__mul__, r, g)) for r in matrix)]
    basis = []
    for g in sorted(kernel, key=lambda g: sum(map(abs, g))):
        if not any(all(a * b >= a * a for a, b in zip(smaller, g)) for smaller in basis):
            basis.append(g)
    return basis


@pytest.mark.parametrize("h", [0, 1])
def test_graver_elements_are_within_the_bound(h):
    rng, longest = random.Random(h), 0
    for _ in range(25):
        model = near_matching(rng, 2 - h, 4, 0, h, infinite=1)
        rows = [dict(zip(*model.row(i))) for i in range(model.rows)]
        basis = graver_basis([[row.get(j, 0) for j in range(4)] for row in rows], 4)
        entry = max(max(map(abs, g)) for g in basis)
        assert entry <= graver_radius(model, range(2 - h, 2))
        longest = max(longest, entry)
    assert longest == (4 if h else 2)


def test_the_bound_is_the_papers():
    model = from_matrix([[1, 1, 0], [0, 1, 1], [2, 4, 10], [1, 1, 1]])
    assert graver_radius(model, [2, 3]) == 2 * (2 * 5 * 2 * (2 * 2 + 1) + 1) ** 2


def test_steps_of_every_power_of_two_take_six_moves_and_not_a_thousand():
    points = walk(from_matrix([[1, -1]], upper=1000, cost=[-1, 0]), [0, 0])
    assert [x for x, _ in points] == [0, 512, 768, 896, 960, 992, 1000]


def test_the_auxiliary_instance_finds_a_first_point_from_afar():
    rng, found = random.Random(1), Counter()
    for _ in range(40):
        model = near_matching(rng, 4, 6, width=10**4, infinite=0)
        points = walk(model, model.lower)
        broken = [steps_from(model, point)[1] for point in points]
        assert broken == sorted(broken, reverse=True) and len(points) < 100
        status = "infeasible" if broken[-1] else "optimal"
        assert z3_agrees(model, status, model.objective(points[-1]))
        found[status] += 1
    assert found["infeasible"] and found["optimal"]


@pytest.mark.parametrize("h", [0, 1])
def test_the_appendixs_algebraic_oracle_leads_to_the_same_verdict(h):
    rng = random.Random(h)
    for _ in range(10):
        model = near_matching(rng, 2, 4, 0, h, width=2 if h else 50, infinite=0)
        last = walk(model, model.lower, range(2, 2 + h), "algebraic")[-1]
        status = "infeasible" if steps_from(model, last)[1] else "optimal"
        assert z3_agrees(model, status, model.objective(last))


def test_a_broken_inequality_does_not_lure_the_walk_away():
    points = walk(from_matrix([[1, 1]], [(10**9, None)], upper=None, cost=[1, 2]), [0, 0])
    assert points[-1] == [10**9, 0]


def test_an_unbounded_relaxation_may_have_no_point():
    model = from_matrix([[1, -1, 1], [1, -1, -1]], [1, 0], upper=None, cost=[-1, 0, 0])
    result = oddcut.solve(model, method="graver")
    assert (result.status, result.trust) == ("infeasible", "theorem")
    model.row_lower = model.row_upper = [2, 0]
    assert oddcut.solve(model, method="graver").status == "unbounded"


@pytest.mark.parametrize("family", ["big-b", "bidirected", "tutte", "budget1", "parity"])
def test_the_families_get_the_default_methods_verdict(family):
    model = build(family, 12 if family == "parity" else 30, 2)
    result, expected = oddcut.solve(model, method="graver"), oddcut.solve(model)
    assert (result.status, result.objective) == (expected.status, expected.objective)


def test_a_worse_point_cannot_borrow_the_proof():
    model = build("big-b", 30, 2)
    result = oddcut.solve(model, method="graver")
    assert result.trust == "theorem"
    worse = oddcut.solve(replace(model, maximize=True))
    forged = copy.deepcopy(result.certificate)
    forged.update(point=worse.point, claim=worse.certificate["claim"])
    with pytest.raises(Rejected):
        check_certificate(forged)
    next(step for step in forged["proof"] if step["rule"] == "graver")["point"] = worse.point
    with pytest.raises(Rejected, match="graver"):
        check_certificate(forged)


def test_a_limit_leaves_a_certified_bound():
    model = build("big-b", 30, 2)
    result = prove(model, "graver", Control(node_limit=2))
    check(result)
    assert result.status == "limit" and result.bound <= oddcut.solve(model).objective
    assert oddcut.solve(model, method="graver", time_limit=0).status == "limit"


def test_few_values_are_guessed_and_many_turn_into_side_rows():
    model = from_matrix([[1, 1, 0, 5], [0, 1, 1, 3], [1, 0, 1, 0]], upper=9)
    assert plan(standard_form(model), Backdoor([3])) == Backdoor([3], [])
    model.upper[3] = None
    assert plan(standard_form(model), Backdoor([3])) == Backdoor([], [0, 1])


def test_a_fixed_continuous_column_is_welcome():
    model = from_matrix([[1, 1, 0, 2], [0, 1, 1, 0], [1, 0, 1, 0]], [2, 1, 1], continuous=[3])
    model.lower[3] = model.upper[3] = model.cost[3] = mpq(1, 2)
    assert oddcut.solve(model, method="graver").status == "infeasible"
    model.row_lower[0] = model.row_upper[0] = 3
    assert oddcut.solve(model, method="graver").objective == mpq(1, 4)


def test_hopeless_models_are_refused_with_the_reason():
    rng = random.Random(1)
    dense = [[rng.randint(10**5, 10**6) for _ in range(30)] for _ in range(13)]
    for model, reason in (
        (from_matrix([[1, 1]], continuous=[1]), "column 'x1' is continuous"),
        (from_matrix(dense), "13 side rows"),
        (from_matrix(dense[:4], upper=None), r"a step can be 10\^28 long"),
        (build("tall2", 200, 1), "too many values to guess"),
        (build("budget1", 800, 1), "each step is a model of 2,"),
    ):
        with pytest.raises(InputError, match=reason):
            oddcut.solve(model, method="graver")
