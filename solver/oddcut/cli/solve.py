"""`oddcut solve`."""

from __future__ import annotations

import json
import sys
import time
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable
from typing import Any

from oddcheck.formats import describe_reading
from oddcheck.gap import gap_to_json
from oddcheck.limits import limits_from, refuse_if_past_limit
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcut import options
from oddcut.api import ProofError, adjusted, check, controlled, follow
from oddcut.cli.model_options import add_model_arguments, input_paths, load_model, print_warning
from oddcut.cli.progress import progress_display
from oddcut.cli.stopping import given_up_after
from oddcut.cli.streams import Writes, printable
from oddcut.control import Control, Stopped
from oddcut.io.output import check_outputs
from oddcut.model.arrays import ListedModel
from oddcut.monitor import on_signals
from oddcut.plan import METHODS
from oddcut.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-c", "--certificate", metavar="CERT", help="write the certificate (.gz to compress)")
    add("--sol", metavar="FILE", help="write the point as a MIPLIB solution file")
    add("--pairs", metavar="FILE", help="write the chosen edges of a graph or table as CSV")
    add("--json", action="store_true", help="print one JSON object")
    add("--prices", action="store_true", help="also give the dual prices of rows and odd sets")
    add("--method", choices=METHODS, default="auto")
    add("--time-limit", type=float, metavar="S", help="stop with a certified bound after S seconds")
    add("--gap", metavar="G", help="stop once the bound is within G times the objective")
    add("--abs-gap", metavar="G", help="stop once the bound is within G of the objective")
    add("--start", metavar="FILE", help="a hint for a first point: a .sol file or a certificate")
    add("--log", action="store_true", help="print each new point and bound on standard error")
    add("--snap", action=BooleanOptionalAction, help="remove floats' rounding errors, or keep them")
    add("--tolerance", metavar="T", help="widen the rows by T, which is at most 0.001")
    add("--seed", type=int, default=0, metavar="N")
    add("--jobs", type=int, metavar="N", help="run independent tasks in N processes")
    add("--scheduler", metavar="ADDRESS", help="run them on this Dask cluster")
    add("--no-verify", action="store_true", help="do not check the certificate")
    add_model_arguments(parser)


def run(args: Namespace) -> int:
    began, signals = time.perf_counter(), list[int]()
    check_outputs([*input_paths(args), args.start], [args.certificate, args.sol, args.pairs])
    settings = args.time_limit, args.seed, args.jobs, args.scheduler, args.gap, args.abs_gap
    with controlled(*settings) as control:
        try:
            with given_up_after(control.deadline):
                model, hint = _load(args)
        except Stopped:
            print_warning("the time ran out while the model was read, so nothing was written")
            nothing = Result(Model(), "limit", None, None, None, 0, 0, args.method, "exact", {})
            nothing.seconds = {
                "read": time.perf_counter() - began,
                "solve": 0,
                "verify": 0,
                "write": 0,
            }
            return _show(nothing, args)
        read_seconds, control.interrupted = time.perf_counter() - began, lambda: bool(signals)
        with on_signals(signals):
            with progress_display(model.maximize, args.log) as (display, log):
                result = follow(model, args.method, control, hint, display, log, print_warning)
            result.seconds = {"read": read_seconds, **result.seconds}
            if not args.no_verify and not survives_check(result, args, signals):
                return 1
            failure = _write_files(result, args)
            if result.status == "infeasible":
                result._diagnose(result._budget(control.deadline, control.interrupted))
            elif args.prices and not result._prices(_for_prices(control, signals)):
                print_warning("there are no prices: the relaxation has no optimum, or was stopped")
    code = _show(result, args)
    return failure or code


def _for_prices(control: Control, signals: list[int]) -> Control:
    """They are wanted after a time limit too, so they get a little more; and a signal ends them."""
    deadline = control.deadline and max(control.deadline, time.time() + options.SECONDS_TO_GIVE_UP)
    before = len(signals)
    return Control(deadline, interrupted=lambda: len(signals) > before)


