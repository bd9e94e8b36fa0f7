"""The randomised method of `thm:mixed-xp`: reduce to perfect matchings, and ask their Pfaffians.

1. Solve the relaxation exactly. Narrow the bounds by the rows, and by the proximity box if that is
   smaller (method.py).
2. Guess the extra columns y. The relaxation rules out most values, and once a point is known,
   reduced costs fix the columns that no better point can move (plan.py).
3. For each guess, run the master reduction and G_b, with only the gadgets that the model needs: a
   perfect matching on 100 vertices stays on 100 vertices (guess.py).
4. Evaluate the Pfaffian at roots of unity in a prime field, with one variable for each side row and
   one for the cost. That does the work of condensing the rows, and needs no slacks (tutte.py).
5. Read off the least cost, and recover a matching from the same matrices' inverses (evaluation.py).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from oddcut.paper.algebraic.size import suits

if TYPE_CHECKING:
    from oddcut.control import Control, Outcome
    from oddcut.presolve.backdoor import Backdoor
    from oddcut.presolve.standard_form import StandardForm

__all__ = ["solve_algebraic", "suits"]


def solve_algebraic(form: StandardForm, backdoor: Backdoor, control: Control) -> Outcome:
    """Solve a pure integer model, or refuse it with its estimated size."""
    from oddcut.paper.algebraic.method import PlanSearch  # Asking `suits` loads none of this.

    return PlanSearch(form, backdoor, control).run()
