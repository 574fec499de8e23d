"""The class field of a class group or a ray class group, as one of Sage's relative number fields.

See "Ray class groups" in doc/methods.rst.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import QQ, NumberField, lcm
from sage.structure.category_object import normalize_names

from .._support._boundary import using_pari
from .._support._display import brief, brief_integer
from .._support._pari import gp, pari, seeded, with_enough_precision
from .._support._progress import step
from .._support._types import Polynomial
from ..algorithms._linear import Gen, rationals, variable
from ..algorithms.etale._class_fields import class_field_polynomial
from ..algorithms.etale._space import EtaleSpace

if TYPE_CHECKING:
    from ..rings.order import Order
    from .class_group import ClassGroup

_MOST_DEGREE = 100
# The greatest degree of K with the l-th roots of unity, whose class group Kummer theory needs.
_MOST_KUMMER_DEGREE = 24


class _IdealsForPari:
    """The maximal order of the one field, with its ideals and elements in PARI's form."""

    def __init__(self, order: Order) -> None:
        self._maximal = order.maximal_order()
        space = order._space
        if isinstance(space, EtaleSpace):
            self.bnf = space.fields[0].bnf
            self._inward = space.integers.inward
        else:
            self.bnf = with_enough_precision(lambda bits: variable("y").bnfinit(1, precision=bits))
            self._inward = pari.matid(1)

    def to_pari(self, ideal: Any) -> Gen:
        """Return the ideal of the maximal order that an ideal generates."""
        basis = ideal.change_ring(self._maximal).basis_matrix()
        return (self._inward * pari(basis.transpose())).mathnf()

    def element(self, x: Gen) -> Any:
        """Return an element of the algebra."""
        return self._maximal.ambient()._wrap(rationals(self._inward.matsolve(self.bnf.nfalgtobasis(x))))

    def ideal(self, basis: Gen) -> Any:
        """Return an ideal of the maximal order."""
        return self._maximal.ideal(list(map(self.element, basis)))


def _by_kummer_theory(group: ClassGroup) -> list[Any]:
    """Return the coefficients of a defining polynomial, in Sage's field."""
    order = group.ring()
    field = _IdealsForPari(order)
    # The group is a quotient of the ray class group of the maximal order O, modulo (m : O) and the same places.
    floor = field.to_pari(group.modulus().colon(order.maximal_order()))
    signs = [int(place in group.places()) for place in range(order.signature()[0])]

    def exponents_of(basis: Gen) -> list[int]:
        return group._exponents_of(field.ideal(basis).contraction(order))

    with step("computing a class field"):
        polynomial = class_field_polynomial(field.bnf, floor, signs, exponents_of, group._orders)
    return [field.element(c).values()[0] for c in polynomial.Vecrev()]


def _is_ring_class_group_of_imaginary_order(group: ClassGroup) -> bool:
    order = group.ring()
    return bool(order.degree() == 2 and order.discriminant() < 0 and group.modulus().is_trivial())


def _coefficients(group: ClassGroup) -> list[Any]:
    order = group.ring()
    if group.is_trivial():
        return [-1, 1]
    largest_prime = group.order().prime_divisors()[-1]
    if order.degree() * (largest_prime - 1) <= _MOST_KUMMER_DEGREE:
        return _by_kummer_theory(group)
    if _is_ring_class_group_of_imaginary_order(group):
        # The j-invariants of the curves with complex multiplication by the order generate its class field.
        with seeded(), step("computing a Hilbert class polynomial"):
            return list(rationals(gp("D -> Vecrev(polclass(D))", order.discriminant())))
    raise NotImplementedError(
        f"this class field is out of reach: its degree has the prime factor l = {largest_prime}, and the degree of the "
        f"order times l - 1 exceeds the limit of {_MOST_KUMMER_DEGREE}"
    )


def _with_integer_coordinates(f: Polynomial) -> Polynomial:
    """Scale the root of a monic polynomial. Sage would reduce one with denominators, which can take minutes."""
    d = lcm([c.denominator() for c in f])
    return f.parent()([c * d ** (f.degree() - k) for k, c in enumerate(f)])


def class_field(group: ClassGroup, names: Any) -> Any:
    """Return the abelian extension whose Galois group the Artin map identifies with the group."""
    fields = group.ring().ambient().components()
    if len(fields) > 1:
        raise ValueError(
            f"a class field extends one number field, and this order lies in a product of {len(fields)} fields"
        )
    if group.order() > _MOST_DEGREE:
        raise ValueError(
            f"the class field has the relative degree {brief_integer(group.order())}, "
            f"which exceeds the limit of {_MOST_DEGREE}"
        )
    try:
        (name,) = normalize_names(1, names)
    except (TypeError, ValueError, IndexError):
        raise ValueError(f"the class field needs one name for its generator, such as 'h', not {brief(names)}") from None
    (field,) = fields
    with using_pari():
        polynomial = _with_integer_coordinates(field["x"](_coefficients(group)))
        # The polynomial is irreducible, which Sage would be slow to check.
        if field is QQ:
            return NumberField(polynomial, name, check=False)
        return field.extension(polynomial, name, check=False)
