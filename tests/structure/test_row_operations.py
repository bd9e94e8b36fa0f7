import json
import random
from collections import Counter

import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.model import Model
from oddcut import options
from oddcut.cli import main
from oddcut.control import never
from oddcut.io.writers import write_model
from oddcut.plan import analyze, simplified
from oddcut.presolve.standard_form import standard_form
from support.near_matchings import near_matching, shuffled


def study(partitions=(), means=0, soft=None, sink=False, treated=40, controls=90):
    """Pairs, with balance rows over the pairs' columns. A partition gives each control a level."""
    rng, model = random.Random(1), Model()
    pairs = [(u, v) for u in range(treated) for v in {u, *rng.sample(range(controls), 20)}]
    for u, v in pairs:
        model.add_column(f"x{u}_{v}", rng.randint(1, 99), 0, 1)
    drops = [model.add_column(f"drop{u}", 0, 0, 1) for u in range(treated * sink)]
    for u in range(treated):
        edges = [j for j, pair in enumerate(pairs) if pair[0] == u] + drops[u : u + 1]
        model.add_row(f"t{u}", dict.fromkeys(edges, 1), 1, 1)
    for v in range(controls):
        model.add_row(f"c{v}", {j: 1 for j, pair in enumerate(pairs) if pair[1] == v}, None, 1)
    if sink:
        model.add_row("sink", dict.fromkeys(drops, 1), 3, 3)
    for k, level_of in enumerate(partitions):
        for level, count in Counter(map(level_of, range(treated))).items():
            terms = {j: 1 for j, (_, v) in enumerate(pairs) if level_of(v) == level}
            if soft is not None:
                terms[model.add_column(f"over{k}_{level}", 7, 0, None, soft == "integer")] = -1
            model.add_row(f"fine{k}_{level}", terms, None if soft else count, count)
    for k in range(means):
        ours, theirs = ([rng.randint(1, 500) for _ in range(n)] for n in (treated, controls))
        terms = {j: ours[u] - theirs[v] for j, (u, v) in enumerate(pairs)}
        model.add_row(f"mean{k}", terms, -300, 300)
    return model


def moved(model):
    form = standard_form(model)
    return simplified(form, analyze(form).backdoor, never)


def without_moves(monkeypatch, model, **keywords):
    with monkeypatch.context() as patch:
        patch.setattr(options, "ROW_MOVE_WORK", 0)
        return oddcut.solve(model, **keywords)


def by(size):
    return lambda v: v % size


@pytest.mark.parametrize(
    ("design", "h"),
    [
        ({"partitions": [by(6)]}, 0),
        ({"partitions": [lambda v: v % 5 > 0]}, 0),  # one class is the majority
        ({"partitions": [by(6)], "soft": "integer"}, 0),
        ({"partitions": [by(6)], "soft": "continuous"}, 0),
        ({"partitions": [by(2), by(4), by(8)]}, 0),
        ({"partitions": [by(3), by(6)], "soft": "integer"}, 0),
        ({"partitions": [by(3), by(7)]}, 3),
        ({"partitions": [by(6)], "means": 1}, 1),
    ],
)
def test_fine_balance_becomes_vertices(monkeypatch, design, h):
    model = study(**design)
    assert moved(model).backdoor.size() == (h, 0)
    assert moved(shuffled(model, random.Random(2))).backdoor.size() == (h, 0)
    result = oddcut.solve(model)
    assert (result.status, result.trust) == ("optimal", "exact")
    assert result.objective == without_moves(monkeypatch, model).objective
    if not h:  # The proof needs no name for a slack.
        assert "floor" not in {step["rule"] for step in result.certificate["proof"]}


@pytest.mark.parametrize("sink", [False, True])
def test_a_mean_balance_gets_one_entry_for_each_subject(monkeypatch, sink):
    assert moved(study(means=2, sink=sink)) is None  # Alone, that does not pay.
    monkeypatch.setattr(options, "ROW_MOVE_SHARE", 0)
    form = moved(study(means=2, sink=sink))
    assert [form.model.row_names[i] for i in form.backdoor.rows] == ["mean0", "mean1"]
    assert all(len(form.model.row(i)[0]) <= 90 + 40 * sink for i in form.backdoor.rows)


def test_a_budget_on_the_edges_stays_where_it_is():
    model, rng = study(), random.Random(3)
    model.add_row("budget", {j: rng.randint(1, 50) for j in range(model.columns)}, None, 900)
    assert moved(model) is None


def test_a_start_is_carried_over_to_the_slacks():
    model = study([by(3), by(7)])
    best = oddcut.solve(model)
    assert oddcut.solve(model, start=best.point).objective == best.objective
    form = moved(model)
    point = form.origin.restrict(best.point)
    assert len(point) > model.columns and form.origin.lift(point) == best.point


def test_rows_on_the_vertices_of_any_graph_keep_their_verdicts(monkeypatch):
    """With loops, odd cycles, infinite bounds, continuous columns and a few entries off."""
    monkeypatch.setattr(options, "ROW_MOVE_SHARE", 0)
    seen = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        model = near_matching(rng, 7, 24, width=2, infinite=0.03, scaled=seed % 5 == 0)
        model.integer[0] = seed % 7 > 0
        point, rows = oddcut.solve(model).point or [0] * 24, list(map(model.row, range(7)))
        for k in range(rng.randint(1, 3)):
            terms = Counter({rng.randrange(24): 1} if rng.random() < 0.2 else {})
            for i in range(k, 7, 3) if seed % 2 else range(7):
                weight = 1 if seed % 2 else mpq(rng.randint(-4, 4), 2)
                terms.update({j: weight * a for j, a in zip(*rows[i])})
            side = sum(a * point[j] for j, a in terms.items()) + rng.choice((0, 0, 1, -1))
            model.add_row(f"s{k}", terms, *rng.choice([(side, side), (None, side), (side, None)]))
        result = oddcut.solve(model, method="branch-cut")
        plain = without_moves(monkeypatch, model, method="branch-cut")
        assert (result.status, result.objective) == (plain.status, plain.objective), seed
        seen[
            result.status, "floor" in {s["rule"] for s in result.certificate.get("proof", ())}
        ] += 1
    assert min(seen["optimal", True], seen["optimal", False], seen["infeasible", False]) >= 3


def test_analyze_shows_h_before_and_after(tmp_path, capsys):
    write_model(study([by(3), by(7)]), path := tmp_path / "study.lp")
    assert main(["analyze", str(path), "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["h"], summary["smallest"]["h"]) == (10, 10)
    rows = ["fine0_0", "fine0_1", "fine0_2"]
    assert summary["after_row_operations"] == {"p": 0, "h": 3, "columns": [], "rows": rows}
    assert main(["analyze", str(path)]) == 0
    assert "row operations leave p = 0 and h = 3" in capsys.readouterr().out
