r"""
Products of groups `(\ZZ/m)^\times`

Section 5 describes the class group as a quotient of such a product.

EXAMPLES::

    sage: from sage_tdring import theorems
    sage: theorems.residue_units(5, 7, 12).gens_orders()
    (2, 2, 2, 12)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd, prod
from typing import Any

from sage.all import Integer
from sage.misc.cachefunc import weak_cached_function

from .._support import _input
from .._support._boundary import guarded
from .._support._display import brief, brief_integer
from .._support._pari import pari
from ..algorithms._abelian import smith
from ..algorithms._hermite import combination, diagonal
from ..groups.unit_group import Unit, UnitGroup


class _Residues(Unit):
    """An element that prints, compares and unpacks as its value, which is how the paper writes it."""

    def _repr_(self) -> str:
        return repr(self.value())

    def __iter__(self) -> Iterator[Integer]:
        return iter(self.value())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (tuple, int, Integer)):
            return super().__eq__(other)
        try:
            return self.value() == self.parent()._as_value(other)
        except (TypeError, ValueError):
            return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.value())


class _ResidueUnits(UnitGroup):
    Element = _Residues

    def _as_value(self, x: Any) -> Integer | tuple[Integer, ...]:
        return _written(_residues_of(x, self._recipe[1]))


def _name(moduli: Sequence[int]) -> str:
    return " x ".join(f"Z/{brief_integer(m)}" for m in moduli)


def _written(residues: Sequence[int]) -> Integer | tuple[Integer, ...]:
    return Integer(residues[0]) if len(residues) == 1 else tuple(map(Integer, residues))


def _residues_of(x: Any, moduli: Sequence[int]) -> list[int]:
    residues = [_input.integer(u, "a residue") for u in (x if _input.is_sequence(x) else [x])]
    if len(residues) != len(moduli) or any(gcd(u, m) > 1 for u, m in zip(residues, moduli)):
        raise ValueError(f"{brief(x)} is not a unit of {_name(moduli)}")
    return [u % m for u, m in zip(residues, moduli)]


def residue_units(*moduli: Any) -> UnitGroup:
    r"""
    Return the product of the `(\ZZ/m)^\times`, by generators and relations.

    The value of an element is its tuple of residues, or its residue if there is one modulus. It prints as
    that value.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: G = theorems.residue_units(15, 4)
        sage: g = G.from_value((2, -1)); g.order(), g^3
        (4, (8, 3))
        sage: (7, 1) in G, (5, 1) in G
        (True, False)
    """
    return _residue_units(tuple(_input.integer(m, "a modulus", least=1) for m in moduli))


@weak_cached_function
@guarded
def _residue_units(moduli: tuple[int, ...]) -> UnitGroup:
    groups = [pari(m).znstar(1) for m in moduli]
    # Each cyclic factor: the modulus it belongs to, its order and its generator.
    cyclic = [(k, int(d), int(g)) for k, G in enumerate(groups) for d, g in zip(G.bid_get_cyc(), G.bid_get_gen())]
    structure = smith(diagonal([d for _, d, _ in cyclic]))

    def value(exponents: Sequence[int]) -> Any:
        word = list(zip(cyclic, combination(exponents, structure.generators)))
        return _written([prod(pow(g, e, m) for (k, _, g), e in word if k == i) % m for i, m in enumerate(moduli)])

    @guarded
    def logarithm(x: Any) -> list[int]:
        terms = zip(_residues_of(x, moduli), moduli, groups)
        return structure.exponents([int(e) for u, m, G in terms if m > 2 for e in pari(u).znlog(G)])

    return _ResidueUnits(_name(moduli), structure.orders, value, logarithm, (residue_units, moduli))