def _load(args: Namespace) -> tuple[Model, list[Number | None] | None]:
    arrays = adjusted(load_model(args), args.snap, args.tolerance, print_warning, "--snap")
    model, hint = ListedModel.of(arrays), None
    if args.pairs is not None:
        from oddcut.io.writers.pairs import require_pairs

        require_pairs(model, args.pairs)
    if args.start is not None:
        from oddcut.io.start import read_start

        hint = read_start(model, args.start, limits_from(args), print_warning)
    return model, hint


def survives_check(result: Result, args: Namespace, signals: list[int]) -> bool:
    """False if the proof was rejected. A signal that comes during a long check ends it."""
    try:
        with given_up_after(None) as give_up, on_signals(signals, give_up):
            check(result, limits_from(args))
    except Stopped:
        print_warning("the check was stopped, so the answer is not checked; oddcheck can do that")
    except ProofError as error:
        refuse_if_past_limit(error)
        print(
            f"oddcut: the checker rejected oddcut's own proof: {error}\n"
            "This is a bug; please report it with the model. Nothing was written.",
            file=sys.stderr,
        )
        return False
    return True


def _show(result: Result, args: Namespace) -> int:
    """Print the answer, and return its exit code."""
    if args.json:
        prices = result._notes.get("prices")
        more = {"prices": prices and prices._as_json()} if args.prices else {}
        print(json.dumps(_as_json(result) | more))
    else:
        print(_as_text(result, args))
    return 3 if result.status == "limit" or not (result.verified or args.no_verify) else 0


def _write_files(result: Result, args: Namespace) -> int:
    """Write every file that can be written. Returns the exit code that a failure calls for."""
    began, writes = time.perf_counter(), Writes()
    if args.certificate is not None:
        writes.attempt(result.write_certificate, args.certificate)
    if args.sol is not None:
        from oddcut.io.writers.solution import write_solution

        writes.attempt(_write_point, write_solution, result, args.sol)
    if args.pairs is not None:
        from oddcut.io.writers.pairs import write_pairs

        writes.attempt(_write_point, write_pairs, result, args.pairs)
    result.seconds["write"] += time.perf_counter() - began
    return writes.code


def _write_point(
    write: Callable[[Model, list[Number], str], None], result: Result, path: str
) -> None:
    model, point = result._sparse
    if point is None:
        print_warning(f"{path} was not written: there is no point (status {result.status})")
    else:
        write(model, point, path)


def _as_json(result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "objective": None if result.objective is None else format_number(result.objective),
        "bound": None if result.bound is None else format_number(result.bound),
        "gap": gap_to_json(result.objective, result.bound),
        "p": result.p,
        "h": result.h,
        "method": result.method,
        "trust": result.trust,
        "verified": result.verified,
        "problem": describe_reading(result.model.reading),
        "moved": result.moved,
        "largest_move": format_number(result.largest_move),
        "tolerance": format_number(result.tolerance),
        "explanation": result.explain(),
        "statistics": result.statistics,
        "seconds": {name: round(value, 6) for name, value in result.seconds.items()},
    }


def _as_text(result: Result, args: Namespace) -> str:
    lines = result._summary()
    if problem := describe_reading(result.model.reading):
        lines.insert(0, ("problem", problem))
    lines.append(("seconds", ", ".join(f"{k} {v:.2f}" for k, v in result.seconds.items())))
    text = [f"{name:<10} {value}" for name, value in lines]
    if result.objective is not None and args.sol is None and args.pairs is None:
        shown, count = result._nonzero(options.VALUES_SHOWN)
        text += [""] * bool(shown) + [f"{name} = {value}" for name, value in shown]
        if count > len(shown):
            text.append(f"... and {count - len(shown)} more; --sol FILE writes them all")
    if prices := result._notes.get("prices"):
        text += ["", *prices._lines(options.VALUES_SHOWN)]
    return "\n".join(map(printable, text))
