import ast
from pathlib import Path

import pytest

import sage_tdring

PACKAGE = Path(sage_tdring.__file__).parent
PUBLIC_MODULES = [path for path in sorted(PACKAGE.rglob("*.py")) if not path.name.startswith("_")]
# Private modules whose methods users reach through inheritance.
FOLDERS = ["groups", "elements", "ideals", "invariants", "rings"]
INHERITED = [path for folder in FOLDERS for path in sorted((PACKAGE / folder).glob("_[a-z]*.py"))]
INHERITED += [PACKAGE / "_support" / name for name in ("_bounded.py", "_inherited.py", "_lazy_set.py")]


# Private classes of those modules that no user meets.
HELPERS = {"_ByChains", "_IdealsForPari", "_InIntegerVectors", "_UnitCosets"}


def lacking_examples(source, only_methods=False):
    """Return the public functions, classes and methods whose docstring has no example."""

    def is_public(node):
        return isinstance(node, (ast.FunctionDef, ast.ClassDef)) and not node.name.startswith("_")

    body = ast.parse(source).body
    classes = [node for node in body if isinstance(node, ast.ClassDef) and node.name not in HELPERS]
    nodes = ([] if only_methods else body) + [item for node in classes for item in node.body]
    return [node.name for node in filter(is_public, nodes) if "sage: " not in (ast.get_docstring(node) or "")]


@pytest.mark.parametrize("path", PUBLIC_MODULES + INHERITED, ids=lambda path: path.name)
def test_every_public_function_has_an_example(path):
    assert lacking_examples(path.read_text(), path in INHERITED) == []


def test_a_missing_example_is_noticed():
    assert lacking_examples('def f():\n "No example."\nclass _C:\n def g(self): ...\n def _h(self): ...') == ["f", "g"]


def test_every_public_module_is_in_the_reference():
    reference = (PACKAGE.parent / "doc" / "reference.rst").read_text().split()
    names = [".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts) for path in PUBLIC_MODULES]
    assert [name for name in names if name not in reference] == []


def test_our_own_code_is_imported_only_at_the_top():
    nodes = (node for path in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(path.read_text())))
    inside = (item for node in nodes if isinstance(node, ast.FunctionDef) for item in ast.walk(node))
    assert not [ast.unparse(item) for item in inside if isinstance(item, ast.ImportFrom) and item.level]
