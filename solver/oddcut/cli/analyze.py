"""`oddcut analyze`: a model's distance from a matching, and the method that suits it."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from oddcheck.pairs.model import count_columns, has_blocks
from oddcut import options
from oddcut.cli.model_options import add_model_arguments, load_model
from oddcut.model.arrays import exact_model
from oddcut.plan import count_of
from oddcut.presolve.standard_form import standard_form
from oddcut.report.structure import summarise, summarise_blocks, summarise_proximity
from oddcut.report.verdict import size_of


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, with all names")
    parser.add_argument(
        "--proximity",
        action="store_true",
        help="also solve the relaxation exactly, and show the box that holds an integer optimum",
    )
    add_model_arguments(parser)


def run(args: Namespace) -> int:
    model = load_model(args)
    size, stored = size_of(model), model.compact()
    is_large = has_blocks(model) and count_columns(model)[0] > options.PAIRS_EXPLAINED
    if is_large and not args.proximity:
        summary = summarise_blocks(stored)
    else:
        summary = summarise(
            form := standard_form(exact_model(model) if has_blocks(model) else model)
        )
    if args.proximity:
        summary["proximity"] = summarise_proximity(form)
    if args.json:
        print(json.dumps(summary))
        return 0
    continuous = stored.integer.count(False)
    print(f"{'model':<14}{size}{f' ({continuous:,} continuous)' * bool(continuous)}")
    for label, text in _lines(summary):
        print(f"{label:<14}{text}")
    return 0


def _lines(summary: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "p", _listed(summary["columns"], "extra column")
    yield "h", _listed(summary["rows"], "side row")
    after = summary["after_row_operations"]
    if (after["p"], after["h"]) != (summary["p"], summary["h"]):
        yield "then", f"row operations leave p = {after['p']:,} and h = {after['h']:,}"
        for key, noun in ("columns", "extra column"), ("rows", "side row"):
            if after[key]:
                yield "", _listed(after[key], noun)
    yield "method", summary["method"]
    yield "why", summary["reason"]
    smallest = summary["smallest"]
    if summary["method"] != "matching":
        yield "columns only", _listed(summary["columns_only"]["columns"], "column")
        doubt = "" if smallest["minimum"] else " (the search was cut short: may not be minimum)"
        yield "least p + h", f"{smallest['p'] + smallest['h']:,}{doubt}"
        for key, noun in ("columns", "column"), ("rows", "row"):
            if smallest[key]:
                yield "", _listed(smallest[key], noun)
    if "proximity" in summary:
        yield from _proximity_lines(summary["proximity"])
    for note in summary["notes"]:
        yield "note", note


def _proximity_lines(proximity: dict[str, Any]) -> Iterator[tuple[str, str]]:
    value = proximity["objective"]
    yield "relaxation", proximity["relaxation"] + ("" if value is None else f", with value {value}")
    if proximity["radius"] is not None:
        what = "some integer point" if value is None else "an integer optimum"
        radius = proximity["radius"]
        radius = radius if len(radius) <= 30 else f"10^{len(radius)}"
        yield "proximity", f"{what}, if there is any, is within {radius} of the relaxation's"
        box = proximity["box"]
        narrowed = [f"{name} in [{low}, {high}]" for name, (low, high) in box.items()]
        yield "box", _listed(narrowed, "narrower range")


def _listed(names: list[str], noun: str) -> str:
    shown = [
        name if name.isprintable() else repr(name) for name in names[: options.NAMES_IN_A_LINE]
    ]
    rest = f" and {len(names) - len(shown):,} more" * (len(names) > len(shown))
    return f"{count_of(len(names), noun)}{': ' * bool(names)}{', '.join(shown)}{rest}"
