"""The terminal, the page, the Love plot, and the reasons why no match exists."""

import gzip
import re
import shutil
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest

import oddcut
from oddcut.cli import main
from oddcut.study import api
from support.pages import HOSTILE, Page, in_browser
from support.studies import cohort, run, save

PLAIN = "--treat arm --covariates age,weight,smokes"
NHEFS = (
    "--treat qsmk --covariates age,sex,race,smokeintensity,wt71,smokeyrs,school,ht,exercise,active"
)


def test_the_terminal_shows_the_balance(capsys):
    save({"arm": [1, 1, 0, 0, 0], "x\x1b[2J": [1, 3, 2, 6, 10]})
    assert main(["match", "subjects.csv", "--treat", "arm", "--covariates", "x\x1b[2J"]) == 0
    out = capsys.readouterr().out
    assert "\x1b" not in out and "2 of 2 treated and 2 of 3 controls" in out
    assert out.splitlines()[-1].split()[1:] == ["-2.828", "-1.414", "0.125", "0.250"]


def hostile_study(**options):
    table = cohort(9, 20)
    table |= {HOSTILE: table["site"], "id": [HOSTILE + name for name in table["id"]]}
    table["age"][3] = None
    options = {"treat": "arm", "id": "id", "missing": "drop"} | options
    return oddcut.match(table, covariates=["age", HOSTILE], **options)


@pytest.mark.parametrize(
    "options, words",
    [
        ({"drop": 2, "balance": 0.5}, "2 treated not matched"),
        ({"design": "full"}, "full matching"),
        ({"design": "profile", "balance": 0.5}, "as many controls"),
        ({"design": "nonbipartite", "treat": None}, "gap in random pairs"),
        ({"design": "nonbipartite", "treat": None, "dose": "dose"}, "higher doses"),
    ],
)
def test_the_page(options, words):
    study = hostile_study(**options)
    study.write_report("page.html")
    page, lines = Page(Path("page.html").read_text()), len(study.balance()["covariate"])
    assert words in page.text and "1 with a missing value" in page.text
    assert "position 3|" in page.text and f"{HOSTILE}s3|" in page.text
    assert page.count("before") == page.count("after") == lines - ("dose" in options) >= 4
    assert [tag for tag, _ in page.tags].count("svg") == lines + 1
    assert not {tag for tag, _ in page.tags} & {"script", "link", "img", "iframe"}
    assert "nan" not in re.findall(r"[a-z]+", page.source)
    assert "<script" not in study._repr_html_()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_in_a_browser(tmp_path):
    hostile_study().write_report("page.html")
    shown = in_browser(tmp_path / "page.html")
    assert "A matched study: optimal" in shown.text and shown.count("after") == 4
    assert f"{HOSTILE}s3|" in shown.text and "script" not in dict(shown.tags)


def test_the_love_plot_puts_each_difference_on_its_scale():
    study = hostile_study()
    assert study.love_plot("love.svg") + "\n" == Path("love.svg").read_text()
    root = ElementTree.parse("love.svg").getroot()
    ticks = {e.text: float(e.get("x")) for e in root.findall("{*}text")}
    last = max((name for name in ticks if name[0].isdigit()), key=float)
    for kind in "before", "after":
        places = [float(e.get("cx")) for e in root.findall(f"{{*}}circle[@class='{kind}']")]
        shown = [(x - ticks["0"]) / (ticks[last] - ticks["0"]) * float(last) for x in places]
        expected = sorted(map(abs, study.balance()[f"smd_{kind}"]))
        assert sorted(shown) == pytest.approx(expected, abs=1e-3)


def test_the_general_report_shows_the_design(capsys):
    save(cohort(5, 9))
    run(capsys, f"{PLAIN} --balance 2 -c proof.json")
    assert main(["report", "proof.json", "--model", "subjects.csv", "-o", "page.html"]) == 0
    assert "at most 2 sd" in (page := Path("page.html").read_text()) and "Not checked" not in page


def test_a_time_limit(capsys):
    save(cohort(60, 200))
    out = run(
        capsys,
        f"{PLAIN} --balance 0.01 --time-limit 0 -o out.csv -c p.json --report p.html",
        code=3,
    )
    assert out["status"] == "limit" and Path("out.csv").exists() == (out["objective"] is not None)
    assert oddcut.verify("p.json", "subjects.csv").status == "limit"


def test_a_time_limit_binds_while_the_table_is_read(capsys, monkeypatch):
    save(cohort(6, 20))
    usual = run(capsys, PLAIN)
    monkeypatch.setattr("oddcut.options.SECONDS_TO_GIVE_UP", 0.01)
    monkeypatch.setattr(api, "fit", lambda *_: signal.pause())
    out = run(capsys, f"{PLAIN} --time-limit 0 -c p.json", code=3)
    assert out["status"] == "limit" and not Path("p.json").exists()
    assert (out.keys(), out["seconds"].keys()) == (usual.keys(), usual["seconds"].keys())


