"""Pricing, forced on small models of every kind, and chosen by itself on larger ones."""

import json
import random
from collections import Counter
from itertools import count

import pytest
from gmpy2 import mpq

from benchmarks import families
from oddcheck.check import check_certificate
from oddcheck.model import Model
from oddcut.control import Control
from oddcut.plan import search_core, solve_priced
from oddcut.presolve.backdoor import Backdoor, smallest_backdoor
from oddcut.presolve.standard_form import standard_form
from oddcut.proof.certificate import build_certificate
from oddcut.proof.layout import lay_out
from oddcut.search.engine import search
from oddcut.search.problem import Problem
from oddcut.side_rows.method import extra_columns_of, has_whole_bounds, price_and_search
from support.matchings import matcher_of, random_model, run
from support.oracle import z3_agrees


def with_side_rows(rng, vertices, p=0, size=1):
    """A random generalized matching, with side rows that one of its points nearly meets."""
    graph = random_model(rng, vertices, rng.choice([1, 1, 1, 30]), rng.choice([2, 10, 1000]) * size)
    costs, graph.cost = graph.cost, [rng.randint(-3, 3) for _ in graph.cost]
    planted = run(matcher_of(graph), graph).x or [0] * graph.columns
    model = Model(maximize=rng.random() < 0.3, offset=rng.randint(-3, 3))
    sign = -1 if model.maximize else 1
    for j, cost in enumerate(costs):
        model.add_column(f"x{j}", sign * cost, graph.lower[j], graph.upper[j])
    extra = [
        model.add_column(f"y{k}", rng.choice(costs), rng.choice([-3, 0, None]), rng.choice([2, 9]))
        for k in range(p)
    ]
    for i in range(graph.rows):
        terms = [*zip(*graph.row(i)), *((j, rng.choice([0, 0, 1, -1, 2, 3])) for j in extra)]
        model.add_row(f"r{i}", terms, graph.row_lower[i], graph.row_upper[i])
    shared = None
    for i in range(rng.randint(1, 3)):
        low, high = rng.choice([(0, 1), (-3, 3), (1, 50 * size)])
        terms = {j: rng.randint(low, high) for j in range(graph.columns + p)}
        side = sum(terms[j] * x for j, x in enumerate(planted)) + rng.choice([0, 0, 0, 1, -high])
        for direction in rng.choice([(), (), (), (1,), (1, -1)]):
            if shared is None or rng.random() < 0.7:
                integer = rng.random() < 0.3
                reach = rng.choice([None, None, 2, mpq(7, 3)])
                cost = sign * rng.choice([0, 1, abs(rng.choice(costs))])
                shared = model.add_column(f"d{model.columns}", cost, 0, reach, integer)
            terms[shared] = direction * rng.choice([1, 1, 3, mpq(1, 2)])
        sides = rng.choice([(side, side)] * 2 + [(None, side), (side, None), (side - 1, side + 1)])
        model.add_row(f"s{i}", terms, *sides)
    return model, Backdoor(extra, list(range(graph.rows, model.rows)))


def checked(form, outcome):
    """The checker's verdict on an outcome, and the certificate."""
    proved = outcome.status in ("optimal", "infeasible") or outcome.bound is not None
    certificate = build_certificate(
        form.source,
        outcome.status,
        point=outcome.point,
        ray=outcome.ray,
        bound=None if outcome.bound is None else form.in_source_units(outcome.bound),
        steps=lay_out(form.proof) if proved else None,
    )
    return check_certificate(certificate), certificate


def forced(model, backdoor, control=None):
    """The checked verdict of pricing, whatever the model's size; None if it declines."""
    form = standard_form(model)
    if form.refuted or (backdoor.columns and not has_whole_bounds(form.model)):
        return None
    extra = extra_columns_of(form.model, backdoor)
    outcome = price_and_search(
        form, backdoor.rows, extra, control or Control(), lambda: False, search_core
    )
    return outcome and checked(form, outcome)[0]


