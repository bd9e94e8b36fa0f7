"""`oddcheck-proved`, `oddcheck --proved`, and the gate on the proof's assumptions."""

import gzip
import json
import os
import shutil
import subprocess

import pytest

import oddcut
from oddcheck import cli
from support.examples import FOLDER
from support.proved import program
from support.studies import cohort, save

KNAPSACK = FOLDER / "valid" / "model-file.json"
FORGERY = FOLDER / "forged" / "round-continuous.json"
GATE = FOLDER.parent / "verifier" / "formal" / "program" / "gate.sh"


def proved(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    done = subprocess.run([program(), *map(str, arguments)], text=True, **options)
    return done.returncode, done.stdout, done.stderr


@pytest.fixture
def oddcheck(capsys):
    return lambda *arguments: (cli.main(list(map(str, arguments))), *capsys.readouterr())


@pytest.mark.parametrize(
    "name",
    ["combine-linear-program", "round-parity", "ray-unbounded", "claim-limit", "claim-limit-empty"],
)
def test_the_verdict_is_oddchecks(name, oddcheck):
    path = FOLDER / "valid" / f"{name}.json"
    assert proved(path, "--json") == oddcheck(path, "--json")
    usual = [line for line in oddcheck(path)[1].splitlines() if not line.startswith("gap: ")]
    assert proved(path)[1].splitlines()[:-1] == usual[:-1]


def test_a_rejection_has_oddchecks_keys_whatever_the_file_holds(oddcheck, tmp_path):
    data = json.loads(KNAPSACK.read_text())
    (tmp_path / "odd").write_text(json.dumps({**data, 'é\n"\\\x1b[2J': 0}))
    code, out, err = proved("odd", "--json")
    assert (code, err.count("\n")) == (1, 1) and err.isascii() and "\x1b" not in err
    assert json.loads(out) | {"reason": ""} == json.loads(oddcheck("odd", "--json")[1]) | {
        "reason": ""
    }
    assert json.loads(out)["reason"] in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "give one certificate"),
        ([KNAPSACK, KNAPSACK], "give one certificate"),
        (["absent.json"], "absent.json: cannot read"),
        ([FOLDER], "cannot read"),
        ([KNAPSACK, "--model", "x.lp"], "--model is unknown"),
        ([KNAPSACK, "--max-digits", "0"], "positive"),
        ([KNAPSACK, "--max-bytes", "100"], "raise --max-bytes"),
        (["packed"], "use oddcheck --proved"),
        (
            [FOLDER / "forged" / "json-cut-short.json"],
            "json-cut-short.json: line 25: not valid JSON",
        ),
        ([FOLDER / "valid" / "identity-square.json"], "unsupported: step 0 (identity)"),
    ],
)
def test_unusable_input_exits_with_2(arguments, cause, tmp_path):
    (tmp_path / "packed").write_bytes(gzip.compress(KNAPSACK.read_bytes()))
    code, out, err = proved(*arguments)
    assert (code, out, err.count("\n")) == (2, "", 1) and cause in err


def test_a_verdict_that_cannot_be_printed_is_no_success():
    reader, writer = os.pipe()
    os.close(reader)
    assert proved(KNAPSACK, stdout=writer)[0] == 141
    os.close(writer)
    with open("/dev/full", "w") as full:
        assert proved(KNAPSACK, stdout=full, stderr=full)[0] == 2
        assert proved(FORGERY, stderr=full)[0] == 1


def test_both_checkers_on_a_packed_file_with_a_model(oddcheck, tmp_path):
    program()
    (tmp_path / "packed").write_bytes(gzip.compress(KNAPSACK.read_text().encode("utf-16")))
    arguments = "packed", "--proved", "--model", KNAPSACK.with_suffix(".lp")
    code, out, _ = oddcheck(*arguments)
    assert code == 0 and "model: the same as" in out and "\nproved: " in out
    verdict = json.loads(oddcheck(*arguments, "--json")[1])
    assert verdict["proved"] is verdict["model_confirmed"] is True
    differs = FOLDER / "forged" / "model-file-differs.json"
    assert oddcheck(differs, "--proved", "--model", differs.with_suffix(".lp"))[0] == 1


