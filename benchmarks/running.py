"""Runs and times commands."""

from __future__ import annotations

import importlib.util
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from oddcheck.model import Model
from oddcut.io.writers import write_model

ROOT = Path(__file__).parents[1]
WORK = ROOT / "build" / "benchmarks"

# A child inherits its parent's peak memory, so a small process starts the command and measures it.
_MEASURE = """
import os, subprocess, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class MissingPeer(Exception):
    """A comparison cannot be made on this machine."""


@dataclass
class Run:
    wall: float
    processor: float
    gigabytes: float  # at the peak
    output: str

    @property
    def json(self) -> dict[str, Any]:
        return json.loads(self.output)


def run(*command: object) -> Run:
    """Run a command, which must end in a verdict or at a limit."""
    arguments = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    done = subprocess.run(arguments, capture_output=True, text=True, cwd=ROOT)
    if done.returncode not in (0, 3):
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    output, _, measured = done.stdout.rstrip().rpartition("\n")
    wall, processor, peak = map(float, measured.split())
    return Run(wall, processor, peak / (2**30 if sys.platform == "darwin" else 2**20), output)


def saved(model: Model) -> Path:
    path = WORK / "model.mps"
    write_model(model, path)
    return path


def oddcut(*arguments: object) -> Run:
    return run(Path(sys.executable).with_name("oddcut"), *arguments, "--json")


def oddcheck(*arguments: object) -> Run:
    return run(Path(sys.executable).with_name("oddcheck"), *arguments, "--json")


def need(library: str) -> None:
    if importlib.util.find_spec(library) is None:
        raise MissingPeer(f'{library} is not installed; pip install ".[benchmarks]"')


def mip_peer(name: str, path: Path, limit: float, gap: float = 0) -> dict[str, Any]:
    need({"scip": "pyscipopt", "cpsat": "ortools"}.get(name, "highspy"))
    done = run(sys.executable, "-m", "benchmarks.mip_peer", name, path, limit, gap)
    return {**json.loads(done.output.splitlines()[-1]), "wall": done.wall}
