"""Every tuning constant of the solver, with its reason, and the statistics of a solve.

None of these can change what a certificate proves: only how soon it is found, and which one.
Write `options.NAME` where one is used, so that a test or an experiment can set it.
"""

from __future__ import annotations

from dataclasses import dataclass

# ---- Routing (plan.py)

# ---- Limits on time and size

# ---- The standard form, and backdoors (presolve/)

# ---- Exact linear programs and odd cuts (lp/, matching/)

# ---- Branch-and-cut (search/)

# ---- Workers (search/, parallel/)

# ---- Extra columns (extra_columns/)

# ---- Side rows (side_rows/)

# ---- The paper's algorithms (paper/)

# ---- Reports (report/)


@dataclass
class Statistics:
    """What one solve has done so far, in its own process. The methods add to it."""

    matchings: int = 0  # calls of the kernel
    pricings: int = 0  # of them, at new prices for the side rows
    cores: int = 0  # that were searched
    nodes: int = 0  # of all searches
    cuts: int = 0
    points: int = 0  # each better than the one before
