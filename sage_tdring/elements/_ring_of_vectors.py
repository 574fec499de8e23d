"""What an algebra shares with its orders: reading and printing elements."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, CommutativeRings, End, Hom, Integer, PolynomialRing, Rational, Rings
from sage.categories.morphism import SetMorphism
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.number_field.order import Order as SageOrder
from sage.structure.parent import Parent

from .._support import _input, _polynomials
from .._support._display import brief, warn
from .._support._help import shows_keywords
from .._support._inherited import _NotFinitelyGenerated
from .._support._lazy_set import LIST_LIMIT
from .._support._parsing import parse_number, plain
from .._support._pools import Recipe, Travels
from .._support._types import Polynomial
from ..algorithms._arithmetic import Rationals, Space, Variable
from ..algorithms._automorphisms import Presentation, automorphisms
from ..algorithms._integers import remember_primes
from ..groups.unit_group import Unit
from ._places import _Places
from ._ring import _Ring
from ._sage_fields import is_sage_unit
from .element import AlgebraElement

if TYPE_CHECKING:
    from ..groups.abelian_group import Subgroup
    from ..rings._algebra import _Algebra
    from .ring_ideal import RingIdeal
    from .ring_map import RingMap

_CATEGORY = CommutativeRings().Infinite()
_AUTOMORPHISM_LIMIT = 10**4
_LONG_POLYNOMIAL = 256


def _only_value(element: AlgebraElement) -> NumberFieldElement:
    (value,) = element.values()
    return value


def _with_checked_factors(constructor: Callable[..., Any], arguments: Sequence[Any], primes: Sequence[int]) -> Any:
    ring = constructor(*arguments)
    ring._remember_factors(primes)
    return ring


class _RingOfVectors(_Places, _Ring, _NotFinitelyGenerated, Travels, Parent):
    """A ring whose elements are vectors of a space, and polynomials if it has a variable."""

    _ambient: _Algebra
    _variable: Any
    _wrap: Callable[..., Any]
    basis: Any
    _known_factors: Sequence[int] = ()

    def __init__(self, space: Space, base: Any, variable: Variable | None = None, names: Any = None) -> None:
        self._space, self._degree, self._variable = space, space.degree, variable
        Parent.__init__(self, base=base, names=names, category=_CATEGORY)

    def _polynomial_ring(self, base: Any) -> Any:
        return PolynomialRing(base, self.variable_name())

    def _learn_factors(self, factors: Any) -> None:
        """Take note of prime factors of the discriminant."""
        if not (primes := {_input.prime(p) for p in _input.bounded_list(factors, "the factors")}):
            return
        chi = self._variable and self._variable.minimal_polynomial()
        polynomials = [chi] if chi else [ZZ["x"](list(f)) for f in self._space.components]
        discriminant = ZZ.prod(f.discriminant() * f.leading_coefficient() for f in polynomials)
        if strangers := sorted(p for p in primes if discriminant % p):
            raise ValueError(f"the prime {brief(strangers[0])} does not divide the discriminant")
        self._remember_factors(primes)

    def _remember_factors(self, primes: Iterable[int]) -> None:
        remember_primes(primes)
        self._known_factors = sorted({*self._known_factors, *primes})

    def _with_factors(self, constructor: Any) -> Any:
        """Return a constructor for a pickle, which must not have to factor again."""
        return partial(constructor, factors=self._known_factors) if self._known_factors else constructor

    def _transit_form_with_factors(self, constructor: Callable[..., Any], *arguments: Any) -> Recipe:
        """Return a transit form whose known factors are not proved prime again, since that may need PARI."""
        return _with_checked_factors, (constructor, arguments, self._known_factors)

    def _has_variable_of(self, polynomials: Any) -> bool:
        return self._variable is not None and polynomials.variable_names() == self.variable_names()

    def _polynomial(self, vector: Rationals) -> Polynomial:
        """Return the rational polynomial of least degree with this value."""
        if self._variable is None:
            raise TypeError(f"the elements of {self} are not polynomials: it is not given by roots or a polynomial")
        return self._polynomial_ring(QQ)(self._variable.coefficients(vector))

    def _evaluate(self, f: Polynomial, modulus: Any = None) -> Rationals:
        if self._variable is None:
            raise TypeError(f"the polynomial {brief(f)} has no values here: this ring is not given by roots or chi")
        if modulus is not None and any(self._variable.evaluate(modulus)):
            raise ValueError(f"there is no natural map to {self} from polynomials modulo {brief(modulus)}")
        if f.degree() > _LONG_POLYNOMIAL + 2 * self._degree:
            return self._evaluate_by_halves(f)
        return self._variable.evaluate(f)

    def _evaluate_by_halves(self, f: Polynomial) -> Rationals:
        """Evaluate a long polynomial. Dividing it would store a quotient whose size is the square of its length."""
        space = self._space
        squares = [tuple(map(QQ, self._variable.vector))]
        while 2 ** len(squares) <= f.degree():
            squares.append(space.multiply(squares[-1], squares[-1]))

        def value(g: Polynomial) -> Rationals:
            if g.degree() <= _LONG_POLYNOMIAL:
                return self._variable.evaluate(g)
            k = int(g.degree()).bit_length() - 1
            high = space.multiply(squares[k], value(g >> 2**k))
            return tuple(map(operator.add, high, value(g.truncate(2**k))))

        return value(f)

    def _vector_of_element(self, x: Any) -> Rationals:
        source = x.parent()
        if source._space is not self._space and (scalar := x._space.as_scalar(x._vector)) is not None:
            return self._space.scalar(scalar)
        if source._space is not self._space:
            hint = "; for the same polynomial here, write y.polynomial()" if source._variable and self._variable else ""
            raise ValueError(f"the element {brief(x)} belongs to another algebra: it lies in {source}{hint}")
        if not self._ambient._has_coordinates_of(source._ambient):
            return self._ambient._from_values(x.values())
        foreign = self._variable and source._variable and self._variable.vector != source._variable.vector
        if foreign and self._evaluate(source._polynomial(x._vector)) != x._vector:
            warn(
                f"y = {brief(x)} is an element of {source}. It is read by its values {brief(x.values())}, which are "
                f"those of {brief(self._polynomial(x._vector))} in {self}. Write y.values() for that meaning, or "
                "y.polynomial() for the same polynomial in the new ring."
            )
        return x._vector

    def _vector(self, x: Any) -> tuple[Integer | Rational, ...]:
        """Return the rational values of anything that names an element of the ambient algebra."""
        if isinstance(x, AlgebraElement):
            return x._vector if x.parent() is self else self._vector_of_element(x)
        if isinstance(x, (list, tuple)):
            return self._ambient._from_values(x)
        if _input.is_rational(x):
            return self._space.scalar(_input.rational(x, "a scalar"))
        if _polynomials.is_polynomial(x):
            return self._evaluate(_polynomials.polynomial(x))
        if isinstance(x, str):
            return self._space.scalar(parse_number(plain(x)))
        if isinstance(x, NumberFieldElement) or _polynomials.residue(x):
            return self._ambient._from_residue(x, self)
        if isinstance(x, Unit) and isinstance(value := x.value(), AlgebraElement):
            return self._vector(value)
        if is_sage_unit(x):
            return self._vector(x.value())
        if not _input.is_sequence(x):
            raise TypeError(f"{brief(x)} is not an element, an exact rational, a polynomial or a tuple of values")
        return self._ambient._from_values(_input.bounded_list(x, "the values"))

    def _has_vector(self, vector: Sequence[Any]) -> bool:
        return True

    def _embed_in(self, field: Any) -> None:
        """Make the elements coerce into Sage's field, which is the one component."""
        if self.coerce_embedding() is None:
            # Sage allows this only before a first coercion. No coercion from this ring to the field can be at odds with
            # it.
            self._unset_coercions_used()
            self.register_embedding(SetMorphism(Hom(self, field, Rings()), _only_value))

    def __contains__(self, x: Any) -> bool:
        try:
            return self._has_vector(self._vector(x))
        except (TypeError, ValueError):
            return False

    def _format(self, vector: Rationals, show: Callable[[Any], str]) -> str:
        if self._variable is not None:
            return str(show(self._polynomial(vector)))
        values = [str(show(v)) for v in self._ambient._values(vector)]
        return values[0] if len(values) == 1 < self._degree else f"({', '.join(values)})"

    def _an_element_(self) -> AlgebraElement:
        return self.basis()[-1] + 1

    def _is_generated_by_variable(self) -> bool:
        """Return whether ``gens`` is the variable alone, and not a basis."""
        return False

    def _is_valid_homomorphism_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> bool:
        def image(y: Any) -> Any:
            return y._im_gens_(codomain, im_gens)

        if base_map is not None or not codomain.has_coerce_map_from(self.base_ring()):
            return False
        if self._is_generated_by_variable():
            return not self._variable.minimal_polynomial()(im_gens[0])
        pairs = list(zip(self.gens(), im_gens))
        return image(self.one()) == codomain.one() and all(image(a * b) == u * v for a, u in pairs for b, v in pairs)

    def _idempotent_blocks(self) -> list[set[int]]:
        """Return the sets of components on which the primitive idempotents are 1."""
        return [{i} for i in range(len(self._space.sizes))]

    def _presentation(self) -> Presentation:
        moduli = [[1] * j for j in range(len(self._space.sizes))]
        return Presentation(self._space, [g._vector for g in self.gens()], None, moduli)

    def _automorphisms(self, limit: int | None) -> list[list[Rationals]] | None:
        """Return the images of ``gens`` under each automorphism, the identity first, unless they are too many."""
        return automorphisms(self._presentation(), limit)

    def _roots_of_unity(self, n: Any) -> Subgroup:
        order: Any = self._ambient.maximal_order() if self._ambient is self else self
        return order._unit_group.torsion_subgroup(n)

    def degree(self) -> Integer:
        r"""
        Return `n`, the rank.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.degree(), R.ambient().degree()
            (3, 3)
        """
        return Integer(self._degree)

    def ambient(self) -> _Algebra:
        r"""
        Return the algebra that holds the ring: its total ring of fractions.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ambient()(x)
            (0, 5, 12)
        """
        return self._ambient

    fraction_field = total_ring_of_fractions = ambient

    def number_field(self) -> Any:
        r"""
        Return Sage's field of fractions if there is one component, and else :meth:`ambient`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.number_field(), TotallyDegenerateRing([7]).number_field()
            (Split algebra Q^3, Rational Field)
        """
        fields = self._ambient._fields
        return fields[0] if len(fields) == 1 else self._ambient

    def idempotents(self, limit: int | None = LIST_LIMIT) -> list[AlgebraElement]:
        r"""
        Return the elements equal to their squares, if there are at most ``limit``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.idempotents(), TotallyDegenerateRing([0, 1]).idempotents()
            ([0, 1], [0, x, -x + 1, 1])
        """
        blocks = self._idempotent_blocks()
        block_of = sorted((i, k) for k, block in enumerate(blocks) for i in block)
        return [self([bits[k] for _, k in block_of]) for bits in self._idempotent_choices(len(blocks), limit)]

    def automorphisms(self, limit: int | None = _AUTOMORPHISM_LIMIT) -> list[RingMap]:
        r"""
        Return the automorphisms of the ring, the identity first, if there are at most ``limit`` (default: `10^4`).

        EXAMPLES:

        With integer roots there is at most one other, the reflection. An order need not have all those of its field::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: S.<v> = TotallyDegenerateRing([0, 6, 12])
            sage: [f(v) for f in S.automorphisms()]
            [v, -v + 12]
            sage: R.<x> = NumberRing("x^3 - 12*x - 8")
            sage: len(R.automorphisms()), len(R.maximal_order().automorphisms())
            (1, 3)
        """
        if (found := self._automorphisms(limit := _input.limit(limit))) is None:
            raise ValueError(f"there are more automorphisms than the limit of {limit} for a list")
        maps = End(self)
        return [maps(list(map(self._wrap, images)), check=False) for images in found]

    def ring_generators(self) -> list[AlgebraElement]:
        r"""
        Return elements that generate the ring over its base ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ring_generators(), R.ambient().ring_generators()
            ([x], [(1, 0, 0), (0, 1, 0), (0, 0, 1)])
        """
        return list(self.gens())

    def is_noetherian(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.is_noetherian(), R.ambient().is_noetherian()
            (True, True)
        """
        return True

    def krull_dimension(self) -> Integer:
        r"""
        Return 1 for an order and 0 for an algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.krull_dimension(), R.ambient().krull_dimension()
            (1, 0)
        """
        return Integer(self.base_ring() is ZZ)

    def is_integrally_closed(self) -> bool:
        r"""
        Return whether the ring is integrally closed in :meth:`ambient`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.is_integrally_closed(), R.maximal_order().is_integrally_closed()
            (False, True)
        """
        return self._ambient is self or self == self._ambient.maximal_order()

    def is_subring(self, other: Any) -> bool:
        r"""
        Return whether this ring lies in another of the same algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.is_subring(R.ambient()), R.maximal_order().is_subring(R)
            (True, False)
        """
        if isinstance(other, NumberFieldBase):
            return self.number_field() is other
        if isinstance(other, SageOrder):
            return self._ambient is not self and self.is_suborder(other)  # type: ignore[attr-defined]
        if not isinstance(other, _RingOfVectors):
            raise TypeError(f"{brief(other)} is not an order or an algebra")
        return other is self._ambient or (
            other._ambient is self._ambient is not self and all(b in other for b in self.gens())
        )

    def nilradical(self) -> RingIdeal:
        r"""
        Return the zero ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.nilradical().is_zero()
            True
        """
        return self.zero_ideal()

    def characteristic(self) -> Integer:
        r"""
        Return 0.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(3).characteristic()
            0
        """
        return ZZ.zero()

    def is_integral_domain(self, proof: bool = True) -> bool:
        r"""
        Return whether there are no zero divisors, that is, just one component.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(1).is_integral_domain(), SplitAlgebra(2).is_integral_domain()
            (True, False)
        """
        return len(self._space.sizes) == 1

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Return whether this is an algebra with one component.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(1).is_field(), TotallyDegenerateRing([7]).is_field()
            (True, False)
        """
        return self.is_integral_domain() and self.base_ring() is QQ

    def gens(self) -> tuple[AlgebraElement, ...]:
        r"""
        Return the variable if it generates the ring, and else a basis.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(2).gens(), TotallyDegenerateRing([0, 5]).gens()
            (((1, 0), (0, 1)), (x,))
        """
        return (self._wrap(self._variable.vector),) if self._is_generated_by_variable() else self.basis()

    @shows_keywords
    def gens_dict(self, *, copy: bool = True) -> dict[str, Any]:
        r"""
        Return the variable by its name, also where :meth:`gens` is a basis.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 3").maximal_order().gens_dict()
            {'x': x}
        """
        if self._variable is None:
            return {str(g): g for g in self.gens()}
        vector = self._variable.vector
        return {self.variable_name(): (self if self._has_vector(vector) else self._ambient)._wrap(vector)}

    def gens_dict_recursive(self) -> dict[str, Any]:
        r"""
        Return :meth:`gens_dict`, since the base ring has no variable.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 3").maximal_order().gens_dict_recursive()
            {'x': x}
        """
        return self.gens_dict()

    def inject_variables(self, scope: dict[str, Any] | None = None, verbose: bool = True) -> None:
        r"""
        Give the variable its name in the caller's globals, or in ``scope``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("y^2 + 3", "y").maximal_order().inject_variables(); y^2
            Defining y
            -3
        """
        if self._variable is None:
            raise ValueError(f"{self} has no variable; see gens()")
        if verbose:
            print(f"Defining {self.variable_name()}")
        if scope is None:
            scope = sys._getframe(1).f_globals
        scope.update(self.gens_dict())

    def ngens(self) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(2).ngens(), TotallyDegenerateRing([0, 5]).ngens()
            (2, 1)
        """
        return len(self.gens())

    def gen(self, i: int = 0) -> AlgebraElement:
        r"""
        Return one of :meth:`gens`; for `\ZZ[x]/(\chi)`, the class of `x`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).gen().values()
            (0, 5, 12)
        """
        return self.gens()[i]

    def random_element(self, *args: Any, **kwds: Any) -> AlgebraElement:
        r"""
        Return a random combination of the basis. Arguments go to the base ring's method.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.random_element(-100, 100) in R
            True
        """
        return self.sum(self.base_ring().random_element(*args, **kwds) * b for b in self.basis())
