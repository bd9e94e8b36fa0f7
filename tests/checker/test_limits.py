"""Numbers that grow inside a proof are refused early, and below the limits the cost is linear."""

import json
import resource
import subprocess
import sys
import tracemalloc

import pytest
from gmpy2 import mpq, next_prime

from oddcheck import fields
from oddcheck.check import check_certificate
from oddcheck.errors import Rejected
from oddcheck.kernel.proof import KERNEL
from oddcheck.kernel.state import State
from oddcheck.limits import Limits
from support.expansion import apply, combine, form
from support.large_proofs import SHAPES, closed, columns, infeasible


def primes(count, prime=10**15):
    return [int(prime := next_prime(prime)) for _ in range(count)]


def long_row(size, value=1):
    model = columns(size)
    model.add_row("long", dict.fromkeys(range(size), value), 0, None)
    return model


def scaled(fact, multiplier):
    return {"rule": "combine", "facts": [fact], "multipliers": [multiplier]}


def repeated_scaling():
    return infeasible(long_row(1), [scaled(k, "1e300") for k in range(10_000)])


def long_multiplier_on_a_long_fact():
    return infeasible(long_row(100_000), [scaled(0, "1e-99999")])


def long_multiplier_in_a_deep_forest():
    size = 100_000
    step = {"rule": "odd-sets", "parents": list(range(-1, size - 1)), "members": [[]] * size}
    return infeasible(long_row(1), [{**step, "multipliers": ["1e99999"] + [1] * (size - 1)}])


def many_long_facts():
    return infeasible(long_row(1000), [scaled(0, "1e-9999")] * 1000)


def denominators_of_multipliers():
    return infeasible(long_row(1), [combine([(0, mpq(1, p)) for p in primes(10_000)])])


def denominators_of_facts():
    steps = [scaled(0, f"1/{p}") for p in primes(10_000)]
    return infeasible(long_row(1), [*steps, combine([(k, 1) for k in range(10_000)])])


def denominators_of_bounds():
    model = long_row(10_000)
    model.integer = [False] * 10_000
    model.row_upper = [0]
    steps = [
        {
            "rule": "tighten",
            "fact": model.add_row(f"r{j}", {j: p}, 1, None),
            "lower": form({j: mpq(1, p)}),
        }
        for j, p in enumerate(primes(10_000))
    ]
    return infeasible(model, [*steps, {"rule": "tighten", "fact": 0}])


