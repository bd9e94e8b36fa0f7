"""Files as other tools save them, and certificates for files whose reading has changed."""

import json
import tracemalloc
from pathlib import Path

import pytest
from gmpy2 import mpq

from oddcheck import Rejected, verify
from oddcheck.formats import describe_reading, read_model
from oddcheck.formats.degrees import read_degrees
from oddcheck.limits import DEFAULT_LIMITS
from oddcut.cli import main
from support.model_views import columns_of, rows_of

SAMPLES = Path(__file__).parent / "samples"
RELEASED = Path(__file__).parent / "released"  # files, with the proofs that version 0.1.0 wrote


@pytest.mark.parametrize(
    ("command", "answer", "reading"),
    [
        ("commented_edge.csv --problem max-weight", "18", {"problem": "max-weight"}),
        ("comment_num.txt", "5", {"problem": "perfect"}),
        ("nx_default.txt", "5", {"problem": "perfect"}),
        ("pd_numeric_header.csv --header", "5", {"problem": "perfect", "header": True}),
        ("infinite_cost.csv", "11", {"problem": "perfect"}),
        ("huge_bound.mps", "unbounded", {"infinity": "1e20"}),
        ("huge_bound.mps --infinity off", "9" * 21, {"infinity": "off"}),
        ("pulp_maximise.mps --maximize --infinity off", "9", {"maximize": True}),
        ("no_objective.lp", "0", {}),
        ("nlines.col", "2", {"problem": "perfect"}),
        ("edgedata.tsp", "6", {"problem": "perfect"}),
    ],
)
def test_solved_and_checked(command, answer, reading, tmp_path, capsys):
    (name, *options), proof = command.split(), tmp_path / "proof.json"
    assert main(["solve", str(SAMPLES / name), *options, "--json", "-c", str(proof)]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["objective"] or report["status"]) == answer
    verdict = verify(proof, SAMPLES / name)
    assert verdict.model.reading == reading
    assert verdict.details.get("problem") == describe_reading(reading)
    assert bool(reading) == ("problem" in verdict.details)


@pytest.mark.parametrize("proof", sorted(RELEASED.glob("*.proof.json")), ids=lambda p: p.name)
def test_released_certificates_pass_unless_plainly_misread(proof):
    model = RELEASED / proof.name.removesuffix(".proof.json")
    assert verify(proof).status == "optimal"
    if model.name == "commented_edge.csv":
        with pytest.raises(Rejected, match="it has no column 'x_#A_D'"):
            verify(proof, model)
    else:
        shown = verify(proof, model).details.get("problem", "")
        assert ("finite but inf and 1e30" in shown) == model.name.startswith(("huge", "capacity"))


BODY = "1,2,9\n3,4,0.5\n"
BLANKS = BODY.replace(",", " ")
SAME_GRAPH = {
    "comment with numbers": "# 4 nodes, 2 edges, 1 graph\n" + BODY,
    "comment with a quotation mark": '# "all, of it\n' + BODY + '# a,"b\n',
    "commented edges": "#1,3,7\n" + BODY + "  # 1,4,7\n#2,4,7\n",
    "commented header": "u,v,weight\n#u,v,cost\n" + BODY,
    "sentence": "# weight in km\n" + BLANKS,
    "KONECT": "% sym weighted\n% 2 4 4\n" + BLANKS,
    "remarks": "u,v,weight\n1,2,9 # first, and best\n3,4,0.5,# last\n",
    "remarks between blanks": "u v weight\n1 2 9 # 1, 2, 3\n3 4 0.5#x\n",
    "NumPy's header": "# cost u v\n9 1 2\n0.5 3 4\n",
    "NumPy's header and commas": "# weight,u,v\n9,1,2\n0.5,3,4\n",
    "networkx": "1 2 {'weight': 9}\n3 4 {'weight': 0.5}\n",
    "networkx and NumPy": "1,2,{'a': (1, 2), 'weight': np.int64(9)}\n3,4,{'weight': 5e-1} # x\n",
    "networkx and text": "# g\n1\t2\t{'s': \"'}, #\", 'weight': 9}\n3\t4\t{'weight': 0.5}\n",
    "pandas": ",0,1,2\n0,1,2,9\n1,3,4,0.5\n",
    "dollars": "u,v,price\n1,2,$9\n3,4,$0.50\n",
    "euros": "1;2;9,00 €\n3;4;0,50 €\n",
    "percentages": "1,2,900%\n3,4,50%\n",
    "a unit": "u,v,distance\n1,2,9 km\n3,4,0.5km\n",
    "infinite weights": "1,2,9\n1,3,Inf\n2,4,-infinity\n3,4,0.5\n",
}


