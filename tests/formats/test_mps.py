import random

import pytest
from gmpy2 import mpq

from oddcheck.formats.matrix import ColumnNumbers
from support.model_views import columns_of, rows_of

BIG = 10**39 + 7


def mps(columns=" x obj 1 r 1", rows=" N obj\n L r", rest="", head="NAME t"):
    return f"{head}\nROWS\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


def test_numbers_are_exact(files):
    text = mps(f" x obj 0.1 r {BIG}\n y obj 1.5E2 r -1/3", rest="RHS\n rhs obj 2.5 r 1e-30")
    model = files.read("mps", text)
    assert (model.name, model.offset, model.cost) == ("t", mpq(-5, 2), [mpq(1, 10), 150])
    assert rows_of(model) == {"r": (None, {"x": BIG, "y": mpq(-1, 3)}, mpq(1, 10**30))}
    assert type(model.cost[1]) is int and not files.warnings


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [
        ("L", 2, (3, 5)),
        ("L", -2, (3, 5)),
        ("G", -2, (5, 7)),
        ("E", 2, (5, 7)),
        ("E", -2, (3, 5)),
        ("E", 0, (5, 5)),
        ("E", "-inf", (None, 5)),
    ],
)
def test_ranges(files, kind, width, sides):
    text = mps(rows=f" N obj\n {kind} r", rest=f"RHS\n r 5\nRANGES\n set r {width}")
    assert rows_of(files.read("mps", text))["r"][::2] == sides


@pytest.mark.parametrize(
    ("bounds", "expected", "warning"),
    [
        (" UP b x 4", (0, 4, False), ""),
        (" up x 4\n lo x -1", (-1, 4, False), ""),
        (" UP b x -4", (0, -4, False), "keeps its lower bound 0"),
        (" UP b x -4\n MI b x", (None, -4, False), ""),
        (" FX b x 2.5", (mpq(5, 2), mpq(5, 2), False), ""),
        (" FR x", (None, None, False), ""),
        (" BV b x $ a comment", (0, 1, True), ""),
        (" BV x 1", (0, 1, True), ""),
        (" LI b x 2", (2, None, True), ""),
        (" UI b x 2 * a comment", (0, 2, True), ""),
        (" LO b x -Infinity\n UP b x +inf", (None, None, False), ""),
        (" UP b x 1e+30", (0, None, False), "read as infinity"),
        (f" UP b x {10**30}", (0, 10**30, False), "finite here"),
        (" UP b x 1e20", (0, None, False), "read as infinity"),
        (" UP b x 1\n UP b x 2", (0, 2, False), "last value counts"),
        (" UP b x 1\n UP other x 2", (0, 1, False), "'other' is ignored"),
        (" UP b typo 1", (0, None, False), "'typo' appears only in BOUNDS"),
    ],
)
def test_bounds(files, bounds, expected, warning):
    assert columns_of(files.read("mps", mps(rest=f"BOUNDS\n{bounds}")))["x"][1:] == expected
    assert warning in files.warnings and bool(warning) == bool(files.warnings)


def test_marked_columns_are_binary_only_without_any_bound(files):
    columns = " m 'MARKER' 'INTORG'\n x r 1\n* 'MARKER'\n y r 1\n m 'MARKER' 'INTEND'\n z r 1"
    model = files.read("mps", mps(columns, rest="BOUNDS\n LO b y 0"))
    assert (model.upper, model.integer) == ([1, None, None], [True, True, False])
    assert "such as 'x', are 0 or 1" in files.warnings


@pytest.mark.parametrize("head", ["OBJSENSE MAX", "NAME\nOBJSENSE\n    maximize", "OBJSENSE\nMAX"])
def test_sense(files, head):
    assert files.read("mps", mps(head=head)).maximize


def test_pulp_comment_on_the_sense_is_pointed_out(files):
    assert not files.read("mps", mps(head="*SENSE:Maximize\nNAME t")).maximize
    assert "does not maximise" in files.warnings


def test_objname_picks_the_objective(files):
    text = mps(" x a 1 b 2", " N a\n N b", head="OBJNAME b")
    model = files.read("mps", text)
    assert (model.cost, model.rows) == ([2], 0)
    assert "'a' is dropped" in files.warnings


def test_repeated_entries_and_columns_add_up(files):
    model = files.read("mps", mps(" x r 1\n y r 1 r -1\n x r 0.5 obj 2\n x r 0.5 obj 3\n z r 0"))
    assert (rows_of(model)["r"][1], model.cost) == ({"x": 2}, [5, 0, 0])
    assert "line 8: the column 'x' appears again" in files.warnings and "add up" in files.warnings


