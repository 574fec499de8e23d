r"""
CM types

A *CM type* of a product of CM fields is a choice of one complex embedding from each conjugate pair.

EXAMPLES::

    sage: from sage_tdring import EtaleAlgebra
    sage: EtaleAlgebra("x^2 + 5").cm_types()
    [CM type of x, CM type of -x]
"""

from __future__ import annotations

from functools import cached_property
from itertools import product
from operator import methodcaller
from typing import TYPE_CHECKING, Any, cast

from sage.all import QQbar
from sage.rings.qqbar import AlgebraicNumber
from sage.structure.sage_object import SageObject

from .._support._boundary import using_pari
from .._support._display import brief
from .._support._pools import StaysAway
from ..algorithms._real_roots import polynomial_with_signs, real_roots

if TYPE_CHECKING:
    from ..algorithms.etale._involution import Involution
    from ..algorithms.etale._space import EtaleSpace
    from ..rings._algebra import _Algebra
    from .element import AlgebraElement


def _conjugation(algebra: _Algebra) -> Involution:
    """Return complex conjugation, in an algebra that must be CM."""
    space = algebra._space
    if space.signs(space.one):
        raise ValueError(f"{algebra} has a real embedding, so it is no product of CM fields")
    return cast("EtaleSpace", space).conjugation


def _all_cm_types(algebra: _Algebra, limit: int | None) -> list[CMType]:
    _conjugation(algebra)
    g = algebra._degree // 2
    if limit is not None and 2**g > limit:
        raise ValueError(f"there are 2^{g} CM types, more than the limit of {limit} for a list; see cm_type()")
    return [CMType(algebra, signs=signs) for signs in product((1, -1), repeat=g)]


def _cm_type_of(algebra: _Algebra, data: Any) -> CMType:
    _conjugation(algebra)
    if isinstance(data, CMType):
        if data._algebra is not algebra:
            raise ValueError(f"this is a CM type of another algebra, {data._algebra}")
        return data
    if (element := algebra(data)).is_zero_divisor() or element.conjugate() != -element:
        raise ValueError(f"{brief(element)} gives no CM type: not all its embeddings are imaginary and nonzero")
    return CMType(algebra, element)


class CMType(StaysAway, SageObject):
    r"""
    A CM type. Use ``K.cm_types()`` or ``K.cm_type(element)``.

    EXAMPLES::

        sage: from sage_tdring import EtaleAlgebra
        sage: K.<x> = EtaleAlgebra("x^4 + x^3 + x^2 + x + 1"); Phi = K.cm_type(x - 1/x)
        sage: Phi in K.cm_types()
        True
    """

    def __init__(self, algebra: _Algebra, element: AlgebraElement | None = None, signs: tuple[int, ...] = ()) -> None:
        self._algebra, self._involution = algebra, cast("EtaleSpace", algebra._space).conjugation
        if element is None:
            self._signs = signs
        else:
            self._element = element

    @cached_property
    def _signs(self) -> tuple[int, ...]:
        """Those of the element over the skew generator, by increasing values of the square of that."""
        vector, f = self._involution.skew_generator
        theta = self._algebra._wrap(vector)
        return tuple(self._involution.signs((self._element / theta)._vector, (theta**2)._vector, f))

    @cached_property
    def _element(self) -> AlgebraElement:
        vector, f = self._involution.skew_generator
        theta = self._algebra._wrap(vector)
        return theta * polynomial_with_signs(real_roots(f), self._signs)(theta**2)

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("cm_type", self._element), (self._algebra,)

    def _repr_(self) -> str:
        return f"CM type of {brief(self._element)}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CMType) and self._algebra is other._algebra and self._signs == other._signs

    def __hash__(self) -> int:
        return hash(self._signs)

    def element(self) -> AlgebraElement:
        r"""
        Return an element that :meth:`is_positive`. It determines the type.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^4 + x^3 + x^2 + x + 1"); Phi = K.cm_type(x - 1/x)
            sage: K.cm_type(Phi.element()) == Phi
            True
        """
        return self._element

    def is_positive(self, element: Any) -> bool:
        r"""
        Return whether each embedding of the type takes an element to a positive multiple of `i`.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^4 + x^3 + x^2 + x + 1"); Phi = K.cm_type(x - 1/x)
            sage: Phi.is_positive(x - 1/x), Phi.is_positive(x^2 - 1/x^2), Phi.is_positive(1)
            (True, False, False)
        """
        ratio = self._algebra(element) / self._element
        # A polynomial with real roots has only positive ones just if its signs alternate.
        return ratio.conjugate() == ratio and all((-1) ** k * c > 0 for k, c in enumerate(ratio.charpoly().list()))

    def conjugate(self) -> CMType:
        r"""
        Return the type of the other embeddings.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^4 + x^3 + x^2 + x + 1"); Phi = K.cm_type(x - 1/x)
            sage: Phi.conjugate().is_positive(1/x - x)
            True
        """
        return CMType(self._algebra, -self._element)

    def values(self, element: Any) -> list[AlgebraicNumber]:
        r"""
        Return the images of an element in ``QQbar``, component by component.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^4 + x^3 + x^2 + x + 1"); Phi = K.cm_type(x - 1/x)
            sage: sorted(CC(z).arg() * 5 / (2 * pi.n()) for z in Phi.values(x))  # abs tol 1e-9
            [1, 2]
        """
        with using_pari():
            pairs = zip(self._algebra(element).values(), self._element.values())
            return [phi(a) for a, b in pairs for phi in b.parent().embeddings(QQbar) if phi(b).imag() > 0]
