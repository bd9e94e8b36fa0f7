import pytest
from gmpy2 import mpq

from support.model_views import columns_of, rows_of


def lp(rows="c: x + y <= 1", rest="", objective="x"):
    return f"Minimize\n obj: {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


def test_objective(files):
    text = "\\* two\nlines *\\\nMAXIMISE -2 - x +0.1y\n"
    text += " + 3 - - 1e1 x[1,-2] + 2x + 1/3 z \\ note\nst end"
    model = files.read("lp", text)
    assert (model.maximize, model.offset) == (True, 1)
    assert dict(zip(model.column_names, model.cost)) == {
        "x": 1,
        "y": mpq(1, 10),
        "x[1,-2]": 10,
        "z": mpq(1, 3),
    }


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("c: 2x-y=<3", (None, {"x": 2, "y": -1}, 3)),
        ("c :\n x\n =>\n -3", (-3, {"x": 1}, None)),
        ("c: x + 1 == 3", (2, {"x": 1}, 2)),
        ("c: -1 <= x + y + 1 <= 3", (-2, {"x": 1, "y": 1}, 2)),
        ("c: 3 >= x >= -1", (-1, {"x": 1}, 3)),
        ("c: -inf <= x <= 3", (None, {"x": 1}, 3)),
        ("c: 3 >= x", (None, {"x": 1}, 3)),
        ("c: x >= -inf", (None, {"x": 1}, None)),
        ("c: x + y - x = 0", (0, {"y": 1}, 0)),
        ("c: >= 1", (1, {}, None)),
        ("c: 0 >= 1", (1, {}, None)),
        ("c: bin + end <= 1", (None, {"bin": 1, "end": 1}, 1)),
        ("c: 2 bin + 3 max <= 1", (None, {"bin": 2, "max": 3}, 1)),
        ("c: 2 e1 + 2e1 x <= 1", (None, {"e1": 2, "x": 20}, 1)),
        ("c@low: x >= 1\n c@high: x <= 2", (1, {"x": 1}, 2)),
    ],
)
def test_rows(files, row, expected):
    assert rows_of(files.read("lp", lp(row))) == {"c": expected}


def test_a_keyword_after_a_label_is_a_column_only_on_the_same_line(files):
    assert files.read("lp", lp(objective="gen")).cost == [1, 0, 0]
    assert files.read("lp", lp(objective="")).column_names == ["x", "y"]


def test_halves_with_different_terms_stay_two_rows(files):
    assert files.read("lp", lp("c@low: x >= 1\n c@high: 2 x <= 2")).rows == 2


def test_rows_get_distinct_names(files):
    model = files.read("lp", lp("x <= 1\n a: x <= 2\n a: x <= 3\n 7: x <= 4\n end: x <= 5"))
    assert model.row_names == ["R1", "a", "a#2", "7", "end"]
    assert "share a name" in files.warnings


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("", (0, None, False)),
        ("Bounds\n x FREE", (None, None, False)),
        ("Bounds\n -Inf <= x <= 1.5", (None, mpq(3, 2), False)),
        ("Bounds\n 2 >= x\n x >= -1e30", (None, 2, False)),
        ("Bounds\n x = -2\nGeneral\n x", (-2, -2, True)),
        ("Bounds\n x <= -2", (0, -2, False)),
        ("Integers\n x", (0, None, True)),
        ("Binaries\n x y\nSemi-Continuous\nSOS", (0, 1, True)),
        ("Binary\n x\nBounds\n 1 <= x <= 5", (1, 1, True)),
    ],
)
def test_bounds(files, rest, expected):
    assert columns_of(files.read("lp", lp(rest=rest)))["x"][1:] == expected


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (lp("c: x + 1 <= 2"), "constant on the left"),
        (lp("c: x < 2"), "also allows equality"),
        (lp(rest="Binary\n typo"), "not in the objective or any row"),
        (lp(rest="Bounds\n x <= 1\n x <= 2"), "last value counts"),
        (lp(rest="Bounds\n x <= 5\nBinary\n x"), "cut to 0 and 1"),
        (lp().removesuffix("End\n"), "has no End"),
    ],
)
def test_warnings(files, text, warning):
    files.read("lp", text)
    assert warning in files.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lp(objective="x + [ x^2 ] / 2"), "line 2: quadratic terms are not supported"),
        (lp("c: x + [ x * y ] <= 1"), "line 4: quadratic terms"),
        (lp("c: x * y <= 1"), "line 4: products"),
        (lp("c: x = 1 -> y <= 1"), "line 4: indicator constraints"),
        (lp("c: x = 1 <-> y <= 1"), "line 4: indicator constraints"),
        (lp(rest="SOS\n s1: S1:: x:1 y:2"), "line 6: SOS constraints"),
        (lp(rest="Semi-continuous\n x"), "line 6: semi-continuous columns"),
        (lp(rest="Semi - x"), "line 5: semi-continuous columns"),
        (lp(rest="General Constraints\n g: x = MAX ( y )"), "line 5: general constraints"),
        (lp(rest="Lazy Constraints\n l: x <= 1"), "line 5: lazy constraints"),
        ("Minimize multi-objectives\n a: Priority=2\n x\nEnd", "line 2: multiple objectives"),
        (lp("c: x y <= 1"), "line 4: expected +, -, <=, >= or =, found 'y'"),
        (lp("c: 1,5x <= 1"), "line 4: expected +, -, <=, >= or =, found ','"),
        (lp("c: x <= y"), "line 4: expected a number, found 'y'"),
        (lp("c: x <= 2 + y\n d: x <= 1"), "line 4: the right-hand side must be one number"),
        (lp("c: x <= 1 + 2\n x + y <= 1"), "line 4: the right-hand side must be one number"),
        (lp("c: 1 <="), "line 6: expected a number or a column"),
        (lp("c: 1 <= x >= 0"), "line 4: the two comparisons"),
        (lp("c: x + nan y <= 1"), "line 4: expected a number or a column"),
        (lp(objective="x + gen", rest="Binary\n x\ngen\n y"), "line 7: 'gen' is both"),
        (lp() + "Binary\n x", "line 7: expected nothing after End"),
        ("c: x <= 1", "line 1: expected Minimize or Maximize"),
        ("Minimize\n x +", "line 2: expected a number or a column, found the end"),
    ],
)
def test_refusals(files, text, message):
    assert files.refusal("lp", text).startswith(message)


def test_line_numbers_hold_across_blocks(files):
    rows = "".join(f"c{i}: x + 2 y <= 1\n" for i in range(5000))
    assert files.refusal("lp", lp(rows + "x <= ?")).startswith("line 5004: expected a number")
