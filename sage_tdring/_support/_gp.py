r"""Functions in GP's language, read from the ``.gp`` file beside a module.

One call of such a function on a whole matrix costs less than a few calls from Python on its parts. A file is plain GP
source, which ``gp`` itself can read. It has ``\\`` comments, lines ``read("other.gp");`` with a path from its own
folder, and definitions of this form, with the name and both braces in the first column::

    volume(A) =
    {
      prod(j = 1, #A, A[j, j]);
    }

A function may call those above it and those of the files that it reads. Each is compiled as a closure without a name,
which receives the functions that it calls, so nothing is defined in the user's GP.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from cypari2.gen import Gen

from ._boundary import require_pari
from ._pari import pari

_COMMENT = re.compile(r"\\\\.*")
_STATEMENT = re.compile(
    r'\s*(?:read\("(?P<path>[^"]+)"\);|(?P<name>\w+)\((?P<arguments>[^{}]*?)\) =\n\{\n(?P<body>.*?)\n\})', re.DOTALL
)
_CALL = re.compile(r"(\w+)\(")


class Definition(NamedTuple):
    """The source of one function, with the definitions of the functions that it calls."""

    name: str
    arguments: str
    body: str
    helpers: tuple[Definition, ...]


@cache
def definitions(path: Path) -> dict[str, Definition]:
    """Return the functions that a file defines or reads, by name."""
    text = _COMMENT.sub("", path.read_text(encoding="utf-8")).rstrip()
    known: dict[str, Definition] = {}
    position = 0
    while position < len(text):
        statement = _STATEMENT.match(text, position)
        if statement is None:
            raise SyntaxError(f"{path.name} has no definition at {text[position:].strip()[:40]!r}")
        position = statement.end()
        if statement["path"]:
            known.update(definitions((path.parent / statement["path"]).resolve()))
            continue
        called = sorted(set(_CALL.findall(statement["body"])))
        helpers = tuple(known[name] for name in called if name in known)
        known[statement["name"]] = Definition(statement["name"], statement["arguments"], statement["body"], helpers)
    return known


@cache
def _compiled(definition: Definition) -> Gen:
    # GP gives a final semicolon no meaning inside braces, but a closure would return nothing after one.
    body = definition.body.rstrip().removesuffix(";")
    function = " ".join(f"({definition.arguments}) -> {body}".split())
    if not definition.helpers:
        return pari(function)
    names = ", ".join(helper.name for helper in definition.helpers)
    with_helpers = pari(f"({names}) -> ({function})")
    return with_helpers(*map(_compiled, definition.helpers))


class GpFunction:
    """The function of a given name in the ``.gp`` file beside a module. The file is read at the first call."""

    def __init__(self, module_file: str, name: str) -> None:
        self._module_file = module_file
        self._name = name
        self._closure: Gen | None = None

    def __call__(self, *arguments: Any) -> Gen:
        require_pari()
        if self._closure is None:
            path = Path(self._module_file).resolve().with_suffix(".gp")
            self._closure = _compiled(definitions(path)[self._name])
        return self._closure(*arguments)
