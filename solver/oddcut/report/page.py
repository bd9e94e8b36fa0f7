"""One self-contained HTML page for a checked certificate. It has no script and loads nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from oddcheck.kernel.points import activities
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.pairs.block import Block
from oddcheck.verdict import Verdict
from oddcut import options
from oddcut.plan import analyze, count_of
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import standard_form
from oddcut.proof.expansion import listing_of
from oddcut.proof.reading import ANY_LENGTH, Certificate, largest_forest, outline, vector
from oddcut.report.explanation import explain_infeasibility
from oddcut.report.graph import graph_section
from oddcut.report.markup import document, note, number, section, table
from oddcut.report.matrix import matrix_section
from oddcut.report.verdict import verdict_sections

_FOOTER = (
    "oddcut drew the pictures and tables from the checked model, point and proof. Which rows count "
    "as vertices is its own choice, and no part of the claim. Anyone can edit a page like this: "
    "to be sure of a certificate, run oddcheck on it."
)
_RULES = {
    "cutoff": "assumes a point better than the claim, in order to refute it",
    "combine": "adds up rows, bounds and earlier facts",
    "round": "rounds a fact over whole numbers",
    "odd-sets": "adds up cuts: an edge must leave each odd set",
    "floor": "names half of an integer form, to speak of its parity",
    "tighten": "narrows the bounds of columns",
    "split": "opens two cases",
    "close": "ends a case with a contradiction",
}


def render(
    certificate: Certificate,
    verdict: Verdict,
    model_file: str | None = None,
    target_file: str | None = None,
) -> str:
    """The files, if any, are those that the checker has compared with the certificate."""
    model, point = verdict.model, vector(certificate, "point")
    blocks: Sequence[Block] = ()
    if certificate["version"] == 2:  # All that follows is about the listed pairs.
        listing = listing_of(certificate, ANY_LENGTH)
        model, blocks = listing.listed_model, listing.model.blocks
    backdoor = _backdoor(model, blocks)
    title = model.name or "A model"
    sections = [
        verdict_sections(verdict, model_file, target_file),
        _reason(certificate, verdict),
        graph_section(model, backdoor, point, largest_forest(certificate), blocks),
        _side_rows(model, backdoor, point),
        matrix_section(model, backdoor),
        _values("Point", model, point),
        _values("Ray", model, vector(certificate, "ray")),
        _unlisted(certificate, blocks),
        _proof(certificate),
    ]
    return document(f"{title}: {verdict.status}", title, sections, _FOOTER)


def _backdoor(model: Model, blocks: Sequence[Block]) -> Backdoor:
    """A few listed pairs do not show which rows are vertices, but their block does."""
    if len(blocks) != 1 or model.rows != len(blocks[0].rows) + len(blocks[0].sides):
        return analyze(standard_form(model)).backdoor
    ends = Counter(
        j
        for i in blocks[0].rows
        for j, a in zip(*model.row(i))
        for _ in range(1 if abs(a) == 1 else 2)
    )
    extra = [j for j, integer in enumerate(model.integer) if ends[j] > 2 or not integer]
    return Backdoor(extra, sorted(side.row for side in blocks[0].sides))


def _unlisted(certificate: Certificate, blocks: Sequence[Block]) -> str:
    if not blocks:
        return ""
    listed = sum(len(ends["first"]) for ends in certificate["listed"])
    pairs = count_of(sum(block.pairs for block in blocks), "pair")
    summary = f"The certificate lists {listed:,} of {pairs}. The tables above show only those."
    if "unlisted" in certificate:
        sets = count_of(len(certificate["unlisted"].get("sets", {}).get("parents", ())), "odd set")
        point = "point" if certificate["claim"]["bound"] is None else "better point"
        summary += f" From a price on each row, and {sets}, the checker has seen that no {point}"
        summary += " uses any other." if certificate["proof"] else " exists, with any pairs."
    return section("Pairs that are not listed", note(summary))


def _reason(certificate: Certificate, verdict: Verdict) -> str:
    if verdict.status != "infeasible":
        return ""
    reason = explain_infeasibility(verdict.model, certificate)
    source = "oddcut worked this out from the model and the proof; oddcheck did not check it."
    return section("Why", note(f"The reason: {reason}."), note(source))


def _side_rows(model: Model, backdoor: Backdoor, point: list[Number] | None) -> str:
    if not backdoor.rows:
        return ""
    values = activities(model, point) if point else [None] * model.rows
    rows = []
    for i in backdoor.rows[: options.PAGE_ROWS]:
        low, value, high = model.row_lower[i], values[i], model.row_upper[i]
        gaps = [abs(value - side) for side in (low, high) if side is not None and value is not None]
        cells = low, value, high, min(gaps, default=None)
        rows.append((model.row_names[i], *(number(cell, "") for cell in cells)))
    titles = "row", "at least", "value", "at most", "slack"
    return section("Side rows", table(titles, rows, len(backdoor.rows)))


def _values(title: str, model: Model, values: list[Number] | None) -> str:
    if values is None:
        return ""
    nonzero = [j for j, value in enumerate(values) if value]
    rows = ((model.column_names[j], number(values[j]), number(model.cost[j])) for j in nonzero)
    listing = table(("column", "value", "weight"), islice(rows, options.PAGE_ROWS), len(nonzero))
    summary = count_of(len(nonzero), "nonzero value")
    return section(title, f"<details><summary>{summary}</summary>{listing}</details>")


def _proof(certificate: Certificate) -> str:
    shape = outline(certificate)
    if not shape.rules:
        return ""
    steps = shape.rules.total()
    summary = f"{count_of(steps, 'step')} lead{'s' * (steps == 1)} to a contradiction"
    if shape.depth:
        deep = count_of(shape.depth, "split")
        summary += f" in each of {shape.rules['close']:,} cases, at most {deep} deep"
    if shape.tightened:
        summary += f", and tighten {count_of(shape.tightened, 'bound')} on the way"
    rows = [
        (rule, f"{count:,}", _RULES.get(rule, "a step beyond the kernel"))
        for rule, count in shape.rules.items()
    ]
    return section("Proof", note(summary + "."), table(("rule", "steps", "what it does"), rows))
