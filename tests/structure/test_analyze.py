import json
import random

import pytest

import oddcut
from benchmarks.families import build
from oddcut.cli import main
from oddcut.io.writers import write_model
from oddcut.plan import backdoor_for
from oddcut.presolve.standard_form import standard_form
from oddcut.report.structure import summarise
from support.near_matchings import from_matrix, near_matching, shuffled

TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def summary_of(model):
    return summarise(standard_form(model))


def reading(model):
    summary = summary_of(model)
    return summary["method"], summary["p"], summary["h"]


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("bidirected", ("matching", 0, 0)),
        ("tall2", ("tall", 2, 0)),
        ("tall6", ("tall", 6, 0)),
        ("budget1", ("branch-cut", 0, 1)),
        ("quota3", ("branch-cut", 0, 3)),
        ("mixed", ("branch-cut", 2, 2)),
    ],
)
def test_each_family_gets_its_method(family, expected):
    assert reading(build(family, 200, 3)) == expected
    assert summary_of(build(family, 200, 3))["notes"] == []


def test_a_knapsack_is_columns_if_they_are_wide_and_a_row_if_they_are_binary():
    weights = [[12223 + 7001 * j for j in range(12)]]
    assert reading(from_matrix(weights, [89643481], upper=None)) == ("tall", 12, 0)
    assert reading(from_matrix(weights, [122243])) == ("branch-cut", 0, 1)


def test_a_budget_over_a_dozen_wide_edges_of_a_graph_is_a_row():
    model = build("big-b", 40, 1)
    model.add_row("budget", {j: 3 + j for j in range(12)}, None, 10**7)
    assert reading(model) == ("branch-cut", 0, 1)


def test_a_big_m_link_has_two_readings():
    model = from_matrix([[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, -1000]], [1, 1, (None, 0)])
    summary = summary_of(model)
    assert summary["columns_only"]["columns"] == summary["columns"] == ["x3"]
    assert summary["smallest"]["rows"] == ["r2"]
    assert backdoor_for(standard_form(model), "tall").columns == [3]
    assert backdoor_for(standard_form(model), "branch-cut").rows == [2]


def test_a_continuous_slack_of_a_side_row_is_no_extra_column():
    matrix = [[*row, 0] for row in TRIANGLE] + [[5, 6, 7, 1]]
    smallest = summary_of(from_matrix(matrix, continuous=[3]))["smallest"]
    assert (smallest["columns"], smallest["rows"]) == ([], ["r3"])


def test_a_continuous_column_in_a_vertex_is_in_the_backdoor():
    assert summary_of(from_matrix(TRIANGLE, continuous=[0]))["smallest"]["columns"] == ["x0"]


def test_the_constant_of_a_modelling_tool_leaves_a_matching():
    matrix = [[*row, 0] for row in TRIANGLE] + [[0, 0, 0, 1]]
    model = from_matrix(matrix, [2, 2, 2, 1], upper=None, cost=[1, 2, 3, 4], continuous=[3])
    assert reading(model) == ("matching", 0, 0)
    result = oddcut.solve(model)
    assert (result.method, result.objective) == ("matching", 10)


def test_notes_say_when_a_model_is_not_our_strength():
    assert summary_of(from_matrix(TRIANGLE, continuous=[0, 1, 2]))["notes"] == []
    (note,) = summary_of(from_matrix([*TRIANGLE, [1, 2, 3]], continuous=[0, 1, 2]))["notes"]
    assert "LP solver" in note
    (note,) = summary_of(from_matrix([[3, 4, 5, 7], [7, 3, 4, 5]]))["notes"]
    assert "no matching structure" in note
    (note,) = summary_of(from_matrix([[2, 2]], [1]))["notes"]
    assert "infeasible by itself" in note


def test_shuffling_and_negating_never_change_the_answer():
    rng = random.Random(1)
    for _ in range(200):
        model = near_matching(rng, 6, 12, rng.randint(0, 2), rng.randint(0, 2), scaled=True)
        assert summary_of(shuffled(model, rng)) == summary_of(model)


def test_the_command_reports_what_solve_uses(tmp_path, capsys):
    model = build("budget1", 20, 1)
    model.row_names[-1] = "cash\x1b[2J"
    path = str(tmp_path / "model.json")
    write_model(model, path)
    assert main(["analyze", path, "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    result = oddcut.solve(model)
    assert (summary["method"], summary["p"], summary["h"]) == (result.method, result.p, result.h)
    assert (summary["columns"], summary["rows"]) == ([], ["cash\x1b[2J"])
    assert main(["analyze", path]) == 0
    text = capsys.readouterr().out
    assert "1 side row: 'cash\\x1b[2J'" in text
    assert "branch-cut" in text


def test_the_command_refuses_a_missing_file(tmp_path, capsys):
    assert main(["analyze", str(tmp_path / "absent.mps")]) == 2
    assert "absent.mps" in capsys.readouterr().err
