"""Tutte matrices over a 31-bit prime field. The native module evaluates them at roots of unity."""

from __future__ import annotations

import math
import random

from gmpy2 import is_prime

from oddcheck.lemmas.identity.field import range_weights, roots_of_unity
from oddcut.paper.reductions.stage import Stage


class Tutte:
    """The matrix of a graph that has a perfect matching. Edge e holds `r_e X^(its side values)`.

    Point t gives X_k the root `w^(t_k order / moduli[k])`, where the t_k are the digits of t.
    """

    def __init__(self, stage: Stage, order: list[int], moduli: list[int], seed: int) -> None:
        self.size, self.moduli, self.points = len(order), moduli, math.prod(moduli)
        period = math.lcm(*moduli)
        candidates = range((2**31 - 2) // period * period + 1, 0, -period)
        self.prime = next(filter(is_prime, candidates))
        self.roots = list(map(int, roots_of_unity(period, self.prime)))
        place = {vertex: k for k, vertex in enumerate(order)}
        self.ends = [sorted((place[u], place[v])) for (u, _), (v, _) in stage.ends()]
        self.exponents = [[0] * len(self.ends) for _ in moduli]
        for side, modulus, exponents in zip(stage.sides, moduli, self.exponents):
            for edge, value in zip(*stage.model.row(side)):
                exponents[edge] = value % modulus * (period // modulus)
        rng = random.Random(seed)
        self.values = [rng.randrange(1, self.prime) for _ in self.ends]

    def weights(self, windows: list[tuple[int, int]], first: int = 0) -> list[int]:
        """For the points of some successive sides, the weights under which the Pfaffians add up to
        the terms of the matchings within the windows."""
        weights = [1]
        for window, modulus in zip(windows, self.moduli[first:]):
            roots = self.roots[:: len(self.roots) // modulus]
            own = range_weights(*window, modulus, roots, self.prime)
            weights = [a * own.get(t, 0) % self.prime for a in weights for t in range(modulus)]
        return weights
