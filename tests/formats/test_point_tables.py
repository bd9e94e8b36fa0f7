"""Tables of points and matrices of distances."""

import io
from fractions import Fraction

import numpy as np
import pytest

from oddcheck.formats import describe_reading, read_model

POINTS = "name,x,y\nAnn,0,0\nBob,3,4\nCy,10,0\nDi,10,0.5\n"
MATRIX = np.array([[0, 1.5, 2, 3], [1.5, 0, 4, 5], [2, 4, 0, 0.1], [3, 5, 0.1, 0]])
UPPER = [Fraction(x) for x in ("1.5", 2, 3, 4, 5, "0.1")]


def saved(array, **options):
    np.savetxt(text := io.StringIO(), array, **options)
    return text.getvalue()


def test_points_are_named_and_their_distances_keep_seven_digits(files):
    model = files.read("csv", POINTS, table="points")
    assert model.row_names == ["Ann", "Bob", "Cy", "Di"] and model.column_names[0] == "x_Ann_Bob"
    assert model.cost[:3] == [5, 10, Fraction("10.012492")]
    assert describe_reading(model.reading) == (
        "minimum-cost perfect matching, of points named by 'name', by euclidean distance "
        "in 'x', 'y', rounded at the scale 1000000"
    )
    assert read_model(files.folder / "model.csv", model.reading) == model


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({"metric": "sqeuclidean"}, [25, 100, Fraction("100.25")]),
        ({"metric": "cityblock"}, [7, 10, Fraction("10.5")]),
        ({"metric": "chebyshev"}, [4, 10, 10]),
        ({"scale": 1}, [5, 10, 10]),
        ({"coordinates": ["Y"]}, [4, 0, Fraction("0.5")]),
    ],
)
def test_options_of_points(files, options, cost):
    assert files.read("csv", POINTS, table="points", **options).cost[:3] == cost


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0,0\n3,4\n", ["1", "2"]),
        (saved([[0, 0], [3, 4]]), ["1", "2"]),
        (saved([[0, 0], [3, 4]], header="x,y", delimiter=","), ["1", "2"]),
        (",0,1\n0,0.0,0.0\n1,3.0,4.0\n", ["0", "1"]),
        ('"","x","y"\n"a",0,0\n"b",3,4\n', ["a", "b"]),
        ("a 0 0\nb 3 4\n", ["a", "b"]),
        ("x;y;ID\n0,5;0;7\n3,5;4;9\n", ["7", "9"]),
        ("1.5\n6.5\n", ["1", "2"]),
        ("x,y\n0 km,$0\n3 km,$4\n", ["1", "2"]),
        ("Our sites\n\nx,y,remark\n0,0,new\n3,4,\n", ["1", "2"]),
    ],
)
def test_points_as_tools_save_them(files, text, names):
    model = files.read("csv", text, table="points")
    assert (model.row_names, model.cost) == (names, [5])


def test_the_default_scale_follows_the_bulk_and_keeps_whole_numbers(files):
    def scale(*values):
        return files.read("csv", "\n".join(map(str, values)), table="points").reading["scale"]

    assert scale(0, "0.001") == 10**10 and scale(0, 10**12) == scale(5, 5) == 1
    assert scale(0.5, 1.5, 2.5, 3.5, 4.5, 10**9) == 10**5 and scale(0.5, 1e9) == "0.01"


def test_two_groups(files):
    text = "id,treated,age\na,0,30\nb,1,41\nc,0,45\nd,0,60\ne,1,29\n"
    model = files.read("csv", text, table="points", group="treated")
    assert model.row_names == [*"beacd"] and model.row_lower == [1, 1, None, None, None]
    assert model.cost == [11, 4, 19, 1, 16, 31]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x,y\n1,2\n3,NaN\n", {}, "line 3: 'NaN' in column 'y' is not a number"),
        ("nan,2\n3,4\n", {}, "line 1: 'nan' in column '1' is not a number"),
        ("x,y\n1,2\n3,inf\n", {}, "line 3: 'inf' in column 'y' is not a number"),
        ("x,y\n1,2\n3\n", {}, "line 3: column 'y' is blank"),
        ("5,2\n3,4,5\n6,7\n8,9\n", {}, "line 2: the table is ragged: this row has 3 cells"),
        ("x,y\n1,2\n3,4\n5,6\n", {}, "the number of points is odd (3)"),
        ("x,y\n", {}, "the table has a header, but no points"),
        ("id,x\na,1\na,2\n", {}, "line 3: two points have the name 'a'"),
        ("x,y\nkm,km\n1,2\n", {}, "line 2: 'km' in column 'x' is not a number"),
        ("1,5\n2,7\n3,1\n4,8\n", {}, "column '1' counts the rows: give --id 1"),
        ("0,1\n0.5,2\n", {}, "give --header or --no-header"),
        (POINTS, {"coordinates": ["z"]}, "the table has no column 'z'"),
        (POINTS, {"coordinates": ["x", "X"]}, "each named once"),
        (POINTS, {"group": "x"}, "line 4: column 'x' must hold two groups, but '10' is a third"),
        (POINTS, {"scale": 0}, "--scale must be positive"),
        (POINTS, {"scale": "1e200"}, "more than 100 digits"),
        (POINTS, {"capacity": "x"}, "--capacity does not apply to a table of points"),
    ],
)
def test_bad_points(files, text, options, message):
    assert message in files.refusal("csv", text, table="points", **options)


