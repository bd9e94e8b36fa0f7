"""Writers of models, solutions and chosen pairs."""

from __future__ import annotations

import os
from collections.abc import Callable

from oddcheck.errors import InputError
from oddcheck.formats import format_of_name
from oddcheck.formats.json_model import model_to_json
from oddcheck.model import Model
from oddcut.io.json_text import json_text
from oddcut.io.output import Path, write_atomically
from oddcut.io.writers.lp import lp_lines
from oddcut.io.writers.mps import mps_lines

__all__ = ["output_format", "write_model"]


def output_format(path: Path) -> str:
    """MPS, LP or JSON, by the extension. Ask before long work, to refuse a wrong name early."""
    file_format = format_of_name(os.fspath(path))
    if file_format not in ("MPS", "LP", "JSON"):
        cause = "the name must end in .mps, .lp or .json, with or without .gz"
        raise InputError(cause, os.fspath(path))
    return file_format


def write_model(model: Model, path: Path, warn: Callable[[str], None] | None = None) -> None:
    """Write a model exactly. `warn` hears of each change that the format forces.

    JSON holds every model as it is. For MPS and LP, see `oddcut.io.writers.portable`.
    """
    file_format = output_format(path)
    if file_format == "JSON":
        write_atomically(path, json_text({**model_to_json(model, arrays=True), "reading": {}}))
        return
    lines = mps_lines if file_format == "MPS" else lp_lines
    warnings: list[str] = []
    write_atomically(path, lines(model, warnings.append))
    if warn:
        for message in dict.fromkeys(warnings):
            warn(f"{path}: {message}")
