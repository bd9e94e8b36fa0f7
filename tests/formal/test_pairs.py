"""The two checkers agree on version 2: at the very edge of the rule, and on what oddcut writes."""

import json
import random
import re
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import oddcut
from support.blocks import METRICS, distances, model_data, random_block, random_forest, spelled
from support.changes import change_anything, nudged
from support.proved import agreed, by_oddcheck, run, within_limits
from support.studies import COVARIATES, cohort

DEGREES = [(1, 1), (1, 1), (2, 2), (0, 1), (1, 3)]
UNIT = Fraction(1, 180)  # of every reduced cost below, and of G


def odd_forest(rng, sides, n, size):
    """Sets of the first n rows. Where a cut would be even, its set gets a new, empty row."""
    parents, members = random_forest(rng, range(n), rng.choice([0, 1, 4, 12]))
    high = [i for i in range(n) if rng.random() < 0.4]
    for here, own in enumerate(members):
        if (sum(sides[i][i in high] for i in own) + parents.count(here)) % 2 == 0:
            own.append(len(sides))
            sides.append((1, 1))
    multipliers = [spelled(rng.randint(1, size)) for _ in parents]
    return {
        "parents": parents,
        "multipliers": multipliers,
        "members": members,
        "high_members": high,
    }


def any_duals(rng, metric):
    """A certificate whose `proof` needs only the last row, so that all depends on `unlisted`.

    That row is empty, and has the multiplier 1. Raising its lower side lowers G.
    """
    n = rng.choice([4, 12, 20])
    sides = [*(rng.choice(DEGREES) for _ in range(n)), (-3, 5)]
    blocks = [random_block(rng, rng.sample(range(n), n), metric, [n][: rng.randrange(2)])]
    if rng.random() < 0.2:
        blocks.append(random_block(rng, rng.sample(range(n), 4)))
    size = 1 + int(abs(rng.choice([*distances(blocks[0]).values(), 1]))) // rng.choice([2, 8])
    sets = odd_forest(rng, sides, n, size)
    y = [rng.randint(-size, size) for _ in sides]
    y[n] = rng.randint(-1, 1)
    rule = {"multipliers": [*map(spelled, y), 1], "cutoff": rng.choice([0, 1, 1, 2]), "sets": sets}
    rule["round"] = bool(rule["cutoff"]) and rng.random() < 0.5
    if rule["round"]:
        rule["step"] = rng.choice([1, "1/6", "1/6"])
    return {
        "format": "oddcut-certificate",
        "version": 2,
        "model": model_data([*sides, (10**200, -1)], blocks, rng.choice(["min", "min", "max"])),
        "claim": {"status": "limit", "objective": None, "bound": rng.choice([0, 7, "5/2"])},
        "listed": [{"first": [], "second": []} for _ in blocks],
        "unlisted": rule,
        "proof": [{"rule": "close", "fact": len(sides)}],
    }


def with_listed(data, pairs):
    ends = [
        sorted((u, v) for u, v, b in pairs if b == block) for block in range(len(data["listed"]))
    ]
    listed = [{"first": [u for u, _ in own], "second": [v for _, v in own]} for own in ends]
    return {**data, "listed": listed}


def with_last_row_from(data, low):
    rows = data["model"]["rows"]
    rows = {**rows, "lower": [*rows["lower"][:-1], str(low)]}
    rows["upper"] = [*rows["upper"][:-1], str(low - 1)]
    return {**data, "model": {**data["model"], "rows": rows}}


def least(passes):
    """The least integer that passes, or None if that takes more than 40 digits."""
    for reach in 10**6, 10**16, 10**40:
        low, high = -reach, reach
        if passes(high) and not passes(low):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if passes(middle) else (middle, high)
            return high
    return None


@pytest.mark.parametrize("metric", METRICS)
def test_both_draw_the_line_at_the_same_reduced_cost(metric):
    rng, seen = random.Random(metric), Counter()
    for _ in range(16):
        data, negative = any_duals(rng, metric), []
        pattern = r"\((\d+), (\d+)\) in block (\d+) is negative"
        while found := re.search(pattern, by_oddcheck(with_listed(data, negative))[2]):
            negative.append(tuple(map(int, found.groups())))
        if agreed(with_listed(data, negative)):
            continue
        for pair in rng.sample(negative, min(len(negative), 3)):
            seen["left out", agreed(with_listed(data, set(negative) - {pair}))] += 1
        data = with_listed(data, negative)
        edge = least(lambda k, data=data: not by_oddcheck(with_last_row_from(data, k * UNIT))[0])
        if edge is not None:
            seen[
                "edge", *(agreed(with_last_row_from(data, k * UNIT)) for k in (edge - 1, edge))
            ] += 1
    assert seen["edge", 1, 0] >= 4 and seen["left out", 1] >= 4 and not seen["left out", 0], seen


