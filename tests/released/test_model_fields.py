"""A Model's fields read and assign like lists of exact numbers, wherever the model came from."""

import copy
import dataclasses
import json
import pickle
from fractions import Fraction

import networkx as nx
import pytest
from gmpy2 import mpq

import oddcut
from oddcheck.model import Model

NUMBERS = ["cost", "lower", "upper", "row_lower", "row_upper", "value"]
LISTS = [*NUMBERS, "column_names", "row_names", "integer", "start", "index"]


def by_hand():
    model = Model(name="two items", maximize=True)
    x = model.add_column("x", cost=0.3, lower=0, upper=4)
    y = model.add_column("y", cost=0.5, upper=None, integer=True)
    assert model.add_row("weight", {x: 2, y: 3}, None, 10) == 0
    return model


def from_a_graph():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 0.5), (2, 3, 2), (0, 2, 4), (1, 3, 1)])
    return oddcut.b_matching(graph).model


def from_scipy():
    return oddcut.milp([-0.5, -2], integrality=1, constraints=([[1, 3]], 0, 4)).exact.model


SOURCES = {
    "hand": (by_hand, ["3/10", "1/2"], "8/5"),
    "result": (lambda: oddcut.solve(by_hand()).model, ["3/10", "1/2"], "8/5"),
    "result of a path": (lambda: oddcut.solve("square.edge").model, ["1/2", 2, 4, 1, 9], "5/2"),
    "verdict": (lambda: oddcut.verify("written/tall.cert.json").model, [5, 4, 3, 2, -1], 5),
    "graph": (from_a_graph, ["1/2", 4, 1, 2], "5/2"),
    "milp": (from_scipy, ["-1/2", -2], "-5/2"),
    "lp": (lambda: oddcut.read("pairs.lp"), [3, 4, 5, 3, 4, 5, 9, 8], 15),
    "mps": (lambda: oddcut.read("small.mps"), ["1/2", "3/10"], "11/5"),
    "json": (lambda: oddcut.read("written/pairs.json"), [3, 4, 5, 3, 4, 5, 9, 8], 15),
    "dimacs": (lambda: oddcut.read("square.edge"), ["1/2", 2, 4, 1, 9], "5/2"),
    "assignment": (lambda: oddcut.read("jobs.asn"), [1, 2, 3, 9], 5),
    "flow": (lambda: oddcut.read("flow.min"), [1, 2, 2], 7),
    "tsplib": (lambda: oddcut.read("box.tsp"), [3, 5, 4, 4, 5, 3], 6),
    "csv": (lambda: oddcut.read("edges.csv", problem="max-weight"), [9, 8, 7, 6, 2], 17),
}


@pytest.fixture(params=SOURCES)
def case(request):
    """A model, its costs and its optimum."""
    make, costs, optimum = SOURCES[request.param]
    return make(), [Fraction(cost) for cost in costs], Fraction(optimum)


def test_reading(case):
    model, costs, _ = case
    assert isinstance(model, Model) and oddcut.Model is Model
    assert model.cost == costs and costs == model.cost and model.cost != costs[:-1]
    assert (model.columns, model.rows) == (len(costs), len(model.row_names))
    assert model.objective([1] * model.columns) == sum(model.cost) == sum(costs)
    for name in LISTS:
        field = getattr(model, name)
        plain = list(field)
        assert field == plain and len(field) == len(plain) and field
        assert (field[0], field[-1]) == (plain[0], plain[-1])
        assert field[1:] == plain[1:] and field[::-1] == list(reversed(field)) == plain[::-1]
        assert field + plain == plain + field == field + field == field * 2 == plain * 2
        assert field[-1] in field and field.index(plain[0]) == 0
        assert field.count(plain[0]) == plain.count(plain[0]) and field.copy() == plain
        with pytest.raises(IndexError):
            field[len(plain)]
    for name in NUMBERS:
        field = getattr(model, name)
        assert {type(x) for x in [*field, field[0]]} <= {int, mpq, type(None)}
    assert {type(x) for x in [*model.start, *model.index, model.index[0]]} == {int}
    assert model.integer[0] is True and type(model.column_names[0]) is str
    assert json.loads(json.dumps(model.column_names)) == model.column_names
    assert json.loads(json.dumps(model.row_names)) == model.row_names


