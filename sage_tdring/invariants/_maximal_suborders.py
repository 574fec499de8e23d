"""The maximal subrings of an order T whose index is a power of p. See "Suborders" in doc/beyond/orders.rst.

By Ferrand and Olivier, such a subring contains an ideal J of T that is maximal in the subring, and its image in T/J is
a field k. There are three kinds: T/J is an extension of k of prime degree, or k x k, or k[e] with e^2 = 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from sage.all import ZZ

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order


def _ring_of(ideal: FractionalIdeal, elements: Iterable[OrderElement]) -> Order:
    return ideal.ring().ambient().order([*ideal.basis(), *elements])


def _with_subfields(P: FractionalIdeal, p: int, most: int) -> Iterator[Order]:
    """Yield the preimages of the maximal subfields of T/P. The trace maps T/P onto a subfield."""
    degree = P.residue_class_degree()
    for steps in degree.prime_divisors():
        subfield_size = p ** (degree // steps)
        if P.norm() <= most * subfield_size:
            residues = map(P.residue_field(), P.ring().basis())
            traces = [b.parent().sum(b ** (subfield_size**j) for j in range(steps)) for b in residues]
            yield _ring_of(P, [trace.lift() for trace in traces])


def _with_glued_fields(P: FractionalIdeal, Q: FractionalIdeal) -> Iterator[Order]:
    """Yield the preimages of the graphs of the isomorphisms from T/P to T/Q, which have the same size."""
    if P.residue_class_degree() == 1:
        yield _ring_of(P.intersection(Q), [])
        return
    source = P.residue_field("a")
    polynomial = ZZ["x"](list(map(ZZ, source.sage_field().polynomial())))
    root = source(source.sage_field().gen())
    for image in polynomial.roots(Q.residue_field(), multiplicities=False):
        yield _ring_of(P.intersection(Q), [P.ring().crt([root.lift(), image.lift()], [P, Q])])


def _with_coefficient_fields(P: FractionalIdeal, p: int) -> Iterator[Order]:
    """Yield those with T/J = k[e]. The map x -> x^|k| kills e and fixes k, so its image is the one copy of k there."""
    order = P.ring()
    floor = P * P + p
    if floor == P:
        return
    residues = order.residue_ring(floor)
    powers = [(residues(b) ** ZZ(P.norm())).lift() for b in order.basis()]
    for lattice in order._arithmetic.maximal_subideals(P._lattice, floor._lattice, p):
        yield _ring_of(order.ideal_monoid()._from_lattice(lattice), powers)


def maximal_suborders(order: Order, p: int, most: int) -> Iterator[Order]:
    """Yield those whose index is a power of ``p``, and at most ``most``."""
    primes = order.primes_above(p)
    for P in primes:
        yield from _with_subfields(P, p, most)
    # The other two kinds have the index |k|.
    small = [P for P in primes if P.norm() <= most]
    for P, Q in combinations(small, 2):
        if P.norm() == Q.norm():
            yield from _with_glued_fields(P, Q)
    for P in small:
        yield from _with_coefficient_fields(P, p)
