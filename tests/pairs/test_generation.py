"""Column generation against the same model with every pair listed."""

import random
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.pairs.block import Block, Caliper, Side
from oddcheck.pairs.model import expand
from oddcut import options
from oddcut.api import check, prove
from oddcut.control import Control
from oddcut.model.arrays import ArrayModel, arrays_of
from oddcut.pairs import method


@pytest.fixture
def few_at_a_time(monkeypatch):
    """So that small blocks take many rounds, and most of their pairs stay unlisted."""
    small = {"FIRST": 1, "EACH": 1, "QUOTA": 2, "SEARCHED": 1, "PENALTIES": 2, "IN_A_PART": 20}
    for name, value in (small | {"EACH_TURN": 8, "IN_A_QUADRANT": 1}).items():
        monkeypatch.setattr(options, f"PAIRS_{name}", value)


def random_block(rng, rows):
    n = len(rows)
    metric = rng.choice(["euclidean", "sqeuclidean", "cityblock", "chebyshev", "matrix", "matrix"])
    block = Block(rows, rng.choice([None, None, n // 2, rng.randint(1, n - 1)]), metric)
    span = rng.choice([2, 10, 1000, 10**7, 10**12])

    def wholes(count, most=span):
        return [rng.randint(-most, most) for _ in range(count)]

    if metric == "matrix":
        entry = rng.choice(
            [
                lambda: rng.randint(-span, span),
                lambda: mpq(rng.randint(0, 30), 3),
                lambda: rng.random() * 10 ** rng.randint(-3, 3),
                lambda: rng.randint(0, 20) / 10,
                lambda: rng.randint(0, 5) / 7,
            ]
        )
        block.matrix = [None if rng.random() < 0.1 else entry() for _ in range(block.pairs)]
        if any(type(value) is float for value in block.matrix):
            block.matrix = np.array(block.matrix, float)
    else:
        block.dimension = rng.choice([1, 2, 2, 5])
        block.coordinates = wholes(n * block.dimension)
        block.divisor, block.rounding = rng.choice([1, 1, 10]), rng.choice(["nearest", "up"])
    block.cost = rng.choice([1, 1, 1, -1, 3, mpq(1, 100), mpq(2, 3), 0])
    if rng.random() < 0.15:
        block.strata = [rng.randint(0, 1) for _ in range(n)]
    if rng.random() < 0.25:
        block.calipers = [Caliper(wholes(n, 10), rng.choice([0, 0, 3]), rng.choice([None, 6, 12]))]
    if rng.random() < 0.2:
        distances = [block.distance(u, v) for u, v in zip(*block.all_pairs())]
        block.longest = rng.choice([d for d in distances if d is not None and d < 2**53] or [0])
    return block


def random_model(seed, side_rows):
    rng = random.Random(seed)
    n, model = rng.randint(4, 14 if side_rows else 40), oddcut.Model(maximize=rng.random() < 0.2)
    model.offset = rng.choice([0, 0, mpq(7, 2)])
    blocks = [random_block(rng, rng.sample(range(n), n))]
    if rng.random() < 0.2:
        blocks.append(random_block(rng, rng.sample(range(n), rng.randint(2, n))))
    degrees = rng.choice([[(1, 1)], [(2, 2)], [(None, 1)], [(1, None)], [(1, 1), (0, 1), (1, 3)]])
    slacks = {}
    for i in range(n if rng.random() < 0.4 else 0):
        slacks[i] = model.add_column(f"s{i}", rng.choice([0, 0, 5, -2]), 0, 1)
    sign = rng.choice([1, 1, -1])
    for i in range(n):
        model.add_row(f"v{i}", {slacks[i]: sign} if slacks else {}, *rng.choice(degrees))
    if slacks and rng.random() < 0.6:
        model.add_row("count", dict.fromkeys(slacks.values(), 1), *[rng.randint(0, 3)] * 2)
    for k in range(side_rows):
        terms = {j: mpq(rng.randint(-6, 6), 2) for j in slacks.values() if rng.random() < 0.5}
        if rng.random() < 0.3:
            terms[
                model.add_column(f"e{k}", -9 if model.maximize else 9, 0, 4, rng.random() < 0.5)
            ] = -1
        middle, width = rng.randint(-8, 8), rng.randint(0, 6)
        sides = rng.choice([(None, middle), (middle, None), (middle - width, middle + width)])
        block = rng.choice(blocks)
        small = block.metric == "matrix" and isinstance(block.matrix, np.ndarray)
        values = [rng.randint(-4, 4) for _ in block.rows]
        row = model.add_row(f"side{k}", terms, *sides)
        block.sides.append(Side(row, values, int(small and rng.random() < 0.3)))
    return ArrayModel(**vars(arrays_of(model)) | {"blocks": blocks})


def agrees(model):
    whole, result = (oddcut.solve(m, snap=False) for m in (expand(model), model))
    assert (result.status, result.objective) == (whole.status, whole.objective)
    assert result.verified and result.certificate["version"] == 2
    return result


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_matchings_agree_with_their_expansions(first, few_at_a_time, monkeypatch):
    monkeypatch.setattr(method, "solve_expanded", None)
    statuses = {agrees(random_model(seed, 0)).status for seed in range(first, first + 50)}
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("first", range(0, 90, 30))
def test_side_rows_agree_with_their_expansions(first, few_at_a_time, monkeypatch):
    monkeypatch.setattr(method, "solve_expanded", None)
    seeds = range(first, first + 30)
    statuses = {agrees(random_model(seed, 1 + seed % 3)).status for seed in seeds}
    assert statuses == {"optimal", "infeasible"}


def plain(block, degree=1):
    model = oddcut.Model()
    for i in block.rows:
        model.add_row(f"v{i}", {}, degree, degree)
    return ArrayModel(**vars(arrays_of(model)) | {"blocks": [block]})


def test_coordinates_beyond_the_native_search_are_expanded():
    points = [k * k * 10**30 for k in range(6)]
    assert agrees(plain(Block(list(range(6)), None, "cityblock", None, 1, points))).objective == (
        15 * 10**30
    )


def test_matrix_entries_at_both_ends_of_the_doubles():
    matrix = np.random.default_rng(0).random(66) * 10.0 ** np.tile([-300, 0, 300], 22)
    assert agrees(plain(Block(list(range(12)), None, "matrix", matrix))).status == "optimal"


def test_near_ties_are_decided_exactly():
    """Every assignment costs the same in the reals, so only the last digits decide."""
    a, b = np.random.default_rng(0).random((2, 25))
    agrees(plain(Block(list(range(50)), 25, "matrix", (a[:, None] + b).ravel())))


@pytest.mark.parametrize("chosen", ["tall", "branch-cut", "graver"])
def test_other_methods_take_small_blocks(chosen):
    model = plain(Block(list(range(4)), None, "cityblock", None, 1, [0, 10, 1, 12]))
    result = oddcut.solve(model, method=chosen)
    assert (result.objective, result.point) == (3, [0, 1, 0, 0, 1, 0])


@pytest.mark.parametrize("seed", range(12))
def test_a_stop_at_any_moment_leaves_a_true_certificate(seed, few_at_a_time):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 1000, 120).tolist()
    model = plain(Block(list(range(60)), [None, 30][seed % 2], "euclidean", None, 2, points))
    if seed % 3 == 0:
        model.append_row("length", [], None, 9000)
        model.blocks[0].sides.append(Side(60, [0] * 60, 1))
    best, bounds = oddcut.solve(model).objective, 0
    for last in range(1, 9):
        control = Control()
        control.interrupted = lambda c=control.statistics, k=last: c.passes + c.matchings >= k
        check(result := prove(model, "auto", control))
        assert result.bound is None or result.bound <= best
        assert result.objective is None or result.objective >= best
        bounds += result.bound is not None
    assert bounds


def test_a_gap_needs_only_the_pairs_in_use():
    rng = np.random.default_rng(0)
    points, others = rng.normal(0.3, 1, (150, 3)), rng.normal(0, 1, (900, 3))
    total = oddcut.Total(np.round(others[:, 0], 3), at_most=20)
    best = oddcut.pair_points(points, others, totals=total)
    near = oddcut.pair_points(points, others, totals=total, gap=0.05)
    assert near.status in ("within-gap", "optimal") and best.status == "optimal"
    assert near.bound <= best.objective <= near.objective <= near.bound / Fraction(95, 100)
    assert near.certificate["proof"] == []
    assert len(near.certificate["listed"][0]["first"]) <= 300


def test_workers_share_the_passes(monkeypatch):
    from oddcut.parallel import tasks

    sent, run_tasks = [], tasks.run_tasks
    monkeypatch.setattr(options, "PAIRS_SHARED_WORK", -1)
    monkeypatch.setattr(tasks, "run_tasks", lambda *a: sent.append(len(a[2])) or run_tasks(*a))
    points = np.random.default_rng(0).random((400, 6))
    assert oddcut.pair_points(points, jobs=2).objective == oddcut.pair_points(points).objective
    assert set(sent) == {2}
