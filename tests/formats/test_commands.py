"""Tables and graphs through the command line, from the options to a checked certificate."""

import json
import re
from pathlib import Path

import pytest

from oddcheck.formats import read_model
from oddcut.cli import main
from support.model_views import rows_of

MANUAL = (Path(__file__).parents[2] / "docs" / "inputs.md").read_text().split("## Points")[0]
EDGES, CHOSEN, DEGREES = re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL)


@pytest.fixture(autouse=True)
def tables(files, monkeypatch):
    monkeypatch.chdir(files.folder)
    files.write("edges.csv", EDGES)
    files.write("degrees.csv", DEGREES)


def test_the_manuals_example(capsys):
    solve, check = re.findall(r"^    odd(?:cut|check) (.*)", MANUAL, re.MULTILINE)
    assert main(solve.split()) == 0
    assert Path("chosen.csv").read_text() == CHOSEN
    capsys.readouterr()
    assert main(["verify", *check.split()]) == 0
    assert "maximum-weight matching, with a total 'cost' of at most 500" in capsys.readouterr().out
    Path("edges.csv").write_text(EDGES.replace("400", "200"))
    assert main(["verify", *check.split()]) == 1


def test_a_certificate_needs_no_table_of_degrees(capsys):
    options = ["--degrees", "degrees.csv", "--problem", "max-weight", "--json"]
    assert main(["solve", "edges.csv", "-c", "proof.json", *options]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == "22"
    Path("degrees.csv").unlink()
    assert main(["verify", "proof.json", "--model", "edges.csv"]) == 0


@pytest.mark.parametrize(
    ("option", "name", "sides"),
    [
        ("--budget=cost=500", "total_cost", (None, 500)),
        ("--budget=COST <= 5e2", "total_cost", (None, 500)),
        ("--total=cost>=-2", "total_cost", (-2, None)),
        ("--total=weight==7", "total_weight", (7, 7)),
        ("--count=site=north=1..3", "count_site_north", (1, 3)),
        ("--count=site=north<=3", "count_site_north", (None, 3)),
        ("--count=site==south==2", "count_site_south", (2, 2)),
    ],
)
def test_convert_with_side_constraints(option, name, sides):
    assert main(["convert", "edges.csv", "-o", "out.lp.gz", option]) == 0
    assert rows_of(read_model("out.lp.gz"))[name][::2] == sides


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--budget", "cost>=5"], "expected something like cost=100"),
        (["--budget", "cost=lots"], "'lots' is not a number"),
        (["--budget", "price=5"], "no column 'price', only 'u', 'v'"),
        (["--budget", "site=5"], "line 2: 'north' in column 'site' is not a number"),
        (["--count", "site=north"], "expected something like"),
        (["--total", "cost=5..1"], "the range is empty"),
        (["--neighbours", "3"], "--neighbours does not apply to tables"),
        (["--columns", "u"], "two or three columns"),
        (["--degrees", "missing.csv"], "missing.csv: cannot read"),
        (["--degrees", "out.lp"], "is also an input"),
        (["--max-digits", "0"], "--max-digits must be positive"),
        (["-o", "out.txt"], "must end in .mps"),
    ],
)
def test_wrong_options(capsys, options, message):
    assert main(["convert", "edges.csv", "-o", "out.lp", *options]) == 2
    assert message in capsys.readouterr().err
    assert not Path("out.lp").exists()
