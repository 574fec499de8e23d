"""The ideles of a product K of fields, modulo K^* and a subgroup D of the local units of the maximal order O.

D contains the units that are 1 modulo an ideal n of O, and is positive at some chosen real places. So the *local group*

    G = (O/n)^* / D  x  one sign for each chosen place

is finite, and the group C of the idele classes lies in the exact sequence  O^* -> G -> C -> Cl(O) -> 1.  With the units
of an order for D, this is its class group; with those that are 1 modulo an ideal, it is a ray class group. See "Class
groups and units" in doc/methods.rst.

A *word* has exponents of generators of the class groups of the fields, which are prime to n, and then those of an
element of G. The principal ideal of an element x prime to n has the word (0, -log x), since x itself is trivial in C.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import islice
from math import lcm, prod
from typing import NamedTuple

from ..._support._pari import seeded
from .._abelian import Smith, quotient, relations_among, short_word_in
from .._hermite import Vector, diagonal, pari_columns, vector_difference, vector_sum
from .._linear import Gen, integers, lll_basis, nearest
from ._balance import balancing_word, times_units
from ._fields import ClassLogarithm, Field
from ._integers import Integers
from ._local_order import LocalOrder
from ._products import product_of

_RECENT = 64

# For each field, the positions of its chosen real places.
Places = Sequence[Sequence[int]]


def all_real_places(integers: Integers) -> Places:
    """Return the choice that gives a narrow class group."""
    return [range(F.real_places()) for F in integers.fields]


class FieldClassGroup:
    """The class group of one field. Its generators are PARI's, each times a multiplier that makes it prime to n."""

    def __init__(self, field: Field, modulus: Gen) -> None:
        self._field = field
        self._modulus = modulus
        self.orders: list[int] = []
        self._generators: list[Gen] = []
        if field.degree > 1:
            self.orders = integers(field.bnf.bnf_get_cyc())
            self._generators = list(field.bnf.bnf_get_gen())
        self._multipliers = [field.coprime_multiplier(g, modulus) for g in self._generators]

    def logarithm(self, ideal: Gen) -> ClassLogarithm:
        """Return the class of an ideal, in these generators."""
        exponents, rest = self._field.ideal_class(ideal)
        corrections = [(c, -e) for c, e in zip(self._multipliers, exponents)]
        return ClassLogarithm(exponents, product_of([(rest, 1), *corrections]))

    def relation(self, i: int) -> Gen:
        """Return a product that generates one generator to the power of its order h."""
        # PARI writes the inverse as a principal ideal times the power h - 1, so no power need be taken.
        _, rest = self._field.ideal_class(self._field.nf.idealinv(self._generators[i]))
        return product_of([(rest, -1), (self._multipliers[i], self.orders[i])])

    def ideal(self, exponents: Vector) -> Gen:
        """Return a small integral ideal in a class, prime to n."""
        nf = self._field.nf
        ideal = nf.idealhnf(1)
        if any(exponents):
            # The flag reduces the product within its class.
            with seeded():
                ideal = nf.idealhnf(nf.idealfactorback(self._generators, list(exponents), 1))
        return nf.idealmul(ideal, self._field.coprime_multiplier(ideal, self._modulus))


class LocalQuotient(NamedTuple):
    """The factor of G at one prime: the units of O modulo the floor of ``local``, and modulo D."""

    local: LocalOrder
    group: Smith


