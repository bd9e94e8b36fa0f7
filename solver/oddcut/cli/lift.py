"""`oddcut lift`: carry a solution, or a whole certificate, through a reduction's map."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from oddcheck import fields
from oddcheck.errors import InputError
from oddcheck.formats.json_text import load_json
from oddcheck.formats.source import read_text
from oddcheck.kernel.state import floor_of
from oddcheck.limits import Limits, add_limit_arguments, limits_from
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcut.io.output import refuse_overwrite, write_atomically
from oddcut.io.start import named_point
from oddcut.io.writers.solution import parse_solution, write_solution
from oddcut.proof.certificate import write_certificate
from oddcut.reductions import Hardness, Reduction, read_reduction

# Floating-point solvers print 0.9999999 for 1; the rounded point is checked exactly.
_NOISE = 10**5


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("map", metavar="CERT", help="the certificate that `reduce` or `hardness` wrote")
    add("solution", metavar="SOLUTION", help="a .sol file or a certificate of the reduced model")
    add("-o", "--output", metavar="OUT", help="a .sol file; after `hardness`, a JSON embedding")
    add(
        "-c",
        "--certificate",
        metavar="FILE",
        help="if SOLUTION is a certificate: write one with its claim about the original model",
    )
    add(
        "--forward",
        action="store_true",
        help="the other way: SOLUTION is of the original model, or a JSON embedding",
    )
    add_limit_arguments(parser)


def run(args: Namespace) -> int:
    refuse_overwrite([args.map, args.solution], [args.output, args.certificate])
    limits = limits_from(args)
    reduction = read_reduction(args.map, limits)
    text = read_text(args.solution, limits)
    data = load_json(text, args.solution, limits) if text.lstrip().startswith("{") else None
    if args.certificate is not None and (args.forward or data is None):
        raise InputError("-c needs a certificate of the reduced model as SOLUTION")
    with _blaming(args.solution):
        if args.forward and isinstance(reduction, Hardness):
            point = reduction.matching(data)
        elif args.forward and data is not None:
            point = reduction.forward(named_point(data, args.solution, limits))
        elif args.forward:
            point = reduction.forward(_rounded(reduction.source, text, args.solution, limits))
        elif data is not None:
            return _lift_certificate(reduction, data, args, limits)
        else:
            point = reduction.lift(_rounded(reduction.model, text, args.solution, limits))
    _write_point(reduction, point, args)
    return 0


def _lift_certificate(reduction: Reduction, data: Any, args: Namespace, limits: Limits) -> int:
    lifted = reduction.lift_certificate(data, limits)
    status = lifted["claim"]["status"]
    print(f"status: {status}")
    if "point" in lifted:
        _write_point(reduction, fields.numbers(lifted["point"], "the point", limits), args)
    elif status == "infeasible" and isinstance(reduction, Hardness):
        print("embedding: there is none")
    if "point" not in lifted and args.output is not None:
        print(f"there is no point, so {args.output} is not written")
    if args.certificate is not None:
        write_certificate(lifted, args.certificate)
        print(f"wrote {args.certificate}")
    return 0


def _rounded(model: Model, text: str, file: str, limits: Limits) -> list[Number]:
    """The point of a `.sol` file, without the noise in its integer columns."""
    point = parse_solution(model, text, file, limits)
    for j, value in enumerate(point):
        nearest = (floor_of(2 * value) + 1) // 2
        if model.integer[j] and abs(value - nearest) * _NOISE < 1:
            point[j] = nearest
    return point


def _write_point(reduction: Reduction, point: list[Number], args: Namespace) -> None:
    if isinstance(reduction, Hardness) and not args.forward:
        text = json.dumps(reduction.embedding_of_program(point))
        print(f"embedding: {text}")
        if args.output is not None:
            write_atomically(args.output, text + "\n")
    else:
        model = reduction.model if args.forward else reduction.source
        print(f"objective: {format_number(model.objective(point))}")
        if args.output is not None:
            write_solution(model, point, args.output)
    if args.output is not None:
        print(f"wrote {args.output}")


@contextmanager
def _blaming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.file or file, error.line) from None
