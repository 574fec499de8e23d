"""A number field Q[y]/(f): its maximal order, class group and units, each computed when it is first needed.

This is the one place that calls PARI's ``nfinit`` and ``bnfinit``. The class group and the units that ``bnfinit`` gives
are right if GRH holds, and ``certify`` proves them. See "Class groups and units" in doc/methods.rst.

An element is a column in PARI's integral basis, or a *product* of powers as in ``_products``. An ideal is PARI's
Hermite form in that basis. The real places are in the order of the real roots of f, as they increase.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import count
from math import factorial
from typing import NamedTuple

from cypari2 import PariError
from sage.all import QQ, RR, RealField

from ..._support._boundary import is_overflow
from ..._support._display import brief, warn
from ..._support._pari import PRECISION, pari, seeded, with_enough_precision
from ..._support._progress import step
from ..._support._types import RealNumber
from .._integers import is_unit_product
from .._linear import Gen, beside, column, integers, integral, inverse, rationals
from .._real_roots import signs_at_roots
from ._lattices import Lattice, span
from ._maximal_order import MaximalOrder, maximal_order
from ._products import exponent_bits, is_unit, log_embedding, multiplied_out, product_of, residues, small_value

# A field with a smaller discriminant takes no time worth a notice.
_QUICK_BITS = 64
_QUICK_PROOF_BITS = 40
_LONG_PROOF_SECONDS = 15
# The seconds that a proof takes for each degree, and each integer up to Minkowski's bound or up to the regulator.
_SECONDS_PER_NORM = 1.5e-6
_SECONDS_PER_REGULATOR = 2e-5
_RECENT = 16

PrimePowers = Sequence[tuple[Gen, int]]


class ClassLogarithm(NamedTuple):
    """An ideal is ``rest``, a product, times the generators of the class group to these ``exponents``."""

    exponents: list[int]
    rest: Gen


def factorisation(powers: PrimePowers) -> Gen:
    """Return PARI's matrix for a product of powers of primes."""
    return pari([column(P for P, _ in powers), column(e for _, e in powers)]).Mat()


def _refined(structure: Gen, bits: int) -> Gen:
    if bits == PRECISION:
        return structure
    return structure.nfnewprec(precision=bits)


def warn_of_long_proof(subject: str, seconds: RealNumber) -> None:
    """Warn if a proof that is about to start is estimated to be long."""
    if seconds > _LONG_PROOF_SECONDS:
        how_long = "minutes" if seconds < 3600 else "hours, or far longer"
        warn(f"proving {subject} may take {how_long}; proof=False assumes GRH instead")


