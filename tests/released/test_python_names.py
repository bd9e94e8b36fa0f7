"""Every function, class, argument and attribute that the release's manual names."""

import copy
import gzip
import json
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import oddcheck
import oddcut
from oddcut import reductions
from oddcut.matching.separation import separate_odd_cuts
from oddcut.proximity import circuit_bound, lower_bound_family, proximity_box
from oddcut.tall import separate


def test_read_solve_and_result():
    model = oddcut.read("pairs.lp")
    start = {"ann_dan": 1, "bob_cat": 1, "eve_fay": 1}
    result = oddcut.solve(
        model=model, method="auto", time_limit=60, start=start, seed=0, jobs=None, scheduler=None
    )
    assert isinstance(result, oddcut.Result) and result.model == model
    assert (result.status, result.objective, result.bound) == ("optimal", 15, 15)
    assert result.point == [1, 0, 0, 1, 0, 0, 1, 0]
    assert result.values == dict(zip(model.column_names, result.point))
    assert {type(x) for x in [result.objective, *result.point, *result.values.values()]} == {int}
    assert json.loads(json.dumps([result.point, result.values]))[1]["ann_bob"] == 1
    assert (result.p, result.h, result.method, result.trust) == (0, 0, "matching", "exact")
    assert result.verified is True and result.seconds["solve"] >= 0 and result.explain() is None
    assert "<table>" in result._repr_html_() and "optimal" in str(result)
    again = pickle.loads(pickle.dumps(result))
    assert (again.values, again.certificate) == (result.values, result.certificate)
    unchecked = oddcut.solve(Path("pairs.lp"), start=result.point, verify=False)
    assert (unchecked.objective, unchecked.verified) == (15, False)
    assert oddcut.solve(oddcut.read(path="square.edge", problem="max-weight")).objective == 9


@pytest.mark.parametrize("method", ["matching", "tall", "branch-cut", "algebraic", "graver"])
def test_methods(method):
    result = oddcut.solve("pairs.lp", method=method)
    assert (result.method, result.objective, result.verified) == (method, 15, True)


def test_other_verdicts_and_errors():
    result = oddcut.solve("triangle.lp")
    assert (result.status, result.objective, result.bound) == ("infeasible", None, None)
    assert (result.point, result.values) == (None, {}) and "odd" in result.explain()
    assert oddcut.solve("ray.lp").status == "unbounded"
    assert issubclass(oddcut.InputError, ValueError) and issubclass(oddcut.ProofError, Exception)
    assert (oddcut.InputError, oddcut.Rejected) == (oddcheck.InputError, oddcheck.Rejected)
    with pytest.raises(oddcut.InputError, match=r"absent\.lp"):
        oddcut.read("absent.lp")
    with pytest.raises(oddcut.InputError):
        oddcut.solve("link.lp", method="matching")


@pytest.mark.parametrize(
    "tenth", [0.1, "1/10", Fraction(1, 10), Decimal("0.1"), mpq(1, 10), np.float32(0.1)], ids=repr
)
def test_numbers(tenth):
    model = oddcut.Model()
    x = model.add_column(name="x", cost=tenth, lower=np.int64(1), upper=None, integer=False)
    model.add_row(name="a", terms={x: tenth}, lower=0.1 + 0.2, upper=None)
    objective = oddcut.solve(model).objective
    assert type(objective) is mpq and objective == Fraction("0.30000000000000004")
    assert float(objective) == 0.1 + 0.2


@pytest.mark.parametrize("path", ["pairs.lp", "square.edge", "small.mps", "edges.csv", "cycle.lp"])
def test_the_certificate_is_json_data_of_version_1(path):
    result = oddcut.solve(path)
    certificate = result.certificate
    assert isinstance(certificate, dict) and json.loads(json.dumps(certificate)) == certificate
    assert certificate.keys() == {"format", "version", "model", "claim", "point", "proof"}
    assert (certificate["format"], certificate["version"]) == ("oddcut-certificate", 1)
    assert (certificate["model"]["format"], certificate["model"]["version"]) == ("oddcut-model", 1)
    assert certificate["model"]["columns"]["names"] == result.model.column_names
    assert certificate["model"]["rows"]["index"] == result.model.index
    assert Fraction(certificate["claim"]["objective"]) == result.objective
    assert certificate["point"] == result.point and certificate["proof"][-1]["rule"] == "close"
    assert oddcut.verify(copy.deepcopy(certificate), model=result.model).bound == result.bound

    certificate["model"]["name"] = "edited"
    assert oddcut.verify(result.certificate, path).model.name == "edited"
    result.write_certificate("proof.json")
    result.write_certificate(path=Path("proof.json.gz"))
    assert json.loads(Path("proof.json").read_bytes()) == certificate
    assert json.loads(gzip.decompress(Path("proof.json.gz").read_bytes())) == certificate
    certificate["point"][0] += 100
    with pytest.raises(oddcut.Rejected):
        oddcut.verify(result.certificate)


