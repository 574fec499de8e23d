"""The way in to PARI."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sage.all import pari

__all__ = ["in_pari_thread", "pari", "seeded"]

# A process that is forked from another thread calls that one its main thread, so the number is kept.
_PARI_THREAD = threading.main_thread().ident


def in_pari_thread() -> bool:
    """Return whether this is the thread in which PARI was started."""
    return threading.get_ident() == _PARI_THREAD


@contextmanager
def seeded() -> Iterator[None]:
    """Run PARI from a fixed random state, and put back the user's."""
    state = pari.getrand()
    pari.setrand(1)
    try:
        yield
    finally:
        pari.setrand(state)
