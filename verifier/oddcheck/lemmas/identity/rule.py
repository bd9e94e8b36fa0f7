"""The `identity` rule: no perfect matching meets the side facts, by Tutte's Pfaffian.

Give edge e a variable r_e. The Pfaffian of the Tutte matrix has one signed monomial for each
perfect matching, so no two cancel. Sums over roots of unity keep the monomials whose side values
have a wanted remainder. If there is one, the sum is a polynomial of degree n/2 that is not zero,
and vanishes at a random point with probability at most n/2p (Schwartz and Zippel).
"""

from __future__ import annotations

import math
import secrets
from itertools import product
from operator import mul

from oddcheck import fields
from oddcheck.errors import Rejected, require
from oddcheck.kernel.state import Fact, State, Step, ceiling_of, floor_of
from oddcheck.lemmas import RULE_TRUST
from oddcheck.lemmas.identity.field import pfaffian, proved_prime, range_weights, roots_of_unity

# A false claim needs its first false step to pass, so the error does not add up over the steps.
ERROR_BITS = 64
RESTS_ON = f"a random identity test of Tutte's Pfaffian, with error below 2^-{ERROR_BITS} in all"
# A test that a search could not replace, on so many edges, pays only this share of its work.
_MANY_EDGES, _DISCOUNT = 20, 10

Edge = tuple[int, int, int]  # the two vertices, and the edge's random value


def identity(state: State, step: Step) -> Fact:
    """From degree equations, and ranges that no perfect matching meets, conclude 0 >= 1."""
    fields.record(step, "the step", ("rule", "vertices", "sides", "moduli"))
    named = [
        *fields.integers(step["vertices"], "vertices"),
        *fields.integers(step["sides"], "sides"),
    ]
    require(len(set(named)) == len(named), "a fact is named twice")
    vertices, sides = (list(map(state.premise, step[key])) for key in ("vertices", "sides"))
    moduli = fields.array(fields.integers(step["moduli"], "moduli"), "moduli", len(sides))
    require(min(moduli, default=1) > 0, "a modulus is not positive")
    ends = _ends(state, vertices)
    _require_small(state, len(vertices), len(ends), sides, moduli)
    for side in sides:
        state.require_integral(side.columns, side.values)
        require(side.low is not None and side.high is not None, "a side's range is infinite")
        require(ends.keys() >= set(side.columns), "a side has a column that is no edge")

    order = math.lcm(*moduli)
    prime = proved_prime(order, ERROR_BITS + len(vertices).bit_length())
    roots = roots_of_unity(order, prime)
    coefficients = [dict(zip(side.columns, map(int, side.values))) for side in sides]
    classes: dict[tuple[int, ...], list[Edge]] = {}  # the edges, by their side coefficients
    for column, (u, v) in ends.items():
        key = tuple(terms.get(column, 0) % order for terms in coefficients)
        classes.setdefault(key, []).append((u, v, secrets.randbelow(prime)))
    filters = [
        range_weights(ceiling_of(side.low), floor_of(side.high), modulus, roots, prime)
        for side, modulus in zip(sides, moduli)
    ]

    total = 0
    for exponents in product(*filters):
        matrix = [[0] * len(vertices) for _ in vertices]
        for key, edges in classes.items():
            factor = roots[sum(map(mul, key, exponents)) % order]
            for u, v, value in edges:
                matrix[u][v] = entry = (matrix[u][v] + value * factor) % prime
                matrix[v][u] = -entry % prime
        weight = math.prod(weights[t] for weights, t in zip(filters, exponents))
        total += weight * pfaffian(matrix, prime)
    require(total % prime == 0, "a perfect matching has a remainder in every side's range")
    state.rests_on[RESTS_ON] = RULE_TRUST["identity"]
    return Fact([], [], 1, None)


def _require_small(
    state: State, vertices: int, edges: int, sides: list[Fact], moduli: list[int]
) -> None:
    """By default, a test that is needed may take about two minutes, and any other some seconds.

    A modulus is needed only up to the width of its side's values together with its range.
    """
    each, count = vertices**3 + 100 * (vertices**2 + edges) + 24_000, state.limits.count
    points = 1
    for modulus in moduli:
        points = min(points * modulus, count)
    small = points * each <= 5000 * count and max(vertices**2, edges * len(moduli)) <= count
    require(small, "the test is too large (raise --max-count)")
    needed = edges >= _MANY_EDGES and all(
        modulus <= 1 + sum(map(abs, [*side.values, side.low or 0, side.high or 0]))
        for side, modulus in zip(sides, moduli)
    )
    work = points * (each // 40 + len(sides) * (edges + 20) // 4)
    state.meter.spend(10_000 + work // (_DISCOUNT if needed else 1))


def _ends(state: State, vertices: list[Fact]) -> dict[int, list[int]]:
    """The two vertices of each edge, once every point is seen to be a perfect matching."""
    ends: dict[int, list[int]] = {}
    for position, vertex in enumerate(vertices):
        unit = vertex.low == vertex.high == 1 and set(vertex.values) <= {1}
        require(unit, "a vertex is not a sum of columns that equals 1")
        for column in vertex.columns:
            ends.setdefault(column, []).append(position)
    for column, pair in ends.items():
        lower = state.lower[column]
        if not state.integer[column] or lower is None or lower < 0:
            raise Rejected(f"column {column} may be fractional or negative")
        require(len(pair) == 2, "a column is not in exactly two vertices")
    return ends