def test_a_column_is_integer_if_any_part_is_marked(files):
    model = files.read(
        "mps", mps(" x r 1\n y r 1\n z r 1\n m 'MARKER' 'INTORG'\n z obj 1\n x obj 1")
    )
    assert model.integer == [True, False, True]


def test_fixed_format_with_blanks_in_and_for_names(files):
    columns = "    my x      the cost  2              row 1     3\n              row 2     4"
    rest = "RHS\n              row 1     5\nBOUNDS\n UP           my x      6"
    model = files.read("mps", mps(columns, " N  the cost\n L  row 1\n E  row 2", rest))
    assert columns_of(model) == {"my x": (2, 0, 6, False)}
    assert rows_of(model) == {"row 1": (None, {"my x": 3}, 5), "row 2": (0, {"my x": 4}, 0)}


def test_fixed_format_never_cuts_a_number_short(files):
    text = mps("    my x      r         12345678901234", " N  my obj\n L  r")
    assert files.refusal("mps", text).startswith("line 6: the line does not keep to the columns")


def test_lines_of_two_and_four_fields_are_not_mistaken_for_two_of_three(files):
    assert files.refusal("mps", mps(" x r\n 1 y r 1")).startswith("line 6: expected a name")


def test_keywords_as_names_and_an_indented_file(files):
    text = mps(" RHS r 1\n NAME r 2\nENDATA r 3")
    assert files.read("mps", text).column_names == ["RHS", "NAME", "ENDATA"]
    indented = "".join(f"  {line}\n" for line in mps(" NAME r 2").splitlines())
    assert files.read("mps", indented).column_names == ["NAME"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (mps(rest="QUADOBJ\n x x 1"), "line 7: quadratic terms (QUADOBJ) are not supported"),
        (mps(rest="QCMATRIX r\n x x 1"), "line 7: quadratic terms"),
        (mps() + "NAME t\nQUADOBJ\n x x 1\nENDATA\n", "line 10: quadratic terms"),
        (mps(rest="SOS\n S1 SOS s 1"), "line 7: SOS constraints"),
        (mps(" S1 s 'MARKER' 'SOSORG'"), "line 6: SOS constraints"),
        (mps(rest="INDICATORS\n IF r x 1"), "line 7: indicator constraints"),
        (mps(rest="BOUNDS\n SC b x 4"), "line 8: semi-continuous columns"),
        (mps(rest="BOUNDS\n XX b x 4"), "line 8: 'XX' is not a bound type"),
        (mps(rest="BOUNDS\n LO b x inf"), "'x' must be at least +infinity"),
        (mps(rest="SURPRISE\n x x 1"), "line 7: expected a name"),
        (mps(" x r 1\n x nope 1"), "line 7: the row 'nope' is not declared"),
        (mps(" x r 1_000"), "line 6: '1_000' is not a number"),
        (mps(" x r ١٢"), "line 6: '١٢' is not a number"),
        (mps(" x r nan"), "line 6: 'nan' is not a number"),
        (mps(rows=" N obj\n L r\n G r"), "line 5: the row 'r' is declared twice"),
        (mps(rows=" Q r"), "line 3: 'Q' is not a row type"),
        (mps(rest="RHS\nRHS"), "line 8: the section RHS appears twice"),
        (mps(head="OBJSENSE UP"), "line 1: OBJSENSE must be MAX or MIN"),
        (mps(head="OBJNAME r"), "OBJNAME names 'r'"),
        (mps().removesuffix("ENDATA\n"), "line 7: the file ends without ENDATA"),
        (mps() + mps(), "line 10: the file goes on after ENDATA"),
    ],
)
def test_refusals(files, text, message):
    assert files.refusal("mps", text).startswith(message)


def test_line_numbers_hold_across_blocks(files):
    columns = "".join(f" x{j} r 1\n" for j in range(9000))
    assert files.refusal("mps", mps(columns + " y r one")).startswith("line 9006: 'one'")


@pytest.mark.parametrize("seed", range(200))
def test_columns_are_numbered_as_they_first_appear(seed):
    rng, names, expected = random.Random(seed), [], {}
    numbers, pool = ColumnNumbers(names), [f"x{j}" for j in range(5, 16)] + ["", "y"]
    for _ in range(6):
        first = rng.choice([0, len(names), max(0, len(names) - 1)])
        block = [name for name in pool[first : first + 3] for _ in range(rng.choice([1, 1, 2]))]
        block = rng.sample(pool, 3) if rng.random() < 0.1 else block
        assert list(numbers.of(block)) == [expected.setdefault(n, len(expected)) for n in block]
        assert names == list(expected)
        assert [name in numbers for name in pool] == [name in expected for name in pool]
