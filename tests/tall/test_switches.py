import random
from collections import Counter

import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.model import Model
from oddcut import options
from oddcut.presolve.switches import hubs_of
from support.near_matchings import from_matrix, shuffled


def facilities(rng, sites, clients, kind="unit", unit=1):
    """`ship` splits demands, and `odd` lets clients pair up. `each` has a row for every edge in the
    place of a capacity, and `both` has the two."""
    model, served = Model(), [{} for _ in range(clients)]
    demand = [rng.randint(2, 9) if kind in ("ship", "both") else 1 for _ in range(clients)]
    for i in range(sites):
        opened = model.add_column(f"open{i}", unit * rng.randint(10, 60) * max(demand), 0, 1)
        edges = []
        for j, own in enumerate(served):
            most = None if kind in ("ship", "both") else 1
            edges.append(model.add_column(f"x{i}_{j}", unit * rng.randint(1, 40), 0, most))
            own[edges[-1]] = 1
            if kind in ("each", "both"):
                model.add_row(f"tie{i}_{j}", {edges[-1]: 1, opened: -demand[j]}, None, 0)
        if kind != "each":
            capacity = 3 + rng.randint(0, 4 * sum(demand) // sites)
            model.add_row(f"site{i}", {**dict.fromkeys(edges, 1), opened: -capacity}, None, 0)
    for k in range(clients * (kind == "odd")):
        edge = model.add_column(f"pair{k}", unit * rng.randint(1, 20), 0, 1)
        for own in rng.sample(served, 2):
            own[edge] = 1
    for j, own in enumerate(served):
        model.add_row(f"client{j}", own, demand[j], demand[j])
    return model


def switches(model):
    return [j for j, name in enumerate(model.column_names) if name.startswith("open")]


def test_a_hub_is_a_row_that_its_switch_can_close():
    rows = [[1, 1, 0, -3, 0], [0, 0, -1, 0, 4], [0, 1, 1, 0, -3], [1, -1, 0, -3, 0]]
    model = from_matrix(rows, [(None, 0), (0, None), (None, 0), (None, 0)])
    assert hubs_of(model, [3, 4]) == [(0, 0, 1, 3), (1, 1, -1, 4)]
    model.upper[3], model.lower[2] = 2, -1
    assert hubs_of(model, [3, 4]) == []


@pytest.mark.parametrize("kind", ["unit", "ship", "each", "both", "odd"])
def test_switches_agree_with_branch_and_cut(kind):
    seen = Counter()
    for seed in range(20):
        rng = random.Random(seed)
        model = facilities(rng, rng.randint(2, 6), 9, kind, rng.choice((1, 1, mpq(1, 7), 10**20)))
        if seed % 2:
            model.add_row("few", dict.fromkeys(switches(model), 1), None, rng.randint(0, 3))
        if seed % 5 == 0:  # A wide column remains once the switches are fixed.
            spare = model.add_column("spare", 3, -20, 50)
            model.add_row("spare", {spare: 3, **dict.fromkeys(switches(model), -2)}, 0, None)
        ours, other = (oddcut.solve(model, method=method) for method in ("tall", "branch-cut"))
        assert (ours.status, ours.objective) == (other.status, other.objective), seed
        if kind != "both":  # A negated column is no switch, and ties then make every x extra.
            assert oddcut.solve(shuffled(model, rng), method="tall").objective == ours.objective
        seen[ours.status] += 1
        seen["priced"] += ours.statistics["pricings"] > 0
    assert seen["optimal"] and seen["infeasible"] and seen["priced"] > 10


def test_only_ties_that_say_nothing_new_are_left_out():
    model = facilities(random.Random(1), 12, 9, "both")
    result = oddcut.solve(model)
    assert (result.method, result.p, result.h) == ("tall", 12, 0)
    used = max(range(model.columns), key=result.point.__getitem__)
    switch = max(j for j in switches(model) if j < used)
    model.add_row("less", {used: 1, switch: -1}, None, 0)
    result = oddcut.solve(model)
    assert (result.method, result.p) == ("tall", 13) and result.point[used] <= 1


def test_numbers_too_long_for_the_lagrangian_leave_the_plain_search():
    small, large = (facilities(random.Random(1), 4, 8, unit=unit) for unit in (1, 10**50))
    large.cost[0] += 1
    result = oddcut.solve(large)
    assert result.statistics["pricings"] == 0
    assert result.objective // 10**50 == oddcut.solve(small).objective


def test_thirty_switches_take_few_nodes_and_can_stop_at_a_gap():
    model = facilities(random.Random(1), 30, 60)
    result = oddcut.solve(model)
    assert (result.status, result.method, result.p) == ("optimal", "tall", 30)
    assert result.statistics["nodes"] < 2000  # of a billion
    rough = oddcut.solve(model, gap=0.05)
    assert rough.bound <= result.objective <= rough.objective
    assert rough.statistics["nodes"] < result.statistics["nodes"]


def test_workers_share_the_switches(monkeypatch):
    monkeypatch.setattr(options, "TALL_WORK_ALONE", 4)
    model = facilities(random.Random(1), 20, 40)
    assert oddcut.solve(model, jobs=2).objective == oddcut.solve(model).objective
