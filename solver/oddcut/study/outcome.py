"""What `match` returns."""

from __future__ import annotations

import os
from functools import cached_property
from typing import Any

from oddcheck.errors import InputError
from oddcheck.gap import relative_gap, spell_bound, spell_gap
from oddcheck.kernel.state import TRUST
from oddcheck.numbers import format_number
from oddcheck.study.design import amount
from oddcheck.study.words import describe
from oddcut.io.output import Path, check_outputs, write_atomically
from oddcut.io.writers.names import unused_name
from oddcut.study.balance import Line, Sample, balance_of, figure, sample_of, shown_terms
from oddcut.study.solving import Stage, pairs_of
from oddcut.study.tables import Columns, Source

_WORST_FIRST = ("infeasible", "limit", "within-gap", "optimal")
_GAPS = "mean gap within a pair, in standard deviations"


class Picture(str):
    """SVG, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)


class Study:
    """A match with its balance and its certificate. Rows are counted from 0, by position."""

    status: str  # optimal, within-gap, limit or infeasible
    objective: float | None  # the total distance; in a profile match, the number of controls
    bound: float | None  # no match has a better one
    gap: float | None  # between the two, as a share of the objective
    verified: bool  # whether the checker has accepted the certificate
    seconds: dict[str, float]

    def __init__(self, source: Source, stages: list[Stage], why: str | None) -> None:
        self._source, self._stages, self._why = source, stages, why
        self._design, self._subjects = source.design, stages[0].program.subjects
        self._result = last = stages[-1].result
        self.status = min((stage.result.status for stage in stages), key=_WORST_FIRST.index)
        self.verified, self.seconds = all(stage.result.verified for stage in stages), {}
        final = self._design.kind == "profile" or not stages[-1].program.selection
        self._exact = (last.objective, last.bound) if final else (None, None)
        self.objective, self.bound, self.gap = (
            None if value is None else float(value)
            for value in (*self._exact, relative_gap(*self._exact))
        )

    @property
    def certificate(self) -> dict[str, Any]:
        return self._result.certificate

    def explain(self) -> str | None:
        """Why no match exists, and what would work; None for any other status."""
        return self._why

    def describe(self) -> dict[str, str]:
        """The design and what is proved, in the words of `oddcheck --model`."""
        claims = [stage.claim for stage in self._stages]
        return describe(self._stages[0].program.space, self._design, claims)

    @cached_property
    def _sample(self) -> Sample:
        if self.objective is None:
            raise InputError(self._why or "no match was found before the limit")
        last = self._stages[-1]
        if last.program.has_pairs:
            return sample_of(self._subjects, pairs_of(last), [])
        treated, controls = last.program.chosen(last.own_point)
        return sample_of(self._subjects, [], treated + controls)

    @property
    def rows(self) -> list[int]:
        """Those that are matched."""
        return [self._subjects.rows[i] for i in self._sample.weights.nonzero()[0]]

    @property
    def dropped(self) -> list[int]:
        """Those that are not, for any reason."""
        return sorted(set(range(self._subjects.in_table)).difference(self.rows))

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The treated subject, or the higher dose, comes first."""
        return [(self._subjects.rows[u], self._subjects.rows[v]) for u, v in self._sample.pairs]

    @cached_property
    def _added(self) -> Columns:
        sample, added = self._sample, {}
        for name in ("subclass", "weights") if sample.pairs else ("weights",):
            if (title := unused_name(name, self._source.sheet.titles)) != name:
                self._source.warn(f"the table has a column {name!r}, so the new one is {title!r}")
            added[title] = getattr(sample, name)[sample.weights > 0].tolist()
        return added

    @cached_property
    def data(self) -> Any:
        """The matched rows with all their columns, `subclass` and `weights`."""
        return self._source.rows(self.rows, self._added)

    @cached_property
    def _lines(self) -> list[Line]:
        return balance_of(self._subjects, self._sample)

    def balance(self) -> Any:
        """Standardised differences, variance ratios and means, before and after matching."""
        columns = {key: [line[k] for line in self._lines] for k, key in enumerate(Line._fields)}
        return self._source.like_it(columns)

    def love_plot(self, path: Path | None = None) -> str:
        """The standardised differences before and after, as SVG; also written to the path."""
        from oddcut.study.plots import love_plot

        if path and os.fspath(path).lower().endswith((".png", ".pdf", ".jpg", ".jpeg", ".eps")):
            raise InputError("the Love plot is SVG: give a name that ends in .svg", os.fspath(path))
        names = (name for name, _ in shown_terms(self._subjects))
        shown = [
            (name, line) for name, line in zip(names, self._lines) if name != self._design.dose
        ]
        sizes = (self._design.balance.get(name) for name, _ in shown)
        limits = [None if size is None else float(amount(size)) for size in sizes]
        axis = "absolute standardised mean difference" if self._grouped else _GAPS
        picture = love_plot([line for _, line in shown], limits, axis)
        if path is not None:
            write_atomically(self._output(path), picture + "\n")
        return Picture(picture)

    def write_csv(self, path: Path) -> None:
        """Write `data`."""
        self._source.write(self._output(path), self.rows, self._added)

    def write_report(self, path: Path) -> None:
        """Write one HTML page: the design, the balance, and who was dropped."""
        from oddcut.study.page import render

        write_atomically(self._output(path), render(self))

    def write_certificate(self, path: Path) -> None:
        self._result.write_certificate(self._output(path))

    def _output(self, path: Path) -> Path:
        if self._source.file is not None:
            check_outputs([self._source.file], [path])
        return path

    @property
    def _grouped(self) -> bool:
        return self._design.treat is not None or self._design.dose is not None

    def _counts(self) -> dict[str, dict[str, Any]]:
        """For each group: how many could take part, how many do, and as how many they count."""
        titles = ("treated", "controls") if self._design.treat else ("subjects",)
        counts = {}
        for title, group in zip(titles, self._subjects.groups):
            weights = self._sample.weights[group]
            effective = round(float(weights.sum() ** 2 / (weights @ weights)), 6)
            counts[title] = {
                "all": len(group),
                "matched": len(weights.nonzero()[0]),
                "effective": effective,
            }
        return counts

    def _summary(self) -> list[tuple[str, str]]:
        objective, bound = self._exact
        lines = [("status", self.status)]
        if objective is not None:
            lines.append(("objective", format_number(objective)))
            if bound is not None and bound != objective:
                lines.append(("bound", spell_bound(bound, self._design.kind == "profile")))
                lines.append(("gap", spell_gap(objective, bound)))
            counts = [f"{c['matched']} of {c['all']} {who}" for who, c in self._counts().items()]
            sets = f", in {self._sample.subclass.max()} sets" * bool(self._sample.pairs)
            lines.append(("matched", " and ".join(counts) + sets))
        if self._why:
            lines.append(("why", self._why))
        checked = "accepted by the checker" if self.verified else "not checked"
        return [*lines, ("proof", f"{self._trust}, {checked}")]

    @property
    def _trust(self) -> str:
        return max((stage.result.trust for stage in self._stages), key=TRUST.index)

    def _balance_table(self) -> list[list[str]]:
        """With its titles."""
        if not self._grouped:
            titles = ["covariate", "gap in random pairs", "in matched pairs"]
        else:
            titles = [
                "covariate",
                "std. difference before",
                "after",
                "variance ratio before",
                "after",
            ]
        return [
            titles,
            *([line[0], *map(figure, line[1:5])][: len(titles)] for line in self._lines),
        ]

    def __repr__(self) -> str:
        return "<Study " + "; ".join(f"{name}: {text}" for name, text in self._summary()) + ">"

    def _repr_html_(self) -> str:
        from oddcut.report.markup import table

        page = table(("", ""), self._summary())
        page += "" if self.objective is None else self.love_plot()
        # These classes keep a notebook from typesetting names that contain $ as formulas.
        return f'<div class="tex2jax_ignore mathjax_ignore">{page}</div>'
