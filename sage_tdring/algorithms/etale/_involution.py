"""An involution of a product of number fields, such as complex conjugation, and what it does to lattices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count, pairwise
from typing import TYPE_CHECKING

from sage.all import QQ

from ..._support._boundary import OwnsPari, guarded
from ..._support._display import brief
from ..._support._pari import gp, pari
from ..._support._types import Polynomial
from .._arithmetic import Rationals
from .._integers import prime_divisors
from .._linear import Gen, beside, column, integral, inverse, krylov, part, rationals, rows
from .._real_roots import signs_at_roots
from ._lattices import Lattice, Table, span
from ._primes import maximal_submodules
from ._products import product_of

if TYPE_CHECKING:
    from ._space import EtaleSpace

# For a root r of f, the product of f'(r) and the conjugate of r lies in Z[r]. It is found by interpolation.
_INTERPOLATE = (
    "(f, R) -> my(X = variable(f));Mod(round(real(sum(j = 1, #R, conj(R[j]) * (f \\ (X - R[j]))))), f) / Mod(f', f)"
)


def root_bits(f: Gen) -> int:
    """Return a bound on the length of the roots of a monic integer polynomial, after Fujiwara."""
    return 1 + max(-(-int(c).bit_length() // k) for k, c in enumerate(f.Vec()) if k)


def complex_conjugation(f: Polynomial) -> Gen:
    """Return its matrix on the powers of a root of an irreducible polynomial."""
    n, g = f.degree(), pari(f)
    if (real := g.polsturm()) == n:
        return pari.matid(n)
    if not real:
        image = gp(_INTERPOLATE, g, g.polroots(precision=128 + 2 * n * (root_bits(g) + 2)))
        if not g.subst(g.variable(), image):
            matrix = beside((image**k).lift().Colrev(n) for k in range(n))
            # An automorphism is complex conjugation in every embedding just if it makes the trace form definite.
            traces = g.polsym(2 * n - 2)
            form = beside(part(traces, k, k + n) for k in range(n)) * matrix
            if form == form.mattranspose() and form.qfsign()[0] == n:
                return matrix
    raise ValueError(f"there is no complex conjugation: the field of {brief(f)} is neither totally real nor CM")


class Duality:
    """The multiplication, the trace form and the involution in one basis."""

    def __init__(self, table: Table, trace_form: Gen, matrix: Gen) -> None:
        self.table, self.trace_form, self.matrix = table, trace_form, matrix

    def conjugate(self, lattice: Lattice) -> Lattice:
        """Return the image of a lattice."""
        return span(self.matrix * lattice.matrix)

    def dual(self, lattice: Lattice) -> Lattice:
        """Return the conjugate of the trace dual."""
        return span(inverse((self.trace_form * self.matrix * lattice.matrix).mattranspose()))

    def form(self, element: Gen, basis: Gen) -> Gen:
        """Return the matrix of ``Tr(element * bar(a) * b)``."""
        return (self.matrix * basis).mattranspose() * self.trace_form * self.table.of(element) * basis

    def _skew_span(self, lattice: Lattice, ring: Lattice) -> Lattice:
        """Return the ideal that the skew elements of a lattice generate."""
        skew = lattice.matrix * integral((self.matrix + 1) * lattice.matrix)[0].matkerint()
        return span(self.table.multiples(skew, ring))

    def divisors(self, lattice: Lattice, ring: Lattice, degree: int) -> list[Lattice]:
        """Return the ideals that may be ``l T bar(T)``, for a skew ``l`` with ``l I`` of that index in ``dual(I)``.

        Here ``T`` is the multiplier ring of ``I``. They are invertible, and skew elements generate them.
        """
        table, conjugate_ring = self.table, self.conjugate(ring)
        if degree == 1 and conjugate_ring != ring:
            return []
        larger, dual = ring if conjugate_ring == ring else table.product(ring, conjugate_ring), self.dual(lattice)
        top = self._skew_span(dual if lattice == larger else table.colon(dual, lattice), larger)
        # The image of a divisor exceeds l I by this index.
        excess = 1 if larger == ring else int(lattice.volume / table.product(lattice, larger).volume)
        primes, below = prime_divisors(degree), maximal_submodules(table, larger)
        found, seen, pending = [], {top}, [top]
        while pending:
            maps = pending.pop()
            image = maps if lattice == larger else table.product(maps, lattice)
            rest, remainder = divmod(degree, excess * int(image.volume / dual.volume))
            if remainder:
                continue
            if rest == 1 and table.product(maps, table.colon(larger, maps)).contains(table.one):
                found.append(maps)
                continue
            # Where T is its own conjugate, a divisor inside an ideal with the same image is all of it.
            steps = [p for p in primes if rest % p == 0][:1] or [p for p in primes if excess % p == 0]
            smaller = {self._skew_span(X, larger) for p in steps for X, _ in below(maps, p)}
            pending += smaller - seen
            seen |= smaller
        return sorted(found)


class Involution(OwnsPari):
    """An automorphism of order at most 2, by its matrix. It may swap two components."""

    def __init__(self, space: EtaleSpace, matrix: Gen) -> None:
        self.space, self.matrix = space, matrix

    @staticmethod
    def of_variable(space: EtaleSpace, image: Rationals) -> Involution:
        """Return the one with a given image of x, in a space whose basis is the powers of x."""
        return Involution(space, krylov(space.table.of(column(image)), space.table.one, space.degree))

    @guarded
    def vector(self, v: Rationals) -> Rationals:
        """Return the image of an element."""
        return rationals(self.matrix * column(v))

    @cached_property
    @guarded
    def skew_generator(self) -> tuple[Rationals, Polynomial]:
        """A generator of the algebra that is minus its image, and the minimal polynomial of its square."""
        skew = [v / v.content() for v in self.matrix * -1 + 1 if v]
        mixtures = (beside(skew) * column(k**i for i in range(len(skew))) for k in count(1))
        v, f = next((v, f) for v in chain(skew, mixtures) if (f := self.space.table.of(v).charpoly()).issquarefree())
        return rationals(v), QQ["x"](rationals(f.Vecrev())[::2])

    @guarded
    def signs(self, a: Rationals, generator: Rationals, f: Polynomial) -> list[int]:
        """Return the signs of a polynomial in a fixed element, at the real roots of its minimal polynomial ``f``."""
        powers = krylov(self.space.table.of(column(generator)), self.space.table.one, f.degree())
        return signs_at_roots(QQ["x"](rationals(powers.matinverseimage(column(a)))), f)

    @cached_property
    @guarded
    def outer(self) -> Duality:
        """In the coordinates of the space."""
        return Duality(self.space.table, self.space.trace_form, self.matrix)

    @cached_property
    @guarded
    def inner(self) -> Duality:
        """In the basis of the maximal order."""
        integers = self.space.integers
        return Duality(integers.table, integers.trace_form, integers.inward * self.matrix * integers.outward)

    @cached_property
    @guarded
    def blocks(self) -> list[tuple[int, Gen]]:
        """For each component, the one that maps to it, and the matrix."""
        spans = list(pairwise(self.space.integers.offsets))
        bands = [rows(self.inner.matrix, *pair) for pair in spans]
        return [next((j, B) for j, pair in enumerate(spans) if (B := part(band, *pair))) for band in bands]

    @guarded
    def products(self, products: Sequence[Gen]) -> list[Gen]:
        """Return the image of a product in each field."""
        fields, image = (
            self.space.integers.fields,
            "(K, B, X) -> Mat([[B * nfalgtobasis(K, x) | x <- X[, 1]]~, X[, 2]])",
        )
        return [gp(image, fields[j].nf, B, products[j]) for j, B in self.blocks]

    @guarded
    def over_norm(self, products: Sequence[Gen], other: Sequence[Gen]) -> list[Gen]:
        """Return a product in each field, divided by another and by the image of that."""
        return [product_of([(x, 1), (y, -1), (z, -1)]) for x, y, z in zip(products, other, self.products(other))]

    @guarded
    def ideal_norms(self, ideals: Sequence[Gen]) -> list[Gen]:
        """Return an ideal of each field times the image of them all."""
        triples = zip(self.space.integers.fields, ideals, self.blocks)
        return [F.nf.idealmul(a, span(B * ideals[j]).matrix) for F, a, (j, B) in triples]