def chosen(model, control=None):
    form = standard_form(model)
    outcome = solve_priced(form, smallest_backdoor(form.model), control or Control(), lambda: False)
    return outcome and checked(form, outcome)


def by_general_search(model, backdoor):
    """The optimum, or None if there is no point."""
    form = standard_form(model)
    columns = range(model.columns)
    problem = Problem(form.proof.root, form.model, columns, form.facts, form.cutoff, backdoor)
    outcome = search(problem, Control())
    assert outcome.status in ("optimal", "infeasible")
    return outcome.point and model.objective(outcome.point)


def stop_after(looks):
    counter = count()
    return Control(interrupted=lambda: next(counter) >= looks)


def family(name, vertices, h, quota, seed=1, cost=None):
    rng = random.Random(seed)
    draft = families.FAMILIES[name](vertices, rng)
    for column in draft.columns if cost else ():
        column.cost = cost(rng)
    return families.with_rows(draft, rng, h, quota).model(name)


@pytest.mark.parametrize(
    ("p", "size"),
    [(0, 1), (0, 10**20), (0, 10**400), (1, 1), (2, 1)],
    ids=["plain", "large", "beyond-floats", "one-extra-column", "two-extra-columns"],
)
def test_small_models_agree_with_z3(p, size):
    seen = Counter()
    for seed in range(50):
        model, backdoor = with_side_rows(random.Random(seed), 3 + seed % 2, p, size)
        if verdict := forced(model, backdoor, Control(node_limit=100)):
            if verdict.status != "limit" and size < 10**100 and seed < 25:
                assert z3_agrees(model, verdict.status, verdict.objective) is not False, seed
            seen[verdict.status] += 1
    assert seen["optimal"] > 15 and seen["infeasible"] > 2


@pytest.mark.parametrize("p", [0, 1], ids=["plain", "extra-column"])
def test_larger_models_agree_with_the_general_search(p):
    compared = 0
    for seed in range(25):
        model, backdoor = with_side_rows(random.Random(seed), 14, p)
        verdict = forced(model, backdoor, Control(node_limit=20))
        if verdict and verdict.status != "limit":
            assert verdict.objective == by_general_search(model, backdoor), seed
            compared += 1
    assert compared > 12


@pytest.mark.parametrize("name", ["budget1", "budget3", "quota3", "mixed"])
def test_families_have_short_exact_proofs(name):
    verdict, certificate = chosen(families.build(name, 200, 3))
    assert (verdict.status, verdict.trust) == ("optimal", "exact")
    assert len(json.dumps(certificate)) < 10**6
    assert certificate == chosen(families.build(name, 200, 3))[1]


@pytest.mark.parametrize("name", ["budget1", "budget3", "quota3", "mixed"])
def test_both_searches_of_a_core_agree(name, request):
    models = [families.build(name, 100, seed) for seed in range(4)]
    native = [chosen(model)[0].objective for model in models]
    request.getfixturevalue("general_search")
    assert [chosen(model)[0].objective for model in models] == native


def test_the_equations_are_asked_only_if_no_point_turns_up():
    def asks(name):
        form, asked = standard_form(families.build(name, 200, 1)), []
        solve_priced(
            form, smallest_backdoor(form.model), Control(), lambda: asked.append(1) or True
        )
        return len(asked)

    assert (asks("budget1"), asks("parity")) == (0, 1)


@pytest.mark.parametrize(("name", "optimum"), [("quota3", 14546837), ("budget3", 14426188)])
def test_optima_that_other_solvers_found(name, optimum):
    assert chosen(families.build(name, 2000, 1))[0].objective == optimum


