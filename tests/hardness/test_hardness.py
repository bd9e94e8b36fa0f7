"""From subgraph problems to constrained matchings on even cycles, and back."""

import json
import random
import subprocess
import sys
from itertools import combinations, combinations_with_replacement, product
from pathlib import Path

import networkx
import pytest

import oddcut
from oddcheck import InputError, verify
from oddcheck.cli import main as oddcheck
from oddcut.cli import main
from oddcut.paper.reductions.hardness import sidon_sequence
from oddcut.reductions import random_subgraph_problem, read_reduction, reduce_subgraph
from support.reductions import graph_of, points, through_json

TRIANGLE = [["a", "b"], ["b", "c"], ["a", "c"]]
CLASSES = {"a": [1, 2], "b": [3, 4], "c": [5, 6]}
HEXAGON = [[1, 3], [3, 5], [5, 2], [2, 4], [4, 6], [6, 1]]


def embeddings(problem):
    host = set(map(frozenset, problem["host"]))
    choices = (dict(zip(problem["classes"], c)) for c in product(*problem["classes"].values()))
    return [c for c in choices if all({c[a], c[b]} in host for a, b in problem["pattern"])]


def test_the_labels_are_a_sidon_sequence():
    for length in range(40):
        sums = [a + b for a, b in combinations_with_replacement(sidon_sequence(length), 2)]
        assert len(set(sums)) == len(sums) == length * (length + 1) // 2


def test_the_matchings_are_the_embeddings():
    answers = set()
    for seed in range(25):
        rng = random.Random(seed)
        classes = {name: [] for name in "abc"}
        for vertex in range(rng.randint(3, 4)):
            classes["abc"[vertex] if vertex < 3 and seed else rng.choice("ab")].append(vertex)
        host = [e for e in combinations(range(vertex + 1), 2) if rng.random() < 0.6]
        problem = {
            "pattern": rng.sample(TRIANGLE, rng.randint(0, 3)),
            "host": host,
            "classes": classes,
        }
        hardness = reduce_subgraph(problem)
        assert verify(through_json(hardness.certificate), target=hardness.model).trust == "exact"
        found = [hardness.embedding(hardness.forward(x)) for x in points(hardness.source)]
        assert sorted(found, key=str) == sorted(embeddings(problem), key=str)
        assert all(hardness.embedding(hardness.matching(each)) == each for each in found)
        with pytest.raises(InputError, match=f"{hardness.model.columns:,} columns"):
            reduce_subgraph(problem, max_size=hardness.model.rows - 1)
        answers.add(bool(found))
    assert answers == {True, False}


def test_the_result_is_even_cycles_with_0_1_rows_whose_sides_are_not_0_1():
    """The printed restriction to sides of 0 and 1 would make the problem easy."""
    host = [(u, v) for u, v in combinations(range(1, 7), 2) if (u + 1) // 2 != (v + 1) // 2]
    hardness = reduce_subgraph({"pattern": TRIANGLE, "host": host, "classes": CLASSES})
    model, sides = hardness.model, hardness.stage.sides
    assert (len(sides), hardness.source.columns, model.columns) == (9, 42, 5836)
    assert set(model.value) == set(model.upper) == {1} and not any(model.cost)
    assert min(hardness.source.value) > 0 and max(model.row_lower[i] for i in sides) > 1
    graph = networkx.Graph(graph_of(hardness))
    assert {degree for _, degree in graph.degree} == {2} and networkx.is_bipartite(graph)
    assert networkx.number_connected_components(graph) == 42


def test_sizes_are_known_before_anything_is_built():
    host = list(combinations(range(3000), 2))[:4000]
    classes = {name: range(k, 3000, 3) for k, name in enumerate("abc")}
    with pytest.raises(InputError, match=r"would have [\d,]{13,} rows"):
        reduce_subgraph({"pattern": TRIANGLE, "host": host, "classes": classes})


@pytest.mark.parametrize("answer", [True, False])
def test_a_triangle_in_six_vertices_goes_through_the_whole_chain(answer, capsys):
    problem = {"pattern": TRIANGLE, "host": HEXAGON + [[2, 3]] * answer, "classes": CLASSES}
    Path("p.json").write_text(json.dumps(problem))
    assert main(["hardness", "p.json", "-o", "m.mps", "-c", "map.json"]) == 0
    assert oddcheck(["map.json", "--model", "p.json", "--target", "m.mps"]) == 0
    assert oddcheck(["map.json", "--model", "m.mps"]) == 0
    Path("q.json").write_text(json.dumps({**problem, "host": HEXAGON + [[2, 3]] * (not answer)}))
    assert oddcheck(["map.json", "--model", "q.json"]) == 1
    assert main(["solve", "m.mps", "-c", "solved.json"]) == 0
    capsys.readouterr()
    assert main(["lift", "map.json", "solved.json", "-o", "e.json"]) == 0
    if not answer:
        assert "embedding: there is none" in capsys.readouterr().out
        return
    assert json.loads(Path("e.json").read_text()) == {"a": 2, "b": 3, "c": 5}
    assert main(["lift", "map.json", "e.json", "--forward", "-o", "m.sol"]) == 0
    assert main(["lift", "map.json", "m.sol", "-o", "f.json"]) == 0
    assert Path("f.json").read_text() == Path("e.json").read_text()


def test_generated_problems_have_their_answer_and_no_vertex_without_a_neighbour():
    for seed, answer in product(range(40), (True, False)):
        shape = 3 + seed % 2, 2 + seed % 3
        problem, embedding = random_subgraph_problem(
            *shape, answer=answer, density=seed / 39, seed=seed
        )
        assert (
            embedding in embeddings(problem) if answer else not (embedding or embeddings(problem))
        )
        graph = networkx.Graph(problem["host"])
        for own, other in product(problem["classes"].values(), repeat=2):
            assert own is other or all(set(graph[vertex]) & set(other) for vertex in own)
    problems = [random_subgraph_problem(answer=True, seed=seed) for seed in (1, 1, 2)]
    assert problems[0] == problems[1] != problems[2]


def test_the_generator_from_the_command_line(tmp_path, capsys):
    out, saved, certificate = (str(tmp_path / name) for name in ("m.lp", "p.json", "c.json"))
    options = ["--random", "no", "--seed", "4", "--save-problem", saved, "-c", certificate]
    assert main(["hardness", *options, "-o", out]) == 0
    assert "answer: no" in capsys.readouterr().out
    assert verify(certificate, saved, target=out).status == "hardness"
    assert oddcut.solve(read_reduction(certificate).source).status == "infeasible"
    for wrong in (
        [],
        [saved, "--random", "yes"],
        [saved, "--seed", "1"],
        ["--random", "no", "--clique", "2"],
    ):
        assert main(["hardness", *wrong, "-o", out]) == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"pattern": [["a", "z"]]}, "edge 1 of the pattern: the vertex 'z' has no class"),
        ({"host": [[1, 3], [3, 7]]}, "edge 2 of the host: the vertex '7' is in no class"),
        ({"host": [[1, 3.0]]}, "'3.0' is in no class; '3' is another name"),
        ({"host": [[1, 3, 5]]}, "edge 1 of the host has 3 entries, expected 2"),
        ({"host": [[1, "1"]]}, "is a loop at '1'"),
        ({"host": [[1, None]]}, "a vertex must be a string or an integer, not 'null'"),
        ({"host": {"1": [3]}}, "the host must be a list"),
        ({"classes": {**CLASSES, "c": [4]}}, "'4' is in the class 'c' and in 'b'"),
        ({"classes": {**CLASSES, "c": 5}}, "the class 'c' must be a list"),
        ({"pattern": [], "host": [], "classes": {}}, "the pattern has no vertex"),
        ({"hosts": []}, "unknown key 'hosts'"),
    ],
)
def test_a_bad_problem_gets_one_message(change, message, tmp_path, capsys):
    path = tmp_path / "p.json"
    path.write_text(
        json.dumps({"pattern": TRIANGLE, "host": HEXAGON, "classes": CLASSES, **change})
    )
    assert main(["hardness", str(path), "-o", str(tmp_path / "m.lp")]) == 2
    assert capsys.readouterr().err.startswith(f"oddcut: {path}: ")
    with pytest.raises(InputError, match=message):
        reduce_subgraph(path)


