r"""
Abelian varieties, with and without a polarisation

EXAMPLES::

    sage: from sage_tdring import IsogenyClass
    sage: sorted(A.group_of_points().gens_orders() for A in IsogenyClass("1.5.c"))
    [(2, 4), (8,)]
"""

from __future__ import annotations

import builtins
from math import log2
from operator import methodcaller
from typing import TYPE_CHECKING, Any, cast

from sage.all import ZZ
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class
from sage.structure.element import Element
from sage.structure.richcmp import richcmp

from .._support import _input
from .._support._boundary import using_pari
from .._support._display import brief
from .._support._inherited import _NoNumber
from .._support._pari import pari
from .._support._types import Matrix
from ..algorithms._linear import integers, to_sage
from ..algorithms.matrices._problem import Problem
from ..groups._isomorphism import abstract_group
from ..invariants.class_monoid import IdealClass
from ..invariants.lattice_classes import LatticeClass
from ..invariants.polarized_classes import PolarizedClass, PolarizedClasses

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order
    from .isogeny_class import IsogenyClass

_POINTS_BITS_LIMIT = 10**7


class Variety(_NoNumber, Element):
    r"""
    An isomorphism class of abelian varieties over a finite field: an element of an ``IsogenyClass``.

    EXAMPLES::

        sage: from sage_tdring import IsogenyClass
        sage: X = IsogenyClass("2.5.ab_i")
        sage: A = X(X.frobenius_order())
        sage: A
        Abelian variety in 2.5.ab_i of Fractional ideal (1)
    """

    def __init__(self, parent: IsogenyClass, module: IdealClass | LatticeClass) -> None:
        Element.__init__(self, parent)
        self._module = module

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._module,)

    def _repr_(self) -> str:
        if isinstance(self._module, IdealClass):
            return f"Abelian variety in {self.parent().label()} of {self.ideal()}"
        return (
            f"Abelian variety in {self.parent().label()} with Frobenius {brief(list(map(list, self._module.matrix())))}"
        )

    def __hash__(self) -> int:
        return hash(self._module)

    def __bool__(self) -> bool:
        return True

    def _richcmp_(self, other: Variety, op: int) -> bool:
        return richcmp(self._module, other._module, op)

    def _ring_index(self) -> int:
        return cast(IdealClass, self._module)._ring_index()

    def _representative(self) -> FractionalIdeal:
        return self.ideal()

    def ideal(self) -> FractionalIdeal:
        r"""
        Return a small ideal of the Frobenius order that stands for the variety, in a squarefree class.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: A = X(X.frobenius_order())
            sage: X(A.ideal() * 7) == A
            True
        """
        if not isinstance(self._module, IdealClass):
            raise TypeError("the class is not squarefree, so the variety is no ideal; see frobenius_matrix()")
        return self._module.ideal()

    def frobenius_matrix(self) -> Matrix:
        r"""
        Return a small matrix of Frobenius on the lattice of the variety. It determines the variety.

        Its basis is not that of a Riemann form. For that, use :meth:`PolarizedVariety.frobenius_matrix`.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: A = X(X.frobenius_order())
            sage: F = A.frobenius_matrix(); F.charpoly() == X.weil_polynomial(), X(F) == A
            (True, True)
        """
        return self._module.matrix()

    def endomorphism_ring(self) -> Order | tuple[Matrix, ...]:
        r"""
        Return the ring of the endomorphisms over the base field, as an order.

        Outside a squarefree class that ring is not commutative, and this returns a `\ZZ`-basis of it: of the integer
        matrices that commute with :meth:`frobenius_matrix`.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: A = X(X.frobenius_order())
            sage: A.endomorphism_ring() == X.frobenius_order()
            True
            sage: len(IsogenyClass("(x^2 + x + 2)^2").an_element().endomorphism_ring())
            8
        """
        if isinstance(self._module, IdealClass):
            return self._module.multiplier_ring()
        F = self.frobenius_matrix()
        with using_pari():
            return tuple(map(to_sage, Problem(F, F).pair.homs.matrices))

    def dual(self) -> Variety:
        r"""
        Return the dual variety. Its ideal is the conjugate of the trace dual, and its Frobenius `q F^{-T}`.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: all(A.dual().dual() == A for A in X)
            True
        """
        X = self.parent()
        if isinstance(self._module, IdealClass):
            return X(self._module._lattice_ideal().conjugate().trace_dual())
        return X((X._weil.q * ~self.frobenius_matrix()).transpose().change_ring(ZZ))

    def group_of_points(self, k: Any = 1) -> AbelianGroup_class:
        r"""
        Return an abelian group isomorphic to that of the points over `\GF{q^k}`.

        Their number is near `q^{gk}`, which may have at most `10^7` bits.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: A = X(X.frobenius_order())
            sage: A.group_of_points(), A.group_of_points(2).order()
            (Multiplicative Abelian group isomorphic to C28, 1120)
        """
        k, weil = _input.integer(k, "the degree of the extension", least=1), self.parent()._weil
        if k > (most := int(_POINTS_BITS_LIMIT / (weil.g * log2(int(weil.q))))):
            raise ValueError(
                f"the degree of the extension exceeds the limit of {most} for this class: "
                f"the number of points would have more than {_POINTS_BITS_LIMIT} bits"
            )
        with using_pari():
            power = pari(self.frobenius_matrix()) ** k
            return abstract_group(integers((power - 1).matsnf(4))[::-1])

    def polarizations(self, degree: Any = 1) -> list[PolarizedVariety]:
        r"""
        Return the polarisations of a given degree, up to automorphisms. The class must be ordinary and squarefree.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: sum(len(A.polarizations()) for A in X)
            5
        """
        return self.parent().polarized(degree).with_ideal(self._module)


