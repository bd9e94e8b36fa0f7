import gzip
import json
import os
import pty
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import oddcut
from benchmarks.families import build
from benchmarks.searches import market_split
from oddcut.cli import main
from oddcut.io.writers import write_model

TESTS = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "oddcut"]
TRAPS = {
    "01_relative_gap.lp": "5000098",
    "02_integrality_tolerance.lp": "13",
    "04_budget_overrun.lp": "91",
    "05_cost_1e20.lp": "200000000000000000006",
    "06_parity_free.lp": "infeasible",
    "08_unbounded.lp": "unbounded",
    "09_decimal_weights.lp": "0.30000000000000001",
    "10_reciprocal_weights.lp": "16",
    "12_large_degrees.lp": "54043195528445957",
    "14_marker_bounds.mps": "-14",
    "15_objsense_inline.mps": "13",
    "16_constant_on_left.lp": "5",
    "17_ties.lp": "3",
}


@pytest.fixture
def pairs():
    return shutil.copy(TESTS.parent / "examples" / "pairs.lp", "pairs.lp")


def as_json(capsys, *arguments, code=0):
    assert main([*map(str, arguments), "--json"]) == code
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", TRAPS)
def test_traps(name, tmp_path, capsys):
    model, certificate = TESTS / "traps" / name, tmp_path / "proof.json"
    for answer in (
        as_json(capsys, "solve", model, "-c", certificate),
        as_json(capsys, "verify", certificate, "--model", model, "--require", "exact"),
    ):
        assert (answer["objective"] or answer["status"]) == TRAPS[name] and answer["verified"]


def test_public_matchings(public_data, tmp_path, capsys):
    entries = [e for name, e in public_data.index.items() if name.startswith("models/")]
    entries = [e for e in entries if e["p"] == e["h"] == 0]
    assert len(entries) >= 10
    for entry in entries:
        path = public_data / entry["file"]
        for model in {path, path.with_suffix(".lp")} & set(path.parent.iterdir()):
            graph = model.suffix in (".edge", ".asn", ".csv")
            flags = ["--problem", "max-weight"] * (graph and entry["sense"] == "max")
            solved = as_json(capsys, "solve", model, "-c", tmp_path / "proof.json", *flags)
            checked = as_json(capsys, "verify", tmp_path / "proof.json", "--model", model)
            assert solved["objective"] == checked["objective"] == entry["optimum"], model.name
            assert solved["method"] == "matching" and (solved["problem"] or not graph)


def test_the_json_output(pairs, capsys):
    answer = as_json(capsys, "solve", pairs)
    assert list(answer.pop("seconds")) == ["read", "solve", "verify", "write"]
    assert (answer.pop("gap"), answer.pop("statistics")["matchings"]) == ("0", 1)
    assert answer == {
        **{"status": "optimal", "objective": "15", "bound": "15", "p": 0, "h": 0},
        **{"method": "matching", "trust": "exact", "verified": True},
        **{"moved": 0, "largest_move": "0", "tolerance": "0"},
        **{"problem": None, "explanation": None},
    }
    assert not as_json(capsys, "solve", pairs, "--no-verify")["verified"]


def test_text_output_and_files(pairs, capsys):
    assert main(["solve", pairs]) == 0
    assert "objective  15\n" in (out := capsys.readouterr().out) and "ann_bob = 1\n" in out
    assert main(["solve", pairs, "--sol", "a.sol", "-c", "a.json.gz"]) == 0
    assert Path("a.sol").read_text().startswith("=obj= 15\n")
    assert json.loads(gzip.decompress(Path("a.json.gz").read_bytes()))["claim"]["bound"] == "15"


@pytest.mark.parametrize("family", ["plane", "tall2", "quota3"])
def test_the_same_input_gives_the_same_bytes(family, tmp_path):
    write_model(build(family, 60), tmp_path / "model.mps")
    for run in "1", "2":
        command = [*COMMAND, "solve", "model.mps", "-c", f"{run}.json.gz"]
        environment = {**os.environ, "PYTHONHASHSEED": run}
        subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert (tmp_path / "1.json.gz").read_bytes() == (tmp_path / "2.json.gz").read_bytes()


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["-c", "pairs.lp"], "pairs.lp: is also an input"),
        (["--sol", "./link.lp"], "is also an input"),
        (["-c", "same", "--sol", "same"], "is also another output"),
        (["-c", "nowhere/proof.json"], "its folder does not exist"),
        (["-c", "."], "it is a folder"),
        (["--start", "missing.sol"], "missing.sol"),
        (["--time-limit", "-1"], "time limit"),
        (["--pairs", "out.csv"], "out.csv"),
    ],
)
def test_wrong_usage(pairs, arguments, message, capsys):
    os.symlink(pairs, "link.lp")
    before = Path(pairs).read_bytes()
    assert main(["solve", pairs, *arguments]) == 2
    error = capsys.readouterr().err
    assert message in error and error.count("\n") == 1
    assert Path(pairs).read_bytes() == before


