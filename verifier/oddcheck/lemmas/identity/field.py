"""A prime field with roots of unity, and Pfaffians over it."""

from __future__ import annotations

from itertools import count

from gmpy2 import is_prime, mpz, pack, powmod, unpack


def proved_prime(order: int, bits: int) -> int:
    """A prime above 2^bits that is 1 modulo the order.

    Proth's theorem proves it: p = k 2^s + 1 with k < 2^s is prime if a^((p-1)/2) = -1 mod p.
    No factor of the order can be that a, so many are tried.
    """
    shift = max(bits + 1 - order.bit_length(), order.bit_length() + 32)
    candidates = filter(is_prime, ((k << shift) + 1 for k in range(order, order << 32, order)))
    return next(p for p in candidates if any(powmod(a, p // 2, p) == p - 1 for a in range(3, 999)))


def roots_of_unity(order: int, prime: int) -> list[int]:
    """The powers 0 to order - 1 of an element w that has this order."""
    bases = count(2)
    while True:
        root, powers = pow(next(bases), (prime - 1) // order, prime), [1]
        while (power := powers[-1] * root % prime) != 1:
            powers.append(power)
        if len(powers) == order:
            return powers


def range_weights(
    low: int, high: int, modulus: int, roots: list[int], prime: int
) -> dict[int, int]:
    """For each root w^t whose order divides the modulus: the sum of w^(-tk), k from low to high.

    Weighted so, the values of X^f at these roots add up to the modulus if f is congruent to some k,
    and to 0 otherwise. The range is cut to one period, and a root with the weight 0 is left out.
    """
    order, length = len(roots), max(0, min(high - low + 1, modulus))
    low, weights = low % order, {0: length}
    for t in range(order // modulus, order, order // modulus):
        span = roots[-t * low % order] - roots[-t * (low + length) % order]
        weights[t] = int(span * powmod(1 - roots[-t], -1, prime) % prime)
    return {t: weight for t, weight in weights.items() if weight}


def pfaffian(matrix: list[list[int]], prime: int) -> int:
    """The Pfaffian of a skew-symmetric matrix whose entries are from 0 to prime - 1.

    Each round removes the last row and a partner, and leaves their Schur complement. A row is one
    long integer with a slot for each entry. A round adds less than 2 prime^2 to a slot, and the
    slots are wide enough for all rounds, so only the two pivot rows are ever reduced.
    """
    width = 2 * prime.bit_length() + len(matrix).bit_length() + 1
    modulus = mpz(prime)
    rows = [pack(row, width) for row in matrix]
    alive = list(range(len(matrix)))
    result = mpz(1)

    def entries(row: int, length: int) -> list[int]:
        # The mark above the slots keeps their trailing zeros.
        marked = rows[row].bit_set(width * len(matrix))
        return [entry % modulus for entry in unpack(marked, width)[:length]]

    while alive:
        last = alive.pop()
        first = entries(last, last)
        partner = next((k for k in reversed(alive) if first[k]), None)
        if partner is None:
            return 0
        place = alive.index(partner)
        del alive[place]
        pivot = modulus - first[partner]  # the entry in the partner's row and the last column
        result = result * pivot * (-1) ** (len(alive) - place) % modulus
        second = entries(partner, last)
        inverse = powmod(pivot, -1, modulus)
        first_row, second_row = pack(first, width), pack(second, width)
        for k in alive:
            if first[k]:
                rows[k] += first[k] * inverse % modulus * second_row
            if second[k]:
                rows[k] += -second[k] * inverse % modulus * first_row
    return int(result)
