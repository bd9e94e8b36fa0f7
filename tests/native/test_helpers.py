"""The native helpers against their definitions in plain Python, at every width of number."""

import itertools
import json
import math
import random
from collections import Counter

import pytest

from oddcheck.model import Model
from oddcut import _native
from oddcut.extra_columns.parities import Parities

SIZES = pytest.mark.parametrize("bits", [3, 47, 49, 64, 127, 400])


def numbers(rng, count, bits):
    return [rng.choice([0, 1, rng.randint(-(2**bits), 2**bits)]) for _ in range(count)]


@SIZES
def test_vectors(bits):
    rng = random.Random(bits)
    rows, weights = [numbers(rng, 40, bits) for _ in range(4)], numbers(rng, 4, bits)
    a, b = rows[:2]
    expected = [sum(w * v for w, v in zip(weights, column)) for column in zip(*rows)]
    assert _native.combination(weights, rows) == expected
    model = Model(cost=a, lower=a, upper=a)
    for row in rows:
        model.add_row("", enumerate(row), 0, 0)
    priced = [weights[0] * c - weights[1] * p - weights[2] * q for c, p, q in zip(a, *rows[2:])]
    assert _native.priced_costs(model, weights[0], weights[1:3]) == priced
    limit = sorted(map(abs, a))[29]
    assert _native.smallest(a, 30) == [j for j in range(40) if abs(a[j]) <= limit]
    assert _native.differences(a, b) == {j: a[j] - b[j] for j in range(40) if a[j] != b[j]}


def test_vectors_of_unequal_length_are_refused():
    for call in (
        lambda: _native.combination([1, 1], [[1, 2], [1]]),
        lambda: _native.combination([1], [[1], [1]]),
        lambda: _native.priced_costs(Model(), 1, [1]),
        lambda: _native.differences([1, 2], [1]),
    ):
        with pytest.raises((IndexError, ValueError)):
            call()


def some_parities(rng, p, count):
    parities = Parities()
    for _ in range(count):
        if mask := parities.reduce(rng.getrandbits(p))[0]:
            parities = parities.fixing(mask, rng.randrange(2))
    return parities


@SIZES
@pytest.mark.parametrize("p", [4, 62, 70])
def test_sums_over_remainders(bits, p):
    rng = random.Random(bits + p)
    for _ in range(30):
        parities = some_parities(rng, p, rng.randrange(6))
        masks = [rng.getrandbits(p) | 1 for _ in range(3)]
        for size in 1, 2:
            for chosen in itertools.combinations([mask for mask, _ in parities.fixed], size):
                masks.append(chosen[0] ^ chosen[-1] if size == 2 else chosen[0])
        cuts = [dict(zip(masks, numbers(rng, len(masks), bits))) for _ in range(3)]
        duals, known = [rng.randint(1, 2**bits) for _ in cuts], set(masks[-1:])
        sums, losses = Counter(), Counter()
        for cut, dual in zip(cuts, duals):
            most = 0
            for mask, weight in cut.items():
                rest, odd = parities.reduce(mask)
                most += max(weight, 0) if rest else weight * odd
                sums[mask] += dual * weight
                losses.update({rest: abs(dual * weight)} if rest else {})
            assert _native.greatest_sum(cut, parities.fixed) == most
        assert _native.parity_losses(cuts, duals, parities.fixed) == dict(losses)

        gains = sorted(
            (abs(weight), mask)
            for mask, weight in sums.items()
            if weight and mask not in known and parities.remainder(mask) == (weight < 0)
        )
        lost = list(itertools.accumulate(gain for gain, _ in gains))
        for margin in {1, *lost, *(value + 1 for value in lost)}:
            needed = [mask for (_, mask), total in zip(gains, lost) if total >= margin]
            assert _native.needed_masks(cuts, duals, parities.fixed, known, margin) == needed


def test_the_screen_finds_the_lowest_corner_of_each_class():
    screen = _native.Screen(2)  # over y and θ
    screen.add([1, 0], -10, {})
    screen.add([-1, 1], 0, {})  # θ >= y
    screen.add([1, 1], 4, {1: 6})  # θ >= 4 - y, less 6 if y is odd
    screen.add([2, 1], 1, {})
    even, odd = ((1, 0),), ((1, 1),)
    assert sorted(screen.better_basis([0, 1], even, [], math.inf)) == [1, 2]
    assert sorted(screen.better_basis([0, 1], odd, [], math.inf)) == [1, 3]
    assert sorted(screen.better_basis([0, 1], (), [], math.inf)) == [1, 3]
    assert sorted(screen.better_basis([0, 1], even, [([1, 0], 5)], math.inf)) == [-1, 1]
    assert sorted(screen.better_basis([0, 1], even, [], -20)) == [0, 1]  # past the limit at once
    assert screen.better_basis([1, 1], even, [], math.inf) == [1, 1]  # no basis at all
    assert screen.suspects([0, 0.5], even) == [2, 3]
    assert screen.suspects([0, 0.5], odd) == [3]


def test_leftover_takes_the_cheapest_offers_first():
    leftover = _native.Leftover([([(2, 1), (5, 3)], []), ([(1, math.inf)], [(7, 2)])])
    assert [leftover.cost(e) for e in ([3, -1], [0, 9], [-1, 0])] == [19, 9, math.inf]


def test_json_is_what_the_standard_library_writes():
    deep = []
    for _ in range(300):
        deep = [deep, {"k": 1}]
    texts = ["", "x1", 'a"b', "a\\b", "tab\t", "nul\0", "\x7f", "é", "😀", "\ud800", "</script>"]
    values = [0, -1, 2**30 - 1, 2**30, -(2**53), 10**40, None, True, False, 0.5, (1, 2), [], {}]
    data = {"values": values, "texts": texts, "keys": dict.fromkeys(texts), "deep": deep}
    encode = json.JSONEncoder(separators=(",", ":")).encode
    assert b"".join(_native.json_pieces(data, encode)) == encode(data).encode()
