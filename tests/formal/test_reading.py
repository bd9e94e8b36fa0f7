"""The reader inside Coq, against Python's, and on input that is large or hostile."""

import json
import random
import resource
from collections import Counter

import pytest

from support import large_proofs
from support.examples import load
from support.proved import agreed, by_proved, run, within_limits


def with_model(**keys):
    """A certificate that claims nothing, with these bytes as values in its model or its columns."""
    data = load("claim-limit-empty")
    columns = {"names": ["x", "y"], "cost": [0, 0], "lower": [0, 0], "upper": [1, 1]}
    rows = {"names": [], "lower": [], "upper": [], "start": [0], "index": [], "value": []}
    data["model"].update(columns=columns, rows=rows)
    for key in keys:
        (columns if key in columns else data["model"])[key] = key.upper()
    if "offset" in keys:
        data.update(
            point=[0, 0], claim={"status": "limit", "objective": "OBJECTIVE", "bound": None}
        )
    text = json.dumps(data).encode().replace(b'"OBJECTIVE"', b'"OFFSET"')
    for key, value in keys.items():
        text = text.replace(f'"{key.upper()}"'.encode(), value)
    return text


def test_random_numbers_have_the_same_value():
    """The verdict prints the value, so the two readers are compared digit by digit."""
    rng, seen = random.Random(1), Counter()
    pieces = [
        *"0017",
        "42",
        "9007199254740992",
        "123456789" * 9,
        *"..eEdD//+--",
        " ",
        "\\u0031",
        "_",
    ]
    for _ in range(600):
        spelling = "".join(rng.choices(pieces, k=rng.randint(1, 5)))
        text = f'"{spelling}"' if rng.random() < 0.6 else spelling
        seen[agreed(with_model(offset=text.encode()))] += 1
    assert min(seen[0], seen[1], seen[2]) > 50


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (b"-9007199254740992", "-9007199254740992"),
        (b"-0", "0"),
        (b"12.50E+1", "125"),
        (b"123456789012345678901234.5", "123456789012345678901234.5"),
        (b'"-.5d-12"', "-0.0000000000005"),
        (b'"+14/21"', "2/3"),
        (b'"7."', "7"),
        (b'"1' + b"0" * 998 + b'1"', str(10**999 + 1)),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_value_of_a_number(text, value):
    assert by_proved(with_model(offset=text))[:2] == (0, ["limit", value, None])


@pytest.mark.parametrize("text", [b"9007199254740993", b"9223372036854775809", b"1" * 40, b"true"])
def test_no_number(text):
    assert agreed(with_model(offset=text)) == 1


def test_random_bytes_are_json_for_both_or_for_neither():
    rng, seen = random.Random(2), Counter()
    sample = (
        '{"a": [1, -2.5e3, true, false, null, {}, []], "b\\n": "\\u00e9é€😀\\"", "c": 0}'.encode()
    )
    strangers = b'{}[]",:\\ \t\n\r\x0c0.-+eEuabc\x00\x7f\x80\xa0\xc0\xc3\xe0\xed\xf0\xf4\xff'
    for _ in range(800):
        text, at = bytearray(sample), rng.randrange(len(sample))
        text[at : at + rng.randrange(2)] = rng.choices(strangers, k=rng.randrange(2))
        seen[agreed(with_model(reading=bytes(text)))] += 1
    assert min(seen[0], seen[2]) > 100


def test_names_are_equal_just_if_their_characters_are():
    spellings = [
        "",
        "A",
        "\\u0041",
        "é",
        "\\u00E9",
        "e\\u0301",
        "€",
        "\\u20ac",
        "😀",
        "\\ud83d\\ude00",
    ]
    spellings += [
        "\\ud83d",
        "\\ude00\\ud83d",
        "\\u0000",
        "\\u0000\\u0000",
        "/",
        "\\/",
        "\\n",
        "\\u000a",
    ]
    for k, one in enumerate(spellings):
        for other in spellings[:k]:
            text = f'["{one}", "{other}"]'
            assert agreed(with_model(names=text.encode())) == (len(set(json.loads(text))) == 1)


