import runpy
from pathlib import Path

import networkx as nx

import oddcut

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(name):
    names = runpy.run_path(str(EXAMPLES / name))
    assert names["result"].status == "optimal" and names["result"].verified
    return names


def test_study_pairs():
    names = run("study_pairs.py")
    assert sorted(s for pair in names["chosen"] for s in pair) == list(names["subjects"])
    for trait, tolerance in (names["age"], 2), (names["smokes"], 1):
        assert abs(sum(trait[a] - trait[b] for a, b in names["chosen"])) <= tolerance


def test_kidney_exchange():
    names = run("kidney_exchange.py")
    patients = [b for group in names["chosen"] for b in group]
    assert len(set(patients)) == len(patients) and sum(names["hard"][b] for b in patients) >= 7
    assert {len(group) for group in names["chosen"]} == {2, 3}


def test_postman():
    names = run("postman.py")
    town = names["town"]
    odd = [corner for corner, degree in town.degree if degree % 2]
    distances = nx.Graph()
    for u in odd:
        lengths = nx.single_source_dijkstra_path_length(town, u)
        distances.add_weighted_edges_from((u, v, lengths[v]) for v in odd if v > u)
    pairs = nx.min_weight_matching(distances)
    assert names["result"].objective == sum(distances.edges[pair]["weight"] for pair in pairs)
    assert set(map(frozenset, names["tour"])) == set(map(frozenset, town.edges))


def test_swiss_round():
    assert len(run("swiss_round.py")["met"]) == 5 * 16


def test_matched_study(monkeypatch):
    monkeypatch.setattr("sys.argv", ["matched_study.py", "out"])
    names = runpy.run_path(str(EXAMPLES / "matched_study.py"), run_name="__main__")
    assert max(map(abs, names["study"].balance()["smd_after"])) <= 0.02
    assert -6 < names["effect"] < -4
    assert "'region'" in oddcut.verify("out/proof.json", "out/subjects.csv").details["rules"]