@pytest.mark.parametrize("name", ["budget3", "quota3", "mixed"])
def test_every_stop_leaves_a_checked_bound(name):
    model = families.build(name, 100, 2)
    optimum = chosen(model)[0].objective
    verdicts = [chosen(model, stop_after(int(1.8**k) - 1))[0] for k in range(14)]
    assert (verdicts[0].status, verdicts[0].bound) == ("limit", None)
    assert any(v.status == "limit" and v.bound is not None for v in verdicts)
    for verdict in verdicts:
        assert verdict.bound is None or verdict.bound <= optimum
        assert verdict.objective is None or verdict.objective >= optimum


def test_a_node_limit_keeps_the_point_of_the_heuristic():
    verdict, _ = chosen(families.build("budget3", 200, 1), Control(node_limit=1))
    assert verdict.status == "limit"
    assert verdict.bound < verdict.objective < 1.01 * verdict.bound


@pytest.mark.parametrize("name", ["budget3", "mixed"])
def test_a_start_is_kept_until_it_is_beaten(name):
    model = families.build(name, 100, 1)
    verdict, certificate = chosen(model)
    control = stop_after(0)
    control.start = certificate["point"]
    assert chosen(model, control)[0].objective == verdict.objective
    again, _ = chosen(model, Control(start=certificate["point"]))
    assert (again.status, again.objective) == ("optimal", verdict.objective)


@pytest.mark.parametrize("name", ["budget3", "mixed"])
def test_progress_never_passes_a_guess_off_as_a_value(name):
    model, reports = families.build(name, 200, 5), []
    verdict, _ = chosen(model, Control(progress=lambda *report: reports.append(report)))
    assert reports
    for best, bound, _ in reports:
        assert best is None or best >= verdict.objective
        assert bound is None or bound <= verdict.objective


def test_a_search_starts_again_once_a_point_shrinks_its_core():
    verdict, certificate = chosen(families.build("budget3", 200, 71))
    assert (verdict.status, verdict.objective) == ("optimal", 4997474)
    assert len(json.dumps(certificate, separators=(",", ":"))) < 1.2e6


def test_ties_are_settled_without_a_search():
    model = family("sparse", 600, 3, quota=True, cost=lambda rng: rng.randint(1, 2))
    assert chosen(model, Control(node_limit=0))[0].status == "optimal"


def test_large_capacities_get_a_point_near_the_bound():
    verdict, _ = chosen(family("big-b", 100, 2, quota=True), Control(node_limit=1))
    assert verdict.objective - verdict.bound < 10**5 < verdict.bound // 10**6


def test_side_rows_that_no_matching_meets():
    model = families.build("budget3", 100, 1)
    model.row_upper[-1] //= 4
    verdict, certificate = chosen(model)
    assert verdict.status == "infeasible"
    assert not any(step["rule"] == "split" for step in certificate["proof"])


def test_continuous_deviations_take_exact_values():
    model = families.build("plane", 60, 1)
    rng = random.Random(1)
    terms = {j: rng.randint(-9, 9) for j in range(model.columns)}
    for sign in 1, -1:
        terms[model.add_column(f"deviation{sign}", 1000, integer=False)] = 7 * sign
    model.add_row("balance", terms, mpq(1, 3), mpq(1, 3))
    verdict, _ = chosen(model)
    assert verdict.objective.denominator == 21
    assert verdict.objective == by_general_search(model, Backdoor([], [model.rows - 1]))


def unbounded():
    model = families.build("budget1", 100, 1)
    model.add_column("gain", cost=-1)
    return model


@pytest.mark.parametrize(
    "build",
    [unbounded, lambda: family("plane", 10, 1, False), lambda: family("plane", 40, 9, True)],
)
def test_declining_leaves_the_proof_open(build):
    form = standard_form(build())
    assert solve_priced(form, smallest_backdoor(form.model), Control(), lambda: False) is None
    root = form.proof.nodes[form.proof.root_ref]
    assert root.split is None and root.contradiction is None
    assert all(fields["rule"] != "tighten" for _, fields in root.records)