@pytest.mark.parametrize(
    "keys", [{"names": b'["x", 1.5]'}, {"names": b'["x", 1e3]'}, {"name": b"1.5"}]
)
def test_a_json_number_is_no_name(keys):
    assert agreed(with_model(**keys)) == 1


def test_a_name_may_look_like_a_number():
    assert agreed(with_model(names=b'["1.5", "1e999999999"]', reading=b'{"name": 2.5}')) == 0


def test_a_byte_order_mark_and_windows_line_ends():
    text = json.dumps(load("odd-sets-nested"), indent=1).replace("\n", "\r\n")
    assert agreed(text.encode("utf-8-sig")) == 0


@pytest.mark.parametrize(("depth", "code"), [(64, 0), (65, 2)])
def test_the_depth_of_nesting(depth, code):
    inner = depth - 3  # inside the certificate, the model and the reading
    assert agreed(with_model(reading=b'{"a": ' + b"[" * inner + b"]" * inner + b"}")) == code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: b"[" * 10**7, "nested deeper than 64"),
        (lambda: b'{"a":' * 10**6, "nested deeper than 64"),
        (lambda: with_model(offset=b"1e999999999999"), "more than 100000 digits"),
        (lambda: with_model(offset=b'"1\\u0065-999999999"'), "more than 100000 digits"),
        (lambda: with_model(offset=b'"1e' + b"9" * 10**6 + b'"'), "more than 100000 digits"),
        (lambda: with_model(offset=b'"' + b"9" * 10**6 + b'"'), "more than 100000 digits"),
        (lambda: with_model(cost=b"[" + b"1e99999," * 10**5 + b"0]"), "huge exponents"),
    ],
)
def test_hostile_input_is_refused_within_limits(text, cause):
    done = run(text(), preexec_fn=within_limits)
    assert (done.returncode, done.stdout) == (2, b"") and cause in done.stderr.decode()


def test_a_higher_limit_on_digits():
    assert run(with_model(offset=b"1e100001"), "--max-digits", "100002").returncode == 0


def test_a_million_columns_fit_the_usual_stack():
    """Every list that can be long is, and the names and columns are out of order."""
    n = 10**6
    everything = list(range(n))
    columns = {"names": [f"x{n - j}" for j in everything], "cost": [1] * n}
    columns |= {"lower": [0] * n, "upper": [1] * n}
    rows = {"names": ["r"], "lower": [1], "upper": [1], "start": [0, n], "index": everything}
    model = {"format": "oddcut-model", "version": 1, "sense": "min", "columns": columns}
    ones = {"columns": everything[::-1], "values": [1] * n}
    proof = [
        {"rule": "odd-sets", "parents": [-1], "multipliers": [1], "members": [[0]]},
        {"rule": "tighten", "fact": 0, "upper": ones},
        {"rule": "cutoff"},
        {"rule": "combine", "facts": [1, 3], "multipliers": [1, 1]},
        {"rule": "close", "fact": 4},
    ]
    data = {"format": "oddcut-certificate", "version": 1, "point": [1] + [0] * (n - 1)}
    data |= {"model": {**model, "rows": {**rows, "value": [1] * n}}, "proof": proof}
    data["claim"] = {"status": "optimal", "objective": 1, "bound": 1}
    done = run(data, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (2**23, 2**23)))
    assert done.stdout.startswith(b"verified: optimal\n"), done.stderr


@pytest.mark.parametrize(
    "shape", ["deep_forest", "many_extra_columns", "deep_splits", "small_steps", "one_long_tighten"]
)
def test_a_long_proof_takes_neither_deep_recursion_nor_quadratic_time(shape):
    def small_stack():
        within_limits()
        resource.setrlimit(resource.RLIMIT_STACK, (2**18, 2**18))

    done = run(getattr(large_proofs, shape)(40_000), preexec_fn=small_stack)
    assert done.stdout.startswith(b"verified: infeasible\n"), done.stderr
