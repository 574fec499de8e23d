"""The functions of the ``.gp`` files that ``test_gp_lattices`` leaves, each against its description."""

import random
from itertools import product
from pathlib import Path

import pytest
from sage.all import (
    CC,
    GF,
    QQ,
    ZZ,
    NumberField,
    companion_matrix,
    cyclotomic_polynomial,
    factorial,
    identity_matrix,
    matrix,
    pari,
    pi,
    polygen,
    prod,
    vector,
)

from sage_tdring import algorithms
from sage_tdring._support._gp import GpFunction, definitions

from .test_gp_lattices import hermite, matrix_modulo, random_matrix, random_modulus

FOLDER = Path(algorithms.__file__).parent
x = polygen(ZZ)
seeds = pytest.mark.parametrize("seed", range(6))


def call(file, name, *arguments):
    return GpFunction(str(FOLDER / file), name)(*arguments)


def random_field(rng, n):
    while not (f := random_modulus(rng, n)).is_irreducible():
        pass
    return f, pari(f).nfinit()


def random_column(rng, n):
    return pari([rng.randint(1, 9) for _ in range(n)]).Col()


def as_product(elements, exponents):
    return pari([pari(elements).Col(), pari(exponents).Col()]).matconcat()


def test_every_function_is_named_in_a_test():
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_gp_*.py"))
    names = {name for path in FOLDER.rglob("*.gp") for name in definitions(path.resolve())}
    assert len(names) > 30
    assert sorted(name for name in names if f'"{name}"' not in tests) == []


@seeds
def test_weights_of_values(seed):
    rng, s = random.Random(seed), 1 + seed
    C, g = random_matrix(rng, s, s), random_modulus(rng, s - 1)
    weights = matrix(s, s, call("split/_hankel", "weights_of_values", C).sage())
    assert weights * vector([g(t) for t in range(1, s + 1)]) == factorial(s - 1) * C * vector(g.list())


@seeds
def test_changed_rows(seed):
    rng = random.Random(seed)
    B, changed = identity_matrix(6).__copy__(), sorted(rng.sample(range(6), seed))
    for k in changed:
        B[k] = [rng.randint(2, 9) for _ in range(6)]
    positions, excess = call("matrices/_homs", "changed_rows", B)
    assert positions == [k + 1 for k in changed]
    v = random_column(rng, 6)
    assert call("matrices/_homs", "times_changed_rows", positions, excess, v) == pari(B) * v


@seeds
def test_unpacked_matrix(seed):
    A = random_matrix(random.Random(seed), 1 + seed, 1 + seed) * 2**59
    packed = [ZZ([a + 2**63 for a in reversed(v.list())], 2**64) for v in A.columns()]
    assert call("matrices/_congruences", "unpacked_matrix", packed, 2**63) == pari(A)


def test_primitive_by_branch():
    H = matrix([[4, 6, 2], [0, 2, 8], [0, 0, 9]])
    expected = matrix([[2, 3, 1], [0, 1, 4], [0, 0, 1]])
    assert call("_subideal_sums", "primitive_by_branch", H, [0, 2, 3]) == pari([expected, 36])
    assert call("_subideal_sums", "primitive_by_branch", H[:2, :2], [0, 2, 3]) == pari([expected[:2, :2], 4])


