"""The methods of a fractional ideal that compare it with others up to scaling."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import Integer

from .._support import _input
from .._support._help import shows_keywords
from ..algorithms._arithmetic import AnyLattice

if TYPE_CHECKING:
    from .ideal import FractionalIdeal


class _Equivalence:
    """Mixin for ``FractionalIdeal``."""

    @shows_keywords
    def is_principal(
        self: FractionalIdeal,
        certificate: bool = False,
        *,
        narrow: bool = False,
        factored: bool = False,
        proof: bool | None = None,
    ) -> Any:
        r"""
        Return whether one element generates the ideal.

        In `\ZZ^n` nothing is factored. Elsewhere, unless a short vector decides, this needs the class groups
        of the fields, and ``proof`` says whether a "no" is proved without GRH.

        With ``certificate``, return ``(True, generator)`` or ``(False, None)``. With ``factored``, the generator is
        a list of small elements with exponents, which serves when it is too large to multiply out. With ``narrow``,
        the generator must be totally positive.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: I = R.ideal(11, x - 5)
            sage: I.is_principal(certificate=True)
            (False, None)
            sage: (I * R.ideal(11, x) * R.ideal(11, x - 12)).is_principal(certificate=True)
            (True, 11)
        """
        return self._answer(self._arithmetic.ring, certificate, narrow, factored, proof)

    @shows_keywords
    def is_equivalent(
        self: FractionalIdeal,
        other: Any,
        certificate: bool = False,
        *,
        narrow: bool = False,
        factored: bool = False,
        proof: bool | None = None,
    ) -> Any:
        r"""
        Return whether `I = kJ` for some `k`, at the cost of :meth:`is_principal`.

        With ``certificate``, return ``(True, k)`` or ``(False, None)``; with ``factored``, `k` is a list of powers.
        With ``narrow``, `k` must be totally positive.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: J = R.ideal(5, x)
            sage: (J * (x - 1)).is_equivalent(J, certificate=True)
            (True, x - 1)
        """
        return self._answer(self.parent()._representing(other)._lattice, certificate, narrow, factored, proof)

    def _answer(
        self: FractionalIdeal, other: AnyLattice, certificate: bool, narrow: bool, factored: bool, proof: bool | None
    ) -> Any:
        certificate, factored = _input.flag(certificate, "certificate"), _input.flag(factored, "factored")
        proof = _input.proof_flag(proof)
        if _input.flag(narrow, "narrow"):
            expand = certificate and not factored
            powers = self._arithmetic.positive_ratio(self._lattice, other, proof=proof, expand=expand)
        elif factored:
            powers = self._arithmetic.factored_ratio(self._lattice, other, proof=proof)
        else:
            k = self._arithmetic.ratio(self._lattice, other, proof=proof, expand=certificate)
            powers = None if k is None else [(k, 1)]
        if not (certificate or factored):
            return powers is not None
        if powers is None:
            return False, None
        found = [(self._order._element(v), Integer(e)) for v, e in powers]
        return True, found if factored else found[0][0]

    def is_weakly_equivalent(self: FractionalIdeal, other: Any) -> bool:
        r"""
        Return whether the ideals are isomorphic at every prime, that is, `1 \in (I : J)(J : I)`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: I = R.ideal(11, x - 5)
            sage: I.is_weakly_equivalent(R.ideal(1)), I.is_equivalent(R.ideal(1))
            (True, False)
        """
        return self._arithmetic.is_weakly_equivalent(self._lattice, self.parent()._representing(other)._lattice)

    def ideal_class_log(self: FractionalIdeal, proof: bool | None = None) -> list[Integer]:
        r"""
        Return the exponents of the class of an invertible ideal, in the generators of the class group.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5")
            sage: R.ideal(2, x + 1).ideal_class_log(), R.ideal(x).ideal_class_log()
            ([1], [0])
        """
        return list(self._order.class_group(proof)(self).exponents())

    def reduce_equiv(self: FractionalIdeal) -> FractionalIdeal:
        r"""
        Return an equivalent integral ideal of small norm. This factors nothing and needs no class group.

        In an imaginary quadratic order the result has the least norm in its class, and depends only on the class, so
        ``==`` compares classes. Elsewhere two equivalent ideals can reduce to different ones.

        EXAMPLES:

        Square an ideal a hundred times, in an order whose conductor has 78 digits::

            sage: from sage_tdring import NumberRing
            sage: f = next_prime(2^256); R = NumberRing(polygen(ZZ)^2 + f^2)
            sage: I = R.primes_above(5)[0]
            sage: for _ in range(100):
            ....:     I = (I * I).reduce_equiv()
            sage: I.norm() < 2 * f, (I * I.conjugate()).reduce_equiv()
            (True, Fractional ideal (1))
        """
        reduced = self.parent()._from_lattice(self._arithmetic.reduced_ideal(self._lattice))
        return self if self.norm() < reduced.norm() and self.is_integral() else reduced

    def coprime_representative(self: FractionalIdeal, m: Any, certificate: bool = False) -> Any:
        r"""
        Return an equivalent integral ideal of norm prime to `m` and prime to the conductor.

        This ideal must be invertible. With ``certificate``, also return `k` with the result `kI`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: I = R.ideal(11, x - 5)
            sage: J = I.coprime_representative(11 * 13); J, J.norm(), J.is_equivalent(I)
            (Fractional ideal (37, x - 12), 37, True)
        """
        m, certificate = abs(_input.integer(m, "the modulus")), _input.flag(certificate, "certificate")
        if not m:
            raise ValueError("the modulus must not be zero")
        self._require_invertible("no equivalent ideal is prime to the conductor")
        k = self._arithmetic.small_multiplier(self._lattice, m)
        return (self._scaled(k), self._order._element(k)) if certificate else self._scaled(k)
