"""`oddcut export-vipr`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcheck.limits import limits_from
from oddcut.cli.certificate_options import add_certificate_arguments, load_certificate
from oddcut.io.output import write_atomically
from oddcut.proof.vipr.text import to_vipr


def add_arguments(parser: ArgumentParser) -> None:
    add_certificate_arguments(parser, "OUT.vipr")


def run(args: Namespace) -> int:
    notes, lines = to_vipr(*load_certificate(args), limits_from(args), args.certificate)
    write_atomically(args.output, lines)
    print(f"wrote {args.output}", *notes, sep="\n")
    return 0
