"""Solution files: oddcut's own, and both ways with HiGHS and SCIP."""

import csv
import random
from pathlib import Path

import highspy
import pyscipopt
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.errors import InputError
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.model import Model
from oddcut.cli import main
from oddcut.io.solution_reader import parse_solution
from oddcut.io.writers import write_model
from oddcut.io.writers.solution import write_solution

THIRD = "Maximize\n o: x + y\nSubject To\n a: 3 x <= 1\n b: y <= 2\nGeneral\n y\nEnd\n"
# Its optimum, 2/3, 5/7 and 2, is feasible in no number of decimals.
EXACT = "Max\n o: x + z + y\nst\n a: 3 x = 2\n b: y <= 2\n c: 7 z - y = 3\nGeneral\n y\nEnd\n"
BY_HIGHS = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 2\n"
NAMES = [
    "Ann Lee",
    "Ann_Lee",
    "b;=1+1",
    "c\x1b[31m",
    "Zoë",
    "名字",
    "o'x",
    "$9",
    "=A1",
    "a-b",
    "a+b",
    "t\tab",
]


def free_model(names):
    model = Model(offset=1)
    for name in names:
        model.add_column(name, 1, None, None, integer=False)
    return model


def parsed(model, text):
    return parse_solution(model, text, "m.sol", DEFAULT_LIMITS)


def highs_with(file):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(file) == highspy.HighsStatus.kOk
    return highs


def scip_with(file):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(file)
    return scip


def read_by_highs(file, solution):
    highs = highs_with(file)
    assert highs.readSolution(solution, 0) == highspy.HighsStatus.kOk
    return list(highs.getSolution().col_value)


def read_by_scip(file, solution):
    scip = scip_with(file)
    point = scip.readSolFile(solution)
    assert scip.checkSol(point, original=True)
    return [point[column] for column in sorted(scip.getVars(), key=lambda v: v.getIndex())]


def test_the_text_of_a_solution():
    write_solution(free_model("abcd"), [2, 0, mpq(1, 2), mpq(-2, 3)], "m.sol")
    text = "=obj= 2.83333333333333333e-0\na 2\nc 0.5\nd -0.66666666666666667e-0\n"
    assert Path("m.sol").read_text() == text


def test_any_point_comes_back_exactly():
    rng = random.Random(1)
    names = [*NAMES, "#x", "=obj=", "", " ", " a", "a", "a_b ", "a b", "a  b", "name", "x" * 300]
    for _ in range(200):
        model = free_model(rng.sample(names, 8))
        sizes = [10 ** rng.choice([1, 2, 9, 17, 40, 300]) for _ in range(16)]
        point = [mpq(rng.randint(-a, a), rng.randint(1, b)) for a, b in zip(sizes, sizes[8:])]
        point[0] = mpq(33333333333333333, 10**17)
        point = [value * rng.randint(0, 1) for value in point]
        write_solution(model, point, "m.sol")
        assert parsed(model, Path("m.sol").read_text()) == point


def test_fractions_and_names_with_blanks_are_read():
    assert parsed(free_model(["a b", "c"]), "=obj= 4/3\n# note\n#\na b 1/3\n") == [mpq(1, 3), 0]


@pytest.mark.parametrize("peer", [read_by_highs, read_by_scip])
def test_peers_read_fractions(peer):
    Path("m.lp").write_text(THIRD)
    assert main(["solve", "m.lp", "--sol", "m.sol"]) == 0
    assert peer("m.lp", "m.sol") == pytest.approx([1 / 3, 2], rel=1e-15)


@pytest.mark.parametrize("peer", [read_by_highs, read_by_scip])
def test_peers_read_long_fractions_under_the_names_of_the_users_file(peer):
    model, point = free_model(["x[1]", "name1", "a-b", "#c"]), [mpq(10**60, 3**126), 1, -2, 3]
    write_model(model, "m.mps")
    write_solution(model, point, "m.sol")
    assert " x[1] " in Path("m.mps").read_text()
    assert peer("m.mps", "m.sol") == pytest.approx(list(map(float, point)))
    write_model(model, "m.lp")
    write_solution(oddcut.read("m.lp"), point, "m.sol")
    assert parsed(model, Path("m.sol").read_text()) == point


