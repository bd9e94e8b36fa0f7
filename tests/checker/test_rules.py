"""Single rules and fields, at the edges of their conditions."""

import json
from itertools import product

import pytest
from gmpy2 import mpq

from oddcheck import fields
from oddcheck.check import check_certificate
from oddcheck.errors import Rejected
from oddcheck.kernel.points import check_ray
from oddcheck.kernel.state import Fact
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.model import Model
from oddcheck.plain import all_plain
from oddcheck.verdict import Verdict
from support.examples import VALID, load
from support.expansion import apply, combine, form, terms_of
from support.large_proofs import columns
from support.small_proofs import state_of


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_no_object_may_have_an_unknown_key(path):
    objects = []
    data = json.loads(path.read_text(), object_hook=lambda found: objects.append(found) or found)
    readings = [found["reading"] for found in objects if "reading" in found]
    for found in objects:
        if not any(found is reading for reading in readings):
            found["hint"] = 0
            with pytest.raises(Rejected, match="hint"):
                check_certificate(data)
            del found["hint"]


@pytest.mark.parametrize("step", [None, [], "close", {}, {"rule": []}, {"rule": 0}])
def test_a_step_is_an_object_with_a_rule(step):
    with pytest.raises(Rejected, match="step 0 has no known rule"):
        check_certificate({**load("round-parity"), "proof": [step]})


@pytest.mark.parametrize("data", [[], None, {**load("round-parity"), "version": True}])
def test_a_certificate_is_an_object_of_version_1(data):
    with pytest.raises(Rejected, match=r"not an oddcut certificate|unknown certificate version"):
        check_certificate(data)


@pytest.mark.parametrize("strict", [False, True])
def test_round_gives_the_nearest_whole_numbers_that_the_fact_allows(strict):
    for low, high in product([mpq(k, 2) for k in range(-4, 5)], repeat=2):
        state = state_of(columns(1))
        state.learn(0, Fact([0], [1], low, high, strict))
        least = min(k for k in range(-9, 9) if (k > low if strict else k >= low))
        most = max(k for k in range(-9, 9) if (k < high if strict else k <= high))
        assert state.fact(apply(state, {"rule": "round", "fact": 0})) == Fact([0], [1], least, most)


@pytest.mark.parametrize(
    ("value", "first", "second"),
    [(1, (-9, 2), (3, 9)), (-1, (-2, 9), (-9, -3)), (2, (-9, 9), (-9, 9))],
)
def test_a_split_on_one_column_sets_its_bounds(value, first, second):
    model = Model()
    model.add_column("x", 0, -9, 9)
    state = state_of(model)
    state.learn(0, Fact([], [], 1, None))
    apply(state, {"rule": "split", "terms": form({0: value}), "at": 2})
    assert (*state.lower, *state.upper) == first
    apply(state, {"rule": "close", "fact": 0})
    assert (*state.lower, *state.upper) == second


@pytest.mark.parametrize(("maximize", "sign"), [(False, -1), (True, 1)])
def test_cutoff(maximize, sign):
    model = columns(2)
    model.cost, model.offset, model.maximize = [0, 3], 2, maximize
    state = state_of(model, 7)
    assert state.fact(apply(state, {"rule": "cutoff"})) == Fact(
        [1], [3 * sign], 5 * sign, None, True
    )


def test_only_integer_columns_have_their_bounds_rounded():
    model = Model()
    for integer in True, False:
        j = model.add_column(str(integer), 0, mpq(1, 2), mpq(19, 2), integer)
        model.add_row(str(integer), {j: 1}, 3, 7)
    state = state_of(model)
    assert (state.lower, state.upper) == ([1, mpq(1, 2)], [9, mpq(19, 2)])
    for j in range(2):
        bounds = {"lower": form({j: mpq(5, 2)}), "upper": form({j: mpq(15, 2)})}
        apply(state, {"rule": "tighten", "fact": j, **bounds})
    assert (state.lower, state.upper) == ([3, mpq(5, 2)], [7, mpq(15, 2)])


