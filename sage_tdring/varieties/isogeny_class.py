r"""
Isogeny classes of abelian varieties over finite fields

By theorems of Deligne and of Centeleghe and Stix, the varieties in most isogeny classes are the classes of lattices
over `\ZZ[x, q/x]`. This goes beyond the paper; see :doc:`varieties`.

EXAMPLES::

    sage: from sage_tdring import IsogenyClass
    sage: X = IsogenyClass("4.3.af_n_az_bs")
    sage: X.cardinality(), X.polarized().cardinality()
    (18, 10)
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from sage.all import FiniteEnumeratedSets, Integer
from sage.structure.element import parent
from sage.structure.parent import Parent

from .._support import _input
from .._support._determined import _Determined
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._inherited import _NoGenerators
from .._support._lazy_set import LazySet
from .._support._types import Polynomial
from ..algorithms.etale._space import PolynomialSpace
from ..elements.cm_type import CMType
from ..invariants._class_monoid_base import checked_degree
from ..invariants.neighbor_graph import VERTEX_LIMIT, NeighborGraph
from ..rings.etale_algebra import EtaleAlgebra
from ._weil import WeilPolynomial, is_elliptic_curve
from .variety import PolarizedVarieties, Variety

if TYPE_CHECKING:
    from ..invariants.class_monoid import IdealClassMonoid
    from ..invariants.lattice_classes import LatticeClasses
    from ..rings.order import Order


class IsogenyClass(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The lazy set of the abelian varieties in an isogeny class over `\GF{q}`, up to isomorphism over `\GF{q}`.

    INPUT:

    - ``data`` -- a label of the LMFDB, the characteristic polynomial of Frobenius, or an elliptic curve in the class
    - ``proof`` -- whether class groups are proved without GRH (default: ``proof.number_field()``)

    The varieties are known if the class is ordinary, or if `q` is prime and the polynomial has no real root. Any
    other class has its label and its polynomial, and refuses the calls that need a variety. ``X(F)`` is the variety
    of a matrix of Frobenius. In a squarefree class, ``X(I)`` is that of an ideal of :meth:`frobenius_order`.

    EXAMPLES::

        sage: from sage_tdring import IsogenyClass
        sage: X = IsogenyClass("x^2 + 8*x + 101"); X
        Isogeny class 1.101.i with Weil polynomial x^2 + 8*x + 101
        sage: TestSuite(X).run()
        sage: IsogenyClass("3.3.ab_i_af").cardinality()
        2
        sage: X = IsogenyClass("1.4.a"); X.weil_polynomial()
        x^2 + 4
        sage: X.cardinality()
        Traceback (most recent call last):
        ...
        NotImplementedError: the class '1.4.a' is outside the theorems used here: it is not ordinary, and F_4 is no
        prime field
    """

    Element = Variety

    def __init__(self, data: Any, *, proof: bool | None = None) -> None:
        self._weil, self._proof = WeilPolynomial(data), _input.proof_flag(proof)
        self._polarized: dict[int, PolarizedVarieties] = {}
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return IsogenyClass, self._weil.label

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return partial(IsogenyClass, proof=self._proof), (self._weil.label,)

    def _repr_(self) -> str:
        return f"Isogeny class {self.label()} with Weil polynomial {brief(self._weil.h)}"

    @cached_property
    def _order(self) -> Order:
        K = EtaleAlgebra(self._weil.h.radical(), "x")
        return K.order([K.gen(), self._weil.q / K.gen()])

    @cached_property
    def _modules(self) -> IdealClassMonoid | LatticeClasses:
        self._weil.require_covered()
        if self.is_squarefree():
            return self._order.ideal_class_monoid(self._proof)
        h = self._weil.h
        ranks = [h.valuation(h.parent()(list(f))) for f in self._order._space.components]
        return self._order.lattice_classes(ranks, proof=self._proof)

    def __iter__(self) -> Iterator[Variety]:
        return (self.element_class(self, module) for module in self._modules)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._modules._surely_exceeds(limit)

    def _an_element_(self) -> Variety:
        return self.first()

    def _element_constructor_(self, x: Any) -> Variety:
        if is_elliptic_curve(x):
            raise TypeError(
                "expected an ideal of frobenius_order() or an integer matrix of Frobenius, not an elliptic curve: "
                "the ideal of a curve depends on a lift to characteristic 0. IsogenyClass(E) is the class of a curve E"
            )
        if isinstance(x, Variety) and not self._is_twin(x.parent()):
            raise ValueError(f"this variety lies in another isogeny class, {x.parent().label()}")
        return self.element_class(self, self._modules(x._module if isinstance(x, Variety) else x))

    def __contains__(self, x: Any) -> bool:
        return self._is_twin(parent(x))

    def label(self) -> str:
        r"""
        Return the label in the LMFDB.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: IsogenyClass("x^4 - x^3 + 8*x^2 - 5*x + 25").label()
            '2.5.ab_i'
        """
        return self._weil.label

    def weil_polynomial(self) -> Polynomial:
        r"""
        Return the characteristic polynomial of Frobenius. Its value at 1 is the number of points.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.weil_polynomial()
            x^4 - x^3 + 8*x^2 - 5*x + 25
        """
        return self._weil.h

    def dimension(self) -> Integer:
        r"""
        Return `g`, the dimension of the varieties.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.dimension()
            2
        """
        return Integer(self._weil.g)

    def field_order(self) -> Integer:
        r"""
        Return `q`, the number of elements of the base field.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.field_order()
            5
        """
        return self._weil.q

    def is_ordinary(self) -> bool:
        r"""
        Return whether the middle coefficient is prime to `q`.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.is_ordinary(), IsogenyClass("x^2 + 7").is_ordinary()
            (True, False)
        """
        return self._weil.is_ordinary

    def is_squarefree(self) -> bool:
        r"""
        Return whether the Weil polynomial has no repeated factor.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.is_squarefree(), IsogenyClass(X.weil_polynomial()^2).is_squarefree()
            (True, False)
        """
        # Sage's own method would ask PARI about the content, in whatever thread.
        return self._weil.h.gcd(self._weil.h.derivative()) == 1

    def frobenius_order(self) -> Order:
        r"""
        Return `\ZZ[x, q/x]`, where `x` is Frobenius. Each factor of the Weil polynomial gives it one component.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: S = X.frobenius_order(); S.index(), S.conjugate() == S
            (18, True)
        """
        return self._order

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of varieties, without listing them. ``progress`` shows a bar for each singular prime.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: IsogenyClass("2.101.k_dy", proof=False).cardinality()
            960
        """
        return self._modules.cardinality(progress)

    def random_element(self) -> Variety:
        r"""
        Return a uniformly random variety.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.random_element().group_of_points().order()
            28
        """
        return self.element_class(self, self._modules.random_element())

    @shows_keywords
    def isogeny_graph(
        self, degree: Any, *, limit: int | None = VERTEX_LIMIT, progress: bool | None = None
    ) -> NeighborGraph:
        r"""
        Return the digraph of the minimal isogenies whose degree divides a given one. The class must be squarefree.

        An isogeny is *minimal* if it is no isomorphism, and no composite of two isogenies of smaller degree. Each one,
        up to automorphisms of both varieties, is an edge from its source to its target, labelled by its degree. This
        is the :meth:`~sage_tdring.invariants.class_monoid.IdealClassMonoid.neighbor_graph` of :meth:`frobenius_order`
        with varieties for vertices, and it takes the same arguments.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: G = IsogenyClass("1.97.c").isogeny_graph(2); G
            Isogeny graph of degree 2: Looped multi-digraph on 14 vertices
            sage: sorted({(A.endomorphism_ring().index(), G.out_degree(A)) for A in G})
            [(1, 3), (2, 3), (4, 1)]
        """
        self._weil.require_covered()
        if not self.is_squarefree():
            raise NotImplementedError(
                f"an isogeny graph needs a squarefree class, whose varieties are ideals, and {self.label()} is not one"
            )
        monoid, vertex = cast("IdealClassMonoid", self._modules), partial(self.element_class, self)
        return NeighborGraph._of(self, "isogeny", monoid, vertex, degree, limit, progress)

    @cached_property
    def _cm_type(self) -> CMType:
        if not (self.is_ordinary() and self.is_squarefree()):
            fault = "not squarefree" if self.is_ordinary() else "not ordinary"
            raise NotImplementedError(f"polarisations need an ordinary squarefree class, and {self.label()} is {fault}")
        K = self._order.ambient()
        x, conjugate = K.gen(), self._weil.q / K.gen()
        cast(PolynomialSpace, K._space).learn_conjugation(conjugate._vector)
        return CMType(K, (x - conjugate) * self._weil.positive_multiplier(x + conjugate))

    def cm_type(self) -> CMType:
        r"""
        Return the CM type on which Frobenius has positive valuation, for a fixed prime of `\overline{\QQ}` above `q`.

        The class must be ordinary and squarefree. Another prime would give the same counts.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.cm_type().is_positive(X.polarized().an_element().element())
            True
        """
        return self._cm_type

    def polarized(self, degree: Any = 1) -> PolarizedVarieties:
        r"""
        Return the lazy set of the varieties with a polarisation of a given degree, up to isomorphism of pairs.

        The degree is that of the isogeny to the dual, so it is a square. It may be at most `10^{1000}`. The class must
        be ordinary and squarefree, and have dimension at most 12.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: [X.polarized(d^2).cardinality() for d in (1, 2, 3)]
            [5, 10, 4]
        """
        if (degree := checked_degree(degree)) not in self._polarized:
            classes = PolarizedVarieties(self, degree)
            self._order._certify(self._proof)
            self._polarized[degree] = classes
        return self._polarized[degree]
