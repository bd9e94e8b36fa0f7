"""Runs the proved checker, and holds it against oddcheck."""

import json
import os
import resource
import subprocess

import pytest

from oddcheck.check import check_certificate
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.json_text import load_json
from oddcheck.numbers import format_number
from oddcheck.proved import find_program


def program():
    """Skips the test where nothing is built. If ODDCHECK_PROVED names the program, it must run."""
    try:
        return find_program()
    except InputError:
        if os.environ.get("ODDCHECK_PROVED"):
            raise
        pytest.skip("oddcheck-proved is not built; run `make proved`")


def within_limits():
    """The usual stack, 1.5 GB and 30 s of the processor."""
    resource.setrlimit(resource.RLIMIT_STACK, (2**23, 2**23))
    resource.setrlimit(resource.RLIMIT_AS, (3 * 2**29, 3 * 2**29))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def as_bytes(certificate):
    return certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()


def run(certificate, *flags, **options):
    command = [program(), "-", *flags]
    return subprocess.run(command, input=as_bytes(certificate), capture_output=True, **options)


def by_proved(certificate):
    """The exit code or "unsupported", the claim, and the message."""
    done = run(certificate, "--json")
    message = done.stderr.decode()
    assert message.count("\n") == (done.returncode != 0), message
    if done.returncode:
        return "unsupported" if ": unsupported: " in message else done.returncode, None, message
    verdict = json.loads(done.stdout)
    return 0, [verdict[key] for key in ("status", "objective", "bound")], message


def by_oddcheck(certificate):
    try:
        verdict = check_certificate(load_json(as_bytes(certificate).decode("utf-8-sig"), "-"))
    except Rejected as error:
        return 1, None, str(error)
    except (InputError, UnicodeError) as error:
        return 2, None, str(error)
    if verdict.rests_on or verdict.target is not None:
        return "unsupported", None, ""
    numbers = [None if v is None else format_number(v) for v in (verdict.objective, verdict.bound)]
    return 0, [verdict.status, *numbers], ""


def agreed(certificate):
    """The exit code of both checkers. Beyond the kernel, the proved one must not accept."""
    proved, usual = by_proved(certificate), by_oddcheck(certificate)
    shown = proved, usual, as_bytes(certificate)[:3000]
    if proved[0] == "unsupported":
        assert usual[0] in (1, "unsupported") or b'"reduce"' in as_bytes(certificate), shown
    elif "(raise --max-" in usual[2]:  # Each checker has limits of its own.
        assert proved[0] != 0, shown
    else:
        assert proved[:2] == usual[:2], shown
    return proved[0]
