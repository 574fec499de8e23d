"""The answer to whether two matrices are conjugate, or shift equivalent.

A method that may fail to decide, as a search does, returns ``None`` in place of a verdict.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

_Witness = TypeVar("_Witness", covariant=True)
_Other = TypeVar("_Other")


class Reason(NamedTuple):
    """Why the answer is "no". The fields are the first arguments of ``ConjugacyObstruction``, which prints them.

    ``step`` names the test that failed, and ``factor`` has the coefficients of the factor g that shows the difference.
    The ``details`` depend on the step:

    - ``"polynomial"``: the coefficients of the two characteristic polynomials
    - ``"jordan"``: the two lists of the sizes of the Jordan blocks of g
    - ``"smith"``: an exponent k, and the elementary divisors of g(A)^k and of g(B)^k
    - ``"steinitz"`` and ``"signature"``: the size of the Jordan blocks
    - ``"moved"``: the sign s for which the image of A - s was used
    - ``"local"``, without a ``prime``: an integer at each of whose primes the matrices differ
    """

    step: str
    factor: tuple[int, ...] | None = None
    details: Any = None
    prime: int | None = None
    assumes_grh: bool = False


class Entry(NamedTuple):
    """The values that two triangular normal forms have in the row and the column of two eigenvalues.

    The entry ``decides`` if it lies next to the diagonal, and differs by more than a sign modulo their difference.
    """

    row_eigenvalue: int
    column_eigenvalue: int
    in_A: int
    in_B: int
    decides: bool


@dataclass(frozen=True)
class Verdict(Generic[_Witness]):
    """A "no" with its reason, or a "yes". A "yes" has a witness if one was asked for, and may have one anyway."""

    reason: Reason | None
    witness: _Witness | None

    @staticmethod
    def yes(witness: _Other | None = None) -> Verdict[_Other]:
        """Return a "yes"."""
        return Verdict(None, witness)

    @staticmethod
    def no(reason: Reason) -> Verdict[Any]:
        """Return a "no"."""
        return Verdict(reason, None)

    @property
    def is_yes(self) -> bool:
        return self.reason is None

    def converted(self, convert: Callable[[_Witness], _Other]) -> Verdict[_Other]:
        """Return the same answer, with a function applied to the witness if there is one."""
        if self.witness is None:
            return Verdict(self.reason, None)
        return Verdict.yes(convert(self.witness))

    def __bool__(self) -> bool:
        raise TypeError("a verdict has no truth value; ask for is_yes")