def test_options_of_points_need_such_a_table(files):
    assert "--metric does not apply to tables without --points" in files.refusal(
        "csv", "a,b,1\n", metric="cityblock"
    )
    assert "--points does not apply to DIMACS" in files.refusal(
        "col", "p edge 2 0\n", table="points"
    )


def framed(top, labels, diagonal="0", separator=","):
    rows = [[diagonal if i == j else str(x) for j, x in enumerate(r)] for i, r in enumerate(MATRIX)]
    rows = [[label, *row] for label, row in zip(labels, rows)] or rows
    return top + "".join(separator.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (saved(MATRIX), "1234"),
        (saved(MATRIX, delimiter=",", header="distances"), "1234"),
        (framed(",a,b,c,d\n", "abcd"), "abcd"),
        (framed(",0,1,2,3\n", "0123"), "0123"),
        (framed("0,1,2,3\n", ""), "0123"),
        (framed("a,b,c,d\n", ""), "abcd"),
        (framed("", "abcd"), "abcd"),
        (framed('"a" "b" "c" "d"\n', ['"a"', '"b"', '"c"', '"d"'], separator=" "), "abcd"),
        (framed("from/to,7,5,3,9\n", "7539"), "7539"),
        (framed("", "", ""), "1234"),
        (framed("sep=;\nDistances;;;;\n\n;A;B;C;D\n", "abcd", separator=";"), "abcd"),
        (framed(",a,b,c,d\n", "abcd").replace("\n", ",\n"), "abcd"),
        (framed(",a,b,c,d\n", "abcd", "NaN"), "abcd"),
        (framed("", "", "-", ";").replace(".", ","), "1234"),
    ],
)
def test_matrices_as_tools_save_them(files, text, names):
    model = files.read("csv", text, table="matrix")
    assert (model.row_names, model.cost) == ([*names], UPPER)


def test_a_first_row_that_counts_may_be_distances(files):
    text = saved(abs(np.arange(4)[:, None] - np.arange(4)), fmt="%d", delimiter=",")
    assert files.read("csv", text, table="matrix").cost == [1, 2, 3, 1, 2, 1]
    assert "give --header or --no-header" in files.refusal("csv", text, table="assignment")


def test_infinity_forbids_and_rounding_is_forgiven(files):
    model = files.read(
        "csv", "0,inf,0.3\ninf,0,2\n0.30000000000000004,2,0", table="matrix", problem="max-weight"
    )
    assert (model.column_names, model.cost) == (["x_1_3", "x_2_3"], [Fraction("0.3"), 2])
    assert "forbids its pair" in files.warnings and "only up to rounding" in files.warnings


def test_what_is_passed_over_or_doubtful_gets_a_warning(files):
    files.read("csv", "id,x,sex\nAnn,1,f\nTotal,2,m\n", table="points")
    assert "'sex' holds no numbers" in files.warnings and "looks like a sum" in files.warnings
    text = "0;1.234,5\n1 234,5;0\n"
    assert files.read("csv", text, table="matrix").cost == [Fraction("1234.5")]


def test_an_assignment_uses_up_the_smaller_side(files):
    model = files.read("csv", ",cook,wash\nAnn,1,2\nBob,3,4\nCy,5,6\n", table="assignment")
    assert model.row_lower == [None, None, None, 1, 1] and model.column_names[1] == "x_Ann_wash"
    model = files.read("csv", "5,2\n3,4\n", table="assignment")
    assert model.row_names == ["r1", "r2", "c1", "c2"] and model.row_lower == [1] * 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,5\n6,0\n", "line 2: the matrix is not symmetric: from '1' to '2' it has 5, and back 6"),
        ("0,5\ninf,0\n", "line 2: the matrix is not symmetric"),
        ("0,5\nnan,0\n", "line 2: the entry in column 1 of the matrix is nan"),
        ("0,5\n,0\n", "line 2: the entry in column 1 of the matrix is blank"),
        ("0,5\n1_0,0\n", "line 2: "),
        ("0,1e999\n5,0\n", "line 1: '1e999' in column 2 of the matrix is not a decimal below"),
        ('0,"1,200"\n"1,200",0\n', "line 1: '1,200' has two meanings"),
        ("0;1.200\n1.200,5;0\n", "line 2: the matrix has both decimal marks"),
        ("0,5,6\n5,0\n6,7,0\n", "line 2: the matrix is ragged: this row has 2 entries, not 3"),
        ("0,5,6\n5,0,7\n", "the matrix has 2 rows and 3 columns, but must be square"),
        ("0,5,6\n5,0,7\n6,7,0\n", "the number of points is odd (3)"),
        (",a,b\nb,0,1\na,1,0\n", "line 2: this is row 'b', but the column in its place is 'a'"),
        (",a,a\na,0,1\na,1,0\n", "line 1: two points have the name 'a'"),
        ("a,b\n", "the table has a header, but no rows"),
        ('0,"5\n5,0\n', "line 1: a quotation mark is out of place"),
    ],
)
def test_bad_matrices(files, text, message):
    assert message in files.refusal("csv", text, table="matrix")
