r"""
Ray class groups

Let `\mathfrak m` be an integral ideal of an order `S`, invertible or not, and `\Sigma` a set of real places. The ray
class group consists of the invertible ideals that are prime to `\mathfrak m`, modulo the `aS` with `a \equiv 1` modulo
`\mathfrak m` and `a` positive on `\Sigma`. This is the definition of Kopp and Lagarias [KL]_, and goes beyond the
paper.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: G = R.ray_class_group(11); G.gens_orders()
    (2, 10, 10, 60)
    sage: G(R.ideal(13, x)).order(), G(R.ideal(1 + 11*x)).order()
    (20, 1)
"""

from __future__ import annotations

import builtins
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import Infinity, Integer

from .._support import _input
from .._support._display import brief
from .._support._pools import Recipe, cannot_come_back
from ..algorithms._arithmetic import AnyLattice, RayClasses
from .class_group import ClassGroup

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order


def _ray_modulus(order: Order, modulus: Any) -> FractionalIdeal:
    """Return the modulus as an integral ideal."""
    if isinstance(modulus, (bool, float)) or (_input.is_rational(modulus) and not hasattr(modulus, "_vector")):
        return order.ideal(_input.integer(modulus, "the modulus", least=1))
    ideal = order.ideal_monoid()(modulus)
    if not ideal.is_integral():
        raise ValueError(f"the modulus must be an integral ideal, and {brief(ideal)} is not")
    return ideal


def _ray_places(places: Any, count: int) -> tuple[int, ...]:
    """Return the positions of some of ``count`` real places, in increasing order."""
    if isinstance(places, str) and places == "all":
        return tuple(range(count))
    if not _input.is_sequence(places):
        raise TypeError(f'the places must be "all" or a list of positions in real_places(), not {brief(places)}')
    positions = [_input.integer(k, "the position of a real place") for k in _input.bounded_list(places, "the places")]
    for k in positions:
        if not 0 <= k < count:
            raise ValueError(f"there is no real place {brief(k)}: the algebra has {count}, numbered from 0")
    if len(set(positions)) < len(positions):
        raise ValueError(f"a real place is repeated in {brief(positions)}; give positions, and not a 0 or 1 for each")
    return tuple(sorted(positions))


class RayClassGroup(ClassGroup):
    r"""
    A ray class group of an order. Use ``S.ray_class_group(m, places)``.

    ``G(x)`` takes an invertible ideal that is prime to the modulus, a generator of one, or a list of exponents.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 - 8")
        sage: G = R.ray_class_group(7, [0]); G
        Ray class group of order 12 with structure C2 x C6 of Number ring Z[x]/(x^2 - 8) modulo Fractional ideal (7) and
        the real place 0
        sage: G(R.ideal(7, x - 1))
        Traceback (most recent call last):
        ...
        ValueError: the ideal is not prime to the modulus Fractional ideal (7), so it has no ray class

    TESTS::

        sage: TestSuite(G).run()
    """

    _is_ordinary = False

    def __init__(self, order: Order, modulus: FractionalIdeal, places: builtins.tuple[int, ...]) -> None:
        self._modulus = modulus
        self._places = places
        ClassGroup.__init__(self, order)

    @cached_property
    def _picard(self) -> RayClasses[AnyLattice]:  # type: ignore[override]
        return self._order._arithmetic.ray_classes(self._modulus._lattice, self._places)

    def _data(self) -> builtins.tuple[Any, ...]:
        return RayClassGroup, self._order, self._modulus, self._places

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("ray_class_group", self._modulus, self._places, proof=False), (self._order,)

    def _transit_form(self) -> Recipe:
        return self.__reduce__()

    def _check_return(self) -> None:
        raise cannot_come_back("a ray class group")

    def _repr_(self) -> str:
        text = self._describe("Ray class group", f"{self._order} modulo {self._modulus}")
        if not self._places:
            return text
        noun = "place" if len(self._places) == 1 else "places"
        return f"{text} and the real {noun} {', '.join(map(str, self._places))}"

    def _counterpart(self, overorder: Order) -> ClassGroup:
        return overorder.ray_class_group(self._modulus.change_ring(overorder), self._places, proof=False)

    def _check_ideal(self, ideal: FractionalIdeal) -> None:
        ideal._require_invertible("it has no ray class")
        # An invertible ideal is the order at a maximal ideal just when that holds no numerator and no denominator.
        integral = ideal if ideal.is_integral() else ideal.numerator() * ideal.denominator()
        if not integral.is_coprime(self._modulus):
            raise ValueError(f"the ideal is not prime to the modulus {brief(self._modulus)}, so it has no ray class")

    def modulus(self) -> FractionalIdeal:
        r"""
        Return the ideal `\mathfrak m`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 4")
            sage: R.ray_class_group(R.ideal(4, 2*x)).modulus().is_invertible()
            False
        """
        return self._modulus

    def places(self) -> builtins.tuple[Integer, ...]:
        r"""
        Return the positions of the places of `\Sigma` in the algebra's ``real_places()``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^3 - 4*x - 1").ray_class_group(3, "all").places()
            (0, 1, 2)
        """
        return tuple(map(Integer, self._places))

    def _target_under(self, f: Any) -> ClassGroup:
        order = f.codomain()
        # A place of the target is chosen if it restricts to a chosen one. A place is known by its values on generators.
        generators = self._order.gens()
        own = self._order.real_places(Infinity)
        chosen = [list(map(own[k], generators)) for k in self._places]
        images = list(map(f, generators))
        places = [k for k, place in enumerate(order.real_places(Infinity)) if list(map(place, images)) in chosen]
        return order.ray_class_group(f(self._modulus), places, proof=False)
