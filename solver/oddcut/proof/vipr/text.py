"""The text of a VIPR file, version 1.0."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.formats.matrix import unique_names
from oddcheck.limits import Limits
from oddcheck.numbers import Number
from oddcheck.verdict import Verdict
from oddcut.io.writers.names import ANY_WORD, column_names, respelt
from oddcut.proof.reading import Certificate, steps_beyond_kernel, vector
from oddcut.proof.vipr.derivation import Line
from oddcut.proof.vipr.replay import Replay


def to_vipr(
    certificate: Certificate, verdict: Verdict, limits: Limits, file: str
) -> tuple[list[str], Iterator[str]]:
    """How the exported model differs from the user's, and the file's lines."""
    if verdict.status == "unbounded":
        raise InputError(
            "VIPR cannot state a ray, so it cannot claim that a model is unbounded", file
        )
    if verdict.target is not None:
        raise InputError(f"VIPR cannot state the map of a {verdict.status} certificate", file)
    if beyond := steps_beyond_kernel(certificate):
        basis = "; ".join(f"{step} ({trust})" for step, trust in verdict.rests_on.items())
        raise InputError(f"VIPR cannot state a {beyond[0]!r} step{basis and ': '}{basis}", file)
    if certificate["version"] == 2:
        from oddcut.proof.expansion import expand_certificate

        try:
            certificate, whole = expand_certificate(certificate, limits)
        except InputError as error:
            raise InputError(f"VIPR has no unlisted pairs, so {error.cause}", file) from None
        verdict = replace(verdict, model=whole)
    model = verdict.model
    # VIPR's checkers refuse a goal that is trivially true, such as 0 >= 0.
    trivial = verdict.objective is not None and not any(model.cost)
    bound = None if trivial else verdict.bound
    replay = Replay(model, bound, limits)
    replay.run([] if trivial else certificate.get("proof", []))
    notes = []
    if model.offset:
        notes.append(f"The objective's constant, {mpq(model.offset)}, is left out: VIPR has none.")
    if trivial:
        notes.append("The objective is constant, so only the point is claimed.")
    if replay.floors:
        notes.append(
            f"The last {len(replay.floors)} variables are floors that the proof adds: free "
            "integers q, each defined by rows 0 <= f - 2q <= 1. Each point extends in just one way."
        )
    return notes, _lines(verdict, bound, vector(certificate, "point"), replay, notes)


def _lines(
    verdict: Verdict,
    bound: Number | None,
    point: list[Number] | None,
    replay: Replay,
    notes: list[str],
) -> Iterator[str]:
    model, constraints = verdict.model, replay.bounds + replay.rows
    yield from (f"% {note}\n" for note in ["Written by oddcut.", *notes])
    floors = [f"floor{k + 1}" for k in range(len(replay.floors))]
    names = unique_names([*column_names(model), *floors])
    integer = [str(j) for j, is_integer in enumerate(replay.state.integer) if is_integer]
    yield f"VER 1.0\nVAR {len(names)}\n{' '.join(names)}\nINT {len(integer)}\n{' '.join(integer)}\n"
    yield f"OBJ {'max' if model.maximize else 'min'}\n{_sparse(enumerate(model.cost))}\n"
    yield f"CON {len(constraints)} {len(replay.bounds)}\n"
    row_names = unique_names(respelt([line.name for line in constraints], ANY_WORD))
    for name, line in zip(row_names, constraints):
        yield f"{name} {_statement(line)}\n"

    low, high = (verdict.objective, bound)[:: 1 if model.maximize else -1]
    low = "-inf" if low is None else mpq(low - model.offset)
    high = "inf" if high is None else mpq(high - model.offset)
    yield "RTP infeas\n" if verdict.status == "infeasible" else f"RTP range {low} {high}\n"
    if point is None:
        yield "SOL 0\n"
    else:
        for form in replay.floors:
            point.append(sum(value * point[column] for column, value in form.items()) // 2)
        yield f"SOL 1\nbest {_sparse(enumerate(point))}\n"

    proved = bound is not None or verdict.status == "infeasible"
    derived = _used(replay.derivation.lines) if proved else []
    index = {line: k for k, line in enumerate(constraints + derived)}
    yield f"DER {len(derived)}\n"
    for line in derived:
        premises = " ".join(str(index[premise]) for premise, _ in line.premises)
        if line.reason in ("lin", "rnd"):
            premises = _sparse((index[premise], times) for premise, times in line.premises)
        yield f"d{index[line]} {_statement(line)} {{ {line.reason} {premises} }} -1\n"


def _used(lines: list[Line]) -> list[Line]:
    """The lines that the last one rests on."""
    needed = {lines[-1]}
    for line in reversed(lines):
        if line in needed:
            needed.update(premise for premise, _ in line.premises)
    return [line for line in lines if line in needed]


def _statement(line: Line) -> str:
    terms = "OBJ" if line.terms is None else _sparse(line.terms.items())
    return f"{line.sense} {mpq(line.side)} {terms}"


def _sparse(entries: Iterable[tuple[int, Number]]) -> str:
    written = [f"{k} {mpq(value)}" for k, value in sorted(entries) if value]
    return " ".join([str(len(written)), *written])
