"""What the command line changes about a suite."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    scale: float  # of every number of vertices
    limit: float  # seconds for each MIP solver
    factor: float  # the same, as a multiple of oddcut's time
    families: list[str] | None
    repeats: int  # of each run against LEMON's matching, and of each in `jobs`
    covariates: int = 10  # that a study's design balances
    tolerance: float = 0.05  # of that balance, in standard deviations

    def size(self, vertices: int) -> int:
        return max(20, round(vertices * self.scale / 20) * 20)

    def among(self, *families: str) -> list[str]:
        return [name for name in families if self.families is None or name in self.families]
