"""The quick paths for large models give just what the plain ones do."""

import random
from itertools import product

import pytest
from gmpy2 import mpq

from oddcheck import Limits, Rejected
from oddcheck.formats.json_model import model_from_json, model_to_json
from oddcheck.kernel import forms
from oddcheck.kernel.points import check_point
from oddcheck.kernel.proof import KERNEL
from oddcheck.kernel.rules import least
from oddcheck.kernel.state import State
from oddcheck.numbers import NumberReader
from support.expansion import apply, combine
from support.large_proofs import columns


def passes(check, *arguments):
    try:
        check(*arguments)
    except Rejected:
        return False
    return True


def test_equal_sides_factor_out():
    state, sides = State(columns(0), None, KERNEL, Limits()), [None, -1, 0, 1, 2]
    for low, high, odd, place in product(sides, sides, sides, range(6)):
        both = [low] * 3 + [high] * 3
        both[place] = odd
        for multipliers in product([-1, 0, 1], repeat=3):
            used = [(a, both[k + 3 * (a < 0)]) for k, a in enumerate(multipliers) if a]
            infinite = any(side is None for _, side in used)
            expected = None if infinite else sum(a * side for a, side in used)
            assert least(state, multipliers, both[:3], both[3:]) == expected


def test_a_point_of_small_numbers_keeps_every_bound():
    model, sides = columns(3), [None, 0, 1, 255]
    for low, high, odd, place in product(sides, sides, sides, range(6)):
        both = [low] * 3 + [high] * 3
        both[place] = odd
        model.lower, model.upper = both[:3], both[3:]
        for point in [0, 0, 0], [1, 0, 1], [1, 1, 1], [0, 2, 1], [255, 1, 1], [1, 256, 1], [-1] * 3:
            inside = all(
                (a is None or a <= x) and (b is None or x <= b)
                for a, x, b in zip(model.lower, point, model.upper)
            )
            assert passes(check_point, model, point) == inside


def test_the_entries_of_a_row_are_ascending_columns():
    model = columns(2)
    model.add_row("a", {0: 1, 1: 1}, 0, 1)
    model.add_row("b", {0: 1}, 0, 1)
    data = model_to_json(model)
    for index in product([-1, 0, 1, 2, True, "0"], repeat=3):
        data["rows"]["index"] = list(index)
        assert passes(model_from_json, data) == (str(index) in ("(0, 1, 0)", "(0, 1, 1)"))


@pytest.mark.parametrize("multiplier", [3, 2**62, -(2**62) - 1, 2**70, mpq(1, 3)])
def test_machine_words_never_wrap_around_or_round(multiplier, monkeypatch):
    monkeypatch.setattr(forms, "MANY_COLUMNS", 1)
    model = columns(3, 1)
    model.add_row("r", dict.fromkeys(range(3), 1), 0, None)
    state = State(model, None, KERNEL, Limits())
    total = state.fact(apply(state, combine([(0, multiplier), (0, multiplier)])))
    assert (list(total.columns), total.values) == ([0, 1, 2], [2 * multiplier] * 3)
    bounded = state.fact(apply(state, combine([(1, 1), (0, 1)], {0: 1})))
    excess = 2 * multiplier + 1
    assert (bounded.low, bounded.high) == ((1 - 3 * excess, None) if excess > 0 else (None, None))


def test_measured_data_is_read_in_bulk_as_it_is_one_by_one():
    rng = random.Random(1)
    texts = [repr(rng.gauss(0, 1)) for _ in range(999)] + ["-0.5", "007.25", "2.50", "3.0", "1e-5"]
    values = NumberReader().parse_all(texts)
    assert list(map(float, values)) == list(map(float, texts)) and type(values[-2]) is int
    assert values[0] == mpq(int(texts[0].replace(".", "")), 10 ** len(texts[0].split(".")[1]))
    for wrong in "1.5\n2.5", "1.5 ", ".-5", "1_0.5":
        with pytest.raises(ValueError, match="is not a number"):
            NumberReader().parse_all([wrong, *texts])
