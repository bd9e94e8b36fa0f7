"""The two checkers give one verdict. If not, one of them is at fault, or the specification is."""

import json
import random
from collections import Counter
from contextlib import suppress
from copy import deepcopy

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import oddcut
from benchmarks.families import build
from oddcheck.errors import InputError
from oddcheck.formats.json_model import model_to_json
from oddcheck.kernel.proof import KERNEL
from oddcheck.numbers import to_json
from oddcut.fuzz import KINDS, models
from support import expansion
from support.changes import change_anything, change_meaning
from support.examples import FORGED, VALID
from support.expansion import combine, form
from support.near_matchings import near_matching
from support.proved import agreed
from support.random_steps import random_odd_sets, random_step
from support.small_proofs import mixed_model, small_number, state_of

BEYOND = ("reduction", "hardness", "reduce", "proximity", "graver", "identity")


def is_beyond(path):
    data = json.loads(path.read_text())
    words = [data["claim"]["status"], *(step["rule"] for step in data.get("proof", []))]
    return any(word in BEYOND for word in words)


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_valid_example(path):
    assert agreed(path.read_bytes()) == ("unsupported" if is_beyond(path) else 0)


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_forged_example(path):
    """One with a file beside it is sound, but about another model."""
    assert (agreed(path.read_bytes()) == 0) == path.with_suffix(".lp").exists()


def changed(rng, certificate):
    data = deepcopy(certificate)
    keeps_shape = data["model"]["columns"]["names"] and rng.random() < 0.4
    for _ in range(rng.choice([1, 1, 1, 2])):
        (change_meaning if keeps_shape else change_anything)(rng, data)
    return data


@pytest.mark.parametrize("path", [p for p in VALID if not is_beyond(p)], ids=lambda path: path.stem)
def test_changed_example(path):
    rng, original = random.Random(path.stem), json.loads(path.read_text())
    seen = Counter(agreed(changed(rng, original)) for _ in range(100))
    assert seen[0] and seen[1]


@pytest.mark.parametrize("kind", KINDS)
def test_the_fuzzers_certificates_and_changes_to_them(kind):
    rng, seen = random.Random(kind), Counter()

    @settings(max_examples=40)
    @given(models(kind))
    def one(model):
        certificate = oddcut.solve(model, time_limit=2).certificate
        assert agreed(certificate) == 0
        seen.update(agreed(changed(rng, certificate)) for _ in range(4))

    one()
    assert seen[0] and seen[1]


@pytest.mark.parametrize(
    "family", ["plane", "big-b", "bidirected", "tutte", "tall2", "budget3", "quota3", "mixed"]
)
def test_larger_certificates_and_changes_to_their_proofs(family):
    certificate = oddcut.solve(build(family, 60), time_limit=10).certificate
    assert agreed(certificate) == 0
    rng, seen = random.Random(family), Counter()
    for _ in range(15):
        proof = deepcopy(certificate["proof"])
        change_anything(rng, proof)
        seen[agreed({**certificate, "proof": proof})] += 1
    assert seen[1]


@pytest.mark.parametrize("method", ["tall", "branch-cut", "algebraic", "graver"])
def test_each_methods_exact_certificates_are_covered(method):
    seen = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        shape = rng.randint(1, 5), rng.randint(2, 8), rng.randint(0, 2), rng.randint(0, 3)
        model = near_matching(rng, *shape, rng.choice((1, 2, 4)), 0, scaled=seed % 2)
        with suppress(InputError):  # The method does not suit the model.
            result = oddcut.solve(model, method=method)
            assert agreed(result.certificate) == (0 if result.trust == "exact" else "unsupported")
            seen[result.trust] += 1
    assert seen["exact"]


