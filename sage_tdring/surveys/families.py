r"""
Families of rings

A family is a lazy sequence of root sets, polynomials, orders or labels. ``survey`` also takes any other iterable of
them; see :doc:`surveys`.

EXAMPLES::

    sage: from sage_tdring import families
    sage: list(families.root_sets(3, 4))
    [(0, 1, 2), (0, 1, 3), (0, 1, 4), (0, 2, 4)]
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import combinations
from math import comb
from subprocess import PIPE
from typing import Any

from sage.all import ZZ, Integer
from sage.rings.polynomial.weil.weil_polynomials import WeilPolynomials
from sage.structure.sage_object import SageObject

from .._support import _input
from .._support._boundary import held, in_pari_thread
from .._support._display import brief_integer
from .._support._progress import watched
from .._support._types import Polynomial
from ..algorithms._automorphisms import profile
from ..rings.order import Order
from ..rings.split_algebra import SplitAlgebra
from ..theorems._limits import liminf_roots, limsup_roots
from ..varieties._weil import honda_tate_fault, is_ordinary, label_of
from ._worker import new_python

Roots = tuple[int, ...]
# In this dimension the first class takes seconds to find, in a call that Ctrl-C cannot stop.
_LARGEST_DIMENSION = 8


def __dir__() -> list[str]:
    """Keep what is only imported out of tab completion."""
    return [name for name, item in globals().items() if name[0] != "_" and getattr(item, "__module__", "") == __name__]


class Family(SageObject):
    r"""
    A sequence of root sets, polynomials, orders or labels that knows its length and its name.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: F = families.arithmetic_progressions(3, 100); F, len(F)
        (arithmetic_progressions(3, 100), 100)
    """

    def __init__(
        self,
        maker: Callable[..., Family],
        arguments: tuple[Any, ...],
        size: int | None,
        run: Callable[[], Iterator[Any]],
    ) -> None:
        # ``maker(*arguments)`` is the family's name and its pickle. ``run()`` starts a pass through the members, and
        # ``size`` is ``None`` if they can only be counted one by one.
        self._maker = maker
        self._arguments = arguments
        self._size = size
        self._run = run

    def __reduce__(self) -> tuple[Any, ...]:
        return self._maker, self._arguments

    def _repr_(self) -> str:
        shown = [brief_integer(a) if type(a) is int else repr(a) for a in self._arguments]
        return f"{self._maker.__name__}({', '.join(shown)})"

    def __iter__(self) -> Iterator[Any]:
        for member in self._run():
            if isinstance(member, tuple):
                yield tuple(map(Integer, member))
            else:
                yield member

    def __len__(self) -> int:
        return int(self.cardinality())

    def cardinality(self, progress: bool | None = None) -> Any:
        r"""
        Return the number of members. Where no formula gives it they are counted, with a bar if ``progress``.

        EXAMPLES::

            sage: from sage_tdring import families
            sage: families.root_sets(10, 100).cardinality()
            951118022960
        """
        if self._size is None:
            self._size = sum(1 for _ in watched(self._run(), progress))
        return Integer(self._size)


def _degree(n: Any, *, least: int = 1) -> int:
    n = _input.integer(n, "the degree", least=least)
    _input.check_degree(n)
    return n


def _root_sets(n: int, spread: int) -> Iterator[Roots]:
    """Yield the sets that start at 0 and come no later than their reflections, by increasing last root."""
    if n == 1:
        yield (0,)
        return
    for last in range(n - 1, spread + 1):
        if n == 2:
            # ``combinations`` would copy the whole range, only to choose nothing from it.
            yield (0, last)
            continue
        for inner in combinations(range(1, last), n - 2):
            reflected = tuple([last - a for a in reversed(inner)])
            if inner <= reflected:
                yield (0, *inner, last)


def _number_of_root_sets(n: int, spread: int) -> int:
    """Count the orbits of the reflection on the sets that start at 0, by Burnside's lemma."""
    if n == 1:
        return 1
    sets = comb(spread, n - 1)
    # A symmetric set is known by the distances of its upper n // 2 roots from its centre. The centre is an integer,
    # or half an odd one if it is not itself a root.
    symmetric = comb(spread // 2, n // 2)
    if n % 2 == 0:
        symmetric += comb((spread + 1) // 2, n // 2)
    return (sets + symmetric) // 2


def root_sets(n: Any, spread: Any) -> Family:
    r"""
    Return all sets of `n` roots with `a_n - a_1 \le` ``spread``, modulo translation and reflection.

    Each starts at 0, and they come by increasing spread.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: list(families.root_sets(4, 5))
        [(0, 1, 2, 3),
         (0, 1, 2, 4),
         (0, 1, 3, 4),
         (0, 1, 2, 5),
         (0, 1, 3, 5),
         (0, 1, 4, 5),
         (0, 2, 3, 5)]
    """
    n = _degree(n)
    spread = _input.integer(spread, "the spread", least=0)
    return Family(root_sets, (n, spread), _number_of_root_sets(n, spread), partial(_root_sets, n, spread))


def _isomorphism_classes(orders: Iterable[Order]) -> Iterator[Order]:
    """Yield the first order of each class."""
    by_invariant: dict[tuple[Any, ...], list[Order]] = defaultdict(list)
    for order in orders:
        similar = by_invariant[profile(order._presentation())]
        if not any(order.is_isomorphic(other) for other in similar):
            similar.append(order)
            yield order


def orders(n: Any, max_index: Any, up_to_isomorphism: bool = True) -> Family:
    r"""
    Return the orders in `\ZZ^n` of index at most ``max_index``, by increasing index.

    Isomorphic orders differ by a permutation of the coordinates. By default only the first of them is kept, though all
    are gone through.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: [S.index() for S in families.orders(3, 6)]
        [1, 2, 3, 4, 4, 5, 6, 6]
        sage: len(families.orders(3, 6, up_to_isomorphism=False))
        23
    """
    n = _degree(n)
    max_index = _input.integer(max_index, "the greatest index", least=1)
    up_to_isomorphism = _input.flag(up_to_isomorphism, "up_to_isomorphism")

    def run() -> Iterator[Order]:
        for index in range(1, max_index + 1):
            suborders = SplitAlgebra(n).maximal_order().suborders(index)
            yield from _isomorphism_classes(suborders) if up_to_isomorphism else suborders

    return Family(orders, (n, max_index, up_to_isomorphism), None, run)


def arithmetic_progressions(n: Any, max_step: Any) -> Family:
    r"""
    Return the roots `0, m, \dots, (n - 1)m` for `m` from 1 to ``max_step``.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: list(families.arithmetic_progressions(3, 3))
        [(0, 1, 2), (0, 2, 4), (0, 3, 6)]
    """
    n = _degree(n)
    max_step = _input.integer(max_step, "the greatest step", least=0)

    def run() -> Iterator[Roots]:
        return (tuple(range(0, n * m, m)) for m in range(1, max_step + 1))

    return Family(arithmetic_progressions, (n, max_step), max_step, run)


def liminf_family(n: Any, count: Any) -> Family:
    r"""
    Return ``count`` progressions that approach the limit inferior of Theorem 4.8.

    The steps are `2, 2 \cdot 3, 2 \cdot 3 \cdot 5, \dots`

    EXAMPLES::

        sage: from sage_tdring import families
        sage: list(families.liminf_family(3, 4))
        [(0, 2, 4), (0, 6, 12), (0, 30, 60), (0, 210, 420)]
    """
    n = _degree(n, least=2)
    count = _input.integer(count, "the count", least=0)
    return Family(liminf_family, (n, count), count, partial(liminf_roots, n, count))


def limsup_family(n: Any, count: Any) -> Family:
    r"""
    Return ``count`` root sets `1, \dots, n - 1, a_n` that attain the limit superior of Theorem 4.8.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: list(families.limsup_family(4, 3))
        [(1, 2, 3, 5), (1, 2, 3, 6), (1, 2, 3, 7)]
    """
    n = _degree(n, least=2)
    count = _input.integer(count, "the count", least=0)
    return Family(limsup_family, (n, count), count, partial(limsup_roots, n, count))


def cappell_shaneson(first: Any, last: Any) -> Family:
    r"""
    Return the cubics `x^3 - nx^2 + (n - 1)x - 1` for `n` from ``first`` to ``last``.

    Their matrices in `\operatorname{SL}_3(\ZZ)` give the homotopy 4-spheres of Cappell and Shaneson.

    EXAMPLES::

        sage: from sage_tdring import families, survey
        sage: survey(families.cappell_shaneson(-5, 12), "monoid_size", progress=False).column("monoid_size")
        [2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 2]
    """
    first = _input.integer(first, "the first trace")
    last = _input.integer(last, "the last trace")

    def run() -> Iterator[Polynomial]:
        return (ZZ["x"]([-1, n - 1, -n, 1]) for n in range(first, last + 1))

    return Family(cappell_shaneson, (first, last), max(0, last - first + 1), run)


def quadratic_units(first: Any, last: Any, norm: Any = 1) -> Family:
    r"""
    Return `x^2 - tx + \text{norm}` for `t` from ``first`` to ``last``, where the norm is 1 or `-1`.

    These are the characteristic polynomials in `\operatorname{GL}_2(\ZZ)`. The two squares are left out.

    EXAMPLES::

        sage: from sage_tdring import families, survey
        sage: list(families.quadratic_units(1, 4))
        [x^2 - x + 1, x^2 - 3*x + 1, x^2 - 4*x + 1]
        sage: survey(families.quadratic_units(5, 6, -1), progress=False)
        polynomial      delta   class_number   monoid_size
        -------------   -----   ------------   -----------
        x^2 - 5*x - 1   1       1              1
        x^2 - 6*x - 1   1       2              2
    """
    first = _input.integer(first, "the first trace")
    last = _input.integer(last, "the last trace")
    norm = _input.integer(norm, "the norm")
    if norm not in (1, -1):
        raise ValueError(f"the norm must be 1 or -1, not {brief_integer(norm)}")
    squares = [t for t in (-2, 2) if norm == 1 and first <= t <= last]

    def run() -> Iterator[Polynomial]:
        return (ZZ["x"]([norm, -t, 1]) for t in range(first, last + 1) if t not in squares)

    return Family(quadratic_units, (first, last, norm), max(0, last - first + 1) - len(squares), run)


def _from_new_process(family: Family) -> Iterator[str]:
    """Yield the labels of a family that needs PARI, for a thread that may not use it."""
    script = f"from {__name__} import *\nfor label in {family._maker.__name__}{family._arguments}: print(label)"
    with new_python(script, stdout=PIPE) as child:
        try:
            yield from (line.decode().strip() for line in child.stdout or ())
            if child.wait():
                raise RuntimeError(f"the process that lists {family} died with status {child.returncode}")
        finally:
            child.kill()


def _check_prime_power(q: int) -> None:
    # The exact root of the highest order is the only one that can be prime.
    roots = (ZZ(q).nth_root(k, truncate_mode=True) for k in range(q.bit_length(), 0, -1))
    base = next(root for root, is_exact in roots if is_exact)
    try:
        _input.prime(base)
    except ValueError as error:
        raise ValueError(f"q must be a prime power, not {brief_integer(q)}") from error


def _labels(g: int, q: Integer, *, ordinary: bool | None, squarefree: bool | None) -> Iterator[str]:
    """Yield the labels of those Weil polynomials that belong to an isogeny class, by the theorem of Honda and Tate."""
    for h in map(ZZ["x"], WeilPolynomials(ZZ(2 * g), q, ZZ(1), ZZ(1))):
        if ordinary is not None and is_ordinary(h, q) != ordinary:
            continue
        if squarefree is not None and h.is_squarefree() != squarefree:
            continue
        if honda_tate_fault(h, q) is None:
            yield label_of(h, q)


def isogeny_classes(g: Any, q: Any, ordinary: bool | None = None, squarefree: bool | None = None) -> Family:
    r"""
    Return the labels of the isogeny classes of abelian varieties of dimension `g` over `\GF{q}`.

    ``ordinary`` and ``squarefree`` keep the classes that are so, or with ``False`` those that are not. In a survey,
    a class whose varieties or polarisations are not known gets a row with the cause. The
    dimension may be at most 8.

    EXAMPLES::

        sage: from sage_tdring import families
        sage: sorted(families.isogeny_classes(1, 3, ordinary=True))
        ['1.3.ab', '1.3.ac', '1.3.b', '1.3.c']
        sage: len(families.isogeny_classes(2, 4))
        91
    """
    g = _input.integer(g, "the dimension", least=1)
    q = _input.integer(q, "q", least=2)
    if g > _LARGEST_DIMENSION:
        raise ValueError(f"the dimension exceeds the limit of {_LARGEST_DIMENSION} for listing isogeny classes")
    _check_prime_power(q)
    if ordinary is not None:
        ordinary = _input.flag(ordinary, "ordinary")
    if squarefree is not None:
        squarefree = _input.flag(squarefree, "squarefree")
    arguments: tuple[Any, ...] = (g, q, ordinary, squarefree)
    if ordinary is None and squarefree is None:
        arguments = (g, q)

    def run() -> Iterator[str]:
        if in_pari_thread():
            return held(_labels(g, ZZ(q), ordinary=ordinary, squarefree=squarefree))
        return _from_new_process(family)

    family = Family(isogeny_classes, arguments, None, run)
    return family
