"""Random steps against brute force: no step that the kernel accepts loses a point."""

import random
from collections import Counter
from itertools import product

import pytest
from gmpy2 import mpq

from oddcheck.errors import Rejected
from oddcheck.kernel.state import Fact
from support.expansion import apply, form, terms_of
from support.random_steps import random_step
from support.small_proofs import mixed_model, small_number, state_of


def value_at(terms, point):
    return sum(value * point[column] for column, value in terms.items())


def within(low, value, high, strict=False):
    gaps = [b - a for a, b in ((low, value), (value, high)) if a is not None and b is not None]
    return all(gap > 0 if strict else gap >= 0 for gap in gaps)


def better_points(model, bound):
    """The points on a small grid that beat the bound."""
    grids = [
        [z for k in range(-4, 5) if within(low, z := k if whole else mpq(k, 2), high)]
        for low, high, whole in zip(model.lower, model.upper, model.integer)
    ]
    rows = [dict(zip(*model.row(i))) for i in range(model.rows)]
    return [
        point
        for point in map(list, product(*grids))
        if all(
            map(within, model.row_lower, (value_at(row, point) for row in rows), model.row_upper)
        )
        and (model.objective(point) > bound if model.maximize else model.objective(point) < bound)
    ]


def test_every_point_satisfies_every_fact_and_bound():
    rng, accepted = random.Random(1), Counter()
    for _ in range(300):
        model = mixed_model(rng, unused=rng.choice([0, 30]))
        state = state_of(model, small_number(rng, 6))
        points = better_points(model, state.bound)
        points = rng.sample(points, min(len(points), 6))
        sides = [points]  # the points on the first side of each open split
        for _ in range(60):
            step = random_step(rng, state)
            try:
                apply(state, step)
            except Rejected:
                continue
            accepted[step["rule"]] += bool(points)
            terms = step.get("terms", form({}))
            terms = dict(zip(terms["columns"], map(mpq, terms["values"])))
            if step["rule"] == "floor":
                for point in points:
                    point.append(value_at(terms, point) // 2)
            elif step["rule"] == "split":
                sides.append([z for z in sides[-1] if value_at(terms, z) <= mpq(step["at"])])
            elif step["rule"] == "close":
                assert sides.pop() == []
            if state.closed:
                break
            for point in sides[-1]:
                assert all(map(within, state.lower, point, state.upper))
                for fact in list(state.facts.values())[-1:]:
                    assert within(fact.low, value_at(terms_of(fact), point), fact.high, fact.strict)
    assert len(accepted) == 8 and min(accepted.values()) > 10


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("columns", [[], [0]])
def test_a_contradiction_is_a_fact_that_no_value_satisfies(columns, strict):
    values = [mpq(k, 2) for k in range(-3, 4)] if columns else [0]
    for low, high in product([None, -1, 0, 1], repeat=2):
        fact = Fact(columns, [1] * len(columns), low, high, strict)
        assert fact.is_contradiction() != any(within(low, z, high, strict) for z in values)
