r"""
Why two matrices are not conjugate, or not shift equivalent

EXAMPLES::

    sage: from sage_tdring import conjugacy_obstruction
    sage: why = conjugacy_obstruction([[1, 2], [0, 1]], [[1, 4], [0, 1]]); why
    A and B are not conjugate over Z_2, and so not over Z: the cokernel of A - 1 is Z/2 + Z, and that of B - 1 is
    Z/4 + Z.
    sage: why.kind, why.prime, why.factor
    ('local', 2, x - 1)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import gcd, lcm
from typing import Any

from sage.all import QQ, Integer
from sage.structure.sage_object import SageObject

from .._support._display import brief, brief_integer, runs
from ..algorithms._integers import prime_divisors, small_prime_divisors

_KINDS = {"polynomial": "rational", "jordan": "rational", "smith": "local", "local": "local", "sign": "determinant"}
_KINDS |= {"signature": "symplectic", "norms": "symplectic", "moved": "symplectic"}
_LOCALLY = "A and B are conjugate over Z_p for every prime p, but not over Z"


def _group(divisors: Sequence[int]) -> str:
    def show(d: int, count: int) -> str:
        cyclic = f"Z/{brief_integer(d)}" if d else "Z"
        return cyclic if count == 1 else f"({cyclic})^{count}" if d else f"Z^{count}"

    return " + ".join(show(*run) for run in runs(d for d in divisors if d != 1)) or "0"


class ConjugacyObstruction(SageObject):
    r"""
    A proof that two matrices are not conjugate. It prints as a sentence, and has these fields:

    - ``kind`` -- ``"rational"`` if they are not similar over `\QQ`; ``"local"`` if they are, but are not
      conjugate over some `\ZZ_p`; ``"global"`` if they are conjugate over every `\ZZ_p` but not over `\ZZ`;
      ``"determinant"`` if they are conjugate in GL but not in SL; ``"symplectic"`` if the form shows that they are
      not conjugate in Sp
    - ``prime`` -- for ``"local"``, such a `p`, and otherwise ``None``
    - ``factor`` -- the factor of the characteristic polynomial that shows the difference, or ``None``
    - ``method`` -- the test that failed: ``"polynomial"``, ``"jordan"``, ``"smith"``, ``"local"``,
      ``"steinitz"``, ``"units"``, ``"forms"``, ``"sign"``, ``"signature"``, ``"norms"`` or ``"moved"``
    - ``assumes_grh`` -- whether the proof rests on GRH, as it can with ``proof=False``

    EXAMPLES::

        sage: from sage_tdring import conjugacy_obstruction
        sage: why = conjugacy_obstruction([[0, -5], [1, 0]], [[-1, -3], [2, 1]])
        sage: why.kind, why.method, why.factor, why.assumes_grh
        ('global', 'steinitz', x^2 + 5, False)
    """

    def __init__(
        self,
        method: str,
        factor: Sequence[int] | None = None,
        details: Any = None,
        prime: int | None = None,
        assumes_grh: bool = False,
        scale: int = 1,
        entry: Sequence[Any] | None = None,
    ) -> None:
        self._entry = None if entry is None else tuple(entry)
        self._data = method, factor, details, prime, assumes_grh, scale
        self.method = method
        self.kind = _KINDS.get(method, "global")
        self.assumes_grh = assumes_grh
        self._details = details
        self._prime = prime
        self._scale = scale
        # The algorithms saw the matrices times ``scale``.
        self._scaled_factor = None if factor is None else QQ["x"](list(factor))
        self.factor = None if factor is None else QQ["x"]([c * scale**k for k, c in enumerate(factor)]).monic()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self._data, self._entry)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ConjugacyObstruction) and type(other) is type(self) and self._data == other._data

    def __hash__(self) -> int:
        return hash((self.method, self.factor))

    @cached_property
    def _smith_defect(self) -> tuple[list[int], int]:
        """The small primes at which the two Smith forms differ, and an integer that holds the others."""
        return small_prime_divisors(lcm(*[lcm(a, b) // gcd(a, b) for a, b in zip(*self._details[1:]) if a]))

    @cached_property
    def prime(self) -> Integer | None:
        r"""
        A prime at which the matrices are not conjugate, or ``None``. Finding a large one can take factoring.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_obstruction
            sage: conjugacy_obstruction([[0, 1], [0, 0]], [[0, 1000003], [0, 0]]).prime
            1000003
        """
        return self._find_prime()

    def _find_prime(self) -> Integer | None:
        if self.method != "smith":
            return self._prime and Integer(self._prime)
        small, rest = self._smith_defect
        return Integer((small or prime_divisors(rest))[0])

    def _smith_sentence(self) -> str:
        k, first, second = self._details
        small, rest = self._smith_defect
        where = f"Z_{self.prime}" if small or rest < 2**100 else f"Z_p for any prime p that divides {brief(rest)}"

        def value(name: str) -> str:
            text = brief(self._scaled_factor).replace("x", name if self._scale == 1 else f"({self._scale}*{name})")
            return text if k == 1 else f"{text}^{k}" if text == name else f"({text})^{k}"

        return (
            f"A and B are not conjugate over {where}, and so not over Z: the cokernel of {value('A')} is "
            f"{_group(first)}, and that of {value('B')} is {_group(second)}"
        )

    def _sentence(self) -> str:
        details, g = self._details, brief(self.factor)
        if self.method == "smith":
            return self._smith_sentence()
        if self.method == "polynomial":
            first, second = (brief(QQ["x"](list(f))) for f in details)
            return f"A and B are not similar over Q: their characteristic polynomials are {first} and {second}"
        if self.method == "jordan":
            sizes = f"{details[0]} in A and {details[1]} in B"
            return f"A and B are not similar over Q: the Jordan blocks for a root of {g} have sizes {sizes}"
        if self.method == "local":
            return (
                f"A and B are not conjugate over Z_{self.prime}, and so not over Z: they are similar over Q, but "
                f"every integer matrix P with PA = BP has determinant divisible by {self.prime}"
            )
        if self.method == "steinitz":
            return (
                f"{_LOCALLY}: over the ring of integers of Q[x]/({g}), the lattices that they define in their "
                f"Jordan blocks of size {details} have different Steinitz classes"
            )
        if self.method == "forms":
            return f"{_LOCALLY}: reduction shows that the binary forms det(v, Av) and det(v, Bv) are not equivalent"
        if self.method == "units" and self._entry is not None:
            return _LOCALLY
        if self.method == "units":
            return (
                f"{_LOCALLY}: no global units agree, modulo the conductor, with the determinants that local "
                "conjugating matrices have on the Jordan blocks of each eigenvalue and size"
            )
        if self.method == "moved":
            N = "A - 1" if details == 1 else "A + 1"
            return (
                f"A and B are not conjugate in Sp: the form J(v, ({N}) w) on Z^n modulo the kernel of {N} is not "
                "equivalent over Z to the same form for B"
            )
        if self.method == "signature" and details:
            return (
                f"A and B are not conjugate in Sp, even over R: on their Jordan blocks of size {details} for a root "
                f"of {g}, the form has different signatures"
            )
        if self.method == "signature":
            return (
                "A and B are not conjugate in Sp, even over R: at an eigenvalue on the unit circle, the form has "
                "opposite signs on their eigenvectors"
            )
        if self.method == "norms":
            return (
                "A and B are conjugate over Z, but not in Sp: a conjugating matrix changes the form by a unit u of "
                "the ring that commutes with A, and u is not the product of such a unit and its adjoint"
            )
        return "A and B are conjugate over Z, but every conjugating matrix has determinant -1"

    def _in_normal_forms(self) -> str:
        """Return what the paper's triangular forms show, if the eigenvalues are distinct integers."""
        if self._entry is None:
            return ""
        low, high, in_A, in_B, decides = self._entry
        whose = "their normal forms" if self._scale == 1 else f"the normal forms of {self._scale}*A and {self._scale}*B"
        a, b, x, y, gap = map(brief_integer, (low, high, in_A, in_B, high - low))
        entry = f" In {whose}, the entry between the eigenvalues {a} and {b} is {x} for A and {y} for B"
        if decides:
            signed = f"+-{x}" if in_A else x
            return f"{entry}. Conjugation keeps it up to sign and modulo {gap}, and {y} is not {signed} modulo {gap}."
        return (
            f"{entry}. No change of signs that keeps the entries below it and to its left takes one to the other "
            f"modulo {gap} (Proposition 3.5 of the paper)."
        )

    def _repr_(self) -> str:
        return self._sentence() + (", assuming GRH." if self.assumes_grh else ".") + self._in_normal_forms()


