"""The `oddcut` command. A subcommand is a module with `add_arguments(parser)` and `run(args)`."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from importlib import import_module

from oddcheck.errors import InputError, Rejected
from oddcut import __version__
from oddcut.control import ONE_THREAD, rare_collections

# Only the module of the subcommand that runs is imported.
_COMMANDS = {
    "solve": ("oddcut.cli.solve", "solve a model, and check the proof"),
    "verify": ("oddcheck.cli", "check a certificate, as oddcheck does"),
    "analyze": ("oddcut.cli.analyze", "show a model's structure, and the method that suits it"),
    "convert": ("oddcut.cli.convert", "write a model as MPS, LP or JSON"),
    "report": ("oddcut.cli.report", "show a certificate as one HTML page"),
    "export-vipr": ("oddcut.cli.export_vipr", "write a certificate in the VIPR format"),
    "reduce": ("oddcut.cli.reduce", "reduce a model to a simpler kind, with a checked map"),
    "lift": ("oddcut.cli.lift", "carry a solution through a reduction's map"),
    "hardness": ("oddcut.cli.hardness", "turn a subgraph problem into a constrained matching"),
    "fuzz": ("oddcut.cli.fuzz", "compare the solver with Z3 on random models"),
}


def command() -> int:
    """`main`, in a process that does nothing else."""
    os.environ.update({k: v for k, v in ONE_THREAD.items() if k not in os.environ})
    with rare_collections():
        code = main()
        gc.freeze()  # The collections at the exit would free nothing that matters.
    return code


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    if arguments[:1] == ["verify"]:
        return int(import_module(_COMMANDS["verify"][0]).main(arguments[1:]))
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        args = _parser(arguments).parse_args(arguments)
        code = int(args.run(args))
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), 2)
    except Rejected as error:
        return _fail(f"rejected: {error}", 1)
    except MemoryError:
        return _fail("out of memory", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except OSError as error:
        # Files are read and written under InputError, so this is standard output. Python would
        # try to flush it once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141 if isinstance(error, BrokenPipeError) else _fail(str(error), 2)
    return code


def _parser(arguments: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="oddcut", description="An exact solver for matchings with side constraints."
    )
    parser.add_argument("--version", action="version", version=f"oddcut {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (home, purpose) in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if arguments[:1] == [name]:
            module = import_module(home)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _fail(message: str, code: int) -> int:
    print(f"oddcut: {message}", file=sys.stderr)
    return code
