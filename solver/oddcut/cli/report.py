"""`oddcut report`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcut.cli.certificate_options import add_certificate_arguments, load_certificate
from oddcut.io.output import write_atomically
from oddcut.report.page import render


def add_arguments(parser: ArgumentParser) -> None:
    add_certificate_arguments(parser, "OUT.html")
    add = parser.add_argument
    add("--model", metavar="FILE", help="confirm that this is the model in the certificate")
    add("--degrees", metavar="FILE", help="confirm that the graph was read with these degrees")
    add("--target", metavar="FILE", help="confirm that this is the model that a map leads to")


def run(args: Namespace) -> int:
    certificate, verdict = load_certificate(
        args, model=args.model, degrees=args.degrees, target=args.target
    )
    write_atomically(args.output, render(certificate, verdict, args.model, args.target))
    print(f"wrote {args.output}")
    return 0
