r"""
Integral group rings of finite abelian groups

They are orders in products of cyclotomic fields, and they also speak of the group's own elements.

EXAMPLES::

    sage: from sage_tdring import integral_group_ring
    sage: G.<g> = AbelianGroup([5])
    sage: S = integral_group_ring(G)
    sage: u = S(g) + S(g^4) - 1
    sage: u.is_unit(), S.to_group_algebra(~u) == S.to_group_algebra(S(g^2) + S(g^3) - 1)
    (True, True)
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, product
from typing import Any
from weakref import WeakValueDictionary

from sage.all import QQ, ZZ, AbelianGroup, CyclotomicField, Groups, lcm, libgap, matrix, vector
from sage.combinat.free_module import CombinatorialFreeModule
from sage.groups.abelian_gps.abelian_group import AbelianGroup_subgroup
from sage.groups.libgap_wrapper import ParentLibGAP
from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
from sage.misc.classcall_metaclass import typecall
from sage.structure.element import parent
from sage.structure.parent import Parent

from .._support import _input
from .._support._boundary import guarded, using_pari
from .._support._display import brief
from .._support._pools import Recipe, cannot_come_back
from ..algorithms._arithmetic import Rationals
from ..elements._sage_fields import NoNaturalMap
from ..elements.element import AlgebraElement
from ..groups.unit_group import Unit
from .etale_algebra import EtaleAlgebra
from .order import Order
from .split_algebra import SplitAlgebra, TotallyDegenerateOrder

_rings: WeakValueDictionary[Any, GroupRing] = WeakValueDictionary()


def _holder(group: Any) -> Any:
    """Return the group that holds the elements. Those of a subgroup of an ``AbelianGroup`` lie in the whole group."""
    return group.ambient_group() if isinstance(group, AbelianGroup_subgroup) else group


def _is_group(group: Any) -> bool:
    return isinstance(group, Parent) and (group in Groups() or hasattr(group, "invariants"))


def _whole(group: Any) -> Any:
    """Return the group of which a group of matrices, or another of GAP's, was made a subgroup."""
    return _whole(group.ambient()) if isinstance(group, ParentLibGAP) and group.ambient() is not group else group