class Probe:
    """Makes a certificate that is accepted just if some steps are, or just if they give a fact.

    The model gets a row that no step uses. Filled in, it contradicts the fact.
    """

    def __init__(self, model, bound=None):
        self.model, self.bound, self.steps = model, bound, []
        model.add_row("probe", {}, None, None)
        self.state = state_of(model, bound)

    def take(self, step):
        number = self.model.rows + len(self.steps)
        if (fact := KERNEL[step["rule"]](self.state, step)) is not None:
            self.state.learn(number, fact)
        self.steps.append(step)
        return number

    def certificate(self, terms, low, high, last_steps):
        model = model_to_json(self.model)
        rows = model["rows"] = deepcopy(model["rows"])
        rows["lower"][-1], rows["upper"][-1] = to_json(low), to_json(high)
        rows["index"] += sorted(terms)
        rows["value"] += [to_json(terms[j]) for j in sorted(terms)]
        rows["start"][-1] = len(rows["index"])
        status = "infeasible" if self.bound is None else "limit"
        claim = {"status": status, "objective": None, "bound": to_json(self.bound)}
        head = {"format": "oddcut-certificate", "version": 1, "claim": claim, "model": model}
        return {**head, "proof": [*self.steps, *last_steps]}

    def with_step(self, step):
        closes = len(self.state.splits) + 1 + (step["rule"] == "split") - (step["rule"] == "close")
        close = {"rule": "close", "fact": self.model.rows - 1}
        return self.certificate({}, 1, None, [step] + [close] * closes)

    def against(self, number):
        """Certificates with the row at each side of a fact, and just beyond it."""
        fact, row = self.state.fact(number), self.model.rows - 1
        if self.state.splits or max(fact.columns, default=0) >= self.model.columns:
            return
        terms, tiny = expansion.terms_of(fact), mpq(1, 10**6)
        ending = [
            combine([(number, 1), (row, -1)]),
            {"rule": "close", "fact": row + 1 + len(self.steps)},
        ]
        for step in 0, tiny:
            yield self.certificate(
                terms, None, -(10**9) if fact.low is None else fact.low - step, ending
            )
            yield self.certificate(
                terms, 10**9 if fact.high is None else fact.high + step, None, ending
            )


@pytest.mark.parametrize("seed", range(4))
def test_random_steps_are_accepted_alike_and_give_the_same_facts(seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(12):
        probe = Probe(mixed_model(rng), small_number(rng, 6))
        row = probe.model.rows - 1
        for _ in range(30):
            step = random_step(rng, probe.state)
            if row in [step.get("fact"), *step.get("facts", []), *step.get("members", [[]])[0]]:
                continue
            code = agreed(probe.with_step(step))
            seen[step["rule"], code] += 1
            if code or (step["rule"] == "close" and not probe.state.splits):
                continue
            number = probe.take(step)
            if step["rule"] in ("tighten", "close"):
                number = probe.take(combine([], {rng.randrange(3): 1}))
            seen.update(("fact", agreed(data)) for data in probe.against(number))
    assert min(seen["fact", 0], seen["fact", 1]) > 10
    assert all(
        seen[rule, 1] for rule in ("round", "split", "close", "floor", "tighten", "odd-sets")
    )


@pytest.mark.parametrize("seed", range(4))
def test_random_forests_give_the_same_fact(seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(50):
        state, step = random_odd_sets(rng)
        probe = Probe(deepcopy(state.model))
        spoiled = deepcopy(step)
        change_anything(rng, spoiled)
        seen["spoiled", agreed(probe.with_step({**spoiled, "rule": "odd-sets"}))] += 1
        if agreed(probe.with_step(step)) == 0:
            seen.update(("fact", agreed(data)) for data in probe.against(probe.take(step)))
    assert min(seen["fact", 0], seen["fact", 1], seen["spoiled", 1]) > 10 and seen["spoiled", 0]


def test_tighten_reaches_the_same_bounds():
    rng, seen = random.Random(1), Counter()
    for _ in range(40):
        probe = Probe(mixed_model(rng), small_number(rng))
        number = probe.take({"rule": "cutoff"}) if rng.random() < 0.5 else 0
        for j in probe.state.fact(number).columns:
            implied = expansion.implied_bounds(probe.state, number, j)
            for key, bound in zip(("lower", "upper"), implied):
                asked = (bound or 0) + mpq(rng.randint(-1, 1), 1000)
                step = {"rule": "tighten", "fact": number, key: form({j: asked})}
                seen[agreed(probe.with_step(step))] += 1
    assert min(seen[0], seen[1]) > 20
