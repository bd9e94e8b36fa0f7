"""Starts, the log, the callback and Ctrl-C."""

import logging
import signal
from pathlib import Path

import pytest
from gmpy2 import mpq

import oddcut
from benchmarks.families import build
from benchmarks.searches import market_split
from oddcut.monitor import Standing

PAIRS = Path(__file__).parents[2] / "examples" / "pairs.lp"


def first_value(model, start):
    seen = []
    result = oddcut.solve(model, start=start, progress=seen.append)
    assert result.status == "optimal" and seen[0].bound is None
    return seen[0].objective


@pytest.mark.filterwarnings("error")
def test_a_partial_start_is_completed():
    assert first_value(PAIRS, {"ann_dan": 1}) == first_value(PAIRS, {"ann_dan": 1 - 1e-10}) > 15


@pytest.mark.filterwarnings("error")
def test_a_start_that_is_slightly_off_is_mended():
    model = oddcut.Model()
    n, y = model.add_column("n", 1, 0, 9), model.add_column("y", 1, integer=False)
    model.add_row("r", {n: 1, y: 1234567}, 98765, 98765)
    exact = 3 + mpq(98762, 1234567)
    assert first_value(model, [3 + 1e-10, 98762 / 1234567 + 1e-10]) == exact
    assert first_value(model, [3, None]) == exact


@pytest.mark.filterwarnings("error")
def test_a_stale_start_stays_near():
    model = build("budget1", 60)
    old = oddcut.solve(model)
    model.add_row("ban", {old.point.index(1): 1}, None, 0)
    start = oddcut.solve(model, start=old.point, progress=lambda now: now.objective is not None)
    assert sum(a and b for a, b in zip(old.point, start.point)) >= 20


@pytest.mark.parametrize(
    "start, warning",
    [
        ([1], "dropped: it has 1 values for 8 columns"),
        ({"nobody": 1}, "dropped: it has only names that are no columns, 'nobody'"),
        ({"nobody": 1, "ann_bob": 1}, "'nobody'; they are ignored"),
    ],
)
def test_a_start_of_another_model(start, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        assert oddcut.solve(PAIRS, start=start).objective == 15
    assert caught[0].filename == __file__


def test_a_start_beyond_repair_is_dropped():
    model = oddcut.Model()
    model.add_row("odd", {model.add_column("x"): 2}, 1, 1)
    with pytest.warns(UserWarning, match="dropped: the point breaks row 'odd'"):
        assert oddcut.solve(model, start=[1]).status == "infeasible"


def test_a_callback_stops_the_search_and_the_log_follows_it(caplog):
    seen = []

    def enough(now):
        seen.append(now)
        return now.gap is not None

    with caplog.at_level(logging.INFO, "oddcut"):
        result = oddcut.solve(market_split(), progress=enough)
    assert (result.status, result.verified) == ("limit", True)
    assert result.objective <= seen[-1].objective and [now.gap for now in seen[:-1]].count(0) == 0
    assert any(f"new point  best {seen[-1].objective}  " in line for line in caplog.messages)
    assert f"nodes {result.statistics['nodes']}" in caplog.messages[-1]


def test_an_error_in_the_callback_is_raised():
    with pytest.raises(ZeroDivisionError):
        oddcut.solve(market_split(), progress=lambda now: 1 / 0)


def test_ctrl_c_raises_with_the_certified_result():
    def interrupt(now):
        if now.gap is not None and not sent:
            sent.append(now)
            signal.raise_signal(signal.SIGINT)

    sent = []
    with pytest.raises(KeyboardInterrupt) as caught:
        oddcut.solve(market_split(), progress=interrupt)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    result = caught.value.result
    assert (result.status, result.verified) == ("limit", True)
    assert oddcut.verify(result.certificate).objective <= sent[0].objective


def test_a_standing_in_words():
    assert Standing(200, 150, 7, 3).spelled(False) == "best 200  bound 150  gap 25%  nodes 7"
    assert Standing(None, 10**400, 0, 0).spelled(True).startswith("best -  bound 1e+400  gap -")
