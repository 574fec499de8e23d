"""Travel through ``multiprocessing.Pool`` and ``ProcessPoolExecutor``.

In the calling process, a pool pickles its tasks and unpickles its results in helper threads, where PARI cannot run. An
error in pickling reaches the caller, but one in unpickling a result makes a ``Pool`` hang. So an object that travels
has a *transit form*, which is made and read without PARI, and one that cannot come back is refused by the worker.

A transit form holds private data, and is read only by the same installation. Files, pipes and queues get the ordinary
pickle.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from ._boundary import in_pari_thread

# A function and its arguments, as ``__reduce__`` returns them.
Recipe = tuple[Any, ...]

_SENDERS_OF_RESULTS = {("multiprocessing.pool", "worker"), ("concurrent.futures.process", "_sendback_result")}


def _name(frame: FrameType | None) -> tuple[str, str] | None:
    if frame is None:
        return None
    return frame.f_globals.get("__name__", ""), frame.f_code.co_name


def _is_multiprocessing(pickler: FrameType) -> bool:
    """Return whether ``multiprocessing`` is pickling, given the frame that called the pickler."""
    return _name(pickler) == ("multiprocessing.reduction", "dumps")


def _is_result(pickler: FrameType) -> bool:
    """Return whether a pool's worker is sending back a result. One frame of a queue lies between."""
    return (
        _is_multiprocessing(pickler)
        and pickler.f_back is not None
        and _name(pickler.f_back.f_back) in _SENDERS_OF_RESULTS
    )


def cannot_come_back(what: str) -> TypeError:
    """Return the error for a result that only PARI could rebuild."""
    return TypeError(
        f"{what} cannot come back from a pool, which reads its results in a thread where PARI does not run; "
        "return plain values, or use @parallel or survey()"
    )


def with_attributes(function: Callable[..., Any], arguments: tuple[Any, ...], attributes: dict[str, Any]) -> Any:
    """Rebuild an object, and give it the values of some cached properties that would need PARI."""
    item = function(*arguments)
    for name, value in attributes.items():
        setattr(item, name, value)
    return item


class Travels:
    """Mixin for an object with a transit form. By default that is its ordinary pickle."""

    def _transit_form(self) -> Recipe:
        return self.__reduce__()  # type: ignore[return-value]

    def _check_return(self) -> None:
        """Refuse, if the transit form cannot be read without PARI."""

    def __reduce_ex__(self, protocol: Any) -> Any:
        pickler = sys._getframe(1)
        if _is_result(pickler):
            self._check_return()
            return self._transit_form()
        if _is_multiprocessing(pickler) and not in_pari_thread():
            return self._transit_form()
        return self.__reduce__()


class StaysAway(Travels):
    """Mixin for an object that may be sent to a pool, but that only PARI can rebuild."""

    def _check_return(self) -> None:
        raise cannot_come_back(f"this {type(self).__name__.removesuffix('_with_category')}")
