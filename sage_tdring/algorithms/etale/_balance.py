"""Multiplying an element by units until its embeddings have about one size, which makes it short.

PARI's generators can be off by a unit with more digits than any machine holds. The logarithms of the embeddings of the
units form a lattice, and we subtract a nearby point of it by Babai's rounding. Real numbers only choose the unit, so
their errors cannot make a result wrong. See "Products of powers" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..._support._pari import pari
from .._linear import Gen, beside, column, integers
from ._fields import Field
from ._products import GUARD_BITS, exponent_bits, product_of

# A product whose exponents add up to so few bits is short as it is.
_HARMLESS_BITS = 5

# Units, each after the position of its field.
Units = Sequence[tuple[int, Gen]]


def times_units(products: Sequence[Gen], units: Units, word: Sequence[int]) -> list[Gen]:
    """Return a product in each field times powers of units."""
    factors = [[(x, 1)] for x in products]
    for (k, u), e in zip(units, word):
        factors[k].append((u, e))
    return list(map(product_of, factors))


def _logarithms(fields: Sequence[Field], components: dict[int, Gen], bits: int) -> Gen:
    """Return the ``log_embedding`` in all fields of an element that is 1 where no component is given."""
    blocks = []
    for k, F in enumerate(fields):
        places = len(F.units)
        if k in components and places > 1:
            blocks.append(F.log_embedding(components[k], bits))
        else:
            blocks.append(column([0] * places))
    return pari(blocks).concat()


def balancing_word(fields: Sequence[Field], products: Sequence[Gen], units: Units, allowed: Gen) -> list[int]:
    """Return exponents of ``units``, in the span of the columns ``allowed``, that balance a product in each field."""
    length = max(map(exponent_bits, products))
    if all(len(F.units) == 1 for F in fields) or not len(allowed) or length <= _HARMLESS_BITS:
        return [0] * len(units)
    bits = GUARD_BITS + length + int(allowed.normlp()).bit_length()
    # Rounded up to a multiple, so that the logarithms of the units serve the next element too.
    bits += -bits % GUARD_BITS
    spanning = beside(_logarithms(fields, {k: u}, bits) for k, u in units) * allowed
    _, independent = spanning.qflll(4)
    change = independent * (spanning * independent).qflll()
    basis = spanning * change
    target = _logarithms(fields, dict(enumerate(products)), bits)
    coordinates = (basis.mattranspose() * basis).matsolve(basis.mattranspose() * target)
    return integers(-allowed * change * coordinates.round())
