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
from oddcheck.limits import Limits, add_limit_arguments, limits_from
from oddcheck.numbers import Number, format_number
from oddcut.cli.streams import Writes
from oddcut.io.output import check_outputs, write_atomically
from oddcut.io.solution_reader import parse_solution
from oddcut.io.start import named_point
from oddcut.io.writers.solution import write_solution
from oddcut.proof.certificate import write_certificate
from oddcut.reductions import Hardness, Reduction, read_reduction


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
    check_outputs([args.map, args.solution], [args.output, args.certificate])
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
            point = reduction.forward(parse_solution(reduction.source, text, args.solution, limits))
        elif data is not None:
            return _lift_certificate(reduction, data, args, limits)
        else:
            point = reduction.lift(parse_solution(reduction.model, text, args.solution, limits))
    _write_point(reduction, point, args, writes := Writes())
    return writes.code


def _lift_certificate(reduction: Reduction, data: Any, args: Namespace, limits: Limits) -> int:
    lifted = reduction.lift_certificate(data, limits)
    status, writes = lifted["claim"]["status"], Writes()
    print(f"status: {status}")
    if "point" in lifted:
        _write_point(reduction, fields.numbers(lifted["point"], "the point", limits), args, writes)
    elif status == "infeasible" and isinstance(reduction, Hardness):
        print("embedding: there is none")
    if "point" not in lifted and args.output is not None:
        print(f"there is no point, so {args.output} is not written")
    if args.certificate is not None and writes.attempt(write_certificate, lifted, args.certificate):
        print(f"wrote {args.certificate}")
    return writes.code


def _write_point(
    reduction: Reduction, point: list[Number], args: Namespace, writes: Writes
) -> None:
    path = args.output
    if isinstance(reduction, Hardness) and not args.forward:
        text = json.dumps(reduction.embedding_of_program(point))
        print(f"embedding: {text}")
        written = path is not None and writes.attempt(write_atomically, path, text + "\n")
    else:
        model = reduction.model if args.forward else reduction.source
        print(f"objective: {format_number(model.objective(point))}")
        written = path is not None and writes.attempt(write_solution, model, point, path)
    if written:
        print(f"wrote {path}")


@contextmanager
def _blaming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.file or file, error.line) from None
