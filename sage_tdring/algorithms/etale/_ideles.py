"""The ideles of a product of fields, modulo the fields and a subgroup of the local units.

With the units of an order for that subgroup, this is its class group. An idele class is written
as exponents of generators of the fields' class groups, then of the local quotients, then signs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from math import lcm, prod

from ..._support._pari import seeded
from .._abelian import Smith, quotient, relations_among, short_word_in
from .._hermite import Vector, combination, pari_columns
from .._linear import Gen, integers, lll_basis, nearest
from ._balance import balancing_word, times_units
from ._fields import Field
from ._integers import Integers
from ._local_order import LocalOrder
from ._products import product_of

_RECENT = 64


class FieldClassGroup:
    """The class group of one field, with generators prime to a modulus."""

    def __init__(self, field: Field, modulus: Gen) -> None:
        self._field, self.modulus = field, modulus
        self.orders = integers(field.bnf.bnf_get_cyc()) if field.degree > 1 else []
        self._generators = list(field.bnf.bnf_get_gen()) if self.orders else []
        self._multipliers = [field.coprime_multiplier(g, modulus) for g in self._generators]

    def logarithm(self, ideal: Gen) -> tuple[list[int], Gen]:
        """Return the exponents of an ideal, and the product by which it differs from those generators."""
        exponents, rest = self._field.ideal_class(ideal)
        return exponents, product_of([(rest, 1), *((c, -e) for c, e in zip(self._multipliers, exponents))])

    def relation(self, i: int) -> Gen:
        """Return a generator of the principal power of one generator."""
        # PARI writes the inverse as a principal ideal times the power h - 1, so no power need be taken.
        _, rest = self._field.ideal_class(self._field.nf.idealinv(self._generators[i]))
        return product_of([(rest, -1), (self._multipliers[i], self.orders[i])])

    def ideal(self, exponents: Vector) -> Gen:
        """Return a small integral ideal in a class, prime to the modulus."""
        nf = self._field.nf
        with seeded():
            ideal = nf.idealfactorback(self._generators, list(exponents), 1) if any(exponents) else 1
        return nf.idealmul(nf.idealhnf(ideal), self._field.coprime_multiplier(nf.idealhnf(ideal), self.modulus))


class IdeleClasses:
    """``quotients`` are the local groups modulo the subgroup. With ``narrow``, the real places count."""

    def __init__(
        self,
        integers: Integers,
        conductor: Sequence[Gen],
        quotients: Sequence[tuple[LocalOrder, Smith]],
        narrow: bool = False,
    ) -> None:
        self._integers, self._conductor, self._quotients = integers, conductor, quotients
        self._places = [F.real_places() if narrow else 0 for F in integers.fields]
        self._local_orders = [d for _, Q in quotients for d in Q.orders] + [2] * sum(self._places)

    def signs(self, components: Sequence[Gen | None]) -> list[int]:
        """Return the last exponents of an element."""
        triples = zip(self._integers.fields, components, self._places)
        return [bit for F, x, count in triples for bit in (F.signs(x) if count and x is not None else [0] * count)]

    def _local_logarithm(self, components: Sequence[Gen | None]) -> list[int]:
        return [
            *(e for local, Q in self._quotients for e in Q.exponents(local.logarithm(components))),
            *self.signs(components),
        ]

    def _only(self, k: int, x: Gen) -> list[Gen | None]:
        return [x if j == k else None for j in range(len(self._places))]

    @cached_property
    def unit_logarithms(self) -> list[list[int]]:
        """The local exponents of each generator of the units of O."""
        return [
            [
                *(e for local, Q in self._quotients for e in Q.exponents(local.global_logarithms[i])),
                *self.signs(self._only(k, u)),
            ]
            for i, (k, u, _) in enumerate(self._integers.units)
        ]

    @cached_property
    def unit_relations(self) -> Sequence[Vector]:
        """The Hermite basis of the exponents of the global units that lie in the subgroup."""
        return relations_among(self.unit_logarithms, self._local_orders)

    @cached_property
    def class_groups(self) -> list[FieldClassGroup]:
        """That of each field."""
        return list(map(FieldClassGroup, self._integers.fields, self._conductor))

    @cached_property
    def _relations(self) -> list[list[int]]:
        """One relation for each generator of a field's class group."""
        orders = [h for G in self.class_groups for h in G.orders]
        elements = [self._only(k, G.relation(i)) for k, G in enumerate(self.class_groups) for i in range(len(G.orders))]
        return [[h * (i == j) for j, h in enumerate(orders)] + self._local_logarithm(x) for i, x in enumerate(elements)]

    @cached_property
    def structure(self) -> Smith:
        """The invariant factors."""
        count = len(self._relations)
        bound = prod(r[i] for i, r in enumerate(self._relations)) * lcm(*self._local_orders)
        units = [[0] * count + log for log in self.unit_logarithms]
        return quotient([*self._relations, *units], [bound] * count + self._local_orders)

    def _raw(self, ideals: Sequence[Gen]) -> list[int]:
        exponents, generators = zip(*(G.logarithm(a) for G, a in zip(self.class_groups, ideals)))
        return [*chain.from_iterable(exponents), *(-e for e in self._local_logarithm(generators))]

    def exponents(self, ideals: Sequence[Gen], signs: Vector = ()) -> list[int]:
        """Return the exponents of an ideal prime to the conductor, given by its components, times some signs."""
        raw = self._raw(ideals)
        return self.structure.exponents([e + s for e, s in zip(raw, [0] * (len(raw) - len(signs)) + list(signs))])

    def _element(self, exponents: Vector) -> Gen:
        """Return a short element of O with these local exponents."""
        integers, given = self._integers, iter(exponents)
        x = integers.table.one
        for local, Q in self._quotients:
            word = combination([0, *(next(given) for _ in Q.orders)], [[0] * len(local.orders), *Q.generators])
            x += local.idempotent * (local.element(word) - integers.table.one)
        components = [nearest(y, lll_basis(f)) or f[0] for y, f in zip(integers.components(x), self._conductor)]
        for k, (F, f, count) in enumerate(zip(integers.fields, self._conductor, self._places)):
            if count:
                components[k] = F.with_signs(components[k], [next(given) % 2 for _ in range(count)], f[0, 0])
        return integers.joined(components)

    @cached_property
    def _in_fields(self) -> Callable[[tuple[Vector, ...]], tuple[list[Gen], list[int]]]:
        """An ideal in given classes of the fields, and its ``_raw`` exponents. Many classes of the order share it."""

        @lru_cache(_RECENT)
        def find(classes: tuple[Vector, ...]) -> tuple[list[Gen], list[int]]:
            ideals = [G.ideal(exponents) for G, exponents in zip(self.class_groups, classes)]
            return ideals, self._raw(ideals)

        return find

    def ideals(self, exponents: Vector) -> list[Gen]:
        """Return the components of an integral ideal prime to the conductor that has these exponents."""
        size = len(self._relations) + len(self._local_orders)
        wanted = combination([0, *exponents], [[0] * size, *self.structure.generators])
        given = iter(wanted)
        ideals, raw = self._in_fields(tuple(tuple(next(given) % h for h in G.orders) for G in self.class_groups))
        excess = [a - b for a, b in zip(raw, wanted)]
        for i, relation in enumerate(self._relations):
            excess = list(combination([1, -(excess[i] // relation[i])], [excess, relation]))
        x = self._element(excess[len(self._relations) :])
        return [F.nf.idealmul(a, y) for F, a, y in zip(self._integers.fields, ideals, self._integers.components(x))]

    def generator(self, ideals: Sequence[Gen]) -> list[Gen] | None:
        """Return a generator in the subgroup of an ideal prime to the conductor, as products, if there is one."""
        generators = [x for F, a in zip(self._integers.fields, ideals) if (x := F.generator(a)) is not None]
        if len(generators) < len(ideals):
            return None
        target = [-e for e in self._local_logarithm(generators)]
        if (word := short_word_in(self.unit_logarithms, target, self._local_orders)) is None:
            return None
        return times_units(generators, self._integers.unit_pairs, word)

    def balanced(self, products: Sequence[Gen]) -> list[Gen]:
        """Return an element times the unit of the subgroup that makes it shortest."""
        word = balancing_word(
            self._integers.fields, products, self._integers.unit_pairs, pari_columns(self.unit_relations)
        )
        return times_units(products, self._integers.unit_pairs, word)
