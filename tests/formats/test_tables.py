import csv

import pytest
from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.formats import describe_reading, read_model
from oddcheck.formats.degrees import read_degrees
from oddcheck.limits import DEFAULT_LIMITS
from oddcut.io.writers.pairs import write_pairs
from support.model_views import columns_of, rows_of

BODY = "Zoë,Bob,1.5\nBob,Cy D,-2\nCy D,Zoë,1200.25\n"
CLEAN = "u,v,weight\n" + BODY
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
COLOURED = "u,v,weight,Cost (EUR),colour\na,b,1,10,red\nb,c,2,0.5,blue\nc,a,3,0,Red\n"

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("ë", "e\u0308", 1),
    "semicolons and decimal commas": EUROPEAN,
    "thousands": EUROPEAN.replace("1200", "1.200"),
    "thousands with a space": EUROPEAN.replace("1200", "1\u202f200").replace("-", "−"),
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"').replace("1200.25", '"1200,25"'),
    "stated separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Pairs, March 2031\nby ward\n\n" + EUROPEAN,
    "padded title": "Pairs,,\n,,\n" + CLEAN,
    "title and no header": "Pairs\n" + BODY,
    "no header": BODY,
    "letter case": "U,V,WEIGHT\n" + BODY,
    "other titles": "Patient A,Patient B,km\n" + BODY,
    "blank rows and comments": "\n# made today\n" + CLEAN.replace("\n", "\n,,\n\n") + "# end",
    "spaces": CLEAN.replace(",", " , "),
    "blank columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "row numbers": ",a,b,weight\n" + "".join(f"{k},{r}\n" for k, r in enumerate(BODY.splitlines())),
    "other order": "weight,target,source\n1.5,Bob,Zoë\n-2,Cy D,Bob\n1200.25,Zoë,Cy D",
    "blanks": BODY.replace("Cy D", '"Cy D"').replace(",", "  "),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(files, content):
    clean = files.read("csv", CLEAN)
    assert not files.warnings and clean.reading == {"problem": "perfect"}
    assert (clean.row_names, clean.cost) == (["Zoë", "Bob", "Cy D"], [mpq(3, 2), -2, mpq(4801, 4)])
    assert files.read("csv", content) == clean


@pytest.mark.parametrize(
    ("text", "message", "remedy", "cost"),
    [
        ('a,b,"1,200"\n', "line 1: '1,200' has two meanings", {"decimal": "point"}, [1200]),
        ("a;b;1.200\n", "line 1: '1.200' has two meanings", {"decimal": "comma"}, [1200]),
        ("a,b\nc,d\n", "line 1: is this a header or an edge?", {"header": False}, [1, 1]),
        ("a,b,km\na,b,2\n", "line 1: this looks like an edge", {"header": True}, [2]),
        ("a,b,1\nA,c,2\n", "line 2: 'a' and 'A' differ only", {"names": "exact"}, [1, 2]),
        ("id,a,b,weight\n1,x,y,4\n", "which columns are", {"columns": ["A", "3", "weight"]}, [4]),
        (b"a,\x81,1", "line 1: the text is in an unknown", {"encoding": "cp850"}, [1]),
    ],
)
def test_doubt_is_refused_and_an_option_settles_it(files, text, message, remedy, cost):
    assert files.refusal("csv", text).startswith(message)
    assert files.read("csv", text, **remedy).cost == cost


def test_loose_names(files):
    model = files.read("csv", "Ann,7,1\nANN,007,2\nann.,7.0,3\n", names="loose")
    assert model.row_names == ["Ann", "7"]


