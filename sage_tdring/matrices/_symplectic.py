"""Symplectic forms and matrices. With a separable polynomial, a matrix is a polarised ideal, for x -> 1/x."""

from __future__ import annotations

from typing import Any, NamedTuple, cast

from sage.all import QQ, ZZ, block_matrix, identity_matrix, matrix
from sage.groups.matrix_gps.symplectic import SymplecticMatrixGroup_generic
from sage.structure.element import Element

from .._support import _matrices
from .._support._boundary import guarded
from .._support._display import brief
from .._support._types import Matrix, Polynomial
from ..algorithms._linear import column, rationals
from ..algorithms.etale._involution import Involution
from ..algorithms.etale._lattices import Lattice
from ..algorithms.etale._space import EtaleSpace
from ..elements.element import AlgebraElement
from ..ideals.ideal import FractionalIdeal
from ..invariants.polarized_classes import PolarizedClass, PolarizedClasses
from ..rings.number_ring import NumberRing


def is_symplectic_group(group: Any, form: Any) -> bool:
    """Return whether the group is Sp, and not GL or SL, which take no form."""
    if not isinstance(group, str) or group not in ("GL", "SL", "Sp"):
        raise ValueError(f"group must be 'GL' or 'SL' or 'Sp', not {brief(group)}")
    if group != "Sp" and form is not None:
        raise ValueError(f"a form belongs to group='Sp', and not to {group!r}")
    return group == "Sp"


def form_of(form: Any, *elements: Any) -> Any:
    """Return the form that is given, or that comes with elements of Sage's symplectic groups. They must agree."""
    forms = [] if form is None else [form]
    for x in elements:
        if isinstance(x, Element) and isinstance(x.parent(), SymplecticMatrixGroup_generic):
            forms.append(x.parent().invariant_form())
    if not forms:
        return None
    first, *others = map(_matrices.square_matrix, forms)
    for other in others:
        # A form and its negative have the same group.
        if first not in (other, -other):
            shown = " and ".join(brief(list(map(list, J))) for J in (first, other))
            raise ValueError(f"the forms {shown} differ; an element of Sp(n, ZZ) brings that of its group")
    return first


def alternating_form(form: Any, n: int) -> Matrix:
    """Return a form on Z^n, by default the standard one, as an immutable matrix."""
    if n % 2:
        raise ValueError(f"a symplectic matrix has even size, not {n}")
    if form is None:
        one = identity_matrix(ZZ, n // 2)
        J = block_matrix([[0 * one, one], [-one, 0 * one]])
    else:
        J = _matrices.square_matrix(form)
    if J.nrows() != n:
        raise ValueError(f"the form has size {J.nrows()}, not {n}")
    if not J.is_alternating():
        raise ValueError("the form is not alternating")
    if J.det() != 1:
        raise ValueError(f"the form is not unimodular: its determinant is {brief(J.det())}")
    J = matrix(ZZ, n, J.list())
    J.set_immutable()
    return J


def check_symplectic(A: Matrix, J: Matrix, name: str = "A") -> None:
    """Refuse a matrix that does not preserve the form."""
    if A.nrows() != J.nrows() or A.transpose() * J * A != J:
        raise ValueError(
            f"{name} is not symplectic: {name}^T J {name} is not J = {brief(list(map(list, J)))}; see form="
        )


class PolarizedIdeal(NamedTuple):
    """The columns of ``basis`` are the vectors of Z^n for which the powers of x stand."""

    ideal: FractionalIdeal
    element: AlgebraElement
    basis: Matrix


class SymplecticRing:
    """The ring of a separable reciprocal polynomial, whose polarised classes are those of matrices that preserve J."""

    @guarded
    def __init__(self, chi: Polynomial, J: Matrix) -> None:
        self.order = NumberRing(chi)
        self._J = J
        self._space = cast(EtaleSpace, self.order._space)
        self.involution = Involution.of_variable(self._space, (~self.order.gen())._vector)
        self.classes = PolarizedClasses(self.order, self.involution, None, 1)

    @guarded
    def polarized_ideal(self, A: Matrix) -> PolarizedIdeal:
        """Return Z^n as an ideal on which x acts as ``A``, with the l for which J(a, b) = Tr(l bar(a) b)."""
        basis = _matrices.cyclic_basis(A)
        # These are the J(1, x^k), and so the traces of l x^k.
        traces = column(basis.column(0) * self._J * basis)
        element = self.order.ambient()._wrap(rationals(self._space.trace_form.matsolve(traces)))
        return PolarizedIdeal(self.order.ideal_of_matrix(A), element, basis)

    def matrix(self, y: PolarizedClass) -> Matrix:
        """Return a small matrix of a class."""
        polarizations = self.classes._polarizations
        element = y.element()._vector
        basis = polarizations.reduced_basis(cast(Lattice, y.ideal()._lattice), element)
        # Both forms are unimodular, so they have the same normal form. The rows of the change take one to the other.
        _, from_J = self._J.symplectic_form()
        _, from_ideal = polarizations.form(element, basis).symplectic_form()
        symplectic_basis = ~from_J * from_ideal * matrix(QQ, basis)
        A = self.order.gen()._matrix_on(symplectic_basis.rows()).change_ring(ZZ)
        if A.transpose() * self._J * A != self._J:
            raise ArithmeticError("the representative is wrong; please report this polynomial and form")
        return A
