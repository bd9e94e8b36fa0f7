"""Runs `oddcheck-proved`, the checker that is proved in Coq, on the text that this one checked."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path

from oddcheck.check import check_certificate
from oddcheck.errors import InputError, Rejected, require
from oddcheck.formats.json_blocks import items_to_json
from oddcheck.limits import Limits
from oddcheck.numbers import format_number
from oddcheck.verdict import Verdict

_NAME = "oddcheck-proved"


def find_program() -> str:
    """The one that ODDCHECK_PROVED names, or else the one of this checkout, or one on the PATH."""
    named, checkout = os.environ.get("ODDCHECK_PROVED"), Path(__file__).parents[2]
    built = [str(checkout / "build" / _NAME)] if (checkout / "verifier" / "formal").is_dir() else []
    for program in filter(None, map(shutil.which, [named] if named else [*built, _NAME])):
        return program
    raise InputError(
        f"cannot find {named or _NAME}: build it with `make proved`, and put it on the PATH"
        " or name it in ODDCHECK_PROVED"
    )


def confirm(program: str, text: bytes, verdict: Verdict, limits: Limits) -> None:
    """Return only if the proved checker accepts the text, and with the same claim."""
    flags = ["--max-bytes", str(max(len(text), 1)), "--max-digits", str(min(limits.digits, 2**40))]
    try:
        done = subprocess.run([program, "-", "--json", *flags], input=text, capture_output=True)
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror}") from None
    said = done.stderr.decode(errors="replace").strip().removeprefix(f"{_NAME}: ")
    if done.returncode == 1 and said.startswith("rejected: "):
        raise Rejected(f"by the proved checker alone: {said.removeprefix('rejected: ')}")
    if done.returncode != 0:
        cause = said.removeprefix("-: ") or f"it ended with the code {done.returncode}"
        raise InputError(f"the proved checker gave no verdict: {cause}")
    try:
        answer = json.loads(done.stdout)
        found = [answer[key] for key in ("verified", "status", "objective", "bound")]
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{program} printed no verdict") from None
    numbers = [None if v is None else format_number(v) for v in (verdict.objective, verdict.bound)]
    require(found == [True, verdict.status, *numbers], "the two checkers read different claims")


def confirm_selection(program: str, verdict: Verdict, limits: Limits) -> None:
    """The same for the first proof of a study, whose shape `--model` has confirmed."""
    if (selection := verdict.model.reading["study"].get("selection")) is not None:
        text = json.dumps(selection, default=items_to_json).encode()
        confirm(program, text, check_certificate(selection, limits), limits)