class Field:
    """Use ``field``. PARI's ``bnfinit`` is never called for Q, so each method has its own case for degree 1."""

    def __init__(self, coefficients: tuple[int, ...]) -> None:
        self.degree = len(coefficients) - 1
        self._coefficients = coefficients
        self.polynomial = pari(list(coefficients)).Polrev("y")
        self._certified = self.degree == 1
        self.has_proved_units = self.degree == 1
        self._known_integers = Lattice(pari.matid(self.degree))

    def __repr__(self) -> str:
        return f"the field of {brief(self.polynomial.Vec().Pol())}"

    # The maximal order

    def may_be_hard_to_factor(self) -> bool:
        """Return whether the discriminant of the polynomial is large enough for ``learn_integers`` to be worthwhile."""
        return int(self.polynomial.poldisc()).bit_length() > _QUICK_BITS

    def learn_integers(self, coefficients: Gen) -> None:
        """Take note of some integral elements. Their discriminant can be far smaller than the polynomial's."""
        self._known_integers = span(beside([self._known_integers.matrix, coefficients]), 1)

    @cached_property
    def maximal_order(self) -> MaximalOrder:
        """The maximal order in the powers of y. This factors."""
        return maximal_order(self.polynomial, self._known_integers)

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order. It is given the basis, so it factors nothing."""
        basis, ramified = self.maximal_order
        data = pari([self.polynomial, [b.Polrev("y") for b in basis], ramified])
        return with_enough_precision(lambda bits: data.nfinit(precision=bits))

    @property
    def discriminant(self) -> int:
        return int(self.nf[2])

    @property
    def signature(self) -> list[int]:
        return integers(self.nf.nf_get_sign())

    @property
    def trace_form(self) -> Gen:
        """The Gram matrix of the trace on the integral basis."""
        return self.nf[4][3]

    @cached_property
    def basis(self) -> Gen:
        """The integral basis, as columns of coefficients."""
        return beside(b.Colrev(self.degree) for b in self.nf.nf_get_zk())

    @cached_property
    def coordinates(self) -> Gen:
        """The matrix that takes coefficients to the integral basis."""
        return inverse(self.basis)

    @cached_property
    def scalars(self) -> Gen:
        """The integral basis as a row of numbers that PARI can add and multiply."""
        if self.degree == 1:
            return self.nf.nf_get_zk()
        return self.nf.nf_get_zk() * pari(1).Mod(self.polynomial)

    @cached_property
    def table(self) -> Gen:
        """The matrices of multiplication by the integral basis."""
        basis = list(pari.matid(self.degree))
        return pari([beside(self.as_column(self.nf.nfeltmul(a, b)) for b in basis) for a in basis])

    def as_column(self, x: Gen) -> Gen:
        """Return any form of an element as a column. A product is multiplied out."""
        if x.type() == "t_MAT":
            x = multiplied_out(self.nf, x)
        return self.nf.nfalgtobasis(x)

    # Ideals

    def prime_powers(self, ideal: Gen, p: int) -> list[tuple[Gen, int]]:
        """Return the primes above ``p`` that divide an ideal, with their exponents."""
        powers = [(P, int(self.nf.idealval(ideal, P))) for P in self.nf.idealprimedec(p)]
        return [(P, e) for P, e in powers if e]

    def with_valuations(self, powers: PrimePowers) -> Gen:
        """Return an element with given valuations at some primes, and none negative at the others."""
        if not any(e for _, e in powers):
            return pari(1)
        with seeded():
            return self.nf.idealappr(factorisation(powers))

    def ideal(self, powers: PrimePowers) -> Gen:
        """Return a product of prime powers."""
        if not powers:
            return self.nf.idealhnf(1)
        return self.nf.idealhnf(self.nf.idealfactorback(factorisation(powers)))

    def _coprime_multiplier(self, ideal: Gen, modulus: Gen) -> Gen:
        numerator, denominator = integral(self.nf.idealhnf(ideal))
        with seeded():
            return self.as_column(self.nf.idealcoprime(numerator, modulus)) * denominator

    # The caches are made on demand. Making them with the field would cost half as much as its maximal order.
    @cached_property
    def coprime_multiplier(self) -> Callable[[Gen, Gen], Gen]:
        """Return an element that makes a fractional ideal integral and prime to a modulus."""
        return lru_cache(_RECENT)(self._coprime_multiplier)

    # Signs

    def real_places(self) -> int:
        """Return their number."""
        return self.signature[0]

    def signs(self, x: Gen) -> list[int]:
        """Return, for each real place, 1 if a nonzero element or a product is negative there, and else 0."""
        # Before PARI 2.17, nfeltsign can be wrong for an element with a tiny conjugate. Intervals cannot.
        f = QQ["x"](list(self._coefficients))
        bits = [0] * self.real_places()
        for y, e in zip(*product_of([(x, 1)])):
            if e % 2:
                a = f.parent()(list(rationals(self.basis * self.as_column(y))))
                bits = [bit ^ (sign < 0) for bit, sign in zip(bits, signs_at_roots(a, f))]
        return bits

    def with_signs(self, x: Gen, signs: dict[int, int], m: Gen) -> Gen:
        """Return a nonzero element that is ``x`` modulo the integer ``m``, and has given ``signs`` at some places."""

        def has_signs(y: Gen) -> bool:
            bits = self.signs(y)
            return all(bits[place] == bit for place, bit in signs.items())

        wanted = [1 - 2 * signs.get(place, 0) for place in range(self.real_places())]
        with seeded():
            shift = self.as_column(self.nf.idealchinese([pari(1).factor(), wanted], [])) * m
        if not has_signs(shift):
            raise ArithmeticError(f"PARI found no element with given signs in {self}; please report this input")
        # A large multiple of the shift decides the signs.
        while not x or not has_signs(x):
            x += shift
            shift *= 2
        return x

    def has_negative_norm(self, product: Gen) -> bool:
        """Return whether a product has negative norm."""
        negative_factors = [x for x, e in zip(*product) if e % 2 and self.nf.nfeltnorm(x) < 0]
        return len(negative_factors) % 2 == 1

    # The class group

    def _bits(self) -> int:
        return self.discriminant.bit_length()

    @cached_property
    def bnf(self) -> Gen:
        """PARI's structure for the class group and the units, which is right if GRH holds."""
        nf = self.nf
        with step(f"class group and units of {self}", self._bits() > _QUICK_BITS):
            try:
                return with_enough_precision(lambda bits: _refined(nf, bits).bnfinit(1, precision=bits))
            except PariError as error:
                if is_overflow(error):
                    raise MemoryError(
                        f"the class group of {self} is out of reach: its discriminant has {self._bits()} bits"
                    ) from None
                raise

    def from_bnf(self, compute: Callable[[Gen], Gen]) -> Gen:
        """Apply a function to ``bnf``, at a precision that is high enough for it."""
        bnf = self.bnf
        return with_enough_precision(lambda bits: compute(_refined(bnf, bits)))

    def _proof_seconds(self) -> RealNumber:
        """Return a rough time for the proof, which tries the primes up to Minkowski's bound and up to the regulator."""
        n = self.degree
        r1, r2 = self.signature
        minkowski = RR(abs(self.discriminant)).sqrt() * (4 / RR.pi()) ** r2 * factorial(n) / n**n
        seconds = _SECONDS_PER_NORM * minkowski
        if r1 + r2 > 2:
            seconds += _SECONDS_PER_REGULATOR * RR(self.bnf.bnf_get_reg())
        return n * seconds

    def certify(self) -> None:
        """Prove ``bnf`` without GRH."""
        if self._certified:
            return
        warn_of_long_proof(f"the class group and units of {self}", self._proof_seconds())
        slow = self._bits() > _QUICK_PROOF_BITS
        with step(f"proving the class group of {self} (proof=False assumes GRH instead)", slow):
            if self.from_bnf(lambda bnf: bnf.bnfcertify()) != 1:
                raise ArithmeticError(f"PARI could not prove the class group of {self}")
        self._certified = True
        self.has_proved_units = True

    def class_number(self) -> int:
        """Return the class number."""
        if self.degree == 1:
            return 1
        return int(self.bnf.bnf_get_no())

    def _ideal_class(self, ideal: Gen) -> ClassLogarithm:
        if self.degree == 1:
            return ClassLogarithm([], product_of([(self.nf.idealhnf(ideal)[0, 0], 1)]))
        # The flag asks for the rest in factored form.
        exponents, rest = self.from_bnf(lambda bnf: bnf.bnfisprincipal(ideal, 4))
        return ClassLogarithm(integers(exponents), product_of([(rest, 1)]))

    @cached_property
    def ideal_class(self) -> Callable[[Gen], ClassLogarithm]:
        """Return the class of an ideal, in PARI's generators. The classes of one order ask for the same few."""
        return lru_cache(_RECENT)(self._ideal_class)

    def generator(self, ideal: Gen) -> Gen | None:
        """Return a generator of a fractional ideal as a product, if there is one."""
        ideal = self.nf.idealhnf(ideal)
        least_rational = ideal[0, 0]
        if ideal == least_rational:
            return product_of([(least_rational, 1)])
        exponents, rest = self.ideal_class(ideal)
        if any(exponents):
            return None
        return rest

    # Units

    @cached_property
    def units(self) -> list[Gen]:
        """The fundamental units, then a generator of the roots of unity, as products."""
        if self.degree == 1:
            return [product_of([(pari(-1), 1)])]
        with seeded():
            return [product_of([(u, 1)]) for u in self.bnf.bnfunits()[0]]

    @cached_property
    def unit_orders(self) -> list[int]:
        """Their orders, with 0 for an infinite one."""
        if self.degree == 1:
            return [2]
        return [0] * (len(self.units) - 1) + [int(self.bnf.bnf_get_tu()[0])]

    @cached_property
    def _roots_of_unity(self) -> list[Gen]:
        """The powers of their generator."""
        root = self.as_column(self.units[-1])
        return [self.as_column(self.nf.nfeltpow(root, k)) for k in range(self.unit_orders[-1])]

    @cached_property
    def log_embedding(self) -> Callable[[Gen, int], Gen]:
        """Return the ``log_embedding`` of a product, to some bits."""
        return lru_cache(2 * self.degree)(lambda product, bits: log_embedding(self.nf, product, bits))

    def _left_inverse_of_unit_logarithms(self, bits: int) -> Gen:
        logarithms = beside(log_embedding(self.nf, u, bits) for u in self.units[:-1])
        return (logarithms.mattranspose() * logarithms).matsolve(logarithms.mattranspose())

    @cached_property
    def _unit_coordinates(self) -> Callable[[int], Gen]:
        return lru_cache(4)(self._left_inverse_of_unit_logarithms)

    def _guessed_free_exponents(self, product: Gen, bits: int) -> list[int]:
        """Return the exponents of the product of the fundamental units whose logarithms are nearest to a product's."""
        if len(self.units) == 1:
            return []
        return integers((self._unit_coordinates(bits) * log_embedding(self.nf, product, bits)).round())

    def _exponent_by_residue(self, root_of_unity: Gen) -> int | None:
        """Return the exponent of a product that is known to be a root of unity. They differ modulo a large prime."""
        residue, generator = residues(self.nf, root_of_unity, self._roots_of_unity[1])
        return next((k for k in range(self.unit_orders[-1]) if generator**k == residue), None)

    def _exponent_by_value(self, product: Gen, effort: int) -> int | None:
        """Return the exponent of a product if multiplying it out, with some effort, shows a root of unity."""
        value = small_value(self.nf, product, effort)
        if value is None or self.as_column(value) not in self._roots_of_unity:
            return None
        return self._roots_of_unity.index(self.as_column(value))

    def unit_exponents(self, product: Gen, *, is_known_unit: bool = False) -> list[int] | None:
        """Return the exponents of a product in ``units``, or ``None`` if it is no unit.

        PARI's bnfisunit takes any product for a unit, and rounds unchecked. Here logarithms only make a guess, and what
        is left is checked to be a root of unity. If that fails for a unit, the precision is doubled.
        """
        if self.degree == 1:
            powers = [(QQ(self.as_column(x)[0]), int(e)) for x, e in zip(*product)]
            if not is_unit_product(powers):
                return None
            return [sum(e for q, e in powers if q < 0) % 2]
        first_precision = 64 * (2 + exponent_bits(product) // 64)
        for doublings in count():
            free = self._guessed_free_exponents(product, first_precision << doublings)
            rest = product_of([(product, 1), *((u, -e) for u, e in zip(self.units, free))])
            torsion = None
            if is_known_unit:
                # The logarithms are far more precise than a unit's exponents need, so the rest is a root of unity.
                torsion = self._exponent_by_residue(rest)
            if torsion is None:
                torsion = self._exponent_by_value(rest, effort=1 << doublings)
            if torsion is not None:
                return [*free, torsion]
            if doublings == 0 and not is_unit(self.nf, product):
                break
        return None

    def regulator(self, precision: int) -> RealNumber:
        """Return the regulator as a Sage real."""
        if len(self.units) == 1:
            return RealField(precision).one()
        return RealField(precision)(self.bnf.nfnewprec(precision=precision).bnf_get_reg())

    def zeta_residue(self, precision: int) -> RealNumber:
        """Return the residue of the zeta function, by the class number formula."""
        real = RealField(precision)
        r1, r2 = self.signature
        numerator = 2**r1 * (2 * real.pi()) ** r2 * self.class_number() * self.regulator(precision)
        return numerator / self.unit_orders[-1] / real(abs(self.discriminant)).sqrt()


@lru_cache(maxsize=64)
def _field(coefficients: tuple[int, ...]) -> Field:
    return Field(coefficients)


def field(coefficients: Sequence[int]) -> Field:
    """Return the field of a monic irreducible polynomial. Every one of degree 1 gives the same Q."""
    if len(coefficients) == 2:
        return _field((0, 1))
    return _field(tuple(map(int, coefficients)))
