"""Compares the solver's verdicts with Z3's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from oddcheck.cross_check import cross_check
from oddcheck.errors import InputError, Rejected
from oddcheck.model import Model
from oddcheck.verdict import Verdict
from oddcut.api import solve

_Z3_SIZE = 10**6  # no limit in effect: only `seconds` keeps Z3 from an answer


class Disagreement(AssertionError):
    """The solver failed on a model, or Z3 denies its verdict."""


def compare(model: Model, methods: Sequence[str] = ("auto",), seconds: float = 10) -> list[str]:
    """Solve with each method, have each proof checked, and ask Z3. Raises Disagreement.

    Returns a word for each method: its status, `refused` if it does not apply, or `undecided`
    if it reached a verdict and Z3 did not. `seconds` is the limit for each method, and for Z3.
    """
    outcomes, asked = [], {}
    for method in methods:
        try:
            result = solve(model, method=method, time_limit=seconds)
            claim = result.status, result.objective, result.bound
            if claim not in asked:
                asked[claim] = cross_check(Verdict(model, *claim), _Z3_SIZE, seconds) is None
        except InputError as error:
            if method in ("auto", "branch-cut"):
                raise Disagreement(f"{method} must take every model, but: {error}") from error
            outcomes.append("refused")
        except Rejected as error:
            raise Disagreement(f"{method}: {error}") from error
        except Exception as error:
            raise Disagreement(f"{method} failed: {error!r}") from error
        else:
            outcomes.append(
                result.status if asked[claim] or result.status == "limit" else "undecided"
            )
    verdicts = {claim for claim in asked if claim[0] != "limit"}
    if len(verdicts) > 1:
        raise Disagreement(f"the methods {', '.join(methods)} contradict each other: {verdicts}")
    return outcomes


@dataclass
class Campaign:
    """Runs batches of cases, and hands each failure to `keep` once it is shrunk."""

    methods: Sequence[str]
    seconds: float
    keep: Callable[[str, Model, str], None]  # takes a label, the model and the reason
    cases: int = 0
    failures: int = 0
    outcomes: Counter[tuple[str, str]] = field(default_factory=Counter)  # by method and outcome

    def run_batch(self, strategy: st.SearchStrategy[Model], cases: int, batch_seed: int) -> None:
        """Up to so many cases. A failure ends the batch."""
        failed: list[tuple[Model, str]] = []

        @seed(batch_seed)
        @settings(
            max_examples=cases,
            deadline=None,
            database=None,
            derandomize=False,
            phases=[Phase.generate, Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        @given(strategy)
        def one_case(model: Model) -> None:
            shrinking = bool(failed)
            self.cases += not shrinking
            try:
                outcomes = compare(model, self.methods, self.seconds)
            except Disagreement as error:
                failed.append((model, str(error)))
                raise
            if not shrinking:
                self.outcomes.update(zip(self.methods, outcomes))
                if ("auto", "limit") in zip(self.methods, outcomes):
                    self.keep("slow", model, f"no verdict in {self.seconds:g} s")

        try:
            one_case()
        except (Disagreement, Flaky):
            if not failed:
                raise
            self.failures += 1
            self.keep("failure", *failed[-1])  # the last one to fail is the smallest