def test_copies(case):
    model, costs, optimum = case
    shallow, again = copy.copy(model), dataclasses.replace(model)
    fields = {name: getattr(model, name) for name in [*LISTS, "maximize"]}
    assert oddcut.solve(Model(**fields)).objective == optimum
    for other in shallow, again:
        assert other == model and oddcut.solve(other).objective == optimum
    for other in copy.deepcopy(model), pickle.loads(pickle.dumps(model)):
        assert other == model and oddcut.solve(other).objective == optimum
        other.cost[0] += 1
        assert other != model and model.cost == costs
    part = model.cost[:]
    part[0] = 99
    doubled = dataclasses.replace(model, cost=[2 * cost for cost in model.cost], offset=1)
    assert oddcut.solve(doubled).objective == 2 * optimum + 1 and model.cost == costs


def test_assigning_and_solving_again(case):
    model, costs, optimum = case
    first = oddcut.solve(model)
    cost = model.cost  # held across solves
    for j in range(model.columns):
        cost[j] = cost[j] / mpq(7)
    assert oddcut.solve(model).objective == optimum / 7
    cost[:] = [10**30 * c for c in costs]
    assert oddcut.solve(model).objective == optimum * 10**30
    model.cost = [-float(c) for c in costs]
    model.maximize, model.offset = not model.maximize, 0.1
    assert oddcut.solve(model).objective == Fraction(1, 10) - optimum

    model.column_names[0], model.row_names[-1] = "first", "last"
    model.lower[0] = model.upper[0] = first.point[0]
    second = oddcut.solve(model)
    assert second.values["first"] == first.point[0]
    assert second.certificate["model"]["rows"]["names"][-1] == "last"
    model.row_lower[0], model.row_upper[0] = 1000, None
    model.upper = [9 if upper is None else upper for upper in model.upper]
    assert oddcut.solve(model).status == "infeasible"

    # An earlier result keeps the model that it solved.
    assert first.model.cost == costs and "first" not in first.values
    assert oddcut.verify(first.certificate).objective == optimum


def test_growing_and_solving_again(case):
    model, costs, optimum = case
    gain = 1 if model.maximize else -1
    j = model.add_column("new", cost=gain * 0.25, upper=None)
    assert (j, model.cost) == (len(costs), [*costs, Fraction(gain, 4)])
    assert oddcut.solve(model).status == "unbounded"
    i = model.add_row("cap", [(j, "1/3"), (j, Fraction(1, 3))], None, 3)
    assert (i, model.row_upper[i], model.value[-1]) == (model.rows - 1, 3, Fraction(2, 3))
    assert oddcut.solve(model).objective == optimum + gain
    model.integer[j] = False
    assert oddcut.solve(model).values["new"] == Fraction(9, 2)
    model.value[-1] = 3
    assert oddcut.solve(model).values["new"] == 1

    model.column_names.append("appended")
    model.cost.append(gain * 10**20)
    model.lower += [0]
    model.upper.extend([2])
    model.integer.insert(j + 1, True)
    assert oddcut.solve(model).objective == optimum + gain * (2 * 10**20 + Fraction(1, 4))
    for field in model.column_names, model.lower, model.upper, model.integer:
        del field[-1]
    assert model.cost.pop() == gain * 10**20 and model.columns == j + 1
    assert oddcut.solve(model).objective == optimum + Fraction(gain, 4)


def test_every_field_of_a_model_that_was_read():
    expected = Model(
        name="small",
        maximize=True,
        offset=0,
        column_names=["x", "y"],
        cost=[mpq(1, 2), mpq(3, 10)],
        lower=[0, 0],
        upper=[3, 4],
        integer=[True, True],
        row_names=["a"],
        row_lower=[None],
        row_upper=[mpq(7, 2)],
        start=[0, 2],
        index=[0, 1],
        value=[1, mpq(1, 4)],
    )
    model = oddcut.read("small.mps")
    assert model == expected == oddcut.solve(expected).model
    assert model.row(0) == ([0, 1], [1, mpq(1, 4)]) and type(model.value[0]) is int
    graph = oddcut.read("square.edge", problem="max-weight")
    assert graph.column_names[:2] == ["x_1_2", "x_3_4"] and graph.row_names[-1] == "v4"
    assert graph.reading == {"problem": "max-weight"}
