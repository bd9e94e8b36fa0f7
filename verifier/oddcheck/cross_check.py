"""A second opinion: Z3 decides a claim again from the model alone, without the evidence."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from gmpy2 import mpz

from oddcheck.check import MAP_STATUSES
from oddcheck.errors import InputError, Rejected
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.verdict import Verdict

_LOCAL = threading.local()  # A Z3 context is slow to make, and two callers cannot share one.


class _Question(NamedTuple):
    wanted: str  # what a solution of the formula would be
    exists: bool  # according to the claim
    formula: str  # in SMT-LIB


def cross_check(verdict: Verdict, max_size: int, seconds: float) -> str | None:
    """Return None if Z3 confirms the claim, or else why it is undecided. Reject if Z3 denies it."""
    try:
        import z3
    except ImportError:
        raise InputError("--z3 needs Z3: pip install z3-solver") from None
    if verdict.status in MAP_STATUSES:
        return "Z3 decides claims about one model, not maps"
    model = verdict.model.compact()
    size = model.rows + model.columns + len(model.value)
    size += sum(block.pairs * (3 + len(block.sides)) for block in getattr(model, "blocks", ()))
    if size > max_size:
        return f"{size} rows, columns and coefficients are more than {max_size}; raise --z3-size"
    deadline = time.monotonic() + seconds
    questions = list(_questions(verdict))
    undecided = None if questions else "the certificate claims nothing"
    for position, question in enumerate(questions):
        share = (deadline - time.monotonic()) / (len(questions) - position)
        found = _satisfiable(z3, question.formula, share)
        if found is None:
            undecided = f"no answer in {seconds:g} s on {question.wanted}; raise --z3-time"
        elif found != question.exists:
            finding = "finds" if found else "denies that there is"
            raise Rejected(f"Z3 {finding} {question.wanted}, yet the proof passed: report this")
    return undecided


def _questions(verdict: Verdict) -> Iterator[_Question]:
    model = verdict.model
    points, better = _constraints(model, rays=False), ">" if model.maximize else "<"
    cost = _form(range(model.columns), model.cost)
    if verdict.status in ("infeasible", "unbounded"):
        yield _Question("a point", verdict.status == "unbounded", points)
    if verdict.status == "unbounded":
        improves = f"(assert ({better} {cost} 0.0))"
        yield _Question("an improving ray", True, _constraints(model, rays=True) + improves)
    if verdict.objective is not None:
        reaches = f"(assert (= {cost} {_number(verdict.objective - model.offset)}))"
        yield _Question("a point with the claimed objective", True, points + reaches)
    if verdict.bound is not None:
        beats = f"(assert ({better} {cost} {_number(verdict.bound - model.offset)}))"
        yield _Question("a point better than the bound", False, points + beats)


def _constraints(model: Model, rays: bool) -> str:
    """The points of a model, or its rays. A rational ray has a whole multiple, so they are real."""
    lines = [
        f"(declare-const i{j} Int) (define-fun z{j} () Real (to_real i{j}))"
        if integer and not rays
        else f"(declare-const z{j} Real)"
        for j, integer in enumerate(model.integer)
    ]
    forms = [f"z{j}" for j in range(model.columns)]
    forms += [_form(*model.row(i)) for i in range(model.rows)]
    for form, low, high in zip(forms, model.lower + model.row_lower, model.upper + model.row_upper):
        for relation, side in (">=", low), ("<=", high):
            if side is not None:
                lines.append(f"(assert ({relation} {form} {_number(0 if rays else side)}))")
    return "\n".join(lines)


def _form(columns: Iterable[int], values: list[Number]) -> str:
    terms = " ".join(f"(* {_number(a)} z{j})" for j, a in zip(columns, values) if a)
    return f"(+ 0.0 {terms})"


def _number(value: Number) -> str:
    size = f"(/ {mpz(abs(value.numerator))}.0 {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def _satisfiable(z3: Any, formula: str, seconds: float) -> bool | None:
    """Z3 runs in a thread, since it would take Ctrl-C for itself and answer "unknown"."""
    if not hasattr(_LOCAL, "context"):
        _LOCAL.context = z3.Context()
    solver = z3.Solver(ctx=_LOCAL.context)
    solver.set(ctrl_c=False)
    solver.from_string(formula)
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(solver.check)
        try:
            wait([answer], max(seconds, 0))
        finally:
            while not answer.done():
                solver.interrupt()
                wait([answer], 0.05)
    return None if answer.result() == z3.unknown else bool(answer.result() == z3.sat)
