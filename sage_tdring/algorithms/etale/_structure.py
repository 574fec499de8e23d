"""The invariant factors of a class group, without the discrete logarithms that only its generators need.

Let G be the units of O modulo the conductor and the order's own units. Let l be a large prime that divides no class
number of a field, lies under no singular prime, and divides the order of no residue field's units twice. Then the
l-part of G is a vector space over F_l, and that of the class group is its quotient by the global units. If G has a line
there, or O has at most one fundamental unit, the dimension of the quotient depends only on whether all those units
vanish in it. See the end of "Class groups and units" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm, prod

from sage.all import cyclotomic_value, divisors

from .._integers import prime_divisors, valuation
from .._linear import Gen
from ._ideles import IdeleClasses, LocalQuotient, Places
from ._integers import Integers
from ._local_order import LocalOrder

# A logarithm in a group of smaller prime order is immediate.
_LARGE_PRIME = 2**32


def _large_primes(locals_: Sequence[LocalOrder]) -> list[int]:
    """Return those that divide some p^f - 1. Its cyclotomic factors are far easier to factor."""
    values = set()
    for local in locals_:
        values |= {int(cyclotomic_value(d, local.p)) for branch in local.branches for d in divisors(branch.degree)}
    return sorted({ell for n in values if n > _LARGE_PRIME for ell in prime_divisors(n) if ell > _LARGE_PRIME})


def _with_factors(invariants: list[int], ell: int, rank: int) -> list[int]:
    """Return the invariant factors of the product with (Z/l)^rank, for a group of order prime to l."""
    padded = [1] * (rank - len(invariants)) + invariants
    unchanged = len(padded) - rank
    return padded[:unchanged] + [d * ell for d in padded[unchanged:]]


def invariant_factors(
    integers: Integers, conductor: Sequence[Gen], locals_: Sequence[LocalOrder], places: Places
) -> list[int] | None:
    """Return them, or ``None`` if no logarithm can be spared."""
    residue_orders = [local.p**branch.degree - 1 for local in locals_ for branch in local.branches]
    if max(residue_orders, default=0) < _LARGE_PRIME:
        return None
    # Up to powers of the singular primes, this is the order of G.
    size = prod(residue_orders) // prod(local.p**local.residue_degree - 1 for local in locals_)
    excluded = prod(F.class_number() for F in integers.fields) * prod(local.p for local in locals_)
    fundamental_units = integers.fundamental_units

    def can_be_spared(ell: int) -> bool:
        if excluded % ell == 0 or any(q % ell**2 == 0 for q in residue_orders):
            return False
        return size % ell**2 != 0 or len(fundamental_units) <= 1

    spared = list(filter(can_be_spared, _large_primes(locals_)))
    if not spared:
        return None
    smaller = [local.without(spared) for local in locals_]
    quotients = [LocalQuotient(local, local.unit_quotient) for local in smaller]
    invariants = IdeleClasses(integers, conductor, quotients, places).structure.orders
    for ell in spared:
        rank = valuation(size, ell)
        if rank == 0:
            continue
        # This power keeps the l-part of each residue, and kills the rest.
        exponent = lcm(*residue_orders) // ell
        if not all(local.has_residue_of(u, exponent) for u in fundamental_units for local in locals_):
            rank -= 1
        invariants = _with_factors(invariants, ell, rank)
    return invariants
