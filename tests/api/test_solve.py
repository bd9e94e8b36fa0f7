from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.conversion import exact

PAIRS = Path(__file__).parents[2] / "examples" / "pairs.lp"


def test_read_solve_verify(tmp_path):
    result = oddcut.solve(oddcut.read(PAIRS))
    assert (result.status, result.objective, result.bound) == ("optimal", 15, 15)
    assert (result.p, result.h, result.method, result.trust) == (0, 0, "matching", "exact")
    assert result.verified and result.explain() is None
    assert {name for name, value in result.values.items() if value} == {
        "ann_bob",
        "cat_fay",
        "dan_eve",
    }
    result.write_certificate(tmp_path / "proof.json.gz")
    assert oddcut.verify(tmp_path / "proof.json.gz", PAIRS).objective == 15
    assert oddcut.verify(result.certificate).status == "optimal"


def test_the_first_figure_of_the_paper():
    matrix = [[1, 0, 1, 0, 0, 0], [1, 1, 0, -1, 0, 0], [0, -1, 0, 0, 2, 0], [0, 0, -1, -1, 0, 1]]
    model = oddcut.Model()
    for j in range(6):
        model.add_column(f"x{j}", 1)
    for i, (row, b) in enumerate(zip(matrix, [3, 1, 5, 0])):
        model.add_row(f"v{i}", enumerate(row), b, b)
    points = np.indices([9] * 6).reshape(6, -1)
    feasible = (np.array(matrix) @ points == np.array([[3], [1], [5], [0]])).all(axis=0)
    result = oddcut.solve(model)
    assert result.method == "matching"
    assert result.objective == points.sum(axis=0)[feasible].min() == 10


@pytest.mark.parametrize(
    "given, expected",
    [
        (0.1, mpq(1, 10)),
        (np.float32(0.1), mpq(1, 10)),
        (np.float64(1e22), 10**22),
        (np.int64(2**62), 2**62),
        (np.True_, 1),
        (True, 1),
        (Fraction(1, 3), mpq(1, 3)),
        (Decimal("2.50"), mpq(5, 2)),
        ("1/3", mpq(1, 3)),
        (mpq(4, 2), 2),
    ],
)
def test_numbers_are_taken_exactly(given, expected):
    found = exact(given, "it")
    assert found == expected and type(found) is type(expected)


@pytest.mark.parametrize("given", [float("nan"), float("inf"), None, "many", 1j, [1]])
def test_what_is_no_number_is_named(given):
    with pytest.raises(oddcut.InputError, match=r"the weight is .* not a finite number"):
        exact(given, "the weight")


def test_a_model_is_built_from_floats_and_stays_the_callers():
    model = oddcut.Model(maximize=True)
    x = model.add_column("x", 0.1, upper=float("inf"))
    y = model.add_column("y", 0.2, upper=2.5)
    model.add_row("r", [(x, 0.1), (y, 0.3), (x, 0.2)], -float("inf"), 1)
    result = oddcut.solve(model)
    assert result.objective == mpq(1, 2)
    model.cost[x] = 7
    assert oddcut.verify(result.certificate).objective == mpq(1, 2)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"method": "magic"}, "unknown method"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"jobs": 0}, "jobs"),
        ({"seed": -1}, "seed"),
        ({"start": {"ann_bob": "one"}}, "not a finite number"),
        ({"start": "first.sol"}, "by name or by column"),
        ({"gap": -0.1}, "the gap must be zero or more"),
        ({"abs_gap": float("nan")}, "the absolute gap is nan"),
        ({"progress": True}, "must be a function"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(oddcut.InputError, match=message):
        oddcut.solve(PAIRS, **options)


def test_repeated_names_are_refused():
    model = oddcut.Model()
    model.add_column("x"), model.add_column("x")
    with pytest.raises(oddcut.InputError, match="column names"):
        oddcut.solve(model)


def test_a_notebook_shows_names_as_text():
    model = oddcut.Model(maximize=True)
    model.add_column("<img src=x>", 1, upper=1)
    result = oddcut.solve(model)
    assert "&lt;img src=x&gt;" in result._repr_html_() and "<img" not in result._repr_html_()
    assert "objective: 1" in repr(result)


def test_a_wrong_answer_is_never_returned(monkeypatch):
    from oddcut import plan

    honest = plan.solve_matching

    def second_best(form, matcher, control):
        outcome = honest(form, matcher, control)
        outcome.point = [0, 0, 1, 0, 0, 1, 0, 1]
        return outcome

    monkeypatch.setattr(plan, "solve_matching", second_best)
    with pytest.raises(oddcut.ProofError, match="no contradiction"):
        oddcut.solve(PAIRS)
    assert not oddcut.solve(PAIRS, verify=False).verified


def test_every_public_name_exists():
    assert all(getattr(oddcut, name).__name__ == name for name in oddcut.__all__)


@pytest.mark.parametrize("text", "eE./")
def test_a_lone_letter_never_reaches_gmpy2_which_would_overwrite_it(text):
    with pytest.raises(oddcut.InputError):
        exact(text, "it")
    assert text.encode()[0] == ord(text)
