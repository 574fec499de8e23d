"""Each function of ``_lattices.gp``, ``_ideals.gp`` and ``_space.gp`` in ``etale``, against Sage's linear algebra."""

import random
from functools import partial

import pytest
from sage.all import QQ, ZZ, block_diagonal_matrix, identity_matrix, matrix, pari, polygen, prime_divisors, prod

from sage_tdring._support._gp import GpFunction
from sage_tdring.algorithms.etale import _ideals, _lattices, _space
from sage_tdring.algorithms.etale._ideals import Ideals

from .test_ideals import random_ideal, random_order

in_lattices = partial(GpFunction, _lattices.__file__)
in_ideals = partial(GpFunction, _ideals.__file__)
in_space = partial(GpFunction, _space.__file__)
x = polygen(ZZ)
seeds = pytest.mark.parametrize("seed", range(8))


def hermite(*blocks):
    """Return the upper triangular Hermite basis of the columns of some rational matrices."""
    rows = matrix(QQ, [list(v)[::-1] for block in blocks for v in block.columns()])
    d = rows.denominator()
    form = (rows * d).change_ring(ZZ).hermite_form(include_zero_rows=False) / d
    return form[::-1, ::-1].transpose()


def dual(*blocks):
    return hermite(~hermite(*blocks).transpose())


def random_matrix(rng, rows, columns):
    return matrix(ZZ, rows, columns, lambda i, j: rng.randint(-9, 9))


def random_basis(rng, n):
    return hermite(random_matrix(rng, n, n) * 2, identity_matrix(n) * 36)


def random_modulus(rng, n):
    return x**n + ZZ["x"]([rng.randint(-5, 5) for _ in range(n)])


def matrix_modulo(g, f):
    return matrix([(g * x**k % f).padded_list(f.degree()) for k in range(f.degree())]).transpose()


@seeds
def test_inverses_and_duals(seed):
    rng, n = random.Random(seed), 1 + seed % 5
    A = random_basis(rng, n)
    assert in_lattices("scaled_inverse")(A, 72) == pari(72 * ~A)
    inverse = ~(A * 5 / 6)
    d = inverse.denominator()
    assert in_lattices("inverse_as_fraction")(A * 5 / 6) == pari([inverse * d, d])
    X = (A * random_matrix(rng, n, 2)).augment(A)
    assert in_lattices("scaled_dual")(X, 36) == pari(36 * dual(X))


@seeds
def test_preimage(seed):
    rng, n, q = random.Random(seed), 1 + seed % 5, QQ(3) / 10
    conditions = [~random_basis(rng, n), random_matrix(rng, 2, n) / 7]
    expected = dual(*(q * C.transpose() for C in conditions))
    assert in_lattices("preimage")(conditions, q, 2 * expected.denominator()) == pari(expected)


@seeds
def test_multiplication_in_a_power_basis(seed):
    rng, n = random.Random(seed), 1 + seed % 5
    f, V = random_modulus(rng, n), random_matrix(rng, n, 3)
    table = in_lattices("power_matrices")(f)
    assert table == pari([matrix_modulo(x**k, f) for k in range(n)])
    expected = pari([matrix_modulo(ZZ["x"](list(v)), f) for v in V.columns()])
    for rule in (f, table):
        assert in_lattices("multiplication_matrix")(rule, pari(V)[0]) == expected[0]
        assert in_lattices("multiplication_matrices")(rule, pari(V)[1]) == expected[1]
        assert in_lattices("multiplication_matrices")(rule, V) == expected


@seeds
def test_multiplication_in_a_product(seed):
    rng, n = random.Random(seed), 1 + seed % 3
    f, g, V = random_modulus(rng, n), random_modulus(rng, 2), random_matrix(rng, n + 2, 3)
    tables = [[matrix_modulo(x**k, h) for k in range(h.degree())] for h in (f, g)]
    expected = [
        block_diagonal_matrix(matrix_modulo(ZZ["x"](list(v[:n])), f), matrix_modulo(ZZ["x"](list(v[n:])), g))
        for v in V.columns()
    ]
    assert in_lattices("block_matrix")(tables, pari(V)[0]) == pari(expected[0])
    assert in_lattices("block_matrices")(tables, pari(V)[1]) == pari(expected[1])
    assert in_lattices("block_matrices")(tables, V) == pari(expected)


