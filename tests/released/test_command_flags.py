"""Every subcommand, flag, exit code and JSON key that the release's manual names."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

import oddcut


def text(name):
    return Path(name).read_text(encoding="utf-8-sig")


def has(report, **expected):
    """Later releases may add keys."""
    return {key: report[key] for key in expected} == expected


def test_the_installed_commands():
    def command(name, *arguments):
        program = [Path(sys.executable).with_name(name)] if name else [sys.executable]
        return subprocess.run([*program, *arguments], capture_output=True, text=True, check=True)

    assert "optimal" in command("oddcut", "solve", "pairs.lp", "-c", "proof.json").stdout
    assert command("oddcheck", "proof.json", "--model", "pairs.lp").stdout.splitlines()[:4] == [
        "verified: optimal",
        "objective: 15",
        "trust: exact",
        "model: the same as pairs.lp",
    ]
    assert "verified: optimal" in command(None, "-m", "oddcheck", "proof.json").stdout


def test_solve(run):
    report = json.loads(run("solve pairs.lp -c a.json --sol a.sol --json --seed 3 --time-limit 60"))
    assert has(report, status="optimal", objective="15", bound="15", p=0, h=0, method="matching")
    assert has(report, trust="exact", verified=True, problem=None, explanation=None)
    assert report["seconds"].keys() >= {"read", "solve", "verify", "write"}
    assert text("a.sol") == "=obj= 15\nann_bob 1\ndan_eve 1\ncat_fay 1\n"
    run("solve pairs.lp --certificate b.json.gz --seed 3")
    assert gzip.decompress(Path("b.json.gz").read_bytes()) == Path("a.json").read_bytes()
    report = json.loads(run("solve pairs.lp --no-verify --start a.sol --jobs 2 --json"))
    assert has(report, objective="15", verified=False)
    for method in "auto", "tall", "branch-cut", "algebraic", "graver":
        assert has(json.loads(run(f"solve link.lp --method {method} --json")), objective="5")
    report = json.loads(run("solve triangle.lp --method matching --json"))
    assert has(report, status="infeasible", objective=None) and "odd" in report["explanation"]
    assert has(json.loads(run("solve ray.lp --json")), status="unbounded", bound=None)
    assert has(json.loads(run("solve split.lp --time-limit 0.01 --json", 3)), status="limit")
    assert "absent.lp" in run("solve absent.lp", 2)


def test_scheduler(run):
    from distributed import LocalCluster

    where = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with LocalCluster(n_workers=1, processes=False, silence_logs=60, **where) as cluster:
        line = f"solve link.lp --scheduler {cluster.scheduler_address} --json"
        assert has(json.loads(run(line)), objective="5")


@pytest.mark.parametrize(
    "arguments, objective",
    [
        ("square.edge", "2.5"),
        ("square.edge --problem perfect --maximize", "5"),
        ("square.edge --problem max-weight", "9"),
        ("square.edge --problem 2-factor", "7.5"),
        ("jobs.asn", "5"),
        ("flow.min", "7"),
        ("box.tsp --maximize", "10"),
        ("box.tsp --maximize --neighbours 2", "8"),
        ("edges.csv", "13"),
        ("edges.csv --problem max-weight --budget cost=500", "13"),
        ("edges.csv --total cost>=400", "17"),
        ("edges.csv --total cost=300", "13"),
        ("edges.csv --problem max-weight --total cost=350..450", "9"),
        ("edges.csv --maximize --count site=north=1", "13"),
        ("edges.csv --problem max-weight --count site=north<=0", "7"),
        ("edges.csv --count site=north=2..3", "17"),
        ("edges.csv --problem max-weight --degrees degrees.csv", "22"),
        ("edges.csv --problem 2-factor --capacity cost", "26"),
        ("edges.csv --columns u,v,cost", "300"),
        ("edges.csv --columns 1,2,4", "300"),
    ],
)
def test_graphs_and_tables(arguments, objective, run):
    report = json.loads(run(f"solve {arguments} -c proof.json --json"))
    assert report["objective"] == objective and report["problem"]
    assert "problem: " in run(f"verify proof.json --model {arguments.split()[0]}")


@pytest.mark.parametrize(
    "content, flags, objective",
    [
        (b'u,v,weight\na,b,"1,200"\n', "--decimal point", "1200"),
        (b'u,v,weight\na,b,"1,200"\n', "--decimal comma", "1.2"),
        (b"a,b,1\nc,d,2\n", "--header", "2"),
        (b"a,b,1\nc,d,2\n", "--no-header", "3"),
        (b"u,v,weight\nAnn,b,1\nann,c,2\n", "--names exact", "3"),
        (b"u,v,weight\nAnn,b,1\nann,c,2\n", "--names loose", "2"),
        ("u,v,weight\nЯн,Ия,4\n".encode("cp1251"), "--encoding cp1251", "4"),
    ],
)
def test_tables_with_two_meanings(content, flags, objective, run):
    Path("t.csv").write_bytes(content)
    report = json.loads(run(f"solve t.csv --problem max-weight {flags} -c proof.json --json"))
    assert report["objective"] == objective
    run("verify proof.json --model t.csv")


def test_pairs(run):
    run("solve edges.csv --problem max-weight --budget cost=500 --pairs chosen.csv")
    rows = ["u,v,weight,cost,site", "Ann,Cy,7,100,south", "Bob,Di,6,200,north"]
    assert text("chosen.csv").splitlines() == rows
    run("solve edges.csv --problem 2-factor --capacity cost --pairs chosen.tsv")
    assert text("chosen.tsv").splitlines()[:2] == [
        "u\tv\tweight\tcost\tsite\ttimes",
        "Ann\tCy\t7\t100\tsouth\t2",
    ]
    run("solve edges.csv --degrees degrees.csv -c proof.json")
    assert json.loads(text("proof.json"))["model"]["reading"]["degrees"]["Ann"] == [1, 2]


@pytest.mark.parametrize(
    "line",
    [
        "solve pairs.lp --max-bytes 10",
        "solve square.edge --max-bytes 10",
        "solve edges.csv --max-bytes 10",
        "solve mixed.json --max-digits 5",
        "solve mixed.json --max-nesting 1",
        "solve square.edge --max-count 3",
        "verify written/matching.cert.json --max-bytes 10",
        "verify written/matching.cert.json --max-nesting 1",
        "verify written/dimacs.cert.json --model square.edge --max-count 3",
        "reduce cycle.lp --to exact-matching -o out.mps --max-size 3",
        "hardness subgraph.json -o out.mps --max-size 3",
    ],
)
def test_limits(line, run):
    assert line.split()[-2] in run(line, 2)


def test_verify(run):
    line = "verify written/table.cert.json --model edges.csv --degrees degrees.csv --require exact"
    report = json.loads(run(f"{line} --z3 --z3-time 60 --z3-size 1000 --max-digits 50 --json"))
    assert has(report, status="optimal", objective="16", bound="16", trust="exact", verified=True)
    assert has(report, rests_on={}, model_confirmed=True, z3="agrees")
    assert "problem" in report["details"]
    assert "z3: undecided" in run(f"{line} --z3 --z3-size 1")
    assert "rests on:" in run("verify written/graver.cert.json --require theorem")
    run("verify written/algebraic.cert.json --require probabilistic")
    report = json.loads(run("verify written/algebraic.cert.json --require theorem --json", 1))
    assert report["verified"] is False and "probabilistic" in report["reason"]
    run("verify written/matching.cert.json --model link.lp", 1)
    run("verify absent.json", 2)


def test_analyze(run):
    report = json.loads(run("analyze link.lp --json"))
    backdoor = {"p": 2, "h": 0, "columns": ["bc", "open"], "rows": []}
    assert has(report, **backdoor, method="tall", notes=[]) and report["reason"]
    assert has(report["columns_only"], **backdoor)
    assert has(report["smallest"], p=0, h=1, columns=[], rows=["link"], minimum=True)
    assert "2 extra columns: bc, open" in run("analyze link.lp")
    box = json.loads(run("analyze triangle.lp --proximity --json"))["proximity"]
    assert has(box, relaxation="optimal", objective="1501.5", radius="24")
    assert (box["point"]["x0"], box["box"]["x0"]) == ("500.5", ["477", "524"])
    assert has(json.loads(run("analyze edges.csv --problem max-weight --json")), method="matching")


def test_convert_report_and_export(run):
    for name in "out.mps", "out.lp", "out.json", "out.mps.gz":
        run(f"convert edges.csv --problem max-weight --budget cost=500 -o {name}")
        assert oddcut.solve(name).objective == 13
    run("report written/matching.cert.json -o page.html")
    assert "ann_bob" in text("page.html") and "<script" not in text("page.html")
    run("export-vipr written/matching.cert.json -o proof.vipr")
    assert {"VER 1.0", "RTP range 15 15"} <= set(text("proof.vipr").splitlines())
    run("export-vipr written/unbounded.cert.json -o ray.vipr", 2)


@pytest.mark.parametrize("kind", ["b-matching", "perfect-matching", "one-row", "exact-matching"])
def test_reduce_and_lift(kind, run):
    run(f"reduce cycle.lp --to {kind} -o new.mps -c map.json --no-verify")
    report = json.loads(run("verify map.json --model cycle.lp --target new.mps --json"))
    assert has(report, status="reduction", trust="exact", target_confirmed=True)
    run("solve new.mps -c solved.json --sol new.sol")
    for solution in "new.sol", "solved.json":
        run(f"lift map.json {solution} -o old.sol")
        assert text("old.sol") == "=obj= 9\nx0 1\nx1 1\nx2 1\nx3 1\n"
    run("lift map.json solved.json -c old.json")
    assert oddcut.verify("old.json", "cycle.lp").bound == 9
    run("lift map.json old.sol --forward -o image.sol")
    assert text("image.sol").startswith("=obj= 9\n")


def test_hardness(run):
    run("hardness subgraph.json -o cycles.mps -c map.json")
    run("verify map.json --model subgraph.json --target cycles.mps")
    run("solve cycles.mps -c solved.json")
    run("lift map.json solved.json -o embedding.json")
    assert json.loads(text("embedding.json")) == {"a": 1, "b": 3}
    run("lift map.json embedding.json --forward -o cycles.sol")
    assert text("cycles.sol").startswith("=obj= 0\n")
    for answer in "yes", "no":
        flags = f"--random {answer} --clique 3 --class-size 2 --density 0.1 --seed 7 --no-verify"
        run(f"hardness {flags} -o random.json --save-problem problem.json")
        problem = json.loads(text("problem.json"))
        assert len(problem["pattern"]) == 3 and {*map(len, problem["classes"].values())} == {2}


def test_fuzz(run):
    flags = "--method auto --method branch-cut --kind graph --magnitude 9 --time-limit 60"
    printed = run(f"fuzz --cases 3 --seed 1 {flags} -o findings")
    assert "branch-cut" in printed and list(Path().glob("findings/*")) == []
