"""Telling whether a group of Sage or GAP has given invariant factors."""

from __future__ import annotations

from collections.abc import Iterable
from math import comb
from typing import Any

from sage.all import ZZ, AbelianGroup, Integer, libgap
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class, AbelianGroup_subgroup
from sage.groups.abelian_gps.dual_abelian_group import DualAbelianGroup_class
from sage.groups.libgap_wrapper import ParentLibGAP
from sage.groups.perm_gps.permgroup import PermutationGroup_generic
from sage.interfaces.gap import GapElement as InterfaceElement
from sage.libs.gap.element import GapElement
from sage.modular.arithgroup.arithgroup_generic import ArithmeticSubgroup
from sage.modular.dirichlet import DirichletGroup_class
from sage.modules.fg_pid.fgp_module import FGP_Module_class
from sage.modules.free_module import FreeModule_generic
from sage.structure.dynamic_class import dynamic_class

from .._support._boundary import using_pari
from .._support._display import brief, brief_integer, brief_join, runs
from ..algorithms._abelian import relations_among, smith

GROUPS_IN_GAP = (PermutationGroup_generic, ParentLibGAP)


def invariant_factors(orders: Iterable[Any]) -> tuple[Integer, ...]:
    """Return the invariant factors of a product of cyclic groups, without factoring. Those equal to 0 come last."""
    chain: list[Integer] = []
    for k, order in enumerate(sorted(map(Integer, orders), key=lambda d: (not d, d))):
        chain.append(order)
        # This is an insertion sort of the valuations at all primes at once.
        while k and not chain[k - 1].divides(chain[k]):
            chain[k - 1 : k + 1] = chain[k - 1].gcd(chain[k]), chain[k - 1].lcm(chain[k])
            k -= 1
    return tuple(d for d in chain if d != 1)


def _lists_all_commutators(group: Any) -> bool:
    """Return whether the relators of a presentation say outright that the group is abelian."""
    words = {tuple(r.LetterRepAssocWord().sage()) for r in group.RelatorsOfFpGroup()}
    pairs = {frozenset(map(abs, w)) for w in words if len(w) == 4 and w[2:] == (-w[0], -w[1])}
    return sum(len(pair) == 2 for pair in pairs) == comb(len(group.GeneratorsOfGroup()), 2)


def _orders_in_gap(group: Any, wanted: tuple[Integer, ...]) -> Iterable[Any] | None:
    # For a presentation and for an infinite matrix group, GAP may search for ever.
    if group.IsSubgroupFpGroup() and not group.HasIsAbelian() and len(group.GeneratorsOfGroup()) > 1:
        if group.IsFpGroup():
            orders = group.AbelianInvariants().sage()
            if invariant_factors(orders) != wanted or _lists_all_commutators(group):
                return orders
        raise NotImplementedError("this presentation does not show whether the group is abelian; ask it that first")
    if not group.IsAbelian():
        return None
    if group.IsMatrixGroup() and not group.IsFinite():
        if all(wanted):
            return None
        raise NotImplementedError("the structure of an infinite matrix group is not computed")
    return group.AbelianInvariants().sage()


def _cyclic_orders(group: Any, wanted: tuple[Integer, ...]) -> Iterable[Any] | None:
    """Return the orders of cyclic factors, or ``None``. They need be right only if that matters for ``wanted``."""
    if isinstance(group, AbelianGroup_subgroup):
        # Sage takes the number of generators of infinite order for the rank.
        words, orders = [g.exponents() for g in group.gens()], group.ambient_group().gens_orders()
        return smith(relations_among([[*map(int, w)] for w in words], [*map(int, orders)]), len(words)).orders
    if isinstance(group, (AbelianGroup_class, DualAbelianGroup_class)):
        return group.gens_orders()
    if isinstance(group, GROUPS_IN_GAP):
        return _orders_in_gap(libgap(group), wanted)
    if isinstance(group, (GapElement, InterfaceElement)) and group.IsGroup():
        return _orders_in_gap(group, wanted)
    if isinstance(group, ArithmeticSubgroup):
        return None
    # Sage finds the structure of the other kinds with PARI.
    with using_pari():
        if isinstance(group, (FGP_Module_class, FreeModule_generic)) and group.base_ring() is ZZ:
            return group.invariants() if isinstance(group, FGP_Module_class) else [0] * group.rank()
        if isinstance(group, DirichletGroup_class):
            return [chi.order() for chi in group.gens()]
        if any(cls.__name__ == "BQFClassGroup" for cls in type(group).__mro__):
            return group.abelian_group().invariants()
    raise TypeError(f"expected an abelian group, a Z-module, or a permutation, matrix or GAP group, not {brief(group)}")


class _UpToIsomorphism:
    """Mixin for what ``gens_orders`` decides. Sage's own ``is_isomorphic`` says no to every other kind of group."""

    gens_orders: Any

    def _latex_(self) -> str:
        def show(power: tuple[Any, int]) -> str:
            cyclic = f"C_{{{brief_integer(power[0])}}}" if power[0] else r"\Bold{Z}"
            return cyclic + (f"^{{{power[1]}}}" if power[1] > 1 else "")

        return brief_join(runs(self.gens_orders()), show, r" \times ", r"\cdots") or "1"

    def is_isomorphic(self, right: Any) -> bool:
        r"""
        Return whether another group is isomorphic to this one.

        It may be an abelian group in either notation, a `\ZZ`-module, a permutation or matrix group, or a group of GAP.
        Anything else is refused.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.is_isomorphic(AdditiveAbelianGroup([4, 6])), G.is_isomorphic(libgap.SmallGroup(24, 9))
            (True, True)
            sage: G.is_isomorphic(SymmetricGroup(4))
            False
        """
        orders = _cyclic_orders(right, mine := invariant_factors(self.gens_orders()))
        return orders is not None and invariant_factors(orders) == mine


class _Abstract(_UpToIsomorphism):
    """Mixin for a copy of Sage's ``AbelianGroup``. It equals the original, and has the same elements."""

    def __init__(self, original: AbelianGroup_class) -> None:
        self._original = original
        self.element_class = lambda _, exponents: original(exponents)
        AbelianGroup_class.__init__(self, original.gens_orders(), "f")

    def __eq__(self, other: object) -> bool:
        return self is other or self._original is other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._original)

    def __reduce__(self) -> tuple[Any, ...]:
        return AbelianGroup, (self.gens_orders(),)

    def _libgap_(self) -> Any:
        return libgap(self._original)

    def _element_constructor_(self, x: Any) -> Any:
        return self._original(x)


def abstract_group(orders: Iterable[Any]) -> AbelianGroup_class:
    """Return ``AbelianGroup(orders)``, with an ``is_isomorphic`` that knows the other kinds of group."""
    original = AbelianGroup(list(orders))
    # Python asks a subclass first, so ``original == copy`` holds too.
    return dynamic_class("AbelianGroup", (_Abstract, type(original)))(original)