def _listed(group: Any, orders: Sequence[int]) -> list[Any]:
    """Return the elements, as the products of powers of independent generators of these orders."""
    combine, one = (operator.mul, _holder(group).one()) if group in Groups() else (operator.add, group.zero())

    def powers(g: Any, d: int) -> list[Any]:
        return list(accumulate([g] * (d - 1), combine, initial=one))

    def span(generators: Sequence[Any], sizes: Sequence[int]) -> list[Any]:
        found = [one]
        for cycle in map(powers, generators, sizes):
            found = list(dict.fromkeys(combine(a, b) for a in found for b in cycle))
        return found

    elements = span(group.gens(), sizes := [g.order() for g in group.gens()])
    if sizes == list(orders):
        return elements
    # A cyclic subgroup of the greatest order that misses a direct summand adds to it. The least one is chosen.
    chosen, elements = [one] * len(orders), sorted(elements, key=str)
    for q, p, k in sorted(((p**e, p, k) for k, d in enumerate(orders) for p, e in ZZ(d).factor()), reverse=True):
        reached = set(span(chosen, [g.order() for g in chosen]))
        g = next(g for g in elements if g.order() == q and powers(g, q)[q // p] not in reached)
        chosen[k] = combine(chosen[k], g)
    return span(chosen, orders)


class GroupRing(Order):
    r"""
    The ring `\ZZ[G]`. Use :func:`integral_group_ring`.

    Wherever an element is wanted, it takes one of the group or of Sage's group algebra. The values of an element
    depend on the generators of the group, so the rings of equal groups can be unequal. Between them, and between the
    rings of a group and a subgroup, an element converts as a combination of group elements. ``hom`` takes the images of
    the generators of the group, or those of ``gens()``, which is a basis of the ring.

    EXAMPLES::

        sage: from sage_tdring import integral_group_ring
        sage: G.<g> = AbelianGroup([5])
        sage: S = integral_group_ring(G); h = S.group_algebra()(g)
        sage: S.unit_group()(h + h^4 - 1).order(), S.ideal(5, h - 1).norm()
        (+Infinity, 5)
    """

    _group: Any
    _orders: Sequence[int]
    _images: Sequence[AlgebraElement]

    def __reduce__(self) -> tuple[Any, ...]:
        return integral_group_ring, (self._group,)

    def _transit_form(self) -> Recipe:
        return self.__reduce__()

    def _check_return(self) -> None:
        raise cannot_come_back("a group ring, like Sage's cyclotomic fields,")

    @cached_property
    @guarded
    def _vectors(self) -> dict[Any, Rationals]:
        """The vector of each element of the group."""
        vectors = [self._ambient.one()]
        for g, d in zip(self._images, self._orders):
            vectors = [a * b for a in vectors for b in g.powers(d)]
        return {g: y._vector for g, y in zip(_listed(self._group, self._orders), vectors)}

    def _is_relative(self, g: Any) -> bool:
        """Return whether this is an element of the group, or of one whose elements can be compared with ours."""
        one = next(iter(self._vectors))
        if isinstance(g, PermutationGroupElement) or isinstance(one, PermutationGroupElement):
            return isinstance(g, PermutationGroupElement) and isinstance(one, PermutationGroupElement)
        ours, theirs = one.parent(), g.parent()
        if isinstance(theirs, AbelianGroup_subgroup):
            raise TypeError(f"Sage does not link {brief(g)} to the whole group; write it in the subgroup's gens()")
        if hasattr(ours, "W") and hasattr(theirs, "W"):
            # Additive groups are quotients V/W, and their subgroups keep W.
            return ours.W() == theirs.W()
        return ours == theirs or _whole(ours) == _whole(theirs)

    def _of_group(self, g: Any) -> Rationals | None:
        """Return the vector of a relative, if it lies in the group."""
        one = next(iter(self._vectors))
        try:
            # Sage 9.5 reduces the exponents of an element only when it multiplies.
            return self._vectors.get(one.parent()(g) * one if self._group in Groups() else one.parent()(g))
        except (TypeError, ValueError, KeyError):
            return None

    def _combination(self, terms: Iterable[tuple[Any, Any]]) -> Rationals:
        total = self._ambient.zero()
        for g, c in terms:
            if not self._is_relative(g) or (v := self._of_group(g)) is None:
                raise NoNaturalMap(f"{brief(g)} is not in an algebra of {self._group}")
            total += _input.rational(c, "a coefficient") * self._ambient._wrap(v)
        return total._vector

    def _terms(self, y: Rationals) -> list[tuple[Any, Any]]:
        """Undo ``_combination``."""
        coefficients = matrix(QQ, list(self._vectors.values())).solve_left(vector(QQ, y))
        return [(g, c) for g, c in zip(self._vectors, coefficients) if c]

    def _images_of_gens(self, images: Sequence[Any], codomain: Any) -> Sequence[Any]:
        """Return where ``gens()`` go, if the images are as many as the generators of the group instead."""
        if len(images) == self.ngens() or len(images) != len(generators := self._group.gens()):
            return images
        steps, values = list(zip(map(self, generators), map(codomain, images))), {self.one(): codomain.one()}
        for a in (reached := [self.one()]):
            for g, y in steps:
                if a * g not in values:
                    reached.append(a * g)
                if values.setdefault(a * g, values[a] * y) != values[a] * y:
                    raise ValueError("the images do not satisfy the relations of the group's generators")
        return [codomain.sum(ZZ(c) * values[self(g)] for g, c in self._terms(b._vector)) for b in self.gens()]

    def _reads_by_group(self, other: Any) -> bool:
        return isinstance(other, GroupRing) and other is not self and self._is_relative(next(iter(other._vectors)))

    def _shares_variable_with(self, other: Any) -> bool:
        return not self._reads_by_group(other) or all(self._of_group(g) == v for g, v in other._vectors.items())

    def _is_group_algebra(self, ring: Any) -> bool:
        return isinstance(ring, CombinatorialFreeModule) and ring.indices() == self._group

    def _vector(self, x: Any) -> tuple[Any, ...]:
        source = parent(x)
        if isinstance(x, AlgebraElement) and self._reads_by_group(source):
            return self._combination(source._terms(x._vector))
        if isinstance(source, CombinatorialFreeModule):
            if not self._is_group_algebra(source) and not _is_group(source.indices()):
                raise TypeError(f"{brief(x)} is not in an algebra of {self._group}")
            return self._combination(x)
        if _is_group(source) and (self._is_relative(x) or not isinstance(x, Unit)):
            return self._combination([(x, 1)])
        return super()._vector(x)

    def _coerce_map_from_(self, other: Any) -> bool:
        return (self._is_group_algebra(other) and other.base_ring() is ZZ) or super()._coerce_map_from_(other)

    def group(self) -> Any:
        r"""
        Return the group.

        EXAMPLES::

            sage: from sage_tdring import integral_group_ring
            sage: integral_group_ring([2, 3]).group()
            Multiplicative Abelian group isomorphic to C2 x C3
        """
        return self._group

    def group_algebra(self, base_ring: Any = ZZ) -> Any:
        r"""
        Return Sage's algebra of the group. The one over `\ZZ` coerces into this order.

        Sage has none for a subgroup of an ``AbelianGroup``, so there it is the algebra of the whole group.

        EXAMPLES::

            sage: from sage_tdring import integral_group_ring
            sage: S = integral_group_ring([4])
            sage: S(S.group_algebra()(S.group().gen())).values()
            (1, zeta4, -1)
        """
        with using_pari():
            return _holder(self._group).algebra(base_ring)

    def to_group_algebra(self, element: Any) -> Any:
        r"""
        Return an element of the order, of its unit group or of its algebra as a combination of group elements.

        EXAMPLES::

            sage: from sage_tdring import integral_group_ring
            sage: S = integral_group_ring(CyclicPermutationGroup(2))
            sage: S.to_group_algebra((1, 0))
            1/2*() + 1/2*(1,2)
        """
        y = self._vector(element)
        algebra = self.group_algebra(ZZ if self._has_vector(y) else QQ)
        return algebra.sum_of_terms((g, algebra.base_ring()(c)) for g, c in self._terms(y))


class _SplitGroupRing(GroupRing, TotallyDegenerateOrder):
    """The ring of a group of exponent 2."""


@guarded
def _cyclic_orders(group: Any) -> list[int]:
    if _is_group(group):
        if not group.is_finite() or not (hasattr(group, "invariants") or group.is_abelian()):
            raise ValueError(f"{brief(group)} is not a finite abelian group")
        group = group.invariants() if hasattr(group, "invariants") else libgap(group).AbelianInvariants().sage()
    elif not isinstance(group, (list, tuple)):
        raise TypeError(f"{brief(group)} is not a finite abelian group, nor a list of orders")
    return [_input.integer(d, "the order of a cyclic factor", least=1) for d in group]


def integral_group_ring(group: Any, images: bool = False) -> Any:
    r"""
    Return `\ZZ[G]` for a finite abelian group, embedded in a product of cyclotomic fields by its characters.

    INPUT:

    - ``group`` -- a Sage ``AbelianGroup`` or abelian permutation group, or the list of the orders of its
      cyclic factors
    - ``images`` -- whether to return also the elements that generators of those factors become

    EXAMPLES::

        sage: from sage_tdring import integral_group_ring
        sage: S, (g, h) = integral_group_ring(AbelianGroup([2, 6]), images=True)
        sage: S.class_group().gens_orders(), h.multiplicative_order()
        ((2, 2), 6)
    """
    orders, images = _cyclic_orders(group), _input.flag(images, "images")
    _input.check_degree(ZZ.prod(orders))
    # One character for each cyclic subgroup of the dual: its order, and its logarithms at the generators.
    characters, seen = [], set()
    for reversed_exponents in product(*map(range, orders[::-1])):
        turns = [QQ(e) / d for e, d in zip(reversed_exponents[::-1], orders)]
        d = lcm([t.denominator() for t in turns])
        if (d, logs := tuple(int(t * d) for t in turns)) not in seen:
            characters.append((d, logs))
            seen |= {(d, tuple(k * e % d for e in logs)) for k in range(d) if d.gcd(k) == 1}
    roots = {d: CyclotomicField(d).gen() if d > 2 else QQ(3 - 2 * d) for d, _ in characters}
    K = EtaleAlgebra([roots[d].parent() for d, _ in characters])
    generators = [K([roots[d] ** logs[i] for d, logs in characters]) for i in range(len(orders))]
    group = AbelianGroup(orders) if isinstance(group, (list, tuple)) else group
    if (order := _rings.get(key := id(group))) is None:
        kind = _SplitGroupRing if isinstance(K, SplitAlgebra) else GroupRing
        order = _rings[key] = typecall(kind, K, K._space.generated_order([g._vector for g in generators]))
        order._group, order._orders, order._images = group, orders, generators
    return (order, tuple(map(order, generators))) if images else order
