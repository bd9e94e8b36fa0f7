"""`oddcut report`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcut.cli.certificate_options import add_certificate_arguments, load_certificate
from oddcut.io.output import write_atomically
from oddcut.report.page import render


def add_arguments(parser: ArgumentParser) -> None:
    add_certificate_arguments(parser, "OUT.html")


def run(args: Namespace) -> int:
    write_atomically(args.output, render(*load_certificate(args)))
    print(f"wrote {args.output}")
    return 0
