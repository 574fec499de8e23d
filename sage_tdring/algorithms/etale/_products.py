"""Products of powers in a number field: a matrix of elements and exponents, which keeps a huge unit small.

PARI's exponents can be astronomical and nearly cancel, so that no single power can be computed. Instead all powers are
raised together, one binary digit at a time. With k digits to go, what has been reached is the 2^k-th root of the
result, times a product of the same elements with exponents of size below 1. So it is never much longer than the result
and the elements. See "Products of powers" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ..._support._display import brief_integer
from ..._support._gp import GpFunction
from ..._support._pari import pari
from .._linear import Gen, below, beside, column, integral

_log_absolute_values = GpFunction(__file__, "log_absolute_values")
_residues = GpFunction(__file__, "residues")

# One number may fill one part in so many of PARI's stack.
_STACK_SHARE = 8
GUARD_BITS = 64


def _is_empty(product: Gen) -> bool:
    return len(product) == 0 or product.nrows() == 0


def product_of(factors: Sequence[tuple[Gen, int]]) -> Gen:
    """Return a product of powers of elements and products, not multiplied out. It has at least one row."""
    blocks = []
    for x, e in factors:
        if e == 0:
            continue
        if x.type() != "t_MAT":
            blocks.append(pari.matrix(1, 2, [x, e]))
        elif not _is_empty(x):
            elements, exponents = x
            blocks.append(beside([elements, exponents * e]))
    if not blocks:
        return pari.matrix(1, 2, [1, 1])
    return below(blocks)


def quotients(first: Sequence[Gen], second: Sequence[Gen]) -> list[Gen]:
    """Return a product in each field, divided by another."""
    return [product_of([(x, 1), (y, -1)]) for x, y in zip(first, second)]


def merged(product: Gen) -> Gen:
    """Return a product with each element once."""
    return product_of([(product.matreduce(), 1)])


def exponent_bits(product: Gen) -> int:
    """Return the length of the sum of the absolute exponents."""
    _, exponents = product
    return int(exponents.normlp(1)).bit_length()


def _partial_powers(
    product: Gen, times: Callable[[Gen, Gen], Gen], inverse: Callable[[Gen], Gen], of: Callable[[list[Gen]], Gen]
) -> Iterator[tuple[Gen, int]]:
    """Yield the product with each exponent e replaced by ``e >> k``, and ``k``, down to 0.

    The group is given by ``times``, ``inverse``, and ``of`` for the product of a list.
    """
    powers = [(x, int(e)) for x, e in zip(*product)]
    length = max([1, *(e.bit_length() for _, e in powers)])
    # Shifted by the whole length, a negative exponent is -1 and any other is 0.
    value = inverse(of([x for x, e in powers if e < 0]))
    for k in reversed(range(length)):
        with_this_digit = [x for x, e in powers if (e >> k) & 1]
        value = times(times(value, value), of(with_this_digit))
        yield value, k


def _partial_values(nf: Gen, product: Gen) -> Iterator[tuple[Gen, int]]:
    return _partial_powers(product, nf.nfeltmul, lambda x: nf.nfeltpow(x, -1), lambda xs: nf.nffactorback([1, *xs]))


def _bits(x: Gen) -> int:
    """Return about the length of the longest numerator and of the denominator."""
    if not x:
        return 0
    numerator, denominator = integral(x)
    return max(0, int(numerator.exponent())) + int(denominator.exponent())


def _degree(nf: Gen) -> int:
    return int(nf.nf_get_pol().poldegree())


def _noise(nf: Gen, product: Gen) -> int:
    """Return a generous estimate of the ``_bits`` of any product of the same elements with exponents below 1."""
    elements, _ = product
    discriminant_bits = int(nf[2].exponent())
    return 2 * _degree(nf) * sum(_bits(x) + discriminant_bits + 8 for x in elements)


def multiplied_out(nf: Gen, product: Gen) -> Gen:
    """Return the value, at a cost that depends on its size and not on that of the exponents."""
    product = product.matreduce()
    if _is_empty(product):
        return pari(1)
    _, exponents = product
    if exponents.normlp() <= 2:
        return nf.nffactorback(product)
    noise = _noise(nf, product)
    most_bits = 8 * pari.stacksizemax() // _STACK_SHARE // _degree(nf)
    for value, k in _partial_values(nf, product):
        # Each of the k digits to go doubles the length.
        final_bits = (_bits(value) - noise) << k
        if k and final_bits > most_bits:
            raise MemoryError(
                f"multiplied out, this would have more than {brief_integer(final_bits * 3 // 10)} digits. "
                "Keep it in factored form: a unit has factors(), and is_principal() "
                "and is_equivalent() take factored=True"
            )
    return value


def small_value(nf: Gen, product: Gen, effort: int) -> Gen | None:
    """Return the value, or ``None`` if it grows long. With enough ``effort`` a root of unity does not."""
    product = product.matreduce()
    if _is_empty(product):
        return pari(1)
    bound = effort * _noise(nf, product)
    for value, _ in _partial_values(nf, product):
        if _bits(value) > bound:
            return None
    return value


def log_embedding(nf: Gen, product: Gen, bits: int) -> Gen:
    """Return ``2^bits`` times the logarithms of the absolute values of a product, less their mean, rounded."""
    product = merged(product)
    elements, exponents = product
    precision = bits + exponent_bits(product) + GUARD_BITS
    refined = nf.nfnewprec(precision=precision)
    embeddings = [refined.nfeltembed(x, precision=precision) for x in elements]
    logarithms = _log_absolute_values(embeddings, precision) * exponents
    mean = logarithms.vecsum() / len(logarithms)
    return column(((v - mean) * 2**bits).round() for v in logarithms)


def residues(nf: Gen, product: Gen, element: Gen) -> Gen:
    """Return a product and an integral element modulo a large prime of degree 1 that is prime to all the factors."""
    return _residues(nf, merged(product), element)


def is_unit(nf: Gen, product: Gen) -> bool:
    """Return whether the product generates the trivial ideal. Nothing is factored."""
    elements, exponents = product
    ideals = [nf.idealhnf(x) for x in elements]
    # If it does, every partial power has exponents below 1. It then lies between this integer and its inverse.
    bound = pari([1, *(a[0, 0] * a.denominator() ** 2 for a in ideals)]).vecprod()

    def product_of_ideals(chosen: list[Gen]) -> Gen:
        return nf.idealhnf(nf.idealfactorback([1, *chosen]))

    for ideal, _ in _partial_powers(pari([ideals, exponents]), nf.idealmul, nf.idealinv, product_of_ideals):
        if (ideal * bound).denominator() != 1 or (bound / ideal[0, 0]).denominator() != 1:
            return False
    return ideal == 1
