from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any, TypeAlias

from oddcheck.model import Model

_Fixed: TypeAlias = tuple[tuple[int, int], ...]
_Weights: TypeAlias = dict[int, int]

class Evidence(Enum):
    POINT = 0
    DUALS = 1
    ALL = 2

class Kernel:
    def __init__(
        self, columns: int, start: Sequence[int], index: Sequence[int], value: Sequence[Any], /
    ) -> None: ...
    def solve(
        self,
        cost: Sequence[Any],
        lower: Sequence[Any],
        upper: Sequence[Any],
        row_lower: Sequence[Any],
        row_upper: Sequence[Any],
        stop: Callable[[], bool] | None,
        evidence: Evidence,
    ) -> dict[str, Any]: ...

class Screen:
    def __init__(self, dimension: int, /) -> None: ...
    def add(self, normal: list[int], side: int, weights: _Weights, /) -> None: ...
    def suspects(self, point: list[Any], fixed: _Fixed, /) -> list[int]: ...
    def better_basis(
        self, basis: list[int], fixed: _Fixed, local: list[tuple[list[int], int]], limit: float, /
    ) -> list[int]: ...

def greatest_sum(weights: _Weights, fixed: _Fixed, /) -> int: ...
def doubts(cuts: list[_Weights], multipliers: list[int], fixed: _Fixed, /) -> dict[int, int]: ...
def needed_masks(
    cuts: list[_Weights], multipliers: list[int], fixed: _Fixed, known: set[int], margin: int, /
) -> list[int]: ...
def combination(weights: list[int], rows: list[list[int]], /) -> list[int]: ...
def products(rows: list[list[int]], x: list[int], /) -> list[int]: ...
def differences(a: list[int], b: list[int], /) -> dict[int, int]: ...

MOST_MOVES: int

class Leftover:
    def __init__(self, offers: list[tuple[list[tuple[float, float]], ...]], /) -> None: ...
    def cost(self, excess: list[float], /) -> float: ...

class Beam:
    def __init__(
        self, leftover: Leftover, excess: list[float], units: list[float], gap: float, width: int, /
    ) -> None: ...
    def offer(self, price: float, effect: list[float], clashes: list[int], /) -> bool: ...
    def found(self) -> list[list[int]]: ...

def small_search(
    model: Model,
    graph: list[int],
    ceiling: int | None,
    most_nodes: int,
    most_work: int,
    stop: Callable[[], bool],
) -> tuple[list[tuple[Any, ...]] | None, list[int] | None, int]: ...
def json_bytes(data: Any, encode: Callable[[Any], str], /) -> bytes: ...
def pfaffians(
    tutte: Any, first: int, end: int, stop: Callable[[], bool], /
) -> list[int] | None: ...
def matching(tutte: Any, weights: list[int], stop: Callable[[], bool], /) -> list[int] | None: ...
