"""The Smith form by primes, against PARI's over the integers."""

import random

import pytest

from sage_tdring.algorithms._abelian import quotient
from sage_tdring.algorithms._hermite import diagonal
from sage_tdring.algorithms._primary_parts import quotient_by_primes


@pytest.mark.parametrize("seed", range(200))
def test_it_is_an_isomorphism_with_the_same_invariants(seed):
    rng = random.Random(seed)
    orders = [rng.choice([1, 2, 4, 6, 8, 9, 12, 27, 30, 64, 100]) for _ in range(seed % 8)]
    relations = [[rng.randrange(-50, 50) * rng.choice([0, 1, 2, 6]) for _ in orders] for _ in range(rng.randrange(5))]
    Q = quotient_by_primes(relations, orders)
    assert Q.orders == quotient(relations, orders).orders
    assert not any(e for relation in [*relations, *diagonal(orders)] for e in Q.exponents(relation))
    assert [tuple(Q.exponents(g)) for g in Q.generators] == list(diagonal([1] * len(Q.orders)))
