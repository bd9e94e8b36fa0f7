"""Reading and checking never ask whether to stop, and are given up instead."""

import json
import os
import signal
import time
from pathlib import Path

import pytest

import oddcut
from oddcut import options
from oddcut.cli import main, solve

PAIRS = str(Path(__file__).parents[2] / "examples" / "pairs.lp")


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(options, "SECONDS_TO_GIVE_UP", 0.01)


def test_the_time_limit_ends_a_read_that_would_never_end(capsys):
    os.mkfifo("model.lp")
    assert main(["solve", "model.lp", "--time-limit", "0.05", "-c", "proof.json", "--json"]) == 3
    printed, warned = capsys.readouterr()
    assert (json.loads(printed)["status"], json.loads(printed)["verified"]) == ("limit", False)
    assert "while the model was read" in warned and not Path("proof.json").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_long_check_and_keeps_the_certificate(number, monkeypatch, capsys):
    def endless(*_):
        signal.raise_signal(number)
        time.sleep(60)

    monkeypatch.setattr(solve, "check", endless)
    assert main(["solve", PAIRS, "-c", "proof.json"]) == 3
    assert "exact, not checked" in capsys.readouterr().out
    assert oddcut.verify("proof.json", PAIRS).objective == 15


def test_a_lack_of_memory_is_a_message_in_python_too(monkeypatch):
    monkeypatch.setattr("oddcut.plan.run", lambda *_: bytearray(2**60))
    for kind in oddcut.InputError, MemoryError:
        with pytest.raises(kind, match="out of memory: there is not enough to solve the model"):
            oddcut.solve(PAIRS)


@pytest.mark.parametrize("weight", [lambda k: f"1/{k + 1}", lambda k: k or "1e-99000"])
def test_costs_with_a_huge_common_denominator_are_refused_by_name(weight, monkeypatch, capsys):
    monkeypatch.setattr(options, "MOST_SCALED_BITS", 10**6)
    rows = "".join(f"a{k},b{k},{weight(k)}\n" for k in range(2000))
    Path("ratios.csv").write_text("u,v,weight\n" + rows)
    assert main(["solve", "ratios.csv"]) == 2
    assert "the costs have a common denominator of at least" in capsys.readouterr().err
