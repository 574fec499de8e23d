"""Every method that tab completion offers is called. It must answer, or refuse in words of its own."""

import warnings

import pytest
from sage.all import ZZ, Fields, IntegralDomains

from sage_tdring import NumberRing, TotallyDegenerateOrder, TotallyDegenerateRing

from .every_method import faults
from .stored_objects import stored_objects

# Sage's tables and radicals take cubic time or more, so they get small sets.
OBJECTS = {key: item for key, item in stored_objects().items() if not key.endswith(("monoid", "residue ring"))}
for name, S in [
    ("ring", TotallyDegenerateRing([0, 8])),
    ("order", TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])),
    ("number-ring", NumberRing("x^2 + 20")),
]:
    small = [S.ideal_monoid(), S.ideal_class_monoid(), S.weak_equivalence_class_monoid(), S.residue_ring(2)]
    OBJECTS |= {f"{name} {type(item).__name__}": item for item in small}
# Sage moves a ring to a smaller category, with more methods, once it is seen to belong there.
for S in (
    NumberRing("x^2 + 21"),
    NumberRing("x^2 + 21").ambient(),
    NumberRing("x^2 + 21").quo(NumberRing("x^2 + 21").primes_above(5)[0]),
):
    if S in IntegralDomains() and (S in Fields() or not S.is_field()):
        OBJECTS |= {f"domain {type(S).__name__}": S, f"domain {type(S).__name__} element": S.gen() + 1}
del S

KINDS = {(type(item), key.split()[0]): key for key, item in reversed(OBJECTS.items()) if "large" not in key}


@pytest.mark.parametrize("key", sorted(KINDS.values()))
def test_no_method_ends_in_an_internal_error(key):
    assert not faults(OBJECTS[key])


def planted(statement):
    """Return an object whose one method looks like the package's own, and runs a statement."""
    scope = {"__name__": "sage_tdring.planted", "ZZ": ZZ, "warnings": warnings}
    exec(f"class Planted:\n    def method(self):\n        {statement}", scope)
    return scope["Planted"]()


@pytest.mark.parametrize(
    "statement",
    [
        "[][0]",
        "1 // 0",
        "int('one')",
        "len(1, 2)",
        "a, b = [1]",
        "max([])",
        "ZZ(1) / 0",
        "ZZ(ZZ(1) / 2)",
        "self.missing",
        "{}[0]",
        "assert not self, 'a message'",
        "raise ValueError",
        "raise NotImplementedError()",
        "raise RuntimeError('PARI could not finish')",
        "raise ArithmeticError('the witness is wrong; please report this input')",
        "warnings.warn('use something else', DeprecationWarning)",
    ],
)
def test_a_planted_error_is_noticed(statement):
    assert [fault.split("(")[0] for fault in faults(planted(statement))] == ["method"]


@pytest.mark.parametrize(
    "statement", ["return 1", "raise NotImplementedError('not here')", "raise IndexError('there is no generator 3')"]
)
def test_an_answer_or_a_refusal_is_no_fault(statement):
    assert faults(planted(statement)) == []
