"""The way in to PARI: only from its own thread, from a fixed random state, and at a precision that we choose."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, cast

import sage.all
from cypari2 import PariError
from cypari2.gen import Gen
from cypari2.pari_instance import Pari

from ._boundary import require_pari

_Result = TypeVar("_Result")

# Below this, PARI's primality test is a proof and factoring is immediate.
WORD = 1 << 62
# The first precision, in bits. It is given so that PARI's default has no say.
PRECISION = 64
_DOUBLINGS = 8


class _Pari:
    """Sage's ``pari`` behind ``require_pari``."""

    def __call__(self, value: Any) -> Gen:
        require_pari()
        return sage.all.pari(value)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            require_pari()
        return getattr(sage.all.pari, name)


pari = cast(Pari, _Pari())
_compiled = cache(pari.__call__)


def gp(function: str, *arguments: Any) -> Gen:
    """Apply a function of one line in GP's language. A longer one is a ``GpFunction``."""
    require_pari()
    return _compiled(function)(*arguments)


def is_prime(n: int) -> bool:
    """Return whether an integer is prime, with proof."""
    # For one word, Sage calls only PARI's uisprime, which does not use PARI's stack and so runs in any thread.
    if n >= WORD:
        require_pari()
    return bool(sage.all.Integer(n).is_prime(proof=True))


@contextmanager
def seeded(seed: int = 1) -> Iterator[None]:
    """Run PARI from a fixed random state, and put back the user's."""
    require_pari()
    state = sage.all.pari.getrand()
    try:
        sage.all.pari.setrand(seed)
        yield
    finally:
        sage.all.pari.setrand(state)


def with_enough_precision(compute: Callable[[int], _Result]) -> _Result:
    """Call ``compute`` with a number of bits, from a fixed random state, and double it while PARI finds it too low."""
    bits = PRECISION
    while True:
        try:
            with seeded():
                return compute(bits)
        except PariError as error:
            # PARI has an error code for this, but also reports it as a bug or as an overflow.
            if bits >= PRECISION << _DOUBLINGS or not any(x in str(error) for x in ("precision", "accuracy")):
                raise
        bits *= 2
