"""Prices, against the identity that defines them."""

import json
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from gmpy2 import mpq

import oddcut
from benchmarks.families import build
from oddcut import options
from oddcut.cli import main
from oddcut.interop.pulp import ODDCUT
from oddcut.interop.pyomo import Oddcut
from oddcut.presolve.standard_form import scaled_form
from support.near_matchings import near_matching


def terms_at(model, prices, z):
    """The identity's terms at any z. The model's sides must be those that its points can reach."""
    sign, rows = -1 if model.maximize else 1, {name: i for i, name in enumerate(model.row_names)}
    columns, lowest = (
        {name: j for j, name in enumerate(model.column_names)},
        scaled_form(model).model,
    )

    def slack(of, i, upper):
        value = sum(a * z[j] for j, a in zip(*of.row(i)))
        return of.row_upper[i] - value if upper else value - of.row_lower[i]

    def column_slack(j, upper):
        return model.upper[j] - z[j] if upper else z[j] - model.lower[j]

    terms = [
        abs(y) * slack(model, rows[name], sign * y < 0) for name, y in prices.rows.items() if y
    ]
    terms += [
        abs(r) * column_slack(columns[n], sign * r < 0) for n, r in prices.reduced_costs.items()
    ]
    held = [list(odd.rows) for odd in prices.odd_sets]
    for odd, names in reversed(list(zip(prices.odd_sets, held))):
        if odd.parent is not None:
            held[odd.parent] += names
        cut, ends = 0, [0] * model.columns
        for name in names:
            if lowest.row_lower[rows[name]] != lowest.row_upper[rows[name]]:
                cut += slack(
                    lowest, rows[name], (name in prices.upper_rows) != (name in odd.flipped_rows)
                )
            for j, a in zip(*lowest.row(rows[name])):
                ends[j] += a
        for name, j in columns.items():
            if ends[j] % 2:
                cut += column_slack(
                    j, (name in prices.upper_columns) != (name in odd.flipped_columns)
                )
        terms.append(sign * odd.price * (cut - 1))
    return [sign * term for term in terms]


def assert_holds(result, rng):
    model, prices, sign = result.model, result.prices, -1 if result.model.maximize else 1
    anywhere = [rng.randint(-9, 9) for _ in result.point]
    for z in result.point, anywhere:
        assert model.objective(z) == prices.bound + sum(terms_at(model, prices, z))
    assert all(sign * term >= 0 for term in terms_at(model, prices, result.point))
    assert prices.kind == "root" or prices.bound == result.objective


@pytest.mark.parametrize("h, linear", [(0, False), (1, False), (0, True), (2, True)])
def test_the_prices_add_up_to_the_objective(h, linear):
    kinds = []
    for seed in range(60):
        rng = random.Random(seed)
        model = near_matching(rng, 5, 9, h=h, scaled=linear or seed % 2)
        model.integer = [not linear] * model.columns
        result, lowest = oddcut.solve(model), scaled_form(model).model
        if result.status != "optimal":
            assert result.prices is None
        elif linear or (not result.prices.fixed and is_reached(model, lowest)):
            assert_holds(result, rng)
            kinds.append(result.prices.kind)
    assert kinds.count("linear" if linear else "root" if h else "matching") >= 10


def is_reached(model, lowest):
    """Whether no side was rounded."""
    return all(
        side is None or side * lowest.row(i)[1][0] == own * model.row(i)[1][0]
        for sides, owns in (
            (model.row_lower, lowest.row_lower),
            (model.row_upper, lowest.row_upper),
        )
        for i, (side, own) in enumerate(zip(sides, owns))
        if model.row(i)[0]
    )


@pytest.mark.parametrize("family", ["plane", "small-b", "bidirected", "budget3"])
def test_models_with_nested_odd_sets(family):
    result = oddcut.solve(build(family, 80))
    assert_holds(result, random.Random(0))
    assert result.prices.odd_sets and len(result.prices.side_rows) == result.h


def test_two_triangles_as_in_the_textbook():
    graph = nx.union(nx.cycle_graph("abc"), nx.cycle_graph("xyz"))
    graph.add_edge("a", "x", weight=7.5)
    prices = oddcut.b_matching(graph).prices
    assert sum(prices.rows.values()) + sum(odd.price for odd in prices.odd_sets) == mpq("9.5")
    assert {"".join(sorted(odd.rows)) for odd in prices.odd_sets} <= {"abc", "xyz"}
    assert not prices.upper_columns and min(prices.reduced_costs.values(), default=0) >= 0


def test_extra_columns_are_held():
    result = oddcut.solve(build("tall2", 40))
    assert len(result.prices.fixed) == 2 and "held at their values" in result.prices.meaning
    assert result.prices.bound == result.objective


@pytest.mark.parametrize("most_listed", [0, 10**6])
def test_pairs_that_are_not_listed(most_listed, monkeypatch):
    monkeypatch.setattr(options, "PAIRS_EXPLAINED", most_listed)
    result = oddcut.pair_points(np.random.default_rng(0).integers(0, 999, (40, 2)))
    prices = result.prices
    total = sum(prices.rows.values()) + sum(odd.price for odd in prices.odd_sets)
    assert prices.odd_sets and prices.bound == result.objective <= total
    assert not most_listed or total == prices.bound


def test_the_command_gives_prices_on_request(capsys):
    Path("t.csv").write_text("u,v,weight,fee\na,b,1,6\nc,d,1,6\na,c,4,1.5\nb,d,4,1.5\n")
    line = ["solve", "t.csv", "--budget", "fee=7.5"]
    assert main([*line, "--json"]) == 0 and "prices" not in capsys.readouterr().out
    assert main([*line, "--json", "--prices"]) == 0
    prices = json.loads(capsys.readouterr().out)["prices"]
    (budget,) = prices["side_rows"]
    assert prices["rows"][budget] == "-2/3" and "branching" in prices["meaning"]
    assert main([*line, "--prices"]) == 0 and f"{budget}: -" in capsys.readouterr().out


@pytest.mark.parametrize("sign", [1, -1])
def test_pulp_and_pyomo_get_a_linear_program_s_duals(sign):
    problem = pulp.LpProblem("diet", pulp.LpMinimize if sign > 0 else pulp.LpMaximize)
    x, y, w = (problem.add_variable(name, 0) for name in "xyw")
    problem += sign * (2 * x + 3 * y + 9 * w)
    rows = [0.5 * x + 0.5 * y + 0.5 * w >= 2, x + 3 * y >= 6, x <= 9]
    for row in rows:
        problem += row
    problem.solve(ODDCUT(msg=False))
    rows = problem.constraints()
    assert [row.pi for row in rows] == [3 * sign, 0.5 * sign, 0] and (x.dj, w.dj) == (0, 7.5 * sign)

    block = pyo.ConcreteModel()
    block.x = pyo.Var(range(3), domain=pyo.NonNegativeReals)
    x, y, w = block.x.values()
    block.cost = pyo.Objective(expr=sign * (2 * x + 3 * y + 9 * w), sense=sign)
    block.a, block.b = (
        pyo.Constraint(expr=(x + y + w) / 2 >= 2),
        pyo.Constraint(expr=x + 3 * y >= 6),
    )
    block.dual, block.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    Oddcut().solve(block)
    assert (block.dual[block.a], block.dual[block.b], block.rc[w]) == (
        3 * sign,
        0.5 * sign,
        7.5 * sign,
    )
