"""A limit that stops the check of oddcut's own proof is the user's to raise, and no bug."""

from pathlib import Path

import pytest

import oddcut
from oddcheck.errors import Rejected
from oddcheck.limits import Limits
from oddcut.api import check
from oddcut.cli import main

# Each number has at most 20 digits, and the product of two has more.
MODEL = """max
 1000000000000001 x + y
st
 r: x + y <= 1000000000000004
bounds
 1000000000000003 <= x <= 1000000000000004
 y <= 1
general
 x y
end
"""


@pytest.fixture(autouse=True)
def model():
    Path("m.lp").write_text(MODEL)


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("solve m.lp -c c.json", "--max-digits 20"),
        ("reduce m.lp --to b-matching -o r.json -c c.json", "--max-digits 20"),
        ("hardness --random yes -o h.mps -c c.json", "--max-count 10"),
    ],
)
def test_a_limit_of_the_check_is_named(line, flag, capsys):
    assert main(f"{line} {flag}".split()) == 2
    output, error = capsys.readouterr()
    assert error.startswith("oddcut: the check stopped at a limit") and not output
    assert error.endswith(f"(raise {flag.split()[0]})\n") and error.count("\n") == 1
    assert [path.name for path in Path().iterdir()] == ["m.lp"]
    assert main(line.split()) == 0


def test_python_still_gets_a_proof_error():
    with pytest.raises(oddcut.ProofError, match="raise --max-digits"):
        check(oddcut.solve("m.lp"), Limits(digits=20))


def test_any_other_rejection_of_a_map_is_a_bug(capsys, monkeypatch):
    def reject(*_):
        raise Rejected("the point breaks row '(raise --max-count)'")

    monkeypatch.setattr("oddcut.cli.reduce.check_certificate", reject)
    assert main(["hardness", "--random", "yes", "-o", "h.mps"]) == 1
    assert "bug" in capsys.readouterr().err
