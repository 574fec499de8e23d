"""``name?`` and ``name??`` show the function itself: its arguments, its file and its source."""

import ast
import inspect
import re
from functools import cache, wraps
from importlib import import_module
from pathlib import Path

import pytest
from sage.misc.sageinspect import sage_getdef, sage_getfile, sage_getsource

import sage_tdring

from .every_method import is_ours, methods
from .stored_objects import stored_objects

PACKAGE = Path(sage_tdring.__file__).parent
MODULES = [
    import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    for path in sorted(PACKAGE.rglob("*.py"))
    if not path.name.startswith("_")
]


@cache
def written_arguments(file):
    """Return, for each function name in a file, the lists of arguments with which it is defined there."""
    found = {}
    for node in ast.walk(ast.parse(Path(file).read_text())):
        if isinstance(node, ast.FunctionDef):
            arguments = node.args
            named = [*arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs, arguments.vararg, arguments.kwarg]
            found.setdefault(node.name, []).append({a.arg for a in named if a} - {"self"})
    return found


def help_fault(function):
    """Return what is wrong with the help, by comparing what Sage shows with the text of the file that it names."""
    # A cached method keeps its function in ``f``.
    name = getattr(function, "f", function).__name__
    file = sage_getfile(function)
    if name not in written_arguments(file):
        return f"{name} is not defined in {file}"
    shown = set(re.findall(r"[(,] *\*{0,2}([A-Za-z_]\w*)", re.sub(r"'[^']*'", "", sage_getdef(function)))) - {"self"}
    if shown not in written_arguments(file)[name]:
        return f"{name} is shown as {sage_getdef(function)}"
    for parameter in inspect.signature(getattr(function, "f", function)).parameters.values():
        has_default = parameter.default is not parameter.empty
        if has_default and f"{parameter.name}={parameter.default!r}".replace(" ", "") not in re.sub(
            r":[^=,]*(?==)| ", "", sage_getdef(function)
        ):
            return f"{name} is shown as {sage_getdef(function)}"
    if f"def {name}(" not in sage_getsource(function):
        return f"{name} is shown with another source"
    return None


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_help_of_every_public_function(module):
    public = [item for name, item in vars(module).items() if not name.startswith("_") and inspect.isfunction(item)]
    own = [function for function in public if function.__module__ == module.__name__]
    assert list(filter(None, map(help_fault, own))) == []


def test_the_help_of_every_method():
    ours = {}
    for item in stored_objects().values():
        for name in methods(item):
            method = getattr(item, name)
            if callable(method) and not inspect.isclass(method) and is_ours(method):
                function = getattr(method, "f", None) or getattr(method, "__func__", method)
                ours[function] = method
    assert len(ours) > 300
    assert list(filter(None, map(help_fault, ours.values()))) == []


@pytest.mark.parametrize("name", [name for name in sage_tdring.__all__ if inspect.isclass(getattr(sage_tdring, name))])
def test_the_help_of_every_constructor(name):
    constructor = getattr(sage_tdring, name)
    assert f"class {name}(" in sage_getsource(constructor)
    assert f"class {name}(" in Path(sage_getfile(constructor)).read_text()


def test_a_wrapper_is_noticed():
    @wraps(sage_tdring.is_conjugate)
    def wrapper(*args, **options):
        return sage_tdring.is_conjugate(*args, **options)

    assert help_fault(wrapper)