class TwoIdeals:
    """An order and two ideals, with their Hermite bases as Sage's matrices. A and B are integral."""

    def __init__(self, seed):
        rng = random.Random(seed)
        S = random_order(rng, 2 + seed % 4)
        while max(S._space.sizes) == 1:
            S = random_order(rng, 2 + seed % 4)
        self.table, ring = S._arithmetic.table, S._arithmetic.ring
        self.arguments = Ideals(self.table, ring)._order_arguments[:4]
        self.R, self.discriminant = ring.matrix.sage(), S.discriminant()
        bases = [hermite(random_ideal(rng, S).basis_matrix().transpose()) for _ in range(2)]
        self.A, self.B = (M * M.denominator() for M in bases)

    def of(self, v):
        return self.table.of(pari(list(v)).Col()).sage()

    def product(self, elements, B):
        return hermite(*(self.of(v) * B for v in elements))

    def colon(self, A, elements):
        return dual(*((~A * self.of(v)).transpose() for v in elements))

    def index_of_subideal(self, elements):
        """Return the index in the first ideal of the one that its first column and some elements generate."""
        subideal = self.product([self.A.column(0), *elements], self.R)
        assert hermite(subideal, self.A) == self.A
        return ZZ(subideal.det() / self.A.det())


@pytest.fixture(scope="module", params=range(16))
def case(request):
    return TwoIdeals(request.param)


def test_a_column_is_needed_only_at_the_primes_of_its_excess(case):
    _, ring_exponent, pivots, slope = case.arguments
    excess = in_ideals("excesses")(pivots, slope, case.A)
    for p in (2, 3, 5, 7):
        assert case.index_of_subideal([v for v, w in zip(case.A.columns(), excess) if w % p == 0]) % p
    local_generators = in_ideals("local_generators")
    assert case.index_of_subideal(local_generators(ring_exponent, case.A, excess, 0)) == 1
    assert case.index_of_subideal(local_generators(ring_exponent, case.A, excess, 15)).gcd(15) == 1


def test_products(case):
    rule, ring_exponent, pivots, slope = case.arguments
    A, B = case.A, case.B
    expected = case.product(A.columns(), B)
    assert in_ideals("integral_product")(rule, ring_exponent, A, B, pari(A).Vec()) == pari(expected)
    assert in_ideals("product_from_generators")(rule, ring_exponent, A / 11, B / 4, A / 11) == pari(expected / 44)
    generated = case.product([A.column(0) / 11, A.column(-1) / 11], B / 4)
    assert in_ideals("generated_product")(rule, ring_exponent, A[0, 0] / 11, [list(A.column(-1) / 11)], B / 4) == pari(
        generated
    )
    assert in_ideals("ideal_product")(rule, ring_exponent, pivots, slope, 8, A / 11, B / 4) == pari(expected / 44)
    assert in_ideals("ideal_product")(rule, ring_exponent, pivots, slope, -1, A, B) == 0


def test_colons(case):
    rule, ring_exponent, pivots, slope = case.arguments
    A, B = case.A, case.B
    expected = case.colon(A, B.columns())
    assert in_ideals("integral_colon")(rule, ring_exponent, A, B[0, 0], pari(B).Vec()) == pari(expected * B[0, 0])
    assert in_ideals("ideal_colon")(rule, ring_exponent, pivots, slope, 8, A / 11, B / 4) == pari(expected * 4 / 11)
    assert in_ideals("ideal_colon")(rule, ring_exponent, pivots, slope, -1, A, B) == 0
    by_two_elements = case.colon(A / 11, [B.column(0) / 4, B.column(-1) / 4])
    assert in_ideals("colon_from_generators")(rule, ring_exponent, A / 11, B / 4, B[:, -1] / 4) == pari(by_two_elements)


def test_a_regular_ideal_is_a_multiple_of_the_order_at_each_singular_prime(case):
    _, _, pivots, slope = case.arguments
    D = case.discriminant
    singular = prod(p for p in prime_divisors(D) if D % p**2 == 0)
    is_multiple = case.index_of_subideal([]).gcd(singular) == 1
    assert bool(in_ideals("is_regular")(pivots, slope, case.A, D, abs(D) + 1)) == is_multiple
    assert not in_ideals("is_regular")(pivots, slope, case.A, D, 1)


@seeds
def test_matrices_of_a_power_basis(seed):
    rng = random.Random(seed)
    factors = [random_modulus(rng, 1 + seed % 3), random_modulus(rng, 2)]
    chi = prod(factors)
    n = chi.degree()
    remainders = [[c for f in factors for c in (x**k % f).padded_list(f.degree())] for k in range(n)]
    assert in_space("remainders_of_powers")(factors, n) == pari(matrix(remainders).transpose())
    traces = matrix(n, n, lambda i, j: matrix_modulo(x ** (i + j), chi).trace())
    assert in_space("power_trace_form")(chi) == pari(traces)