@pytest.mark.parametrize("text", SAME_GRAPH.values(), ids=SAME_GRAPH)
def test_one_graph_in_many_spellings(files, text):
    model = files.read("txt", text)
    assert columns_of(model) == {"x_1_2": (9, 0, 1, True), "x_3_4": (mpq(1, 2), 0, 1, True)}
    assert (sorted(model.row_names), model.reading) == (list("1234"), {"problem": "perfect"})


@pytest.mark.parametrize(
    ("text", "reading", "costs", "warning"),
    [
        ("a,b,1\n#c,d,2\n", {}, {"x_a_b": 1}, "give --no-comments"),
        ("a,b,1\n#c,d,2\n", {"comments": False}, {"x_a_b": 1, "x_#c_d": 2}, ""),
        ('a,b,1\n"#c",d,2\n', {}, {"x_a_b": 1, "x_#c_d": 2}, ""),
        ("a,#c,1\n#c,d,2\n", {}, {"x_a_#c": 1, "x_#c_d": 2}, "give --comments"),
        ("a,#c,1\n#c,d,2\n", {"comments": True}, {"x_a_#c": 1}, ""),
        ("u,v,weight\n#1,a,1\n#2,b,2\n", {}, {"x_#1_a": 1, "x_#2_b": 2}, "give --comments"),
        ("u,v,weight\n#1,a,1\n", {}, {"x_#1_a": 1}, "give --comments"),
        ("a,b,1\n#N/A,d,2\n", {}, {"x_a_b": 1, "x_#N/A_d": 2}, "a missing value"),
        ('"a\n# b",c,1\n', {}, {"x_a # b_c": 1}, "with no comment in it"),
        ("0,1,2\n0,2,5\n", {}, {"x_0_1": 2, "x_0_2": 5}, "header that pandas writes"),
        ("0 1 2\n2 3 5\n", {}, {"x_0_1": 2, "x_2_3": 5}, ""),
        ("0,1,2\nAnn,Bob,5\n", {}, {"x_Ann_Bob": 5}, "the weight is '2'"),
        (",0,1\n0,1,2\n1,0,3\n", {}, {"x_1_2": 1, "x_0_3": 1}, "each edge weighs 1"),
        (",a,b\n0,1,2\n1,0,3\n", {}, {"x_1_2": 1, "x_0_3": 1}, "each edge weighs 1"),
        ("a b {}\nb c {'weight': 3}\n", {}, {"x_a_b": 1, "x_b_c": 3}, ""),
        ("(0, 0) (0, 1) {'cost': 3}\n", {}, {"x_(0, 0)_(0, 1)": 3}, ""),
        ("price,u,v\n3,a,b\n", {}, {"x_a_b": 1}, "'price' has numbers, but is not the weight"),
        ("u,v,room\na,b,3A\nb,c,4B\n", {}, {"x_a_b": 1, "x_b_c": 1}, "'room' has numbers"),
        ('a,b,"-$1,200.50"\n', {}, {"x_a_b": mpq(-2401, 2)}, "without their '$'"),
        ("a,b,Inf\n", {}, {}, "forbids its pair"),
    ],
)
def test_doubts_are_named(files, text, reading, costs, warning):
    model = files.read("csv", text, **reading)
    assert dict(zip(model.column_names, model.cost)) == costs
    assert warning in files.warnings if warning else not files.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2\n1,2,9\n", "line 1: is this an edge, or the header that pandas writes?"),
        ("0,1,2\n0,1,9\n0,2,3\n", "line 1: is this an edge, or the header that pandas writes?"),
        ("u,v,trip\na,b,9 km\n", "is column 'trip', with '9 km', the weight?"),
        ("u,v,price,year\na,b,$9,2020\n", "is column 'price', with '$9', the weight?"),
        ("u,v,weight\na,b,$9\nc,d,€9\n", "line 2: '$9' in column 'weight' is not a number"),
        ("0 9 2\n9 0 7\n2 7 0\n", "this looks like a matrix"),
        (",a,b,c\na,0,9,2\nb,9,0,7\nc,2,7,0\n", "this looks like a matrix"),
        ("a b {'weight': 1}\nc d e {}\n", "line 2: expected two vertices"),
        ("a b {'weight': 1}\nc d {'weight': 1\n", "line 2: expected two vertices"),
        ("a b {'weight': 1}\nc d {'weight': None}\n", "line 2: 'None' in column 'weight'"),
    ],
)
def test_refused(files, text, message):
    assert files.refusal("csv", text).startswith(message)


def test_a_forbidden_pair_keeps_its_vertices_and_leaves_the_side_rows(files):
    text = "u,v,weight,cost,most\na,b,inf,,\nb,c,1,5,Inf\nc,d,1,6,1e21\n"
    model = files.read("csv", text, capacity="most", constraints=[{"column": "4", "range": [0, 9]}])
    assert rows_of(model)["a"] == (1, {}, 1) and model.upper == [None, None]
    assert rows_of(model)["total_cost"] == (0, {"x_b_c": 5, "x_c_d": 6}, 9)
    assert model.graph.attributes["cost"] == ["5", "6"] and model.reading["infinity"] == "1e20"


