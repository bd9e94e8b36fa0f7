import random

import pytest

import oddcut
from benchmarks.families import build
from oddcheck.model import Model
from oddcut import options, plan
from oddcut.control import Control, Outcome
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import standard_form
from oddcut.race import Entrant, Race, Run
from support.near_matchings import near_matching


def scripted(name, script, calls):
    """A method whose value and bound after n nodes are `script(n)`. A point is its value."""

    def solve(form, control):
        calls.append((name, control.start))
        nodes, (best, bound) = 0, script(0)
        while bound < best and not control.should_stop():
            nodes += 1
            control.statistics.nodes += 1
            best, bound = script(nodes)
            best = min([best, *(control.start or ())])
            control.report(best, bound, nodes)
        status = "limit" if bound < best else "optimal"
        return Run(form, Backdoor(), name, Outcome(status, [best], bound=min(bound, best)))

    return Entrant(solve, 0, 1, 0)


def race(**scripts):
    model, calls, control = Model(), [], Control()
    model.add_column("value", 1)
    entrants = [scripted(name, script, calls) for name, script in scripts.items()]
    run = Race(entrants, standard_form(model), control).run()
    assert run.outcome.status == "optimal"
    return run.method, run.outcome.point, calls, control.statistics.nodes


def test_a_leader_that_keeps_halving_its_gap_is_left_alone():
    found = race(first=lambda n: (10**9, 10**9 - 10**9 // (1 + n * n)), second=lambda n: (0, 0))
    assert found[2] == [("first", None)]


def test_a_trial_can_end_the_race():
    method, point, _, nodes = race(first=lambda n: (90, 0), second=lambda n: (70, n))
    assert (method, point, nodes) == ("second", [70], options.RACE_FIRST_WORK + 70)


def test_failed_trials_cost_the_leader_no_restart_and_a_third_at_most():
    method, _, calls, nodes = race(
        first=lambda n: (90, 90 * (n > 40_000)), second=lambda n: (95, 0)
    )
    assert [name for name, _ in calls] == ["first", "second", "second", "second"]
    assert method == "first" and nodes < 40_000 * 4 / 3


def test_one_method_may_have_the_point_and_the_other_the_bound():
    assert race(first=lambda n: (90, 70), second=lambda n: (70, 0))[:2] == ("first", [70])
    assert race(first=lambda n: (70, 0), second=lambda n: (90, 70))[:2] == ("second", [70])


def test_a_rival_with_a_far_better_bound_takes_the_lead_and_the_point():
    method, point, calls, _ = race(first=lambda n: (90, 0), second=lambda n: (95, 80 + n // 100))
    assert (method, point, calls[-1]) == ("second", [90], ("second", [90]))


def test_a_far_better_point_starts_the_leader_again():
    _, point, calls, _ = race(first=lambda n: (900, n // 300), second=lambda n: (10, 0))
    assert (point, calls[2]) == ([10], ("first", [10]))


@pytest.fixture
def hasty(monkeypatch):
    """Trials after a few nodes."""
    monkeypatch.setattr(options, "RACE_FIRST_WORK", 8)
    monkeypatch.setattr(options, "RACE_SHARE", 1)
    monkeypatch.setattr(options, "NATIVE_WORK", 0)


@pytest.mark.usefixtures("hasty")
def test_real_races_end_with_checked_verdicts():
    changed = 0
    for seed in range(25):
        model = near_matching(random.Random(seed), 9, 16, 7 + seed % 6, width=3, infinite=0)
        result, alone = oddcut.solve(model), oddcut.solve(model, method="branch-cut")
        assert (result.status, result.objective) == (alone.status, alone.objective), seed
        changed += result.method != plan.analyze(standard_form(model)).method
    assert changed


def test_few_columns_need_no_rival():
    for family in "tall6", "mixed", "budget1":
        form = standard_form(build(family, 200, 1))
        assert len(plan._entrants(form.model, plan.analyze(form))) == 1