@pytest.mark.parametrize(
    ("text", "cost", "warning"),
    [
        ("u,v\n1,2\n", [1], "each edge weighs 1"),
        ("left,right\n1,2\n", [1], "each edge weighs 1"),
        ("a,b\nb,c\n", [1, 1], "each edge weighs 1"),
        ("u,v,colour\na,b,red\n", [1], "each edge weighs 1"),
        ("a;b;1,200\n", [mpq(6, 5)], "decimal comma"),
        ("a,b,1,5\n", [1], "the weight is '3'"),
        ("u,v,3\nv,u,4\n", [3, 4], "line 2: 'u' and 'v' are listed again"),
        ("u,v,benefit,cost\na,b,2,9\n", [2], "the weight is 'benefit'"),
        ("a,a,3\n", [3], "paired with itself"),
        ("a,#N/A,3\n", [3], "looks like a missing value"),
    ],
)
def test_choices_are_announced(files, text, cost, warning):
    assert files.read("csv", text).cost == cost
    assert warning in files.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "a,b,1,5\n", "line 5: the row has 4 cells, and the header 3"),
        (CLEAN + "a,b,n/a\n", "line 5: 'n/a' in column 'weight' is not a number"),
        (CLEAN + "a,b,1d3\n", "line 5: '1d3' in column 'weight' is not a number"),
        (CLEAN + "a,b,\n", "line 5: column 'weight' is blank"),
        (CLEAN + "Total,,7\n", "line 5: an edge needs two ends"),
        (CLEAN + 'a,"b,1\n', "line 5: a quotation mark"),
        (EUROPEAN + "a;b;1.5\n", "line 5: '1.5' in column 'weight' is not a number with"),
        ("x,y,\n" + BODY, "line 1: is this a title, or an edge without a weight?"),
        ("Zoë,Bob,?\n" + BODY, "line 1: this looks like an edge without a weight"),
        ("u,v,weight,Weight\na,b,1,2\n", "two columns have the title"),
        ("u,v,weight\n", "the table has a header, but no edges"),
        (CLEAN.encode() + b"\xff,a,1", "line 5: the text is not UTF-8 throughout"),
        (b"PK\x03\x04....", "this is a zip archive or a workbook"),
    ],
)
def test_refusals(files, text, message):
    assert files.refusal("csv", text).startswith(message)


def test_side_constraints_degrees_and_capacities(files):
    reading = {
        "constraints": [
            {"column": "cost", "range": [None, "7.5"]},
            {"column": "COLOUR", "value": "red", "range": [1, 2]},
        ],
        "degrees": {"a": [2, None], "alone": [0, 1]},
        "capacity": "weight",
    }
    model = files.read("csv", COLOURED, **reading)
    rows = rows_of(model)
    assert rows["total_Cost (EUR)"] == (None, {"x_a_b": 10, "x_b_c": mpq(1, 2)}, mpq(15, 2))
    assert rows["count_colour_red"] == (1, {"x_a_b": 1, "x_c_a": 1}, 2)
    assert [rows[name][::2] for name in ("a", "b", "alone")] == [(2, None), (1, 1), (0, 1)]
    assert columns_of(model)["x_c_a"] == (3, 0, 3, True)
    assert "'alone' is in the table of degrees, but has no edge" in files.warnings
    assert "total 'cost' of at most 7.5, with 1 to 2 edges whose" in describe_reading(model.reading)
    assert read_model(files.folder / "model.csv", model.reading) == model


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("vertex,degree\na,2\n", [2, 2]),
        ("a,2\n", [2, 2]),
        ("Who may have how many\nName;Max;Min\na;3;1,0\n", [1, 3]),
        ("a,1,3\n", [1, 3]),
        ("vertex,min,max\na,1,\n", [1, None]),
        ("ward,name,max\nEast,a,4\n", [None, 4]),
        ("person,partners\na,2\n", [2, 2]),
        ("a,2\na,3\n", "line 2: 'a' is listed twice"),
        ("a,1.5\n", "line 1: '1.5' is not a degree"),
        ("a,3,1\n", "line 1: the least degree is above"),
        ("a,1,2\nb,,\n", "line 2: 'b' has no degree"),
        ("a,1,2,3\n", "expected the columns"),
    ],
)
def test_degree_tables(files, text, expected):
    path = str(files.write("degrees.csv", text))
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            read_degrees(path, {}, DEFAULT_LIMITS, print)
    else:
        assert read_degrees(path, {}, DEFAULT_LIMITS, print) == {"a": expected}


def test_pairs_keep_names_and_stay_text(files):
    text = 'From,To,Score,=note\n=1+1,"Lee, Zoë",-0.5,@x\n+a,-b,2,-3\nc,d,1,e\n'
    path = files.folder / "pairs.csv"
    write_pairs(files.read("csv", text), [1, 1, 0], path)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(path.read_text("utf-8-sig").splitlines())) == [
        ["From", "To", "Score", "'=note"],
        ["'=1+1", "Lee, Zoë", "-0.5", "'@x"],
        ["'+a", "'-b", "2", "-3"],
    ]


def test_pairs_of_a_flow_say_how_much(files):
    path = files.folder / "pairs.csv"
    write_pairs(files.read("min", "p min 2 1\na 2 1 0 9 4\n"), [7], path)
    assert path.read_text() == "u,v,weight,times\n2,1,4,7\n"
    with pytest.raises(InputError, match="has pairs"):
        write_pairs(files.read("lp", "min x end"), [0], path)
