"""`oddcut reduce`: write a model of a simpler kind, and a certificate with the map."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcheck.check import check_certificate
from oddcheck.errors import InputError, Rejected
from oddcheck.limits import limits_from, refuse_if_past_limit
from oddcheck.numbers import format_number
from oddcut import options
from oddcut.cli.model_options import add_model_arguments, input_paths, load_model, print_warning
from oddcut.cli.streams import Writes
from oddcut.io.output import check_outputs
from oddcut.io.writers import output_format, write_model
from oddcut.paper.reductions.stage import KINDS
from oddcut.proof.certificate import write_certificate
from oddcut.reductions import Reduction, reduce_model


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--to", required=True, choices=KINDS, help="the kind of model to write")
    add_output_arguments(parser)
    add_model_arguments(parser)


def run(args: Namespace) -> int:
    check_output_arguments(args, input_paths(args))
    model = load_model(args)
    try:
        reduction = reduce_model(model, args.to, max_size=args.max_size)
    except InputError as error:
        raise InputError(error.cause, args.model) from None
    write_reduction(reduction, args, writes := Writes())
    if reduction.is_refuted:
        print("the model has no point, so its reduction is a triangle, which has none either")
    return writes.code


def add_output_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help="the new model: .mps, .lp or .json")
    add("-c", "--certificate", metavar="CERT", help="the map, for oddcheck and `oddcut lift`")
    add("--no-verify", action="store_true", help="do not check the map before it is written")
    add(
        "--max-size",
        type=int,
        default=options.REDUCTION_MAX_SIZE,
        metavar="N",
        help="the most rows or columns to build (default %(default)s)",
    )


def check_output_arguments(args: Namespace, inputs: list[str], *others: str | None) -> None:
    if args.max_size < 1:
        raise InputError("--max-size must be positive")
    output_format(args.output)
    check_outputs(inputs, [args.output, args.certificate, *others])


def write_reduction(reduction: Reduction, args: Namespace, writes: Writes) -> None:
    """Check the map, write both files, and say what they hold."""
    model, certificate = reduction.model, reduction.certificate
    fractions = any("/" in format_number(cost) for cost in {model.offset, *model.cost})
    if fractions and output_format(args.output) != "JSON":
        cause = "a cost has no exact decimal, so only a .json file can hold the reduced model"
        raise InputError(cause, args.output)
    if not args.no_verify:
        try:
            check_certificate(certificate, limits_from(args))
        except Rejected as error:
            refuse_if_past_limit(error)
            raise Rejected(f"oddcut's own map, which is a bug; please report it: {error}") from None
    if writes.attempt(write_model, model, args.output, print_warning):
        sides, extras = len(reduction.stage.sides), len(reduction.stage.extras)
        size = f"{model.rows - sides:,} vertices, {model.columns - extras:,} edges"
        offset = format_number(model.offset)
        print(f"wrote {args.output}: {size}, p = {extras}, h = {sides}, offset {offset}")
    path = args.certificate
    if path is not None and writes.attempt(write_certificate, certificate, path):
        checked = "not checked" if args.no_verify else "checked"
        print(f"wrote {path}: the map, {checked}, at trust {reduction.trust}")
