"""The way in to PARI."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sage.all import pari

__all__ = ["pari", "seeded"]


@contextmanager
def seeded() -> Iterator[None]:
    """Run PARI from a fixed random state, and put back the user's."""
    state = pari.getrand()
    pari.setrand(1)
    try:
        yield
    finally:
        pari.setrand(state)
