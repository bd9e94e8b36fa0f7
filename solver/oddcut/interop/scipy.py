"""`scipy.optimize.milp`, solved exactly."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from typing import Any

from oddcheck.conversion import only_zero
from oddcheck.errors import InputError
from oddcheck.numbers import Number
from oddcut._native import numbered
from oddcut.api import answer, controlled
from oddcut.interop.floats import Floats
from oddcut.io.inputs import nearest_float
from oddcut.model.arrays import ArrayModel
from oddcut.model.snapping import tolerance_of, widened
from oddcut.model.vectors import Numbers, by_rows, packed, replaced, support
from oddcut.result import Result

_STATUS = {
    "optimal": (0, "Optimization terminated successfully."),
    "within-gap": (0, "Optimization terminated successfully, within the gap."),
    "limit": (1, "Time or node limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}
_OPTIONS = {"disp", "presolve", "time_limit", "node_limit", "mip_rel_gap", "mip_abs_gap"}
_OPTIONS |= {"method", "seed", "jobs", "progress", "snap", "infinity", "tolerance"}


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Takes and returns what SciPy's `milp` does. The result's `exact` is oddcut's own Result."""
    from scipy.optimize import OptimizeResult

    options = dict(options or {})
    if unknown := options.keys() - _OPTIONS:
        message = f"Unrecognized options detected: {unknown}. They are ignored."
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    floats = Floats.taken_from(options)
    model = _columns(floats, c, integrality, bounds)
    for matrix, lower, upper in _blocks(constraints):
        _add_rows(floats, model, matrix, lower, upper)
    model.row_names = numbered("r", 0, model.rows)
    result = _solve(widened(floats.model(model), tolerance_of(options.get("tolerance"))), options)
    floats.remember(result)
    if options.get("disp"):
        print(result)

    status, message = _STATUS[result.status]
    if hair := result._notes.get("hair"):
        message += f" But {hair}."
    fun, bound = (None if v is None else nearest_float(v) for v in (result.objective, result.bound))
    gap = math.inf if result.gap == math.inf else result.gap and nearest_float(result.gap)
    x = None if fun is None else _floats(result.point or [])
    return OptimizeResult(
        status=status,
        message=message,
        success=status == 0,
        x=x,
        fun=fun,
        mip_node_count=result.statistics["nodes"],
        mip_dual_bound=bound,
        mip_gap=None if gap is None else float(gap),
        exact=result,
    )


def _solve(model: ArrayModel, options: dict[str, Any]) -> Result:
    settings = options.get("time_limit"), options.get("seed", 0), options.get("jobs"), None
    with controlled(*settings, options.get("mip_rel_gap"), options.get("mip_abs_gap")) as control:
        control.node_limit = options.get("node_limit")
        return answer(model, options.get("method", "auto"), control, None, options.get("progress"))


def _floats(point: list[Number]) -> Any:
    import numpy as np

    x, chosen = np.zeros(len(point)), support(point)
    x[chosen] = [nearest_float(point[j]) for j in chosen]
    return x


def _spread(values: Any, size: int, what: str) -> Any:
    """One entry for each column or row. Large integers and fractions never pass through floats."""
    import numpy as np

    array = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    try:
        return np.broadcast_to(array, (size,))
    except ValueError:
        raise InputError(f"{what} must be broadcastable to {size} entries") from None


def _exact(floats: Floats, values: Any, size: int, what: str, infinity: float = 0) -> Numbers:
    return floats.packed(_spread(values, size, what), f"an entry of {what}", infinity)


def _columns(floats: Floats, c: Any, integrality: Any, bounds: Any) -> ArrayModel:
    import numpy as np
    from scipy.sparse import issparse

    if issparse(c) or np.ndim(c) > 1 or np.size(c) == 0:
        raise InputError("`c` must be a dense, one-dimensional array with at least one element")
    n = np.size(c)
    kinds = _spread(0 if integrality is None else integrality, n, "`integrality`").tolist()
    if {2, 3}.intersection(kinds):
        raise InputError("semi-continuous and semi-integer variables are not supported")
    if not {0, 1}.issuperset(kinds):
        raise InputError("`integrality` must contain integers 0-3")
    lower, upper = (0, None) if bounds is None else _parts(bounds, "bounds", ("lb", "ub"))
    cost = _spread(c, n, "`c`")
    if forbidden := np.flatnonzero((cost == math.inf) | (cost == -math.inf)).tolist():
        (cost := cost.copy())[forbidden] = 0
    model = ArrayModel(
        column_names=numbered("x", 0, n),
        cost=_exact(floats, cost, n, "`c`"),
        lower=_exact(floats, lower, n, "`bounds.lb`", -math.inf),
        upper=_exact(floats, upper, n, "`bounds.ub`", math.inf),
        integer=list(map(bool, kinds)),
    )
    ranges = [only_zero(model.lower[j], model.upper[j]) for j in forbidden]
    model.lower = replaced(model.lower, forbidden, [low for low, _ in ranges])
    model.upper = replaced(model.upper, forbidden, [high for _, high in ranges])
    return model


def _parts(given: Any, what: str, names: tuple[str, ...]) -> tuple[Any, ...]:
    """The fields of a Bounds or a LinearConstraint, or the arguments that would make one."""
    if all(hasattr(given, name) for name in names):
        return tuple(getattr(given, name) for name in names)
    try:
        parts = tuple(given)
    except TypeError:
        parts = ()
    if not 1 <= len(parts) <= len(names) + 1:  # SciPy's last argument is keep_feasible
        raise InputError(f"`{what}` must be one of SciPy's objects, or ({', '.join(names)})")
    return (*parts, None, None)[: len(names)]


def _blocks(constraints: Any) -> list[tuple[Any, ...]]:
    """SciPy takes one constraint, one `(A, lb, ub)`, or a sequence of either."""
    import numpy as np
    from scipy.sparse import issparse

    def is_side(value: Any) -> bool:
        items = np.ravel(np.array(value, dtype=object))
        return not any(hasattr(v, "A") or issparse(v) or np.ndim(v) for v in items)

    if constraints is None:
        return []
    if isinstance(constraints, tuple | list):
        try:
            single = len(constraints) == 3 and all(map(is_side, constraints[1:]))
        except ValueError:  # ragged, so it is a constraint of its own
            single = False
    else:
        single = True
    listed = [constraints] if single else constraints
    return [_parts(block, "constraints", ("A", "lb", "ub")) for block in listed]


def _add_rows(floats: Floats, model: ArrayModel, matrix: Any, lower: Any, upper: Any) -> None:
    import numpy as np
    from scipy.sparse import coo_array, issparse

    if issparse(matrix):
        entries = coo_array(matrix.reshape(1, -1) if matrix.ndim == 1 else matrix)
        shape, rows, columns, values = entries.shape, entries.row, entries.col, entries.data
    else:
        dense = np.atleast_2d(np.asarray(matrix, dtype=getattr(matrix, "dtype", object)))
        shape = dense.shape
        rows, columns = np.nonzero(dense)[-2:]
        values = dense[np.nonzero(dense)]
    if shape[1:] != (model.columns,):
        raise InputError("The shape of `A` must be (len(b_l), len(c)).")
    model.append_rows(
        by_rows(
            shape[0],
            model.columns,
            packed(rows),
            packed(columns),
            floats.packed(values, "an entry of `A`"),
        ),
        _exact(floats, lower, shape[0], "a constraint's `lb`", -math.inf),
        _exact(floats, upper, shape[0], "a constraint's `ub`", math.inf),
    )
