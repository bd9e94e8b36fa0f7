"""The arguments of the subcommands that turn a certificate into another file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from oddcheck.check import read_certificate
from oddcheck.errors import Rejected
from oddcheck.limits import add_limit_arguments, limits_from
from oddcheck.verdict import Verdict
from oddcheck.verification import verify
from oddcut.cli.model_options import print_warning
from oddcut.io.output import check_outputs
from oddcut.proof.reading import Certificate


def add_certificate_arguments(parser: ArgumentParser, output: str) -> None:
    parser.add_argument("certificate", metavar="CERT", help="a certificate; it is checked first")
    parser.add_argument("-o", "--output", metavar=output, required=True)
    add_limit_arguments(parser)


def load_certificate(args: Namespace, **files: str | None) -> tuple[Certificate, Verdict]:
    """The certificate and its verdict, with `files` confirmed as by `verify`. Raises Rejected."""
    check_outputs([args.certificate, *files.values()], [args.output])
    limits = limits_from(args)
    certificate = read_certificate(args.certificate, limits)
    if not isinstance(certificate, dict):  # `verify` would take a JSON string for a file's name.
        raise Rejected("this is not an oddcut certificate")
    model, target, degrees = map(files.get, ("model", "target", "degrees"))
    verdict = verify(
        certificate, model, target=target, degrees=degrees, limits=limits, warn=print_warning
    )
    return certificate, verdict
