"""The isomorphism classes of the lattices of given ranks over an order.

A *genus* is a local class at each singular prime. Its classes are a principal homogeneous space
under the ideles modulo the determinants of local automorphisms, so a class is named by a *key*:
its genus, and exponents in that group.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import count
from math import prod
from typing import Any, cast

from sage.all import QQ
from sage.misc.prandom import randrange

from ..._support._boundary import OwnsPari, guarded
from ..._support._pari import pari
from .._arithmetic import Arithmetic, Rationals
from .._linear import Gen, beside, column, evaluate, krylov, rationals
from .._local_factors import LocalProduct
from .._trees import box, cartesian
from ..etale._class_sums import sum_over_genera
from ..etale._ideles import IdeleClasses
from ..etale._lattices import Lattice, span
from ..etale._space import ProductSpace, etale_space
from ._ambient import Ambient
from ._conjugacy import Pair
from ._local_classes import LocalClasses, classes_at

Genus = tuple[tuple[Any, Any], ...]
Key = tuple[Genus, tuple[int, ...]]
_KEPT_GENERA = 256


class Genera(OwnsPari):
    """The lattices over an order of either arithmetic. Components of rank 0 are projected away."""

    def __init__(self, order: Arithmetic, ranks: Sequence[int], preferred: Rationals | None) -> None:
        self._source, self._kept = order.space, [k for k, r in enumerate(ranks) if r]
        self._ranks = [r for r in ranks if r]
        self.space = etale_space(ProductSpace, [QQ["x"](list(order.space.components[k])) for k in self._kept])
        basis = beside(map(self._projected, order.vectors(order.ring)))
        self._order = self.space.arithmetic(span(basis))
        # The element whose matrix stands for a lattice, in the given order.
        self.theta = preferred or self._primitive_element(order)
        self.factors = [
            (tuple(map(int, f.list())), r)
            for f, r in zip(self.space.charpolys(rationals(self._projected(self.theta))), self._ranks)
        ]
        self._group = lru_cache(_KEPT_GENERA)(self._idele_classes)
        self._base = lru_cache(_KEPT_GENERA)(self._glued)

    def _projected(self, v: Rationals) -> Gen:
        parts = self._source.parts(v)
        return column(self.space.from_parts([parts[k] for k in self._kept]))

    def _primitive_element(self, order: Arithmetic) -> Rationals:
        rng, basis = random.Random(0), order.reduced_basis(order.ring)
        for tries in count():
            weights = [rng.randint(-1 - tries // 8, 1 + tries // 8) for _ in basis]
            v = tuple(sum(c * x for c, x in zip(weights, entries)) for entries in zip(*basis))
            if QQ["x"].prod(self.space.charpolys(rationals(self._projected(v)))).is_squarefree():
                break
        return v

    def _inward(self, v: Rationals) -> Gen:
        return self.space.integers.inward * self._projected(v)

    @cached_property
    def _ambient(self) -> Ambient:
        return Ambient(self.space, self._ranks, self._inward(self.theta), self.factors)

    @cached_property
    def _locals(self) -> list[LocalClasses]:
        return [classes_at(factor, self._ambient) for factor in self._order.local_factors]

    def _idele_classes(self, kinds: tuple[Any, ...]) -> IdeleClasses:
        quotients = [(P.local, P.quotient(kind)) for P, kind in zip(self._locals, kinds)]
        return IdeleClasses(self.space.integers, self._order.conductor_components, quotients)

    def _ideles(self, genus: Genus) -> IdeleClasses:
        return self._group(tuple(kind for kind, _ in genus))

    def _glued(self, genus: Genus) -> Lattice:
        return reduce(Lattice.__and__, (P.lattice(*c) for P, c in zip(self._locals, genus)), self._ambient.top)

    @guarded
    def count(self, special: bool, progress: bool | None) -> int:
        """Return the number of classes; with ``special``, of oriented ones."""
        return sum_over_genera(self.space.integers, [P.terms(progress) for P in self._locals], special)[0]

    @guarded
    def exceeds(self, limit: int) -> bool:
        """Return whether there are more kinds of genera than ``limit``."""
        return LocalProduct(tuple, [(P, P.kinds) for P in self._locals]).exceeds(limit)

    def __iter__(self) -> Iterator[Key]:
        genera = cartesian([P.__iter__ for P in self._locals])
        return ((genus, exponents) for genus in genera for exponents in box(self._ideles(genus).structure.orders))

    @guarded
    def random_key(self) -> Key:
        """Return the key of a uniformly random class."""
        kinds = sum_over_genera(self.space.integers, [P.terms() for P in self._locals], sample=True)[1]
        genus = tuple((kind, P.random_detail(kind)) for P, kind in zip(self._locals, kinds))
        return genus, tuple(map(randrange, self._ideles(genus).structure.orders))

    @guarded
    def is_orientable(self, key: Key) -> bool:
        """Return whether every automorphism has determinant 1, so that the class splits under SL."""
        character = self.space.integers.norm_character().mattranspose()
        return all((character * column(unit)).denominator() == 1 for unit in self._ideles(key[0]).unit_relations)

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
        polynomials = [pari(list(f)).Polrev() for f, _ in self.factors]
        chi = prod(f**r for f, (_, r) in zip(polynomials, self.factors))
        return A.charpoly() == chi and not evaluate(pari(polynomials).vecprod(), A)

    @guarded
    def matrix_from(self, A: Gen, v: Rationals) -> Gen:
        """Return the matrix of an element, given that of ``theta``."""
        theta = self.space.table.of(self._projected(self.theta))
        return evaluate(krylov(theta, self.space.table.one, len(theta)).matsolve(self._projected(v)).Polrev(), A)

    @guarded
    def key_of(self, A: Gen) -> Key:
        """Return the class of the lattice on which ``theta`` acts as ``A``."""
        ambient = self._ambient
        lattice = ambient.embedded(A)
        genus = tuple(P.identify(lattice) for P in self._locals)
        base, ideles = self._base(genus), self._ideles(genus)
        if not ideles.structure.orders:
            return genus, ()
        # Map it into the base lattice, onto it at the singular primes. The index tells the class.
        pair, primes = Pair(A, ambient.matrix(base), self.factors), self._order.singular_primes()
        maps = {p: cast(Gen, pair.local_map(p)) for p in primes}
        U = sum((U * (prod(primes) // p) for p, U in maps.items()), 0 * A) if primes else pair.nonsingular_map()
        return genus, tuple(ideles.exponents(ambient.determinant_ideals(base.matrix * U)))
