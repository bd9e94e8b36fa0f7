"""Exact linear programming: HiGHS proposes a basis, and a rational simplex method has the say."""

from __future__ import annotations

from oddcheck.model import Model
from oddcheck.numbers import whole
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.lp.simplex import LpResult, Simplex

__all__ = ["LpResult", "solve_lp"]

_TINY = 60  # nonzeros; below this, the exact method ends before HiGHS is even imported
_FEW_ROWS, _TINY_AND_FLAT = 5, 500  # the same, for so few rows


def solve_lp(model: Model, stop: Stop | None = None) -> LpResult:
    """Solve the relaxation of a model that minimises, and whose bounds and sides do not cross."""
    stop = stop or (lambda: False)
    rows = [model.row(i) for i in range(model.rows)]
    simplex = Simplex(rows, model.lower + model.row_lower, model.upper + model.row_upper, stop)
    try:
        if len(model.index) > (_TINY_AND_FLAT if model.rows <= _FEW_ROWS else _TINY):
            from oddcut.lp.guide import Guide, to_floats

            guide = Guide(model.cost, stop)
            guide.add_rows(rows, model.row_lower, model.row_upper)
            guide.set_bounds(to_floats(model.lower, -1), to_floats(model.upper, 1))
            guide.solve()
            simplex.start_from(*guide.basis())
        result = simplex.solve(model.cost)
    except Stopped:
        return LpResult("limit")
    result.objective = whole(result.objective + model.offset)
    return result
