import pytest
from gmpy2 import mpq

from oddcheck.formats import describe_reading
from oddcheck.formats.json_model import model_from_json, model_to_json
from support.model_views import columns_of, rows_of

EDGES = "c a comment\np edge 3 4\ne 1 2 0.5\nc another\ne 2 1\n\nE 3 3 -2\ne 1 2 7\n"


def test_parallel_edges_loops_and_missing_weights(files):
    model = files.read("edge", EDGES)
    assert model.cost == [mpq(1, 2), 1, -2, 7]
    both = {"x_1_2": 1, "x_2_1": 1, "x_1_2#2": 1}
    assert rows_of(model) == {"v1": (1, both, 1), "v2": (1, both, 1), "v3": (1, {"x_3_3": 2}, 1)}
    assert model == model_from_json(model_to_json(model)) == model
    assert model != files.read("edge", EDGES.replace("7", "8"))


@pytest.mark.parametrize(
    ("reading", "maximize", "sides", "words"),
    [
        ({}, False, (1, 1), "minimum-cost perfect matching"),
        ({"maximize": True}, True, (1, 1), "maximum-weight perfect matching"),
        ({"problem": "max-weight"}, True, (None, 1), "maximum-weight matching"),
        ({"problem": "2-factor"}, False, (2, 2), "minimum-cost 2-factor"),
        ({"degrees": {"1": [0, "3"]}}, False, (0, 3), "minimum-cost b-matching (degrees from"),
    ],
)
def test_problems(files, reading, maximize, sides, words):
    model = files.read("edge", EDGES, **reading)
    assert (model.maximize, rows_of(model)["v1"][::2]) == (maximize, sides)
    assert describe_reading(model.reading).startswith(words)
    assert files.read("edge", EDGES, **model.reading) == model


def test_assignment(files):
    model = files.read("asn", "p asn 3 2\nn 1\na 1 2 5\na 1 3 6\n")
    assert (model.cost, rows_of(model)["v1"]) == ([5, 6], (1, {"x_1_2": 1, "x_1_3": 1}, 1))


def test_flow(files):
    text = "p min 3 3\nn 1 4\nn 3 -4\na 1 3 1 5 2\na 3 1 0 inf 3\na 2 2 0 1 -1\n"
    model = files.read("min", text)
    assert columns_of(model) == {
        "x_1_3": (2, 1, 5, True),
        "x_3_1": (3, 0, None, True),
        "x_2_2": (-1, 0, 1, True),
    }
    assert rows_of(model) == {
        "v1": (4, {"x_1_3": 1, "x_3_1": -1}, 4),
        "v2": (0, {}, 0),
        "v3": (-4, {"x_1_3": -1, "x_3_1": 1}, -4),
    }
    assert describe_reading(model.reading) == "minimum-cost flow"
    assert files.read("min", text, **model.reading) == model
    assert files.refusal("min", text, problem="perfect").startswith("--problem does not apply")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 2 2\ne 1 2 1\n", "line 1: the p line declares 2 edges, but the file has 1"),
        ("p edge 2 1\ne 0 1 1\n", "line 2: '0' is not a vertex from 1 to 2"),
        ("p edge 2 1\ne 1 1.5 1\n", "line 2: '1.5' is not a vertex"),
        ("p edge 2 1\ne 1 2 1,5\n", "line 2: '1,5' is not a number"),
        ("p edge 2 1\na 1 5\ne 1 2 1\n", "line 2: expected 'e U V [WEIGHT]'"),
        ("p asn 3 1\nn 1\na 2 3 1\n", "line 3: exactly one end"),
        ("p min 2 0\nn 1 1\nn 1 2\n", "line 3: vertex 1 has two n lines"),
        ("p max 2 0\n", "line 1: DIMACS 'max' files are not supported"),
        ("p edge -2 0\n", "line 1: '-2' is not a count"),
        ("e 1 2 3\n", "line 1: expected 'p edge"),
        ("c only\n", "the file has no p line"),
    ],
)
def test_refusals(files, text, message):
    assert files.refusal("dimacs", text).startswith(message)


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ({"neighbours": 3}, "--neighbours does not apply"),
        ({"problem": "flow"}, "only a DIMACS min file"),
        ({"problem": ["perfect"]}, "the option 'problem' must be"),
        ({"neighbours": True}, "the option 'neighbours' must be"),
        ({"degrees": "/some/file.csv"}, "the option 'degrees' must be"),
        ({"degrees": {"1": [0.5, 1]}}, "the option 'degrees' must be"),
        ({"degrees": {"9": [1, 1]}}, "the degrees name '9'"),
        ({"degrees": {"1": ["1e999999999", 1]}}, "in the reading options"),
        ({"constraints": [{"column": 1, "range": [0, 1]}]}, "the option 'constraints' must be"),
        ({"encoding": "unicode_escape"}, "'unicode_escape' is not a known encoding"),
        ({"encoding": "zlib"}, "'zlib' is not a known encoding"),
        ({"file": "other"}, "'file' is not a reading option"),
    ],
)
def test_options_are_not_trusted(files, reading, message):
    assert files.refusal("edge", EDGES, **reading).startswith(message)
