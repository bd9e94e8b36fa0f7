"""The Python face of the matching kernel."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from oddcheck.numbers import Number
from oddcut._native import Evidence, Kernel
from oddcut.matching.result import MatchingResult, OddSets


class Matcher:
    """Solves integer programs over one matrix M whose columns have 1-norm at most 2.

    M is given by rows, as in `Model`. Any other matrix raises ValueError. All numbers, here and in
    `solve`, are integers of any size; a fraction raises TypeError.
    """

    def __init__(
        self, columns: int, start: Sequence[int], index: Sequence[int], value: Sequence[Number]
    ) -> None:
        self._kernel = Kernel(columns, start, index, value)

    def grow(
        self, columns: int, start: Sequence[int], index: Sequence[int], value: Sequence[Number]
    ) -> None:
        """Change to a matrix with further columns. The next solve goes on warm."""
        self._kernel.grow(columns, start, index, value)

    def solve(
        self,
        cost: Sequence[Number],
        lower: Sequence[Number | None],
        upper: Sequence[Number | None],
        row_lower: Sequence[Number | None],
        row_upper: Sequence[Number | None],
        stop: Callable[[], bool] | None = None,
        evidence: Evidence = Evidence.ALL,
    ) -> MatchingResult:
        """Minimise `cost·x` over integers with `row_lower <= Mx <= row_upper` and the bounds.

        None is an infinite bound. The solve starts from the state that the last one left, so among
        equally good answers the choice depends on the earlier calls, and on nothing else. `stop`
        is called about every 20 ms, and ends the solve with the status "limit" by returning True.
        Of an optimum, `Evidence.DUALS` leaves out the reduced costs, and `POINT` all the duals.
        """
        fields = self._kernel.solve(cost, lower, upper, row_lower, row_upper, stop, evidence)
        sets = OddSets(**fields.pop("sets", {}))
        return MatchingResult(**fields, sets=sets)
