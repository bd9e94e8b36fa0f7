"""No command loses an answer or a file, whatever happens to its outputs and streams."""

import json
import os
import shlex
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import oddcut
from oddcheck.errors import InputError
from oddcut.cli import main

PAIRS = "u,v,weight\nAnn,Bob,1\nCy,Di,1\n"
WRITERS = [
    "solve four.csv -c",
    "solve four.csv --sol",
    "solve four.csv --pairs",
    "convert four.csv -o",
    "report proof.json -o",
    "export-vipr proof.json -o",
    "reduce four.csv --to b-matching -o",
    "reduce four.csv --to b-matching -o out.lp -c",
    "lift map.json four.sol --forward -o",
    "hardness --random yes -o out.lp --save-problem",
]


@pytest.fixture(autouse=True)
def _inputs(_in_a_folder_of_its_own, capsys):
    Path("four.csv").write_text(PAIRS + "Ann,Cy,50\nBob,Di,50\n")
    Path("warning.csv").write_text("u,v,weight\na,b,1\nb,a,2\n")
    run("solve four.csv -c proof.json --sol four.sol")
    run("reduce four.csv --to b-matching -o reduced.lp -c map.json")
    run("solve reduced.lp -c reduced.json")
    capsys.readouterr()


def run(line):
    return main(line.split())


def shell(line):
    command = f"{shlex.quote(sys.executable)} -m oddcut {line}"
    return subprocess.run(["bash", "-c", command], capture_output=True, text=True)


@pytest.mark.parametrize("line", WRITERS)
@pytest.mark.parametrize(
    "path", ["kept.json", "shut/new.json", "/proc/new.json", "n" * 300 + ".lp"]
)
def test_an_unwritable_output_is_refused_before_any_work(line, path, capsys):
    Path("kept.json").write_text("earlier")
    os.chmod("kept.json", 0o444)
    os.mkdir("shut", 0o555)
    os.remove("four.csv")  # Reading it would be work.
    before = sorted(os.listdir())
    assert run(f"{line} {path}") == 2
    out, error = capsys.readouterr()
    assert not out and error.startswith(f"oddcut: {path}: cannot be written")
    assert Path("kept.json").read_text() == "earlier" and sorted(os.listdir()) == before


def test_fuzz_tests_its_folder_first(capsys):
    assert run("fuzz -o four.csv/findings") == 2
    assert "four.csv/findings: cannot be written" in capsys.readouterr().err


def test_python_keeps_a_read_only_file_too():
    os.chmod("four.sol", 0o444)
    with pytest.raises(InputError, match="read-only"):
        oddcut.solve("four.csv").write_certificate("four.sol")
    assert Path("four.sol").read_text().startswith("=obj= 2\n")


@pytest.mark.parametrize(
    "line, answer",
    [
        ("solve four.csv -c full.lp --sol other", "objective  2"),
        ("solve four.csv --sol full.lp --pairs other --json", '"objective": "2"'),
        ("reduce four.csv --to b-matching -o full.lp -c other", "wrote other"),
        ("lift map.json reduced.json -o full.lp -c other", "objective: 2"),
        ("hardness --random no -o full.lp --save-problem other", "answer: no"),
    ],
)
def test_a_failed_write_costs_neither_the_answer_nor_the_other_files(line, answer, capsys):
    os.symlink("/dev/full", "full.lp")
    assert run(line) == 2
    out, error = capsys.readouterr()
    assert answer in out and "wrote full.lp" not in out and Path("other").read_text()
    assert error == "oddcut: full.lp: cannot be written: No space left on device\n"
    assert stat.S_ISCHR(os.stat("full.lp").st_mode)


@pytest.mark.parametrize(
    "ending",
    ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/7 7>> log", "log >> log", "link >> log"],
)
def test_a_redirected_stream_is_added_to(ending):
    Path("log").write_text("earlier\n")
    os.symlink("/proc/self/fd/1", "link")
    assert shell(f"solve four.csv --pairs {ending}").returncode == 0
    assert Path("log").read_text().startswith("earlier\n" + PAIRS)


def test_the_answer_follows_a_file_in_the_same_stream():
    assert shell("solve four.csv --pairs /dev/stdout --sol /dev/stdout > log").returncode == 0
    text = Path("log").read_text()
    assert text.startswith("=obj= 2\n") and PAIRS in text and "status     optimal" in text


@pytest.mark.parametrize("ending", ["/dev/stdin < four.sol", "/dev/fd/9", "/dev/stdout >&-"])
def test_a_stream_that_is_not_open_for_writing(ending):
    done = shell(f"solve four.csv -c {ending}")
    assert done.returncode == 2 and "not open for writing" in done.stderr
    assert Path("four.sol").read_text().startswith("=obj= 2\n")


@pytest.mark.parametrize("redirection, code", [(">&-", 141), ("> /dev/full", 2), (">&- 2>&-", 141)])
def test_without_standard_output_the_files_are_written(redirection, code):
    done = shell(f"solve warning.csv -c new.json {redirection}")
    assert done.returncode == code and "Traceback" not in done.stderr
    assert oddcut.verify("new.json").objective == 1
    assert shell(f"analyze four.csv {redirection}").returncode == code


@pytest.mark.parametrize("redirection", ["2>&-", "2> /dev/full"])
def test_without_standard_error_only_the_messages_are_lost(redirection, capsys):
    assert run("solve warning.csv") == 0 and "warning: " in capsys.readouterr().err
    for command in "solve", "analyze":
        done = shell(f"{command} warning.csv --json {redirection}")
        assert done.returncode == 0 and json.loads(done.stdout)["p"] == 0
    for line in "solve missing.csv", "solve --nonsense":
        done = shell(f"{line} {redirection}")
        assert (done.returncode, done.stdout) == (2, "")


def test_a_pipe_that_closes_early(capsys):
    reading, writing = os.pipe()
    os.close(reading)
    assert run(f"solve four.csv -c /dev/fd/{writing} --pairs other") == 141
    assert run(f"report proof.json -o /dev/fd/{writing}") == 141
    os.close(writing)
    assert Path("other").read_text() == PAIRS and not capsys.readouterr().err


def test_a_crash_is_not_a_rejected_proof(capsys, monkeypatch):
    monkeypatch.setattr("oddcut.cli.convert.load_model", lambda args: 1 / 0)
    assert run("convert four.csv -o out.lp") == 2
    assert "internal error, please report it: ZeroDivisionError" in capsys.readouterr().err
