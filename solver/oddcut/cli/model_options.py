"""The arguments that every subcommand takes to name a model and to say how it is read."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import Any

from oddcheck.errors import InputError
from oddcheck.formats.reading import POINT_METRICS, PROBLEMS
from oddcheck.limits import Limits, add_limit_arguments, limits_from
from oddcheck.model import Model
from oddcheck.numbers import parse_number, quote, to_json
from oddcut.io.reading import read_arrays
from oddcut.model.arrays import ListedModel

_PLAIN_OPTIONS = (
    "problem",
    "maximize",
    "neighbours",
    "capacity",
    "header",
    "decimal",
    "names",
    "comments",
    "encoding",
    "infinity",
    "table",
    "id",
    "group",
    "metric",
)
_EXAMPLES = {"budget": "cost=100", "total": "'age>=100'", "count": "'colour=red<=3'"}


def add_model_arguments(parser: ArgumentParser) -> None:
    """Add MODEL, the options for graphs and tables, and the limits."""
    parser.add_argument(
        "model", metavar="MODEL", help="an MPS, LP, JSON, DIMACS, TSPLIB or CSV file, or its gzip"
    )
    parser.add_argument("--encoding", metavar="NAME", help="of the file, if it is not Unicode")
    parser.add_argument(
        "--infinity",
        choices=("1e20", "off"),
        help="a bound or side of 1e20 or more, with an exponent, is infinite (default) or not",
    )
    add = parser.add_argument_group("graphs and tables").add_argument
    add("--problem", choices=PROBLEMS, help="default: perfect, a minimum-cost perfect matching")
    add(
        "--maximize",
        action="store_true",
        default=None,
        help="the heaviest perfect matching or 2-factor, not the cheapest; also for MPS",
    )
    add("--degrees", metavar="FILE", help="a CSV table: vertex,degree or vertex,min,max")
    add(
        "--neighbours",
        "--neighbors",
        type=int,
        metavar="K",
        help="TSPLIB: keep only the edges from each point to its K nearest",
    )
    add = parser.add_argument_group("tables").add_argument
    for flag, metavar, meaning in (
        ("budget", "COLUMN=MAX", "the chosen edges' total of a column is at most MAX"),
        ("total", "COLUMN=RANGE", "bound that total: 'age>=100', 'age<=200', age=150, age=1..9"),
        ("count", "COLUMN=VALUE=RANGE", "bound how many have a value: 'colour=red<=3'"),
    ):
        add(f"--{flag}", action="append", default=[], metavar=metavar, help=meaning)
    add("--capacity", metavar="COLUMN", help="how often each edge may be used (default: once)")
    add("--columns", metavar="U,V[,WEIGHT]", help="the columns to use, by title or by number")
    add("--header", action=BooleanOptionalAction, help="whether the table has one, if in doubt")
    add("--comments", action=BooleanOptionalAction, help="whether #A starts a comment, if in doubt")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if in doubt")
    add(
        "--names",
        choices=("exact", "loose"),
        help="whether Ann and ann, or 7 and 07, are two vertices (exact) or one",
    )
    group = parser.add_argument_group("tables in which any pair may be matched")
    kinds = group.add_mutually_exclusive_group()
    for kind, meaning in (
        ("points", "each row is a point"),
        ("matrix", "a symmetric matrix of distances, with inf for a forbidden pair"),
        ("assignment", "a matrix of costs, whose rows are to be paired with its columns"),
    ):
        kinds.add_argument(
            f"--{kind}", action="store_const", dest="table", const=kind, help=meaning
        )
    add = group.add_argument
    add("--coordinates", metavar="X,Y,...", help="the columns to use (default: all but the names)")
    add("--id", metavar="COLUMN", help="the column that names the points")
    add("--group", metavar="COLUMN", help="pair only points of its two different values")
    add("--metric", choices=POINT_METRICS, help="default: euclidean")
    add("--scale", metavar="S", help="round to multiples of 1/S (default: keep seven digits)")
    add_limit_arguments(parser)


def input_paths(args: Namespace) -> list[str]:
    """The files that `load_model` reads."""
    return [args.model] if args.degrees is None else [args.model, args.degrees]


def load_model(args: Namespace) -> Model:
    """Read the model that the arguments describe. Warnings go to standard error."""
    limits = limits_from(args)
    reading = {key: value for key in _PLAIN_OPTIONS if (value := getattr(args, key)) is not None}
    for key in "columns", "coordinates":
        if (titles := getattr(args, key)) is not None:
            reading[key] = [title.strip() for title in titles.split(",")]
    if args.scale is not None:
        try:
            reading["scale"] = to_json(parse_number(args.scale, limits))
        except ValueError as error:
            raise InputError(f"--scale: {error}") from None
    if args.degrees is not None:
        from oddcheck.formats.degrees import read_degrees

        reading["degrees"] = read_degrees(args.degrees, reading, limits, print_warning)
    constraints = [
        _constraint(flag, text, limits) for flag in _EXAMPLES for text in getattr(args, flag)
    ]
    if constraints:
        reading["constraints"] = constraints
    return ListedModel.of(read_arrays(args.model, reading, print_warning, limits))


def print_warning(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _constraint(flag: str, text: str, limits: Limits) -> dict[str, Any]:
    """A side constraint, as the reading options hold it."""
    value = r"==?(?P<value>.*?)" if flag == "count" else ""
    senses = "<=|=" if flag == "budget" else "<=|>=|==?"
    match = re.fullmatch(rf"(?P<column>[^<>=]+){value}(?P<sense>{senses})(?P<sides>[^<>=]+)", text)
    if not match:
        raise InputError(f"--{flag} {quote(text)}: expected something like {_EXAMPLES[flag]}")
    sense = "<=" if flag == "budget" else match["sense"]
    texts = match["sides"].split("..", 1) if sense[0] == "=" else [match["sides"]]
    try:
        sides = [parse_number(side.strip(), limits) for side in texts]
    except ValueError as error:
        raise InputError(f"--{flag} {quote(text)}: {error}") from None
    if sides[0] > sides[-1]:
        raise InputError(f"--{flag} {quote(text)}: the range is empty")
    low, high = None if sense == "<=" else sides[0], None if sense == ">=" else sides[-1]
    counted = {"value": match["value"].strip()} if flag == "count" else {}
    return {"column": match["column"].strip(), **counted, "range": [to_json(low), to_json(high)]}
