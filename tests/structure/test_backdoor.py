import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oddcheck.formats import read_model
from oddcut.presolve.backdoor import column_backdoor, smallest_backdoor
from oddcut.presolve.standard_form import standard_form
from support.near_matchings import from_matrix, shuffled


def too_heavy(model, side_rows):
    norms = [0] * model.columns
    for i in set(range(model.rows)) - set(side_rows):
        for j, a in zip(*model.row(i)):
            norms[j] += abs(a)
    return [j for j, norm in enumerate(norms) if norm > (2 if model.integer[j] else 0)]


def exhaustive(model):
    """The least (p + h, p)."""
    subsets = (c for h in range(model.rows + 1) for c in combinations(range(model.rows), h))
    return min((len(rows) + (p := len(too_heavy(model, rows))), p) for rows in subsets)


def assert_minimum(model):
    backdoor = smallest_backdoor(model)
    p, h = len(backdoor.columns), len(backdoor.rows)
    assert backdoor.columns == too_heavy(model, backdoor.rows)
    assert backdoor.minimum
    assert (p + h, p) == exhaustive(model)


def random_model(rng, rows, columns, density):
    values = rng.choice([(1,), (1, 1, 1, -1, 2), (1, -1, 2, 7)])
    matrix = [
        [rng.choice(values) * (rng.random() < density) for _ in range(columns)] for _ in range(rows)
    ]
    return from_matrix(matrix, continuous=[j for j in range(columns) if rng.random() < 0.05])


def names(model, backdoor):
    columns = {model.column_names[j] for j in backdoor.columns}
    return columns, {model.row_names[i] for i in backdoor.rows}, backdoor.minimum


@st.composite
def models(draw):
    columns = draw(st.integers(1, 8))
    row = st.lists(st.sampled_from((0, 0, 0, 1, 1, -1, 2, -5)), min_size=columns, max_size=columns)
    matrix = draw(st.lists(row, min_size=1, max_size=7))
    return from_matrix(matrix, continuous=draw(st.sets(st.integers(0, 20), max_size=3)))


@settings(max_examples=300)
@given(models())
def test_both_minima_agree_with_exhaustive_search(model):
    assert_minimum(model)
    continuous = {j for j in range(model.columns) if not model.integer[j]}
    assert set(column_backdoor(model).columns) == {*too_heavy(model, []), *continuous}


def test_the_tree_corrects_the_greedy_choice():
    rng, corrected = random.Random(1), 0
    for _ in range(400):
        model = random_model(rng, rng.randint(5, 9), rng.randint(4, 16), rng.uniform(0.15, 0.6))
        assert_minimum(model)
        greedy = smallest_backdoor(model, work=0)
        assert greedy.columns == too_heavy(model, greedy.rows)
        if len(greedy.columns) + len(greedy.rows) > exhaustive(model)[0]:
            assert not greedy.minimum
            corrected += 1
    assert corrected > 10


def test_norms_are_taken_over_the_rows_that_remain():
    backdoor = smallest_backdoor(from_matrix([[1, 1, 1]] * 4))
    assert (backdoor.columns, len(backdoor.rows)) == ([], 2)


@pytest.mark.parametrize("work", [0, 3000, 150_000])
def test_order_and_signs_do_not_matter_even_when_the_search_is_cut_short(work):
    rng = random.Random(2)
    for size in 6, 6, 6, 12, 12, 25, 50:
        model = random_model(rng, size, 2 * size, 3 / size)
        other = shuffled(model, rng)
        expected = names(model, smallest_backdoor(model, work))
        assert names(other, smallest_backdoor(other, work)) == expected


def test_a_hard_model_gets_a_valid_backdoor_that_is_flagged():
    model = random_model(random.Random(3), 150, 400, 0.025)
    backdoor = smallest_backdoor(model)
    assert backdoor.columns == too_heavy(model, backdoor.rows)
    assert not backdoor.minimum
    assert len(backdoor.columns) + len(backdoor.rows) < 150


@pytest.mark.parametrize(
    ("family", "p", "h"), [("tall6", 6, 0), ("budget3", 0, 3), ("quota3", 0, 3), ("mixed", 2, 2)]
)
def test_planted_backdoors_are_proved_minimum_without_a_search(family, p, h):
    from benchmarks.families import build

    backdoor = smallest_backdoor(standard_form(build(family, 1000, 5)).model, work=0)
    assert (len(backdoor.columns), len(backdoor.rows), backdoor.minimum) == (p, h, True)


def test_public_integer_models_have_their_known_backdoors(public_data):
    known = [e for name, e in public_data.index.items() if name.startswith("models/") and e["h"]]
    assert known
    for entry in known:
        backdoor = smallest_backdoor(standard_form(read_model(public_data / entry["file"])).model)
        assert (len(backdoor.columns), len(backdoor.rows)) == (entry["p"], entry["h"])
        assert backdoor.minimum
