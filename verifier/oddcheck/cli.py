"""The `oddcheck` command. It exits with 0 only after the whole check, and its verdict, are out."""

from __future__ import annotations

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NoReturn, TextIO

from oddcheck import __version__
from oddcheck.check import no_collections
from oddcheck.errors import InputError, Rejected
from oddcheck.formats.ahead import read_ahead
from oddcheck.kernel.state import TRUST
from oddcheck.limits import add_limit_arguments, limits_from
from oddcheck.numbers import format_number
from oddcheck.verdict import Verdict
from oddcheck.verification import verify_with

HELP = "check a certificate"
_EXITS = "exit codes: 0 the claim is proved, 1 rejected, 2 wrong usage or unreadable input"
_CLAIM = ("status", "objective", "bound", "trust")


@no_collections()
def command() -> NoReturn:
    """`main`, in a process that does nothing else. It ends without freeing a large model."""
    verdicts: list[Verdict] = []
    os._exit(main(keep=verdicts.append))  # Every line was flushed as it was printed.


def main(argv: list[str] | None = None, *, keep: Callable[[Verdict], object] = id) -> int:
    parser = ArgumentParser("oddcheck", description=HELP, epilog=_EXITS, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"oddcheck {__version__}")
    add_arguments(parser)
    try:
        return run(parser.parse_args(argv), keep)
    except InputError as error:
        cause, code = str(error), 2
    except MemoryError:
        cause, code = "out of memory; nothing is proved", 2
    except RecursionError:
        cause, code = "the certificate is nested too deeply; nothing is proved", 2
    except KeyboardInterrupt:
        cause, code = "interrupted; nothing is proved", 130
    except OSError as error:
        # Files are read under InputError, so this is the output. Python would flush it again.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        cause = f"cannot print the verdict: {error.strerror}"
        code = 141 if isinstance(error, BrokenPipeError) else 2
    except Exception as error:
        cause, code = f"internal error, please report it; nothing is proved: {error!r}", 2
    with suppress(OSError):
        _print(f"oddcheck: {cause}", sys.stderr)
    return code


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", metavar="CERT", help="a JSON certificate, or its gzip")
    add("--model", metavar="FILE", help="confirm that this is the model in the certificate")
    add("--target", metavar="FILE", help="confirm that this is the model that a map leads to")
    add("--degrees", metavar="FILE", help="confirm that the graph was read with these degrees")
    add("--require", choices=TRUST, default=TRUST[-1], help="the lowest trust to accept")
    add("--json", action="store_true", help="print the verdict as one JSON object")
    add = parser.add_argument_group("a second opinion").add_argument
    add("--z3", action="store_true", help="have Z3 decide the claim again, from the model alone")
    add("--z3-time", type=float, default=30, metavar="S", help="its seconds (default %(default)s)")
    add(
        "--z3-size",
        type=int,
        default=20_000,
        metavar="N",
        help="the most rows, columns and coefficients that it tries (default %(default)s)",
    )
    add_limit_arguments(parser)


@no_collections()
def run(args: Namespace, keep: Callable[[Verdict], object] = id) -> int:
    """Print the verdict and return 0, or the reason for a rejection and 1. Raises InputError."""
    if not (0 < args.z3_time <= 10**6 and args.z3_size > 0):
        raise InputError("--z3-time and --z3-size must be positive, the time at most a million")
    limits, files = limits_from(args), (args.certificate, args.model, args.target, args.degrees)
    try:
        with read_ahead(args.model, limits) as read:
            verdict = verify_with(read, *files, args.require, limits, _warn)
        keep(verdict)
        report = _report(verdict, args)
    except Rejected as error:
        _print(f"oddcheck: rejected: {error}", sys.stderr)
        if args.json:
            report = {**dict.fromkeys(_CLAIM), "verified": False, "reason": str(error)}
            _print(json.dumps(report), sys.stdout)
        return 1
    for line in [json.dumps(report, default=format_number)] if args.json else _lines(report, args):
        _print(line, sys.stdout)
    return 0


def _report(verdict: Verdict, args: Namespace) -> dict[str, Any]:
    report = {
        "status": verdict.status,
        "objective": None if verdict.objective is None else format_number(verdict.objective),
        "bound": None if verdict.bound is None else format_number(verdict.bound),
        "trust": verdict.trust,
        "verified": True,
        "rests_on": dict(verdict.rests_on),
        "details": dict(verdict.details),
        "model_confirmed": args.model is not None,
    }
    if verdict.target is not None:
        report["target_confirmed"] = args.target is not None
    if args.z3:
        from oddcheck.cross_check import cross_check

        reason = cross_check(verdict, args.z3_size, args.z3_time)
        report["z3"] = "agrees" if reason is None else f"undecided ({reason})"
    return report


def _lines(report: dict[str, Any], args: Namespace) -> Iterator[str]:
    yield f"verified: {report['status']}"
    if report["status"] == "limit":
        yield f"objective: {report['objective'] or 'no point is claimed'}"
        yield f"bound: {report['bound'] or 'none is claimed'}"
    elif report["objective"] is not None:
        yield f"objective: {report['objective']}"
    yield f"trust: {report['trust']}"
    yield from (f"rests on: {step} ({trust})" for step, trust in report["rests_on"].items())
    yield from (f"{key}: {value}" for key, value in report["details"].items())
    for key, file in ("model", args.model), ("target", args.target):
        if file is not None:
            yield f"{key}: the same as {file}"
        elif f"{key}_confirmed" in report:
            yield f"{key}: the certificate's own copy, not compared with a file (give --{key})"
    if "z3" in report:
        yield f"z3: {report['z3']}"


def _warn(message: str) -> None:
    _print(f"warning: {message}", sys.stderr)


def _print(line: str, stream: TextIO | None) -> None:
    """Print one line. Text from a file can neither start another line nor steer the terminal."""
    if stream is None:  # Python's stand-in for a stream that was closed from the start
        return
    if not line.isprintable():
        line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
