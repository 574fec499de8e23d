"""Sage's number fields, which may have a chosen embedding, and their units and classes."""

from __future__ import annotations

from typing import Any

from sage.all import RR
from sage.rings.number_field.class_group import ClassGroup, FractionalIdealClass
from sage.rings.number_field.unit_group import UnitGroup
from sage.structure.element import parent

from .._support._boundary import using_pari
from .._support._display import brief, warn


class NoNaturalMap(TypeError, ValueError):
    """An element has no image here. Callers may expect either kind of error."""


def is_sage_unit(value: Any) -> bool:
    """Return whether the value is an element of the unit group of one of Sage's fields."""
    return isinstance(parent(value), UnitGroup)


def is_sage_class(value: Any) -> bool:
    """Return whether the value is an element of the class group of one of Sage's fields."""
    return isinstance(value, FractionalIdealClass) and isinstance(value.parent(), ClassGroup)


def warn_of_one_way_equality(kind: str, conversion: str) -> None:
    """Warn that Sage's object, on the left of ``==``, would not ask ours."""
    warn(f"with Sage's {kind} on the left, == is always False; convert it first, as in {conversion}")


def has_embedding(field: Any) -> bool:
    return field.is_absolute() and field.degree() > 1 and field.coerce_embedding() is not None


def in_field(value: Any, field: Any) -> Any:
    """Return an element of one of Sage's fields in another, where Sage would, or where both show one polynomial.

    If they show different ones, it is returned as it is.
    """
    source = value.parent().fraction_field()
    if source is field:
        return field(value)
    try:
        with using_pari():
            return field(source(value))
    except (TypeError, ValueError):
        # The absolute polynomial of a tower is PARI's choice, so it says nothing of what the user means.
        if not (source.is_absolute() and field.is_absolute()) or (has_embedding(source) and has_embedding(field)):
            raise TypeError(
                f"Sage has no conversion of {brief(value)} from {source} to {field}; apply one of the embeddings()"
            ) from None
    if source.polynomial().monic().list() != field.polynomial().monic().list():
        return value
    return field(source(value).polynomial().padded_list(field.degree()))


def ordered(value: Any) -> Any:
    """Return the value if Sage orders its field, and else its coefficients."""
    field = value.parent()
    is_ordered = field.absolute_degree() <= 2 or (has_embedding(field) and field.gen_embedding() in RR)
    return value if is_ordered else value.polynomial().padded_list(field.absolute_degree())
