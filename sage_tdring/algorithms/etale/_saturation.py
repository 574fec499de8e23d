"""Proving the units of a number field without its class group. See the end of "Conjugacy" in doc/methods.rst.

PARI's units have finite index, whether or not GRH holds. That index is the quotient of their regulator by the true one,
which is above 1/5 (Friedman, "Analytic formulas for the regulator of a number field"). A prime p does not divide the
index if no product of the units is a p-th power, and power residue symbols show this.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import isqrt

from sage.all import RR, primes

from ..._support._gp import GpFunction
from ..._support._pari import pari, seeded
from ..._support._progress import step
from .._integers import prime_divisors
from .._linear import Gen
from ._fields import Field, warn_of_long_proof

_is_saturated = GpFunction(__file__, "is_saturated")

_INDEX_PER_REGULATOR = 5
# A prime costs about as much here as this many integers below Minkowski's bound do in the proof of the class group.
_COST = 100
_QUICK_BOUND = 10**4
_SECONDS_PER_BOUND = 1e-5


def is_saturated(F: Field, units: Sequence[Gen], p: int) -> bool:
    """Return ``True`` only if no product of the units is a ``p``-th power, unless ``p`` divides all its exponents."""
    data = [[[F.nf.nfbasistoalg(x).lift() for x in elements], exponents.Vec()] for elements, exponents in units]
    with seeded():
        return bool(_is_saturated(F.polynomial, pari(data), p))


def _index_bound(F: Field) -> int:
    return int((F.bnf.bnf_get_reg() * _INDEX_PER_REGULATOR).ceil())


def _prove_index_prime_to(F: Field, suspects: Iterable[int], *, slow: bool) -> None:
    with step(f"proving the units of {F} (proof=False assumes GRH instead)", slow):
        for p in suspects:
            # A root of unity of order prime to p is a p-th power, so it is left out.
            units = F.units[:-1] if F.unit_orders[-1] % p else F.units
            if not is_saturated(F, units, int(p)):
                F.certify()
                return


def certify_image_of_units(F: Field, orders: Sequence[int]) -> None:
    """Prove that ``F.units`` generate the image of all units in any product of cyclic groups of these orders."""
    if F.has_proved_units or len(F.units) == 1:
        return
    bound = _index_bound(F)
    _prove_index_prime_to(F, {p for d in orders for p in prime_divisors(d) if p <= bound}, slow=False)


def certify_units(F: Field) -> None:
    """Prove that ``F.units`` generate all units, here or with the class group, whichever should be quicker."""
    if F.has_proved_units or len(F.units) == 1:
        return
    bound = _index_bound(F)
    if bound * _COST > isqrt(abs(F.discriminant)):
        F.certify()
        return
    warn_of_long_proof(f"the units of {F}", RR(bound) * F.degree * _SECONDS_PER_BOUND)
    _prove_index_prime_to(F, primes(bound + 1), slow=bound > _QUICK_BOUND)
    F.has_proved_units = True
