"""The units of an order S with a large conductor, where O has at most one fundamental unit. No logarithm is taken.

A unit of O lies in S if its residue does, modulo an integer m with mO inside S. The roots of unity are tried one by
one. The fundamental unit has an order modulo those and the units of S, which divides the index of (S/f)^* in (O/f)^*.
Only finding it from that multiple needs any factoring beyond the conductor's. See "Class groups and units" in
doc/methods.rst.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from math import prod

from sage.all import Integer, cyclotomic_value, divisors

from ..._support._pari import gp
from .._hermite import Hermite, hermite
from .._integers import prime_divisors, valuation
from .._linear import Gen, modulo
from .._trees import box
from ._fields import Field
from ._integers import FieldUnit, Integers
from ._lattices import Lattice
from ._local_order import LocalOrder
from ._products import merged

# Modulo a smaller conductor, logarithms are immediate.
_LARGE_CONDUCTOR = 2**32
_MOST_ROOTS = 1024


def local_index_factors(order: Lattice, locals_: Sequence[LocalOrder]) -> Counter[int]:
    """Return the index of (S/f)^* in (O/f)^*, as powers of the singular primes and of cyclotomic values at them.

    A finite ring has its size times the product of the (p^d - 1)/p^d units, over the degrees d of its residue fields.
    """
    powers = Counter({local.p: valuation(int(order.volume), local.p) for local in locals_})

    def multiply_by_share_of_units(p: int, degree: int, exponent: int) -> None:
        powers[p] -= exponent * degree
        for d in divisors(degree):
            powers[int(cyclotomic_value(d, p))] += exponent

    for local in locals_:
        multiply_by_share_of_units(local.p, local.residue_degree, -1)
        for branch in local.branches:
            multiply_by_share_of_units(local.p, branch.degree, 1)
    return Counter({n: e for n, e in powers.items() if e > 0})


def _residue(F: Field, unit: Gen, primes: Sequence[int], m: Gen) -> Gen:
    """Return a unit modulo an integer with these primes, from a product whose factors need not be prime to it."""
    above = [P for p in primes for P in F.nf.idealprimedec(p)]

    @cache
    def uniformizer(k: int) -> Gen:
        return F.with_valuations([(P, int(j == k)) for j, P in enumerate(above)])

    value = modulo(F.table[0], m)
    for x, e in zip(*merged(unit)):
        # The valuations add up to 0, so taking them out of each factor leaves the product as it is.
        for k, P in enumerate(above):
            v = F.nf.nfeltval(x, P)
            if v:
                x = F.nf.nfeltmul(x, F.nf.nfeltpow(uniformizer(k), -v))
        base = F.as_column(F.nf.nfeltpow(x, e.sign()))
        value *= modulo(F.table * base, m) ** abs(e)
    return value[0].lift()


def _order_modulo(M: Gen, is_trivial: Callable[[Gen], bool], factors: Counter[int]) -> int:
    """Return the least power of a matrix that lies in a subgroup, given a multiple of it as a product."""
    multiple = Integer(prod(n**e for n, e in factors.items()))
    primes = set()
    for n in factors:
        # A number that is prime to the order need not be factored.
        if not is_trivial(M ** multiple.prime_to_m_part(n)):
            primes.update(prime_divisors(n))
    order = 1
    for ell in primes:
        power = M ** multiple.prime_to_m_part(ell)
        while not is_trivial(power):
            power = power**ell
            order *= ell
    return order


def unit_relations(integers: Integers, order: Lattice, locals_: Sequence[LocalOrder]) -> Hermite | None:
    """Return the Hermite basis of the exponents of the units of an order inside O, or ``None`` if logarithms must."""
    m = order.exponent
    if m < _LARGE_CONDUCTOR:
        return None
    torsion = integers.torsion_orders
    if len(integers.fundamental_units) > 1 or prod(torsion) > _MOST_ROOTS:
        return None
    primes = sorted({local.p for local in locals_})

    def matrix_modulo_m(unit: FieldUnit) -> Gen:
        residue = _residue(integers.fields[unit.component], unit.value, primes, m)
        return modulo(integers.table.of(integers.joined(integers.padded(unit.component, residue))), m)

    generators = [matrix_modulo_m(u) for u in integers.units[: len(torsion)]]
    roots_of_unity = {
        word: gp("(M, e, v) -> factorback(M, e) * v", generators, list(word), integers.table.one)
        for word in box(torsion)
    }

    def completions(M: Gen) -> list[tuple[int, ...]]:
        """Return the words of the roots of unity that multiply a unit into the order."""
        return [word for word, root in roots_of_unity.items() if order.contains((M * root).lift())]

    torsion_basis = hermite(completions(generators[0] ** 0), torsion)
    if not integers.fundamental_units:
        return torsion_basis
    fundamental = matrix_modulo_m(integers.fundamental_units[0])
    d = _order_modulo(fundamental, lambda M: bool(completions(M)), local_index_factors(order, locals_))
    relations = [(*b, 0) for b in torsion_basis]
    relations.append((*completions(fundamental**d)[0], d))
    return hermite(relations, [*torsion, d * prod(torsion)])
