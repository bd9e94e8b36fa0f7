"""The proximity box around an exact optimum of the relaxation, and its step in a proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from oddcheck.errors import InputError, Rejected
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.lemmas.theorems.shape import shape_of
from oddcheck.limits import DEFAULT_LIMITS
from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut.control import Status
from oddcut.model.arrays import exact_model
from oddcut.presolve.backdoor import Backdoor, smallest_backdoor
from oddcut.presolve.standard_form import StandardForm, standard_form
from oddcut.proof import Scope
from oddcut.proof.theorems import proximity_step

Bounds = list[Number | None]


@dataclass(frozen=True)
class ProximityBox:
    """What the relaxation of a model says, by its `status`.

    If it is optimal, then for each point of the model there is one within `lower` and `upper` that
    is no worse. If it is unbounded, there is some point within them, provided that the model has
    any, and `ray` then shows that the model is unbounded too. Otherwise there is no box.
    """

    status: Status
    radius: int
    backdoor: Backdoor
    point: list[Number] = field(default_factory=list)  # of the relaxation; the centre
    duals: list[Number] = field(default_factory=list)  # if optimal, or Farkas's if infeasible
    ray: list[Number] = field(default_factory=list)
    lower: list[Number] = field(default_factory=list)
    upper: list[Number] = field(default_factory=list)

    def record(self, scope: Scope) -> None:
        """Give a scope the box as its bounds, or close it if the relaxation is infeasible.

        The box must have been found within exactly the checker's bounds at this place, so no
        ancestor may be tightened later. Each split above the scope must be on one column of the
        model, with the coefficient 1 or -1.

        After an unbounded relaxation, the certificate can claim infeasibility but no bound.
        """
        if self.status == "infeasible":
            scope.close(scope.combine(range(len(self.duals)), self.duals, {}))
        elif self.status != "limit":
            duals = self.duals if self.status == "optimal" else None
            columns, rows = self.backdoor.columns, self.backdoor.rows
            scope.lemma(proximity_step(self.point, duals, columns, rows))


def proximity_box(model: Model) -> ProximityBox:
    """Solve the relaxation exactly, and return the box in which an integer optimum must lie."""
    form = standard_form(exact_model(model))
    backdoor = _matrix_backdoor(form)
    return ProximityBox("infeasible", 0, backdoor) if form.refuted else find_box(form, backdoor)


def circuit_bound(model: Model) -> int:
    """A bound on the entries of the circuits of the model's matrix, slacks included."""
    form = standard_form(exact_model(model))
    backdoor, within = _matrix_backdoor(form), _within(form, None, None)
    with refusing_long_numbers():
        shape = shape_of(within, backdoor.columns, backdoor.rows, DEFAULT_LIMITS)
        return shape.circuit_bound(DEFAULT_LIMITS)


def find_box(
    form: StandardForm,
    backdoor: Backdoor,
    lower: Bounds | None = None,
    upper: Bounds | None = None,
    stop: Callable[[], bool] | None = None,
) -> ProximityBox:
    """The box within some bounds, by default the form's. Nothing is recorded.

    The checker sees the user's rows, so the relaxation is theirs, without the form's rounding.
    """
    from oddcut.lp import solve_lp

    model = _within(form, lower, upper)
    with refusing_long_numbers():
        shape = shape_of(model, backdoor.columns, backdoor.rows, DEFAULT_LIMITS)
        radius = shape.proximity_radius(DEFAULT_LIMITS)
    cost = [-c for c in model.cost] if model.maximize else model.cost
    lp = solve_lp(replace(model, maximize=False, cost=cost), stop)
    if lp.status in ("infeasible", "limit"):
        return ProximityBox(lp.status, radius, backdoor, duals=lp.duals)
    box = ProximityBox(lp.status, radius, backdoor, lp.point, lp.duals, lp.ray)
    for value, low, high, integer in zip(lp.point, model.lower, model.upper, model.integer):
        least = (ceiling_of if integer else whole)(value - radius)
        most = (floor_of if integer else whole)(value + radius)
        box.lower.append(least if low is None else max(low, least))
        box.upper.append(most if high is None else min(high, most))
    return box


@contextmanager
def refusing_long_numbers() -> Iterator[None]:
    """The checker's formulas reject a bound with too many digits; here that is a refusal."""
    try:
        yield
    except Rejected as error:
        raise InputError(f"the theorem's bound is of no use for this model: {error}") from None


def _within(form: StandardForm, lower: Bounds | None, upper: Bounds | None) -> Model:
    return replace(form.source, lower=lower or form.model.lower, upper=upper or form.model.upper)


def _matrix_backdoor(form: StandardForm) -> Backdoor:
    """Circuits depend on the matrix alone, so a continuous column may stay in the graph."""
    return smallest_backdoor(replace(form.model, integer=[True] * form.model.columns))
