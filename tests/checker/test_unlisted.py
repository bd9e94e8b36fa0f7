"""The rule for unlisted pairs, against the kernel on a model that lists them all."""

import json
import random
import sys
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import oddcut
from oddcheck import unlisted
from oddcheck.allowance import work_for
from oddcheck.check import check_certificate
from oddcheck.compare import first_difference
from oddcheck.errors import InputError, Rejected
from oddcheck.formats import json_lists, json_text
from oddcheck.formats.json_model import any_model_from_json, model_to_json
from oddcheck.formats.json_text import load_json
from oddcheck.kernel.proof import KERNEL, derive
from oddcheck.kernel.state import State
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model
from oddcheck.numbers import parse_number
from oddcheck.pairs.items import Decimals, as_list
from oddcheck.pairs.model import expand
from oddcut.proof.expansion import expand_certificate
from support.blocks import METRICS, distances, model_data, random_block, random_forest, spelled
from support.examples import VALID, load


@pytest.fixture(params=["plain", "numpy"])
def screen(request, monkeypatch):
    few = 10**9 if request.param == "plain" else 0
    monkeypatch.setattr(unlisted, "FEW_PAIRS", (few, few))


def meaning(data):
    """The model of version 1 that the specification describes, and each column's block and pair."""
    model, rows, pairs = Model(maximize=data["sense"] == "max"), data["rows"], []
    terms = [[] for _ in rows["names"]]
    for b, block in enumerate(data["blocks"]):
        for (u, v), distance in distances(block).items():
            cost = Fraction(block.get("cost", 1)) * distance
            name = f"x_{u + 1}_{v + 1}"
            j = model.add_column(name + "#2" * (name in model.column_names), cost, 0, 1)
            for end in u, v:
                terms[block["rows"][end]].append((j, 1))
            for side in block["sides"]:
                value = side["values"][u] + side["values"][v] + side["distance"] * distance
                terms[side["row"]].append((j, value))
            pairs.append((b, u, v))
    for row in zip(rows["names"], terms, rows["lower"], rows["upper"]):
        model.add_row(*row)
    return model, pairs


def random_model(rng, metric):
    n, h = rng.choice([4, 6, 7, 10]), rng.choice([0, 0, 1])
    kinds = rng.choice([[(1, 1)], [(1, 1)], [(None, 1)], [(1, 1), (0, 1), (1, 2), (2, 2)]])
    sides = [rng.choice(kinds) for _ in range(n)] + [(rng.randint(-3, 1), 10**80)] * h
    blocks = [random_block(rng, rng.sample(range(n), n), metric, range(n, n + h))]
    blocks += [random_block(rng, rng.sample(range(n), 3))] * (rng.random() < 0.2)
    return model_data(sides, blocks, rng.choice(["min", "min", "max"])), n


def odd_forest(rng, model, n):
    """Random sets, of which those with an odd cut stay."""
    high = [i for i in range(n) if model.row_lower[i] is None or rng.random() < 0.5]
    parents, members = random_forest(rng, range(n), rng.choice([1, 2, 6]))
    parity = [
        sum((model.row_upper if i in high else model.row_lower)[i] for i in m) for m in members
    ]
    for here in reversed(range(len(parents))):
        parity[parents[here]] += parity[here] * (parents[here] >= 0)
    sets, numbers = (
        {"parents": [], "multipliers": [], "members": [], "high_members": high},
        {-1: -1},
    )
    for here, parent in enumerate(parents):
        numbers[here] = len(sets["parents"]) if parity[here] % 2 else numbers[parent]
        if parity[here] % 2:
            sets["parents"].append(numbers[parent])
            sets["multipliers"].append(rng.randint(1, 9))
            sets["members"].append([])
        if numbers[here] >= 0:
            sets["members"][numbers[here]] += members[here]
    return sets


def kernel_sum(model, rule, bound):
    """F, as the kernel gives it where every pair is a column."""
    steps = [{"rule": "odd-sets", **rule["sets"]}]
    summands = {i: y for i, y in enumerate(rule["multipliers"]) if y} | {model.rows: 1}
    if rule["cutoff"]:
        steps.append({"rule": "cutoff"})
        steps += [{"rule": "round", "fact": model.rows + 1}] * rule["round"]
        summands[model.rows + len(steps) - 1] = rule["cutoff"]
    steps.append({"rule": "combine", "facts": [*summands], "multipliers": [*summands.values()]})
    derive(state := State(model, bound, KERNEL, DEFAULT_LIMITS), steps)
    return state.fact(model.rows + len(steps) - 1)


