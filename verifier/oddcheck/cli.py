"""The `oddcheck` command. It exits with 0 only after the whole check, and its verdict, are out."""

from __future__ import annotations

import errno
import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, NoReturn, TextIO

from oddcheck import __version__
from oddcheck.check import no_collections
from oddcheck.errors import InputError, Rejected, require
from oddcheck.formats.ahead import read_ahead
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.gap import gap_to_json, spell_bound, spell_gap
from oddcheck.kernel.state import TRUST
from oddcheck.limits import Limits, add_limit_arguments, limits_from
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


class _Unprinted(OSError):
    """Standard output is closed or full."""


class _Parser(ArgumentParser):
    def _print_message(self, message: str, file: object = None) -> None:
        """Prints the help or the version."""
        _answer(message.splitlines())

    def error(self, message: str) -> NoReturn:
        """As argparse's own, which would print the usage on stdout if stderr is closed."""
        for line in [*self.format_usage().splitlines(), f"{self.prog}: error: {message}"]:
            _complain(line)
        sys.exit(2)


def main(argv: list[str] | None = None, *, keep: Callable[[Verdict], object] = id) -> int:
    """Python exits with 1 on an exception, and that code is kept for a rejected proof."""
    try:
        parser = _Parser("oddcheck", description=HELP, epilog=_EXITS, allow_abbrev=False)
        parser.add_argument("--version", action="version", version=f"oddcheck {__version__}")
        add_arguments(parser)
        return run(parser.parse_args(argv), keep)
    except InputError as error:
        cause, code = str(error), 2
    except MemoryError:
        cause, code = "out of memory; nothing is proved", 2
    except RecursionError:
        cause, code = "the certificate is nested too deeply; nothing is proved", 2
    except KeyboardInterrupt:
        cause, code = "interrupted; nothing is proved", 130
    except _Unprinted as error:
        cause = f"cannot print the verdict: {error.strerror}"
        code = 141 if error.errno in (errno.EPIPE, errno.EBADF) else 2
    except Exception as error:
        cause, code = f"internal error, please report it; nothing is proved: {error!r}", 2
    _complain(f"oddcheck: {cause}")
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
    add("--proved", action="store_true", help="also run the checker that is proved in Coq")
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
    try:
        verdict = _verify(args, limits_from(args))
        keep(verdict)
        report = _report(verdict, args)
    except Rejected as error:
        _complain(f"oddcheck: rejected: {error}")
        if args.json:
            report = {**dict.fromkeys(_CLAIM), "verified": False, "reason": str(error)}
            with suppress(_Unprinted):
                _answer([json.dumps(report)])
        return 1
    lines = _lines(report, verdict, args)
    _answer([json.dumps(report, default=format_number)] if args.json else lines)
    return 0


def _verify(args: Namespace, limits: Limits) -> Verdict:
    with read_ahead(args.model, limits) as read:
        rest = args.model, args.target, args.degrees, args.require, limits, _warn
        if not args.proved:
            return verify_with(read, args.certificate, *rest)
        from oddcheck import proved

        program = proved.find_program()
        text = read_text(args.certificate, limits, "utf-8")  # once, and for both checkers
        data = load_json(text, args.certificate, limits)
        require(type(data) is dict, "this is not an oddcut certificate")  # A string is no path.
        verdict = verify_with(read, data, *rest)
    del data
    proved.confirm(program, text.encode(), verdict, limits)
    if "design" in verdict.details:
        proved.confirm_selection(program, verdict, limits)
    return verdict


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
    if verdict.status == "limit":
        report["gap"] = gap_to_json(verdict.objective, verdict.bound)
    if verdict.target is not None:
        report["target_confirmed"] = args.target is not None
    if args.proved:
        report["proved"] = True
    if args.z3:
        from oddcheck.cross_check import cross_check

        reason = cross_check(verdict, args.z3_size, args.z3_time)
        report["z3"] = "agrees" if reason is None else f"undecided ({reason})"
    return report


def _lines(report: dict[str, Any], verdict: Verdict, args: Namespace) -> Iterator[str]:
    empty = [report[key] for key in ("status", "objective", "bound")] == ["limit", None, None]
    yield f"verified: {'nothing, as this limit claims nothing' if empty else report['status']}"
    if report["status"] == "limit":
        yield f"objective: {report['objective'] or 'no point is claimed'}"
        if verdict.bound is None:
            yield "bound: none is claimed"
        else:
            yield f"bound: {spell_bound(verdict.bound, verdict.model.maximize)}"
            if verdict.objective is not None:
                yield f"gap: {spell_gap(verdict.objective, verdict.bound)}"
    elif report["objective"] is not None:
        yield f"objective: {report['objective']}"
    yield f"trust: {report['trust']}"
    yield from (f"rests on: {step} ({trust})" for step, trust in report["rests_on"].items())
    yield from (f"{key}: {value}" for key, value in report["details"].items())
    for key, file in ("model", args.model), ("target", args.target):
        if file is not None:
            adjusted = key == "model" and "numbers" in report["details"]
            yield (
                f"{key}: {file}, but for those numbers"
                if adjusted
                else f"{key}: the same as {file}"
            )
        elif f"{key}_confirmed" in report:
            yield f"{key}: the certificate's own copy, not compared with a file (give --{key})"
    if "proved" in report:
        yield "proved: the checker that is proved in Coq accepts the same bytes"
    if "z3" in report:
        yield f"z3: {report['z3']}"


def _warn(message: str) -> None:
    _complain(f"warning: {message}")


def _answer(lines: Iterable[str]) -> None:
    try:
        for line in lines:
            _print(line, sys.stdout)
    except OSError as error:
        _abandon(sys.stdout)
        raise _Unprinted(error.errno, error.strerror) from None


def _complain(line: str) -> None:
    """Print on stderr. If that is closed or full, neither the verdict nor the exit code changes."""
    try:
        _print(line, sys.stderr)
    except (OSError, ValueError, MemoryError):
        _abandon(sys.stderr)


def _abandon(stream: TextIO | None) -> None:
    """Python would flush a broken stream again at the end, and then exit with a code of its own."""
    with suppress(OSError, ValueError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # type: ignore[union-attr]


def _print(line: str, stream: TextIO | None) -> None:
    """Print one line. Text from a file can neither start another line nor steer the terminal."""
    if stream is None:  # Python's stand-in for a stream that was closed from the start
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))
    if not line.isprintable():
        line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