def test_verify():
    warnings = []
    verdict = oddcheck.verify(
        certificate="written/table.cert.json",
        model="edges.csv",
        target=None,
        degrees="degrees.csv",
        require="exact",
        limits=oddcheck.Limits(bytes=10**6, digits=50, nesting=9, count=99),
        warn=warnings.append,
    )
    assert isinstance(verdict, oddcheck.Verdict) and warnings == []
    assert (verdict.status, verdict.objective, verdict.bound) == ("optimal", 16, 16)
    assert (verdict.trust, verdict.rests_on, verdict.target) == ("exact", {}, None)
    assert "problem" in verdict.details and verdict.model.cost == [9, 8, 7, 6, 2]
    assert set(oddcut.verify("written/graver.cert.json").rests_on.values()) == {"theorem"}
    with pytest.raises(oddcheck.Rejected):
        oddcut.verify("written/graver.cert.json", require="exact")
    with pytest.raises(oddcheck.Rejected):
        oddcut.verify("written/graver.cert.json", "link.lp")
    with pytest.raises(oddcheck.InputError, match="--max-bytes"):
        oddcut.verify("written/graver.cert.json", limits=oddcheck.Limits(bytes=10))


def people():
    graph = nx.Graph()
    for u, v, weight, price in [
        ("ann", "bob", 1, 9),
        ("cat", "dan", 1, 9),
        ("ann", "cat", 2, 3),
        ("bob", "dan", 2.5, 4),
        ("ann", "dan", 3, 1),
        ("bob", "cat", 3, 1),
    ]:
        graph.add_edge(u, v, weight=weight, price=price, dear=price > 3, times=2)
    return graph


def test_b_matching():
    G, Total, Count = people(), oddcut.Total, oddcut.Count
    result = oddcut.b_matching(G, degree=1, constraints=[Total("price", at_most=10, name="money")])
    assert isinstance(result, oddcut.GraphResult) and isinstance(result, oddcut.Result)
    assert (result.objective, result.edges) == (4.5, {("ann", "cat"): 1, ("bob", "dan"): 1})
    assert list(result.edges) == [("ann", "cat"), ("bob", "dan")]
    assert "money" in result.model.row_names and json.dumps(result.certificate)
    nx.set_node_attributes(G, 2, "wants")
    for arguments, objective in [
        ({}, 2),
        ({"maximize": True, "time_limit": 60, "method": "tall"}, 6),
        ({"weight": "price"}, 2),
        ({"weight": "absent", "degree": (1, 2), "maximize": True}, 4),
        ({"degree": (2, None)}, 6.5),
        ({"degree": {"ann": 1, "bob": (0, 1), "cat": 1, "dan": 0}}, 2),
        ({"degree": "wants", "capacity": "times"}, 4),
        ({"degree": 3, "capacity": None}, 6),
        ({"degree": 4, "capacity": (1, 2)}, 14.5),
        ({"constraints": [Total(lambda u, v, data: data["price"], exactly=2)]}, 6),
        ({"constraints": [Total("price", at_least=3)], "maximize": True}, 4.5),
        ({"constraints": [Count("dear", True, exactly=1, name="one")]}, 4.5),
        ({"constraints": [Count("dear", False, at_least=2, at_most=3)]}, 6),
    ]:
        assert oddcut.b_matching(G, **arguments).objective == objective, arguments
    assert oddcut.b_matching(nx.Graph([((0, 0), (0, 0))]), 2).edges == {((0, 0), (0, 0)): 1}


def test_the_functions_of_networkx():
    def pairs(edges):
        assert type(edges) is set
        return sorted(map(sorted, edges))

    path = nx.Graph()
    path.add_weighted_edges_from([(0, 1, 1), (1, 2, 5), (2, 3, 1)], "w")
    assert pairs(oddcut.max_weight_matching(path, weight="w")) == [[1, 2]]
    both = oddcut.max_weight_matching(G=path, maxcardinality=True, weight="w")
    assert pairs(both) == pairs(oddcut.min_weight_matching(G=path, weight="w")) == [[0, 1], [2, 3]]
    twice = nx.MultiGraph([(0, 1, "a", {"weight": 1}), (0, 1, "b", {"weight": 2})])
    assert oddcut.max_weight_matching(twice) == {(0, 1, "b")}


