"""Finding the ways from the public classes into PARI that no guard covers."""

import sys
from pathlib import Path

import sage_tdring
from sage_tdring._support import _boundary, _gp, _pari

PACKAGE = str(Path(sage_tdring.__file__).parent)
# Tests call these folders directly, and owe them no guard.
PRIVATE = (f"{PACKAGE}/algorithms", f"{PACKAGE}/_support")
GUARD = _boundary.guarded(print).__code__


def watch_for_unguarded_calls(monkeypatch):
    """Return a set that collects, for each use of ``pari`` or GP outside all guards, the functions that led there."""
    found, open_blocks = set(), []
    enter, leave = _boundary.using_pari.__enter__, _boundary.using_pari.__exit__

    def counted_enter(self):
        enter(self)
        open_blocks.append(self)

    def counted_exit(self, *error):
        if self in open_blocks:
            open_blocks.remove(self)
        return leave(self, *error)

    def checked_require_pari():
        _boundary.require_pari()
        if open_blocks:
            return
        frame, ours = sys._getframe(2), []
        while frame:
            if frame.f_code is GUARD:
                return
            if frame.f_code.co_filename.startswith(PACKAGE):
                ours.append(frame.f_code)
            frame = frame.f_back
        if ours and not ours[-1].co_filename.startswith(PRIVATE):
            found.add(" > ".join(f"{Path(code.co_filename).stem}.{code.co_name}" for code in reversed(ours)))

    monkeypatch.setattr(_boundary.using_pari, "__enter__", counted_enter)
    monkeypatch.setattr(_boundary.using_pari, "__exit__", counted_exit)
    monkeypatch.setattr(_pari, "require_pari", checked_require_pari)
    monkeypatch.setattr(_gp, "require_pari", checked_require_pari)
    return found
