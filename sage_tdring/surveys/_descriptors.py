"""Locks and pipes whose meaning depends on no forked child holding them too."""

from __future__ import annotations

import fcntl
import os

_private: set[int] = set()


def _drop_in_child() -> None:
    # The numbers stay taken, since Python objects in the child still own them.
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in _private:
        os.dup2(nothing, descriptor, inheritable=False)
    os.close(nothing)
    _private.clear()


os.register_at_fork(after_in_child=_drop_in_child)


def keep_from_children(descriptor: int) -> None:
    """Have every forked child let go of a descriptor, until ``release``."""
    _private.add(descriptor)


def release(descriptor: int) -> None:
    """Undo ``keep_from_children``. Call it before closing."""
    _private.discard(descriptor)


def try_lock(descriptor: int, shared: bool = False) -> bool | None:
    """Lock an open file until it is closed. Return ``False`` if it is taken, and ``None`` if there are no locks."""
    try:
        # Unlike lockf, this belongs to the open file, so it keeps out other threads and survives other readers.
        fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        return None
    return True
