"""Stopping at a gap."""

import math

from gmpy2 import mpq

from oddcut.control import Control


def test_the_sufficient_bound_follows_the_units():
    control = Control(gap=mpq(1, 10), abs_gap=2)
    assert [control.sufficient_bound(v) for v in (100, -100, 5, math.inf)] == [
        90,
        -110,
        3,
        math.inf,
    ]
    # The user maximises 7 - v/4, so -372 is 100, and -412 is 110.
    inner = control.reporting(lambda v: 7 - mpq(v, 4))
    assert inner.sufficient_bound(-372) == -412
    assert inner.sufficient_bound(28) == 20
    assert inner.reporting(lambda v: 2 * v + 2).sufficient_bound(-187) == -207
    assert Control().sufficient_bound(mpq(1, 3)) == mpq(1, 3)


def test_a_better_point_never_needs_a_higher_bound():
    for gap in mpq(1, 2), 1, 5:
        bounds = [Control(gap=gap, abs_gap=1).sufficient_bound(v) for v in range(-9, 9)]
        assert bounds == sorted(bounds)
