import json
import re
import shutil
from pathlib import Path

import networkx as nx
import pytest

import oddcut
from benchmarks.families import build
from oddcut.cli import main
from oddcut.proof.reading import outline
from support.pages import HOSTILE, Page, in_browser


def report(result, folder):
    result.write_certificate(folder / "proof.json")
    assert main(["report", str(folder / "proof.json"), "-o", str(folder / "page.html")]) == 0
    return Page((folder / "page.html").read_text(encoding="utf-8"))


def two_triangles():
    graph = nx.Graph(name=HOSTILE)
    nx.add_cycle(graph, [HOSTILE, "b", "c"], weight=1)
    nx.add_cycle(graph, "def", weight=1)
    graph.add_edge("c", "d", weight=10)
    return oddcut.b_matching(graph)


def test_a_matching_with_its_odd_sets(tmp_path):
    page = report(two_triangles(), tmp_path)
    assert "Optimal: the minimum is 12" in page.text and "Trust: exact" in page.text
    assert (page.count("chosen"), page.count("edge")) == (3, 4) and page.count("set") >= 1
    assert HOSTILE in page.text
    assert not {tag for tag, _ in page.tags} & {"script", "link", "img", "iframe"}
    assert not any("src" in found or "href" in found for _, found in page.tags)


def test_side_rows_and_blocks(tmp_path):
    result = oddcut.solve(build("budget1", 60))
    page = report(result, tmp_path)
    columns, values = result.model.row(60)
    used, most = (
        sum(a * result.point[j] for j, a in zip(columns, values)),
        result.model.row_upper[60],
    )
    assert f"r60|{used}|{most}|{most - used}|" in page.text
    assert f"W|edges in side rows|1 × {result.model.columns}|" in page.text


@pytest.mark.parametrize("status", ["infeasible", "unbounded", "limit", "optimal"])
def test_every_verdict_has_a_page(status, tmp_path):
    result = {
        "infeasible": lambda: oddcut.b_matching(nx.cycle_graph(5)),
        "unbounded": lambda: oddcut.b_matching(
            nx.path_graph(2), None, capacity=None, maximize=True
        ),
        "limit": lambda: oddcut.solve(build("budget3", 200), time_limit=0),
        "optimal": lambda: oddcut.solve(oddcut.Model()),
    }[status]()
    assert report(result, tmp_path).count(f"verdict {status}") == 1


@pytest.mark.parametrize(
    ("steps", "depth"), [("c", 0), ("ssccc", 2), ("scscscc", 3), ("ssccscc", 2)]
)
def test_a_split_on_a_second_side_is_one_deeper(steps, depth):
    proof = [{"rule": "split" if step == "s" else "close"} for step in steps]
    assert outline({"proof": proof}).depth == depth


def test_a_large_graph_is_summarised(tmp_path):
    page = report(oddcut.solve(build("plane", 34_000)), tmp_path)
    assert int(re.search(r"vertices and ([\d,]+) edges", page.text)[1].replace(",", "")) > 100_000
    assert "The picture is a part" in page.text
    assert len(page.source) < 1_000_000 and len(page.tags) < 10_000


def test_a_false_claim_gets_no_page(tmp_path, capsys):
    certificate = two_triangles().certificate
    certificate["claim"].update(objective="3", bound="3")
    (tmp_path / "proof.json").write_text(json.dumps(certificate))
    assert main(["report", str(tmp_path / "proof.json"), "-o", str(tmp_path / "page.html")]) == 1
    assert "rejected" in capsys.readouterr().err and not (tmp_path / "page.html").exists()


def boxes(line):
    """The text that the page of a command shows as checked, and as not checked."""
    assert main(["report", *line.split(), "-o", "page.html"]) == 0
    source = Path("page.html").read_text(encoding="utf-8")
    checked = re.search('<section class="verdict.*?</section>', source)[0]
    unchecked = re.search('<section class="unchecked">.*?</section>', source)
    return Page(checked).text, Page(unchecked[0]).text if unchecked else ""


def solved(*flags, **changes):
    Path("four.csv").write_text("u,v,weight\nAnn,Bob,1\nCy,Di,1\nAnn,Cy,50\nBob,Di,50\n")
    assert main(["solve", "four.csv", *flags, "-c", "proof.json"]) == 0
    certificate = json.loads(Path("proof.json").read_text())
    certificate["model"].update(changes)
    Path("proof.json").write_text(json.dumps(certificate))


def test_a_false_problem_and_name_are_not_shown_as_checked(capsys):
    solved(reading={"problem": "max-weight"}, name="The heaviest matching")
    checked, unchecked = boxes("proof.json")
    assert "the minimum is 2" in checked and "matching" not in checked
    assert "maximum-weight" in unchecked and "The title" in unchecked and "--model" in unchecked
    assert main(["report", "proof.json", "--model", "four.csv", "-o", "other.html"]) == 1
    assert "not the certificate's model" in capsys.readouterr().err
    assert not Path("other.html").exists()
    main(["convert", "four.csv", "-o", "four.lp"])  # It confirms the model, but not the problem.
    checked, unchecked = boxes("proof.json --model four.lp")
    assert "the same as four.lp" in checked and "matching" not in checked
    assert "maximum-weight" in unchecked


def test_a_reading_that_makes_no_sense():
    solved(reading={"problem": "anything"})
    assert "not valid" in boxes("proof.json")[1]


def test_the_users_files_confirm_the_problem():
    Path("degrees.csv").write_text("vertex,degree\nAnn,1\n")
    solved("--degrees", "degrees.csv")
    checked, unchecked = boxes("proof.json --model four.csv")
    assert "the same as four.csv" in checked and "minimum-cost" in checked
    assert "--degrees" in unchecked and "--model" not in unchecked
    checked, unchecked = boxes("proof.json --model four.csv --degrees degrees.csv")
    assert "the same as degrees.csv" in checked and not unchecked
    assert main(["report", "proof.json", "--model", "four.csv", "-o", "four.csv"]) == 2


def test_a_maps_two_ends():
    solved()
    main(["reduce", "four.csv", "--to", "b-matching", "-o", "out.lp", "-c", "map.json"])
    assert "--target" in boxes("map.json --model four.csv")[1]
    checked, unchecked = boxes("map.json --model four.csv --target out.lp")
    assert "target: the same as out.lp" in checked and "--target" not in unchecked
    main(["hardness", "--random", "no", "-o", "out.lp", "-c", "map.json", "--save-problem", "p"])
    assert "Subgraph problem: the same as p" in boxes("map.json --model p")[0]
    assert "subgraph problem was not compared" in boxes("map.json --model out.lp")[1]


def test_a_limit_with_nothing_claims_nothing():
    certificate = two_triangles().certificate
    certificate["claim"] = {"status": "limit", "objective": None, "bound": None}
    del certificate["point"], certificate["proof"]
    Path("proof.json").write_text(json.dumps(certificate))
    checked = boxes("proof.json")[0]
    assert "No point is claimed" in checked and "No bound" in checked and "satisfies" not in checked


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_in_a_browser(tmp_path):
    report(two_triangles(), tmp_path)
    shown = in_browser(tmp_path / "page.html")
    assert shown.count("chosen") == 3 and f"{HOSTILE}: optimal" in shown.text
    assert "script" not in dict(shown.tags)
