"""Methods that Sage's categories give every monoid or its elements, with a bound on the size of the result."""

from __future__ import annotations

import operator
from contextlib import suppress
from typing import Any

from sage.all import QQ
from sage.matrix.operation_table import OperationTable

from ._input import integer

_MOST_POWERS = 10**6
_MOST_BITS_OF_POWERS = 2**32
_BITS_IN_A_WORD = 64
# The size of the powers is measured again whenever their number has grown by one part in this many.
_MEASURING_RATIO = 64
_LARGEST_TABLE = 200


def _bits(x: Any) -> int:
    """Return about how many bits an element, a residue or an ideal holds. Classes, units and maps count as small."""
    if hasattr(x, "_lattice") and hasattr(x, "basis"):
        return sum(map(_bits, x.basis()))
    for name in ("_vector", "_values"):
        if isinstance(numbers := getattr(x, name, None), tuple):
            return sum(_BITS_IN_A_WORD + QQ(q).height().nbits() for q in numbers)
    return _BITS_IN_A_WORD


class _Powers:
    """Mixin for the elements of a monoid."""

    def powers(self: Any, n: Any) -> list[Any]:
        r"""
        Return the first `n` powers, starting with 1. There may be `10^6` of them, with `2^{32}` bits in all.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 1").gen().powers(4)
            [1, x, -1, -x]
            sage: NumberRing("x^2 - 10").gen().powers(10^6)
            Traceback (most recent call last):
            ...
            ValueError: these 1000000 powers would exceed the limit of 2^32 bits in all; ask for fewer, or take them in
            a residue ring
        """
        n = integer(n, "the number of powers", least=0, most=_MOST_POWERS)
        if n == 0:
            return []
        powers = [self.parent().one()]
        bits_so_far = 0
        while len(powers) < n:
            remaining = n - len(powers)
            stride = min(remaining, 1 + len(powers) // _MEASURING_RATIO)
            bits_of_last = _bits(powers[-1])
            # Powers stay bounded or grow, so those to come are taken to be as large as the last.
            if bits_so_far + remaining * bits_of_last > _MOST_BITS_OF_POWERS:
                raise ValueError(
                    f"these {n} powers would exceed the limit of 2^32 bits in all; "
                    "ask for fewer, or take them in a residue ring"
                )
            for _ in range(stride):
                powers.append(powers[-1] * self)
            bits_so_far += stride * bits_of_last
        return powers


def _table(parent: Any, operation: Any, names: Any, elements: Any) -> OperationTable:
    if elements is None:
        if parent.cardinality() > _LARGEST_TABLE:
            raise ValueError(
                f"there are more elements than the limit of {_LARGEST_TABLE} for a table; choose some with elements="
            )
        elements = parent.list()
        # Sage's own tables are sorted where that is possible.
        with suppress(TypeError):
            elements = sorted(elements)
    # The elements of a subgroup have the whole group as their parent.
    return OperationTable(parent.one().parent(), operation, names=names, elements=elements)


class _MultiplicationTable:
    """Mixin for a group or a finite ring."""

    def multiplication_table(self, names: Any = "letters", elements: Any = None) -> Any:
        r"""
        Return the multiplication table of at most 200 elements, or of those given; the arguments are Sage's.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 5").class_group().multiplication_table().table()
            [[0, 1], [1, 0]]
        """
        return _table(self, operator.mul, names, elements)


class _GroupTables(_MultiplicationTable):
    """Mixin for a group."""

    def cayley_table(self, names: Any = "letters", elements: Any = None) -> Any:
        r"""
        Return the same as :meth:`multiplication_table`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 5").class_group().cayley_table().table()
            [[0, 1], [1, 0]]
        """
        return self.multiplication_table(names, elements)


class _RingTables(_MultiplicationTable):
    """Mixin for a finite ring."""

    def addition_table(self, names: Any = "letters", elements: Any = None) -> Any:
        r"""
        Return the addition table of at most 200 elements, or of those given; the arguments are Sage's.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0]).residue_ring(2).addition_table().table()
            [[0, 1], [1, 0]]
        """
        return _table(self, operator.add, names, elements)
