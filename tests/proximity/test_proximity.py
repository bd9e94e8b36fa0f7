import copy
import json
import math
import random
from dataclasses import replace
from itertools import combinations, product

import flint
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.check import check_certificate
from oddcheck.errors import InputError, Rejected
from oddcheck.lemmas.theorems.shape import Shape, shape_of
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcut.cli import main
from oddcut.control import Control
from oddcut.io.writers import write_model
from oddcut.paper.proximity import circuit_bound, find_box, lower_bound_family, proximity_box
from oddcut.plan import run_method
from oddcut.presolve.backdoor import smallest_backdoor
from oddcut.presolve.standard_form import standard_form
from oddcut.proof.certificate import build_certificate
from oddcut.proof.layout import lay_out
from support.near_matchings import from_matrix, near_matching
from support.oracle import z3_agrees


def largest_circuit_entry(model):
    """Over the minimal dependent sets of columns, each with its coprime kernel vector."""
    rows = [dict(zip(*model.row(i))) for i in range(model.rows)]
    largest = 0
    for size in range(1, model.rows + 2):
        for support in combinations(range(model.columns), size):
            kernel, nullity = flint.fmpz_mat(
                [[r.get(j, 0) for j in support] for r in rows]
            ).nullspace()
            vector = [int(kernel[k, 0]) for k in range(size)]
            if nullity == 1 and all(vector):
                largest = max(largest, max(map(abs, vector)) // math.gcd(*vector))
    return largest


def test_no_circuit_exceeds_the_bound():
    rng, largest = random.Random(1), []
    for _ in range(150):
        model = near_matching(rng, 3, 5, rng.randint(0, 2), rng.randint(0, 2), infinite=1)
        model.row_lower = model.row_upper = [0] * model.rows
        largest.append(largest_circuit_entry(model))
        assert largest[-1] <= circuit_bound(model)
    assert max(largest) > 8  # The bound without a backdoor.


def test_a_side_row_of_zeros_does_not_make_the_bound_zero():
    model = from_matrix([[1, 1], [0, 0]])
    assert largest_circuit_entry(model) == 1
    assert shape_of(model, [], [1], DEFAULT_LIMITS).circuit_bound(DEFAULT_LIMITS) == 8
    assert shape_of(from_matrix([[1, 1, 0]]), [2], [], DEFAULT_LIMITS).largest == 1


def test_the_radius_counts_extra_columns_and_slacks_but_not_what_cannot_move():
    matrix = [[2, 2, 0, 10, 7], [0, 1, 1, 1, 7], [mpq(1, 2), 1, 1, 0, 7], [9, 0, 0, 0, 7], [9] * 5]
    model = from_matrix(matrix, [0, (None, 0), (0, 1), 0, (None, None)])
    model.upper[4] = 0
    shape = shape_of(model, [3, 4], [2, 3], DEFAULT_LIMITS)
    assert shape == Shape(columns=6, m=2, p=1, h=1, largest=5)
    assert shape.proximity_radius(DEFAULT_LIMITS) == 6 * 2**8 * (5 * 3) ** 2
    with pytest.raises(Rejected, match="1-norm above 2"):
        shape_of(model, [3], [], DEFAULT_LIMITS)
    with pytest.raises(Rejected, match="grows past 2 digits"):
        shape.proximity_radius(Limits(digits=2))


def random_model(rng):
    p, h = rng.choice([(0, 0), (0, 0), (1, 0), (0, 1), (1, 1)])
    return near_matching(rng, 3, 4, p, h, rng.choice((3, 10**9)), infinite=0.3, scaled=True)


def test_the_box_keeps_the_verdict():
    rng, seen = random.Random(2), set()
    for _ in range(120):
        model = random_model(rng)
        model.integer[0] = rng.random() < 0.8
        box, result = proximity_box(model), oddcut.solve(model)
        seen.add((box.status, result.status))
        if box.status == "infeasible":
            assert result.status == "infeasible"
        elif box.status == "optimal":
            boxed = replace(model, lower=box.lower, upper=box.upper)
            assert z3_agrees(boxed, result.status, result.objective) is not False
        else:
            boxed = oddcut.solve(replace(model, lower=box.lower, upper=box.upper))
            assert (boxed.status == "optimal") == (result.status == "unbounded")
    assert {("optimal", "optimal"), ("optimal", "infeasible"), ("unbounded", "unbounded")} <= seen


def certificate_through_the_box(model):
    """Box the root and solve what is left; None if the model is unbounded or trivial."""
    form = standard_form(model)
    if form.refuted:
        return None
    box = find_box(form, smallest_backdoor(form.model))
    box.record(form.proof.root)
    status, point = "infeasible", None
    if box.status != "infeasible":
        form.model = replace(form.model, lower=box.lower, upper=box.upper)
        outcome = run_method(form, "auto", Control()).outcome
        status, point = outcome.status, outcome.point
    if box.status == "unbounded" and point is not None:
        check_certificate(build_certificate(model, "unbounded", point=point, ray=box.ray))
        return None
    return build_certificate(model, status, point=point, steps=lay_out(form.proof))


def test_the_checker_accepts_proofs_that_start_with_the_box():
    rng, verdicts = random.Random(3), []
    for _ in range(200):
        model = random_model(rng)
        if certificate := certificate_through_the_box(model):
            verdict = check_certificate(certificate)
            assert z3_agrees(model, verdict.status, verdict.objective) is not False
            verdicts.append((verdict.status, verdict.trust))
    assert verdicts.count(("optimal", "theorem")) > 50
    assert {("infeasible", "theorem"), ("infeasible", "exact")} <= set(verdicts)


def test_an_unbounded_relaxation_proves_nothing_alone():
    # 2x - 2y = 1 falls to the standard form's rounding, so the parity is spread over two rows.
    model = from_matrix([[1, -1, 1], [1, -1, -1]], [1, 0], upper=None, cost=[-1, 0, 0])
    assert proximity_box(model).status == "unbounded"
    verdict = check_certificate(certificate_through_the_box(model))
    assert (verdict.status, verdict.trust) == ("infeasible", "theorem")
    assert (
        oddcut.solve(from_matrix([[2, -2]], [1], upper=None, cost=[-1, 0])).status == "infeasible"
    )


def test_a_box_under_a_split_is_forgotten_with_it():
    model = from_matrix([[1, -1]], upper=1000, cost=[-1, 0])
    form = standard_form(model)
    backdoor = smallest_backdoor(form.model)
    below, above = form.proof.root.split({0: 1}, 99)
    box = find_box(form, backdoor, [0, 0], [99, 1000])
    box.record(below)
    assert (box.lower, box.upper) == ([83, 83], [99, 115])
    box = find_box(form, backdoor, [100, 0], [1000, 1000])
    box.record(above)
    assert box.lower == [984, 984]
    for scope in below, above:
        scope.close(scope.combine([form.cutoff], [1], {}))
    certificate = build_certificate(model, "optimal", point=[1000] * 2, steps=lay_out(form.proof))
    assert check_certificate(certificate).trust == "theorem"
    forged = copy.deepcopy(certificate)
    first, second = (step for step in forged["proof"] if step["rule"] == "proximity")
    second.update(first)
    with pytest.raises(Rejected, match="the point breaks column 'x0'"):
        check_certificate(forged)


@pytest.mark.parametrize(("k", "delta"), [(1, 1), (2, 3), (3, 1), (4, 2)])
def test_the_lower_bound_family_has_its_distance(k, delta):
    for p, h in product(range(3), repeat=2):
        model, distance = lower_bound_family(k, delta, p, h), k * (delta * k) ** (p + h)
        box = proximity_box(model)
        assert model.objective(box.point) == 0
        nearest = oddcut.solve(model)
        assert oddcut.solve(replace(model, maximize=True)).point == nearest.point
        assert max(abs(a - b) for a, b in zip(box.point, nearest.point)) == distance <= box.radius
        columns = [model.column_names.index(f"y_{i + 1}") for i in range(p)]
        rows = [model.row_names.index(f"define_s_{i + 2}") for i in range(h)]
        assert shape_of(model, columns, rows, DEFAULT_LIMITS).largest <= delta


def test_the_family_as_printed_is_infeasible():
    model = lower_bound_family(1, 1, 1, 0)
    w = model.column_names.index("w_1_1")
    model.value = [-a if j == w else a for j, a in zip(model.index, model.value)]
    assert oddcut.solve(model).status == "infeasible"
    with pytest.raises(InputError, match="k >= 1"):
        lower_bound_family(0, 1, 0, 0)


def test_analyze_shows_the_box(tmp_path, capsys):
    path = str(tmp_path / "triangle.lp")
    triangle = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    write_model(from_matrix(triangle, [1001] * 3, upper=None, cost=[1] * 3), path)
    assert main(["analyze", path, "--proximity", "--json"]) == 0
    proximity = json.loads(capsys.readouterr().out)["proximity"]
    assert (proximity["objective"], proximity["radius"]) == ("1501.5", "24")
    assert proximity["box"] == {name: ["477", "524"] for name in ("x0", "x1", "x2")}
    assert main(["analyze", path, "--proximity"]) == 0
    assert "within 24 of" in capsys.readouterr().out