@pytest.mark.parametrize(("value", "integer"), [(mpq(1, 2), True), (1, False)])
@pytest.mark.parametrize("rule", ["round", "odd-sets"])
def test_one_term_is_enough_to_spoil_a_form(rule, value, integer):
    model = columns(1)
    model.add_column("spoiler", integer=integer)
    model.add_row("r", {0: 1, 1: value}, 1, 1)
    rest = (
        {"fact": 0} if rule == "round" else {"parents": [-1], "multipliers": [1], "members": [[0]]}
    )
    with pytest.raises(Rejected, match="the form has a"):
        apply(state_of(model), {"rule": rule, **rest})


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"multipliers": [1, 0]}, "not positive"),
        ({"multipliers": [1, "-1/2"]}, "not positive"),
        ({"high_members": [9]}, "fact 9 is not known"),
        ({"attachments": [[-1, 0, "low"]]}, "attachments has an index out of range"),
        ({"member_exceptions": [[2, 0]]}, "member_exceptions has an index out of range"),
        ({"member_exceptions": [[0, True]]}, "member_exceptions must hold indices"),
        ({"column_exceptions": [[0, -1]]}, "column_exceptions has an index out of range"),
    ],
)
def test_odd_sets_fields(change, reason):
    data = load("odd-sets-nested")
    data["proof"][0].update(change)
    with pytest.raises(Rejected, match=reason):
        check_certificate(data)


def test_a_fact_may_be_named_twice_in_a_sum():
    model = columns(2)
    model.add_row("r", {0: 1, 1: 2}, 1, 3)
    state = state_of(model)
    fact = state.fact(apply(state, combine([(0, 1), (0, -1)])))
    assert (terms_of(fact), fact.low, fact.high) == ({}, -2, 2)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("as_row", [False, True])
def test_rays(maximize, as_row):
    half = mpq(1, 2)
    for low, high, cost, move in product([None, -5], [None, 5], [-1, 0, 1], [-half, half]):
        model = Model(maximize=maximize, offset=3)
        model.add_column("x", cost, *((None, None) if as_row else (low, high)), integer=False)
        model.add_row("r", {0: 1}, *((low, high) if as_row else (None, None)))
        improves = cost * move > 0 if maximize else cost * move < 0
        if improves and (high if move > 0 else low) is None:
            check_ray(model, [move])
        else:
            with pytest.raises(Rejected):
                check_ray(model, [move])


def test_a_verdict_has_the_lowest_trust_of_its_steps():
    rests_on = {"a": "theorem", "b": "probabilistic", "c": "exact"}
    assert Verdict(Model(), "infeasible", None, None, rests_on).trust == "probabilistic"


@pytest.mark.parametrize("index", [-1, 3, 2**40])
def test_one_index_out_of_range_is_enough(index):
    with pytest.raises(Rejected, match="out of range"):
        fields.indices([0, index, 2], "list", 3)


@pytest.mark.parametrize("item", [True, 1.0, "1", None, [1]])
def test_an_index_is_an_integer(item):
    for items in [item], [0, item]:
        with pytest.raises(Rejected, match="must hold indices"):
            fields.indices(items, "list", 3)


@pytest.mark.parametrize("others", [[1], ["1"]])
@pytest.mark.parametrize("sign", [1, -1])
def test_json_integers_end_at_2_to_the_53(sign, others):
    assert fields.numbers([sign * 2**53, *others], "list", DEFAULT_LIMITS) == [sign * 2**53, 1]
    with pytest.raises(Rejected, match="must be a string"):
        fields.numbers([sign * (2**53 + 1), *others], "list", DEFAULT_LIMITS)


def test_plain_means_32_bit_ints_and_nothing_else():
    class Integer(int):
        pass

    plain = [0, ord("i"), 0x69696969, 2**31 - 1, -(2**31)]
    others = [True, False, None, 2**31, -(2**31) - 1, 1.0, "", "i" * 9, [], [1], mpq(1), Integer(1)]
    for length in range(4):
        for picks in product(range(len(plain + others)), repeat=length):
            items = [(plain + others)[k] for k in picks]
            assert all_plain(items) == all(k < len(plain) for k in picks)


@pytest.mark.parametrize("second", [5, [0], [0, 0, 0]])
def test_each_exception_is_a_pair(second):
    model = columns(1)
    model.add_row("r", {0: 2}, 1, 1)
    step = {"rule": "odd-sets", "parents": [-1], "multipliers": [1], "members": [[0]]}
    apply(state_of(model), {**step, "member_exceptions": [[0, 0]]})
    with pytest.raises(Rejected, match=r"member_exceptions (must be a list|has . entries)"):
        apply(state_of(model), {**step, "member_exceptions": [[0, 0], second]})


def test_a_negative_number_names_no_row():
    model = columns(1)
    model.add_row("r", {0: 1}, 1, 1)
    with pytest.raises(Rejected, match="fact -1 is not known"):
        apply(state_of(model), combine([(-1, 1)]))
