"""The unit group of the maximal order of one field modulo an ideal, from PARI's ``idealstar``."""

from __future__ import annotations

from copy import copy
from functools import lru_cache, partial
from math import prod

from sage.all import Integer

from ..._support._pari import seeded
from .._linear import Gen, integers
from ._fields import Field, PrimePowers, factorisation
from ._products import product_of

_RECENT = 16


def _logarithm(nf: Gen, structure: Gen, x: Gen) -> list[int]:
    with seeded():
        return integers(nf.ideallog(x, structure))


class UnitsModulo:
    """The units modulo a product of prime powers, as cyclic groups with these ``orders`` and ``generators``."""

    def __init__(self, field: Field, powers: PrimePowers) -> None:
        self.orders: list[int] = []
        self.generators: list[Gen] = []
        # Each element is raised to this power before its logarithm is taken.
        self._power = 1
        if powers:
            with seeded():
                structure = field.nf.idealstar(factorisation(powers), 2)
            self._logarithm = lru_cache(_RECENT)(partial(_logarithm, field.nf, structure))
            self.orders = integers(structure.bid_get_cyc())
            self.generators = list(map(field.as_column, structure.bid_get_gen()))

    def logarithm(self, x: Gen) -> list[int]:
        """Return the exponents of an element or a product that is prime to the modulus."""
        if not self.orders:
            return []
        if self._power == 1 and x.type() != "t_MAT":
            return self._logarithm(x)
        return self._logarithm(product_of([(x, self._power)]))

    def without(self, primes: list[int]) -> UnitsModulo:
        """Return the part whose order is prime to some primes.

        Its ``logarithm`` is that of a power which kills the other part, so PARI does no work there. On this part the
        power is an automorphism, so the orders and quotients of subgroups are right, though the generators are not.
        """
        smaller = copy(self)
        smaller.orders = [int(Integer(d).prime_to_m_part(prod(primes))) for d in self.orders]
        smaller._power = prod(self.orders) // prod(smaller.orders)
        return smaller
