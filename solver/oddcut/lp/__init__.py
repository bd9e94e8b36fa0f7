"""Exact linear programming: HiGHS proposes a basis, and a rational simplex method has the say."""

from __future__ import annotations

from oddcheck.model import Model
from oddcheck.numbers import whole
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.lp.simplex import LpResult, Simplex

__all__ = ["LpResult", "solve_lp"]


def solve_lp(model: Model, stop: Stop | None = None) -> LpResult:
    """Solve the relaxation of a model that minimises, and whose bounds and sides do not cross."""
    stop = stop or (lambda: False)
    rows = [model.row(i) for i in range(model.rows)]
    simplex = Simplex(rows, model.lower + model.row_lower, model.upper + model.row_upper, stop)
    flat = model.rows <= options.LP_FLAT_ROWS
    unguided = options.LP_FLAT_UNGUIDED_NONZEROS if flat else options.LP_UNGUIDED_NONZEROS
    try:
        if len(model.index) > unguided:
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