class IdeleClasses:
    """The group C. ``modulus`` is n, and is the product of the floors of the ``quotients``."""

    def __init__(
        self, integers: Integers, modulus: Sequence[Gen], quotients: Sequence[LocalQuotient], places: Places = ()
    ) -> None:
        self._integers = integers
        self._modulus = modulus
        self._quotients = quotients
        self._places = places or [()] * len(integers.fields)
        self._sign_count = sum(map(len, self._places))
        self._local_orders = [d for _, Q in quotients for d in Q.orders] + [2] * self._sign_count

    # The local group

    def signs(self, components: Sequence[Gen | None]) -> list[int]:
        """Return 1 for each chosen place at which an element is negative, and else 0. ``None`` stands for 1."""
        bits = []
        for F, x, places in zip(self._integers.fields, components, self._places):
            if x is None or not places:
                bits += [0] * len(places)
            else:
                signs = F.signs(x)
                bits += [signs[place] for place in places]
        return bits

    def local_logarithm(self, components: Sequence[Gen | None], at: Sequence[bool] | None = None) -> list[int]:
        """Return the exponents in G of an element prime to n. Given ``at``, it counts as 1 where that is false."""
        exponents = []
        for k, (local, Q) in enumerate(self._quotients):
            if at is None or at[k]:
                exponents += Q.exponents(local.logarithm(components))
            else:
                exponents += [0] * len(Q.orders)
        return exponents + self.signs(components)

    @cached_property
    def unit_logarithms(self) -> list[list[int]]:
        """The exponents in G of each generator of the units of O."""
        logarithms = []
        for i, (k, u) in enumerate(self._integers.units):
            exponents = [e for local, Q in self._quotients for e in Q.exponents(local.global_logarithms[i])]
            logarithms.append(exponents + self.signs(self._integers.only(k, u)))
        return logarithms

    @cached_property
    def unit_relations(self) -> Sequence[Vector]:
        """The Hermite basis of the exponents of the global units that lie in D."""
        return relations_among(self.unit_logarithms, self._local_orders)

    def _element(self, exponents: Vector) -> list[Gen]:
        """Return the components of a short element of O with these exponents in G."""
        maximal = self._integers
        given = iter(exponents)
        # The Chinese remainder theorem puts the primes together.
        x = maximal.table.one
        for local, Q in self._quotients:
            word = Q.element(list(islice(given, len(Q.orders))), len(local.orders))
            x += local.idempotent * (local.element(word) - maximal.table.one)
        components = []
        for F, y, n, places in zip(maximal.fields, maximal.components(x), self._modulus, self._places):
            # Only where n is trivial can the remainder be 0, and there the first basis vector is 1.
            short = nearest(y, lll_basis(n)) or n[0]
            if places:
                short = F.with_signs(short, {place: next(given) % 2 for place in places}, n[0, 0])
            components.append(short)
        return components

    # The group

    @cached_property
    def class_groups(self) -> list[FieldClassGroup]:
        """That of each field."""
        return list(map(FieldClassGroup, self._integers.fields, self._modulus))

    @cached_property
    def _class_orders(self) -> list[int]:
        return [h for G in self.class_groups for h in G.orders]

    @cached_property
    def _class_relations(self) -> list[list[int]]:
        """For each generator of a field's class group, the trivial word that its least principal power gives."""
        elements = []
        for k, G in enumerate(self.class_groups):
            elements += [self._integers.only(k, G.relation(i)) for i in range(len(G.orders))]
        return [[*power, *self.local_logarithm(x)] for power, x in zip(diagonal(self._class_orders), elements)]

    def _quotient(self, relations: Sequence[Vector], orders: Vector) -> Smith:
        return quotient(relations, orders)

    @cached_property
    def structure(self) -> Smith:
        """The group, as words modulo the relations of the class groups and of the units."""
        count = len(self._class_orders)
        unit_relations = [[0] * count + logarithm for logarithm in self.unit_logarithms]
        # By the exact sequence, this kills the group.
        exponent = prod(self._class_orders) * lcm(*self._local_orders)
        return self._quotient([*self._class_relations, *unit_relations], [exponent] * count + self._local_orders)

    def _word(self, ideals: Sequence[Gen]) -> list[int]:
        """Return the word of an ideal of O that is prime to n."""
        logarithms = [G.logarithm(a) for G, a in zip(self.class_groups, ideals)]
        in_class_groups = [e for logarithm in logarithms for e in logarithm.exponents]
        return in_class_groups + [-e for e in self.local_logarithm([logarithm.rest for logarithm in logarithms])]

    def exponents(self, ideals: Sequence[Gen], local_exponents: Vector = ()) -> list[int]:
        """Return the exponents of an ideal prime to n, times an element of G that is given by its last exponents."""
        word = self._word(ideals)
        padding = [0] * (len(word) - len(local_exponents))
        return self.structure.exponents(vector_sum(word, [*padding, *local_exponents]))

    @cached_property
    def _ideal_in_classes(self) -> Callable[[tuple[Vector, ...]], tuple[list[Gen], list[int]]]:
        """Return an ideal in given classes of the fields, and its word. Many classes of C share it."""

        @lru_cache(_RECENT)
        def find(classes: tuple[Vector, ...]) -> tuple[list[Gen], list[int]]:
            ideals = [G.ideal(exponents) for G, exponents in zip(self.class_groups, classes)]
            return ideals, self._word(ideals)

        return find

    def ideals(self, exponents: Vector) -> list[Gen]:
        """Return an integral ideal of O, prime to n, that has these exponents."""
        count = len(self._class_orders)
        wanted = self.structure.element(exponents, count + len(self._local_orders))
        given = iter(wanted)
        classes = tuple(tuple(next(given) % h for h in G.orders) for G in self.class_groups)
        ideals, word = self._ideal_in_classes(classes)
        # The difference is principal, so the relations move it into G. Then an element with that logarithm removes it.
        excess = vector_difference(word, wanted)
        for i, relation in enumerate(self._class_relations):
            multiple = excess[i] // relation[i]
            excess = vector_difference(excess, [multiple * e for e in relation])
        x = self._element(excess[count:])
        return [F.nf.idealmul(a, y) for F, a, y in zip(self._integers.fields, ideals, x)]

    def generator(self, ideals: Sequence[Gen]) -> list[Gen] | None:
        """Return a generator in D of an ideal of O prime to n, as a product in each field, if there is one."""
        generators = []
        for F, a in zip(self._integers.fields, ideals):
            x = F.generator(a)
            if x is None:
                return None
            generators.append(x)
        correction = [-e for e in self.local_logarithm(generators)]
        word = short_word_in(self.unit_logarithms, correction, self._local_orders)
        if word is None:
            return None
        return times_units(generators, self._integers.units, word)

    def balanced(self, products: Sequence[Gen]) -> list[Gen]:
        """Return an element times a global unit in D that makes it short."""
        units = self._integers.units
        word = balancing_word(self._integers.fields, products, units, pari_columns(self.unit_relations))
        return times_units(products, units, word)
