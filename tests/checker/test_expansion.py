"""The two abbreviations accept what their expansions prove, no more and no less."""

import random
from collections import Counter

import pytest
from gmpy2 import mpq

from oddcheck.errors import Rejected
from oddcheck.kernel.proof import KERNEL
from support import expansion
from support.expansion import apply, combine, form, terms_of
from support.random_steps import random_odd_sets
from support.small_proofs import mixed_model, nonzero_number, small_number, state_of


@pytest.mark.parametrize("seed", range(8))
def test_odd_sets_gives_the_fact_of_its_expansion(seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(100):
        state, step = random_odd_sets(rng)
        expected = expansion.expand_odd_sets(state, step)
        seen[expected is None] += 1
        if expected is None:
            with pytest.raises(Rejected, match="the cut of set"):
                KERNEL["odd-sets"](state, step)
        else:
            fact = KERNEL["odd-sets"](state, step)
            assert (terms_of(fact), *fact[2:]) == (terms_of(expected), expected.low, None, False)
    assert seen[True] > 5 and seen[False] > 50


@pytest.mark.parametrize("seed", range(4))
def test_an_exception_is_allowed_just_where_its_slack_is_in_the_cut(seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(200):
        state, step = random_odd_sets(rng)
        if not step["parents"]:
            continue
        here, kind = rng.randrange(len(step["parents"])), rng.choice(["member", "column"])
        item = rng.randrange(state.model.rows if kind == "member" else min(state.model.columns, 9))
        step[f"{kind}_exceptions"] = [[here, item]]
        held, crossing = expansion.held_by(step, here), expansion.crossing(state, step, here)
        try:
            KERNEL["odd-sets"](state, step)
            allowed = True
        except Rejected as error:
            allowed = "exception" not in str(error)
        assert allowed == (item in (held if kind == "member" else crossing))
        seen[allowed] += 1
    assert min(seen[True], seen[False]) > 10


@pytest.mark.parametrize("seed", range(4))
def test_tighten_accepts_exactly_the_bounds_of_its_expansion(seed):
    rng, proved = random.Random(seed), 0
    for _ in range(100):
        state = state_of(mixed_model(rng), small_number(rng))
        source = apply(state, {"rule": "cutoff"}) if rng.random() < 0.5 else 0
        number = apply(state, combine([(source, nonzero_number(rng))]))
        step = {"rule": "tighten", "fact": number}
        best = {"lower": {}, "upper": {}}
        for j in state.fact(number).columns:
            implied = expansion.implied_bounds(state, number, j)
            for key, sign, bound in zip(best, (1, -1), implied):
                too_tight = -sign * 1000 if bound is None else bound + mpq(sign, 1000)
                with pytest.raises(Rejected, match=f"column {j} does not follow"):
                    apply(state, {**step, key: form({j: too_tight})})
                if bound is not None:
                    best[key][j] = bound
                    proved += 1
        lower, upper = state.lower.copy(), state.upper.copy()
        for bounds, key, tightest in (lower, "lower", max), (upper, "upper", min):
            for j, bound in best[key].items():
                bounds[j] = bound if bounds[j] is None else tightest(bound, bounds[j])
        apply(state, {**step, **{key: form(bounds) for key, bounds in best.items()}})
        assert (state.lower, state.upper) == (lower, upper)
    assert proved > 100
