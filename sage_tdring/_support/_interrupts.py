"""Ctrl-C and alarms: the handler that can stop PARI, and the repair of PARI after it was stopped.

cysignals leaves a PARI function by a long jump. PARI then still believes that the function is running: its evaluator
keeps the frames of GP's language, and ``iferr_env`` may point at an error handler inside a call that is gone. The next
error of PARI, in anybody's code, can then crash. See "Processes and signals" in doc/develop.rst.
"""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]
import ctypes
import signal
import sys
import warnings
from functools import cache
from types import TracebackType

from cysignals.signals import init_cysignals

# The signals besides Ctrl-C for which ``init_cysignals`` installs a handler, and for which a user may have one too.
_OTHER_SIGNALS = (signal.SIGALRM, signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT)

# cysignals frees an interrupt while it raises the next. If PARI's objects go with it, that signal comes again and
# again. So the frames of the last one are kept here. Keeping the exception itself would slow Sage down.
_last_traceback: list[TracebackType | None] = [None]

# An interrupt can fall between a call and cypari2's tidying of the stack. It reclaims those bytes as it warns,
# in the name of whichever module is running. That of a ``cached_property`` is functools.
warnings.filterwarnings("ignore", "cypari2 leaked", RuntimeWarning, module=r"sage_tdring\.|functools$")


def let_ctrl_c_stop_pari() -> None:
    """Put back Sage's handler for Ctrl-C where Python's own, which cannot stop PARI, has replaced it."""
    # Debian's prompt and notebooks install Python's handler before each command. The function of ``signal`` that
    # wraps this one takes microseconds.
    if _signal.getsignal(_signal.SIGINT) is not _signal.default_int_handler:
        return
    handlers = {number: signal.getsignal(number) for number in _OTHER_SIGNALS}
    init_cysignals()
    for number, handler in handlers.items():
        if callable(handler) or handler == signal.SIG_IGN:
            signal.signal(number, handler)


@cache
def _pari_library() -> ctypes.PyDLL | None:
    """Return PARI's library, if its variables can be reached and it has all that ``recover`` calls."""
    # The variables are thread-local. Only Linux gives their addresses; macOS gives descriptors, which a write would
    # destroy.
    if sys.platform != "linux":
        return None
    try:
        library = ctypes.PyDLL(sys.modules["cypari2.gen"].__file__)
    except OSError:
        return None
    names = ("avma", "iferr_env", "pari_close_evaluator", "pari_init_evaluator", "evalstate_reset")
    if not all(hasattr(library, name) for name in names):
        return None
    return library


def recover(interrupt: BaseException) -> None:
    """Leave PARI usable after Ctrl-C or an alarm. Only PARI's thread may call this."""
    _last_traceback[0] = interrupt.__traceback__
    library = _pari_library()
    if library is None:
        return
    ctypes.c_void_p.in_dll(library, "iferr_env").value = None
    # A frame that was being opened still has the local variables of an earlier one, and the reset would free those a
    # second time. A new evaluator forgets all local variables, at the price of the memory that they held.
    library.pari_close_evaluator()
    library.pari_init_evaluator()
    # The reset also empties PARI's stack, on which cypari2 keeps living objects.
    avma = ctypes.c_ulong.in_dll(library, "avma")
    top_of_stack = avma.value
    try:
        library.evalstate_reset()
    finally:
        avma.value = top_of_stack
