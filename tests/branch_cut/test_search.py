"""The general search, alone: every verdict is checked, and compared with an independent answer."""

import itertools
import random
from dataclasses import replace

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.families import build
from benchmarks.searches import knapsacks
from oddcheck.formats import read_model
from oddcheck.model import Model
from oddcut.control import Control
from oddcut.lp.guide import Guide
from support.mixed_models import mixed_model, searched
from support.near_matchings import from_matrix, near_matching
from support.oracle import z3_agrees

pytestmark = pytest.mark.usefixtures("general_search")

SEEDS = st.integers(0, 2**32)
MOST_NODES = 5000  # far more than any model here needs; a search that wanders fails on it


def settled(model):
    result = searched(model, Control(node_limit=MOST_NODES))
    assert result.status != "limit"
    assert result.trust == "exact"
    return result


def rules(result):
    return [step["rule"] for step in result.certificate["proof"]]


@settings(max_examples=120)
@given(SEEDS, st.sampled_from([1, 10, 10**3, 10**6, 10**10, 10**20]), st.sampled_from([0, 0.4]))
def test_mixed_models_against_z3(seed, size, continuous):
    rng = random.Random(seed)
    model = mixed_model(rng, size, rng.randint(1, 4), rng.randint(0, 3), continuous)
    result = settled(model)
    assert z3_agrees(model, result.status, result.objective) is not False


@settings(max_examples=60)
@given(SEEDS, st.integers(0, 2), st.integers(0, 2))
def test_near_matchings_against_z3(seed, p, h):
    model = near_matching(random.Random(seed), 5, 8, p, h, scaled=True)
    result = settled(model)
    assert z3_agrees(model, result.status, result.objective) is not False


@pytest.mark.parametrize("size", [5, 10**9, 10**20, 10**400], ids=lambda size: len(str(size)))
def test_larger_models_end_with_every_verdict(size):
    columns = 4 if size > 10**20 else 7
    models = [mixed_model(random.Random(seed), size, columns, 4, 0.1, 0.5) for seed in range(40)]
    assert {settled(model).status for model in models} == {"optimal", "infeasible", "unbounded"}


def best_by_enumeration(model):
    def fits(point):
        return all(
            sum(a * point[j] for j, a in zip(*model.row(i))) <= model.row_upper[i]
            for i in range(model.rows)
        )

    return max(map(model.objective, filter(fits, itertools.product((0, 1), repeat=model.columns))))


@pytest.mark.parametrize("size", [100, 10**9, 10**25])
def test_knapsacks_against_enumeration(size):
    model = knapsacks(random.Random(size), 12, 3, size)
    assert settled(model).objective == best_by_enumeration(model)


def test_units_that_floats_cannot_see():
    model = knapsacks(random.Random(1), 12, 2)
    model.cost = [10**20 + cost for cost in model.cost]
    assert settled(model).objective == best_by_enumeration(model)


@pytest.mark.parametrize("lie", ["optimal", "infeasible", "cutoff", "unfinished", "failed"])
def test_a_wrong_status_from_highs_changes_nothing(lie, monkeypatch):
    model, rng, solve = knapsacks(random.Random(2), 12, 3), random.Random(3), Guide.solve

    def lying(self, *arguments):
        guess = solve(self, *arguments)
        return lie if rng.random() < 0.5 else guess

    monkeypatch.setattr(Guide, "solve", lying)
    assert settled(model).objective == best_by_enumeration(model)


@pytest.mark.parametrize("noise", [1e-5, 0.3])
def test_wrong_numbers_from_highs_change_nothing(noise, monkeypatch):
    model, rng, solution = knapsacks(random.Random(4), 12, 3), random.Random(5), Guide.solution

    def noisy(self):
        return tuple(part + [rng.uniform(-noise, noise) for _ in part] for part in solution(self))

    monkeypatch.setattr(Guide, "solution", noisy)
    assert settled(model).objective == best_by_enumeration(model)


def test_a_pure_lp_has_exact_fractions():
    model = from_matrix([[3, 1], [1, 7]], [(1, None)] * 2, 0, None, [1, 1], continuous={0, 1})
    assert settled(model).point == [mpq(3, 10), mpq(1, 10)]


def test_a_deviation_column():
    """The subset of 7, 11 and 13 that is nearest to 58/3 sums to 20."""
    rows = [[7, 11, 13, 1], [-7, -11, -13, 1]]
    model = from_matrix(rows, [(mpq(58, 3), None), (mpq(-58, 3), None)], 0, 1, [0, 0, 0, 1], {3})
    model.upper[3] = None
    assert settled(model).objective == mpq(2, 3)


def with_slacks(model, rng):
    """Gives most equations a continuous column with a cost; some are in the next row too."""
    rows = [dict(zip(*model.row(i))) for i in range(model.rows)]
    sides = list(zip(model.row_lower, model.row_upper))
    model = replace(model, row_names=[], row_lower=[], row_upper=[], start=[0], index=[], value=[])
    for i, (low, high) in enumerate(sides):
        if low is not None and low == high and rng.random() < 0.8:
            bounds = rng.choice([(0, None), (0, mpq(5, 2)), (mpq(-1, 4), mpq(1, 3)), (None, None)])
            slack = model.add_column(f"s{i}", mpq(rng.randint(0, 20), 3), *bounds, integer=False)
            for row in rows[i : i + rng.choice((1, 1, 2))]:
                row[slack] = rng.choice((1, 1, -1, 2, mpq(1, 2)))
        model.add_row(f"r{i}", rows[i], low, high)
    return model


