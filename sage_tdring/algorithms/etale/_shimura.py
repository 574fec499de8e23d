"""Counting polarised classes from local ones. See "Counting" under "Polarised classes" in doc/methods.rst.

S is an order equal to its conjugate, with maximal order O and conductor f. A polarised class is an ideal I with a
wanted element l (see ``_phases``) that maps I into its dual with a given index. If T is the multiplier ring, l
generates one of the ``divisors`` of I over T bar(T). Write N(a) = a bar(a).

1. A *local class* at p is a weak class of ideals there, with one of its divisors. Modulo norms of ideals, the extension
   of the divisor to O is the inverse different times some primes that equal their conjugates. We call those its *odd
   primes*.
2. Given the odd primes at every p, and so an ideal D of O, consider the pairs (L, l) of an ideal of O and a wanted
   element with l N(L) = D. Up to isomorphism there are none, or they are one free orbit of Shimura's group. This is
   ``_MaximalPairs``.
3. A pair comes from a given local class when, modulo f, its l agrees with a generator of the divisor up to norms of
   local units of O and up to units of T bar(T). Call the quotient of (O/f)^* by those two groups the *obstructions*. So
   the pairs that come from a choice of local classes are those on which some characters take given values.
4. Such a pair has as many *lifts* as there are elements in the kernel of N from (O/f)^*/T^* to (O/f)^*/(T bar(T))^*.
   Two lifts are isomorphic when they differ by a global unit of norm 1.

Both (3) and (4) divide by the size of a group of characters, which is a sum of local ones. So as in ``_class_sums``,
one total for each lattice of characters is enough. A character is written by its values on one pair, then on generators
of Shimura's group, then on the units of norm 1.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, product
from math import prod
from typing import TYPE_CHECKING, NamedTuple, cast

from ..._support._progress import watched
from .._abelian import Smith, quotient, relations_among, word_in
from .._hermite import Vector, combination, diagonal, vector_sum
from .._integers import prime_divisors, valuation
from .._kernels import GroupMap
from .._linear import Gen, block_diagonal, column
from .._local_factors import weighted_choice
from ._class_sums import Terms, Weighted, characters_of, totals_by_characters
from ._descent import WeakClass
from ._lattices import Lattice
from ._phases import Phases, UnitNorms
from ._products import product_of, quotients

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic

# The positions of some odd primes among the primes of O above p.
OddPrimes = tuple[int, ...]


class _Solution(NamedTuple):
    """The l of one pair: a product in each field, times a word in the ``multipliers`` of ``_MaximalPairs``."""

    products: list[Gen]
    word: Vector


class _MaximalPairs:
    """The pairs of step 2, with L prime to f.

    The l of two pairs differ by a generator of N(L), for an L whose norm is principal. So up to isomorphism they differ
    by a word of phase 0 in the *multipliers*: first the ``elements``, which generate the norms of generators of the
    classes of such L, and then the units. The ``generators`` are a basis of those words, and ``size`` is the order of
    Shimura's group.
    """

    def __init__(self, order: EtaleArithmetic, phases: Phases) -> None:
        self._phases = phases
        self._fields = phases.integers.fields
        self._class_groups = order.picard.ideles.class_groups
        orders = [h for G in self._class_groups for h in G.orders]
        self._norm_map = GroupMap(orders, [self._class(self._norm(e)) for e in diagonal([1] * len(orders))], orders)
        self.elements = [self._generator(self._norm(g)) for g in self._norm_map.kernel_generators]
        self._phases_of_multipliers = [*map(phases.of, self.elements), *phases.of_units]
        self.generators = relations_among(self._phases_of_multipliers, phases.orders)
        all_units = diagonal([1] * len(phases.unit_orders))
        self.norm_one = phases.norm_one(all_units)
        # The group is an extension of the classes of the L that occur, by the units of phase 0 modulo norms.
        missed = quotient([g[: len(self.elements)] for g in self.generators], self._norm_map.kernel_orders)
        classes_that_occur = prod(self._norm_map.kernel_orders) // prod(missed.orders)
        self.size = classes_that_occur * prod(UnitNorms(phases, all_units, all_units).structure.orders)

    def _norm(self, exponents: Vector) -> list[Gen]:
        """Return N(L), for an ideal L in the class with these exponents."""
        given = iter(exponents)
        ideals = [G.ideal([next(given) % h for h in G.orders]) for G in self._class_groups]
        return self._phases.involution.ideal_norms(ideals)

    def _class(self, ideals: Sequence[Gen]) -> list[int]:
        exponents = []
        for F, G, a in zip(self._fields, self._class_groups, ideals):
            if G.orders:
                exponents += F.ideal_class(a).exponents
        return exponents

    def _generator(self, principal_ideals: Sequence[Gen]) -> list[Gen]:
        return [cast(Gen, F.generator(a)) for F, a in zip(self._fields, principal_ideals)]

    def solution(self, ideals: Sequence[Gen]) -> _Solution | None:
        """Return the l of one pair for a given D, if there is one."""
        exponents = self._norm_map.preimage(self._class(ideals))
        if exponents is None:
            return None
        if any(exponents):
            ideals = [F.nf.idealdiv(a, b) for F, a, b in zip(self._fields, ideals, self._norm(exponents))]
        products = self._generator(ideals)
        word = word_in(self._phases_of_multipliers, self._phases.defect(products), self._phases.orders)
        if word is None:
            return None
        return _Solution(products, word)


class _LocalClass(NamedTuple):
    """A local class at p, with what steps 3 and 4 need of it.

    - ``lattices``: its weak class at each singular prime above p
    - ``offset``: the logarithm of the reference generator for its odd primes, divided by the generator of its divisor
    - ``unit_characters``: the values that the characters of (O/f)^*/T^* take on the units of norm 1
    """

    lattices: tuple[Lattice, ...]
    obstructions: Smith
    offset: Vector
    unit_characters: Gen
    lifts: int


class _Prime:
    """The local classes at one prime number p, by their odd primes.

    A *logarithm* has the exponents in the part of (O/f)^* above p, one singular prime after another.
    """

    def __init__(self, owner: PolarizedCount, p: int, progress: bool | None) -> None:
        self._owner = owner
        self._p = p
        self._involution = owner.phases.involution
        self._bar = self._involution.inner
        self._integers = owner.phases.integers
        self._rng = random.Random(0)
        self._degree = p ** valuation(owner.degree, p)
        self.branches = self._integers.branches(p)
        self.factors = [factor for factor in owner.order.local_factors if factor.local.p == p]
        self._locals = [factor.local for factor in self.factors]
        self._orders = [d for local in self._locals for d in local.orders]
        self._starts = [0, *accumulate(len(local.orders) for local in self._locals)]
        # The position of the conjugate of each singular prime.
        primes = [local.prime for local in self._locals]
        self._partners = [primes.index(self._bar.conjugate(P)) for P in primes]
        # A generator need not be prime to f and so has no logarithm, but its quotient by this one has.
        self._references: dict[OddPrimes, list[Gen]] = {}
        self.classes: dict[OddPrimes, list[_LocalClass]] = defaultdict(list)
        for chosen in watched(self._weak_classes(), progress, desc=f"polarisations at {p}"):
            self._add_local_classes(chosen)

    # Logarithms

    def _logarithm(self, products: Sequence[Gen]) -> list[int]:
        return [e for local in self._locals for e in local.logarithm(products)]

    def _placed(self, i: int, exponents: Vector) -> list[int]:
        """Return the logarithm of an element with these exponents at one singular prime, and 1 at the others."""
        logarithm = [0] * len(self._orders)
        logarithm[self._starts[i] : self._starts[i + 1]] = exponents
        return logarithm

    def _units_of(self, rings: Sequence[Lattice]) -> list[list[int]]:
        """Return the logarithms of generators of the units of an over-order, given at each singular prime."""
        return [self._placed(i, v) for i, ring in enumerate(rings) for v in self.factors[i].unit_logarithms(ring)]

    @cached_property
    def _norms(self) -> list[Vector]:
        """The logarithm of N(g), for each generator g of the local units of O."""
        conjugates = []
        for local, partner in zip(self._locals, self._partners):
            for k, g in local.generators:
                j, _ = self._involution.blocks[k]
                _, from_k_to_j = self._involution.blocks[j]
                exponents = self._locals[partner].logarithm(self._integers.only(j, from_k_to_j * g))
                conjugates.append(self._placed(partner, exponents))
        return list(map(vector_sum, diagonal([1] * len(self._orders)), conjugates))

    @cached_property
    def _unit_logarithms(self) -> list[list[int]]:
        """Those of the generators of the global units."""
        count = len(self._integers.units)
        return [[e for local in self._locals for e in local.global_logarithms[i]] for i in range(count)]

    @cached_property
    def _multiplier_logarithms(self) -> list[list[int]]:
        return [*map(self._logarithm, self._owner.pairs.elements), *self._unit_logarithms]

    # Step 1: the weak classes, and their divisors

    def _weak_classes_at_pair(self, i: int) -> Iterator[dict[int, WeakClass]]:
        """Yield the weak classes at a singular prime and at its conjugate that may have divisors.

        If the degree is prime to p, the multiplier ring must be its own conjugate.
        """
        j = self._partners[i]
        at_i = filter(self._owner.admits, self.factors[i].weak_classes)
        if i == j:
            for w in at_i:
                if self._degree > 1 or w.ring.contains(self._bar.matrix * w.ring.matrix):
                    yield {i: w}
            return
        at_j = list(filter(self._owner.admits, self.factors[j].weak_classes))
        if self._degree > 1:
            yield from ({i: w, j: other} for w in at_i for other in at_j)
            return
        by_conjugate_ring = defaultdict(list)
        for other in at_j:
            by_conjugate_ring[self._bar.conjugate(other.ring)].append(other)
        yield from ({i: w, j: other} for w in at_i for other in by_conjugate_ring[w.ring])

    def _weak_classes(self) -> Iterator[list[WeakClass]]:
        """Yield each such choice at all singular primes above p."""
        pairs = [self._weak_classes_at_pair(i) for i, j in enumerate(self._partners) if i <= j]
        for parts in product(*pairs):
            chosen = {i: w for part in parts for i, w in part.items()}
            yield [chosen[i] for i in range(len(self._locals))]

    def _glued(self, lattices: Sequence[Lattice]) -> Lattice:
        """Return the lattice with these parts at the singular primes, which lie in O and are O elsewhere."""
        glued, *others = lattices or [self._integers.ring]
        for lattice in others:
            glued &= lattice
        return glued

    @cached_property
    def _conjugate_branches(self) -> list[int]:
        """The position of the conjugate of each prime of O above p."""
        positions = []
        for branch in self.branches:
            # This element lies in just that one of the primes.
            generator = self._integers.joined(self._integers.padded(branch.component, branch.prime.pr_get_gen()))
            image = self._bar.matrix * generator
            positions.append(next(j for j, b in enumerate(self.branches) if not b.residue_map * image % self._p))
        return positions

    def _local_generator(self, divisor: Lattice, ring: Lattice) -> list[Gen]:
        """Return the components of an element that generates an invertible ideal at p. It has the norm of the ideal."""
        wanted = (divisor.volume / ring.volume).valuation(self._p)
        while True:
            element = divisor.matrix * column(self._rng.randrange(self._p**2) for _ in divisor.matrix)
            norm = self._integers.table.of(element).matdet()
            if norm and norm.valuation(self._p) == wanted:
                return self._integers.components(element)

    def _without_norms(self, generator: list[Gen]) -> tuple[OddPrimes, list[Gen]]:
        """Return the odd primes of an element, and the element divided by a norm that leaves it just those.

        Valuations are counted from that of the inverse different. They are equal at conjugate primes, because the
        conjugate of a polarisation is its negative, and so generates the same ideal.
        """
        fields = self._integers.fields
        odd = []
        halves: list[list[tuple[Gen, int]]] = [[] for _ in fields]
        for i, ((k, prime, _), j) in enumerate(zip(self.branches, self._conjugate_branches)):
            nf = fields[k].nf
            v = int(nf.nfeltval(generator[k], prime) + nf.idealval(nf.nf_get_diff(), prime))
            if i == j:
                half = v // 2
                if v % 2:
                    odd.append(i)
            elif i < j:
                half = v
            else:
                half = 0
            halves[k].append((prime, half))
        root = [product_of([(F.with_valuations(powers), 1)]) for F, powers in zip(fields, halves)]
        return tuple(odd), self._involution.over_norm(generator, root)

    def _add_local_classes(self, chosen: Sequence[WeakClass]) -> None:
        """Add a weak class with each of its divisors."""
        lattices = tuple(w.lattice for w in chosen)
        rings = [w.ring for w in chosen]
        divisors = self._bar.divisors(self._glued(lattices), self._glued(rings), self._degree)
        if not divisors:
            return
        # T bar(T), at each singular prime.
        larger = rings
        if self._degree > 1:
            larger = [self._bar.table.product(T, self._bar.conjugate(rings[j])) for T, j in zip(rings, self._partners)]
        larger_units = self._units_of(larger)
        source = quotient(self._units_of(rings), self._orders)
        target = source if larger == rings else quotient(larger_units, self._orders)
        # The obstructions are the cokernel of N from the source to the target, and the lifts count its kernel.
        obstructions = quotient([*larger_units, *self._norms], self._orders)
        lifts = prod(source.orders) * prod(obstructions.orders) // prod(target.orders)
        norm_one = [combination(u, self._unit_logarithms) for u in self._owner.pairs.norm_one]
        unit_characters = characters_of(source, norm_one)
        larger_ring = self._glued(larger)
        for divisor in divisors:
            odd, generator = self._without_norms(self._local_generator(divisor, larger_ring))
            if odd in self._references:
                offset = self._logarithm(quotients(self._references[odd], generator))
            else:
                self._references[odd] = generator
                offset = [0] * len(self._orders)
            self.classes[odd].append(_LocalClass(lattices, obstructions, offset, unit_characters, lifts))

    # Steps 3 and 4

    def terms(self, odd: OddPrimes, solution: _Solution) -> Terms:
        """Return the local classes with given odd primes, weighted by their lifts, by their lattices of characters."""
        of_products = self._logarithm(quotients(solution.products, self._references[odd]))
        over_reference = vector_sum(of_products, combination(solution.word, self._multiplier_logarithms))
        of_shimura_group = [combination(g, self._multiplier_logarithms) for g in self._owner.pairs.generators]
        terms = defaultdict(list)
        for c in self.classes[odd]:
            characters = characters_of(c.obstructions, [vector_sum(over_reference, c.offset), *of_shimura_group])
            terms[Lattice(block_diagonal([characters, c.unit_characters]))].append((c.lattices, c.lifts))
        return terms


class PolarizedCount:
    """The classes of one degree over an order equal to its conjugate, whose multiplier rings contain ``least``."""

    def __init__(
        self, order: EtaleArithmetic, least: Lattice, phases: Phases, degree: int, progress: bool | None
    ) -> None:
        self.order = order
        self.phases = phases
        self.degree = degree
        self._least = None if least == order.ring else phases.integers.inward * least.matrix
        self.pairs = _MaximalPairs(order, phases)
        # At any other prime there is one local class, with no odd primes.
        primes = sorted({*order.singular_primes(), *prime_divisors(degree)})
        self._primes = [_Prime(self, p, progress) for p in primes]
        # For each D that has pairs, the terms at each prime.
        self._terms = []
        for odd_primes in product(*(P.classes for P in self._primes)):
            solution = self.pairs.solution(self._ideal(odd_primes))
            if solution is not None:
                self._terms.append([P.terms(odd, solution) for P, odd in zip(self._primes, odd_primes)])

    def admits(self, weak_class: WeakClass) -> bool:
        """Return whether the ideals of a local class are ideals of ``least``."""
        return self._least is None or weak_class.ring.contains(self._least)

    def _ideal(self, odd_primes: Sequence[OddPrimes]) -> list[Gen]:
        """Return D: the inverse different times some odd primes above each p."""
        fields = self.phases.integers.fields
        ideals = [F.nf.idealinv(F.nf.nf_get_diff()) for F in fields]
        for P, odd in zip(self._primes, odd_primes):
            for i in odd:
                k, prime, _ = P.branches[i]
                ideals[k] = fields[k].nf.idealmul(ideals[k], prime)
        return ideals

    def _totals(self, *, sample: bool) -> list[tuple[Sequence[Weighted], int]]:
        """Return the number of classes for each D and lattice of characters, after the path of a sample."""
        dimension = 1 + len(self.pairs.generators) + len(self.pairs.norm_one)
        totals: list[tuple[Sequence[Weighted], int]] = []
        for terms in self._terms:
            for characters, total in totals_by_characters(dimension, terms, sample=sample).items():
                # A first pivot below 1 is a character that is trivial on Shimura's group and not on the one pair. Then
                # no pair meets the conditions.
                if characters.matrix[0, 0] == 1:
                    totals.append((total.path, int(self.pairs.size * total.weight * characters.volume)))
        return totals

    @cached_property
    def size(self) -> int:
        """The number of classes."""
        return sum(count for _, count in self._totals(sample=False))

    def random_lattice(self) -> Lattice:
        """Return an ideal in the weak class of a uniformly random polarised class."""
        pieces = []
        for P, local_classes in zip(self._primes, weighted_choice(self._totals(sample=True))):
            pieces += [factor.piece(I) for factor, I in zip(P.factors, weighted_choice(local_classes))]
        return self.order.glue(pieces)
