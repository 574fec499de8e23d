"""The isomorphism classes of the lattices of given ranks over an order.

A *genus* is a local class at each singular prime. Its classes are a principal homogeneous space
under the ideles modulo the determinants of local automorphisms, so a class is named by a *key*:
its genus, and exponents in that group. See "Counting classes" in the manual's methods. The lattices lie in the module
of ``_ambient``, and one is given by the matrix of an element ``theta`` that generates the algebra.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from math import prod
from typing import Any, cast

from sage.all import QQ
from sage.misc.prandom import randrange

from ..._support._boundary import OwnsPari, guarded, held
from ..._support._types import Polynomial
from .._arithmetic import Arithmetic, Rationals
from .._hermite import combination
from .._linear import Gen, beside, column, evaluate, krylov, rationals
from .._local_factors import LocalProduct
from .._trees import box, cartesian
from ..etale._class_sums import count_classes, random_kinds
from ..etale._ideles import IdeleClasses, LocalQuotient
from ..etale._lattices import Lattice, span
from ..etale._space import ProductSpace, etale_space
from ._ambient import Ambient
from ._conjugacy import Pair
from ._local_classes import LocalClasses, classes_at
from ._shapes import Factor, minimal_semisimple_polynomial, polynomial

Genus = tuple[tuple[Any, Any], ...]
Key = tuple[Genus, tuple[int, ...]]
_KEPT_GENERA = 256


class Genera(OwnsPari):
    """The lattices over an order of either arithmetic. Components of rank 0 are projected away."""

    @guarded
    def __init__(self, order: Arithmetic, ranks: Sequence[int], preferred: Rationals | None) -> None:
        """``preferred`` is an element of the order that generates its algebra, if one is known."""
        self._source = order.space
        self._kept = [k for k, r in enumerate(ranks) if r]
        self._ranks = [r for r in ranks if r]
        self.space = etale_space(ProductSpace, [QQ["x"](list(order.space.components[k])) for k in self._kept])
        self._order = self.space.arithmetic(span(beside(map(self._projected, order.vectors(order.ring)))))
        self.theta = preferred or self._primitive_element(order)
        self.factors = [Factor(tuple(map(int, f.list())), r) for f, r in zip(self._charpolys(self.theta), self._ranks)]
        self._group = lru_cache(_KEPT_GENERA)(self._idele_classes)
        self._base = lru_cache(_KEPT_GENERA)(self._glued)

    def _projected(self, v: Rationals) -> Gen:
        """Return the components of positive rank of an element of the given order."""
        parts = self._source.parts(v)
        return column(self.space.from_parts([parts[k] for k in self._kept]))

    def _charpolys(self, v: Rationals) -> list[Polynomial]:
        return self.space.charpolys(rationals(self._projected(v)))

    def _primitive_element(self, order: Arithmetic) -> Rationals:
        """Return a small element of the given order whose projection generates the algebra. Almost all do."""
        rng = random.Random(0)
        basis = order.reduced_basis(order.ring)
        tries = 0
        while True:
            bound = 1 + tries // 8
            v = combination([rng.randint(-bound, bound) for _ in basis], basis)
            if QQ["x"].prod(self._charpolys(v)).is_squarefree():
                return v
            tries += 1

    def _inward(self, v: Rationals) -> Gen:
        return self.space.integers.inward * self._projected(v)

    @cached_property
    def _ambient(self) -> Ambient:
        return Ambient(self.space, self._ranks, self._inward(self.theta), self.factors)

    @cached_property
    def _locals(self) -> list[LocalClasses]:
        return [classes_at(factor, self._ambient) for factor in self._order.local_factors]

    def _idele_classes(self, kinds: tuple[Any, ...]) -> IdeleClasses:
        quotients = [LocalQuotient(P.local, P.quotient(kind)) for P, kind in zip(self._locals, kinds)]
        return IdeleClasses(self.space.integers, self._order.conductor_components, quotients)

    def _ideles(self, genus: Genus) -> IdeleClasses:
        return self._group(tuple(kind for kind, _ in genus))

    def _glued(self, genus: Genus) -> Lattice:
        """Return the base lattice of a genus, which has the exponents 0.

        It is ``top`` away from the singular primes.
        """
        lattice = self._ambient.top
        for P, (kind, detail) in zip(self._locals, genus):
            lattice &= P.lattice(kind, detail)
        return lattice

    @guarded
    def count(self, *, special: bool, progress: bool | None) -> int:
        """Return the number of classes; with ``special``, of oriented ones."""
        return count_classes(self.space.integers, [P.terms(progress) for P in self._locals], special=special)

    @guarded
    def is_properly_conjugate(self, A: Gen, B: Gen) -> bool:
        """Return whether two matrices of ``theta`` are conjugate in SL. The units are taken as PARI gives them."""
        return Pair(A, B, self.factors).decide(special=True, proof=False, witness=False).is_yes

    @guarded
    def exceeds(self, limit: int) -> bool:
        """Return whether there are more kinds of genera than ``limit``."""
        return LocalProduct(tuple, [(P, P.kinds) for P in self._locals]).exceeds(limit)

    def _keys(self) -> Iterator[Key]:
        for genus in cartesian([P.__iter__ for P in self._locals]):
            for exponents in box(self._ideles(genus).structure.orders):
                yield genus, exponents

    def __iter__(self) -> Iterator[Key]:
        return held(self._keys())

    @guarded
    def random_key(self) -> Key:
        """Return the key of a uniformly random class."""
        kinds = random_kinds(self.space.integers, [P.terms() for P in self._locals])
        genus = tuple((kind, P.random_detail(kind)) for P, kind in zip(self._locals, kinds))
        return genus, tuple(map(randrange, self._ideles(genus).structure.orders))

    @guarded
    def is_orientable(self, key: Key) -> bool:
        """Return whether every automorphism has determinant 1, so that the class splits under SL."""
        # By strong approximation, each global unit that is everywhere a local determinant is a global one.
        genus, _ = key
        character = self.space.integers.norm_character().mattranspose()
        return all((character * column(unit)).denominator() == 1 for unit in self._ideles(genus).unit_relations)

    @guarded
    def basis(self, key: Key) -> Gen:
        """Return a reduced basis of a lattice in a class."""
        genus, exponents = key
        lattice = self._base(genus)
        if any(exponents):
            lattice = self._ambient.shifted(lattice, self._ideles(genus).ideals(exponents))
        return self._ambient.reduced_basis(lattice)

    @guarded
    def action(self, basis: Gen, v: Rationals) -> Gen:
        """Return the matrix of an element on a basis."""
        return basis.matsolve(self._ambient.act(self._inward(v)) * basis)

    @guarded
    def is_representation(self, A: Gen) -> bool:
        """Return whether a matrix has the Jordan form of ``theta``."""
        chi = prod(polynomial(g) ** r for g, r in self.factors)
        return A.charpoly() == chi and not evaluate(minimal_semisimple_polynomial(self.factors), A)

    @guarded
    def matrix_from(self, A: Gen, v: Rationals) -> Gen:
        """Return the matrix of an element, given that of ``theta``."""
        table = self.space.table
        powers = krylov(table.of(self._projected(self.theta)), table.one, self.space.degree)
        return evaluate(powers.matsolve(self._projected(v)).Polrev(), A)

    def _map_onto(self, A: Gen, base: Lattice) -> Gen:
        """Return an injective map to a base lattice of the same genus, which is onto at the singular primes."""
        pair = Pair(A, self._ambient.matrix(base), self.factors)
        primes = self._order.singular_primes()
        if not primes:
            return pair.source.rational_isomorphism(pair.target)
        # Modulo each p, all terms but one vanish.
        return sum((cast(Gen, pair.local_map(p)) * (prod(primes) // p) for p in primes), 0 * A)

    @guarded
    def key_of(self, A: Gen) -> Key:
        """Return the class of the lattice on which ``theta`` acts as ``A``."""
        lattice = self._ambient.embedded(A)
        genus = tuple(P.identify(lattice) for P in self._locals)
        ideles = self._ideles(genus)
        if not ideles.structure.orders:
            return genus, ()
        # The index of the image in the base lattice is an ideal prime to the conductor, and tells the class.
        base = self._base(genus)
        index = self._ambient.determinant_ideals(base.matrix * self._map_onto(A, base))
        return genus, tuple(ideles.exponents(index))
