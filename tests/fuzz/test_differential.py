from dataclasses import replace

import pytest
from hypothesis import find, given, settings

import oddcut
from oddcheck.verdict import Verdict
from oddcut import plan
from oddcut.cli import main
from oddcut.fuzz import KINDS, Disagreement, compare, models
from oddcut.presolve.backdoor import column_backdoor
from oddcut.presolve.standard_form import standard_form

EVERY_METHOD = ("auto", "matching", "tall", "branch-cut", "algebraic", "graver")


@pytest.mark.parametrize("kind", KINDS)
def test_every_method_gives_z3s_verdict(kind):
    seen = set()

    @settings(max_examples=40)
    @given(models(kind, magnitude=3))
    def one(model):
        seen.update(compare(model, EVERY_METHOD, seconds=2))

    one()
    assert "optimal" in seen


@settings(max_examples=200)
@given(models())
def test_auto_with_numbers_of_any_size(model):
    assert compare(model, seconds=5) != ["refused"]


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_the_strategies_reach_every_verdict(status):
    model = find(models("matching"), lambda m: m.rows > 1 and oddcut.solve(m).status == status)
    assert model.columns <= 2


@settings(max_examples=50)
@given(models("matching"))
def test_matchings_have_no_backdoor(model):
    assert column_backdoor(standard_form(model).model).columns == []


@pytest.fixture
def wrong_when_maximising(monkeypatch):
    """A solver that ignores the sense, and a checker that lets it pass."""
    honest = plan.run
    monkeypatch.setattr(plan, "run", lambda m, *rest: honest(replace(m, maximize=False), *rest))
    monkeypatch.setattr(
        "oddcheck.check.check_certificate", lambda *_: Verdict(None, "", None, None)
    )


@pytest.mark.usefixtures("wrong_when_maximising")
def test_a_disagreement_is_shrunk_to_a_file(tmp_path, capsys):
    assert (
        main(["fuzz", "--cases", "6", "--kind", "matching", "--seed", "3", "-o", str(tmp_path)])
        == 1
    )
    assert "Z3" in capsys.readouterr().out
    model = oddcut.read(next(tmp_path.glob("failure-*.json")))
    assert model.maximize and model.columns == 1 and model.rows == 0
    with pytest.raises(Disagreement):
        compare(model)


def test_a_clean_run(tmp_path, capsys):
    assert main(["fuzz", "--cases", "20", "--kind", "graph", "-o", str(tmp_path / "found")]) == 0
    assert capsys.readouterr().out.endswith("20 cases, 0 failures\n")
    assert not (tmp_path / "found").exists()
    assert main(["fuzz", "--kind", "cubic"]) == 2
