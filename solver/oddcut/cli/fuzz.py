"""`oddcut fuzz`."""

from __future__ import annotations

import hashlib
import importlib.util
import json
import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from oddcheck.errors import InputError
from oddcheck.formats.json_model import model_to_json
from oddcheck.model import Model
from oddcut import options
from oddcut.cli.streams import Writes
from oddcut.io.output import check_outputs, write_atomically
from oddcut.plan import METHODS


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--cases", type=int, default=1000, metavar="N", help="default: %(default)s")
    add("--seed", type=int, default=0, metavar="N")
    add("--kind", help="one class of model (default: all)")
    add("--magnitude", type=int, metavar="N", help="the largest number (default: up to 10^20)")
    add("--method", action="append", choices=METHODS, help="may be repeated (default: auto)")
    add("--time-limit", type=float, default=10, metavar="S", help="for each solve, and for Z3")
    add("-o", "--output", default="fuzz-findings", metavar="FOLDER", help="default: %(default)s")


def run(args: Namespace) -> int:
    if importlib.util.find_spec("hypothesis") is None:
        raise InputError('fuzzing needs Hypothesis: pip install ".[fuzz]"')
    from oddcut.fuzz import models
    from oddcut.fuzz.differential import Campaign

    if args.cases < 1 or not args.time_limit > 0 or (args.magnitude or 0) < 0:
        raise InputError("--cases, --time-limit and --magnitude must be positive")
    try:
        strategy = models(args.kind, magnitude=args.magnitude)
    except ValueError as error:
        raise InputError(str(error)) from None

    _check_folder(args.output)
    writes = Writes()

    def keep(label: str, model: Model, reason: str) -> None:
        text = json.dumps(model_to_json(model)) + "\n"
        name = f"{label}-{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
        with suppress(OSError):  # writing the file then says what is wrong
            os.makedirs(args.output, exist_ok=True)
        written = writes.attempt(write_atomically, path := os.path.join(args.output, name), text)
        print(f"{path}: {reason}" if written else f"{reason}: {text.strip()}", flush=True)

    campaign = Campaign(args.method or ["auto"], args.time_limit, keep)
    with suppress(KeyboardInterrupt):
        while campaign.cases < args.cases:
            cases = min(options.FUZZ_BATCH, args.cases - campaign.cases)
            campaign.run_batch(strategy, cases, args.seed * 2**32 + campaign.cases)
            print(f"{campaign.cases} cases, {campaign.failures} failures", file=sys.stderr)
    for method in campaign.methods:
        counts = sorted((word, n) for (m, word), n in campaign.outcomes.items() if m == method)
        print(f"{method}: " + ", ".join(f"{n} {word}" for word, n in counts))
    print(f"{campaign.cases} cases, {campaign.failures} failures")
    return 1 if campaign.failures else 0


def _check_folder(folder: str) -> None:
    """The folder is made only for a finding, so test the nearest one that exists."""
    existing = os.path.abspath(folder)
    while not os.path.lexists(existing):
        existing = os.path.dirname(existing)
    try:
        check_outputs([], [os.path.join(existing, f"{os.urandom(8).hex()}.json")])
    except InputError as error:
        raise InputError(error.cause, folder) from None
