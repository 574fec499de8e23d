"""What Sage's help needs in order to show a function as it is written."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


def shows_keywords(function: _Function) -> _Function:
    """Mark a public function that has keyword-only arguments. It is not wrapped.

    Sage's own reading of such a function gives the defaults to the wrong arguments, unless it finds this attribute.
    """
    function._sage_argspec_ = partial(inspect.getfullargspec, function)  # type: ignore[attr-defined]
    return function
