"""Random questions that both this package and Hecke answer."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, block_diagonal_matrix, companion_matrix, matrix, prime_range, prod

from benchmarks.measure import Setup
from sage_tdring import NumberRing, is_conjugate
from tests.support import conjugated

x = ZZ["x"].gen()


class Question(NamedTuple):
    """``name`` and ``data`` go to hecke.jl. ``agree`` takes our answer and its integers."""

    name: str
    data: list[list[Any]]
    ours: Setup
    agree: Callable[[Any, list[int]], bool] = lambda ours, theirs: list(ours) == theirs
    # Whether the ring is made beforehand, and kept between the runs.
    warm: bool = False

    def line(self) -> str:
        """Return the question as hecke.jl reads it."""
        return "|".join([self.name, *(" ".join(map(str, entries)) for entries in self.data)])


class Row(NamedTuple):
    """A family of questions, with the target and the goal of our time over Hecke's."""

    name: str
    draw: Callable[[random.Random], Question]
    target: float = 1
    goal: float = 1


def irreducible(rng: random.Random, n: int, bound: int) -> Any:
    """Return a monic irreducible polynomial of degree n."""
    while not (f := x**n + ZZ["x"]([rng.randint(-bound, bound) for _ in range(n)])).is_irreducible():
        pass
    return f


def scaled_order(f: Any, m: int) -> Any:
    """Return Z + m Z[x]."""
    R = NumberRing(f)
    if m == 1:
        return R
    return R.ambient().order([m * x**k for k in range(1, f.degree())])


def same_lattice(ours: Any, theirs: list[int]) -> bool:
    """Return whether an ideal or an order has the basis that hecke.jl printed."""
    basis = ours.basis_matrix()
    change = matrix(QQ, basis.nrows(), theirs[1:]) / theirs[0] * ~basis
    return change.denominator() == 1 and abs(change.det()) == 1


_ON_IDEALS: dict[str, Callable[[Any, Any], Any]] = {
    "product": lambda I, J: I * J,
    "multiplier_ring": lambda I, J: I.multiplier_ring(),
    "colon": lambda I, J: I.colon(J),
    "inverse": lambda I, J: ~I,
    "sum": lambda I, J: I + J,
    "meet": lambda I, J: I.intersection(J),
}


def _on_ideals(name: str, n: int, rng: random.Random) -> Question:
    """The order is Z + m Z[x], and an ideal is a product of three maximal ideals of any degree above primes below 50.

    The two ideals share a prime half of the time, and always in a sum. Unless it is to be inverted, one may be
    singular.
    """
    f, m = irreducible(rng, n, 9), rng.choice([1, 1, 2, 3, 6])
    S = scaled_order(f, m)
    primes = [p for p in prime_range(50) if name != "inverse" or S.discriminant() % p**2]
    drawn = rng.sample(primes, 6)
    drawn[0] = drawn[5] if name == "sum" else rng.choice([drawn[0], drawn[5]])
    drawn[1] = drawn[1] if name == "inverse" or m == 1 else rng.choice([drawn[1], ZZ(m).prime_divisors()[0]])
    ideals = [prod(rng.choice(S.primes_above(p)) for p in some) for some in (drawn[:3], drawn[3:])]
    bases = [list(map(ZZ["x"], map(list, I.basis_matrix()))) for I in ideals]

    def setup() -> Callable[[], Any]:
        I, J = map(S.ideal, bases)
        # An ideal finds its Hermite form when first asked, and Hecke's does so when it is made.
        I.norm(), J.norm()
        return lambda: _ON_IDEALS[name](I, J)

    data = [f.list(), [m], *((I.basis_matrix() * ~S.basis_matrix()).list() for I in ideals)]
    return Question(name, data, setup, same_lattice, warm=True)


def _maximal_order(n: int, rng: random.Random) -> Question:
    """In high degree only special polynomials have a discriminant that can be factored."""
    c = rng.choice([2, 3, 4, 5, 6, 10])
    f = (
        irreducible(rng, n, 9)(x / c) * c**n
        if n <= 8
        else x**n - rng.choice(prime_range(7, 100)) * c ** rng.randint(1, n)
    )
    return Question(
        "maximal_order",
        [f.list()],
        lambda: lambda: NumberRing(f).maximal_order(),
        same_lattice,
    )


_ON_RINGS: dict[str, Callable[[Any], Any]] = {
    "ring": lambda R: [R.degree()],
    "overorders": lambda R: [len(R.overorders().list())],
    "class_group": lambda R: R.class_group(proof=False).gens_orders(),
    "monoid": lambda R: [R.ideal_class_monoid(proof=False).cardinality()],
    "bare_classes": lambda R: [len(R.ideal_class_monoid(proof=False).list())],
    "classes": lambda R: [len([c.ideal() for c in R.ideal_class_monoid(proof=False)])],
}
_ON_RINGS["evaluated_classes"] = _ON_RINGS["classes"]


