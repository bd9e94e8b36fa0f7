"""`oddcut match`."""

from __future__ import annotations

import csv
import json
import time
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from oddcheck.errors import InputError
from oddcheck.gap import gap_to_json
from oddcheck.limits import add_limit_arguments, limits_from
from oddcheck.numbers import format_number, quote
from oddcheck.study.design import DISTANCES, KINDS
from oddcut.api import controlled, follow
from oddcut.cli.model_options import print_warning
from oddcut.cli.progress import progress_display
from oddcut.cli.solve import survives_check
from oddcut.cli.stopping import given_up_after
from oddcut.cli.streams import Writes, printable
from oddcut.control import Control, Stopped
from oddcut.io.output import check_outputs
from oddcut.monitor import on_signals
from oddcut.study.api import conduct, gap_of, prepare, reading_of
from oddcut.study.request import LISTS, design_of
from oddcut.study.tables import Source

if TYPE_CHECKING:
    from oddcut.model.arrays import ArrayModel
    from oddcut.result import Result
    from oddcut.study.outcome import Study


class _Unproved(Exception):
    """The checker rejected a proof, and the user has been told."""


def add_arguments(parser: ArgumentParser) -> None:
    several: dict[str, Any] = {"action": "append", "default": [], "metavar": "COL,..."}
    add = parser.add_argument
    add("table", metavar="SUBJECTS", help="a CSV file with a row for each subject, or its gzip")
    add("-o", "--output", metavar="FILE", help="write the matched rows, with subclass and weights")
    add("--report", metavar="FILE", help="write an HTML page on the design and its balance")
    add("--love-plot", metavar="FILE", help="write the Love plot as SVG")
    add("-c", "--certificate", metavar="CERT", help="write the certificate (.gz to compress)")
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("the table").add_argument
    add("--treat", metavar="COL[=LEVEL]", help="1/0, yes/no or TRUE/FALSE; or name the level")
    add("--treated", metavar="LEVEL", help="another way to name it; all others are controls")
    add("--covariates", **several, help="the columns to match on")
    add("--factor", **several, dest="factors", help="numeric columns that hold levels")
    add("--id", metavar="COL", help="the column that names the subjects")
    add("--missing", choices=("refuse", "drop", "indicator"), help="default: refuse")
    add("--encoding", metavar="NAME", help="of the file, if it is not Unicode")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if in doubt")
    add("--names", choices=("exact", "loose"), help="whether Male and male are two levels, or one")
    add = parser.add_argument_group("the design").add_argument
    add("--design", choices=KINDS, help="default: pair")
    add("--distance", metavar="NAME", help=f"{', '.join(DISTANCES)}, or a column of scores")
    add("--ratio", metavar="K", help="controls for each treated subject, or a range such as 1..3")
    add("--controls", metavar="N", help="how many in all, with a range (default: its middle)")
    add("--drop", metavar="N", help="leave out so many treated, or the `fewest` that will do")
    add("--exact", **several, help="matched subjects agree on these")
    several["metavar"] = "COL=WIDTH"
    add("--caliper", **several, help="or differ by so much at most: age=5, propensity=0.2sd")
    several["metavar"] = "[COL=]SMD"
    add("--balance", **several, help="the greatest standardised difference, for all or for one")
    add("--sd", choices=("treated", "pooled"), help="what standardises it (default: treated)")
    several["metavar"] = "COL,..."
    add("--fine", **several, help="both groups have the same distribution of each of these")
    add("--near-fine", **several, help="or as nearly as they can")
    add("--dose", metavar="COL", help="nonbipartite: the two of a pair differ in this")
    add("--apart", metavar="D", help="by at least so much")
    add("--mean-apart", metavar="D", help="and by at least so much on average")
    add = parser.add_argument_group("the search").add_argument
    add("--gap", metavar="G", help="stop within this share of the optimum (1e-4 with side rows)")
    add("--time-limit", type=float, metavar="S", help="stop with the best match after S seconds")
    add("--log", action="store_true", help="print each new match and bound on standard error")
    add("--seed", type=int, default=0, metavar="N")
    add("--jobs", type=int, metavar="N", help="run independent tasks in N processes")
    add("--scheduler", metavar="ADDRESS", help="run them on this Dask cluster")
    add_limit_arguments(parser)