def test_the_proved_checker_stops_what_a_faulty_oddcheck_lets_pass(oddcheck, monkeypatch):
    program()
    monkeypatch.setattr("oddcheck.check.refute", lambda *_: None)
    assert oddcheck(FORGERY)[0] == 0
    code, out, err = oddcheck(FORGERY, "--proved")
    assert (code, out) == (1, "") and "by the proved checker alone: step 1 (round)" in err


@pytest.mark.parametrize("long_lists", [False, True])
def test_a_studys_first_proof_goes_to_both_checkers(long_lists, oddcheck, monkeypatch, tmp_path):
    program()
    if long_lists:
        monkeypatch.setattr("oddcheck.formats.json_text._LONG", 0)
        monkeypatch.setattr("oddcheck.formats.json_lists.LONG", 0)
    save(cohort(20, 40))
    design = {"drop": "fewest", "caliper": {"weight": 0.5}}
    certificate = oddcut.match("subjects.csv", "arm", ["age", "weight"], **design).certificate
    arguments = "proof.json", "--proved", "--model", "subjects.csv"
    (tmp_path / "proof.json").write_text(json.dumps(certificate, separators=(",", ":")))
    assert oddcheck(*arguments)[0] == 0
    certificate["model"]["reading"]["study"]["selection"]["model"]["rows"]["upper"][0] = -1
    (tmp_path / "proof.json").write_text(json.dumps(certificate))
    monkeypatch.setattr("oddcheck.check.check_point", lambda *_: None)
    monkeypatch.setattr("oddcheck.study.confirm.first_difference", lambda *_: None)
    code, _, err = oddcheck(*arguments)
    assert code == 1 and "by the proved checker alone" in err


def test_a_proof_beyond_the_kernel_is_not_called_proved(oddcheck):
    program()
    code, out, err = oddcheck(FOLDER / "valid" / "graver-optimal.json", "--proved")
    assert (code, out) == (2, "") and "unsupported" in err


def test_a_file_that_holds_a_path_is_not_followed(oddcheck, tmp_path):
    program()
    (tmp_path / "pointer").write_text(json.dumps(str(KNAPSACK)))
    assert oddcheck("pointer", "--proved")[::2] == oddcheck("pointer")[::2]


@pytest.mark.parametrize(
    ("script", "code", "cause"),
    [
        (None, 2, "make proved"),
        ("exit 0", 2, "printed no verdict"),
        ("exit 1", 2, "ended with the code 1"),
        ("kill -9 $$", 2, "ended with the code -9"),
        (
            """echo '{"verified":true,"status":"optimal","objective":"6","bound":"6"}'""",
            1,
            "differ",
        ),
    ],
)
def test_a_program_that_is_missing_or_broken(script, code, cause, oddcheck, tmp_path, monkeypatch):
    if script:
        (tmp_path / "stand-in").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "stand-in").chmod(0o755)
    monkeypatch.setenv("ODDCHECK_PROVED", str(tmp_path / "stand-in"))
    found, out, err = oddcheck(KNAPSACK, "--proved")
    assert (found, out) == (code, "") and cause in err


@pytest.mark.parametrize(
    ("source", "passes"),
    [
        ("Definition helper := 0.", True),
        ("Lemma helper : nat. Admitted.", False),
        ("Axiom helper : nat.", False),
        ("Unset Guard Checking. Fixpoint f (n : nat) : nat := f n. Definition helper := f.", False),
    ],
)
def test_the_gate_on_assumptions(source, passes, tmp_path):
    program()
    if not shutil.which("coqc") and not os.environ.get("ODDCHECK_PROVED"):
        pytest.skip("Coq is not installed")
    theorem = "Definition main := (helper, PrimInt63.add). Print Assumptions main."
    (tmp_path / "Sample.v").write_text(f"Require PrimInt63. {source} {theorem}\n")
    (tmp_path / "printed").write_bytes(subprocess.check_output(["coqc", "-q", "Sample.v"]))
    assert (subprocess.run(["sh", GATE, "printed"], capture_output=True).returncode == 0) == passes