def test_scipy(capsys):
    from scipy.optimize import Bounds, LinearConstraint
    from scipy.sparse import csr_array

    options = {"time_limit": 60, "node_limit": 1000, "disp": True, "method": "branch-cut"}
    found = oddcut.milp(
        c=np.array([-0.3, -0.5]),
        integrality=np.ones(2),
        bounds=Bounds(0, [4, np.inf]),
        constraints=LinearConstraint(csr_array([[2, 3]]), ub=10),
        options={**options, "seed": 1, "jobs": 1, "presolve": False, "mip_rel_gap": 0.5},
    )
    assert (found.status, found.success, found.fun, found.x.tolist()) == (0, True, -1.6, [2, 2])
    assert (found.mip_gap, found.mip_dual_bound, found.x.dtype) == (0, -1.6, float)
    assert found.mip_node_count >= 0 and found.message and "optimal" in capsys.readouterr().out
    assert (found.exact.objective, found.exact.method) == (mpq(-8, 5), "branch-cut")
    assert oddcut.verify(json.loads(json.dumps(found.exact.certificate))).bound == mpq(-8, 5)
    assert oddcut.milp([1], integrality=1, constraints=([[2]], 1, 1)).status == 2
    with pytest.raises(ValueError):
        oddcut.milp([1], integrality=2)


def test_pulp():
    import pulp

    from oddcut.interop.pulp import ODDCUT

    problem = pulp.LpProblem("items", pulp.LpMaximize)
    x, y = (problem.add_variable(name, 0, 4, cat=pulp.LpInteger) for name in "xy")
    problem += 0.3 * x + 0.5 * y
    problem += 2 * x + 3 * y <= 10
    for warm in False, True:
        solver = ODDCUT(timeLimit=60, certificate="proof.json", warmStart=warm, method="tall")
        problem.solve(solver)
        assert (x.value(), y.value(), solver.result.method) == (2, 2, "tall")
        assert oddcut.verify("proof.json").objective == solver.result.objective == mpq(8, 5)


def test_pyomo():
    import pyomo.environ as pyo

    import oddcut.interop.pyomo

    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], domain=pyo.Integers, bounds=(0, 4), initialize=0)
    model.gain = pyo.Objective(expr=0.3 * model.x[0] + 0.5 * model.x[1], sense=pyo.maximize)
    model.weight = pyo.Constraint(expr=2 * model.x[0] + 3 * model.x[1] <= 10)
    solver = pyo.SolverFactory("oddcut")
    options = {"certificate": "proof.json", "method": "tall"}
    solver.solve(model, timelimit=60, warmstart=True, options=options)
    assert (model.x[0].value, model.x[1].value, solver.result.method) == (2, 2, "tall")
    assert oddcut.verify("proof.json").objective == solver.result.objective == mpq(8, 5)


def test_fuzz():
    from oddcut.fuzz import KINDS, Disagreement, compare, models

    assert {*KINDS} >= {"matching", "graph", "tall", "wide", "mixed", "continuous", "general"}
    assert issubclass(Disagreement, AssertionError)
    model = oddcut.read("link.lp")
    assert compare(model=model, methods=["auto", "matching"], seconds=60) == ["optimal", "refused"]

    @settings(max_examples=3)
    @given(models("mixed", magnitude=10**9))
    def solves(model):
        assert isinstance(model, oddcut.Model) and oddcut.solve(model).verified

    solves()


def test_odd_cuts():
    model = oddcut.Model()
    ab, bc, ca = (model.add_column(name, upper=1) for name in ("ab", "bc", "ca"))
    for name, edges in ("a", (ab, ca)), ("b", (ab, bc)), ("c", (bc, ca)):
        model.add_row(name, dict.fromkeys(edges, 1), None, 1)
    (cut,) = separate_odd_cuts(model=model, point=[mpq(1, 2)] * 3)
    assert (cut.terms, cut.low, cut.violation) == ({ab: -1, bc: -1, ca: -1}, -1, 0.5)
    assert dict(zip(cut.rows, cut.multipliers)) == {0: -0.5, 1: -0.5, 2: -0.5}
    assert separate_odd_cuts(model, [1, 0, 0]) == []
    assert len(separate_odd_cuts(oddcut.read("pairs.lp"), [mpq(1, 2)] * 6 + [0, 0])) >= 1
    with pytest.raises(oddcut.InputError):
        separate_odd_cuts(model, [0.5] * 3)


