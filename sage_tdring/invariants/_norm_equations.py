"""The elements of an order that have a given norm, up to the units of norm 1.

Two such elements differ by a unit exactly when they generate one ideal, so there is at most one for each principal
ideal of that index. At a singular prime the ideals can be far more than the principal ones. There it is quicker to
take the elements of the maximal order, and to try one of its units from each coset of the order's own.
In Z^n the values are chosen one by one among the divisors of the norm. See "Elements of a given norm" in
doc/number_rings.rst.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice, product
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from sage.all import QQ, ZZ, Monoids, WeightedIntegerVectors, divisors, matrix

from .._support._boundary import using_pari
from .._support._lazy_set import LIST_LIMIT
from ..algorithms._abelian import quotient
from ..algorithms._hermite import Vector, diagonal, pari_columns
from ..algorithms._integers import prime_divisors, valuation
from ..algorithms._linear import Gen, column, integers, lll_basis, nearest
from ..algorithms._trees import box
from ..algorithms.split._space import SplitSpace
from ..ideals._inclusions import _power_products

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order

# Up to so many ideals for each one of the maximal order, listing them is cheap. In degree 2 it also needs no units.
_SMALL_CROWD = 16
_SMALL_CROWD_OF_FORMS = 1000
# The ideals at a singular prime are found one power of it at a time, which is slow past this exponent.
_DEEP_EXPONENT = 24
_MOST_COSETS = 10**4
# Up to so many ideals are tested one by one.
_FEW_IDEALS = 16
_FEW_FORMS = 4096
_BITS_OF_A_SHORT_NORM = 64


def _most_elements(index: int) -> int:
    """Return the limit on the length of the list. An element with a long norm counts as several."""
    return LIST_LIMIT // max(1, index.bit_length() // _BITS_OF_A_SHORT_NORM)


def _too_many(index: int) -> ValueError:
    return ValueError(f"this needs more elements than the limit of {_most_elements(index)} for a norm of this length")


def _principal_products(
    order: Order, parts: Sequence[Sequence[FractionalIdeal]]
) -> Iterator[Sequence[FractionalIdeal]]:
    """Yield the choices of one ideal from each part whose classes cancel. The two halves meet in the middle."""
    G = order._class_group
    classes = sorted(([(ideal, G(ideal)) for ideal in part] for part in parts), key=len)
    partners = defaultdict(list)
    for choice in product(*classes[::2]):
        partners[G.prod(c for _, c in choice)].append(choice)
    for choice in product(*classes[1::2]):
        for other in partners.get(~G.prod(c for _, c in choice), ()):
            yield [ideal for ideal, _ in choice + other]


def _invertible_ideals(order: Order, p: int, exponent: int) -> list[FractionalIdeal]:
    """Return those whose index is a given power of p."""
    primes = order.primes_above(p)
    if exponent <= _DEEP_EXPONENT or not all(P.is_invertible() for P in primes):
        return [ideal for ideal in order.ideals_of_index(p**exponent) if ideal.is_invertible()]
    # The ideals factor uniquely, so there is no need to pass through those of smaller index.
    degrees = [int(P.residue_class_degree()) for P in primes]
    if _power_products(degrees, exponent) > _most_elements(p**exponent):
        raise _too_many(p**exponent)
    powers = [Monoids().element_class.powers(P, exponent // f + 1) for P, f in zip(primes, degrees)]
    words = WeightedIntegerVectors(exponent, degrees)
    return [order.ideal_monoid().prod(table[e] for table, e in zip(powers, word)) for word in words]


def _by_ideals(order: Order, index: int, proof: bool) -> Iterator[OrderElement]:
    parts = [_invertible_ideals(order, p, valuation(index, p)) for p in prime_divisors(index)]
    count = prod(map(len, parts))
    # About one ideal in each class number is principal.
    if count > _most_elements(index) and count > _most_elements(index) * order.class_number(proof):
        raise _too_many(index)
    # A quadratic order decides by forms, and its class group may be out of reach.
    few = _FEW_FORMS if order._degree == 2 else _FEW_IDEALS
    choices: Iterator[Sequence[FractionalIdeal]]
    if count <= few:
        choices = product(*parts)
    else:
        order._certify(proof)
        choices = _principal_products(order, parts)
    for choice in choices:
        is_principal, generator = order.ideal_monoid().prod(choice).is_principal(certificate=True, proof=proof)
        if is_principal:
            yield generator


class _Partial(NamedTuple):
    """An element of an order in Z^n whose first values are settled, and the part of the norm that is left."""

    values: list[int]
    rest: int


def _by_values(order: Order, index: int) -> Iterator[OrderElement]:
    unit_exponents = order._arithmetic.unit_exponents()
    divisors_of = cache(lambda m: list(map(int, divisors(m))))

    def with_next_value(partial: _Partial, j: int, row: list[int]) -> Iterator[_Partial]:
        """Settle value j by adding a multiple of the basis vector that starts there."""
        sizes = [partial.rest] if j == order._degree - 1 else divisors_of(partial.rest)
        # Where a unit has its last -1, one element of each orbit is positive.
        signs = (1,) if unit_exponents[j][j] == 1 else (1, -1)
        for size, sign in product(sizes, signs):
            multiple, remainder = divmod(sign * size - partial.values[j], row[j])
            if not remainder:
                yield _Partial([a + multiple * b for a, b in zip(partial.values, row)], partial.rest // size)

    partials = [_Partial([0] * order._degree, index)]
    for j, basis_vector in enumerate(order.basis_matrix()):
        row = list(map(int, basis_vector))
        following = chain.from_iterable(with_next_value(partial, j, row) for partial in partials)
        partials = list(islice(following, _most_elements(index) + 1))
        if len(partials) > _most_elements(index):
            raise _too_many(index)
    return (order._wrap(partial.values) for partial in partials)


class _UnitCosets:
    """The units of the maximal order modulo those of an order, in the exponents of the former."""

    def __init__(self, order: Order) -> None:
        own = order._arithmetic.units
        self._maximal = order.maximal_order()
        self._units = self._maximal._arithmetic.units
        generators = diagonal([1] * len(own.orders))
        self._relations = [self._units.logarithm(own.factors(e)) or () for e in generators]
        self.group = quotient(self._relations, self._units.orders)

    @cached_property
    def _reduced_relations(self) -> Gen:
        return lll_basis(pari_columns([*self._relations, *diagonal(self._units.orders)]).mathnf())

    def unit(self, word: Vector) -> OrderElement:
        """Return a unit with small exponents in the coset that has given exponents in ``group``."""
        exponents = self.group.element(word, len(self._units.orders))
        small = integers(nearest(column(exponents), self._reduced_relations))
        return self._maximal._wrap(self._units.unit(small))


def _by_cosets(order: Order, index: int, cosets: _UnitCosets, proof: bool) -> Iterator[OrderElement]:
    maximal = order.maximal_order()
    # Membership depends only on a residue modulo m, so only the units that succeed are multiplied out.
    m = order.conductor().smallest_integer()
    residues = maximal.residue_ring(m)
    generators = [residues(cosets.unit(word)) for word in diagonal([1] * len(cosets.group.orders))]
    words = list(box(cosets.group.orders))
    units = matrix(QQ, [residues.prod(map(pow, generators, word)).lift()._vector for word in words])
    axes = diagonal([1] * order._degree)
    to_coordinates = ~order.basis_matrix()
    for y in _by_ideals(maximal, index, proof):
        # Each row is m times the coordinates of y times a unit.
        products = units * (residues(y).lift()._matrix_on(axes).transpose() * to_coordinates * m)
        outside = {i for i, _ in (products.change_ring(ZZ) % m).nonzero_positions()}
        for i, word in enumerate(words):
            if i not in outside:
                yield order._wrap((y * cosets.unit(word))._vector)


def _generators(order: Order, index: int, proof: bool) -> Iterator[OrderElement]:
    """Yield a generator of each principal ideal of this index."""
    if isinstance(order._space, SplitSpace):
        return _by_values(order, index)
    D = order.discriminant()
    # About so many ideals extend to each one of the maximal order.
    crowd = 1
    is_deep = False
    for p in prime_divisors(int(D.gcd(index))):
        local_index = (D // order.p_maximal_overorder(p).discriminant()).isqrt()
        crowd *= min(p ** valuation(index, p), local_index)
        is_deep |= local_index > 1 and valuation(index, p) > _DEEP_EXPONENT
    small_crowd = _SMALL_CROWD_OF_FORMS if order._degree == 2 else _SMALL_CROWD
    if is_deep or crowd > small_crowd:
        cosets = _UnitCosets(order)
        most_cosets = _MOST_COSETS if is_deep else min(crowd**2, _MOST_COSETS)
        if prod(cosets.group.orders) <= most_cosets:
            order._certify(proof)
            return _by_cosets(order, index, cosets, proof)
    return _by_ideals(order, index, proof)


def _unit_of_negative_norm(order: Order, proof: bool) -> OrderElement | None:
    if order._degree % 2:
        return order(-1)
    if not order._space.signs(order._space.one):
        return None
    units = order._arithmetic.units
    for word in diagonal([1] * len(units.orders)):
        negative_factors = [v for v, e in units.factors(word) if e % 2 and order._space.norm(v) < 0]
        if len(negative_factors) % 2:
            return order._wrap(units.unit(word))
    order._certify(proof)
    return None


def elements_of_norm(order: Order, n: int, proof: bool) -> list[OrderElement]:
    """Return one from each orbit."""
    if not n:
        if not order.is_integral_domain():
            raise ValueError("every zero divisor has norm 0, and they fall into infinitely many orbits")
        return [order.zero()]
    negative_unit = cache(lambda: _unit_of_negative_norm(order, proof))
    elements = []
    with using_pari():
        for y in _generators(order, abs(int(n)), proof):
            if y.norm() == n:
                elements.append(y)
            elif negative_unit() is not None:
                elements.append(y * negative_unit())
    return elements
