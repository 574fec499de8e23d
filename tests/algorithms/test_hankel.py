import random

import pytest
from sage.all import previous_prime

from sage_tdring import conjugacy_classes
from sage_tdring.algorithms.split._burnside import vandermonde
from sage_tdring.algorithms.split._hankel import _PRIME_BOUND, class_count_by_moments

from .. import oracles


def rooks(r, s):
    return 1 if not r or not s else rooks(r - 1, s) + s * rooks(r - 1, s - 1)


@pytest.mark.parametrize("n", range(2, 12))
@pytest.mark.parametrize("step", [1, 2, 10**30 + 1])
def test_determinants_agree_with_the_sum_over_subsets(n, step):
    roots = sorted(step * a + 1 for a in random.Random(n).sample(range(-40, 40), n))
    assert class_count_by_moments(roots, vandermonde(roots), special=False) << n == oracles.burnside_sum(roots, rooks)


@pytest.mark.parametrize("roots", [[0, 6], [0, 1, 4, 6], [0, 2, 4, 6], [0, 1, 2, 3, 4, 5]])
def test_determinants_count_the_special_classes(roots):
    assert class_count_by_moments(roots, vandermonde(roots), special=True) == len(
        list(oracles.walk_omega_0(roots, True))
    )


def test_primes_that_divide_a_difference_are_passed_over():
    p = int(previous_prime(_PRIME_BOUND))
    roots = [0, 1, 2, 3, 4, 5, p, p * int(previous_prime(p)) + 1]
    assert conjugacy_classes(roots).cardinality() * 2**8 == oracles.burnside_sum(roots, rooks)
