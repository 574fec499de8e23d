r"""
Ring homomorphisms

``S.hom(images)`` gives the map with these images of ``S.gens()``, and ``S.hom(f, T)`` restricts another map `f` to
one from `S` to `T`. Such a map takes an ideal to the ideal that its image generates.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: S.<v> = TotallyDegenerateRing([0, 6, 12])
    sage: reflection = S.hom([12 - v])
    sage: reflection(S.ideal(5, v)) == S.ideal(5, v - 12)
    True
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import QQ, Integer, Rational, matrix
from sage.categories.map import Map
from sage.rings.homset import RingHomset_generic
from sage.rings.morphism import RingHomomorphism_im_gens
from sage.structure.element import parent

from .._support._boundary import using_pari
from .._support._bounded import _Powers
from .._support._display import brief
from .._support._inherited import _NoGenerators, _NoNumber
from .._support._pools import StaysAway
from .._support._types import Matrix
from ..algorithms._arithmetic import Rationals
from .element import AlgebraElement
from .ring_ideal import RingIdeal

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal


class RingMap(_NoNumber, _Powers, StaysAway, RingHomomorphism_im_gens):
    r"""
    A homomorphism from an order, an algebra or a residue ring. Use the ring's ``hom`` or ``automorphisms``.

    Kernels, preimages and inverses need two orders or two algebras.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12]); S.<y> = TotallyDegenerateRing([0, 5])
        sage: forget = R.hom([y])
        sage: forget.is_surjective(), x^2 - 5*x in forget.kernel(), x in forget.kernel()
        (True, True, False)
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("hom", list(self.im_gens()), self.codomain(), check=False), (self.domain(),)

    @cached_property
    def _matrix(self) -> Matrix:
        """The map between the algebras, acting on rows of coordinates."""
        source, images = self.domain(), self.im_gens()
        basis = source.gens()
        if source._is_generated_by_variable():
            basis, images = basis[0].powers(source._degree), images[0].powers(source._degree)
        return matrix(QQ, [b._vector for b in basis]).solve_right(matrix(QQ, [y._vector for y in images]))

    def _is_linear(self) -> bool:
        """Return whether both rings are orders, or both are algebras."""
        rings = self.domain(), self.codomain()
        return all(isinstance(S.one(), AlgebraElement) for S in rings) and rings[0].base() is rings[1].base()

    def _relations(self, target: Sequence[Rationals]) -> list[tuple[Integer | Rational, AlgebraElement]]:
        """Return a basis, in echelon form, of the ways to cancel an image with a combination of the target vectors.

        Each comes as its first coefficient and the element of the domain.
        """
        if not self._is_linear():
            raise NotImplementedError("this needs a map between two orders or between two algebras")
        with using_pari():
            source, basis = self.domain(), self.domain().basis()
            rows = matrix(QQ, [*target, *matrix(QQ, [b._vector for b in basis]) * self._matrix])
            kernel = (rows * rows.denominator()).change_ring(source.base()).left_kernel().basis()
            return [(row[0], source.sum(c * b for c, b in zip(row[len(target) :], basis))) for row in kernel]

    def _inverse_image_element(self, y: Any) -> AlgebraElement:
        # Sage's inverse() and is_surjective() call this.
        found = self._relations([self.codomain()(y)._vector] if self._is_linear() else [])
        if not found or found[0][0] != 1:
            raise ValueError(f"the element {brief(y)} has no preimage")
        return -found[0][1]

    def _inverse_image_ideal(self, ideal: FractionalIdeal | RingIdeal) -> FractionalIdeal | RingIdeal:
        # Sage's kernel() and is_injective() call this.
        if ideal.ring() != self.codomain():
            raise ValueError(f"this is an ideal of {ideal.ring()}, not of the codomain")
        if hasattr(ideal, "trace_dual"):
            return self.domain().ideal([x for _, x in self._relations(ideal.basis_matrix().rows())])
        relations = self._relations(ideal._module.basis() if self._is_linear() else [])
        return RingIdeal(self.domain(), [[x for _, x in relations]])

    def inverse_image(self, target: Any) -> AlgebraElement | FractionalIdeal | RingIdeal:
        r"""
        Return the ideal of all elements that map into an ideal, or one element that maps to a given element.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<i> = NumberRing("i^2 + 1"); S.<z> = NumberRing("z^4 + 1")
            sage: f = R.hom([z^2])
            sage: f.inverse_image(S.ideal(1 + z)) == R.ideal(1 + i), f.inverse_image(3 - z^2)
            (True, -i + 3)
        """
        is_ideal = isinstance(target, RingIdeal) or hasattr(target, "trace_dual")
        return self._inverse_image_ideal(target) if is_ideal else self._inverse_image_element(target)

    def pushforward(self, ideal: Any) -> Any:
        r"""
        Return the ideal of the codomain that the image of an ideal generates. ``f(I)`` does the same.

        Between orders, the ideal may be any fractional ideal, or a class in a class group or in either monoid of
        classes. If the codomain is no order, it must be integral.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12]); S.<y> = TotallyDegenerateRing([0, 5])
            sage: R.hom([y])(R.ideal(11, x - 5) / 2) == S.ideal(11, y - 5) / 2
            True
            sage: R.hom([5], ZZ)(R.ideal(11, x - 5))
            Principal ideal (11) of Integer Ring
        """
        source, target = self.domain(), self.codomain()
        if hasattr(parent(ideal), "induced_map"):
            return ideal.parent().induced_map(self)(ideal)
        if hasattr(ideal, "_image_under") and self._is_linear():
            return ideal._image_under(self)
        if not isinstance(ideal, RingIdeal) and not hasattr(ideal, "trace_dual"):
            raise TypeError(f"{brief(ideal)} is not an ideal of {source}")
        if ideal.ring() != source:
            raise ValueError(f"this is an ideal of {ideal.ring()}, not of the domain; restrict f with S.hom(f, T)")
        if isinstance(ideal, RingIdeal):
            images = [self(g) for g in ideal.gens()]
            return RingIdeal(target, [images]) if self._is_linear() else target.ideal(images)
        generators = ideal._given or ideal._arithmetic.quick_generators(ideal._lattice)
        if self._is_linear():
            image = target.ideal(list(map(target._ambient._wrap, matrix(QQ, generators) * self._matrix)))
            # Generators that the user did not choose are no better for printing than the lattice's own.
            return image if ideal._given else image.parent()._from_lattice(image._lattice)
        if not ideal.is_integral():
            raise ValueError("only an integral ideal has an image in a ring that is no order")
        return target.ideal([self(source._wrap(g)) for g in generators])


