"""`oddcut convert`: write a model, graph or table as MPS, LP or JSON."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcheck.errors import InputError
from oddcheck.formats import describe_reading
from oddcheck.pairs.model import TooManyPairs, size_in_words
from oddcut.cli.model_options import add_model_arguments, input_paths, load_model, print_warning
from oddcut.cli.streams import printable
from oddcut.io.output import check_outputs


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="the file to write: .mps, .lp or .json, with or without .gz",
    )


def run(args: Namespace) -> int:
    from oddcut.io.writers import output_format, write_model

    output_format(args.output)
    check_outputs(input_paths(args), [args.output])
    model = load_model(args)
    try:
        write_model(model, args.output, print_warning)
    except TooManyPairs as error:
        raise InputError(f"{error.cause}; a .json file need not list them", args.model) from None
    if problem := describe_reading(model.reading):
        print(f"problem: {printable(problem)}")
    print(f"wrote {args.output}: {size_in_words(model).replace(' and', ',')}")
    return 0
