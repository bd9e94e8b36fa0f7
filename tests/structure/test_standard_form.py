import copy
import math
import random
from itertools import product

from gmpy2 import mpq

from oddcheck.check import check_certificate
from oddcheck.model import Model
from oddcut.presolve.standard_form import standard_form
from oddcut.proof.certificate import build_certificate
from oddcut.proof.layout import lay_out
from support.near_matchings import from_matrix

NUMBERS = [0, 0, 0, 1, 1, -1, 2, -2, 4, 6, mpq(1, 2), mpq(-3, 10)]


def awkward_model(rng):
    model = Model(maximize=rng.random() < 0.5, offset=rng.choice(NUMBERS))
    for j in range(3):
        lower = rng.choice((-1, 0, 1, mpq(-1, 2)))
        upper = lower + rng.choice((0, 0, 1, 2, mpq(5, 2)))
        model.add_column(f"x{j}", rng.choice(NUMBERS), lower, upper, rng.random() < 0.8)
    for i in range(rng.randint(0, 3)):
        low = rng.choice(NUMBERS) - 2
        sides = [None if rng.random() < 0.3 else s for s in (low, low + rng.choice((0, 3, 6)))]
        model.add_row(f"r{i}", {j: rng.choice(NUMBERS) for j in range(3)}, *sides)
    return model


def points(model):
    """Those on a grid of halves."""
    grids = [range(-1, 4) if i else [mpq(k, 2) for k in range(-2, 8)] for i in model.integer]

    def within(value, low, high):
        return (low is None or low <= value) and (high is None or value <= high)

    grids = [[v for v in g if within(v, *b)] for g, *b in zip(grids, model.lower, model.upper)]
    return [
        z
        for z in product(*grids)
        if all(
            within(sum(a * z[j] for j, a in zip(*model.row(i))), *sides)
            for i, sides in enumerate(zip(model.row_lower, model.row_upper))
        )
    ]


def test_the_form_has_the_same_points_and_values_in_lowest_terms():
    rng, refuted = random.Random(1), 0
    for _ in range(600):
        source = awkward_model(rng)
        untouched = copy.deepcopy(source)
        form = standard_form(source)
        assert source == untouched
        if form.refuted:
            refuted += 1
            check_certificate(build_certificate(source, "infeasible", steps=lay_out(form.proof)))
            continue
        assert points(form.model) == points(source)
        for z in points(source):
            assert form.in_source_units(form.model.objective(z)) == source.objective(z)
        for columns, values in map(form.model.row, range(source.rows)):
            assert not columns or (len(columns) > 1 and math.gcd(*values) == 1)
    assert 50 < refuted < 500


def test_the_checker_derives_each_row_and_bound_of_the_form():
    from oddcheck.kernel.proof import KERNEL
    from oddcheck.kernel.state import State
    from oddcheck.limits import DEFAULT_LIMITS

    rng = random.Random(2)
    for _ in range(600):
        source = awkward_model(rng)
        for i in range(source.rows):
            form = standard_form(source)
            model = form.model
            if form.refuted or not model.row(i)[0]:
                continue
            form.proof.root.close(form.facts[i])
            *steps, close = lay_out(form.proof)
            state = State(source, None, KERNEL, DEFAULT_LIMITS)
            for number, step in enumerate(steps, source.rows):
                if fact := KERNEL[step["rule"]](state, step):
                    state.learn(number, fact)
            fact = state.fact(close["fact"])
            assert dict(zip(fact.columns, fact.values)) == dict(zip(*model.row(i)))
            assert (fact.low, fact.high) == (model.row_lower[i], model.row_upper[i])
            assert (state.lower, state.upper) == (model.lower, model.upper)


def test_a_scaled_row_is_a_vertex_and_a_row_of_one_entry_is_a_bound():
    model = standard_form(from_matrix([[2, 2], [0, -3]], [4, (-5, None)], upper=9)).model
    assert (model.row(0), model.row_lower[0]) == (([0, 1], [1, 1]), 2)
    assert (model.row(1), model.upper) == (([], []), [9, 1])


def test_free_rows_and_heavy_fixed_columns_leave_the_matrix():
    source = from_matrix([[2, 2, 7], [1, 1, 1], [0, 0, 1]], [9, (None, None), 1])
    model = standard_form(source).model
    assert (model.index, model.value, model.row_lower) == ([0, 1], [1, 1], [1, None, None])
