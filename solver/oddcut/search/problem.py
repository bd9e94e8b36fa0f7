"""What the search is asked to solve."""

from __future__ import annotations

import math
from dataclasses import dataclass

from oddcut.presolve.view import View

Problem = View


@dataclass
class Tally:
    """What a search counts across its restarts."""

    solved: int = 0  # nodes, before the current restart
    most_drift: float = math.inf  # splits of an unbounded column on a path; more are a `limit`
    adrift: bool = False  # whether that is why the search ended
    attained: bool = False  # whether the value to beat is a point's, so that the gap applies to it