def run(args: Namespace) -> int:
    began, signals, design = time.perf_counter(), list[int](), design_of(_options(args))
    check_outputs([args.table], [args.output, args.report, args.love_plot, args.certificate])

    def solve(model: ArrayModel, control: Control) -> Result:
        with progress_display(model.maximize, args.log) as (display, log):
            result = follow(model, "auto", control, None, display, log, print_warning)
        if not survives_check(result, args, signals):
            raise _Unproved
        return result

    settings = args.time_limit, args.seed, args.jobs, args.scheduler, gap_of(design, args.gap)
    with controlled(*settings) as control:
        try:
            with given_up_after(control.deadline):
                options = reading_of(vars(args)), limits_from(args), print_warning
                source = Source(args.table, design, *options)
                space, reading = prepare(source)
        except Stopped:
            print_warning("the time ran out while the table was read, so nothing was written")
            print(json.dumps(_unread(began)) if args.json else "status     limit")
            return 3
        control.interrupted = lambda: bool(signals)
        with on_signals(signals):
            try:
                study = conduct(source, space, reading, control, solve, began)
            except _Unproved:
                return 1
            failure = _write_files(study, args)
    print(json.dumps(_as_json(study), allow_nan=False) if args.json else _as_text(study))
    return failure or (3 if study.status == "limit" or not study.verified else 0)


def _options(args: Namespace) -> dict[str, Any]:
    """The flags, as the arguments of `oddcut.match`."""
    options: dict[str, Any] = vars(args) | {key: _items(vars(args)[key]) for key in LISTS}
    if args.treat and args.treated is None and "=" in args.treat:
        options["treat"], options["treated"] = args.treat.split("=", 1)
    for key in "caliper", "balance":
        options[key] = {}
        for item in _items(vars(args)[key]):
            name, _, size = item.rpartition("=")
            if key == "caliper" and not name:
                cause = "expected something like age=5 or propensity=0.2sd"
                raise InputError(f"--caliper {quote(item)}: {cause}")
            if options[key].setdefault(name or None, size) != size:
                hint = "; write 0.05, with a point" * (not name)
                raise InputError(f"--{key} is given twice for {name or 'all covariates'}{hint}")
    return options | {"balance": options["balance"] or None}


def _items(texts: list[str]) -> list[str]:
    """Each text is a line of CSV, so a title with a comma can be quoted."""
    rows = csv.reader([" ".join(text.split()) for text in texts], skipinitialspace=True)
    return [item for row in rows for item in row if item]


def _write_files(study: Study, args: Namespace) -> int:
    began, writes = time.perf_counter(), Writes()
    for write, path, needs_match in (
        (study.write_csv, args.output, True),
        (study.write_certificate, args.certificate, False),
        (study.write_report, args.report, False),
        (study.love_plot, args.love_plot, True),
    ):
        if path is not None and needs_match and study.objective is None:
            print_warning(f"{path} was not written: there is no match (status {study.status})")
        elif path is not None:
            writes.attempt(write, path)
    study.seconds["write"] = time.perf_counter() - began
    return writes.code


def _as_json(study: Study) -> dict[str, Any]:
    (objective, bound), found = study._exact, study.objective is not None
    return {
        "status": study.status,
        "objective": None if objective is None else format_number(objective),
        "bound": None if bound is None else format_number(bound),
        "gap": gap_to_json(objective, bound),
        "trust": study._trust,
        "verified": study.verified,
        "description": study.describe(),
        "explanation": study.explain(),
        "counts": study._counts() if found else None,
        "balance": [line._asdict() for line in study._lines] if found else None,
        "seconds": {name: round(value, 6) for name, value in study.seconds.items()},
    }


def _unread(began: float) -> dict[str, Any]:
    """The keys of `_as_json`, where the time ran out before there was a study."""
    unknown = "objective", "bound", "gap", "explanation", "counts", "balance"
    seconds = {"read": round(time.perf_counter() - began, 6), "solve": 0, "verify": 0, "write": 0}
    known = {"status": "limit", "trust": "exact", "verified": False, "description": {}}
    return known | dict.fromkeys(unknown) | {"seconds": seconds}


def _as_text(study: Study) -> str:
    seconds = ", ".join(f"{name} {value:.2f}" for name, value in study.seconds.items())
    lines = [*study.describe().items(), *study._summary(), ("seconds", seconds)]
    text = [printable(f"{name:<10} {value}") for name, value in lines]
    if study.objective is not None:
        rows = [list(map(printable, row)) for row in study._balance_table()]
        first, *widths = (max(map(len, column)) for column in zip(*rows))
        text.append("")
        for name, *cells in rows:
            text.append("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip())
    return "\n".join(text)
