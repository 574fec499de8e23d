"""The methods of an order or an algebra that look at its complex embeddings: its places and its roots of unity."""

from __future__ import annotations

from itertools import product
from math import gcd, lcm, prod
from typing import TYPE_CHECKING, Any

from sage.all import AA, QQ, Infinity, Integer, RealField

from .._support import _input
from .._support._boundary import using_pari
from .._support._lazy_set import LIST_LIMIT
from ..algorithms._arithmetic import Rationals
from ..algorithms._real_roots import real_roots
from ..algorithms._trees import box

if TYPE_CHECKING:
    from ._ring_of_vectors import _RingOfVectors
    from .element import AlgebraElement
    from .ring_map import RingMap

# Up to so many roots of unity of the algebra are tried one by one. That needs no fundamental units.
_FEW_ROOTS = 1024


class _Places:
    """Mixin for ``_RingOfVectors``."""

    def _powers_in_component(self: _RingOfVectors, k: int, generator: Any, order: int) -> list[Any]:
        """Return the powers of a root of unity of one component, in the form of the space's ``parts``."""
        space = self._space
        parts = [QQ.one()] * len(space.sizes)
        parts[k] = generator
        root = space.from_parts(parts)
        powers = [space.one]
        while len(powers) < order:
            powers.append(space.multiply(powers[-1], root))
        return [space.parts(v)[k] for v in powers]

    def _tried_roots(self: _RingOfVectors) -> list[tuple[Rationals, int]] | None:
        """Return each root of unity of the ring with its order, or ``None`` if there are too many to try."""
        generators = self._space.roots_of_unity()
        orders = [w for _, w in generators]
        if prod(orders) > _FEW_ROOTS:
            return None
        powers = [self._powers_in_component(k, generator, w) for k, (generator, w) in enumerate(generators)]
        roots = []
        for exponents, parts in zip(box(orders), product(*powers)):
            root = self._space.from_parts(parts)
            if self._has_vector(root):
                roots.append((root, lcm(*(w // gcd(w, e) for w, e in zip(orders, exponents)))))
        return roots

    def zeta_order(self: _RingOfVectors) -> Integer:
        r"""
        Return the greatest order of a root of unity.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + x + 1").zeta_order(), NumberRing("x^2 + 3").zeta_order()
            (6, 2)
        """
        if all(w == 2 for _, w in self._space.roots_of_unity()):
            return Integer(2)
        roots = self._tried_roots()
        if roots is None:
            return self._roots_of_unity(None).exponent()
        return Integer(max(order for _, order in roots))

    def roots_of_unity(self: _RingOfVectors, limit: int | None = LIST_LIMIT) -> list[AlgebraElement]:
        r"""
        Return the units of finite order, if there are at most ``limit``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: sorted(NumberRing("x^2 + 1").roots_of_unity())
            [-1, -x, x, 1]
            sage: sorted(TotallyDegenerateRing([0, 2]).roots_of_unity())
            [-1, x - 1, -x + 1, 1]
        """
        limit = _input.limit(limit)
        roots = self._tried_roots()
        if roots is None:
            return [self(u.value()) for u in self._roots_of_unity(None).list(limit)]
        if limit is not None and len(roots) > limit:
            raise ValueError(f"there are {len(roots)} roots of unity, more than the limit of {limit} for a list")
        return [self._wrap(root) for root, _ in roots]

    def signature(self: _RingOfVectors) -> tuple[Integer, Integer]:
        r"""
        Return the numbers of real places and of complex places, over all components.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: EtaleAlgebra("(x^3 - 2)*(x - 1)").signature()
            (2, 1)
        """
        real = len(self._space.signs(self._space.one))
        return Integer(real), Integer(self._degree - real) // 2

    def real_places(self: _RingOfVectors, prec: Any = None) -> list[RingMap]:
        r"""
        Return the maps to the real numbers, with ``prec`` bits (default: 53), or exact for ``prec=oo``.

        They go through the components in order, and in each take the real roots as they increase. A position in this
        list names a place for ``ray_class_group``.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("(x^2 - 2)*(x - 1)")
            sage: [place(x) for place in K.real_places()]
            [1.00000000000000, -1.41421356237309, 1.41421356237309]
        """
        reals = AA if prec is Infinity else RealField(_input.precision(53 if prec is None else prec))
        generators = [self._space.parts(g._vector) for g in self.gens()]
        places = []
        with using_pari():
            for k, coefficients in enumerate(self._space.components):
                f = QQ["x"](list(coefficients))
                for interval in real_roots(f):
                    root = AA.polynomial_root(f, interval)
                    values = [g[k] if len(coefficients) == 2 else QQ["x"](list(g[k]))(root) for g in generators]
                    places.append(self.hom(list(map(reals, values)), reals, check=False))
        return places
