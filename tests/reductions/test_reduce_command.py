"""`oddcut reduce` and `oddcut lift`, as a user runs them."""

import json
from itertools import combinations
from pathlib import Path

import pytest
from gmpy2 import mpq

from benchmarks.exact_matchings import matching_model
from oddcheck.cli import main as oddcheck
from oddcut.cli import main as oddcut
from oddcut.io.writers import write_model
from oddcut.paper.reductions.stage import KINDS
from support.near_matchings import from_matrix

TRAPS = Path(__file__).parents[1] / "traps"


@pytest.fixture(autouse=True)
def model_file():
    sides = [([1, 2, 3, 1, 3, 2], None, 4), ([2, 0, 1, 1, 1, 0], 1, 2)]
    model = matching_model(4, list(combinations(range(4), 2)), sides, [4, -1, 3, mpq(5, 2), 5, 1])
    model.maximize, model.offset = True, 10
    write_model(model, "in.lp")


def run(line):
    return oddcut(line.split())


@pytest.mark.parametrize("name", ["out.mps", "out.lp", "out.json.gz"])
@pytest.mark.parametrize("kind", KINDS)
def test_reduce_solve_lift_and_check(kind, name, capsys):
    assert run(f"reduce in.lp --to {kind} -o {name} -c map.json") == 0
    assert oddcheck(["map.json", "--model", "in.lp", "--target", name, "--require", "exact"]) == 0
    assert run(f"solve {name} -c solved.json --sol out.sol") == 0
    assert run("lift map.json out.sol -o a.sol") == 0
    assert run("lift map.json solved.json -o b.sol -c lifted.json") == 0
    assert Path("a.sol").read_text() == Path("b.sol").read_text() == "=obj= 15.5\nx2 1\nx3 1\n"
    assert run("lift map.json a.sol --forward -o again.sol") == 0
    assert run("lift map.json again.sol -o c.sol") == 0
    assert Path("c.sol").read_text() == Path("a.sol").read_text()
    capsys.readouterr()
    assert oddcheck(["lifted.json", "--model", "in.lp", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == "15.5"


def test_huge_degrees_lift_at_trust_theorem(capsys):
    source = str(TRAPS / "12_large_degrees.lp")
    assert (
        oddcut(["reduce", source, "--to", "perfect-matching", "-o", "p.mps", "-c", "m.json"]) == 0
    )
    assert "at trust theorem" in capsys.readouterr().out
    assert oddcheck(["m.json", "--require", "exact"]) == 1
    assert run("solve p.mps --sol p.sol") == run("lift m.json p.sol -o l.sol") == 0
    assert Path("l.sol").read_text().startswith("=obj= 54043195528445957\n")


def test_another_solvers_noise_is_rounded_away_but_a_fraction_is_not(capsys):
    run("reduce in.lp --to b-matching -o out.lp -c map.json")
    run("solve out.lp --sol out.sol")
    text = Path("out.sol").read_text()
    Path("noisy.sol").write_text(text.replace(" 1\n", " 0.99999999\n"))
    assert run("lift map.json noisy.sol") == 0
    assert "objective: 15.5" in capsys.readouterr().out.splitlines()[-1]
    Path("half.sol").write_text(text.replace(" 1\n", " 0.5\n"))
    assert run("lift map.json half.sol") == 2
    assert "half.sol: not a solution of the reduced model" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["out.mps", "out.lp"])
@pytest.mark.parametrize("side", [2, 3])
def test_a_model_that_its_bounds_settle_still_gets_files(side, name, capsys):
    write_model(from_matrix([[1, 1]], [side], cost=[1, 1]), "in.lp")
    assert run(f"reduce in.lp --to exact-matching -o {name} -c map.json") == 0
    assert ("has no point" in capsys.readouterr().out) == (side == 3)
    assert oddcheck(["map.json", "--target", name]) == run(f"solve {name} -c solved.json") == 0
    assert run("lift map.json solved.json -o a.sol -c lifted.json") == 0
    assert oddcheck(["lifted.json", "--model", "in.lp"]) == 0
    assert Path("a.sol").exists() == (side == 2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            "reduce in.lp --to one-row -o new.lp --max-size 3",
            "in.lp: the perfect matching would have",
        ),
        ("reduce in.lp --to one-row -o new.lp --max-size 0", "--max-size must be positive"),
        ("reduce in.lp --to one-row -o in.lp", "is also an input"),
        ("reduce in.lp --to one-row -o new.txt", "must end in .mps"),
        ("reduce third.json --to one-row -o new.lp", "no exact decimal"),
        ("lift solved.json solved.json", "holds no map"),
        ("lift map.json solved.json", "not about the reduced model"),
        ("lift map.json map.json", "status reduction cannot be lifted"),
        ("lift map.json in.lp", "in.lp, line 1"),
        ("lift map.json in.lp -c new.lp", "-c needs a certificate"),
        ("lift map.json map.json --forward", "map.json: it holds no point"),
        ("lift map.json missing.sol", "cannot read"),
        ("lift broken.json solved.json", "the certificate is rejected: link 0"),
    ],
)
def test_bad_input_gets_one_message(line, message, capsys):
    write_model(from_matrix([[1, 1]], [1], cost=[mpq(1, 3), 1]), "third.json")
    run("reduce in.lp --to b-matching -o out.lp -c map.json")
    run("solve in.lp -c solved.json")
    data = json.loads(Path("map.json").read_text())
    data["links"][0]["forward"]["images"]["constant"][0] += 1
    Path("broken.json").write_text(json.dumps(data))
    capsys.readouterr()
    assert run(line) == 2
    assert message in capsys.readouterr().err
    assert not Path("new.lp").exists()
