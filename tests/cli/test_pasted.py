"""Pasted text is read as the system that printed it meant it, or is refused with the cause."""

import json
import random

import numpy
import pytest
from sage.all import QQ, SR, ZZ, latex, libgap, matrix, pari

from sage_tdring._support._parsing import parse_polynomial, parse_roots
from sage_tdring.cli._arguments import main
from sage_tdring.cli._matrix_text import parse_matrix

from ..support import DATA

SAMPLES = json.loads((DATA / "pasted_values.json").read_text())
X = QQ["x"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"][:25])
def test_samples(sample, capsys):
    if "polynomial" in sample:
        assert parse_roots(sample["text"]) == X(sample["polynomial"])
    elif sample.get("may_refuse"):
        assert main([sample["text"], str(sample["matrix"])]) == 2
        assert not capsys.readouterr().out
    else:
        assert parse_matrix(sample["text"]) == sample["matrix"]
        assert main([sample["text"], sample["text"]]) == 0
        assert "are conjugate" in capsys.readouterr().out


def random_number(generator, ring):
    size = 10 ** generator.choice([0, 1, 3, 15])
    numerator = ZZ(generator.randint(-size, size))
    return numerator if ring is ZZ else numerator / generator.randint(1, 9)


def printed_forms(A):
    forms = [A.str(), latex(A), f"${latex(A)}$", A.rows(), pari(A), libgap(A), f"matrix(QQ, {A.nrows()}, {A.list()})"]
    forms += [A._mathematica_init_()]
    if A.base_ring() is ZZ:
        array = numpy.array([list(map(int, row)) for row in A])
        forms += [array, repr(array), repr(array.astype(object))]
    if A.nrows() > 1:
        divided = matrix(A)
        divided.subdivide(1, 1)
        forms += [divided.str(), latex(divided)]
    return list(map(str, forms))


@pytest.mark.parametrize("seed", range(30))
def test_random_matrices_come_back(seed):
    generator = random.Random(seed)
    n, ring = generator.randint(1, 5), generator.choice([ZZ, QQ])
    A = matrix(ring, n, [random_number(generator, ring) for _ in range(n * n)])
    for text in printed_forms(A):
        assert matrix(parse_matrix(text)) == A, text
        for changed in (f"-{text}", f"2{text}", f"2 * {text}", f"{text}^2", f"{text}'", f"{text}.T", f"inv({text})"):
            with pytest.raises(ValueError):
                parse_matrix(changed)


@pytest.mark.parametrize("seed", range(30))
def test_random_polynomials_come_back(seed):
    generator = random.Random(seed)
    ring = generator.choice([ZZ, QQ])
    f = X([random_number(generator, ring) for _ in range(generator.randint(1, 12))] + [1])
    in_gap = libgap.UnivariatePolynomial(libgap.Rationals, f.list())
    for form in (f, latex(f), latex(SR(f)), pari(f), in_gap, latex(f.change_variable_name("alpha"))):
        assert parse_roots(str(form)) == f, form
    small = [1] + [generator.randint(-99, 99) for _ in range(generator.randint(1, 6))]
    for form in (str(numpy.poly1d(small)), repr(numpy.poly1d(small))):
        assert parse_roots(form) == X(small[::-1]), form


@pytest.mark.parametrize(
    "text",
    [
        "matrix(c(1, 3, -2, 4), nrow = 2)",
        "A <- matrix(c(1L, -2L, 3L, 4L), 2, 2, byrow = TRUE)",
        "ans =\n\n     1    -2\n     3     4\n",
        "A =\n\n  2\N{MULTIPLICATION SIGN}2 int32 matrix\n\n   1   -2\n   3    4",
        "2\N{MULTIPLICATION SIGN}2 Matrix{Rational{Int64}}:\n 1//1  -2//1\n 3//1   4//1",
        "%2 = \n[1 -2]\n\n[3  4]\n",
        "gap> A := [ [ 1, -2 ], [ 3, 4 ] ];;",
        "[1    -2]\n[       ]\n[3     4]",
        "Matrix(IntegerRing(), 2, 2, [ 1, -2,\n 3, 4 ])",
        r"$A_{1} = \begin{pmatrix} 1 & -2 \\[2pt] 3 & \frac{8}{2} \\ \end{pmatrix}$.",
        r"\left[ \begin {array}{cc} 1&-2\\ \noalign{\medskip}3&4\end {array} \right]",
        "([[1, -2], [3, 4]])",
        "Matrix A =\n1 -2\n3 4",
        "Results - run 2\n1 -2\n3 4",
        "Column 1,Column 2\n1,-2\n3,4",
    ],
)
def test_matrices_of_other_systems(text):
    assert parse_matrix(text) == [[1, -2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\begin{vmatrix} 1 & 2 \\ 3 & 4 \end{vmatrix}", "determinant"),
        (r"\left|\begin{matrix} 1 & 2 \\ 3 & 4 \end{matrix}\right|", "outside the brackets"),
        (r"A^{-1} = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}", "outside the brackets"),
        (r"\begin{pmatrix} 1 & 2 \end{pmatrix}\begin{pmatrix} 3 & 4 \end{pmatrix}", "outside the brackets"),
        (r"\begin{pmatrix} 1\,000 & 2 \\ 3 & 4 \end{pmatrix}", "not an exact"),
        ("column_matrix([[1, 2], [3, 4]])", "'column_matrix' is not evaluated"),
        ("matrix([[1, 2], [3, 4]]).transpose()", "outside the brackets"),
        ("matrix(GF(2), [[1, 2], [3, 4]])", "GF"),
        ("matrix(ZZ, 3, 3, [[1, 2], [3, 4]])", "3 x 3"),
        ("array([[1, 2], [3, 4]], dtype=bool)", "dtype=bool"),
        ("[[1, 2] [3, 4]]", "columns"),
        ("[[1, 2]] [[3, 4]]", "one list of rows"),
        ("[[1, 2), [3, 4]]", "brackets"),
        ("ans =\n   1.0e+03 *\n 1.0000 2.0000\n 3.0000 4.0000", "mat2str"),
        ("transpose of\n1 2\n3 4", "'transpose' could change"),
        ("The inverse of this\n[[1, 2], [3, 4]]", "'inverse' could change"),
        ("x1000\n1 2\n3 4", "could change"),
        ("A - B\n1 2\n3 4", "row 1"),
        ("[[1, 2], [3, 4]]...", "outside the brackets"),
        ("all * 1000\n1 2\n3 4", "row 1"),
        ("3\N{MULTIPLICATION SIGN}3 Matrix{Int64}:\n 1 2\n 3 4", "3 x 3"),
        ("     [,1] [,2]\n[2,] 1 2\n[1,] 3 4", "row 1"),
    ],
)
def test_what_could_change_a_matrix_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(text)


@pytest.mark.parametrize(
    "text",
    [
        "Out[2]= 12 - 3 x + x^2",
        "  2\n x  - 3 x + 12",
        "x_{1}^2 - 3 x_{1} + 12",
        "Polynomial(12//1 - 3//1*x + x^2)",
        "Polynomial([12, -3, 1])",
        "Pol([1, -3, 12])",
        "f := x^2 - 3*x +\n    1\\\n2;",
        r"$\chi(t) = t^2 - 3t + \dfrac{24}{2}$,",
    ],
)
def test_polynomials_of_other_systems(text):
    assert parse_polynomial(text) == X([12, -3, 1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = x^2 - 1", "left side"),
        ("x2 = x + 1", "left side"),
        ("x[2] + 1", "unexpected"),
        ("x = 5", "left side"),
        ("f(t) = x^2 + 1", "more than one variable"),
        ("$.1^2 + $.2", "more than one variable"),
        ("x_1^2 + x_2", "more than one variable"),
        ("x^3 - 2\nx^2 + 3", "two polynomials"),
        ("$x^3 - 2$ $x^2 + 3$", "dollar signs"),
        ("2\nx + 5", "exponents"),
        (r"x + 2\frac{1}{2}", "whole part"),
        ("x^2 + 1.5", "decimal point"),
        ("x + 7//2", "unexpected '/'"),
        ("1e+3", "exact number"),
        (r"5 1\,200", "thousands"),
    ],
)
def test_what_could_change_a_polynomial_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_roots(text)


@pytest.mark.parametrize("words", [["x^3-2", "x^2+3"], ["x^3-2", "-x^2+3"], ["x", "x-1"], ["1", "x+1"]])
def test_two_polynomials_are_not_joined(words, capsys):
    assert main(words) == 2
    assert "separate arguments" in capsys.readouterr().err


def test_a_polynomial_without_quotes(capsys):
    assert main(["--json", "x^3", "-", "17", "x^2", "+", "60", "x", "=", "0"]) == 0
    assert json.loads(capsys.readouterr().out)["roots"] == [0, 5, 12]


def test_one_matrix_is_not_a_list_of_roots(capsys):
    assert main(["[[1, 2], [3, 4]]"]) == 2
    assert "two matrices are needed" in capsys.readouterr().err
