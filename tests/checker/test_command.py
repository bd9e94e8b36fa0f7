import gzip
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from oddcheck import cli, lemmas
from oddcheck.kernel.state import Fact
from support.examples import FOLDER, load

KNAPSACK = str(FOLDER / "valid" / "model-file.json")
KNAPSACK_LP = str(FOLDER / "valid" / "model-file.lp")
FORGERY = str(FOLDER / "forged" / "round-continuous.json")


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = cli.main(list(map(str, arguments)))
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def write(tmp_path):
    def write(data):
        (tmp_path / "certificate.json").write_text(json.dumps(data))
        return tmp_path / "certificate.json"

    return write


def process(*arguments, flags=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen(
        [sys.executable, *flags, "-m", "oddcheck", *map(str, arguments)], **options
    )


def test_the_verdict_says_whether_the_model_was_compared(run):
    head = "verified: optimal\nobjective: 5\ntrust: exact\nmodel: "
    alone = "the certificate's own copy, not compared with a file (give --model)\n"
    assert run(KNAPSACK) == (0, head + alone, "")
    assert run(KNAPSACK, "--model", KNAPSACK_LP) == (0, f"{head}the same as {KNAPSACK_LP}\n", "")


def test_a_limit_says_what_it_does_not_claim(run):
    _, out, _ = run(FOLDER / "valid" / "claim-limit-empty.json")
    assert out.startswith("verified: nothing, as this limit claims nothing\n")
    assert "objective: no point is claimed\nbound: none is claimed\n" in out
    assert "objective: 4\nbound: 8\n" in run(FOLDER / "valid" / "claim-limit.json")[1]


def test_json_verdict(run):
    assert json.loads(run(FOLDER / "valid" / "combine-linear-program.json", "--json")[1]) == {
        "status": "optimal",
        "objective": "68/3",
        "bound": "68/3",
        "trust": "exact",
        "verified": True,
        "rests_on": {},
        "details": {},
        "model_confirmed": False,
    }


def test_json_rejection(run):
    code, out, err = run(FORGERY, "--json")
    reason = "step 1 (round): the form has a continuous column"
    assert (code, err) == (1, f"oddcheck: rejected: {reason}\n")
    nothing = dict.fromkeys(["status", "objective", "bound", "trust"])
    assert json.loads(out) == {**nothing, "verified": False, "reason": reason}


def test_gzip(run, tmp_path):
    packed = tmp_path / "proof.json.gz"
    packed.write_bytes(gzip.compress(json.dumps(load("round-parity")).encode()))
    assert run(packed)[1].startswith("verified: infeasible\n")


@pytest.mark.parametrize(
    ("content", "code"), [(b"", 2), (b"\xff\xfe\xfd", 2), (b"[" * 10**5, 2), (b"[]", 1), (b"{}", 1)]
)
def test_a_file_that_is_no_certificate(run, tmp_path, content, code):
    (tmp_path / "file").write_bytes(content)
    found, out, err = run(tmp_path / "file")
    assert (found, out, err.count("\n")) == (code, "", 1)
    assert "internal" not in err


@pytest.mark.parametrize(
    "arguments",
    [
        ["absent.json"],
        [FOLDER],
        [KNAPSACK, "--model", "absent.lp"],
        [KNAPSACK, "--max-digits", "0"],
        [KNAPSACK, "--max-bytes", "100"],
        [KNAPSACK, "--z3", "--z3-time", "nan"],
    ],
)
def test_unusable_arguments_exit_with_2(run, arguments):
    code, out, err = run(*arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert "internal" not in err


@pytest.mark.parametrize("trust", ["theorem", "probabilistic"])
def test_required_trust(run, write, monkeypatch, trust):
    def oracle(state, step):
        state.rests_on.update({"a\nguess": trust, "a map": "exact"})
        return Fact([], [], 1, None)

    monkeypatch.setattr(lemmas.AllRules, "_merged", {"oracle": oracle})
    path = write(
        {**load("round-parity"), "proof": [{"rule": "oracle"}, {"rule": "close", "fact": 1}]}
    )
    assert f"trust: {trust}\nrests on: a\\nguess ({trust})\n" in run(path)[1]
    codes = [run(path, "--require", level)[0] for level in ("exact", "theorem", "probabilistic")]
    assert codes == [1, int(trust == "probabilistic"), 0]


def test_only_a_map_has_a_target(run):
    code, _, err = run(KNAPSACK, "--target", KNAPSACK_LP)
    assert code == 1 and "has no target" in err


@pytest.mark.parametrize(
    ("fault", "code"),
    [(MemoryError, 2), (RecursionError, 2), (KeyboardInterrupt, 130), (ZeroDivisionError, 2)],
)
def test_a_fault_is_one_line_and_no_success(run, monkeypatch, fault, code):
    def fail(*arguments, **options):
        raise fault

    monkeypatch.setattr(cli, "verify_with", fail)
    found, out, err = run(KNAPSACK)
    assert (found, out, err.count("\n")) == (code, "", 1)
    assert "nothing is proved" in err


def test_optimised_python_still_rejects():
    with process(FORGERY, flags=["-OO"]) as child:
        assert child.wait() == 1 and b"continuous" in child.stderr.read()


def test_a_closed_pipe_is_no_success():
    reader, writer = os.pipe()
    os.close(reader)
    with process(KNAPSACK, stdout=writer) as child:
        os.close(writer)
        assert child.stderr.read() == b"oddcheck: cannot print the verdict: Broken pipe\n"
    assert child.returncode == 141


@pytest.mark.parametrize("stdout", ["", ">&-", ">/dev/full"])
@pytest.mark.parametrize("stderr", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [([KNAPSACK, "--model", "warns.lp"], 0), ([FORGERY], 1), (["absent"], 2), (["--wrong"], 2)],
)
def test_a_broken_stream_makes_no_rejection_and_spoils_no_json(
    arguments, code, stdout, stderr, tmp_path
):
    (tmp_path / "warns.lp").write_bytes(b"\\ caf\xe9\n" + Path(KNAPSACK_LP).read_bytes())
    shell = ["sh", "-c", f'exec "$@" {stdout} {stderr}', "sh", sys.executable, "-m", "oddcheck"]
    done = subprocess.run([*shell, *arguments, "--json"], stdout=subprocess.PIPE)
    assert done.returncode == (code or {"": 0, ">&-": 141, ">/dev/full": 2}[stdout])
    if stdout or code == 2:
        assert done.stdout == b""
    else:
        assert json.loads(done.stdout)["verified"] == (code == 0)


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_that_cannot_be_printed_is_no_success(flag):
    with open("/dev/full", "w") as full, process(flag, stdout=full) as child:
        assert child.wait() == 2 and b"No space left" in child.stderr.read()


def test_ctrl_c_is_no_success(tmp_path):
    os.mkfifo(tmp_path / "slow")
    with process(tmp_path / "slow") as child:
        with open(tmp_path / "slow", "w"):  # returns once the checker has opened it too
            child.send_signal(signal.SIGINT)
        assert child.stderr.read() == b"oddcheck: interrupted; nothing is proved\n"
    assert child.returncode == 130


def test_a_name_that_the_terminal_cannot_show(write):
    data = load("claim-limit")
    data["model"]["columns"]["names"][0], data["point"][0] = "é\ud800\x1b[2J", 2
    with process(write(data), env={**os.environ, "PYTHONIOENCODING": "ascii:strict"}) as child:
        assert child.wait() == 1
        assert rb"column '\xe9\ud800\x1b[2J'" in child.stderr.read()


@pytest.mark.parametrize(
    ("example", "code", "text"),
    [("valid/odd-sets-nested", 0, "verified"), ("forged/proof-empty", 1, "rejected")],
)
def test_the_installed_command_prints_all_before_it_ends_at_once(example, code, text):
    script = "from oddcheck.cli import command; command()"
    arguments = [sys.executable, "-c", script, str(FOLDER / f"{example}.json"), "--json"]
    done = subprocess.run(arguments, capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)["verified"]) == (code, code == 0)
    assert text in done.stdout + done.stderr
