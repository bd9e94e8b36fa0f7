"""The certificates and model files that the release wrote open, whole."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import oddcheck
import oddcut
from oddcut.reductions import Hardness, read_reduction

MIXED = 10**26 + 1 + Fraction(1, 3) + 1 + Fraction(1, 35)


@pytest.mark.parametrize(
    "name, model, status, objective, trust",
    [
        ("matching.cert.json", "pairs.lp", "optimal", 15, "exact"),
        ("tall.cert.json", "link.lp", "optimal", 5, "exact"),
        ("branch-cut.cert.json", "cycle.lp", "optimal", 9, "exact"),
        ("graver.cert.json", "pairs.lp", "optimal", 15, "theorem"),
        ("algebraic.cert.json", "pairs.lp", "optimal", 15, "probabilistic"),
        ("infeasible.cert.json", "triangle.lp", "infeasible", None, "exact"),
        ("unbounded.cert.json", "ray.lp", "unbounded", None, "exact"),
        ("limit.cert.json", "split.lp", "limit", 64, "exact"),
        ("mixed.cert.json.gz", "mixed.json", "optimal", MIXED, "exact"),
        ("dimacs.cert.json", "square.edge", "optimal", 9, "exact"),
        ("flow.cert.json", "flow.min", "optimal", 7, "exact"),
        ("tsplib.cert.json", "box.tsp", "optimal", 14, "exact"),
        ("table.cert.json", "edges.csv", "optimal", 16, "exact"),
    ],
)
def test_certificates(name, model, status, objective, trust, run):
    verdict = oddcheck.verify(f"written/{name}", model)
    assert (verdict.status, verdict.objective, verdict.trust) == (status, objective, trust)
    run(f"report written/{name} -o page.html")
    assert status in Path("page.html").read_text(encoding="utf-8").lower()


def test_maps():
    verdict = oddcheck.verify(
        "written/reduction.cert.json", "cycle.lp", target="written/reduced.mps"
    )
    assert (verdict.status, verdict.trust) == ("reduction", "exact")
    reduction = read_reduction("written/reduction.cert.json")
    assert reduction.lift(oddcut.solve("written/reduced.mps").values) == [1, 1, 1, 1]

    verdict = oddcheck.verify(
        "written/hardness.cert.json", "subgraph.json", target="written/cycles.lp"
    )
    assert (verdict.status, verdict.trust) == ("hardness", "exact")
    hardness = read_reduction("written/hardness.cert.json")
    assert isinstance(hardness, Hardness)
    assert hardness.embedding(oddcut.solve(hardness.model).point) == {"a": 1, "b": 3}


@pytest.mark.parametrize("extension", ["mps", "lp", "json"])
def test_model_files(extension):
    assert oddcheck.verify("written/matching.cert.json", f"written/pairs.{extension}").bound == 15
    assert oddcut.solve(f"written/mixed.{extension}").objective == MIXED


def test_packed_files_and_the_options_of_a_table():
    assert oddcut.read("written/small.mps.gz") == oddcut.read("small.mps")
    assert oddcut.read("written/mixed.json") == oddcut.read("mixed.json")
    assert oddcut.solve("written/table.json").objective == 13


@pytest.mark.parametrize("start", ["pairs.sol", "matching.cert.json"])
def test_points(start, run):
    assert json.loads(run(f"solve pairs.lp --start written/{start} --json"))["objective"] == "15"
