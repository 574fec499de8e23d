"""The over-orders of a local order, through minimal ones. See "Over-orders and weak classes" in doc/methods.rst.

This follows Hofmann and Sircana, "On the computation of overorders". A minimal over-order of T at Q is the preimage of
a minimal subalgebra of A = (Q : Q)/Q over k = T/Q. By Ferrand and Olivier, that is k[e] with e^2 = 0, or k x k, or a
field of prime degree. ``scalars`` are the matrices on A of a basis of k.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..._support._pari import seeded
from .._integers import prime_divisors
from .._linear import Gen, beside, column, evaluate, krylov, modulo
from .._trees import box
from ._finite import FiniteAlgebra, lines
from ._lattices import Lattice
from ._local_ring import LocalRing


def _products(A: FiniteAlgebra, first: Gen, second: Gen) -> Gen:
    """Return a basis of the product of two nonzero subspaces."""
    return modulo(beside(M * second for M in A.of(first)).matimage(), A.p)


def _square_zero_lines(A: FiniteAlgebra, scalars: list[Gen], *, just_one: bool) -> Iterator[Gen]:
    """Yield the lines ke with e^2 = 0. With ``just_one``, only those in the last nonzero power of the radical."""
    candidates = A.radical
    while just_one and len(candidates):
        higher_power = _products(A, A.radical, candidates)
        if not len(higher_power):
            break
        candidates = higher_power
    if len(candidates) == 2 * len(scalars):
        square = _products(A, candidates, candidates)
        if len(square):
            # The radical is that of k[e]/e^3. Only its square qualifies, however large k is.
            candidates = square
    return (line for line in lines(candidates, scalars, A.p) if not A.of(line[0]) * line[0])


def _idempotent_lines(A: FiniteAlgebra, scalars: list[Gen]) -> Iterator[Gen]:
    """Yield ke for one of each pair of idempotents e and 1 - e, other than 0 and 1."""
    _, *others = A.idempotents
    for bits in box([2] * len(others)):
        if any(bits):
            e = beside(others) * column(bits)
            yield beside(a * e for a in scalars)


def _subfields(A: FiniteAlgebra, scalars: list[Gen], degree: int) -> Iterator[Gen]:
    """Yield a basis of each subfield that contains k and has this degree over F_p."""
    # Such a field lies in the ring that this power of Frobenius fixes, which must be a product of copies of it.
    fixed = A.fixed(degree)
    copies = [modulo((A.of(e) * fixed).matimage(), A.p) for e in A.idempotents]
    if any(len(copy) != degree for copy in copies):
        return
    # It is then the graph of isomorphisms from the first copy, each of which sends a generator to one of its
    # conjugates.
    (generator, f), *others = map(A.primitive_element, copies)
    conjugates = []
    for e, (a, g) in zip(A.idempotents[1:], others):
        one_in_copy = g.Vec().Pol("y").ffgen() ** 0
        with seeded():
            roots = (f.lift() * one_in_copy).polrootsmod()
        conjugates.append([evaluate(root.getattr("pol"), A.of(a)) * e for root in roots])
    for chosen in product(*conjugates):
        basis = krylov(A.of(sum(chosen, generator)), A.one, degree)
        with_k = beside([basis, *(a * A.one for a in scalars)])
        if with_k.matrank() == degree:
            yield basis


def minimal_overorders(
    local: LocalRing, ring: Lattice, prime: Lattice, multipliers: Lattice, *, just_one: bool = False
) -> Iterator[Lattice]:
    """Yield the minimal over-orders of a ring at a singular prime, given the multiplier ring of that.

    With ``just_one``, the first comes without a search, and some may be left out.
    """
    f = local.length(ring, prime)
    if local.length(multipliers, ring) == f:
        # A has dimension 2 over k.
        yield multipliers
        return
    A = FiniteAlgebra(local.table, multipliers, prime.matrix, local.p)
    scalars = A.scalars(A.reduce(ring.matrix))
    for line in _square_zero_lines(A, scalars, just_one=just_one):
        yield ring.plus(A.lift(line))
    for line in _idempotent_lines(A, scalars):
        yield ring.plus(A.lift(line))
    # A subfield lies in every residue field, so its degree divides the dimension of their product.
    for ell in prime_divisors((A.dimension - len(A.radical)) // f):
        for basis in _subfields(A, scalars, f * ell):
            yield ring.plus(A.lift(basis))


def covers(local: LocalRing, ring: Lattice) -> Iterator[Lattice]:
    """Yield the minimal over-orders of a ring at all its primes above P."""
    if ring.volume == local.p:
        yield local.top
        return
    for prime, multipliers in local.singular_ideals(ring):
        yield from minimal_overorders(local, ring, prime, multipliers)


def local_overorders(local: LocalRing) -> Iterator[Lattice]:
    """Yield each over-order, by decreasing index. Only those of the next few indices are remembered."""
    yield local.ring
    # For each index, the rings that were met, as a dictionary that keeps their order.
    levels = {local.ring.volume: {local.ring: None}}
    while levels:
        for ring in levels.pop(max(levels)):
            for larger in covers(local, ring):
                level = levels.setdefault(larger.volume, {})
                if larger not in level:
                    level[larger] = None
                    yield larger
