"""The structure of a finite abelian group with many generators, found one prime at a time.

Elements and the result are as in ``_abelian``. See "Lattices and abelian groups" in doc/common_methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ._abelian import Smith, reduce_exponents
from ._hermite import Vector, combination, diagonal, hermite
from ._integers import prime_divisors, valuation


def _plus_multiple(u: Vector, c: int, v: Vector, modulus: int) -> Vector:
    if not c:
        return u
    return [(x + c * y) % modulus for x, y in zip(u, v)]


def _entry_outside(rows: Sequence[Vector], columns: Sequence[int], divisor: int) -> tuple[int | None, int]:
    """Return the row and the column of an entry that is no multiple of the divisor, or ``None`` and any column."""
    for k, row in enumerate(rows):
        for j in columns:
            if row[j] % divisor:
                return k, j
    return None, columns[0]


def _modulo_prime_power(rows: list[Vector], size: int, ell: int, modulus: int) -> Smith:
    """Return the structure of (Z/modulus)^size modulo some rows, for a power of the prime ``ell``.

    An entry of least valuation divides all others. So it clears its row and its column, and no entry grows.
    """
    # Column j stands for the element generators[j], and projections[j] gives its coefficient in a vector.
    generators: list[Vector] = list(diagonal([1] * size))
    projections = list(generators)
    remaining = list(range(size))
    structure = Smith([], [], [])
    order = 1
    while remaining:
        # The least valuation never falls, so we look for the last one first.
        k, j = _entry_outside(rows, remaining, min(order * ell, modulus))
        if k is None and order < modulus:
            order *= ell
            continue
        remaining.remove(j)
        if k is not None:
            unit = pow(rows[k][j] // order, -1, modulus)
            pivot_row = [x * unit % modulus for x in rows.pop(k)]
            rows = [_plus_multiple(row, -(row[j] // order), pivot_row, modulus) for row in rows]
            # The relation says that the order kills g_j plus the sum of the c g_i. That sum is the new g_j.
            for i in remaining:
                c = pivot_row[i] // order
                generators[j] = _plus_multiple(generators[j], c, generators[i], modulus)
                projections[i] = _plus_multiple(projections[i], -c, projections[j], modulus)
        if order > 1:
            structure.orders.append(order)
            structure.generators.append(generators[j])
            structure.projections.append(projections[j])
    return structure


def _primary_part(relations: Sequence[Vector], orders: Vector, ell: int) -> Smith:
    """Return the part of the quotient at the prime ``ell``."""
    active = [i for i, d in enumerate(orders) if d % ell == 0]
    parts = [ell ** valuation(orders[i], ell) for i in active]
    rows: list[Vector] = [[relation[i] % q for i, q in zip(active, parts)] for relation in relations]
    small = _modulo_prime_power(list(hermite(rows, parts)), len(active), ell, max(parts))

    def spread(v: Vector) -> list[int]:
        """Put each entry in its place, and make it 0 at the other primes."""
        entries = [0] * len(orders)
        for i, q, x in zip(active, parts, v):
            cofactor = orders[i] // q
            entries[i] = x * cofactor * pow(cofactor, -1, q)
        return entries

    # A projection is well defined on each cyclic factor, so this does not change its values modulo its order.
    return Smith(small.orders, list(map(spread, small.generators)), list(map(spread, small.projections)))


def quotient_by_primes(relations: Sequence[Vector], orders: Vector) -> Smith:
    """Return a finite ``quotient``, with other generators. The orders are factored.

    With many generators this is far quicker, because the entries of PARI's Smith form grow.
    """
    primes = sorted({ell for d in set(orders) for ell in prime_divisors(d)})
    parts = [_primary_part(relations, orders, ell) for ell in primes]
    structure = Smith([], [], [])
    # The k-th largest invariant factor joins the k-th largest cyclic factor of each part.
    for k in range(max((len(part.orders) for part in parts), default=0), 0, -1):
        present = [part for part in parts if len(part.orders) >= k]
        d = prod(part.orders[-k] for part in present)
        cofactors = [d // part.orders[-k] for part in present]
        idempotents = [c * pow(c, -1, d // c) for c in cofactors]
        generator = combination([1] * len(present), [part.generators[-k] for part in present])
        projection = combination(idempotents, [part.projections[-k] for part in present])
        structure.orders.append(d)
        structure.generators.append(reduce_exponents(generator, orders))
        structure.projections.append([x % d for x in projection])
    return structure
