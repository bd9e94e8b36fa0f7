"""The `oddcut` command. A subcommand is a module with `add_arguments(parser)` and `run(args)`."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from importlib import import_module

from oddcheck.errors import InputError, Rejected
from oddcut import __version__
from oddcut.cli.streams import CLOSED, exit_code, fail, guarded_streams
from oddcut.control import ONE_THREAD, rare_collections

# Only the module of the subcommand that runs is imported.
_COMMANDS = {
    "solve": ("oddcut.cli.solve", "solve a model, and check the proof"),
    "match": ("oddcut.cli.match", "match a table of subjects into a balanced study"),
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
    with guarded_streams() as stdout:
        return exit_code(stdout, _run(arguments))


def _run(arguments: list[str]) -> int:
    """Python exits with 1 on an exception, and that code is kept for a rejected proof."""
    try:
        args = _parser(arguments).parse_args(arguments)
        return int(args.run(args))
    except InputError as error:
        if isinstance(error.__cause__, BrokenPipeError):
            return CLOSED
        return fail(str(error), 2)
    except Rejected as error:
        return fail(f"rejected: {error}", 1)
    except MemoryError:
        return fail("out of memory", 2)
    except KeyboardInterrupt:
        return fail("interrupted", 130)
    except OSError as error:
        return fail(str(error), 2)
    except Exception as error:
        import traceback

        if sys.flags.dev_mode:
            traceback.print_exc()
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
        hint = "PYTHONDEVMODE=1 shows more"
        return fail(f"internal error, please report it: {error!r} in {place} ({hint})", 2)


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
