"""Every command that takes a point reads it once, and under the user's limits."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from oddcheck.numbers import format_number
from oddcut.cli import main
from oddcut.io.writers import write_model
from support.near_matchings import from_matrix


def run(line):
    return main(line.split())


@contextmanager
def piped(file):
    reader, writer = os.pipe()
    with open(writer, "wb") as stream:
        stream.write(Path(file).read_bytes())
    with open(reader, "rb"):
        yield f"/dev/fd/{reader}"


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("solve in.lp --start", "in.sol"),
        ("solve in.lp --start", "in.json"),
        ("lift map.json --forward", "in.sol"),
        ("lift map.json --forward", "in.json"),
        ("lift map.json", "out.sol"),
    ],
)
def test_a_point_may_come_from_a_pipe(line, file, capsys):
    write_model(from_matrix([[1, 1]], [1], cost=[7, 9]), "in.lp")
    run("solve in.lp --sol in.sol -c in.json")
    run("reduce in.lp --to b-matching -o out.lp -c map.json")
    run("solve out.lp --sol out.sol")
    capsys.readouterr()
    with piped(file) as path:
        assert run(f"{line} {path}") == 0
    assert "objective 7" in " ".join(capsys.readouterr().out.replace(":", "").split())


@pytest.mark.parametrize(("digits", "flag"), [(100_001, "--max-digits 300000"), (99_900, "")])
def test_a_raised_limit_on_digits_holds_in_every_command(digits, flag, capsys):
    least = 10**digits
    write_model(from_matrix([[1]], [(least, None)], upper=2 * least, cost=[1]), "in.lp")
    for line in (
        "solve in.lp --sol in.sol -c in.json",
        "solve in.lp --start in.sol",
        "report in.json -o page.html",
        "export-vipr in.json -o in.vipr",
        "reduce in.lp --to b-matching -o out.json -c map.json",
        "lift map.json in.sol --forward -o out.sol",
        "lift map.json out.sol",
    ):
        assert run(f"{line} {flag}") == 0
    assert capsys.readouterr().out.endswith(f"objective: {format_number(least)}\n")
