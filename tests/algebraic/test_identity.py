"""The checker's identity test, against its definition."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import is_prime

from benchmarks.exact_matchings import matching_model
from oddcheck import Rejected, verify
from oddcheck.lemmas.identity import rule
from oddcheck.lemmas.identity.field import pfaffian, proved_prime, roots_of_unity
from oddcut.proof.certificate import build_certificate
from oddcut.proof.identity import identity_proof
from support.examples import load
from support.pfaffians import by_definition
from support.reductions import points


def skew(rng, size, density, prime):
    matrix = [[0] * size for _ in range(size)]
    for u, v in combinations(range(size), 2):
        if rng.random() < density:
            matrix[u][v] = rng.choice((1, prime - 1, rng.randrange(prime)))
            matrix[v][u] = -matrix[u][v] % prime
    return matrix


@pytest.mark.parametrize("prime", [3, 7, 2**89 - 1])
def test_the_pfaffian_is_its_definition(prime):
    rng = random.Random(prime)
    for _ in range(300):
        matrix = skew(rng, rng.randint(0, 8), rng.random(), prime)
        assert pfaffian(matrix, prime) == by_definition(matrix, list(range(len(matrix)))) % prime


def test_no_slot_overflows_in_a_large_matrix():
    from flint import fmpz_mod_ctx, fmpz_mod_mat

    prime = 2**89 - 1  # just below a power of two, so that the slots have the least room
    matrix = skew(random.Random(0), 126, 1, prime)
    determinant = int(fmpz_mod_mat(matrix, fmpz_mod_ctx(prime)).det())
    assert pfaffian(matrix, prime) ** 2 % prime == determinant != 0


@pytest.mark.parametrize("order", [1, 2, 12, 97, 2**10, 30030])
def test_the_field_is_large_enough_and_has_its_roots(order):
    for bits in 64, 71, 200:
        prime = proved_prime(order, bits)
        assert is_prime(prime) and prime > 2**bits
    roots = roots_of_unity(order, prime)
    assert len(set(roots)) == order and roots[-1] * roots[1 % order] % prime == 1


def test_the_step_passes_exactly_if_no_matching_has_the_remainders():
    seen = Counter()
    for seed in range(600):
        rng = random.Random(seed)
        size = rng.choice((0, 2, 4, 4, 5, 6, 6))
        edges = [edge for edge in combinations(range(size), 2) for _ in range(rng.randint(0, 2))]
        sides = []
        for _ in range(rng.randint(0, 2)):
            low = rng.randint(-4, 4)
            sides.append(
                ([rng.randint(-2, 3) for _ in edges], low, low + rng.choice((-1, 0, 0, 1, 9)))
            )
        moduli = [rng.randint(1, 7) for _ in sides]
        exists = any(
            all(
                any((np.dot(weights, x) - k) % modulus == 0 for k in range(low, high + 1))
                for (weights, low, high), modulus in zip(sides, moduli)
            )
            for x in points(matching_model(size, edges))
        )
        model = matching_model(size, edges, sides)
        rows = rng.sample(range(size), size), list(range(size, model.rows))
        certificate = build_certificate(
            model, "infeasible", steps=identity_proof(model, *rows, moduli)
        )
        if exists:
            with pytest.raises(Rejected, match="a perfect matching has a remainder"):
                verify(certificate)
        else:
            assert verify(certificate).trust == "probabilistic"
        seen[exists] += 1
    assert min(seen.values()) > 150


def test_the_checker_draws_its_own_values_and_states_its_error(monkeypatch):
    limits, draw = [], rule.secrets.randbelow
    monkeypatch.setattr(rule.secrets, "randbelow", lambda n: limits.append(n) or draw(n))
    verdict = verify(load("identity-square"))
    assert len(limits) == 4 and min(limits) > 4 * 2**64
    assert "2^-64" in next(iter(verdict.rests_on))
    with pytest.raises(Rejected, match="trust theorem is required"):
        verify(load("identity-square"), require="theorem")