@pytest.mark.parametrize("style", ["scip", 0, 1, 2, 4])
def test_we_read_theirs_without_the_noise(style):
    Path("m.lp").write_text(EXACT)
    if style == "scip":
        (scip := scip_with("m.lp")).optimize()
        scip.writeBestSol("m.sol")
    else:
        (highs := highs_with("m.lp")).run()
        highs.writeSolution("m.sol", style)
    assert parsed(oddcut.read("m.lp"), Path("m.sol").read_text()) == [mpq(2, 3), mpq(5, 7), 2]


@pytest.mark.parametrize("style", [0, 1, 2, 4])
def test_the_duals_of_a_linear_program_are_not_its_point(style):
    Path("m.lp").write_text(EXACT.replace("General\n y\n", ""))
    (highs := highs_with("m.lp")).run()
    highs.writeSolution("m.sol", style)
    assert parsed(oddcut.read("m.lp"), Path("m.sol").read_text()) == [mpq(2, 3), mpq(5, 7), 2]


def test_a_start_from_highs(capsys):
    Path("m.lp").write_text(THIRD)
    Path("m.sol").write_text(BY_HIGHS + "x 0\ny 1.9999999997\n")
    assert main(["solve", "m.lp", "--start", "m.sol"]) == 0
    assert "objective  7/3\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    "text, message",
    [
        ("q 1", "line 1: expected a column"),
        ("\n", "holds no point"),
        ("x", "line 1: expected a column"),
        ("x 1\nx 2", "line 2: the column"),
        ("x 1.x5e-0", "line 1: '1.x5e-0' is not a number"),
        (BY_HIGHS + "x 0\n", "line 7: expected 2 columns, found 1"),
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", "holds no point"),
        ("solution status: infeasible\nno solution available\n", "holds no point"),
        ("c Problem: m\nc Status: INTEGER EMPTY\ns mip 0 2 n 0\ne o f\n", "holds no point"),
    ],
)
def test_files_without_a_point(text, message):
    with pytest.raises(InputError, match=message):
        parsed(free_model("xy"), text)


@pytest.mark.parametrize("converted", ["m.mps", "m.lp"])
def test_a_tables_names_are_spelt_alike_and_stay_text(converted):
    edges = [[u, v, "1"] for u, v in zip(NAMES[::2], NAMES[1::2])]
    with open("in.csv", "w", newline="") as file:
        csv.writer(file).writerows([["u", "v", "weight"], *edges])
    assert main(["solve", "in.csv", "--names=exact", "--sol", "m.sol", "--pairs", "p.csv"]) == 0
    assert main(["convert", "in.csv", "--names=exact", "-o", converted]) == 0
    names = [line.split()[0] for line in Path("m.sol").read_text().splitlines()[1:]]
    assert names == oddcut.read(converted).column_names and "x_Zoë_名字" in names
    assert read_by_highs(converted, "m.sol") == read_by_scip(converted, "m.sol") == [1] * 6
    assert main(["solve", "in.csv", "--names=exact", "--start", "m.sol"]) == 0
    pairs = Path("p.csv").read_text()
    assert '\n"b;=1+1",c\\x1b[31m,1\n' in pairs and "\n'=A1,a-b,1\n" in pairs
    assert "\x1b" not in pairs + Path("m.sol").read_text() + Path(converted).read_text()
    assert main(["solve", "in.csv", "--names=exact", "-c", "proof.json"]) == 0
    assert main(["export-vipr", "proof.json", "-o", "m.vipr"]) == 0
    assert " ".join(names) in Path("m.vipr").read_text()


def test_numbered_vertices_keep_their_names_in_mps():
    Path("in.csv").write_text("u,v,weight\n1,2,5\n")
    assert main(["solve", "in.csv", "-c", "proof.json"]) == 0
    assert main(["convert", "in.csv", "-o", "m.mps"]) == 0
    assert oddcut.verify("proof.json", "m.mps").objective == 5