class _RingMaps(_NoGenerators, RingHomset_generic):
    """The homomorphisms from one of our rings to any ring."""

    Element = RingMap

    def _element_constructor_(self, x: Any, check: bool = True, base_map: Any = None) -> RingMap:
        if isinstance(x, Map):
            # Sage would reuse the images of the other domain's generators, which need not be ours.
            x = [self.codomain()(x(x.domain()(g))) for g in self.domain().gens()]
        elif isinstance(x, (list, tuple)) and hasattr(self.domain(), "_images_of_gens"):
            x = self.domain()._images_of_gens(x, self.codomain())
        return self.element_class(self, x, check=check, base_map=base_map)

    def _an_element_(self) -> RingMap:
        if not self.codomain().has_coerce_map_from(self.domain()):
            raise NotImplementedError("no map between these rings is known; make one with hom()")
        return self.natural_map()

    def natural_map(self) -> RingMap:
        r"""
        Return the coercion, as a map that acts on ideals.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 3")
            sage: R.hom(R.maximal_order())(R.ideal(2, x + 1)).norm()
            4
        """
        return self(super().natural_map(), check=False)

    def identity(self) -> RingMap:
        r"""
        Return the identity, as a map that acts on ideals.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 + 3"); End(R).identity()(R.ideal(2))
            Fractional ideal (2)
        """
        return self(super().identity(), check=False)
