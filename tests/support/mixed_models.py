"""Random models for the general search, and a way to run it alone and check its certificate."""

from unittest import mock

from gmpy2 import mpq

from oddcheck.model import Model
from oddcut.api import check, prove
from oddcut.control import Control


def searched(model, control=None):
    """The checked result of branch-and-cut, without the help of the matching kernel."""
    with mock.patch("oddcut.plan.solve_priced", return_value=None):
        result = prove(model, "branch-cut", control or Control(), control and control.progress)
    check(result)
    return result


def mixed_model(rng, size, columns=5, rows=3, continuous=0.25, infinite=0.25):
    """Coefficients up to `size`, among small ones. A point is planted, and sometimes spoilt."""

    def number():
        return rng.randint(-size, size) if rng.random() < 0.5 else rng.randint(-4, 4)

    model, planted = Model(maximize=rng.random() < 0.5, offset=number()), []
    reach = rng.choice((1, 3, 50, size))
    for j in range(columns):
        integer = rng.random() >= continuous
        planted.append(mpq(rng.randint(-reach, reach), 1 if integer else rng.randint(1, 3)))
        bounds = planted[j] - rng.randint(0, reach), planted[j] + rng.randint(0, reach)
        bounds = [None if rng.random() < infinite else bound for bound in bounds]
        model.add_column(f"x{j}", mpq(number(), rng.choice((1, 1, 10))), *bounds, integer)
    for i in range(rows):
        terms = {j: number() for j in range(columns) if rng.random() < 0.7}
        value = sum(a * planted[j] for j, a in terms.items())
        value += rng.choice((0, 0, 0, 0, 0, 1, number()))
        low, high = value - abs(number()), value + abs(number())
        model.add_row(f"r{i}", terms, *rng.choice([(value, value), (low, high), (low, None)]))
    return model