def changed(rng, certificate):
    """Mostly a number in a block or in the rule, which leaves the shape as it is."""
    data = deepcopy(certificate)
    block, rule = rng.choice(data["model"]["blocks"]), data.get("unlisted", {})
    lists = [block.get("matrix"), block.get("coordinates"), rule.get("multipliers")]
    lists.append(rule.get("sets", {}).get("multipliers"))
    if rng.random() < 0.5 and any(lists):
        numbers = rng.choice([found for found in lists if found])
        k = rng.randrange(len(numbers))
        numbers[k] = nudged(rng, numbers[k])
    else:
        change_anything(rng, rng.choice([data, block, data["listed"], rule or data]))
    return data


def as_written(result):
    assert result.certificate["version"] == 2
    return json.loads(json.dumps(result.certificate))


@pytest.mark.parametrize("metric", METRICS)
def test_the_solvers_certificates_and_changes_to_them(metric):
    rng, seen = random.Random(metric), Counter()
    for _ in range(12):
        n, degrees = rng.choice([6, 14, 26]), rng.choice([DEGREES[:1], DEGREES, [(0, 1)]])
        sides = [rng.choice(degrees) for _ in range(n)] + [(None, rng.randint(-2, 9))]
        block = random_block(rng, range(n), metric, [n] if n < 20 and rng.random() < 0.5 else [])
        model = model_data(sides, [block], rng.choice(["min", "min", "max"]))
        Path("model.json").write_text(json.dumps(model))
        result = oddcut.solve(oddcut.read("model.json"), time_limit=5)
        seen[result.status] += 1
        data = as_written(result)
        assert agreed(data) == 0
        seen.update(agreed(changed(rng, data)) for _ in range(10))
    assert seen["optimal"] and seen[0] and seen[1], seen


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"degree": 2, "metric": "cityblock"},
        {"leave_out": 10, "max_distance": 0.2},
        {"strata": [k % 5 for k in range(300)], "calipers": [(list(range(300)), 90)]},
        {"maximize": True, "metric": "sqeuclidean"},
    ],
    ids=lambda options: "-".join(options),
)
def test_points_in_the_plane(options):
    data = as_written(oddcut.pair_points(np.random.default_rng(1).random((300, 2)), **options))
    assert agreed(data) == 0 and len(data["listed"][0]["first"]) < 5000
    rng = random.Random(1)
    assert 1 in {agreed(changed(rng, data)) for _ in range(8)}


def test_a_matrix_of_floats():
    costs = np.random.default_rng(1).random((30, 50))
    data = as_written(oddcut.pair_points(costs, range(50), metric="precomputed"))
    assert agreed(data) == 0 and "." in data["model"]["blocks"][0]["matrix"][0]


@pytest.mark.parametrize(
    "design",
    [
        {},
        {"ratio": 2, "exact": "site", "caliper": {"age": 14, "logit": "1.5sd"}},
        {"balance": 0.05, "drop": 2},
        {"fine": "site", "distance": "robust-mahalanobis"},
        {"caliper": {"weight": 0}},
    ],
    ids=lambda design: "-".join(design),
)
def test_a_study(design):
    study = oddcut.match(cohort(20, 120), "arm", COVARIATES, **design)
    assert agreed(json.loads(json.dumps(study.certificate))) == 0


def test_an_unbounded_model_with_a_block():
    block = {"rows": [0, 1], "metric": "matrix", "matrix": [3]}
    model = model_data([(1, 1), (1, 1)], [block])
    model["columns"] = {"names": ["y"], "cost": [-1], "lower": [0], "upper": [None]}
    data = {"format": "oddcut-certificate", "version": 2, "model": model, "point": [0, 1]}
    data["claim"] = {"status": "unbounded", "objective": None, "bound": None}
    data["listed"] = [{"first": [0], "second": [1]}]
    assert [agreed({**data, "ray": ray}) for ray in ([1, 0], [1, 1])] == [0, 1]


def test_a_billion_pairs_take_no_quadratic_time():
    """Points on a line, each a unit from its partner. One pair far down the order is too cheap."""
    n = 50_000
    block = {"rows": list(range(n)), "metric": "euclidean", "dimension": 1}
    block["coordinates"] = [3 * (u // 2) + u % 2 for u in range(n)]
    data = {
        "format": "oddcut-certificate",
        "version": 2,
        "model": model_data([(1, 1)] * n, [block]),
    }
    data |= {"claim": {"status": "optimal", "objective": n // 2, "bound": n // 2}, "proof": []}
    data["listed"] = [{"first": list(range(0, n, 2)), "second": list(range(1, n, 2))}]
    data |= {"point": [1] * (n // 2), "unlisted": {"multipliers": [1] * n, "cutoff": 2}}
    data["unlisted"]["round"] = False
    assert run(data, preexec_fn=within_limits).stdout.startswith(b"verified: optimal\n")
    block["coordinates"][-2:] = [0, 1]
    assert f"(0, {n - 2})".encode() in run(data, preexec_fn=within_limits).stderr
