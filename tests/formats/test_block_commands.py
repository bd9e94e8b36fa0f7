"""The commands on files whose pairs are not listed."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import oddcut
from oddcheck.cli import main as oddcheck
from oddcheck.formats import read_model
from oddcheck.formats.distances import DIMENSIONS
from oddcut import options
from oddcut.cli import main


def tsplib(path, n, kind="EUC_2D", digits=0):
    rng = random.Random(n)
    points = (
        [round(rng.uniform(0, 80), digits) for _ in range(DIMENSIONS[kind])] for _ in range(n)
    )
    lines = [f"{k} {' '.join(map(str, point))}" for k, point in enumerate(points, 1)]
    head = f"NAME: some\nTYPE: TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n"
    Path(path).write_text(head + "\n".join(lines))
    return path


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("kind", DIMENSIONS)
@pytest.mark.parametrize("problem", ["perfect", "max-weight", "2-factor"])
def test_a_block_is_the_complete_graph(kind, problem):
    path = tsplib("a.tsp", 12, kind, digits=2)
    listed = read_model(path, {"problem": problem, "neighbours": 11})
    expected = oddcut.solve(listed)
    for model in read_model(path, {"problem": problem}), oddcut.read(path, problem=problem):
        result = oddcut.solve(model)
        assert (result.objective, result.certificate["version"]) == (expected.objective, 2)
        assert oddcut.verify(result.certificate, path).status == "optimal"
        assert oddcut.verify(result.certificate, model).status == "optimal"
        assert model.graph == listed.graph
        model.reading = listed.reading
        assert model == listed and model.objective(result.point) == result.objective


def test_a_certificate_that_lists_every_pair_is_about_the_same_file():
    path = tsplib("a.tsp", 10)
    certificate = oddcut.solve(read_model(path, {"neighbours": 9})).certificate
    del certificate["model"]["reading"]["neighbours"]
    assert certificate["version"] == 1 and oddcut.verify(certificate, path).status == "optimal"
    Path(path).write_text(Path(path).read_text().replace("\n3 ", "\n3 1"))
    with pytest.raises(oddcut.Rejected, match="the cost of column 'x_1_3'"):
        oddcut.verify(certificate, path)


def test_a_changed_model_is_solved_as_it_is():
    for model in read_model(tsplib("a.tsp", 8)), oddcut.read("a.tsp"):
        model.maximize = True
        assert (
            oddcut.solve(model).objective
            == oddcut.solve(oddcut.read("a.tsp", maximize=True)).objective
        )
        model.cost[0] = 10**6
        assert oddcut.solve(model).objective > 10**6


def test_small_blocks_are_expanded(capsys):
    tsplib("a.tsp", 10)
    assert main(["solve", "a.tsp", "-c", "c.json", "--sol", "a.sol", "--json"]) == 0
    objective = json.loads(capsys.readouterr().out)["objective"]
    assert oddcheck(["c.json", "--z3"]) == 0 and "z3: agrees" in capsys.readouterr().out
    for output in "a.mps", "a.lp", "a.json":
        assert main(["convert", "a.tsp", "-o", output]) == 0
        assert oddcheck(["c.json", "--model", output]) == 0
    assert main(["export-vipr", "c.json", "-o", "a.vipr"]) == 0
    assert (
        main(["reduce", "a.tsp", "--to", "perfect-matching", "-o", "r.json", "-c", "m.json"]) == 0
    )
    assert oddcheck(["m.json", "--model", "a.tsp"]) == 0
    assert main(["analyze", "a.tsp", "--proximity"]) == 0
    capsys.readouterr()
    for start in "a.sol", "c.json":
        assert main(["solve", "a.json", "--start", start, "--log", "--json"]) == 0
        printed = capsys.readouterr()
        assert json.loads(printed.out)["objective"] == objective and "warning" not in printed.err


def test_large_blocks_are_not(capsys, monkeypatch):
    """Here 780 pairs count as many."""
    monkeypatch.setattr(options, "PAIRS_EXPLAINED", 100)
    path, few = tsplib("a.tsp", 40), ["--max-count", "100"]
    outputs = ["-c", "c.json", "--sol", "a.sol", "--pairs", "p.csv"]
    assert main(["solve", path, *outputs, *few]) == 0
    assert (
        len(Path("p.csv").read_text().splitlines())
        == len(Path("a.sol").read_text().splitlines())
        == 21
    )
    assert main(["convert", path, "-o", "a.json", *few]) == 0
    assert main(["analyze", path, *few]) == 0
    assert main(["report", "c.json", "--model", path, "-o", "a.html", *few]) == 0
    assert "The certificate lists 20 of 780 pairs" in Path("a.html").read_text()
    assert oddcheck(["c.json", "--model", "a.json", "--z3", "--z3-size", "100", *few]) == 0
    printed = capsys.readouterr().out
    assert "40 rows, 780 columns" in printed and "z3: undecided" in printed
    for command in (
        ["convert", path, "-o", "a.mps"],
        ["export-vipr", "c.json", "-o", "a.vipr"],
        ["reduce", path, "--to", "perfect-matching", "-o", "r.json"],
        ["solve", path, "--start", "a.sol"],
        ["solve", path, "--method", "tall"],
        ["analyze", path, "--proximity"],
    ):
        assert main([*command, *few]) == 2
        assert "780 pairs, which are too many to list" in capsys.readouterr().err


@pytest.mark.parametrize("explained", [0, 1000])
def test_infeasibility_is_explained(explained, capsys, monkeypatch):
    monkeypatch.setattr(options, "PAIRS_EXPLAINED", explained)
    assert main(["solve", tsplib("a.tsp", 9)]) == 0
    assert "these 9 vertices need an odd total (9), and no edge leaves" in capsys.readouterr().out
    Path("m.csv").write_text(",a,b,c,d\nAnn,1,inf,inf,inf\nBob,2,inf,inf,inf\nCy,1,2,3,4\n")
    assert main(["solve", "m.csv", "--assignment"]) == 0
    reason = "need 2 edges in all: Ann, Bob; their only neighbours can take only 1: a"
    assert reason in capsys.readouterr().out


def test_tables_on_the_command_line(capsys):
    Path("p.csv").write_text("who,x,y\nAnn,0,0\nBob,9,0\nCy,0,1.5\nDi,9,2\n")
    Path("m.csv").write_text(
        ",Ann,Bob,Cy,Di\nAnn,0,9,1.5,9\nBob,9,0,9,2\nCy,1.5,9,0,9\nDi,9,2,9,0\n"
    )
    for file, *flags in ["p.csv", "--points", "--metric", "cityblock"], ["m.csv", "--matrix"]:
        assert main(["solve", file, *flags, "-c", "c.json", "--pairs", "out.csv"]) == 0
        assert Path("out.csv").read_text() == "u,v,weight\nAnn,Cy,1.5\nBob,Di,2\n"
        assert oddcheck(["c.json", "--model", file]) == 0
        Path(file).write_text(Path(file).read_text().replace("1.5", "1.25"))
        assert oddcheck(["c.json", "--model", file]) == 1
        assert "the cost of column 'x_Ann_" in capsys.readouterr().err


@pytest.mark.parametrize("unit", [1, 1 / 7])
def test_a_long_matrix_goes_through_files_as_arrays(unit, capsys):
    costs = np.random.default_rng(0).integers(10**6, size=(260, 270)) * unit
    np.savetxt("m.csv", costs, delimiter=",")
    best = costs[linear_sum_assignment(costs)].sum()
    assert main(["convert", "m.csv", "--assignment", "-o", "m.json"]) == 0
    assert main(["solve", "m.json", "-c", "c.json"]) == 0
    verdict = oddcut.verify("c.json", "m.json")
    assert float(verdict.objective) == pytest.approx(best, rel=1e-12)
    assert not isinstance(verdict.model.compact().blocks[0].matrix, list)
    assert main(["solve", "m.csv", "--assignment", "-c", "c.json"]) == 0
    assert oddcheck(["c.json", "--model", "m.csv"]) == 0
    costs[-1, -1] += 1
    np.savetxt("m.csv", costs, delimiter=",")
    assert oddcheck(["c.json", "--model", "m.csv"]) == 1
    assert "it differs in its distances, at entry 70200" in capsys.readouterr().err