def test_the_order_of_keys_plays_no_part():
    problem = {"pattern": TRIANGLE[:1], "host": HEXAGON[:1], "classes": {"b": [3], "a": [1, 2]}}
    certificate = reduce_subgraph(problem).certificate
    assert (
        certificate == reduce_subgraph(json.loads(json.dumps(problem, sort_keys=True))).certificate
    )
    assert verify(json.loads(json.dumps(certificate, sort_keys=True))).status == "hardness"


def test_python_cannot_give_a_class_twice():
    with pytest.raises(InputError, match="the class '1' is given twice"):
        reduce_subgraph({"pattern": [], "host": [], "classes": {1: [1], "1": [2]}})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_names_are_text_in_any_unicode_file(encoding, tmp_path):
    problem = {"pattern": [["é", "b"]] * 2, "host": [["07", 7], ["7", "07"]]}
    path = tmp_path / "p.json"
    text = json.dumps({**problem, "classes": {"é": ["07"], "b": [7]}}, ensure_ascii=False, indent=1)
    path.write_text(text, encoding, newline="\r\n")
    hardness = reduce_subgraph(path)
    assert hardness.source.columns == 3
    assert hardness.embedding(hardness.matching({"é": "07", "b": "7"})) == {"é": "07", "b": 7}


@pytest.mark.parametrize(
    ("embedding", "message"),
    [
        ({"a": 1, "b": 3}, "leaves out 'c'"),
        ({"a": 1, "b": 3, "c": 5, "d": 6}, "has no vertex 'd'"),
        ({"a": 3, "b": 3, "c": 5}, "'3' is not in the class 'a'"),
        ({"a": 1, "b": 3, "c": 5}, "the host does not join '1' and '5'"),
        (None, "an embedding is an object"),
    ],
)
def test_a_false_embedding_is_refused(embedding, message):
    hardness = reduce_subgraph({"pattern": TRIANGLE, "host": HEXAGON, "classes": CLASSES})
    with pytest.raises(InputError, match=message):
        hardness.matching(embedding)


@pytest.mark.parametrize(("file", "code"), [("p.json", 0), ("q.json", 1), ("m.lp", 0), ("o.lp", 1)])
def test_the_problem_or_the_model_may_come_from_a_pipe(file, code):
    problem = {"pattern": [["a", "b"]], "host": [[1, 2]], "classes": {"a": [1], "b": [2]}}
    Path("p.json").write_text(json.dumps(problem))
    Path("q.json").write_text(json.dumps({**problem, "host": []}))
    Path("o.lp").write_text("min\n x\nst\n r: x >= 1\nend\n")
    assert main(["hardness", "p.json", "-o", "m.lp", "-c", "map.json"]) == 0
    command = [sys.executable, "-m", "oddcheck", "map.json", "--model", "/dev/stdin"]
    done = subprocess.run(command, input=Path(file).read_bytes(), capture_output=True)
    assert done.returncode == code, done.stderr
