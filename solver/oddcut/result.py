"""What a solve returns."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, count, islice
from typing import TYPE_CHECKING, Any

from oddcheck.adjustments import Adjustments
from oddcheck.errors import InputError
from oddcheck.gap import relative_gap, spell_bound, spell_gap
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcut import options
from oddcut.control import Control, never
from oddcut.io.output import Path
from oddcut.model.arrays import ListedModel, arrays_of, field_of
from oddcut.model.listed import Listed
from oddcut.proof.certificate import unpack, write_certificate

if TYPE_CHECKING:
    from oddcut.diagnosis import Budget
    from oddcut.prices import Prices


class _OnDemand:
    """The field `certificate`, whose model stays in arrays until somebody reads it."""

    def __get__(self, result: Result | None, _owner: type) -> dict[str, Any]:
        if result is None:
            raise AttributeError  # so the field has no default
        return unpack(vars(result)["certificate"])

    def __set__(self, result: Result, certificate: dict[str, Any]) -> None:
        vars(result)["certificate"] = certificate


class _WholePoint:
    """The field `point`. With blocks it stays over the listed pairs until somebody reads it."""

    def __get__(self, result: Result | None, _owner: type) -> list[Number] | None:
        if result is None:
            raise AttributeError
        if isinstance(listed := vars(result)["point"], Listed):
            vars(result)["point"] = listed.whole_point(result.model._arrays)  # type: ignore[attr-defined]
        return vars(result)["point"]

    def __set__(self, result: Result, point: list[Number] | Listed | None) -> None:
        vars(result)["point"] = point


@dataclass(repr=False, eq=False)
class Result:
    """A verdict with its certificate. Numbers are exact: `int`, or gmpy2's `mpq`."""

    model: Model
    status: str  # optimal, within-gap, infeasible, unbounded or limit
    objective: Number | None  # of the best point
    bound: Number | None  # no point is better
    point: list[Number] | None  # by column
    p: int
    h: int
    method: str
    trust: str  # exact, theorem or probabilistic
    certificate: _OnDemand = _OnDemand()  # JSON data
    verified: bool = False  # whether the checker has accepted the certificate
    seconds: dict[str, float] = field(default_factory=dict)
    statistics: dict[str, int] = field(default_factory=dict, kw_only=True)  # counts of the work
    _listed: Listed | None = field(default=None, kw_only=True)  # where the model has blocks
    _notes: dict[str, Any] = field(default_factory=dict, kw_only=True)  # worked out on demand

    @property
    def gap(self) -> Number | None:
        """|objective - bound| / |objective|; inf if only the objective is 0."""
        return relative_gap(self.objective, self.bound)

    @property
    def _sparse(self) -> tuple[Model, list[Number] | None]:
        """The model and the point, without the pairs that were never listed."""
        if self._listed is None:
            return self.model, self.point
        return ListedModel.of(self._listed.model), self._listed.point

    @property
    def moved(self) -> int:
        """How many numbers lost a rounding error."""
        return Adjustments.of(self.model.reading).count

    @property
    def largest_move(self) -> Number:
        """Rounded up to two digits."""
        return Adjustments.of(self.model.reading).largest

    @property
    def tolerance(self) -> Number:
        """By which the rows were widened."""
        return Adjustments.of(self.model.reading).tolerance

    @cached_property
    def values(self) -> dict[str, Number]:
        """The point by column name; empty if there is none."""
        return dict(zip(self.model.column_names, self.point or ()))

    @property
    def prices(self) -> Prices | None:
        """Dual prices, worked out at the first use; None for a model that has none."""
        return self._prices(Control())

    def _prices(self, control: Control) -> Prices | None:
        if self._notes.get("prices") is None:
            from oddcut.prices import prices_of

            self._notes["prices"] = prices_of(self, control)
        return self._notes["prices"]

    def write_certificate(self, path: Path) -> None:
        """Write the certificate atomically, gzipped if the name ends in `.gz`."""
        write_certificate(vars(self)["certificate"], path)

    def explain(self, time_limit: float | None = None) -> str | None:
        """Why an infeasible model has no point, in its own names; None for any other verdict.

        It solves relaxations for so many seconds at most. Without a limit, the last answer is kept.
        """
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"the time limit must be zero or more seconds, not {time_limit}")
        if self.status != "infeasible":
            return None
        if time_limit is not None or "why" not in self._notes:
            from oddcut.diagnosis import Budget

            self._diagnose(self._budget(None) if time_limit is None else Budget(time_limit))
        return self._notes["why"]

    def _budget(self, deadline: float | None, interrupted: Callable[[], bool] = never) -> Budget:
        """The usual time for an explanation, but hardly past a solve's deadline."""
        from oddcut.diagnosis import Budget

        seconds = max(options.EXPLAIN_SECONDS, self.seconds.get("solve", 0))
        if deadline is not None:
            seconds = min(seconds, max(deadline - time.time(), options.GRACE_SECONDS))
        return Budget(seconds, interrupted)

    def _diagnose(self, budget: Budget) -> None:
        from oddcut.diagnosis import explain

        self._notes["why"] = self._hair(budget) or explain(self, budget)

    def _hair(self, budget: Budget) -> str | None:
        """The sentence for a model that is infeasible only by a hair."""
        from oddcut.diagnosis import hair

        self._notes["hair"] = self._notes.get("hair") or hair(arrays_of(self.model), budget)
        return self._notes["hair"]

    def _summary(self) -> list[tuple[str, str]]:
        lines = [("status", self.status)]
        if self.objective is not None:
            lines.append(("objective", format_number(self.objective)))
        if self.bound is None and self.status == "limit":
            lines.append(("bound", "none"))
        elif self.status in ("limit", "within-gap"):
            lines.append(("bound", spell_bound(self.bound, self.model.maximize)))
            if self.objective is not None:
                lines.append(("gap", spell_gap(self.objective, self.bound)))
        if numbers := Adjustments.of(self.model.reading).words:
            lines.append(("numbers", numbers))
        if why := self.explain():
            lines.append(("why", why))
        checked = "accepted by the checker" if self.verified else "not checked"
        lines.append(("method", f"{self.method} (p = {self.p}, h = {self.h})"))
        return [*lines, ("proof", f"{self.trust}, {checked}")]

    def _nonzero(self, most: int) -> tuple[list[tuple[str, str]], int]:
        """The first nonzero values with their names, and how many there are in all."""
        model, point = self._sparse[0], self._sparse[1] or []
        names, chosen = field_of(model, "column_names"), islice(compress(count(), point), most)
        return [(names[j], format_number(point[j])) for j in chosen], len(point) - point.count(0)

    def __repr__(self) -> str:
        return "<Result " + "; ".join(f"{name}: {text}" for name, text in self._summary()) + ">"

    def _repr_html_(self) -> str:
        from html import escape

        def table(rows: list[tuple[str, str]]) -> str:
            cell = '<{0} style="text-align:left">{1}</{0}>'.format
            cells = (f"<tr>{cell('th', escape(a))}{cell('td', escape(b))}</tr>" for a, b in rows)
            return f"<table>{''.join(cells)}</table>"

        page = table(self._summary())
        shown, total = self._nonzero(options.VALUES_SHOWN)
        if shown:
            title = f"{total} nonzero values" + f", the first {len(shown)}" * (len(shown) < total)
            page += f"<details open><summary>{title}</summary>{table(shown)}</details>"
        # These classes keep a notebook from typesetting names that contain $ as formulas.
        return f'<div class="tex2jax_ignore mathjax_ignore">{page}</div>'


Result.point = _WholePoint()  # type: ignore[assignment]  # only now, so that it is no default