SMALL = {
    "id": list("abcdefg"),
    "arm": [1, 1, 1, 0, 0, 0, 0],
    "age": [30, 40, 71, 31, 38, 50, 58],
    "x": [0, 2, 4, 5, 2, 3, 1],
    "site": list("nnsnsss"),
}


@pytest.mark.parametrize(
    "options, cause, remedies",
    [
        ("--ratio 2", "3 treated cannot have 2 each of 4 controls", ["--ratio 1", "--drop 1"]),
        ("--exact site", "site = n has 2 treated and 1 control.", ["--drop 1"]),
        ("--caliper age=5 --id id", "caliper on 'age' of 'c'.", ["--caliper age=13", "--drop 1"]),
        (
            "--caliper age=5 --design full",
            "of line 4, line 7, line 8.",
            ["--caliper age=13", "--drop 3"],
        ),
        (
            "--balance x=5,age=0.01",
            ": the balance of 'age' to 0.01 cannot",
            ["--balance age=0.032"],
        ),
        (
            "--balance x=0,age=0.04",
            "'x' to 0 and the balance of 'age' to 0.04 cannot be met together",
            [],
        ),
        ("--design profile --balance age=0.01", "the balance of 'age'", ["--balance age=0.032"]),
    ],
)
def test_no_match_exists(options, cause, remedies, capsys):
    save(SMALL)
    base = f"--treat arm --covariates age,x {options}"
    out = run(capsys, f"{base} -o out.csv -c proof.json --report page.html")
    assert out["status"] == "infeasible" and cause in out["explanation"]
    assert not Path("out.csv").exists() and "No match exists" in Path("page.html").read_text()
    assert oddcut.verify("proof.json", "subjects.csv").status == "infeasible"
    offered = out["explanation"].removesuffix(".").split("would work with ")[1].split(", or with ")
    assert set(remedies) <= set(offered)
    for flag, value in (remedy.split() for remedy in offered if remedy.startswith("--")):
        before = dict(zip(*[iter(base.split())] * 2))
        changed = " ".join(f"{k} {v}" for k, v in (before | {flag: value}).items())
        assert run(capsys, changed)["status"] == "optimal"


def test_no_match_in_python():
    study = oddcut.match(SMALL, "arm", "age", fine="site")
    assert "--near-fine site" in study.explain() and study.objective is None
    with pytest.raises(oddcut.InputError, match="No match exists: fine balance on 'site'"):
        study.balance()


@pytest.mark.parametrize(
    "options, total, after",
    [
        ("", 589.8705173, 0.113558),
        ("--ratio 2", 1333.689702, 0.180697),
        ("--exact sex", 590.182556, 0.109698),
    ],
)
def test_nhefs_as_in_matchit(public_data, options, total, after, capsys):
    out = run(capsys, f"{NHEFS} {options}", str(public_data / "studies/nhefs.csv.gz"))
    assert float(out["objective"]) == pytest.approx(total, 1e-6)
    age = out["balance"][0]
    assert (age["smd_before"], age["smd_after"]) == pytest.approx((0.277139, after), abs=1e-6)


@pytest.mark.parametrize(
    "options, total",
    [
        ("--distance robust-mahalanobis", 153.170045),
        ("--distance euclidean", 1047.698063),
        ("--distance propensity", 0.4511874375),
        ("--ratio 1..3", 328.5283065),
        ("--design full", 479.4328414),
        ("--design full --ratio 1..6", 490.9109547),
        ("--design full --ratio 0..5", 501.1297271),
        ("--design full --caliper age=0.5sd --exact sex", 584.2242356),
    ],
)
def test_the_first_500_of_nhefs_as_in_matchit(public_data, options, total, capsys):
    """The totals are those of MatchIt 4.7.2 with tol=1e-9."""
    lines = gzip.decompress((public_data / "studies/nhefs.csv.gz").read_bytes()).splitlines()
    Path("subjects.csv").write_bytes(b"\n".join(lines[:501]))
    columns = (
        "--treat qsmk --covariates age,sex,smokeintensity,wt71,ht,education --factor education"
    )
    assert float(run(capsys, f"{columns} {options}")["objective"]) == pytest.approx(total, 1e-6)


def test_a_selection_that_is_stopped_is_still_paired(monkeypatch):
    """Ctrl-C comes with the first point."""
    follow = api.follow

    def interrupted(model, method, control, _hint, _callback, *rest):
        def note(standing):
            if model.maximize and standing.objective is not None and not control.interrupted():
                signal.raise_signal(signal.SIGINT)

        return follow(model, method, control, None, note, *rest)

    monkeypatch.setattr(api, "follow", interrupted)
    table = cohort(80, 90)
    with pytest.raises(KeyboardInterrupt) as stop:
        oddcut.match(table, "arm", ["age", "weight", "smokes"], design="cardinality")
    study = stop.value.result
    words = oddcut.verify(study.certificate, save(table)).details["proves"]
    assert f"with {len(study.pairs)} treated" in words and "no pairing of the subjects" in words