class ShiftObstruction(ConjugacyObstruction):
    r"""
    A proof that two matrices are not shift equivalent over `\ZZ`. It has the fields of its base class.

    They refer to the nonsingular parts, with `x` inverted. The ``method`` can also be ``"classes"``.

    EXAMPLES::

        sage: from sage_tdring import shift_equivalence_obstruction
        sage: shift_equivalence_obstruction([[3, 0], [0, 5]], [[3, 1], [0, 5]])
        A and B are not shift equivalent over Z: their Bowen-Franks groups are Z/2 + Z/4 and Z/8.
    """

    def _find_prime(self) -> Integer | None:
        if self.method == "local" and self._prime is None:
            small, rest = small_prime_divisors(self._details)
            return Integer((small or prime_divisors(rest))[0])
        return super()._find_prime()

    def _sentence(self) -> str:
        details, g = self._details, brief(self.factor)
        if self.method == "polynomial":
            first, second = (brief(QQ["x"](list(f))) for f in details)
            cause = f"without the powers of x, their characteristic polynomials are {first} and {second}"
        elif self.method == "jordan":
            cause = f"the Jordan blocks for a root of {g} have sizes {details[0]} in A and {details[1]} in B"
        elif self.method == "smith":
            what = "their Bowen-Franks groups" if (g, details[0]) == ("x - 1", 1) else None
            what = what or f"on their nonsingular parts, the cokernels of ({g})^{details[0]}"
            cause = f"{what} are {_group(details[1])} and {_group(details[2])}"
        elif self.method == "local":
            known = self._prime is not None or details < 2**100
            where = f"Z_{self.prime}" if known else f"Z_p, for any prime p that divides {brief(details)}"
            cause = f"they are not even so over {where}"
        else:
            cause = "they are so over every Z_p, but their ideal classes differ by more than the primes that contain x"
        return f"A and B are not shift equivalent over Z: {cause}"
