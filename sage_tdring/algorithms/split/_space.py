"""The algebra Q^n, where the coordinates are the values. ``Space`` says what each method returns.

See doc/beyond/index.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import lcm
from typing import Any, cast

from sage.all import QQ, ZZ, Integer, Rational, prod

from ..._support._display import brief
from ..._support._types import Polynomial
from .._arithmetic import Rationals, Space
from .._hermite import diagonal, times
from ._arithmetic import SplitArithmetic
from ._lattices import ScaledLattice, unscaled
from ._subrings import conductor_bound, congruence_moduli, interpolate, ring_closure


class SplitSpace(Space[ScaledLattice]):
    """Use ``split_space``."""

    noun = "coordinate"

    def __init__(self, degree: int) -> None:
        self.degree = degree
        self.sizes = (1,) * degree
        self.one = (QQ.one(),) * degree
        self.components = ((0, 1),) * degree

    def scalar(self, q: Any) -> Rationals:
        return (q,) * self.degree

    def as_scalar(self, v: Rationals) -> Rational | None:
        return v[0] if len(set(v)) == 1 else None

    def integral(self, v: Sequence[Any]) -> Rationals:
        return tuple(map(Integer, v))

    multiply = staticmethod(times)

    def invert(self, v: Rationals) -> Rationals:
        return tuple([~x for x in v])

    def parts(self, v: Rationals) -> tuple[Any, ...]:
        return v

    def from_parts(self, parts: Sequence[Any]) -> Rationals:
        return tuple(parts)

    def vanishing(self, vectors: Sequence[Rationals]) -> int | None:
        return next((i for i in range(self.degree) if not any(v[i] for v in vectors)), None)

    def charpolys(self, v: Rationals) -> list[Polynomial]:
        ring = QQ["x"]
        return [ring([-a, 1]) for a in v]

    def norm(self, v: Rationals) -> Integer | Rational:
        return prod(v)

    def trace(self, v: Rationals) -> Integer | Rational:
        return sum(v)

    def signs(self, v: Rationals) -> list[int]:
        return [int(x > 0) - int(x < 0) for x in v]

    def roots_of_unity(self) -> list[tuple[Any, int]]:
        return [(QQ(-1), 2)] * self.degree

    def conjugate(self, v: Rationals) -> Rationals:
        return v

    def generated_order(self, vectors: Sequence[Rationals]) -> ScaledLattice:
        for v in vectors:
            if not all(type(x) is int or x in ZZ for x in v):
                raise ValueError(f"the generator with values {brief(v)} is not integral")
        rows = [(1,) * self.degree, *(tuple(map(int, v)) for v in vectors)]
        moduli = congruence_moduli(rows)
        for j, row in enumerate(moduli):
            if 0 in row:
                raise ValueError(
                    f"the generated ring has rank less than {self.degree}: "
                    f"coordinate {j} equals coordinate {row.index(0)} in every generator"
                )
        return unscaled(ring_closure(rows, conductor_bound(moduli)))

    def arithmetic(self, ring: ScaledLattice) -> SplitArithmetic:
        return SplitArithmetic(self, ring)

    def maximal_order(self) -> ScaledLattice:
        return unscaled(diagonal([1] * self.degree))

    def certify(self) -> None:
        """Nothing rests on GRH here."""

    def zeta(self, s: Any) -> Any:
        return s.zeta() ** self.degree

    def zeta_residue(self, precision: int) -> Rational:
        return QQ.one()


@cache
def split_space(degree: int) -> SplitSpace:
    """Return Q^n."""
    return SplitSpace(degree)


class Roots:
    """The variable whose values are the given distinct integers."""

    def __init__(self, roots: tuple[int, ...]) -> None:
        self.vector = roots

    def minimal_polynomial(self) -> Polynomial:
        x = ZZ["x"].gen()
        return prod([x - a for a in self.vector])

    def evaluate(self, f: Polynomial) -> Rationals:
        return tuple([f(Integer(a)) for a in self.vector])

    def coefficients(self, v: Rationals) -> list[Rational | int]:
        denominator = lcm(*[int(QQ(x).denominator()) for x in v])
        numerators = interpolate(self.vector, [int(denominator * x) for x in v])
        if numerators is None:
            # The conductor takes every integer vector into Z[x].
            denominator *= lcm(*conductor_bound(congruence_moduli([self.vector])))
            numerators = cast(list[int], interpolate(self.vector, [int(denominator * x) for x in v]))
        if denominator == 1:
            return numerators
        return [QQ(c) / denominator for c in numerators]
