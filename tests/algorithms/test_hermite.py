from itertools import product
from math import gcd, prod

from hypothesis import given
from hypothesis import strategies as st
from sage.all import next_prime

from sage_tdring.algorithms._hermite import contains, determinant, diagonal, hermite, kernel, times
from sage_tdring.algorithms._integers import coprime_factorizations, valuation

from .. import oracles
from ..support import values


@given(st.data(), st.integers(1, 6))
def test_hermite_with_unrelated_moduli_agrees_with_flint(data, n):
    vector = st.lists(values, min_size=n, max_size=n)
    vectors = data.draw(st.lists(vector, max_size=8))
    moduli = [abs(m) * 10**20 + 6 if m % 5 == 1 else abs(m) or 1 for m in data.draw(vector)]
    expected = oracles.lattice([v[::-1] for v in [*vectors, *diagonal(moduli)]])
    assert [list(b[::-1]) for b in hermite(vectors, moduli)[::-1]] == [list(row) for row in expected]


@given(st.lists(st.tuples(values, values, values), max_size=3), st.sampled_from([1, 2, 6, 8, 9]))
def test_kernel_is_the_set_of_solutions(conditions, modulus):
    basis = kernel(conditions, modulus, 3)
    solutions = [
        v for v in product(range(modulus), repeat=3) if all(sum(times(c, v)) % modulus == 0 for c in conditions)
    ]
    assert all(contains(basis, v) for v in solutions)
    assert determinant(basis) * len(solutions) == modulus**3


def test_coprime_factorizations_split_shared_large_primes_without_factoring():
    p, q, r = (int(next_prime(10**k)) for k in (60, 61, 5))
    numbers = [12 * p * q, p * p * r, 2 * r, q * r**3, 1]
    factored = coprime_factorizations(numbers)
    assert [prod(b**e for b, e in factored[n]) for n in numbers] == numbers
    base = {b for powers in factored.values() for b, _ in powers}
    assert all(gcd(a, b) == 1 for a in base for b in base - {a})
    assert valuation(p**3 * q, p) == 3