@settings(max_examples=100)
@given(SEEDS, st.integers(0, 1))
def test_slacks_against_z3(seed, h):
    rng = random.Random(seed)
    model = with_slacks(near_matching(rng, 4, 6, 0, h, scaled=True), rng)
    result = settled(model)
    assert z3_agrees(model, result.status, result.objective) is not False


def test_penalties_for_unmatched_vertices_leave_a_matching():
    graph, model = build("plane", 100, 1), Model()
    for j, cost in enumerate(graph.cost):
        model.add_column(f"x{j}", cost, 0, 1)
    for i in range(graph.rows):
        slack = model.add_column(f"s{i}", 50_000 + 100 * i, integer=False)
        model.add_row(f"v{i}", [*zip(*graph.row(i)), (slack, 1)], 1, 1)
    result = settled(model)
    assert "odd-sets" in rules(result)
    assert "split" not in rules(result)
    assert searched(model, Control(start=result.point)).objective == result.objective


def test_a_subset_sum_is_split_on_lattice_forms():
    rng = random.Random(8)
    weights = [rng.randrange(10**12) for _ in range(28)]
    planted = [rng.randint(0, 1) for _ in weights]
    model = from_matrix([weights], [sum(itertools.compress(weights, planted))], cost=[1] * 28)
    assert settled(model).point == planted


def test_a_frobenius_number_is_refuted_by_lattice_splits():
    """For coprime a and b, ab - a - b is the largest number that is no sum of them."""
    a, b = 10**15 + 37, 10**15 + 91
    for extra, status in (0, "infeasible"), (1, "optimal"):
        model = from_matrix([[a, b, a + b]], [a * b - a - b + extra], 0, None, [1, 1, 3])
        assert settled(model).status == status


def test_an_endless_strip_without_a_point():
    """x - y lies between 1/3 and 2/3, which only the continuous column hides."""
    model = from_matrix([[3, -3, 0, -1], [0, 1, -5, 0]], [0, (0, None)], None, None, None, {3})
    model.lower[3], model.upper[3] = 1, 2
    assert settled(model).status == "infeasible"


def test_an_unbounded_relaxation_of_an_infeasible_model():
    model = from_matrix([[2, -2, -1]], [0], None, None, [-1, 0, 0], {2})
    model.lower[2], model.upper[2] = mpq(1, 2), mpq(3, 2)
    assert settled(model).status == "infeasible"


def test_the_proximity_box_is_the_last_resort(monkeypatch):
    model = from_matrix([[31, -17, 5]], [(2, 3)], 0, None, [1, 1, 7])
    expected = settled(model).objective
    monkeypatch.setattr("oddcut.options.MOST_DRIFT", -1)
    result = searched(model)
    assert (result.objective, result.trust) == (expected, "theorem")
    model.cost = [-1, 0, 0]
    assert searched(model).status == "unbounded"


def test_parity_falls_to_one_rounding():
    result = settled(build("parity", 200, 5))
    assert (result.status, rules(result)) == ("infeasible", ["combine", "round", "close"])


def test_odd_cuts_settle_a_matching_at_the_root():
    result = settled(build("plane", 150, 2))
    assert "round" in rules(result)
    assert rules(result).count("split") <= 2


def test_columns_tied_by_equations_are_searched_once():
    model = Model()
    for j in range(300):
        model.add_column(f"x{j}", j % 7, 0, 1)
    for j in range(300):
        model.add_row(f"r{j}", {j: 1, j // 100 * 100 + (j + 1) % 100: 1}, 1, 1)
    model.add_row("side", {0: 2, 100: 3, 200: 4}, 5, 6)
    choices = ([(j + first[j // 100]) % 2 for j in range(300)] for first in [(1, 1, 0), (1, 0, 1)])
    result = settled(model)
    assert result.objective == min(map(model.objective, choices))


def test_the_same_input_gives_the_same_certificate():
    model = knapsacks(random.Random(6), 25, 4)
    assert searched(model).certificate == searched(model).certificate


def test_every_step_is_used():
    model = knapsacks(random.Random(7), 20, 3)
    steps = searched(model).certificate["proof"]
    named = {fact for step in steps for fact in step.get("facts", [step.get("fact")])}
    derived = [k for k, step in enumerate(steps) if step["rule"] in ("combine", "round")]
    assert derived
    assert all(model.rows + k in named for k in derived)


@pytest.mark.parametrize(
    "name", ["scip_Side.lp", "miplib3_lseu.mps", "orlib_gap3_1.lp", "orlib_rcsp7.lp"]
)
def test_public_models(name, public_data):
    result = settled(read_model(public_data / f"models/{name}"))
    assert str(result.objective) == str(public_data.index[f"models/{name}"]["optimum"])
