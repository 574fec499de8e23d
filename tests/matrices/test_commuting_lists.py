"""Lists of commuting matrices, which one and the same matrix must conjugate."""

import random
from itertools import combinations, product

import pytest
from sage.all import ZZ, block_diagonal_matrix, diagonal_matrix, identity_matrix, matrix

from sage_tdring import is_conjugate

from ..support import unimodular

SMALL = [matrix(ZZ, 2, 2, entries) for entries in product((-1, 0, 1), repeat=4)]
TORSION = [A for A in SMALL if A**12 == 1]
PAIRS = [(A, B) for A in TORSION for B in TORSION if A * B == B * A]
CONJUGATORS = [P for entries in product(range(-2, 3), repeat=4) if abs((P := matrix(ZZ, 2, 2, entries)).det()) == 1]


def check_witness(first, second, group="GL"):
    answer, P = is_conjugate(first, second, transformation=True, group=group)
    if answer:
        assert P.det() in ((1,) if group == "SL" else (1, -1))
        assert all(P * A == B * P for A, B in zip(first, second))
    return answer


@pytest.mark.parametrize("group", ["GL", "SL"])
def test_plane_point_groups_against_a_search(group):
    allowed = [P for P in CONJUGATORS if group == "GL" or P.det() == 1]
    similar = [(X, Y) for X, Y in combinations(PAIRS, 2) if [A.charpoly() for A in X] == [B.charpoly() for B in Y]]
    answers = set()
    for first, second in random.Random(0).sample(similar, 120):
        expected = any(all(P * A == B * P for A, B in zip(first, second)) for P in allowed)
        assert check_witness(first, second, group) == expected
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize("seed", range(20))
def test_conjugated_point_groups(seed):
    rng = random.Random(seed)
    blocks = [rng.choice(PAIRS) for _ in range(2)] + [[diagonal_matrix([rng.choice([1, -1])]) for _ in range(2)]]
    first = [block_diagonal_matrix([pair[k] for pair in blocks], subdivide=False, sparse=False) for k in range(2)]
    U = unimodular(5, rng)
    assert check_witness(first, [U * A * ~U for A in first])


def test_other_lists_are_refused_with_the_cause():
    N, M, one = matrix([[0, 1], [0, 0]]), matrix([[0, 0], [1, 0]]), identity_matrix(2)
    with pytest.raises(ValueError, match="do not commute"):
        is_conjugate([N, M], [N, M])
    with pytest.raises(ValueError, match="length"):
        is_conjugate([N, one], [N, one, one])
    nilpotent = [matrix(3, 3, {(0, k): 1}, sparse=False) for k in (1, 2)]
    with pytest.raises(NotImplementedError, match="diagonalisable"):
        is_conjugate(nilpotent, nilpotent[::-1])
