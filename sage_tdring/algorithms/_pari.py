"""The way in to PARI: only from its own thread, with Ctrl-C working, and from a fixed random state."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property, wraps
from types import FunctionType
from typing import Any, TypeVar

import sage.all
from cysignals.signals import init_cysignals

_Class = TypeVar("_Class", bound=type)

# A process that is forked from another thread calls that one its main thread, so the number is kept.
_PARI_THREAD = threading.main_thread().ident


def in_pari_thread() -> bool:
    """Return whether this is the thread in which PARI was started."""
    return threading.get_ident() == _PARI_THREAD


def _restore_interrupts() -> None:
    """Put back Sage's handler for Ctrl-C. Python's own cannot stop PARI."""
    others = {number: signal.getsignal(number) for number in (signal.SIGALRM, signal.SIGHUP, signal.SIGTERM)}
    init_cysignals()
    for number, handler in others.items():
        if callable(handler) or handler == signal.SIG_IGN:
            signal.signal(number, handler)


def require_pari() -> None:
    """Call this before PARI, and before any method of Sage that uses it."""
    if threading.get_ident() != _PARI_THREAD:
        raise RuntimeError(
            "this needs PARI, which runs only in the main thread; use processes, or survey(), which works in any thread"
        )
    # Debian's prompt and notebooks install Python's handler before each command.
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _restore_interrupts()


class _Pari:
    """Sage's ``pari`` behind ``require_pari``."""

    def __call__(self, value: Any) -> Any:
        require_pari()
        return sage.all.pari(value)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            require_pari()
        return getattr(sage.all.pari, name)


pari = _Pari()
_compiled = cache(pari)


def gp(function: str, *arguments: Any) -> Any:
    """Apply a function in GP's language. One call on a whole vector spares converting each result."""
    require_pari()
    return _compiled(function)(*arguments)


@contextmanager
def seeded() -> Iterator[None]:
    """Run PARI from a fixed random state, and put back the user's."""
    state = pari.getrand()
    pari.setrand(1)
    try:
        yield
    finally:
        pari.setrand(state)


def _behind_guard(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def guarded_function(*args: Any, **options: Any) -> Any:
        require_pari()
        return function(*args, **options)

    return guarded_function


def guarded(cls: _Class) -> _Class:
    """Put ``require_pari`` before the public methods of a class that keeps PARI's objects and computes with them."""
    for name, member in list(vars(cls).items()):
        if isinstance(member, cached_property):
            member.func = _behind_guard(member.func)
        elif isinstance(member, FunctionType) and not name.startswith("_"):
            setattr(cls, name, _behind_guard(member))
    return cls
