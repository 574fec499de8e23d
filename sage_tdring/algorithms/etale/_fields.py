"""A number field: its maximal order, class group and units, each computed when it is first needed.

An element is a column in PARI's integral basis, or a *product*: a matrix of elements and exponents,
which keeps a huge unit small.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

from ..._support._display import brief
from ..._support._progress import step
from .._integers import prime_divisors
from .._linear import Gen, below, beside, column, integers
from .._pari import pari, seeded

# A field with a smaller discriminant takes no time worth a notice.
_QUICK_BITS = 64
_QUICK_PROOF_BITS = 40


def product_of(factors: Sequence[tuple[Gen, int]]) -> Gen:
    """Return a product of powers of elements and products, not multiplied out."""
    parts = [
        beside([x[0], x[1] * e]) if x.type() == "t_MAT" else pari.matrix(1, 2, [x, e])
        for x, e in factors
        if e and (x.type() != "t_MAT" or (len(x) and x.nrows()))
    ]
    return below(parts) if parts else pari.matrix(1, 2, [1, 1])


class Field:
    """Use ``field``."""

    def __init__(self, coefficients: tuple[int, ...]) -> None:
        self.degree = len(coefficients) - 1
        self.polynomial = pari(list(coefficients)).Polrev("y")
        self._certified = self.degree == 1

    def __repr__(self) -> str:
        return f"the field of {brief(self.polynomial.subst('y', 'x'))}"

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order. This factors the discriminant."""
        primes = prime_divisors(abs(int(self.polynomial.poldisc())))
        with seeded():
            return pari([self.polynomial, primes]).nfinit() if primes else self.polynomial.nfinit()

    @cached_property
    def basis(self) -> Gen:
        """The integral basis, as columns of coefficients."""
        return beside(b.Colrev(self.degree) for b in self.nf.nf_get_zk())

    @cached_property
    def coordinates(self) -> Gen:
        """The matrix that takes coefficients to the integral basis."""
        return self.basis**-1

    @cached_property
    def scalars(self) -> Gen:
        """The integral basis as a row of numbers that PARI can add and multiply."""
        return self.nf.nf_get_zk() * (pari(1).Mod(self.polynomial) if self.degree > 1 else 1)

    @cached_property
    def table(self) -> Gen:
        """The matrices of multiplication by the integral basis."""
        basis = list(pari.matid(self.degree))
        return pari([beside(self.as_column(self.nf.nfeltmul(a, b)) for b in basis) for a in basis])

    def as_column(self, x: Gen) -> Gen:
        """Return any form of an element as a column. A product is multiplied out."""
        return self.nf.nfalgtobasis(self.nf.nffactorback(x) if x.type() == "t_MAT" else x)

    def _bits(self) -> int:
        return int(self.nf[2]).bit_length()

    @cached_property
    def bnf(self) -> Gen:
        """PARI's structure for the class group and the units, which is right if GRH holds."""
        nf = self.nf
        with seeded(), step(f"class group and units of {self}", self._bits() > _QUICK_BITS):
            return nf.bnfinit(1)

    def certify(self) -> None:
        """Prove ``bnf`` without GRH."""
        if not self._certified:
            bnf, slow = self.bnf, self._bits() > _QUICK_PROOF_BITS
            with seeded(), step(f"proving the class group of {self} (proof=False assumes GRH instead)", slow):
                if bnf.bnfcertify() != 1:
                    raise ArithmeticError(f"PARI could not prove the class group of {self}")
            self._certified = True

    def assumes_grh(self) -> bool:
        """Return whether ``bnf`` has not been proved."""
        return not self._certified

    def class_number(self) -> int:
        """Return the class number."""
        return int(self.bnf.bnf_get_no()) if self.degree > 1 else 1

    @cached_property
    def units(self) -> list[Gen]:
        """The fundamental units, then a generator of the roots of unity."""
        with seeded():
            return [product_of([(u, 1)]) for u in (self.bnf.bnfunits()[0] if self.degree > 1 else [pari(-1)])]

    @cached_property
    def unit_orders(self) -> list[int]:
        """Their orders."""
        return [0] * (len(self.units) - 1) + [int(self.bnf.bnf_get_tu()[0]) if self.degree > 1 else 2]

    def unit_exponents(self, unit: Gen) -> list[int]:
        """Return the exponents of a unit in ``units``."""
        if self.degree == 1:
            return [int(self.as_column(unit)[0] < 0)]
        with seeded():
            return integers(self.bnf.bnfisunit(unit, self.bnf.bnfunits()).lift())

    def generator(self, ideal: Gen) -> Gen | None:
        """Return a generator of a fractional ideal as a product, if there is one."""
        ideal = self.nf.idealhnf(ideal)
        if ideal.matisdiagonal() and ideal[0, 0] == ideal[self.degree - 1, self.degree - 1]:
            return product_of([(ideal[0, 0], 1)])
        with seeded():
            exponents, generator = self.bnf.bnfisprincipal(ideal, 4)
        return None if any(exponents) else product_of([(generator, 1)])

    def has_negative_norm(self, product: Gen) -> bool:
        """Return whether a product has negative norm."""
        return sum(int(e) for x, e in zip(*product) if e % 2 and self.nf.nfeltnorm(x) < 0) % 2 == 1

    def factors(self, ideal: Gen, primes: Sequence[int]) -> Gen:
        """Return the factorisation of the part of an integral ideal above some primes."""
        found = [(P, e) for p in primes for P in self.nf.idealprimedec(p) if (e := self.nf.idealval(ideal, P))]
        return pari([column(P for P, _ in found), column(e for _, e in found)]).Mat()


@lru_cache(maxsize=64)
def _field(coefficients: tuple[int, ...]) -> Field:
    return Field(coefficients)


def field(coefficients: Sequence[int]) -> Field:
    """Return the field of a monic irreducible polynomial. Every one of degree 1 gives the same Q."""
    return _field(tuple(map(int, coefficients)) if len(coefficients) > 2 else (0, 1))


class UnitsModulo:
    """The units of the maximal order modulo the part of an ideal above some primes."""

    def __init__(self, field: Field, ideal: Gen, primes: Sequence[int]) -> None:
        self._nf, factors = field.nf, field.factors(ideal, primes)
        self.orders: list[int] = []
        if len(factors[0]):
            with seeded():
                self._bid = self._nf.idealstar(factors, 1)
            self.orders = integers(self._bid.bid_get_cyc())

    def logarithm(self, x: Gen) -> list[int]:
        """Return the exponents of an element or a product that is prime to the modulus."""
        if not self.orders:
            return []
        with seeded():
            return integers(self._nf.ideallog(product_of([(x, 1)]), self._bid))
