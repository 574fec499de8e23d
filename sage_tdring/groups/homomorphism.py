r"""
Homomorphisms of abelian groups

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: f = R.class_group().extension_map(R.ideal(5, x).multiplier_ring())
    sage: f.kernel().order(), f.is_surjective()
    (4, True)
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from operator import methodcaller, mul
from typing import TYPE_CHECKING, Any

from sage.all import Groups, Hom, Sequence, libgap
from sage.categories.morphism import Morphism
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class
from sage.groups.abelian_gps.dual_abelian_group import DualAbelianGroup_class

from .._support._inherited import _NoNumber
from .._support._pools import StaysAway
from ..algorithms._abelian import relations_among, word_in
from ._isomorphism import GROUPS_IN_GAP

if TYPE_CHECKING:
    from .abelian_group import FiniteAbelianGroup, Subgroup
    from .group_element import GroupElement

_NOT_IN_IMAGE = "the element is not in the image"


class GroupHomomorphism(StaysAway, _NoNumber, Morphism):
    r"""
    A homomorphism of abelian groups, with its kernel and image.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: G = R.class_group()
        sage: G.extension_map(R.maximal_order())(G.1)
        Trivial principal fractional ideal class
    """

    def __init__(
        self,
        domain: FiniteAbelianGroup,
        codomain: FiniteAbelianGroup,
        function: Callable[[Any], Any],
        recipe: tuple[Any, ...],
    ) -> None:
        Morphism.__init__(self, Hom(domain, codomain, Groups()))
        self._function = function
        self._recipe = recipe

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def _repr_type(self) -> str:
        return "Group"

    def _call_(self, x: Any) -> GroupElement:
        return self._function(x)

    def _composition_(self, right: Any, homset: Any) -> Morphism:
        if not isinstance(right, GroupHomomorphism):
            return Morphism._composition_(self, right, homset)
        return GroupHomomorphism(right.domain(), self.codomain(), lambda g: self(right(g)), (mul, (self, right)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Morphism)
            and (self.domain(), self.codomain()) == (other.domain(), other.codomain())
            and all(self(g) == other(g) for g in self.domain().gens())
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    @cached_property
    def _images(self) -> list[Any]:
        return [self(g) for g in self.domain().gens()]

    def _logarithms(self, *more: Any) -> tuple[list[list[int]], list[int]]:
        """Return the exponents of the generators' images and of more elements, and the orders of the factors."""
        codomain, elements = self.codomain(), [*self._images, *more]
        if hasattr(codomain, "_exponents_of"):
            return [*map(codomain._exponents_of, elements)], codomain._orders
        if isinstance(codomain, (AbelianGroup_class, DualAbelianGroup_class)):
            return [[*map(int, y.exponents())] for y in elements], [*map(int, codomain.gens_orders())]
        if not isinstance(codomain, GROUPS_IN_GAP) or not self.domain().is_finite():
            raise NotImplementedError("this needs an AbelianGroup as codomain, or a finite domain and a group of GAP")
        image = libgap.Group([codomain.one(), *self._images])
        if any(libgap(y) not in image for y in more):
            raise ValueError(_NOT_IN_IMAGE)
        orders = [int(g.Order()) for g in image.IndependentGeneratorsOfAbelianGroup()]
        return [[*map(int, image.IndependentGeneratorExponents(y))] for y in elements], orders

    def kernel(self) -> Subgroup:
        r"""
        Return the kernel, as a subgroup of the domain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.ideal(7, x - 5).multiplier_ring()).kernel().gens_orders()
            (6,)
        """
        return self.domain().subgroup_reduced(relations_among(*self._logarithms()))

    def lift(self, y: Any) -> GroupElement:
        r"""
        Return an element of the domain that maps to ``y``. The others are its multiples by the :meth:`kernel`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: square = G.hom([g^2 for g in G.gens()])
            sage: square.lift(G.1^10)^2 == G.1^10
            True
            sage: square.lift(G.1)
            Traceback (most recent call last):
            ...
            ValueError: the element is not in the image
        """
        (*images, target), orders = self._logarithms(self.codomain()(y))
        if (word := word_in(images, target, orders)) is None:
            raise ValueError(_NOT_IN_IMAGE)
        return self.domain()._from_exponents(word)

    def image(self) -> Subgroup:
        r"""
        Return the image, as a subgroup of the codomain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.ideal(7, x - 5).multiplier_ring()).image().gens_orders()
            (2, 2)
        """
        return self.codomain().subgroup(self._images)

    def is_injective(self) -> bool:
        r"""
        Return whether the kernel is trivial.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.maximal_order()).is_injective()
            False
        """
        if self.domain().is_finite():
            return self.image().order() == self.domain().order()
        return self.kernel().is_trivial()

    def is_surjective(self) -> bool:
        r"""
        Return whether the image is the codomain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.maximal_order()).is_surjective()
            True
        """
        image = self.image()
        return all(g in image for g in self.codomain().gens())


def _by_images(domain: FiniteAbelianGroup, generators: Any, images: Any, codomain: Any) -> GroupHomomorphism:
    generators = [domain(g) for g in generators]
    images = Sequence(images, universe=codomain if images or codomain is not None else domain)
    if (codomain := images.universe()) not in Groups():
        raise TypeError(f"the images must lie in a multiplicative group, not in {codomain}")
    if len(images) != len(generators):
        raise ValueError(f"expected {len(generators)} images, not {len(images)}")

    def product(values: Any, word: Any) -> Any:
        return codomain.prod([y**e for y, e in zip(values, word) if e])

    exponents = list(map(domain._exponents_of, generators))
    commute = all(a * b == b * a for k, a in enumerate(images) for b in images[:k])
    if not commute or any(product(images, r) != codomain.one() for r in relations_among(exponents, domain._orders)):
        raise ValueError("the images do not satisfy the relations of the generators")
    words = [word_in(exponents, domain._exponents_of(g), domain._orders) for g in domain.gens()]
    if None in words:
        raise ValueError("the given elements do not generate the group")
    values = [product(images, word) for word in words]
    recipe = methodcaller("hom", list(images), codomain, generators=generators), (domain,)
    return GroupHomomorphism(domain, codomain, lambda g: product(values, domain._exponents_of(g)), recipe)