def test_degrees_under_a_comment(files):
    path = str(files.write("degrees.txt", "# 2 of them\n# max name\n2 a\ninf b # any\n"))
    with pytest.raises(ValueError, match="'b' has no degree"):
        read_degrees(path, {}, DEFAULT_LIMITS, print)
    path = str(files.write("degrees.txt", "# 2 of them\n# max min name\n2 0 a\ninf 1 b # any\n"))
    assert read_degrees(path, {}, DEFAULT_LIMITS, print) == {"a": [0, 2], "b": [1, None]}


UPPER_BOUND = {
    "mps": "ROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP b x {}\nENDATA\n",
    "lp": "Minimize\n x\nBounds\n x <= {}\nEnd\n",
    "min": "p min 2 1\na 1 2 0 {} 1\n",
}


@pytest.mark.parametrize("extension", UPPER_BOUND)
@pytest.mark.parametrize(
    ("text", "rule", "bound", "recorded"),
    [
        ("1e20", "1e20", None, True),
        ("1.0000000000000000199e+30", "1e20", None, True),
        ("1e+30", "1e20", None, False),
        ("9.9e19", "1e20", 99 * 10**18, False),
        (f"{10**30}", "1e20", 10**30, False),
        (f"{10**20}.0", "off", 10**20, False),
        ("1e30", "off", 10**30, True),
        ("inf", "off", None, False),
    ],
)
def test_infinity(files, extension, text, rule, bound, recorded):
    content = UPPER_BOUND[extension].format(text)
    model = files.read(extension, content, infinity=rule)
    assert model.upper == [bound] and model.reading.get("infinity") == (rule if recorded else None)
    assert files.read(extension, content, **model.reading) == model


def test_huge_sides_are_infinite_but_costs_and_constants_are_not(files):
    model = files.read("lp", "min 1e25 x + 1e25\nst\n a: -1e21 <= x <= 3\n b: 1e21 >= 1e21 x\nend")
    assert (model.cost, model.offset) == ([10**25], 10**25)
    assert rows_of(model) == {"a": (None, {"x": 1}, 3), "b": (None, {"x": 10**21}, None)}
    text = "ROWS\n N c\n L a\n L b\nCOLUMNS\n x a 1\nRHS\n r c 1e25 a 1e25\nRANGES\n r b 1e22\n"
    model = files.read("mps", text + "ENDATA\n")
    assert (model.offset, model.row_lower, model.row_upper) == (-(10**25), [None] * 2, [None, 0])
    assert read_model(RELEASED / "huge_upper.json").upper == [None]
    assert files.refusal("lp", "min x st a: x >= 1e21\nend").endswith("(see --infinity)")


def test_maximize_only_settles_what_the_file_leaves_open(files):
    assert files.read("lp", "max x end", maximize=True).reading == {}
    stated = "OBJSENSE\n MIN\nROWS\n N c\nENDATA\n"
    for extension, text in ("lp", "min x end"), ("mps", stated):
        assert "says to minimise" in files.refusal(extension, text, maximize=True)


@pytest.mark.parametrize(
    ("head", "edges", "costs"),
    [
        ("TYPE: HCP\nEDGE_DATA_FORMAT: ADJ_LIST", "1 2 3 -1\n3 1 -1\n-1", [1, 1]),
        ("TYPE: HCP\nEDGE_DATA_FORMAT: EDGE_LIST", "3 1\n1 2\n-1", [1, 1]),
        (
            "EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
            "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n4 5\ninf",
            "1 2\n1 3\n2 3\n-1",
            [4, 5],
        ),
    ],
)
def test_tsplib_edges(files, head, edges, costs):
    text = f"DIMENSION: 3\n{head}\nEDGE_DATA_SECTION\n{edges}\nEOF\n"
    model = files.read("tsp", text)
    assert (model.column_names, model.cost) == (["x_1_2", "x_1_3"], costs)
    assert "--neighbours does not apply" in files.refusal("tsp", text, neighbours=1)


def test_dimacs_descriptions_and_infinite_weights(files):
    model = files.read("txt", "# a graph\np edge 3 2\nn 1 5\nv 1 0.5 0.5\ne 1 2 INF\ne 2 3 4\n")
    assert (model.column_names, model.cost, model.rows) == (["x_2_3"], [4], 3)


def test_a_vertex_without_edges_costs_little_more_than_its_name(files):
    tracemalloc.start()
    model = files.read("dimacs", "p edge 100000 0\n")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 110 * model.rows and model.graph.vertices[-1] == "100000"
