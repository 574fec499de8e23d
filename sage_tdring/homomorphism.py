r"""
Homomorphisms of finite abelian groups

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: f = R.class_group().extension_map(R.ideal(5, x).multiplier_ring())
    sage: f.kernel().order(), f.is_surjective()
    (4, True)
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.all import Groups, Hom
from sage.categories.morphism import Morphism

from .algorithms._abelian import relations_among


class GroupHomomorphism(Morphism):
    r"""
    A homomorphism of finite abelian groups, with its kernel and image.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: G = R.class_group()
        sage: G.extension_map(R.maximal_order())(G.1)
        Trivial principal fractional ideal class
    """

    def __init__(self, domain: Any, codomain: Any, function: Callable[[Any], Any], recipe: tuple[Any, ...]) -> None:
        Morphism.__init__(self, Hom(domain, codomain, Groups()))
        self._function = function
        self._recipe = recipe

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def _repr_type(self) -> str:
        return "Group"

    def _call_(self, x: Any) -> Any:
        return self._function(x)

    def kernel(self) -> Any:
        r"""
        Return the kernel, as a subgroup of the domain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.ideal(7, x - 5).multiplier_ring()).kernel().gens_orders()
            (6,)
        """
        images = [list(map(int, self(g).exponents())) for g in self.domain().gens()]
        return self.domain().subgroup(relations_among(images, list(map(int, self.codomain().gens_orders()))))

    def image(self) -> Any:
        r"""
        Return the image, as a subgroup of the codomain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.ideal(7, x - 5).multiplier_ring()).image().gens_orders()
            (2, 2)
        """
        return self.codomain().subgroup(map(self, self.domain().gens()))

    def is_injective(self) -> bool:
        r"""
        Return whether the kernel is trivial.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.maximal_order()).is_injective()
            False
        """
        return self.image().order() == self.domain().order()

    def is_surjective(self) -> bool:
        r"""
        Return whether the image is the codomain.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().extension_map(R.maximal_order()).is_surjective()
            True
        """
        return self.image().order() == self.codomain().order()
