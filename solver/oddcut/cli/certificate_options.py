"""The arguments of the subcommands that turn a certificate into another file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcheck.check import check_certificate, read_certificate
from oddcheck.limits import add_limit_arguments, limits_from
from oddcheck.verdict import Verdict
from oddcut.io.output import check_outputs
from oddcut.proof.reading import Certificate


def add_certificate_arguments(parser: ArgumentParser, output: str) -> None:
    parser.add_argument("certificate", metavar="CERT", help="a certificate; it is checked first")
    parser.add_argument("-o", "--output", metavar=output, required=True)
    add_limit_arguments(parser)


def load_certificate(args: Namespace) -> tuple[Certificate, Verdict]:
    """The certificate and its verdict. Raises Rejected if it does not hold."""
    check_outputs([args.certificate], [args.output])
    limits = limits_from(args)
    certificate = read_certificate(args.certificate, limits)
    return certificate, check_certificate(certificate, limits)
