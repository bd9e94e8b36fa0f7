"""`verify`, and the comparison with the user's own model."""

import gc
import json
import re
from itertools import product

import pytest

import oddcheck
from oddcheck.compare import first_difference
from oddcheck.errors import Rejected
from oddcheck.formats import read_model
from oddcheck.formats.json_model import model_from_json, model_to_json
from oddcheck.model import Model
from support.examples import FOLDER, load

TRIANGLE = "p edge 3 3\ne 1 2 1\ne 2 3 1\ne 1 3 1\n"


def build(columns="xyz", rows="rs"):
    model = Model(offset=1)
    for name in columns:
        model.add_column(name, "xyz".index(name), 0, 9)
    for name in rows:
        terms = {"r": {"x": 1, "y": 2}, "s": {"y": 3, "z": 4}}[name]
        model.add_row(name, {columns.index(j): a for j, a in terms.items()}, None, "rs".index(name))
    return model


def test_order_and_title_do_not_matter():
    own = build("zxy", "sr")
    own.name = "another title"
    assert first_difference(build(), own) is None


@pytest.mark.parametrize("order", [("xyz", "rs"), ("xzy", "rs")])
@pytest.mark.parametrize(
    ("key", "value", "difference"),
    [
        ("maximize", True, "it maximises, and the certificate does not"),
        ("offset", 2, "the objective's constant is 2, but 1 in the certificate"),
        ("column_names", "X", "it has no column 'x'"),
        ("row_names", "R", "it has no row 'r'"),
        ("integer", False, "the kind of column 'x' is continuous, but integer in the certificate"),
        ("cost", 5, "the cost of column 'x' is 5, but 0 in the certificate"),
        ("lower", None, "the lower bound of column 'x' is infinite, but 0 in the certificate"),
        ("upper", 8, "the upper bound of column 'x' is 8, but 9 in the certificate"),
        ("row_lower", 0, "the lower side of row 'r' is 0, but infinite in the certificate"),
        ("row_upper", 1, "the upper side of row 'r' is 1, but 0 in the certificate"),
        ("value", 7, "the coefficient of 'x' in row 'r' is 7, but 1 in the certificate"),
    ],
)
def test_each_difference_is_named(order, key, value, difference):
    own = build(*order)
    if isinstance(getattr(own, key), list):
        getattr(own, key)[0] = value
    else:
        setattr(own, key, value)
    assert first_difference(build(), own) == difference


def test_an_entry_in_another_place_is_a_difference():
    moved, regrouped = build(), build()
    moved.index[1] = 2
    regrouped.start[1] = 1
    assert "'y' in row 'r' is 2, but 0" in first_difference(moved, build())
    for own in moved, regrouped:
        assert "'y' in row 'r' is 0, but 2" in first_difference(build(), own)


def test_the_certificate_may_leave_nothing_out():
    assert first_difference(build(rows="r"), build()) == "the certificate has no row 's'"
    assert (
        first_difference(build("xy", "r"), build(rows="r")) == "the certificate has no column 'z'"
    )
    assert first_difference(build(), build(rows="rsr")) == "two of its rows have the same name"


def test_verify_takes_data_or_files():
    data, path = load("model-file"), FOLDER / "valid" / "model-file.json"
    for certificate in data, path, str(path):
        for model in None, path.with_suffix(".lp"), model_from_json(data["model"]):
            verdict = oddcheck.verify(certificate, model)
            assert (verdict.status, verdict.objective, verdict.trust) == ("optimal", 5, "exact")
    assert data == load("model-file") and gc.isenabled()
    with pytest.raises(oddcheck.Rejected, match="the given model is not the certificate's"):
        oddcheck.verify(data, build())
    with pytest.raises(oddcheck.InputError, match="required trust"):
        oddcheck.verify(data, require="total")


@pytest.fixture
def graph_and_certificate(tmp_path):
    graph = tmp_path / "triangle.dimacs"
    graph.write_text(TRIANGLE)
    model = model_to_json(read_model(graph, {"problem": "max-weight"}))
    return graph, {**load("claim-limit-empty"), "model": model}


def test_the_problem_that_the_certificate_chose_is_shown(graph_and_certificate):
    graph, certificate = graph_and_certificate
    assert re.search("max.*weight", oddcheck.verify(certificate, graph).details["problem"])
    assert oddcheck.verify(certificate).details == {}  # unconfirmed, so not repeated


@pytest.mark.parametrize(
    ("reading", "reason"),
    [
        ({"problem": "perfect"}, "is not the certificate's model"),
        ({"file": "x"}, "model's reading"),
    ],
)
def test_a_false_reading_is_rejected(graph_and_certificate, reading, reason):
    graph, certificate = graph_and_certificate
    certificate["model"]["reading"] = reading
    with pytest.raises(oddcheck.Rejected, match=reason):
        oddcheck.verify(certificate, graph)


def test_a_converted_graph_is_the_same_model(graph_and_certificate, tmp_path):
    _, certificate = graph_and_certificate
    (tmp_path / "model.json").write_text(json.dumps(certificate["model"]))
    assert oddcheck.verify(certificate, tmp_path / "model.json").details == {}


def test_names_are_refused_exactly_if_one_repeats():
    for names in product(["", "b", "a1", "a9", "a10"], repeat=4):
        model = Model()
        for name in names:
            model.add_column(name)
        if len(set(names)) == len(names):
            assert model_from_json(model_to_json(model)).column_names == list(names)
        else:
            with pytest.raises(Rejected, match="two columns have the same name"):
                model_from_json(model_to_json(model))
