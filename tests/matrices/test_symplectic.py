from itertools import combinations, product
from random import Random

import pytest
from sage.all import ZZ, Sp, block_diagonal_matrix, cyclotomic_polynomial, matrix, polygen

from sage_tdring import conjugacy_classes, conjugacy_obstruction, is_conjugate

from ..support import APPLICATIONS, standard_form, symplectic, unimodular, use_shortcuts

x = polygen(ZZ)


def decide(A, B, J=None):
    found, P = is_conjugate(A, B, True, "Sp", form=J)
    why = conjugacy_obstruction(A, B, "Sp", form=J)
    J = standard_form(A.nrows()) if J is None else J
    assert found == (why is None) == is_conjugate(A, B, group="Sp", form=J) and repr(why)
    assert not found or (P.base_ring() is ZZ and P * A == B * P and P.transpose() * J * P == J)
    return found


@pytest.fixture(params=[True, False], ids=["with the search", "without it"])
def shortcuts(request, monkeypatch):
    use_shortcuts(monkeypatch, request.param)


@pytest.mark.parametrize("row", APPLICATIONS["symplectic"], ids=lambda row: row["charpoly"])
def test_the_known_counts(row):
    X = conjugacy_classes(row["charpoly"], "Sp")
    listed, J = list(iter(X)), X.form()
    assert X.cardinality() == len(set(listed)) == row["count"]
    assert all(A.transpose() * J * A == J and A.charpoly() == ZZ["x"](row["charpoly"]) for A in listed)


@pytest.mark.parametrize("t", [-14, -7, -3, -1, 0, 1, 3, 6, 10, 11, 18, 27, 34])
def test_sp_2_is_sl_2(t):
    X, Y = conjugacy_classes(x**2 - t * x + 1, "Sp"), conjugacy_classes(x**2 - t * x + 1, "SL")
    assert X.cardinality() == Y.cardinality() and {Y(A) for A in X} == set(Y) and {X(A) for A in Y} == set(X)


