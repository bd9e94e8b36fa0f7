"""Both screens leave in every pair that fails, at ties and by a hair, and leave out most others."""

import random
from fractions import Fraction
from math import ceil, floor, inf

import numpy as np
import pytest
from gmpy2 import mpq

from oddcheck.allowance import Allowance
from oddcheck.numbers import whole
from oddcheck.pairs import plain_screen, screen
from oddcheck.pairs.block import Block
from oddcheck.pairs.cost import Spend
from oddcheck.pairs.items import Decimals
from oddcheck.pairs.model import Pairs
from oddcheck.pairs.prices import Forest, Prices
from support.blocks import METRICS, block_of, distances, random_block, random_forest

FREE = Spend(lambda _: None, lambda _: None)
NONE = Pairs([], [], [])


def exact(value):
    return whole(mpq(value.numerator, value.denominator))


def credits(parents, multipliers, members, n):
    """2 w(C) for any two vertices, from the sets that hold each."""
    holders = [set() for _ in range(n)]
    for here, own in enumerate(members):
        while here >= 0:
            for u in own:
                holders[u].add(here)
            here = parents[here]
    return lambda u, v: 2 * sum(multipliers[s] for s in holders[u] & holders[v])


def tight_case(rng, data, block):
    """Prices that are as high as they can be, and then some a unit higher. Also what fails."""
    n, known = len(data["rows"]), distances(data)
    rate = rng.choice([1, 1, 2, 2, 6, Fraction(7, 3), 2**40 + 1, 10**17, 10**25 + 7, 10**120])
    rate *= rng.choice([1, 1, 1, 1, -1, 0])
    size = max(1, int(abs(rate) * abs(rng.choice([*known.values(), 1]))))
    parents, members = random_forest(rng, range(n), rng.choice([0, 0, 3, 70]))
    multipliers = [rng.randint(1, size // rng.choice([1, 50]) + 1) for _ in parents]
    credit = credits(parents, multipliers, members, n)
    least = rng.choice([0, 0, 0, 1, Fraction(size, 7)])
    is_open = rng.random() < 0.3
    room = {pair: rate * d + credit(*pair) - least for pair, d in known.items()}
    most = {pair: ceil(x) - 1 if is_open else floor(x) for pair, x in room.items()}
    ends = [[] for _ in range(n)]
    for (u, v), value in most.items():
        ends[u].append((v, value))
        ends[v].append((u, value))
    prices = [min((value // 2 for _, value in own), default=0) for own in ends]
    for u in rng.sample(range(n), n):
        prices[u] = min((value - prices[v] for v, value in ends[u]), default=0)
    for u in rng.sample(range(n), rng.choice([0, 1, 3, n])):
        prices[u] += rng.choice([1, 1, 1, size])
    listed = [pair for pair in known if rng.random() < 0.05]
    failing = {(u, v) for (u, v), value in most.items() if prices[u] + prices[v] > value}
    pairs = Pairs([u for u, _ in listed], [v for _, v in listed], [known[p] for p in listed])
    forest = Forest(parents, multipliers, members, n)
    test = Prices(block, pairs, exact(rate), prices, forest, exact(least), is_open)
    return test, failing - set(listed)


def failing_by(module, prices):
    return {pair for pair in module.suspects(prices, FREE) if prices.fails(*pair)}


@pytest.mark.parametrize("metric", METRICS)
def test_each_screen_finds_just_the_pairs_that_fail(metric, monkeypatch):
    rng, screened, failed = random.Random(metric), 0, 0
    for _ in range(150):
        monkeypatch.setattr(screen, "LEAF", rng.choice([1, 2, 256]))
        data = random_block(rng, range(rng.choice([5, 12, 30])), metric)
        prices, failing = tight_case(rng, data, block_of(data))
        assert failing_by(plain_screen, prices) == failing
        if prices.block.pairs:
            try:
                assert failing_by(screen, prices) == failing
            except OverflowError:
                continue
            screened += 1
            failed += bool(failing)
    assert screened > 90 and 40 < failed < screened - 10


@pytest.mark.parametrize("rate", [50, 99, 101, 300])
@pytest.mark.parametrize("least", [310, 330, 420])
def test_a_gap_below_the_least_float_still_counts(rate, least):
    tenth = mpq(1, 10)
    entries = [tenth ** (least - rate + k) for k in (1, 0, -1)]
    block, forest = Block([0, 1, 2], None, "matrix", entries), Forest([], [], [], 3)
    prices = Prices(block, NONE, tenth**rate, [0] * 3, forest, tenth**least, False)
    assert failing_by(screen, prices) == failing_by(plain_screen, prices) == {(0, 1)}


@pytest.mark.parametrize("form", ["floats", "text"])
def test_floats_mean_the_decimals_that_they_print_as(form):
    rng = random.Random(form)
    for _ in range(100):
        data = random_block(rng, range(12), "matrix")
        data.pop("longest", None)
        few = [
            rng.random() * 10.0 ** rng.choice([0, 0, 0, -30, 17]),
            0.3,
            0.1 + 0.2,
            2**0.5,
            5e-324,
        ]
        data["matrix"] = [None if x is None else repr(rng.choice(few)) for x in data["matrix"]]
        block = block_of(data)
        if not block.pairs:
            continue
        if form == "floats":
            block.matrix = np.array(data["matrix"], dtype=float)
        else:
            block.matrix = Decimals()
            assert block.matrix.extend(",".join(entry or "null" for entry in data["matrix"]))
        prices, failing = tight_case(rng, data, block)
        assert failing_by(plain_screen, prices) == failing == failing_by(screen, prices)


@pytest.mark.parametrize("root", [3, 9_999, 2**14 + 1, 10**6 + 3, 2**25 - 1])
def test_a_root_that_floats_would_round_up(root):
    """The distance is a hair below root² + 1/2, so a price of root² + 1 is too high."""
    block = Block([0, 1], 1, "euclidean", dimension=2, coordinates=[0, 0, root**2, root])
    prices = Prices(block, NONE, 1, [root**2 + 1, 0], Forest([], [], [], 2), 0, False)
    assert failing_by(screen, prices) == failing_by(plain_screen, prices) == {(0, 1)}


def work_by_vertex(module, points, prices, rate=2, first=None, metric="euclidean"):
    n, d = points.shape
    block = Block(list(range(n)), first, metric, dimension=d, coordinates=points.ravel())
    test = Prices(block, NONE, rate, prices, Forest([], [], [], n), 0, False)
    tests, steps = Allowance("work", inf), Allowance("work", inf)
    assert not any(
        test.fails(*pair) for pair in module.suspects(test, Spend(tests.spend, steps.spend))
    )
    return (tests.spent + steps.spent / 30) / n


@pytest.mark.parametrize("module", [plain_screen, screen], ids=["plain", "numpy"])
class TestWorkIsNearLinear:
    """Testing every pair would take 500 tests for each vertex, or more."""

    n = 2000

    def test_in_the_plane(self, module):
        grid = np.array([(10 * (k % 50), 10 * (k // 50)) for k in range(self.n)])
        assert work_by_vertex(module, grid, [10] * self.n) < 60

    def test_on_a_line_where_every_pair_ties(self, module):
        x, half = np.arange(self.n) * 3, self.n // 2
        prices = [*(-2 * x[:half]).tolist(), *(2 * x[half:]).tolist()]
        assert work_by_vertex(module, x[:, None], prices, first=half) < 5

    def test_on_equal_points_with_long_prices(self, module):
        half, price = self.n // 2, 10**30 + 1
        points, prices = np.zeros((self.n, 4), int), [price] * half + [-price] * half
        assert work_by_vertex(module, points, prices, 2**70, half) < 5
