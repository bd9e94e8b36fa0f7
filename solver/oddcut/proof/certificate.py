"""The certificate around a proof."""

from __future__ import annotations

import json
from typing import Any

from oddcheck.formats.json_model import model_to_json
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, list_to_json
from oddcut._native import Vector, json_list, json_pieces
from oddcut.io.output import Path, write_atomically
from oddcut.model.vectors import Numbers


class _Packed(dict[str, Any]):
    """A model's JSON object with arrays in it."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (unpack({"model": self})["model"],)


def build_certificate(model: Model, status: str, **evidence: Any) -> dict[str, Any]:
    """A certificate as JSON data."""
    return unpack(packed_certificate(model, status, **evidence))


def packed_certificate(
    model: Model,
    status: str,
    *,
    point: list[Number] | None = None,
    ray: list[Number] | None = None,
    bound: Number | None = None,
    steps: list[dict[str, Any]] | None = None,
) -> dict[str, Any]:
    """A certificate whose model may still be arrays: it can be written, or else unpacked.

    The bound, needed at a limit only, is in the model's units.
    """
    objective = None if point is None or status == "unbounded" else model.objective(point)
    values = {"objective": objective, "bound": objective if status == "optimal" else bound}
    claim = {key: None if value is None else format_number(value) for key, value in values.items()}
    certificate: dict[str, Any] = {
        "format": "oddcut-certificate",
        "version": 1,
        "claim": {"status": status, **claim},
        "model": _Packed(model_to_json(model, _as_json)),
    }
    if point is not None:
        certificate["point"] = (
            json_list(point) if isinstance(point, Vector) else list_to_json(point)
        )
    if ray is not None:
        certificate["ray"] = list_to_json(ray)
    if steps is not None:
        certificate["proof"] = steps
    return certificate


def _as_json(values: Numbers) -> Numbers:
    return values if isinstance(values, Vector) else list_to_json(values)


def unpack(certificate: dict[str, Any]) -> dict[str, Any]:
    """Turn the arrays of a certificate's model into JSON data, in place."""
    if isinstance(model := certificate.get("model"), _Packed):
        for part in model["columns"], model["rows"]:
            for key, items in part.items():
                part[key] = json_list(items) if isinstance(items, Vector) else list(items)
        certificate["model"] = dict(model)
    return certificate


def write_certificate(certificate: dict[str, Any], path: Path) -> None:
    encoder = json.JSONEncoder(separators=(",", ":"))
    write_atomically(path, [*json_pieces(certificate, encoder.encode), b"\n"])