@pytest.mark.parametrize("metric", METRICS)
def test_the_rule_accepts_just_what_the_kernel_implies(metric, screen):
    rng, seen = random.Random(metric), Counter()
    for _ in range(120):
        data, n = random_model(rng, metric)
        model, pairs = meaning(data)
        stored = any_model_from_json(data)
        assert expand(stored) == model
        usual, mu = int(abs(rng.choice([*model.cost, 1]))), rng.choice([0, 1, 2, 2, 2**41])
        y = [rng.randint(-usual // 3 - 1, usual // 2 + 1) * (mu or 1) for _ in range(n)]
        y = [-abs(a) if low is None else a for a, low in zip(y, model.row_lower)]
        y += [rng.randint(0, 2)] * (model.rows - n)
        parts = [x for b in data["blocks"] for x in (b.get("cost", 1), *b.get("matrix", ())) if x]
        rounds = bool(mu) and rng.random() < 0.5 and all(Fraction(x) % 1 == 0 for x in parts)
        rule = {"multipliers": list(map(spelled, y)), "cutoff": mu, "round": rounds}
        rule["sets"] = odd_forest(rng, model, n)

        # A bound that makes the gap just some pair's reduced cost, or nearly so.
        total = kernel_sum(model, rule, 0)
        reduced = [0] * model.columns
        for j, value in zip(total.columns, total.values):
            reduced[j] = -value
        top = -sum(r for r in reduced if r < 0)
        wanted = rng.choice([0, 0, -1, *rng.choices([0, *reduced], k=2)])
        shift = Fraction(str(wanted - top + total.low)) / (mu or 1)
        bound = parse_number(str(-shift if model.maximize else shift)) if mu else None
        total = kernel_sum(model, rule, bound)
        gap = top - total.low
        needed = {j for j, r in enumerate(reduced) if r < max(gap, 0)}
        needed |= {j for j, r in enumerate(reduced) if r == gap and not total.strict}
        hidden = set(rng.sample(sorted(needed), 1)) if needed and rng.random() < 0.5 else set()
        listed = [{"first": [], "second": []} for _ in data["blocks"]]
        for b, u, v in (pairs[j] for j in sorted(needed - hidden)):
            listed[b]["first"].append(u)
            listed[b]["second"].append(v)

        work = work_for("", DEFAULT_LIMITS)
        listing = unlisted.Listing(stored, {"listed": listed}, DEFAULT_LIMITS, work)
        state = State(listing.listed_model, bound, KERNEL, DEFAULT_LIMITS)
        if hidden:
            with pytest.raises(Rejected, match="the reduced cost of"):
                listing.exclude_the_rest(state, rule)
        else:
            closed = listing.exclude_the_rest(state, rule)
            assert closed == (gap < 0 or (gap == 0 and total.strict))
        seen["rejected" if hidden else "closed" if closed else "open"] += 1
        seen["deep"] += len(rule["sets"]["parents"]) > 2
    assert min(seen[key] for key in ("rejected", "closed", "open", "deep")) >= 5, seen


@pytest.mark.parametrize("metric", METRICS)
def test_a_solved_block_has_the_verdict_of_its_expansion(metric, screen):
    rng = random.Random(metric)
    for _ in range(12):
        data, _ = random_model(rng, metric)
        ours, listed = oddcut.solve(any_model_from_json(data)), oddcut.solve(meaning(data)[0])
        assert (ours.status, ours.objective) == (listed.status, listed.objective)
        if all(step["rule"] in KERNEL for step in ours.certificate["proof"]):
            verdict = check_certificate(expand_certificate(ours.certificate, DEFAULT_LIMITS)[0])
            assert (verdict.status, verdict.objective) == (ours.status, ours.objective)


@pytest.mark.parametrize("path", [p for p in VALID if "pairs-" in p.name], ids=lambda p: p.stem)
def test_examples_hold_in_version_1_and_are_written_as_they_are_read(path, screen):
    data = json.loads(path.read_text())
    verdict = check_certificate(data)
    expanded = check_certificate(expand_certificate(data, DEFAULT_LIMITS)[0])
    assert (expanded.status, expanded.bound) == (verdict.status, verdict.bound)
    again = any_model_from_json(json.loads(json.dumps(model_to_json(verdict.model))))
    assert first_difference(again, verdict.model) is None
    assert first_difference(expanded.model, again) is None and verdict.model == expanded.model


def test_arrays_stand_for_lists(screen):
    data = load("pairs-matrix")
    (block,), (listed,) = data["model"]["blocks"], data["listed"]
    block |= {"rows": np.arange(5), "matrix": np.array(block["matrix"], float)}
    listed |= {key: np.array(ends) for key, ends in listed.items()}
    assert check_certificate(data).status == "optimal"
    block["matrix"][1] = np.nextafter(0.3, 0)
    with pytest.raises(Rejected, match=r"the reduced cost of \(0, 3\) in block 0 is negative"):
        check_certificate(data)
    block["matrix"][1] = -np.inf
    with pytest.raises(Rejected, match="'inf' is not a number"):
        check_certificate(data)
    block["matrix"] = np.zeros(6, np.float32)
    with pytest.raises(Rejected, match="the matrix must be a list"):
        check_certificate(data)


def grid(side):
    """Points one apart, and a bound that pairs of neighbours reach."""
    n, places = side * side, [x for k in range(side * side) for x in divmod(k, side)]
    block = {"rows": list(range(n)), "metric": "euclidean", "dimension": 2, "coordinates": places}
    return {
        **{"format": "oddcut-certificate", "version": 2, "proof": []},
        "model": model_data([(1, 1)] * n, [block]),
        "claim": {"status": "limit", "objective": None, "bound": n // 2},
        "listed": [{"first": [], "second": []}],
        "unlisted": {"multipliers": [1] * n, "cutoff": 2, "round": False},
    }


def test_no_numpy_is_needed(monkeypatch):
    monkeypatch.setitem(sys.modules, "numpy", None)
    monkeypatch.delitem(sys.modules, "oddcheck.pairs.screen", raising=False)
    assert check_certificate(grid(30)).bound == 450


def test_a_large_block_is_not_listed_by_accident():
    model = check_certificate(grid(60)).model
    assert repr(model) == "<Model '': 3600 rows, 6478200 columns>" and model.columns == 6478200
    with pytest.raises(InputError, match=r"6,478,200 pairs.* \(raise --max-count\)"):
        list(model.cost)


def test_a_large_block_is_compared_entry_by_entry():
    data = grid(60)["model"]
    certified = any_model_from_json(json.loads(json.dumps(data)))
    assert first_difference(certified, any_model_from_json(data)) is None
    (block,) = data["blocks"]
    n = len(block["rows"])
    changes = {
        "coordinates, at entry 7200: 60, but 59": {"coordinates": [*block["coordinates"][:-1], 60]},
        "vertices, at entry 1": {"rows": block["rows"][::-1]},
        "metric": {"metric": "cityblock"},
        "first group": {"first": 1800},
        "divisor": {"divisor": 2},
        "rounding": {"rounding": "up"},
        "factor on distances": {"cost": 2},
        "longest distance": {"longest": 9},
        "names of pairs": {"named": True},
        "calipers": {"strata": [0] * n},
    }
    for words, change in changes.items():
        own = any_model_from_json(data | {"blocks": [block | change]})
        assert words in first_difference(certified, own)


def test_the_screens_and_the_listing_are_within_the_limits(screen):
    data = grid(30)
    with pytest.raises(Rejected, match=r"unlisted pairs: .* \(raise --max-work\)"):
        check_certificate(data, Limits(work=15_000))
    (block,), n = data["model"]["blocks"], 900
    data["model"]["rows"]["names"] = [str(k) * 10_000 for k in range(n)]
    block["named"], data["listed"] = True, [{"first": [0] * (n - 1), "second": [*range(1, n)]}]
    with pytest.raises(Rejected, match=r"\(raise --max-bytes\)"):
        check_certificate(data, Limits(bytes=10**6))


class TestLongLists:
    @pytest.fixture(autouse=True)
    def all_are_long(self, monkeypatch):
        monkeypatch.setattr(json_text, "_LONG", 0)
        monkeypatch.setattr(json_lists, "LONG", 1)
        monkeypatch.setattr(json_lists, "_PIECE", 3)

    def matrix(self, items):
        text = load("pairs-matrix")["model"]
        text["blocks"][0]["matrix"] = "HERE"
        return load_json(json.dumps(text).replace('"HERE"', f"[{items}]"), "file")

    def outcome(self, items):
        try:
            return as_list(any_model_from_json(self.matrix(items)).blocks[0].matrix)
        except (InputError, Rejected) as error:
            return str(error)

    def test_they_hold_no_objects(self):
        assert self.matrix("1, -2,3")["blocks"][0]["matrix"].typecode == "q"
        assert type(self.matrix('1, "0.25",null, 1e-7')["blocks"][0]["matrix"]) is Decimals

    @pytest.mark.parametrize(
        "entry",
        [
            *["7", "-0", "07", "+7", '"+7"', "1.50", '"1e-320"', "1e329", '"1e999999"', '"1/3"'],
            *["null", '"null"', "true", "NaN", "", " ", "1 2", "-", '""', '"1 "', '"1,2"', "[1]"],
            *[str(2**53), str(2**53 + 1), f'"{2**53 + 1}"', "1.", ".5", "\n\n5\n,", "٣", '"]"'],
        ],
    )
    def test_they_mean_what_they_would_otherwise(self, entry, monkeypatch):
        texts = [f"1,2,3,4,5,{entry}", f'"0.5",{entry},3,\n4,5,6', f'1,2,3,4,5,6], "x":[\n{entry}']
        quick = list(map(self.outcome, texts))
        monkeypatch.setattr(json_lists, "LONG", 10**9)
        assert quick == list(map(self.outcome, texts))

    def test_a_constant_of_the_file_takes_no_lists_place(self):
        with pytest.raises(InputError, match="NaN is not a number"):
            load_json('{"blocks": NaN, "matrix": [1, 2]}', "file")

    @pytest.mark.parametrize("name", ["pairs-matrix", "pairs-triangles"])
    def test_a_certificate_passes(self, name, screen):
        assert check_certificate(load_json(json.dumps(load(name)), "file")).status == "optimal"
