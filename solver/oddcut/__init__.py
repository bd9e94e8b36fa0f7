"""An exact solver for matchings with side constraints, with proofs that anyone can check.

The names in `__all__`, and those that the documentation gives, are public. All else may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from oddcheck import verify
    from oddcheck.errors import InputError, Rejected
    from oddcheck.model import Model
    from oddcut.api import ProofError, solve
    from oddcut.interop.assignment import linear_sum_assignment
    from oddcut.interop.graphs import (
        Count,
        GraphResult,
        Total,
        b_matching,
        max_weight_matching,
        min_weight_matching,
    )
    from oddcut.interop.points import PairResult, pair_points
    from oddcut.interop.scipy import milp
    from oddcut.io.reading import read
    from oddcut.result import Result
    from oddcut.study.api import match
    from oddcut.study.outcome import Study

__version__ = "0.1.0"

__all__ = [
    "Count",
    "GraphResult",
    "InputError",
    "Model",
    "PairResult",
    "ProofError",
    "Rejected",
    "Result",
    "Study",
    "Total",
    "b_matching",
    "linear_sum_assignment",
    "match",
    "max_weight_matching",
    "milp",
    "min_weight_matching",
    "pair_points",
    "read",
    "solve",
    "verify",
]

# Each name is imported at its first use, so that a command loads only what it runs.
_HOMES = {
    "InputError": "oddcheck.errors",
    "Model": "oddcheck.model",
    "ProofError": "oddcut.api",
    "Rejected": "oddcheck.errors",
    "Result": "oddcut.result",
    "read": "oddcut.io.reading",
    "solve": "oddcut.api",
    "verify": "oddcheck",
    "Count": "oddcut.interop.graphs",
    "GraphResult": "oddcut.interop.graphs",
    "Total": "oddcut.interop.graphs",
    "b_matching": "oddcut.interop.graphs",
    "max_weight_matching": "oddcut.interop.graphs",
    "min_weight_matching": "oddcut.interop.graphs",
    "milp": "oddcut.interop.scipy",
    "linear_sum_assignment": "oddcut.interop.assignment",
    "PairResult": "oddcut.interop.points",
    "pair_points": "oddcut.interop.points",
    "Study": "oddcut.study.outcome",
    "match": "oddcut.study.api",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'oddcut' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
