"""Counting and sampling global classes from local ones. See "Counting classes" in doc/methods.rst.

A local class comes with a subgroup D of (O/f)^*: the determinants of its automorphisms. One choice at each prime is a
*genus*. It holds ``h |(O/f)^* / D|`` classes, divided by the size of the image of the global units in that quotient,
where h is the class number of O.

Write a character of the units by its values in Q/Z on their r generators. The characters that come from the quotient
then form a lattice that contains Z^r, whose volume is 1 over the size of that image. It is the sum of one such lattice
for each prime. So the sum over all genera keeps one total for each lattice of characters.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import prod
from typing import Any, NamedTuple

from sage.misc.prandom import randrange

from ..._support._pari import pari
from .._abelian import Smith, quotient
from .._hermite import Vector
from .._linear import Gen, beside, column
from .._local_factors import weighted_choice
from ._integers import Integers
from ._lattices import Lattice, span
from ._local_order import LocalOrder

# Kinds of local classes, each with its weight.
Weighted = list[tuple[Any, int]]
# For each lattice of characters, the kinds at one prime that give it.
Terms = dict[Lattice, Weighted]


class Total(NamedTuple):
    """The weight of the genera with one lattice. In a sample, ``path`` has a random entry of each prime's ``Terms``."""

    weight: int
    path: tuple[Weighted, ...]


def characters_of(Q: Smith, elements: Sequence[Vector]) -> Gen:
    """Return the Hermite basis of the values that the characters of a finite group take on some elements."""
    coordinates = zip(*map(Q.exponents, elements))
    characters = [column(values) / d for values, d in zip(coordinates, Q.orders)]
    return span(beside([pari.matid(len(elements)), *characters]), 1).matrix


def local_terms(local: LocalOrder, classes: Iterable[tuple[Any, int, Sequence[Vector]]]) -> Terms:
    """Group some kinds of local classes, each given with their number and with generators of D."""
    terms = defaultdict(list)
    for kind, count, subgroup in classes:
        Q = quotient(subgroup, local.orders)
        terms[Lattice(characters_of(Q, local.global_logarithms))].append((kind, count * prod(Q.orders)))
    return terms


def totals_by_characters(dimension: int, factors: Sequence[Terms], *, sample: bool) -> dict[Lattice, Total]:
    """Return the total for each sum of one lattice from each prime. The weights of the primes multiply."""
    totals = {Lattice(pari.matid(dimension)): Total(1, ())}
    for terms in factors:
        following: dict[Lattice, Total] = {}
        for local_characters, kinds in terms.items():
            local_weight = sum(weight for _, weight in kinds)
            for characters, total in totals.items():
                both = characters + local_characters
                weight = total.weight * local_weight
                earlier_weight, path = following.get(both, Total(0, ()))
                # Each path replaces the earlier one with its share of the weight so far, which is fair to all.
                if sample and randrange(earlier_weight + weight) >= earlier_weight:
                    path = (*total.path, kinds)
                following[both] = Total(earlier_weight + weight, path)
        totals = following
    return totals


def count_classes(integers: Integers, factors: Sequence[Terms], *, special: bool = False) -> int:
    """Return the number of classes. With ``special``, one counts twice if no automorphism has determinant -1."""
    h = prod(F.class_number() for F in integers.fields)
    count = 0
    for characters, total in totals_by_characters(len(integers.units), factors, sample=False).items():
        classes = int(h * total.weight * characters.volume)
        # The sign of the norm is one of the characters exactly when it is trivial on the units that lie in D.
        if special and characters.contains(integers.norm_character()):
            classes *= 2
        count += classes
    return count


def random_kinds(integers: Integers, factors: Sequence[Terms]) -> list[Any]:
    """Return the kind at each prime of a uniformly random class."""
    h = prod(F.class_number() for F in integers.fields)
    totals = totals_by_characters(len(integers.units), factors, sample=True)
    path = weighted_choice([(total.path, int(h * total.weight * L.volume)) for L, total in totals.items()])
    return list(map(weighted_choice, path))