def _on_ring(name: str, polynomial: Callable[[random.Random], Any], rng: random.Random) -> Question:
    f = polynomial(rng)
    return Question(name, [f.list()], lambda: lambda: _ON_RINGS[name](NumberRing(f)))


def _singular(degrees: list[int], bound: int, rng: random.Random) -> Any:
    """Return an irreducible polynomial whose ring is not maximal."""
    while NumberRing(f := irreducible(rng, rng.choice(degrees), bound)).is_maximal():
        pass
    return f


def _split(degrees: list[int], bound: int, rng: random.Random) -> Any:
    return prod(x - a for a in rng.sample(range(bound), rng.choice(degrees)))


def _reducible(rng: random.Random) -> Any:
    """Return a polynomial like (x^2 - 9)(x^2 + x + 5)."""
    return _split([2], 7, rng)(x + 3) * irreducible(rng, 2, 5)


def _many_classes(rng: random.Random) -> Any:
    """Return a polynomial like x^2 + 36 * 100003, with a thousand classes or so."""
    return x**2 + 36 * rng.choice(prime_range(2 * 10**4, 10**5))


def _companions(copies: int, rng: random.Random) -> tuple[Any, Any]:
    f = irreducible(rng, rng.randint(3, 6) // copies + copies - 1, 9)
    A = matrix(ZZ, block_diagonal_matrix([companion_matrix(f)] * copies))
    return A, A


def _transposes(rng: random.Random) -> tuple[Any, Any]:
    n = rng.randint(3, 5)
    while not (A := matrix(ZZ, n, n, lambda i, j: rng.randint(-9, 9))).charpoly().is_irreducible():
        pass
    return A, A.transpose()


def _different_classes(rng: random.Random) -> tuple[Any, Any]:
    while (G := NumberRing(irreducible(rng, rng.randint(3, 4), 30)).class_group(proof=False)).order() == 1:
        pass
    return G.one().ideal().matrix(), G.gen(0).ideal().matrix()


def _conjugacy(pair: Callable[[random.Random], tuple[Any, Any]], rng: random.Random) -> Question:
    A, B = (conjugated(M, rng) for M in pair(rng))

    def setup() -> Callable[[], Any]:
        first, second = (matrix(ZZ, M.nrows(), M.list()) for M in (A, B))
        return lambda: [is_conjugate(first, second, transformation=True, proof=False)[0]]

    return Question("conjugate", [A.list(), B.list()], setup)


def rows() -> Iterator[Row]:
    """Yield the families."""
    for name, target, goal in (("product", 4, 1), ("multiplier_ring", 4, 1), ("colon", 1.5, 0.7), ("inverse", 2, 1)):
        for n in (4, 8, 16, 32):
            aims = (4, 2) if n == 4 else (target, goal)
            yield Row(f"{name.replace('_', ' ')}, degree {n}", partial(_on_ideals, name, n), *aims)
    for name in ("sum", "meet"):
        yield Row(f"{name} of bases, degree 8", partial(_on_ideals, name, 8), 5, 2)
    for n in (2, 4, 8, 16, 32):
        yield Row(f"maximal order, degree {n}", partial(_maximal_order, n), 3 if n <= 4 else 2, 1)
    for title, name, polynomial, *aims in (
        ("making a ring, degree 4", "ring", partial(_singular, [4], 30), float("inf"), float("inf")),
        ("over-orders, degree 2 to 4", "overorders", partial(_singular, [2, 3, 4], 30), 1.5, 1),
        ("classes of (x^2-9)(x^2+x+5)", "classes", lambda _: (x**2 - 9) * (x**2 + x + 5), 1.5, 0.5),
        ("classes with ideals", "classes", _reducible, 1.5, 0.5),
        ("the same, multiplied out", "evaluated_classes", _reducible),
        ("many classes", "bare_classes", _many_classes, 5, 1),
        ("many classes, with ideals", "classes", _many_classes, 5, 1),
        ("class group, degree 2 to 6", "class_group", partial(_singular, [2, 3, 4, 5, 6], 30)),
        ("size of monoid, degree 2 to 4", "monoid", partial(_singular, [2, 3, 4], 30)),
        ("class group in Z^3 and Z^4", "class_group", partial(_split, [3, 4], 30)),
        ("size of monoid in Z^3", "monoid", partial(_split, [3], 20)),
    ):
        yield Row(title, partial(_on_ring, name, polynomial), *aims)
    yield Row("conjugacy, irreducible", partial(_conjugacy, partial(_companions, 1)))
    yield Row("conjugacy, repeated factor", partial(_conjugacy, partial(_companions, 2)))
    yield Row("conjugacy, transposes", partial(_conjugacy, _transposes))
    yield Row("conjugacy, different classes", partial(_conjugacy, _different_classes))
