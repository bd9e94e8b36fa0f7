"""Runs LEMON on a model."""

from __future__ import annotations

import functools
import json
import os
import subprocess
from pathlib import Path
from typing import Any

from benchmarks.running import WORK, MissingPeer, Run, run
from oddcheck.model import Model


def dimacs(model: Model) -> list[str]:
    lines = [f"p edge {model.rows} {model.columns}"]
    return lines + [
        f"e {u + 1} {v + 1} {c}" for ((u, _), (v, _)), c in zip(ends(model), model.cost)
    ]


def perfect_matching(model: Model) -> dict[str, Any]:
    return _run("edge", dimacs(model))


def whole_run(path: Path) -> Run:
    """The whole process on a DIMACS file."""
    return run("sh", "-c", 'exec "$0" edge < "$1"', _program(), path)


def relaxation(model: Model) -> dict[str, Any]:
    """The LP relaxation, as a flow on the double cover. Its objective is twice the LP's."""
    ground = 2 * model.rows + 1

    def node(row: int | None, sign: int) -> int:
        return ground if row is None else 2 * row + 1 + (sign < 0)

    lines = [f"p min {ground} {2 * model.columns}"]
    for row, degree in enumerate(model.row_upper):
        lines += [f"n {node(row, sign)} {sign * degree}" for sign in (1, -1)]
    for found, *data in zip(ends(model), model.lower, model.upper, model.cost):
        first, second = (*found, (None, 1))[:2]
        for (u, s), (v, t) in (first, second), (second, first):
            lines.append("a {} {} {} {} {}".format(node(u, s), node(v, -t), *data))
    return _run("min", lines)


def ends(model: Model) -> list[list[tuple[int, int]]]:
    """Each column's ends, as rows with signs. A loop has the same end twice."""
    found: list[list[tuple[int, int]]] = [[] for _ in range(model.columns)]
    for row in range(model.rows):
        for column, value in zip(*model.row(row)):
            found[column] += [(row, 1 if value > 0 else -1)] * abs(value)
    return found


def _run(kind: str, lines: list[str]) -> dict[str, Any]:
    text = "\n".join(lines) + "\n"
    output = subprocess.run(
        [_program(), kind], input=text, text=True, capture_output=True, check=True
    )
    return json.loads(output.stdout)


@functools.cache
def _program() -> Path:
    source, program = Path(__file__).with_name("lemon_peer.cpp"), WORK / "lemon_peer"
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        command = [os.environ.get("CXX", "g++"), "-O2", str(source), "-o", str(program), "-llemon"]
        if subprocess.run(command, capture_output=True).returncode:
            raise MissingPeer("LEMON does not compile; install liblemon-dev")
    return program
