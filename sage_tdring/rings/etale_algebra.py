r"""
Products of number fields

Such an algebra holds orders and their fractional ideals, as `\QQ^n` holds those of `\ZZ^n`.

EXAMPLES::

    sage: from sage_tdring import EtaleAlgebra
    sage: K.<x> = EtaleAlgebra("(x^2 + 1)*(x - 3)")
    sage: K.components()
    (Rational Field, Number Field in x1 with defining polynomial x^2 + 1)
    sage: (x^2).values(), 1/x
    ((9, -1), 1/3*x^2 - x + 1/3)
    sage: K.order([x, (x^2 + 1)/2]).index()
    5
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from sage.all import QQ, ZZ, Integer, NumberField, Rational, latex
from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.number_field.order import Order as SageOrder
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.category_object import normalize_names

from .._support import _input, _polynomials
from .._support._boundary import OwnsPari, guarded, in_pari_thread, require_pari, using_pari
from .._support._display import brief, brief_join, warn
from .._support._pari import pari, seeded
from .._support._pools import Recipe, cannot_come_back
from .._support._types import Polynomial
from ..algorithms._arithmetic import Rationals, ScaledVariable, Space, Variable
from ..algorithms.etale._space import PolynomialSpace, PowerBasis, ProductSpace, etale_space
from ..algorithms.split._space import Roots, split_space
from ..elements._sage_fields import NoNaturalMap, has_embedding, in_field
from ._algebra import _Algebra
from .order import Order
from .split_algebra import SplitAlgebra

if TYPE_CHECKING:
    from ..elements._ring_of_vectors import _RingOfVectors

_X = QQ["x"]
_LOW_DEGREE = 32
_algebras: WeakValueDictionary[Any, EtaleAlgebra] = WeakValueDictionary()


def _field(data: Any, position: int) -> Any:
    if _polynomials.is_polynomial(data):
        if not (f := _polynomials.nonconstant_polynomial(data)).is_irreducible():
            raise ValueError(f"the polynomial {brief(f)} is reducible, so it defines no field")
        data = NumberField(f, f"a{position}") if f.degree() > 1 else QQ
    if not isinstance(data, NumberFieldBase):
        raise TypeError(f"{brief(data)} is not a number field")
    return data


def _irreducible_factors(chi: Polynomial) -> list[Polynomial]:
    """Return the monic factors of a polynomial, which must be separable."""
    # In low degree, Sage's list of factors costs more than the factoring.
    if chi.degree() <= _LOW_DEGREE and in_pari_thread():
        with using_pari(), seeded():
            if pari(chi).polisirreducible():
                return [chi]
    return _polynomials.separable_factors(chi)


def _scaled(f: Polynomial, scale: Integer) -> Polynomial:
    """Return the monic polynomial of the multiples of the roots."""
    return f if scale == 1 else f(_X.gen() / scale).monic()


def _monic(field: Any) -> tuple[Integer, Polynomial]:
    """Return an integer that makes the generator of a field integral, and the polynomial of that multiple."""
    f = _X.gen() if field is QQ else _X(_polynomials.absolute(field).polynomial().list()).monic()
    return f.denominator(), _scaled(f, f.denominator())


def _value(field: Any, scale: Integer, part: Any) -> Any:
    """Return the element of a field with given coefficients in a multiple of its absolute generator."""
    if not isinstance(part, tuple):
        return field(part)
    simple = _polynomials.absolute(field)
    y = simple([c * scale**k for k, c in enumerate(part)])
    if simple is field:
        return y
    to_tower, _ = simple.structure()
    return to_tower(y)


class EtaleAlgebra(OwnsPari, _Algebra, metaclass=ClasscallMetaclass):
    r"""
    A finite product of number fields.

    INPUT:

    - ``data`` -- a separable rational polynomial `\chi`, for `\QQ[x]/(\chi)`; or a list of number
      fields, which may repeat, be relative, and include ``QQ``
    - ``names`` -- the name of the variable, if there is one (default: ``'x'``)
    - ``factors`` -- known prime factors of the discriminant, which spare factoring it

    Elements of `\QQ[x]/(\chi)` print as polynomials, and others as tuples. Either kind can be given by the
    tuple of its values in the :meth:`components`, and a value by the list of its coefficients in the generator of
    that field. No discriminant is factored here.

    EXAMPLES::

        sage: from sage_tdring import EtaleAlgebra
        sage: F.<i> = QuadraticField(-1)
        sage: K = EtaleAlgebra([F, F, QQ]); K
        Etale algebra Q(i) x Q(i) x Q
        sage: y = K((i, -i, 1)); y^2, y.minpoly()
        ((-1, -1, 1), x^3 - x^2 + x - 1)
        sage: K.order([y])
        Traceback (most recent call last):
        ...
        ValueError: the generated ring has rank 3, less than 5

    TESTS::

        sage: TestSuite(K).run()
    """

    @staticmethod
    def __classcall_private__(cls: type, data: Any, names: Any = None, *, factors: Any = ()) -> Any:
        if isinstance(data, PolynomialQuotientRing_generic) and data.base_ring() in (ZZ, QQ):
            data = data.modulus()
        if isinstance(data, NumberFieldBase):
            data = [data]
        if isinstance(data, (list, tuple)):
            fields = [_field(F, k) for k, F in enumerate(_input.bounded_list(data, "the fields"))]
            algebra = EtaleAlgebra._of_fields(fields, names)
        elif _polynomials.is_polynomial(data) or _polynomials.defining_polynomial(data):
            algebra = EtaleAlgebra._of_polynomial(_polynomials.nonconstant_polynomial(data).monic(), names)
        else:
            raise TypeError(f"expected a polynomial or a list of number fields, not {brief(data)}")
        algebra._learn_factors(factors)
        return algebra

    @staticmethod
    def _of_polynomial(chi: Polynomial, names: Any) -> Any:
        """Return the algebra of a monic polynomial of ``QQ[x]``."""
        scale = chi.denominator()
        factors = _irreducible_factors(chi)
        names = ("x",) if names is None else normalize_names(1, names or "x")
        return EtaleAlgebra._unique([_scaled(f, scale) for f in factors], names, None, scale)

    @staticmethod
    @guarded
    def _of_fields(fields: Sequence[Any], names: Any) -> _Algebra:
        if not fields:
            raise ValueError("no fields given: at least one is needed")
        _input.check_degree(sum(F.absolute_degree() for F in fields))
        scale, f = _monic(fields[0])
        if len(fields) == 1 and fields[0].is_absolute() and scale == 1 and f.degree() > 1:
            # One field with an integral generator is Q[x]/(f), and keeps its identity only if it has more to it.
            names = normalize_names(1, names or fields[0].variable_name())
            algebra = EtaleAlgebra._unique([f], names, None if fields[0] is NumberField(f, names) else tuple(fields))
        elif names is not None:
            raise ValueError("this product of fields has no variable to name; give its elements as tuples")
        elif all(F.absolute_degree() == 1 for F in fields):
            return SplitAlgebra(len(fields))
        else:
            algebra = EtaleAlgebra._unique([_monic(F)[1] for F in fields], None, tuple(fields))
        if len(fields) == 1:
            for ring in [algebra, *algebra._orders.values()]:
                ring._embed_in(fields[0])
        return algebra

    @staticmethod
    def _unique(factors: Sequence[Any], names: Any, fields: Any, scale: int = 1) -> EtaleAlgebra:
        key = tuple(factors), names, fields and tuple(map(id, fields)), scale
        if (algebra := _algebras.get(key)) is None:
            algebra = _algebras[key] = typecall(EtaleAlgebra, (factors, fields, scale), names)
        return algebra

    def __init__(self, data: Any, names: Any = None, *, factors: Any = ()) -> None:
        # By now the data are the monic integer polynomial of each component, the user's own fields if there are any,
        # and what the variable is multiplied by to be a root of those polynomials.
        self._factors, self._given_fields, self._scale = data
        self._orders: WeakValueDictionary[int, _RingOfVectors] = WeakValueDictionary()
        self._is_embedded = any(map(has_embedding, self._given_fields or ()))
        if names is None:
            _Algebra.__init__(self, etale_space(ProductSpace, self._factors))
            return
        space: Space
        variable: Variable
        if all(f.degree() == 1 for f in self._factors):
            space, variable = split_space(len(self._factors)), Roots(tuple(-int(f[0]) for f in self._factors))
        else:
            variable = PowerBasis(space := etale_space(PolynomialSpace, self._factors))
        _Algebra.__init__(self, space, variable if self._scale == 1 else ScaledVariable(variable, self._scale), names)

    @cached_property
    def _fields(self) -> tuple[Any, ...]:
        if self._given_fields:
            return self._given_fields
        require_pari()
        return self._own_fields

    @cached_property
    def _own_fields(self) -> tuple[Any, ...]:
        """The fields of the factors of chi. They are known to be irreducible, so Sage needs no PARI to make them."""
        fields = []
        for k, f in enumerate(self._factors):
            name = self.variable_name() if self._is_one_field else f"{self.variable_name()}{k}"
            fields.append(NumberField(_scaled(f, 1 / QQ(self._scale)), name, check=False) if f.degree() > 1 else QQ)
        return tuple(fields)

    @property
    def _is_one_field(self) -> bool:
        return len(self._factors) == 1 and self._degree > 1

    def _adopt(self, order: _RingOfVectors) -> None:
        self._orders[id(order)] = order
        if self.coerce_embedding() is not None:
            order._embed_in(self.number_field())

    def _takes_sage_ring(self, other: Any) -> bool:
        is_sages = isinstance(other, (NumberFieldBase, SageOrder)) and other is not QQ
        return is_sages and self._is_one_field and self.number_field().has_coerce_map_from(other)

    def _hash_of(self, vector: Rationals) -> int:
        # In one field, an element equals its value.
        if not self._is_one_field:
            return hash(vector)
        (field,) = self._given_fields or self._own_fields
        (part,) = self._space.parts(vector)
        return hash(_value(field, self._scales[0], part))

    @cached_property
    def _scales(self) -> list[Integer]:
        return [_monic(F)[0] for F in self._given_fields] if self._given_fields else [self._scale] * len(self._factors)

    def __hash__(self) -> int:
        # Sage would print the algebra for this.
        return hash(self._space.components)

    def __reduce__(self) -> tuple[Any, ...]:
        data = list(self._given_fields) if self._given_fields else self._variable.minimal_polynomial()
        return self._with_factors(EtaleAlgebra), (data, self._variable and self.variable_name())

    def _transit_form(self) -> Recipe:
        _, arguments = self.__reduce__()
        return self._transit_form_with_factors(EtaleAlgebra, *arguments)

    def _check_return(self) -> None:
        if self._given_fields:
            raise cannot_come_back("a ring that holds one of Sage's number fields, like that field itself,")

    def _name(self, show: Callable[[Any], str], rationals: str, times: str) -> str:
        if self._variable is not None:
            x = self._polynomial_ring(ZZ).gen()
            return f"{rationals}[{show(x)}]/({show(self._variable.minimal_polynomial()(x))})"
        return brief_join(
            self._fields, lambda F: rationals + ("" if F is QQ else f"({', '.join(map(show, F.gens()))})"), times
        )

    def _repr_(self) -> str:
        return "Etale algebra " + self._name(brief, "Q", " x ")

    def _latex_(self) -> str:
        return self._name(lambda x: str(latex(x)), r"\Bold{Q}", r" \times ")

    def _values(self, vector: Rationals) -> tuple[Any, ...]:
        return tuple(map(_value, self._fields, self._scales, self._space.parts(vector)))

    def _stored(self, vector: Rationals) -> Any:
        if set(self._scales) == {1}:
            return super()._stored(vector)
        return self._values(vector) if self._given_fields else self._polynomial(vector)

    def _has_coordinates_of(self, other: Any) -> bool:
        if other is self or max(self._space.sizes) == 1:
            return True
        return not (self._given_fields or other._given_fields) and self._scale == other._scale

    def _part(self, k: int, value: Any) -> Rational | tuple[Rational, ...]:
        """Return a value of one component as the space takes it: by powers of an integral multiple of the generator."""
        size, scale = self._space.sizes[k], self._scales[k]
        if size == 1 or _input.is_rational(value):
            return _input.rational(value, "a value")
        if isinstance(value, (list, tuple)) and len(value) == size:
            if scale != 1 and self._variable is None:
                raise ValueError(f"component {k} has a generator that is not integral; give an element of that field")
            return tuple(_input.rational(c, "a coefficient") / scale**j for j, c in enumerate(value))
        if isinstance(value, NumberFieldElement):
            value = in_field(value, F := self._fields[k])
            value = value if F.is_absolute() else _polynomials.absolute(F).structure()[1](value)
        elif self._given_fields and not self._fields[k].is_absolute() and not _input.pari_type(value):
            raise TypeError(f"{brief(value)} is not an element of the tower {self._fields[k]}")
        found, unscale, f = _polynomials.residue(value), _X.gen() / scale, self._factors[k]
        if found is None or found[1](unscale) % f:
            raise NoNaturalMap(f"no natural map: {brief(value)} is not an element of component {k}, {self._fields[k]}")
        return tuple((found[0](unscale) % f).padded_list(size))

    def _is_old_pickle(self, values: Sequence[Any]) -> bool:
        """Return whether the values look exactly like ``parts``, and would mean something else as coefficients."""
        if set(self._scales) == {1} or type(values) is not tuple:
            return False
        sizes = [len(a) if type(a) is tuple else 1 for a in values]
        entries = [c for a in values for c in (a if type(a) is tuple else [a])]
        return max(sizes) > 1 and sizes == list(self._space.sizes) and all(type(c) is Rational for c in entries)

    def _from_values(self, values: Sequence[Any]) -> Rationals:
        if len(values) != len(self._factors):
            raise ValueError(
                f"expected a value in each of the {len(self._factors)} components, not {len(values)} values; "
                "coefficients go in a polynomial"
            )
        if self._is_old_pickle(values):
            warn(
                "nested tuples of rationals are read as older pickles hold them, by the powers of an integral "
                "multiple of the generator. A loaded object is right. For the powers of the generator, write lists."
            )
            return self._space.from_parts(values)
        return self._space.from_parts([self._part(k, value) for k, value in enumerate(values)])

    def _from_residue(self, x: Any, ring: _RingOfVectors) -> Rationals:
        return self._from_values([x]) if len(self._factors) == 1 < self._degree else super()._from_residue(x, ring)

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, PolynomialRing_commutative):
            return other.base_ring() in (ZZ, QQ) and self._has_variable_of(other)
        if self._takes_sage_ring(other):
            # An algebra that was made from Sage's field coerces into it, and so not the other way.
            return self.coerce_embedding() is None
        return super()._coerce_map_from_(other)

    def _comparable_order(self, order: Any) -> Order | None:
        if not self._is_one_field or order.absolute_degree() != self._degree:
            return super()._comparable_order(order)
        return EtaleAlgebra(order.number_field()).order(order.basis())

    def _pushout_(self, other: Any) -> Any:
        if self._takes_sage_ring(other) and self.coerce_embedding() is not None:
            return self.number_field()
        return None

    def _is_generated_by_variable(self) -> bool:
        return self._variable is not None

    def defining_polynomial(self) -> Polynomial:
        r"""
        Return `\chi`, if the algebra is given by it.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: EtaleAlgebra("t^3 - 1", "t").defining_polynomial()
            t^3 - 1
        """
        if self._variable is None:
            raise TypeError(f"{self} is not given by a polynomial")
        return self._polynomial_ring(ZZ)(self._variable.minimal_polynomial().list())