@pytest.mark.parametrize(("p", "relative_class_number"), [(3, 1), (5, 1), (7, 1), (11, 1), (13, 1), (23, 3)])
def test_elements_of_prime_order(p, relative_class_number):
    X = conjugacy_classes(cyclotomic_polynomial(p), "Sp", proof=False)
    assert X.cardinality() == 2 ** ((p - 1) // 2) * relative_class_number


SWAPPED = (x**2 - 3 * x - 1) * (x**2 + 3 * x - 1)


@pytest.mark.parametrize(
    "chi", [x**4 + 1, x**4 - 10 * x**3 + 23 * x**2 - 10 * x + 1, SWAPPED, (x**2 + 1) * (x**2 - 6 * x + 1)]
)
def test_decisions_agree_with_the_list(chi, shortcuts):
    X, rng = conjugacy_classes(chi, "Sp"), Random(0)
    listed = X.list()
    for A in listed[:10]:
        U = symplectic(4, rng, 12)
        B = (U * A * ~U).change_ring(ZZ)
        assert X(B) == A and [decide(C, B) for C in listed[:10]] == [C == A for C in listed[:10]]


@pytest.mark.parametrize("chi", [x**4 - x**3 - x**2 - x + 1, x**4 - 4 * x**3 + x**2 - 4 * x + 1, SWAPPED])
def test_a_search_finds_nothing_for_a_no(chi):
    J, one = standard_form(4), matrix.identity(4)
    for A, B in combinations(conjugacy_classes(chi, "Sp")[:7], 2):
        system = one.tensor_product(A.transpose()) - B.tensor_product(one)
        basis = system.right_kernel_matrix().LLL()
        maps = (matrix(4, 4, (matrix([c]) * basis).list()) for c in product(range(-2, 3), repeat=4))
        assert not decide(A, B) and not any(P.transpose() * J * P == J for P in maps)


def test_every_matrix_has_a_class_in_the_list():
    rng, found = Random(1), 0
    for A in (symplectic(n, rng, 7) for n in [4, 6] * 20):
        if A.charpoly().is_squarefree() and (X := conjugacy_classes(A, "Sp")).cardinality() < 30:
            found += 1
            assert X(A) in X.list() and decide(A, X(A))
    assert found > 5


def test_the_reasons():
    X = conjugacy_classes(x**4 + 1, "Sp")
    why = conjugacy_obstruction(X[0], ~X[0], "Sp")
    assert (why.kind, why.method, why.assumes_grh) == ("symplectic", "signature", False)
    listed = conjugacy_classes(x**4 - 27 * x**2 + 1, "Sp").list()
    reasons = {(B, (why := conjugacy_obstruction(listed[0], B, "Sp")).kind, why.method) for B in listed[1:]}
    assert all((method == "norms") == is_conjugate(listed[0], B) for B, _, method in reasons)
    assert {kind for _, kind, _ in reasons} == {"local", "global", "symplectic"}
    assert conjugacy_obstruction(X[0], listed[0], "Sp").kind == "rational"


def test_any_unimodular_form(shortcuts):
    U = unimodular(4, Random(2)) * matrix.diagonal([1, 1, 1, -1])
    J, chi = U.transpose() * standard_form(4) * U, x**4 - 10 * x**3 + 23 * x**2 - 10 * x + 1
    X, Y = conjugacy_classes(chi, "Sp"), conjugacy_classes(chi, "Sp", form=J)
    moved = [(~U * A * U).change_ring(ZZ) for A in X]
    assert {Y(A) for A in moved} == set(Y) and all(decide(A, Y(A), J) for A in moved) and not decide(*moved[:2], J)


def test_elements_of_sages_group_bring_its_form():
    G = Sp(4, ZZ)
    A, B = map(G, conjugacy_classes(x**4 + 1, "Sp", form=G.invariant_form())[:2])
    assert is_conjugate(A, B * A * ~B, group="Sp") and not is_conjugate(A, B, group="Sp")
    assert conjugacy_classes(A, "Sp").form() == G.invariant_form()


def test_large_conjugates_need_no_class_group():
    rng = Random(3)
    A, U = symplectic(20, rng, 80), symplectic(20, rng, 10)
    assert A.charpoly().is_irreducible() and decide(A, (U * A * ~U).change_ring(ZZ))


def test_repeated_factors():
    J = block_diagonal_matrix([standard_form(2)] * 2)
    A, B, C = (block_diagonal_matrix([matrix([[1, a], [0, 1]])] * 2) for a in (1, 2, -1))
    assert not decide(A, B, J) and decide(A, A, J) and not decide(A[:2, :2], C[:2, :2])
    assert not decide(A, C, J) and conjugacy_obstruction(A, C, "Sp", form=J).factor == x - 1
    with pytest.raises(NotImplementedError, match="separable"):
        conjugacy_classes(A, "Sp")


def test_bad_input_is_refused():
    J = standard_form(4)
    for ask, cause in [
        (lambda: is_conjugate([[1]], [[1]], group="Sp"), "even size"),
        (lambda: is_conjugate(J, 2 * J, group="Sp"), "B is not symplectic"),
        (lambda: is_conjugate(J, J, group="Sp", form=2 * J), "not unimodular"),
        (lambda: is_conjugate(J, J, group="Sp", form=J * J), "not alternating"),
        (lambda: is_conjugate(J, J, group="Sp", form=standard_form(2)), "size 2, not 4"),
        (lambda: is_conjugate(J, J, form=J), "belongs to group='Sp'"),
        (lambda: is_conjugate(J, J, group="SP"), "group must be"),
        (lambda: conjugacy_classes(x**2 - x - 1, "Sp"), "not reciprocal"),
        (lambda: conjugacy_classes(x**4 + 1, "Sp")(J), "characteristic polynomial"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ask()


def test_the_form_of_any_argument_is_read():
    G, D = Sp(4, ZZ), matrix.diagonal([1, -1, 1, -1])
    A = matrix([[0, 0, -1, 0], [0, 0, 0, -1], [1, 0, 1, 2], [0, 1, 2, 1]])
    B, J = G(D * A * D), G.invariant_form()
    assert not is_conjugate(A, B, group="Sp") and not is_conjugate(B, A, group="Sp") and decide(A, B.matrix())
    assert not is_conjugate(A, B, group="Sp", form=-J) and conjugacy_classes(B, "Sp")(B).base_ring() is ZZ
    standard = conjugacy_classes(A, "Sp")
    for ask in (
        lambda: is_conjugate(A, B, group="Sp", form=standard_form(4)),
        lambda: conjugacy_classes(B, "Sp", form=standard_form(4)),
        lambda: standard(B),
    ):
        with pytest.raises(ValueError, match="differ"):
            ask()
    assert B not in standard
