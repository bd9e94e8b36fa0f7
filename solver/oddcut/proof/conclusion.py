"""All that a certificate says about a model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from oddcheck.numbers import Number
from oddcut.model.listed import Listed
from oddcut.model.vectors import Numbers


@dataclass
class Conclusion:
    """In the model's own units. With blocks, the columns are those of the listed model."""

    status: str
    method: str
    p: int = 0
    h: int = 0
    point: Numbers | None = None
    ray: list[Number] | None = None
    objective: Number | None = None
    bound: Number | None = None
    steps: list[dict[str, Any]] | None = None
    listed: Listed | None = None
    unlisted: dict[str, Any] | None = None  # the rule for the other pairs