@pytest.mark.parametrize("p", [2, 3, 5])
def test_symbols_and_saturation(p):
    f, q = x**2 - 2, next(q for q in range(1 + 8 * p * 5, 10**4, 8 * p) if ZZ(q).is_prime())
    root = GF(q)(pari(f).polrootsmod(q)[0])
    units = [[[1 + x], [e]] for e in (1, 2, p)]
    first, second, third = call("etale/_saturation", "power_residue_symbols", f, units, p, q)
    assert (first == 0) == ((1 + root) ** ((q - 1) // p) == 1)
    assert (second - 2 * first) % p == 0 == third
    assert call("etale/_saturation", "is_saturated", f, [[[1 + x], [7]]], p) == 1
    assert call("etale/_saturation", "is_saturated", f, [[[1 + x, 3 + 2 * x], [p - 2, 1]]], p) == 0


@seeds
def test_residues_in_a_field(seed):
    rng, n = random.Random(seed), 2 + seed % 3
    _, nf = random_field(rng, n)
    a, b = random_column(rng, n), random_column(rng, n)
    value = nf.nfeltmul(nf.nfeltpow(a, 3), nf.nfeltpow(b, 2))
    prime = nf.idealprimedec(10007)[0]
    for given in (value, as_product([a, b], [3, 2])):
        difference = nf.nfalgtobasis(call("etale/_local_order", "residue_power", nf, prime, given, 4))
        difference -= nf.nfalgtobasis(nf.nfeltpow(value, 4))
        assert nf.nfeltval(difference, prime) > 0
    basis = pari.matid(n)
    table = pari([pari([nf.nfalgtobasis(nf.nfeltmul(u, v)) for v in basis]).matconcat() for u in basis])
    expected = nf.nfalgtobasis(value)
    assert call("etale/_local_order", "product_modulo", table, [a, b, a], [3, 2, 0], 36) == expected % 36
    of_product, of_value = call("etale/_products", "residues", nf, as_product([a, b], [3, 2]), expected)
    assert of_product == of_value != call("etale/_products", "residues", nf, as_product([a, b], [3, 2]), -expected)[1]


def test_log_absolute_values():
    logarithms = call("etale/_products", "log_absolute_values", pari("[[2, -1], [3 + 4*I, 1/2]]"), 256)
    assert abs(logarithms[0, 1].exp() - 5) < ZZ(2) ** -200 > abs(logarithms[0, 0] + logarithms[1, 1])
    assert abs(logarithms[1, 0]) < ZZ(2) ** -200


@seeds
def test_kummer_ideals(seed):
    n, p = 1 + seed, (2, 3, 5)[seed % 3]
    f = random_modulus(random.Random(seed), n)
    factors = [g.change_ring(ZZ) for g, _ in f.change_ring(GF(p)).factor()]
    expected = {str(pari(hermite(matrix_modulo(g, f), identity_matrix(n) * p))) for g in factors}
    assert set(map(str, call("etale/_primes", "kummer_ideals", f, p))) == expected


@pytest.mark.parametrize("v", [0, 1, 2, 3, 7, 8, 100])
def test_valuations(v):
    # In Z[i], the element (1 - i) / 2 has the valuation -1 at 1 + i.
    M = matrix_modulo(1 - x, x**2 + 1)
    X = matrix_modulo((1 + x) ** v * (2 + x), x**2 + 1)
    assert call("etale/_primes", "count_divisions", M, 2, X) == v
    assert call("etale/_primes", "least_valuation", M, 2, 2, pari(X / 24)[0]) == v - 6


def test_arguments():
    assert call("etale/_phases", "matched_roots", pari("[I, 2, -I]"), pari("[2.1, -I, 0.9*I]")) == pari("[2, -I, I]")
    values, exponents = pari("[1 + I, I; 1 - I, -1]"), pari("[3, 10^30]~")
    assert call("etale/_phases", "rounded_arguments", values, exponents, 4, 256) == pari("[3 + 2*10^30, -3 + 4*10^30]~")
    nf = pari(x**2 + 3).nfinit()
    basis = pari([(2 * b).Colrev(2) for b in nf.nf_get_zk()]).matconcat()
    assert call("etale/_phases", "primitive_coefficients", nf, basis, [(x - 1) / 2, -6 * x]) == pari("[-1, 0; 1, -1]")


@pytest.mark.parametrize("m", [3, 5, 8, 9, 12])
def test_conjugate_of_root(m):
    f = cyclotomic_polynomial(m)(x - 2)
    roots = [CC(2 + (2 * pi * CC.gen() * k / m).exp()) for k in ZZ(m).coprime_integers(m)]
    assert (call("etale/_involution", "conjugate_of_root", f, roots) - 2) * pari(x - 2) == 1


@pytest.mark.parametrize("f", [x**2 + 108, x**3 - 144, x**4 - 8 * 81, x**3 + x**2 - 2 * x + 8], ids=str)
def test_local_integers(f):
    expected = hermite(matrix(QQ, [b.list() for b in NumberField(f, "a").integral_basis()]).transpose())
    assert hermite(call("etale/_maximal_order", "pari_basis", f, [2, 3]).sage()) == expected
    assert hermite(call("etale/_maximal_order", "local_integers", f, [2, 3]).sage()) == expected


@pytest.mark.parametrize("p", [2, 3])
def test_subspaces_of_a_field(p):
    generator = companion_matrix(GF(p**3, "a").polynomial().change_ring(ZZ))
    basis = generator.powers(3)
    units = [sum(map(prod, zip(c, basis))) for c in product(range(p), repeat=3) if any(c)]
    for v in list(product(range(p), repeat=3))[1:]:
        assert call("etale/_subspaces", "normaliser", basis, pari(v).Col(), p) * pari(v).Col() % p == pari("[0,0,1]~")
    X = matrix([[1, 0], [0, 1], [0, 0]])
    forms, least, points = call("etale/_subspaces", "turns", basis, X, 1, p)
    multiples = [pari(u * X).mathnfmodid(p) for u in units]
    through_last_vector = {str(H) for H in multiples if H[2] == pari("[0,0,1]~")}
    assert set(map(str, forms)) == through_last_vector
    assert least == forms.vecsort()[0] and len(points) == list(forms).count(least)


@seeds
def test_elements_in_a_frame(seed):
    rng, n = random.Random(seed), 1 + seed
    f, g, h = random_modulus(rng, n), random_modulus(rng, n - 1), random_modulus(rng, n - 1)
    table = [matrix_modulo(x**k, f) for k in range(n)]
    assert list(call("etale/_frame", "element_product", table, g.list(), h.list())) == (g * h % f).padded_list(n)
    for k in (0, 1, 13):
        expected = [c % 100 for c in (g**k % f).padded_list(n)]
        assert list(call("etale/_frame", "element_power", table, g.list(), k, 100)) == expected


def test_shortest_isometry():
    units = [matrix(2, 2, {(i, j): 1}, sparse=False) for i in range(2) for j in range(2)]
    G, U = matrix([[1, 0], [0, -7]]), matrix([[3, 4], [2, 3]])
    F = U.transpose() * G * U
    P = call("matrices/_short", "shortest_isometry", units, F, G, 10**5).sage()
    assert P.transpose() * G * P == F and vector(P.list()).norm() <= vector(U.list()).norm()
    assert call("matrices/_short", "shortest_isometry", units, 3 * G + 1, G, 1000) == 0
