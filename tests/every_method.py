"""Calling the methods that tab completion offers, and telling a refusal from an internal error."""

import dis
import inspect
import warnings
from types import MethodType

from sage.all import GF, ZZ, latex
from sage.misc.cachefunc import CachedMethodCaller, CachedMethodCallerNoArgs
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

# These change Sage's own state, write files, open windows, or are no methods.
SKIPPED = {"inject_variables", "rename", "reset_name", "save", "dump", "show", "to_csv", "element_class"}
# It only stores a module and an action, which are the user's own.
SKIPPED.add("representation")
SKIPPED |= {
    f"register_{kind}" for kind in ("action", "coercion", "conversion", "embedding", "as_coercion", "as_conversion")
}
REFUSALS = (TypeError, ValueError, NotImplementedError, ArithmeticError, IndexError)
# The marks of an error that Python raised from deep inside one of Sage's methods.
INTERNAL = ("object is not", "object has no len", "has no attribute", "unhashable", "NoneType", "'<' not supported")
CACHED = (CachedMethodCaller, CachedMethodCallerNoArgs)
RAISE = dis.opmap["RAISE_VARARGS"]


def methods(item):
    names = [name for name in dir(item) if not name.startswith("_") and name not in SKIPPED]
    return [name for name in names if not hasattr(SageObject, name) or name in ("category", "dumps")]


def is_ours(method):
    return str(getattr(method, "__module__", "")).startswith("sage_tdring")


def signature(item, method):
    """Sage's cached methods keep their function in ``f``."""
    if isinstance(method, CACHED):
        return inspect.signature(MethodType(method.f, item))
    return inspect.signature(method)


def argument_lists(item, method):
    """Call it bare if it allows that, and otherwise with what a user would be likely to pass."""
    try:
        parameters = signature(item, method).parameters.values()
    except (TypeError, ValueError):
        return [(), (item,)]
    needed = sum(p.default is p.empty and p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters)
    if not needed:
        return [()]
    try:
        is_empty = hasattr(item, "with_ideal") and item.is_empty()
        own = item.an_element() if isinstance(item, Parent) and not is_empty else item
    except NotImplementedError:
        own = item
    return [(value,) * needed for value in (own, ZZ(2), [own], GF(5))]


def outcomes(item, name):
    """Yield the arguments of each call, with its result or its exception."""
    if not callable(method := getattr(item, name)) or inspect.isclass(method):
        return
    for arguments in argument_lists(item, method):
        try:
            with warnings.catch_warnings():
                # Sage deprecates some methods that we inherit, and names our caller. No code of ours may use one.
                warnings.simplefilter("ignore", DeprecationWarning)
                warnings.filterwarnings(
                    "error", category=DeprecationWarning, module="sage_tdring" * (not is_ours(method))
                )
                result = method(*arguments)
                repr(result)
                if isinstance(result, (Element, Parent)) and type(result).__module__.startswith("sage_tdring"):
                    latex(result)
        except Exception as error:
            result = error
        yield arguments, result


def is_raised_on_purpose(error):
    """Return whether an error began at a ``raise`` statement of the package, and has a message."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    frame = last.tb_frame
    in_package = frame.f_globals.get("__name__", "").startswith("sage_tdring")
    return in_package and frame.f_code.co_code[last.tb_lasti] == RAISE and bool(str(error))


def is_internal(result, ours=True):
    """Return whether the result of one of our methods, or else of one of Sage's, is an error and no refusal."""
    if not isinstance(result, Exception):
        return False
    if not isinstance(result, REFUSALS) or "please report" in str(result):
        return True
    if ours:
        return not is_raised_on_purpose(result)
    return any(mark in str(result) for mark in INTERNAL)


def faults(item, names=None):
    found = []
    for name in methods(item) if names is None else names:
        results = list(outcomes(item, name))
        ours = is_ours(getattr(item, name))
        bad = [(arguments, result) for arguments, result in results if is_internal(result, ours)]
        # Sage's own methods do not check their arguments, so there one good call is enough.
        if bad and (ours or len(bad) == len(results)):
            found.append(f"{name}{bad[0][0]!r:.40}: {bad[0][1]!r:.150}")
    return found
