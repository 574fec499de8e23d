"""The elements of an order that have a given norm, up to the units of norm 1.

Two such elements differ by a unit exactly when they generate one ideal, so there is at most one for each principal
ideal of that index. At a singular prime the ideals can be far more than the principal ones. There it is quicker to
take the elements of the maximal order, and to try one of its units from each coset of the order's own.
In Z^n the values are chosen one by one among the divisors of the norm.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product
from math import prod
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, divisors, matrix

from .._support._boundary import using_pari
from .._support._lazy_set import LIST_LIMIT
from ..algorithms._abelian import Smith, quotient
from ..algorithms._hermite import diagonal
from ..algorithms._integers import prime_divisors, valuation
from ..algorithms._trees import box
from ..algorithms.split._space import SplitSpace

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..rings.order import Order

# Up to this, listing ideals is cheap and needs no units.
_SMALL_CROWD = 1000
_MOST_COSETS = 10**4
# Up to so many ideals are tested one by one.
_FEW_IDEALS, _FEW_FORMS = 16, 4096
_TOO_MANY = f"this needs more elements than the limit of {LIST_LIMIT} for a list"


def _principal_products(order: Order, parts: Sequence[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    """Yield the choices of one ideal from each part whose classes cancel. The two halves meet in the middle."""
    G, partners = order._class_group, defaultdict(list)
    classes = sorted(([(ideal, G(ideal)) for ideal in part] for part in parts), key=len)
    for choice in product(*classes[::2]):
        partners[G.prod(c for _, c in choice)].append(choice)
    for choice in product(*classes[1::2]):
        for other in partners.get(~G.prod(c for _, c in choice), ()):
            yield tuple(ideal for ideal, _ in choice + other)


def _by_ideals(order: Order, index: int, proof: bool) -> Iterator[Any]:
    powers = [p ** valuation(index, p) for p in prime_divisors(index)]
    parts = [[ideal for ideal in order.ideals_of_index(q) if ideal.is_invertible()] for q in powers]
    if (count := prod(map(len, parts))) > LIST_LIMIT and count > LIST_LIMIT * order.class_number(proof):
        raise ValueError(_TOO_MANY)
    # A quadratic order decides by forms, and its class group may be out of reach.
    few = count <= (_FEW_FORMS if order._degree == 2 else _FEW_IDEALS)
    order._certify(proof and not few)
    for choice in product(*parts) if few else _principal_products(order, parts):
        if generator := order.ideal_monoid().prod(choice).is_principal(True, proof=proof)[1]:
            yield generator


def _by_values(order: Order, index: int) -> Iterator[Any]:
    flips, last = order._arithmetic.unit_exponents(), order._degree - 1
    factors = cache(lambda m: list(map(int, divisors(m))))
    # Each state is an element whose first values are settled, and the rest of the norm.
    states = [([0] * order._degree, index)]
    for j, row in enumerate([list(map(int, row)) for row in order.basis_matrix()]):
        # Where a unit has its last -1, one element of each orbit is positive.
        signs = (1,) if flips[j][j] == 1 else (1, -1)
        following = (
            ([a + (s * d - y[j]) // row[j] * b for a, b in zip(y, row)], rest // d)
            for y, rest in states
            for d in (factors(rest) if j < last else [rest])
            for s in signs
            if (s * d - y[j]) % row[j] == 0
        )
        if len(states := list(islice(following, LIST_LIMIT + 1))) > LIST_LIMIT:
            raise ValueError(_TOO_MANY)
    return (order._wrap(y) for y, _ in states)


def _unit_cosets(order: Order) -> Smith:
    """Return the units of the maximal order modulo those of this one."""
    own, all_ = order._arithmetic.units, order.maximal_order()._arithmetic.units
    return quotient([all_.logarithm(own.factors(e)) or () for e in diagonal([1] * len(own.orders))], all_.orders)


def _by_cosets(order: Order, index: int, cosets: Smith, proof: bool) -> Iterator[Any]:
    maximal = order.maximal_order()
    units = [maximal._wrap(maximal._arithmetic.units.unit(g)) for g in cosets.generators]
    # Membership depends only on a residue, so only the units that succeed are multiplied out.
    residues = maximal.residue_ring(m := order.conductor().smallest_integer())
    small, words = list(map(residues, units)), list(box(cosets.orders))
    tries = matrix(QQ, [residues.prod(map(pow, small, word)).lift()._vector for word in words])
    to_coordinates, axes = ~order.basis_matrix(), diagonal([1] * order._degree)
    for y in _by_ideals(maximal, index, proof):
        products = tries * (residues(y).lift()._matrix_on(axes).transpose() * to_coordinates * m)
        outside = {i for i, _ in (products.change_ring(ZZ) % m).nonzero_positions()}
        for word in (word for i, word in enumerate(words) if i not in outside):
            yield order._wrap((y * prod(map(pow, units, word)))._vector)


def _generators(order: Order, index: int, proof: bool) -> Iterator[Any]:
    """Yield a generator of each principal ideal of this index."""
    if isinstance(order._space, SplitSpace):
        return _by_values(order, index)
    D, crowd = order.discriminant(), 1
    for p in prime_divisors(int(D.gcd(index))):
        # About so many ideals at p extend to each one of the maximal order.
        crowd *= min(p ** valuation(index, p), (D // order.p_maximal_overorder(p).discriminant()).isqrt())
    if crowd > _SMALL_CROWD and prod((cosets := _unit_cosets(order)).orders) <= min(crowd**2, _MOST_COSETS):
        order._certify(proof)
        return _by_cosets(order, index, cosets, proof)
    return _by_ideals(order, index, proof)


def _unit_of_negative_norm(order: Order, proof: bool) -> Any:
    if order._degree % 2:
        return order(-1)
    if not order._space.signs(order._space.one):
        return None
    units, norm = order._arithmetic.units, order._space.norm
    for word in diagonal([1] * len(units.orders)):
        if sum(e for v, e in units.factors(word) if e % 2 and norm(v) < 0) % 2:
            return order._wrap(units.unit(word))
    order._certify(proof)
    return None


def elements_of_norm(order: Order, n: int, proof: bool) -> list[OrderElement]:
    """Return one from each orbit."""
    if not n:
        if not order.is_integral_domain():
            raise ValueError("every zero divisor has norm 0, and they fall into infinitely many orbits")
        return [order.zero()]
    with using_pari():
        generators = _generators(order, abs(n), proof)
        flip = cache(lambda: _unit_of_negative_norm(order, proof))
        found = (y if y.norm() == n else flip() and y * flip() for y in generators)
        return [y for y in found if y is not None]