def test_the_separation_oracle():
    from oddcut.tall import Hyperplane

    edges = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3)]
    graph = oddcut.Model()
    for u, v in edges:
        graph.add_column(f"e{u}{v}", cost=int((u, v) == (2, 3)))
    for v in range(6):
        graph.add_row(f"v{v}", {j: 1 for j, edge in enumerate(edges) if v in edge}, None, None)
    plane = separate(graph, [1] * 6, 0, [1] * 6)
    assert isinstance(plane, Hyperplane)
    assert (plane.weight, plane.normal, plane.side) == (1, [0] * 6, 1)
    assert oddcheck.verify(json.loads(json.dumps(plane.certificate))).bound == 1
    assert separate(graph=graph, remainders=[0] * 6, omega=0, degrees=[1] * 6, radius=4) is None
    assert separate(oddcut.read("pairs.lp"), [1] * 6, 15, [1] * 6) is None


def test_proximity():
    model = lower_bound_family(k=2, delta=3, p=1, h=1)
    box = proximity_box(model=model)
    assert (box.status, model.objective(box.point), len(box.duals)) == ("optimal", 0, model.rows)
    assert box.lower[-1] <= oddcut.solve(model).objective == 72 <= box.upper[-1]
    assert 0 < circuit_bound(model=model) < box.radius
    box = proximity_box(oddcut.read("triangle.lp"))
    assert (box.point, box.duals, box.radius) == ([500.5] * 3, [0.5] * 3, 24)
    assert (box.lower, box.upper) == ([477] * 3, [524] * 3)
    box = proximity_box(oddcut.read("ray.lp"))
    assert box.status == "unbounded" and box.ray[0] == box.ray[1] > 0


@pytest.mark.parametrize(
    "kind, function",
    [
        ("b-matching", reductions.master_reduction),
        ("perfect-matching", reductions.expand_degrees),
        ("one-row", reductions.condense_rows),
        ("exact-matching", reductions.reduce_coefficients),
    ],
)
def test_reductions(kind, function):
    model = oddcut.read("cycle.lp")
    for reduction in reductions.reduce_model(model, kind, max_size=10**4), function("cycle.lp"):
        assert isinstance(reduction, reductions.Reduction)
        assert (reduction.source, reduction.trust) == (model, "exact")
        result = oddcut.solve(reduction.model)
        assert (result.objective, reduction.lift(result.point)) == (9, [1, 1, 1, 1])
        image = reduction.forward({"x0": 2, "x1": 0, "x2": 2, "x3": 0})
        assert reduction.model.objective(image) == 14 and reduction.lift(image) == [2, 0, 2, 0]
        lifted = json.loads(json.dumps(reduction.lift_certificate(result.certificate)))
        assert oddcut.verify(lifted, model).bound == 9
        data = json.loads(json.dumps(reduction.certificate))
        assert reductions.read_reduction(data).lift(result.values) == [1, 1, 1, 1]
        assert oddcut.verify(data, model, target=reduction.model).target.rows == result.model.rows


def test_chains_and_decisions():
    model = oddcut.read("cycle.lp")
    first = reductions.master_reduction(model)
    chain = first.then(reductions.expand_degrees(first.model, max_size=10**4))
    for reduction in chain, reductions.condense_rows(reductions.expand_degrees(model)):
        assert reduction.lift(oddcut.solve(reduction.model).point) == [1, 1, 1, 1]
    with pytest.raises(oddcut.InputError, match="max-size"):
        reductions.reduce_coefficients(model, max_size=3)
    verdicts = [oddcut.solve(reductions.decision_model(model, v)).status for v in (9, 10, 14)]
    assert verdicts == ["optimal", "infeasible", "optimal"]


def test_hardness():
    problem, planted = reductions.random_subgraph_problem(3, 2, answer=True, density=0.5, seed=1)
    assert problem.keys() == {"pattern", "host", "classes"}
    hardness = reductions.reduce_subgraph(problem)
    assert isinstance(hardness, reductions.Hardness) and isinstance(hardness, reductions.Reduction)
    assert hardness.embedding(hardness.matching(planted)) == planted
    verdict = oddcut.verify(hardness.certificate, target=hardness.model)
    assert verdict.status == "hardness" and hardness.source.columns < hardness.model.columns
    assert reductions.reduce_subgraph("subgraph.json").source.rows == 4
