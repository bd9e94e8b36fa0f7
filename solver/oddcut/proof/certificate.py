"""The certificate around a proof."""

from __future__ import annotations

from typing import Any

from oddcheck.formats.json_model import model_to_json
from oddcheck.model import Model
from oddcheck.numbers import format_number, list_to_json
from oddcut._native import Vector, json_list
from oddcut.io.json_text import json_text
from oddcut.io.output import Path, write_atomically
from oddcut.model.vectors import Numbers
from oddcut.proof.conclusion import Conclusion


class _Packed(dict[str, Any]):
    """A model's JSON object with arrays in it."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (unpack({"model": self})["model"],)


def build_certificate(model: Model, status: str, **evidence: Any) -> dict[str, Any]:
    """A certificate as JSON data, from the fields of a Conclusion."""
    found = Conclusion(status, "", **evidence)
    if found.point is not None and status != "unbounded":
        found.objective = model.objective(found.point)
    found.bound = found.objective if status == "optimal" else found.bound
    return unpack(packed_certificate(model, found))


def packed_certificate(model: Model, found: Conclusion) -> dict[str, Any]:
    """A certificate that may still hold arrays: it can be written, or else unpacked."""
    values = {"objective": found.objective, "bound": found.bound}
    claim = {key: None if value is None else format_number(value) for key, value in values.items()}
    data = _Packed(model_to_json(model, _as_json, arrays=True))
    certificate: dict[str, Any] = {
        "format": "oddcut-certificate",
        "version": data["version"],
        "claim": {"status": found.status, **claim},
        "model": data,
    }
    if found.listed is not None:
        ends = found.listed.ends
        certificate["listed"] = [{"first": u.tolist(), "second": v.tolist()} for u, v in ends]
    if (point := found.point) is not None:
        certificate["point"] = (
            json_list(point) if isinstance(point, Vector) else list_to_json(point)
        )
    if found.ray is not None:
        certificate["ray"] = list_to_json(found.ray)
    if found.unlisted is not None:
        certificate["unlisted"] = found.unlisted
    if found.steps is not None:
        certificate["proof"] = found.steps
    return certificate


def _as_json(values: Numbers) -> Numbers:
    return values if isinstance(values, Vector) else list_to_json(values)


def for_checker(certificate: dict[str, Any]) -> dict[str, Any]:
    """The certificate as JSON data, but for the arrays of its blocks, which the checker takes."""
    if isinstance(model := certificate.get("model"), _Packed):
        for part in model["columns"], model["rows"]:
            for key, items in part.items():
                if not isinstance(items, list):
                    part[key] = json_list(items) if isinstance(items, Vector) else list(items)
        return certificate | {"model": dict(model)}
    return certificate


def unpack(certificate: dict[str, Any]) -> dict[str, Any]:
    """Turn all the arrays of a certificate's model into JSON data, in place."""
    if isinstance(certificate.get("model"), _Packed):
        certificate["model"] = model = for_checker(certificate)["model"]
        if "blocks" in model:
            model["blocks"] = _spelled(model["blocks"])
    return certificate


def _spelled(data: Any) -> Any:
    """A part of a block, without arrays. A list holds objects only, or else none."""
    from oddcheck.formats.json_blocks import items_to_json

    if isinstance(data, dict):
        return {key: _spelled(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(_spelled, data)) if data and isinstance(data[0], dict) else data
    return data if data is None or isinstance(data, int | str) else items_to_json(data)


def write_certificate(certificate: dict[str, Any], path: Path) -> None:
    write_atomically(path, json_text(certificate))
