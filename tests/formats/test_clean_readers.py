"""The solver's native readers and the checker's tolerant ones give the same model."""

import random
import re
from dataclasses import fields
from pathlib import Path

import pytest
from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.formats import read_model
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.model import Model
from oddcut.io.reading import read_clean
from oddcut.io.writers import write_model

_ODD_WORDS = """
    0 -0 1 -1 +2 1.0 1.50 .5 5. 1e3 1E-2 1e30 1D2 1/3 1,5 1.234 07 inf -inf nan NA x0 X0 r0 obj free
    end min bounds binary N E RHS ENDATA BV FR UP 'MARKER' 'INTEND' $ * \\ # " "a" + - <= >= = < :
    r0: a@low: ann Ann ann. é e\u0301 weight u v n c e a p , ; | 99999999999999999999999
"""
ODD_WORDS = [*_ODD_WORDS.split(), "", " ", "  ", "\n", "\t", "\n\n", "\n "]


def agree(name, text, options):
    """Whether the native reader took the text. If so, it read all that the other one does."""
    notes, tolerant_notes = [], []
    try:
        fast = read_clean(name, text, dict(options), notes.append, DEFAULT_LIMITS)
    except InputError:
        fast = None
    if fast is None:
        assert notes == []
        return False
    slow = read_model(name, options, warn=tolerant_notes.append, text=text)
    for item in fields(Model):
        assert getattr(fast, item.name) == getattr(slow, item.name), (item.name, text)
    assert notes == tolerant_notes, text
    if fast.graph is not None:
        for key, value in vars(slow.graph).items():
            same = getattr(fast.graph, key) == (list(value) if key == "vertices" else value)
            assert same, (key, text)
    return True


def number(rng):
    return mpq(rng.choice([0, 1, 1, -1, rng.randint(-9999, 9999)]), rng.choice([1, 1, 1, 8, 1000]))


def program(rng, extension):
    model = Model(name=rng.choice(["", "a name"]), maximize=rng.random() < 0.5, offset=number(rng))
    for j in range(rng.randint(1, 4)):
        low, high = sorted([number(rng), number(rng)])
        bounds = rng.choice(
            [(0, 1), (0, None), (low, high), (None, high), (None, None), (low, low)]
        )
        model.add_column(f"x{j}", number(rng), *bounds, rng.random() < 0.6)
    for i in range(rng.randint(0, 3)):
        low, high = sorted([number(rng), number(rng)])
        terms = {j: number(rng) for j in range(model.columns)}
        model.add_row(f"r{i}", terms, *rng.choice([(low, high), (None, high), (low, None), (1, 1)]))
    write_model(model, f"model.{extension}")
    return Path(f"model.{extension}").read_text(), {}


def dimacs(rng, _extension):
    kind, edges = rng.choice(["edge", "asn", "min"]), rng.randint(0, 5)
    lines = ["c a comment", f"p {kind} 4 {edges}"]
    lines += {"edge": [], "asn": ["n 1", "n 2"], "min": ["n 1 3", "n 4 -3"]}[kind]
    for _ in range(edges):
        u, v = rng.randint(1, 2 if kind == "asn" else 4), rng.randint(3 if kind == "asn" else 1, 4)
        bounds = f" {rng.randint(-1, 1)} {rng.randint(0, 9)}" * (kind == "min")
        lines.append(f"{'e' if kind == 'edge' else 'a'} {u} {v}{bounds} {float(number(rng))}")
    choices = [{}, {"problem": "max-weight"}, {"maximize": True}, {"degrees": {"2": [0, "3"]}}]
    return "\n".join(lines) + "\n", {} if kind == "min" else rng.choice(choices)


def table(rng, _extension):
    names = rng.choice(
        [["ann", "bob", "cat", "Dan Ho"], ["0", "1", "2", "10"], ["é", "ß", "p-1", "7x"]]
    )
    pairs = rng.sample([(u, v) for u in names for v in names if u < v], rng.randint(1, 6))
    rows = [
        [u, v, str(float(number(rng))), str(rng.randint(0, 9)), rng.choice(["red", "blue"])]
        for u, v in pairs
    ]
    titles = rng.choice(
        ["u v weight price colour", "from to cost price colour", "a b c price colour"]
    )
    width, options = rng.choice([2, 3, 3, 5, 5]), {}
    if width == 2 or rng.random() < 0.8:
        rows.insert(0, ("u v" if width == 2 else titles).split())
        total = {"column": "price", "range": [None, 9]}
        count = {"column": "colour", "value": "red", "range": [1, "2"]}
        choices = [
            {},
            {"capacity": "price"},
            {"constraints": [total, count]},
            {"columns": ["2", "1", "4"]},
        ]
        options = rng.choice(choices[: 4 if width == 5 else 1])
    cell, separator = rng.choice(["{}", "{}", '"{}"']).format, rng.choice(",,,\t|")
    return "".join(separator.join(map(cell, row[:width])) + "\n" for row in rows), options


def spoilt(rng, text):
    """The text with a word replaced or added, or with a line dropped, repeated or moved."""
    if rng.random() < 0.25:
        lines = text.splitlines(keepends=True)
        line = lines[k := rng.randrange(len(lines))]
        del lines[k : k + rng.randint(0, 1)]
        lines.insert(rng.randint(0, len(lines)), line * (rng.random() < 0.7))
        return "".join(lines) or text
    words = re.split(r"([\s,|])", text)
    k = rng.randrange(len(words))
    words[k] = words[k] * rng.randint(0, 1) + rng.choice([*ODD_WORDS, *words])
    return "".join(words)


@pytest.mark.parametrize(
    "extension, make", [("mps", program), ("lp", program), ("dimacs", dimacs), ("csv", table)]
)
def test_clean_and_spoilt_files(extension, make, monkeypatch, rounds=150):
    monkeypatch.setattr("os.fsync", lambda _: None)
    rng, clean, still_clean = random.Random(extension), 0, 0
    for _ in range(rounds):
        text, options = make(rng, extension)
        clean += agree(f"model.{extension}", text, options)
        for _ in range(20):
            changed = spoilt(rng, spoilt(rng, text) if rng.random() < 0.3 else text)
            still_clean += agree(f"model.{extension}", changed, options)
    assert clean > 0.7 * rounds and rounds < still_clean < 15 * rounds


def test_a_table_that_is_spoilt_far_below_its_opening():
    rng = random.Random(1)
    opening = "from,to,cost,price\n" + "".join(f"a{k},b{k},{k},1\n" for k in range(250))
    rest = "ann,bob,1.5,2\nann,a7,2,3\ncat,b7,3,4\n"
    options = {"constraints": [{"column": "price", "range": [0, 9]}]}
    assert agree("t.csv", opening + rest, options)
    assert 30 < sum(agree("t.csv", opening + spoilt(rng, rest), options) for _ in range(300)) < 250


def test_public_files(public_data):
    paths = [public_data / name for name in public_data.index if not name.endswith((".gz", ".tsp"))]
    assert sum(agree(path.name, path.read_text("latin-1"), {}) for path in paths) > 20
