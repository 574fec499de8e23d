"""An involution of a product of number fields, such as complex conjugation, and what it does to lattices.

We write bar(a) for the image of a, and call a *skew* if bar(a) = -a. The *dual* of a lattice I is here the conjugate of
its trace dual, so the form Tr(l bar(a) b) is integral on I exactly when lI lies in the dual. See "Polarised classes" in
doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count
from typing import TYPE_CHECKING

from sage.all import QQ

from ..._support._boundary import OwnsPari, guarded
from ..._support._display import brief
from ..._support._gp import GpFunction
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

_conjugate_of_root = GpFunction(__file__, "conjugate_of_root")


def root_bits(f: Gen) -> int:
    """Return a bound on the length of the roots of a monic integer polynomial, after Fujiwara."""
    # A root is at most twice the greatest k-th root of a coefficient of x^(n - k).
    return 1 + max((int(c).bit_length() + k - 1) // k for k, c in enumerate(f.Vec()) if k)


def _conjugation_of_cm_field(f: Gen) -> Gen | None:
    """Return its matrix, for a polynomial with no real root, or ``None`` if the field is not CM."""
    n = int(f.poldegree())
    image = _conjugate_of_root(f, f.polroots(precision=128 + 2 * n * (root_bits(f) + 2)))
    if f.subst(f.variable(), image) != 0:
        return None
    matrix = beside((image**k).lift().Colrev(n) for k in range(n))
    # An automorphism is complex conjugation in every embedding just if it makes the trace form definite.
    traces = f.polsym(2 * n - 2)
    form = beside(part(traces, k, k + n) for k in range(n)) * matrix
    if form != form.mattranspose() or form.qfsign()[0] != n:
        return None
    return matrix


def complex_conjugation(f: Polynomial) -> Gen:
    """Return its matrix on the powers of a root of an irreducible polynomial."""
    real_roots = pari(f).polsturm()
    if real_roots == f.degree():
        return pari.matid(f.degree())
    if real_roots == 0 and (matrix := _conjugation_of_cm_field(pari(f))) is not None:
        return matrix
    raise ValueError(f"there is no complex conjugation: the field of {brief(f)} is neither totally real nor CM")


class Duality:
    """The multiplication, the trace form and the involution in one basis."""

    def __init__(self, table: Table, trace_form: Gen, matrix: Gen) -> None:
        self.table = table
        self.trace_form = trace_form
        self.matrix = matrix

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
        traces, _ = integral((self.matrix + 1) * lattice.matrix)
        return span(self.table.multiples(lattice.matrix * traces.matkerint(), ring))

    def _is_invertible(self, ideal: Lattice, ring: Lattice) -> bool:
        return self.table.product(ideal, self.table.colon(ring, ideal)).contains(self.table.one)

    def divisors(self, lattice: Lattice, ring: Lattice, degree: int) -> list[Lattice]:
        """Return the ideals that may be ``l T bar(T)``, for a skew ``l`` with ``l I`` of that index in ``dual(I)``.

        Here T is the multiplier ring of I. Such a *divisor* D is an invertible ideal of T bar(T), skew elements
        generate it, and DI lies in the dual with a known index. We start from the largest ideal with the last two
        properties but any index, and go down through maximal subideals.
        """
        table = self.table
        conjugate_ring = self.conjugate(ring)
        if conjugate_ring == ring:
            larger = ring
            excess = 1
        elif degree == 1:
            # If lI is the dual, then the two have the same multiplier ring, and that of the dual is bar(T).
            return []
        else:
            larger = table.product(ring, conjugate_ring)
            # The index of lI in DI.
            excess = int(lattice.volume / table.product(lattice, larger).volume)
        dual = self.dual(lattice)
        is_larger = lattice == larger
        top = self._skew_span(dual if is_larger else table.colon(dual, lattice), larger)
        primes = prime_divisors(degree)
        below = maximal_submodules(table, larger)
        found = []
        seen = {top}
        pending = [top]
        while pending:
            D = pending.pop()
            image = D if is_larger else table.product(D, lattice)
            missing_index, remainder = divmod(degree, excess * int(image.volume / dual.volume))
            if remainder:
                continue
            if missing_index > 1:
                # The steps down can be taken in any order of their primes, so the least prime comes first.
                steps = [next(p for p in primes if missing_index % p == 0)]
            elif self._is_invertible(D, larger):
                found.append(D)
                continue
            else:
                # A smaller divisor can have the same image only where T differs from its conjugate.
                steps = [p for p in primes if excess % p == 0]
            smaller = {self._skew_span(X, larger) for p in steps for X, _ in below(D, p)}
            pending += smaller - seen
            seen |= smaller
        return sorted(found)


class Involution(OwnsPari):
    """An automorphism of order at most 2, by its matrix. It may swap two components."""

    def __init__(self, space: EtaleSpace, matrix: Gen) -> None:
        self.space = space
        self.matrix = matrix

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
        skew = [v / v.content() for v in 1 - self.matrix if v]
        mixtures = (beside(skew) * column(k**i for i in range(len(skew))) for k in count(1))
        for v in chain(skew, mixtures):
            f = self.space.table.of(v).charpoly()
            if f.issquarefree():
                break
        # The polynomial of a skew element is even.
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
        ranges = self.space.integers.ranges
        blocks = []
        for start, stop in ranges:
            band = rows(self.inner.matrix, start, stop)
            candidates = [part(band, *source) for source in ranges]
            blocks.append(next((j, B) for j, B in enumerate(candidates) if B))
        return blocks

    @guarded
    def products(self, products: Sequence[Gen]) -> list[Gen]:
        """Return the image of a product in each field."""
        fields = self.space.integers.fields
        image = "(K, B, X) -> Mat([[B * nfalgtobasis(K, x) | x <- X[, 1]]~, X[, 2]])"
        return [gp(image, fields[j].nf, B, products[j]) for j, B in self.blocks]

    @guarded
    def over_norm(self, products: Sequence[Gen], other: Sequence[Gen]) -> list[Gen]:
        """Return a product in each field, divided by another and by the image of that."""
        return [product_of([(x, 1), (y, -1), (z, -1)]) for x, y, z in zip(products, other, self.products(other))]

    @guarded
    def ideal_norms(self, ideals: Sequence[Gen]) -> list[Gen]:
        """Return an ideal of the maximal order times its image."""
        images = [span(B * ideals[j]).matrix for j, B in self.blocks]
        return [F.nf.idealmul(a, b) for F, a, b in zip(self.space.integers.fields, ideals, images)]
