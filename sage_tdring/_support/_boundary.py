"""The boundary with PARI: only its own thread may use it or free its objects, and none of its errors reaches a user.

Code that computes with PARI runs under a guard. A private function takes the decorator ``guarded``; a public one, whose
signature and source Sage's help must show, has a block ``with using_pari():``. Both refuse another thread, turn PARI's
errors into ours, and repair PARI after Ctrl-C. A guard never encloses the user's code, such as a generator of roots.
"""

from __future__ import annotations

import gc
import resource
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import wraps
from importlib.metadata import PackageNotFoundError, version
from types import TracebackType
from typing import ParamSpec, TypeVar

from cypari2 import PariError

from ._interrupts import let_ctrl_c_stop_pari, recover

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Item = TypeVar("_Item")

# A process that is forked from another thread calls that one its main thread, so the number is kept.
_PARI_THREAD = threading.main_thread().ident

# Freeing one of PARI's objects in another thread corrupts PARI's memory, so their owners hand them over.
# ``_held`` has what living owners keep, ``_released`` the weak references of dead ones, and ``_orphans`` whole owners.
_held: dict[int, tuple[weakref.ref[object], object]] = {}
_released: list[weakref.ref[object]] = []
_orphans: list[object] = []

# Before version 2.2, cypari2 frees the objects on PARI's stack by one recursion, as deep as there are objects.
with suppress(PackageNotFoundError, ValueError, OSError):
    if version("cypari2").startswith(("2.0", "2.1.")):
        _, _hard_limit = resource.getrlimit(resource.RLIMIT_STACK)
        resource.setrlimit(resource.RLIMIT_STACK, (_hard_limit, _hard_limit))


def in_pari_thread() -> bool:
    """Return whether this is the thread in which PARI was started."""
    return threading.get_ident() == _PARI_THREAD


def require_pari() -> None:
    """Refuse any thread but PARI's own."""
    if threading.get_ident() != _PARI_THREAD:
        raise RuntimeError(
            "this needs PARI, which runs only in the main thread; use @parallel, or survey(), which works in any thread"
        )


def _enter() -> None:
    """Prepare for a computation with PARI, and free what other threads have handed over."""
    require_pari()
    let_ctrl_c_stop_pari()
    while _released:
        _held.pop(id(_released.pop()), None)
    if _orphans:
        _orphans.clear()
        # An owner is spared only once, so its cycles must go now.
        gc.collect()


def is_overflow(error: PariError) -> bool:
    """Return whether PARI ran out of memory."""
    return any(words in str(error) for words in ("stack overflows", "not enough memory"))


def _explained(error: PariError) -> Exception:
    """Return our error for one of PARI's, with the same traceback."""
    ours: Exception
    if is_overflow(error):
        ours = MemoryError("this is too large for PARI's stack; pari.allocatemem(0, bytes) raises its limit")
    else:
        ours = RuntimeError(f"PARI could not finish this computation ({error.errtext()}); please report this input")
    return ours.with_traceback(error.__traceback__)


def guarded(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Guard a private function by which other code enters PARI. For a generator, use ``held`` instead."""

    @wraps(function)
    def under_guard(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        _enter()
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt as interrupt:
            recover(interrupt)
            raise
        except PariError as error:
            raise _explained(error) from None

    return under_guard


class using_pari:
    """Guard a block that uses PARI, in sight or through Sage. It must not ``yield``."""

    def __enter__(self) -> None:
        _enter()

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            recover(error)
        elif isinstance(error, PariError):
            raise _explained(error) from None


def hold(owner: object, objects: object) -> None:
    """Keep PARI's objects until their owner is gone, then free them in PARI's thread. They must not refer to it."""
    # The callback runs no Python code, in which Ctrl-C would be lost.
    reference = weakref.ref(owner, _released.append)
    _held[id(reference)] = reference, objects


def held(items: Iterable[_Item]) -> Iterator[_Item]:
    """Return an iterator that is guarded at each step, and that any thread may drop half-way."""
    inner = iter(items)

    def steps() -> Iterator[_Item]:
        # Unlike ``yield from``, this leaves the inner iterator open when this one is dropped.
        while True:
            with using_pari():
                try:
                    item = next(inner)
                except StopIteration:
                    return
            yield item

    outer = steps()
    hold(outer, inner)
    return outer


class OwnsPari:
    """Mixin for a long-lived object that keeps PARI's objects and may lie in a cycle. Only PARI's thread frees it."""

    def __del__(self, thread: Callable[[], int] = threading.get_ident, own: int | None = _PARI_THREAD) -> None:
        # The defaults outlive the module's names when Python exits.
        if thread() != own:
            _orphans.append(self)
