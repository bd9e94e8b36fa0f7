"""The layout of the `identity` step."""

from __future__ import annotations

from typing import Any

from oddcheck.model import Model


def identity_proof(
    model: Model, vertices: list[int], sides: list[int], moduli: list[int]
) -> list[dict[str, Any]]:
    """The proof that no perfect matching on the rows `vertices` meets the rows `sides`."""
    test = {"rule": "identity", "vertices": vertices, "sides": sides, "moduli": moduli}
    return [test, {"rule": "close", "fact": model.rows}]
