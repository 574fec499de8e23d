"""Generators of the monoid, suborders and ray class groups, each beside the plain way to the same answer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from operator import eq
from typing import Any

from sage.all import ZZ, identity_matrix, pari

from sage_tdring import NumberRing, SplitAlgebra, TotallyDegenerateOrder, TotallyDegenerateRing

from .measure import Ratio

x = ZZ["x"].gen()


def _generators(roots: list[int]) -> Ratio:
    """The baseline makes products of two weak classes and does not identify them. Both times are for a hundredth."""

    def weak_classes() -> list[Any]:
        return TotallyDegenerateRing(roots).weak_equivalence_class_monoid().list()

    def ours() -> int:
        return len(TotallyDegenerateRing(roots).ideal_class_monoid().monoid_generators())

    def products(classes: list[Any]) -> int:
        return sum(100 for v, w in islice(product(classes, classes), 0, None, 100) if v * w)

    return Ratio(
        "generators, roots 0, 4, 8, 12",
        lambda: ours,
        lambda: partial(products, weak_classes()),
        lambda k, n: k * k < n,
        1 / 10,
        1 / 100,
        per=100,
    )


def _count(n: int, index: int) -> int:
    return SplitAlgebra(n).maximal_order().suborders(index).cardinality()


def _filtered(n: int, p: int, e: int) -> Ratio:
    """An order of index m contains Z + m Z^n."""
    m = p**e

    def filtered() -> int:
        return sum(T.index() == m for T in TotallyDegenerateOrder(identity_matrix(n) * m).overorders())

    return Ratio(f"index {p}^{e} in Z^{n}", lambda: lambda: _count(n, m), lambda: filtered, eq, 1 / 100, 1 / 1000)


def _listed(n: int, p: int, e: int) -> Ratio:
    def listed() -> int:
        return sum(1 for _ in SplitAlgebra(n).maximal_order().suborders(p**e))

    return Ratio(
        f"index {p}^{e} in Z^{n}, or a list", lambda: lambda: _count(n, p**e), lambda: listed, eq, 1 / 20, 1 / 20
    )


def _maximal_rays(f: Any, m: int) -> Ratio:
    def ours() -> list[int]:
        return list(NumberRing(f).maximal_order().ray_class_group(m, "all", proof=False).gens_orders())

    def by_pari() -> list[int]:
        bnf = pari(f).bnfinit(1)
        rays = bnf.bnrinit([m, [1] * int(bnf.nf_get_sign()[0])])
        return list(map(int, pari("rays -> rays.cyc")(rays)))[::-1]

    return Ratio(f"rays mod {m}, degree {f.degree()}", lambda: ours, lambda: by_pari, eq, 3, 1.5)


def _other_rays(name: str, f: Any, m: int) -> Ratio:
    """By the exact sequence, our order divides the baseline's."""

    def ours() -> int:
        return NumberRing(f).ray_class_group(m, proof=False).order()

    def parts() -> int:
        R = NumberRing(f)
        return R.class_group(proof=False).order() * R.residue_ring(m).unit_group().order()

    return Ratio(f"rays mod {m}, {name}", lambda: ours, lambda: parts, lambda a, b: b % a == 0, 2, 2)


def structure_ratios() -> Iterator[Ratio]:
    """Yield the rows."""
    yield _generators([0, 4, 8, 12])
    yield _filtered(6, 2, 3)
    yield _filtered(5, 3, 4)
    yield _listed(8, 5, 5)
    for f in (x**2 - 1000003, x**3 - 1001 * x - 77, x**4 - 37 * x**3 + 11 * x - 101, x**6 - 5 * x**4 + 13 * x + 29):
        yield _maximal_rays(f, 2520)
    yield _other_rays("four roots", x * (x - 12) * (x - 105) * (x - 640), 2520)
    yield _other_rays("degree 2", x**2 - 36 * 10007, 2520)
    yield _other_rays("degree 4", x**4 - 8 * x**3 + 48 * x - 1616, 2520)