class PolarizedVariety(PolarizedClass):
    r"""
    An isomorphism class of varieties with a polarisation.

    EXAMPLES::

        sage: from sage_tdring import IsogenyClass
        sage: X = IsogenyClass("2.5.ab_i")
        sage: sorted(y.automorphism_group().order() for y in X.polarized())
        [2, 2, 2, 4, 8]
    """

    def _repr_(self) -> str:
        return f"Polarization {brief(self.element())} of {self.variety()}"

    def variety(self) -> Variety:
        r"""
        Return the variety. Its ideal is the one that ``element()`` polarises.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: y = X.polarized().an_element()
            sage: y.variety().dual() == y.variety(), y in y.variety().polarizations()
            (True, True)
        """
        X = self.parent()._isogeny_class
        return X.element_class(X, self._base.ideal_class)

    def frobenius_matrix(self) -> Matrix:
        r"""
        Return the matrix `F` of Frobenius in the basis of ``riemann_form()``, so that `F^T E F = qE` for that form `E`.

        It is conjugate to ``variety().frobenius_matrix()``, which uses a basis that makes the entries small.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: y = IsogenyClass("2.5.ab_i").polarized().an_element()
            sage: F, E = y.frobenius_matrix(), y.riemann_form()
            sage: F.T * E * F == 5 * E
            True
        """
        return self.ideal().matrix()


class PolarizedVarieties(PolarizedClasses):
    r"""
    The lazy set of the polarised varieties of one degree in an isogeny class. Use ``X.polarized(degree)``.

    EXAMPLES::

        sage: from sage_tdring import IsogenyClass
        sage: X = IsogenyClass("2.5.ab_i")
        sage: Y = X.polarized(4); Y
        Abelian varieties in 2.5.ab_i with a polarization of degree 4
        sage: Y.cardinality()
        10
    """

    Element = PolarizedVariety

    def __init__(self, isogeny_class: IsogenyClass, degree: int) -> None:
        self._isogeny_class, cm_type = isogeny_class, isogeny_class.cm_type()
        PolarizedClasses.__init__(self, isogeny_class.frobenius_order(), cm_type._involution, cm_type, degree)

    def _data(self) -> builtins.tuple[Any, ...]:
        return PolarizedVarieties, self._degree, self._isogeny_class

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("polarized", self._degree), (self._isogeny_class,)

    def _repr_(self) -> str:
        return f"Abelian varieties in {self._isogeny_class.label()} with a polarization of degree {self.degree()}"