@pytest.mark.parametrize(
    ("attack", "flag"),
    [
        (repeated_scaling, "digits"),
        (long_multiplier_on_a_long_fact, "bytes"),
        (long_multiplier_in_a_deep_forest, "bytes"),
        (many_long_facts, "bytes"),
        (denominators_of_multipliers, "digits"),
        (denominators_of_facts, "digits"),
        (denominators_of_bounds, "digits"),
    ],
)
def test_growth_is_refused_within_a_gigabyte(attack, flag, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    (tmp_path / "attack.json").write_text(json.dumps(attack()))
    command = [sys.executable, "-m", "oddcheck", tmp_path / "attack.json", "--max-work", "9" * 12]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    assert done.returncode == 1, done.stderr
    assert done.stderr.endswith(f"(raise --max-{flag})\n")


def test_a_raised_limit_admits_the_proof():
    model = columns(1)
    model.add_row("never", {}, 1, 1)
    certificate = closed(model, [scaled(0, "9e49"), scaled(1, "1e50")])
    assert check_certificate(certificate, Limits(digits=100)).status == "infeasible"
    with pytest.raises(Rejected, match=r"step 1 .* past 90 digits"):
        check_certificate(certificate, Limits(digits=90))


def test_only_the_facts_that_are_held_at_once_count():
    model = long_row(10)
    model.add_row("never", {}, 1, 1)
    split, close = {"rule": "split", "terms": form({0: 1}), "at": 0}, {"rule": "close", "fact": 1}
    work, limits = [scaled(0, "1e3000")], Limits(bytes=100_000)
    check_certificate(infeasible(model, [split, *work, close] * 20 + [close]), limits)
    with pytest.raises(Rejected, match="past 100000 bytes"):
        check_certificate(infeasible(model, [split, *work * 20, close, close]), limits)


def test_short_fractions_fill_the_memory_too():
    certificate = infeasible(long_row(100, mpq(1, 3)), [scaled(0, 1)] * 100)
    with pytest.raises(Rejected, match="past 1000000 bytes"):
        check_certificate(certificate, Limits(bytes=10**6))


@pytest.mark.parametrize("sides", [(10**60, None), (None, -(10**60))])
def test_either_side_may_grow_too_long(sides):
    model = columns(1)
    model.add_row("r", {0: 1}, *sides)
    with pytest.raises(Rejected, match="past 100 digits"):
        check_certificate(infeasible(model, [scaled(0, "1e60")]), Limits(digits=100))


def test_a_sum_is_refused_before_it_is_computed():
    """In each of these steps the long numbers cancel, so its fact alone would pass."""
    fractions = [mpq(1, p) for p in primes(9)]
    back_and_forth = [*fractions, *(-fraction for fraction in fractions)]
    model = long_row(100)
    model.row_upper = [0]
    model.lower = model.upper = back_and_forth + [0] * 82
    model.integer = [False] * 100
    digits, limits = Limits(digits=100), Limits(bytes=1000)
    with pytest.raises(Rejected, match="more than 100 digits"):
        fields.numbers(list(map(str, back_and_forth)), "list", digits)
    with pytest.raises(Rejected, match="past 100 digits"):
        apply(State(model, None, KERNEL, digits), combine([(0, 1)], {}))
    with pytest.raises(Rejected, match="past 1000 bytes"):
        apply(State(model, None, KERNEL, limits), combine([(0, 10**2000), (0, -(10**2000))]))


@pytest.mark.parametrize(("sets", "terms"), [(100, 0), (1, 100)])
def test_odd_sets_are_refused_before_they_are_summed(sets, terms):
    model = long_row(terms, 2)
    model.row_lower = model.row_upper = [1]
    step = {"rule": "odd-sets", "parents": list(range(-1, sets - 1))}
    step |= {"members": [[]] * (sets - 1) + [[0]], "multipliers": ["1e2000"] * sets}
    apply(State(model, None, KERNEL, Limits(bytes=10**6)), step)
    with pytest.raises(Rejected, match="past 10000 bytes"):
        apply(State(model, None, KERNEL, Limits(bytes=10**4)), step)


def test_a_small_step_in_a_large_model_takes_little_memory():
    model = columns(20_000)
    model.add_row("r", {0: 1}, 1, 1)
    state = State(model, None, KERNEL, Limits(bytes=10**4))
    odd_sets = {"rule": "odd-sets", "parents": [-1], "multipliers": ["1e2000"], "members": [[0]]}
    tracemalloc.start()
    for step in odd_sets, combine([(0, 10**2000)], {}):
        apply(state, step)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000


def test_a_long_fact_that_is_attached_to_many_sets_takes_little_memory():
    size = 500
    step = {"rule": "odd-sets", "parents": [-1] * size, "multipliers": [1] * size}
    step |= {"members": [[]] * size, "extra_columns": list(range(size))}
    step["attachments"] = [[here, 0, "low"] for here in range(size)]
    state = State(long_row(size), None, KERNEL, Limits())
    tracemalloc.start()
    with pytest.raises(Rejected, match="odd coefficient"):
        apply(state, step)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def lines_and_bytes(certificate):
    """Lines of Python run, which stand in for time, and the peak of memory."""
    lines = 0

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count

    earlier = sys.gettrace()
    tracemalloc.start()
    sys.settrace(count)
    try:
        check_certificate(certificate)
        return lines, tracemalloc.get_traced_memory()[1]
    finally:
        sys.settrace(earlier)
        tracemalloc.stop()


@pytest.mark.parametrize("shape", SHAPES)
def test_ten_times_the_input_costs_ten_times_as_much(shape):
    small, large = lines_and_bytes(shape(40)), lines_and_bytes(shape(400))
    assert large[0] < 11 * small[0]
    assert large[1] < 25 * small[1]  # Python shares small ints, and grows its tables in jumps.