def test_the_matching_method_refuses_side_rows(capsys):
    assert (
        main(["solve", str(TESTS / "traps" / "04_budget_overrun.lp"), "--method", "matching"]) == 2
    )
    assert "h = 1" in capsys.readouterr().err


def test_a_rejected_proof_is_reported_as_a_bug(pairs, capsys, monkeypatch):
    monkeypatch.setattr("oddcut.plan.lay_out", lambda proof: [])
    assert main(["solve", pairs, "-c", "proof.json"]) == 1
    assert "bug" in capsys.readouterr().err and not Path("proof.json").exists()


@pytest.mark.parametrize("flag, file", [("--sol", "first.sol"), ("-c", "first.json")])
def test_a_start_is_the_best_point_at_a_limit(flag, file, tmp_path, capsys):
    write_model(build("budget3", 40), model := tmp_path / "model.mps")
    best = as_json(capsys, "solve", model, flag, tmp_path / file)["objective"]
    code = main(
        ["solve", str(model), "--start", str(tmp_path / file), "--time-limit", "0", "--json"]
    )
    answer = json.loads(capsys.readouterr().out)
    assert answer["objective"] == best and code == 3 * (answer["status"] == "limit")


def test_a_start_is_a_hint(pairs, capsys):
    Path("old.sol").write_text("ann_dan 1\nann_zoe 1\n")
    assert main(["solve", pairs, "--start", "old.sol", "--log"]) == 0
    log = capsys.readouterr().err
    assert "'ann_zoe'; they are ignored" in log and "was repaired" in log
    Path("bad.sol").write_text("ann_dan one\n")
    assert main(["solve", pairs, "--start", "bad.sol"]) == 2
    assert "bad.sol" in capsys.readouterr().err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_in_a_certified_bound(number, tmp_path):
    write_model(market_split(), tmp_path / "hard.lp")
    ours, theirs = pty.openpty()
    command = [*COMMAND, "solve", "hard.lp", "-c", "proof.json", "--json", "--time-limit", "100"]
    environment = {**os.environ, "TERM": "xterm"}
    process = subprocess.Popen(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=theirs
    )
    os.close(theirs)
    shown = b""
    while b"bound 0" not in shown:
        shown += os.read(ours, 4096)
    process.send_signal(number)
    answer = json.loads(process.communicate()[0])
    os.close(ours)
    assert (process.returncode, answer["status"], answer["bound"]) == (3, "limit", "0")
    assert answer["seconds"]["solve"] < 100 and b"nodes" in shown
    assert oddcut.verify(tmp_path / "proof.json", tmp_path / "hard.lp").bound == 0


def test_piped_output_stays_plain(tmp_path):
    write_model(market_split(), tmp_path / "hard.lp")
    command = [*COMMAND, "solve", "hard.lp", "--time-limit", "1.5"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (3, "") and "\x1b" not in done.stdout


def test_a_full_disk_keeps_the_earlier_certificate(pairs):
    Path("proof.json").write_text("earlier")

    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

    command = [sys.executable, "-B", "-m", "oddcut", "solve", pairs, "-c", "proof.json"]
    done = subprocess.run(command, preexec_fn=small_files, capture_output=True, text=True)
    assert done.returncode == 2 and done.stderr.startswith("oddcut: proof.json: cannot be written")
    assert Path("proof.json").read_text() == "earlier"
    assert sorted(os.listdir()) == ["pairs.lp", "proof.json"]


def test_a_kill_during_writing_keeps_the_earlier_file(tmp_path):
    (tmp_path / "proof.json").write_text("earlier")
    script = """
import os, signal
from oddcut.io.output import write_atomically
def halves():
    yield "half" * 100_000
    os.kill(os.getpid(), signal.SIGKILL)
write_atomically("proof.json", halves())
"""
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == -signal.SIGKILL
    )
    assert (tmp_path / "proof.json").read_text() == "earlier"


def test_a_closed_pipe_leaves_a_whole_certificate(pairs):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*COMMAND, "solve", pairs, "-c", "proof.json"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
    assert oddcut.verify("proof.json", pairs).objective == 15


def test_a_small_solve_imports_nothing_heavy(pairs):
    script = "import sys; from oddcut.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "solve", pairs], capture_output=True, text=True
    )
    loaded = set(done.stdout.split())
    assert "oddcut._native" in loaded
    assert not loaded & {"gmpy2", "numpy", "highspy", "flint", "networkx", "z3", "rich", "loky"}


@pytest.mark.parametrize("family", ["budget1", "quota3", "mixed", "tall2"])
def test_side_rows_and_extra_columns_need_neither_numpy_nor_highs(family):
    write_model(build(family, 200, 1), "model.mps")
    script = "import sys; from oddcut.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "solve", "model.mps"]
    words = set(subprocess.run(command, capture_output=True, text=True).stdout.split())
    assert "optimal" in words
    assert not words & {"numpy", "highspy"}
