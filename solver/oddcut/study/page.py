"""One self-contained HTML page for a study. It has no script and loads nothing."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from oddcut import options
from oddcut.report.markup import document, note, section, table, text
from oddcut.study.balance import figure, shown_terms
from oddcut.study.plots import distribution

if TYPE_CHECKING:
    from oddcut.study.outcome import Study

_HEADLINES = {
    "optimal": "An optimal match",
    "within-gap": "A match within the gap of the optimum",
    "limit": "Stopped at a limit",
    "infeasible": "No match exists",
}
_FOOTER = (
    "The certificate proves the verdict, and that a match obeys the rules. oddcut worked out the "
    "weights, tables, pictures and reasons itself. Anyone can edit a page like this: to be "
    "sure, run oddcheck on the certificate, with the table of subjects as --model."
)
_DROPPED_SHOWN = 1000  # of each kind
_MEANS = "mean treated before", "control", "mean treated after", "control"


def render(study: Study) -> str:
    words, file = study.describe(), study._source.file
    summary = dict(study._summary())
    proves = words.pop("proves") + "."
    sentences = [summary.get("why", proves).replace("No match exists:", "The reason:", 1)]
    sentences += [
        f"{key.capitalize()}: {summary[key]}."
        for key in ("matched", "gap", "proof")
        if key in summary
    ]
    kind = "optimal" if study.status == "within-gap" else study.status
    sections = [
        f'<section class="verdict {kind}"><h2>{text(_HEADLINES[study.status])}</h2>'
        f"{''.join(map(note, filter(None, sentences)))}</section>",
        section(
            "Design and rules",
            *(note(f"{key.capitalize()}: {value}.") for key, value in words.items()),
        ),
    ]
    if study.objective is not None:
        sections += [_balance(study), _distributions(study), _dropped(study)]
    heading = "A matched study" + ("" if file is None else f" of {os.path.basename(file)}")
    return document(f"{heading}: {study.status}", heading, sections, _FOOTER)


def _balance(study: Study) -> str:
    titles, *rows = study._balance_table()
    design = study._design
    if design.treat is not None:
        titles += _MEANS
        rows = [
            [*row, *(f"{mean:.5g}" for mean in line[5:])] for row, line in zip(rows, study._lines)
        ]
        unit = "the treated group's" if design.sd == "treated" else "the pooled"
        meaning = (
            f"A difference is the treated mean less the controls' weighted mean, over {unit} "
            "standard deviation before matching. A variance ratio is treated over controls."
        )
    elif design.dose is not None:
        meaning = (
            "The groups are the higher and the lower dose of each pair; before matching, those "
            "above the median and the rest. Differences are in standard deviations of all subjects."
        )
    else:
        meaning = "A gap is the mean absolute difference within a pair, in standard deviations."
    return section("Balance", note(meaning), study.love_plot(), table(titles, rows))


def _distributions(study: Study) -> str:
    terms = [term for _, term in shown_terms(study._subjects)]
    pictures = [
        distribution(term, study._sample, study._grouped) for term in terms[: options.PAGE_ROWS]
    ]
    above, below = ("treated", "controls") if study._design.treat else ("higher doses", "lower")
    key = f"The {above} are above the line, in blue, and the {below} below it, in orange."
    rest = note(f"The first {options.PAGE_ROWS} of {len(terms)}.") * (
        len(terms) > options.PAGE_ROWS
    )
    grid = f'<div class="tiles">{"".join(pictures)}</div>'
    return section("Distributions", note(key) * study._grouped, grid, rest)


def _dropped(study: Study) -> str:
    subjects, sheet, counts = study._subjects, study._source.sheet, study._counts()
    sizes = [
        (
            who,
            str(c["all"]),
            str(c["matched"]),
            str(c["all"] - c["matched"]),
            figure(c["effective"], 1),
        )
        for who, c in counts.items()
    ]
    parts = [table(("group", "all", "matched", "dropped", "effective size"), sizes)]
    lists = {
        f"{who} not matched": [subjects.rows[i] for i in group if not study._sample.weights[i]]
        for who, group in zip(counts, subjects.groups)
    }
    lists["with a missing value"] = sorted(set(range(subjects.in_table)).difference(subjects.rows))
    places = [k for name in study._design.columns if (k := sheet.find(name)) is not None]
    columns = list(map(study._source.cells, places))
    for title, rows in lists.items():
        if rows:
            cells = (
                [study._source.place(sheet.lines[i]), *(column[i] for column in columns)]
                for i in rows[:_DROPPED_SHOWN]
            )
            listing = table(["", *(sheet.titles[k] for k in places)], cells, len(rows))
            parts.append(f"<details><summary>{len(rows):,} {title}</summary>{listing}</details>")
    return section("Who was dropped", *parts)
