"""The randomised method of `thm:mixed-xp`: reduce to perfect matchings, and ask their Pfaffians."""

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
    from oddcut.paper.algebraic.method import Search  # Asking `suits` loads none of this.

    return Search(form, backdoor, control).run()
