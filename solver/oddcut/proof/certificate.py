"""The certificate around a proof."""

from __future__ import annotations

import json
from typing import Any

from oddcheck.formats.json_model import model_to_json
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, list_to_json
from oddcut._native import json_bytes
from oddcut.io.output import Path, write_atomically


def build_certificate(
    model: Model,
    status: str,
    *,
    point: list[Number] | None = None,
    ray: list[Number] | None = None,
    bound: Number | None = None,
    steps: list[dict[str, Any]] | None = None,
) -> dict[str, Any]:
    """A certificate as JSON data. The bound, needed at a limit only, is in the model's units."""
    objective = None if point is None or status == "unbounded" else model.objective(point)
    values = {"objective": objective, "bound": objective if status == "optimal" else bound}
    claim = {key: None if value is None else format_number(value) for key, value in values.items()}
    certificate: dict[str, Any] = {
        "format": "oddcut-certificate",
        "version": 1,
        "claim": {"status": status, **claim},
        "model": model_to_json(model),
    }
    if point is not None:
        certificate["point"] = list_to_json(point)
    if ray is not None:
        certificate["ray"] = list_to_json(ray)
    if steps is not None:
        certificate["proof"] = steps
    return certificate


def write_certificate(certificate: dict[str, Any], path: Path) -> None:
    encoder = json.JSONEncoder(separators=(",", ":"))
    write_atomically(path, [json_bytes(certificate, encoder.encode), b"\n"])
