"""Reads the least cost of each guess off its Pfaffian, and recovers a point of the best one."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import chain, islice

from oddcut import _native, options
from oddcut.control import Control, Stopped
from oddcut.lattice.directions import dot
from oddcut.paper.algebraic.guess import Guess
from oddcut.paper.algebraic.tutte import Tutte
from oddcut.parallel import run_tasks


def best_matching(guesses: Sequence[Guess], control: Control) -> tuple[Guess, list[int]] | None:
    """The guess with the cheapest point, and its perfect matching; None if there is none."""
    guesses = [guess for guess in guesses if not guess.is_empty]
    best: tuple[int, int, Guess] | None = None  # the cost, its place in the window, and the guess
    for first in range(0, len(guesses), options.ALGEBRAIC_GUESSES_AT_ONCE):
        some = guesses[first : first + options.ALGEBRAIC_GUESSES_AT_ONCE]
        some = [guess for guess in some if best is None or guess.least_cost < best[0]]
        for guess, place in zip(some, _least_places(some, control)):
            if place is None:
                continue
            if not guess.has_cost:
                return guess, _recover(guess, guess.windows, control)
            if best is None or guess.least_cost + guess.cost_step * place < best[0]:
                best = guess.least_cost + guess.cost_step * place, place, guess
    if best is None:
        return None
    _, place, guess = best
    value = guess.windows[-1][0] + place
    return guess, _recover(guess, [*guess.windows[:-1], (value, value)], control)


def evaluate(control: Control, parts: list[tuple[Tutte, range]]) -> list[int]:
    """A task: the Pfaffians of some matrices at some points. Incomplete if it was stopped."""
    values: list[int] = []
    for tutte, points in parts:
        values += _native.pfaffians(tutte, points.start, points.stop, control.should_stop) or ()
    return values


def _least_places(guesses: Sequence[Guess], control: Control) -> list[int | None]:
    """For each guess: how far into its window of costs the cheapest point is; None for no point."""
    matrices = [_tutte(guess, control, 0) for guess in guesses]
    tasks: list[list[tuple[Tutte, range]]] = []
    room = 0
    for guess, tutte in zip(guesses, matrices):
        points, each = range(tutte.points), guess.work // tutte.points + 1
        while points:
            if room <= 0:
                tasks.append([])
                room = options.ALGEBRAIC_TASK_MICROS
            part = points[: room // each + 1]
            tasks[-1].append((tutte, part))
            points, room = points[len(part) :], room - each * len(part)
    values = chain.from_iterable(run_tasks(control, evaluate, [(task,) for task in tasks]))
    if control.should_stop():
        raise Stopped
    return [
        _least_place(guess, tutte, list(islice(values, tutte.points)), control)
        for guess, tutte in zip(guesses, matrices)
    ]


def _least_place(guess: Guess, tutte: Tutte, values: list[int], control: Control) -> int | None:
    prime, sides = tutte.prime, len(guess.windows) - guess.has_cost
    weights = tutte.weights(guess.windows[:sides])
    if not guess.has_cost:
        return 0 if dot(weights, values) % prime else None
    (low, high), step = guess.windows[-1], guess.moduli[-1]
    by_cost = [dot(weights, values[t::step]) % prime for t in range(step)]

    def has_point(most: int) -> bool:
        if control.should_stop():
            raise Stopped
        return bool(dot(by_cost, tutte.weights([(low, most)], sides)) % prime)

    # Unlike "exactly this cost", "at most this cost" is monotone, and so can be bisected.
    costs = range(high - low)
    return bisect_left(costs, True, key=lambda k: has_point(low + k)) if has_point(high) else None


def _recover(guess: Guess, windows: list[tuple[int, int]], control: Control) -> list[int]:
    for attempt in range(options.ALGEBRAIC_RECOVERIES):
        tutte = _tutte(guess, control, attempt)
        edges = _native.matching(tutte, tutte.weights(windows), control.should_stop)
        if edges is not None:
            chosen = set(edges)
            return [int(edge in chosen) for edge in range(len(tutte.ends))]
        if control.should_stop():
            raise Stopped
    raise RuntimeError("a Pfaffian showed a matching that could not be recovered")


def _tutte(guess: Guess, control: Control, attempt: int) -> Tutte:
    return Tutte(guess.matching, guess.order, guess.moduli, (control.seed << 32) + attempt)
