"""Methods that Sage's categories give every ring or element, where theirs would be wrong or would crash."""

from __future__ import annotations

from typing import Any

from sage.all import Semigroups


def refusal(reason: str) -> Any:
    """Return a method that says why it has no answer."""

    def refuse(self: Any, *args: Any, **kwds: Any) -> Any:
        raise NotImplementedError(reason)

    refuse.__doc__ = f"Raise ``NotImplementedError``: {reason}."
    return refuse


class _NoNumber:
    """Mixin for elements that Sage's base class would treat as numbers or formulas."""

    n = numerical_approx = refusal("this object has no numerical value")
    # Sage would hand PARI the printed form, to be read with the user's variables.
    __pari__ = _pari_init_ = refusal("PARI has no such object; convert an element of the ring, or a matrix")
    subs = substitute = refusal("this object has no variable to substitute for")
    base_extend = refusal("this object has no base ring to extend; convert it with the parent that you want")


class _NoGenerators:
    """Mixin for sets and monoids that have no named generators."""

    gens_dict = gens_dict_recursive = objgen = objgens = refusal("this set has no named generators")


class _NotFinitelyGenerated:
    """Mixin for what is an infinite monoid under multiplication."""

    magma_generators = semigroup_generators = refusal("under multiplication this is not finitely generated")

    def cayley_graph(
        self,
        side: str = "right",
        simple: bool = False,
        elements: Any = None,
        generators: Any = None,
        connecting_set: Any = None,
    ) -> Any:
        r"""
        Return a part of the Cayley graph. Both ``elements`` and ``generators`` must be given.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.cayley_graph(elements=[R(1), x], generators=[x]).size()
            1
        """
        if elements is None or (generators is None and connecting_set is None):
            raise ValueError("this monoid is infinite: give the elements and the generators of the graph")
        return Semigroups().parent_class.cayley_graph(self, side, simple, elements, generators, connecting_set)
