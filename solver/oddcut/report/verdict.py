"""The top of the page: what the checker accepted, and apart from it, what it did not check."""

from __future__ import annotations

from collections.abc import Iterator

from oddcheck.adjustments import Adjustments
from oddcheck.errors import InputError
from oddcheck.formats import describe_reading
from oddcheck.gap import spell_gap
from oddcheck.model import Model
from oddcheck.pairs.model import count_columns
from oddcheck.verdict import Verdict
from oddcut.plan import count_of
from oddcut.report.markup import note, number, text

_TRUST = {
    "exact": "the model and the checker's rules of inference alone, in exact arithmetic",
    "theorem": "the checker's rules, and a theorem whose hypotheses the checker has recomputed",
    "probabilistic": "the checker's rules, and a random test that the checker has repeated",
}


def verdict_sections(verdict: Verdict, model_file: str | None, target_file: str | None) -> str:
    """The files, if any, are those that the checker has compared with the certificate."""
    headline, meaning = _claim(verdict)
    basis = f"{_TRUST[verdict.trust]}." + "".join(f" It uses {step}." for step in verdict.rests_on)
    checked = [
        meaning,
        *_confirmed(verdict, model_file, target_file),
        f"Checked by oddcheck. Trust: {verdict.trust}. This rests on {basis}",
    ]
    unchecked = "".join(map(note, _unchecked(verdict, model_file, target_file)))
    return (
        f'<section class="verdict {verdict.status}"><h2>{text(headline, None)}</h2>'
        f"{''.join(map(note, checked))}</section>"
        + f'<section class="unchecked"><h2>Not checked</h2>{unchecked}</section>'
        * bool(unchecked)
    )


def _claim(verdict: Verdict) -> tuple[str, str]:
    objective, bound = number(verdict.objective), number(verdict.bound)
    if verdict.status == "optimal":
        best = "maximum" if verdict.model.maximize else "minimum"
        meaning = "The point satisfies every row and bound, and no point is better."
        return f"Optimal: the {best} is {objective}", meaning
    if verdict.status == "infeasible":
        return "Infeasible", "No point satisfies every row and bound."
    if verdict.status == "unbounded":
        return "Unbounded", "Adding the ray to the point improves it without end."
    if verdict.status == "limit":
        point = "The best point satisfies every row and bound."
        proved = "No point is better than the bound."
        if verdict.objective is not None and verdict.bound is not None:
            proved += f" The gap is {spell_gap(verdict.objective, verdict.bound)}."
        return f"Stopped at a limit: best {objective}, bound {bound}", " ".join(
            [
                "No point is claimed, and there may be none."
                if verdict.objective is None
                else point,
                "No bound is proved." if verdict.bound is None else proved,
            ]
        )
    details = verdict.details
    size = _size(details["rows"], details["columns"])
    meaning = f"It leads in {count_of(details['links'], 'link')} to a model of {size}."
    return f"A checked {verdict.status} map", meaning


def _size(rows: int, columns: int) -> str:
    return f"{count_of(rows, 'row')}, {count_of(columns, 'column')}"


def size_of(model: Model) -> str:
    """Without listing the pairs of a block."""
    columns, is_exact = count_columns(model)
    return _size(model.rows, columns).replace(", ", ", " + "up to " * (not is_exact))


def _confirmed(verdict: Verdict, model_file: str | None, target_file: str | None) -> Iterator[str]:
    details, size = verdict.details, size_of(verdict.model)
    if model_file is None:
        yield f"Model: the certificate's own copy; {size}."
    elif verdict.status == "hardness" and "subgraph problem" not in details:
        yield f"Subgraph problem: the same as {model_file}. Model: {size}."
    elif "numbers" in details:
        yield f"Model: {model_file}, with {details['numbers']}; {size}."
    else:
        yield f"Model: the same as {model_file}; {size}."
    if "problem" in details:
        yield f"That file was read as: {details['problem']}."
    if "design" in details:
        yield from (f"{key.capitalize()}: {details[key]}." for key in details if key != "problem")
    if _has_confirmed_degrees(verdict):
        yield f"Degrees: {details['degrees']}."
    if target_file is not None:
        read_as = f", read as: {details['target problem']}" if "target problem" in details else ""
        yield f"The map's target: the same as {target_file}{read_as}."


def _has_confirmed_degrees(verdict: Verdict) -> bool:
    return str(verdict.details.get("degrees")).startswith("the same as")


def _unchecked(verdict: Verdict, model_file: str | None, target_file: str | None) -> Iterator[str]:
    model, details = verdict.model, verdict.details
    if model_file is None:
        yield (
            "The model, with its names and numbers, was not compared with any file of yours: "
            "give --model FILE."
        )
    if "subgraph problem" in details:
        yield "The subgraph problem was not compared with a file; only the last model was."
    if "degrees" in details and not _has_confirmed_degrees(verdict):
        yield "The table of degrees was not compared with a file: give --degrees FILE."
    if verdict.target is not None and target_file is None:
        yield "The map's target was not compared with a file: give --target FILE."
    try:
        claimed, numbers = describe_reading(model.reading), Adjustments.of(model.reading).words
    except InputError:
        yield "The certificate says how its model was read, in terms that are not valid."
    else:
        if claimed and claimed != details.get("problem"):
            yield f"The certificate says that its model is this, which was not checked: {claimed}."
        if numbers and "numbers" not in details:
            yield f"The certificate says this of its numbers, which was not checked: {numbers}."
    if model.name:
        yield "The title is a label that the certificate gives its model, and was not checked."
