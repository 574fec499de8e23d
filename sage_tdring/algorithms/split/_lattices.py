"""Fractional ideals as lattices in Q^n.

A lattice is stored as ``scale * basis``, where ``basis`` is the Hermite basis of a lattice L
with L Z^n = Z^n. If L is a module over an order it contains the conductor, so every Hermite
form is taken modulo the conductor, however large the ideal is. See doc/beyond/index.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from sage.all import QQ, Rational

from ..._support._boundary import guarded
from .._arithmetic import Rationals
from .._hermite import (
    Basis,
    Hermite,
    Vector,
    combination,
    contains,
    determinant,
    functionals,
    hermite,
    hermite_of_products,
    hermite_of_triangular,
    hyperplane,
    pari_columns,
    projective_points,
    scaled_inverse,
    times,
)
from .._integers import inverses
from .._subideals import Below
from ._clusters import residue_classes
from ._generators import module_generators
from ._subrings import Subring


class ScaledLattice(NamedTuple):
    """The coordinatewise product of the positive ``scale`` and the span of ``basis``."""

    scale: Rationals
    basis: Hermite


def unscaled(basis: Hermite) -> ScaledLattice:
    """Return the lattice of a Hermite basis that generates Z^n as a Z^n-module."""
    return ScaledLattice((QQ.one(),) * len(basis), basis)


def with_scale(basis: Hermite, scale: Vector) -> ScaledLattice:
    """Return such a lattice times positive integers."""
    return ScaledLattice(tuple(map(QQ, scale)), basis)


def scale_of(generators: Sequence[Rationals]) -> Rationals:
    """Return the scale of the module with these generators."""
    return tuple([reduce(lambda s, t: s.gcd(t), map(QQ, column), QQ.zero()) for column in zip(*generators)])


def vectors_of(lattice: ScaledLattice) -> list[Rationals]:
    """Return a Z-basis of the lattice."""
    return [times(lattice.scale, b) for b in lattice.basis]


def primitive_part(vectors: Sequence[Vector]) -> tuple[list[int], list[tuple[int, ...]]]:
    """Return the gcd of each coordinate, and the vectors divided by them."""
    contents = [gcd(*column) for column in zip(*vectors)]
    return contents, [tuple([x // c for x, c in zip(v, contents)]) for v in vectors]


def span(vectors: Sequence[Vector], scale: Rationals, ring: Subring) -> ScaledLattice:
    """Return ``scale`` times the span of ``vectors``, which must be a module over ``ring``."""
    contents, primitive = primitive_part(vectors)
    return ScaledLattice(times(scale, contents), hermite(primitive, ring.conductor))


def generated(generators: Sequence[Rationals], ring: Subring, lattice: ScaledLattice | None = None) -> ScaledLattice:
    """Return the module with these generators, which vanish together at no coordinate, or its product with one."""
    scale = scale_of(generators)
    primitive = [[int(x / s) for x, s in zip(g, scale)] for g in generators]
    if lattice is None:
        return ScaledLattice(scale, _multiples(primitive, ring.basis, ring))
    return ScaledLattice(times(scale, lattice.scale), _multiples(primitive, lattice.basis, ring))


def _multiples(generators: Sequence[Vector], basis: Basis, ring: Subring) -> Hermite:
    return hermite_of_products(generators, basis, ring.conductor)


def twisted_basis(unit: Vector, basis: Basis, ring: Subring) -> Basis:
    """Return a basis of the conductor plus a module times ``unit``, which is prime to the conductor."""
    # Dividing vector j by entry j of the unit, modulo the conductor, gives it its old pivot. So nothing is eliminated.
    return [
        [u * x * inverse for u, x in zip(unit, b[:j])] + list(b[j:])
        for j, (b, inverse) in enumerate(zip(basis, inverses(unit, ring.conductor)))
    ]


def twisted(unit: Vector, basis: Basis, ring: Subring) -> Hermite:
    """Return the Hermite basis of that lattice."""
    return hermite_of_triangular(twisted_basis(unit, basis, ring), ring.conductor)


def principal_part(unit: Vector, ring: Subring) -> Hermite:
    """Return the invertible lattice that ``unit`` generates at the primes of the conductor."""
    return twisted(unit, ring.basis, ring)


def product(first: ScaledLattice, second: ScaledLattice, ring: Subring) -> ScaledLattice:
    """Return the product of two modules."""
    # The nearer a lattice is to being invertible, the fewer generators it needs.
    thin, thick = sorted((first.basis, second.basis), key=determinant, reverse=True)
    generators = module_generators(thin, ring)
    if is_invertible(thin, ring):
        basis = twisted(generators[0], thick, ring)
    else:
        basis = _multiples(generators, thick, ring)
    return ScaledLattice(times(first.scale, second.scale), basis)


def add(first: ScaledLattice, second: ScaledLattice, ring: Subring) -> ScaledLattice:
    """Return the sum of two modules."""
    scale = tuple(s.gcd(t) for s, t in zip(first.scale, second.scale))
    vectors = []
    for lattice in (first, second):
        ratio = [int(s / t) for s, t in zip(lattice.scale, scale)]
        vectors += [times(ratio, b) for b in lattice.basis]
    return ScaledLattice(scale, hermite(vectors, ring.conductor))


def dual(lattice: ScaledLattice, ring: Subring) -> ScaledLattice:
    """Return the dual for the standard pairing, which is the trace form."""
    rows = list(zip(*scaled_inverse(lattice.basis, ring.conductor)))
    return span(rows, tuple(~(s * f) for s, f in zip(lattice.scale, ring.conductor)), ring)


def rescaled(lattice: ScaledLattice, factor: Rationals, ring: Subring) -> ScaledLattice:
    """Return the module times a vector that has no zero entry."""
    signs = [1 if x > 0 else -1 for x in factor]
    basis = lattice.basis
    if len(set(signs)) > 1:
        basis = _multiples([signs], basis, ring)
    return ScaledLattice(tuple(abs(s * x) for s, x in zip(lattice.scale, factor)), basis)


def multiplier_ring(basis: Hermite, ring: Subring) -> Hermite:
    """Return the basis of ``(L : L)``."""
    if is_invertible(basis, ring):
        return ring.basis
    # (L : L) is the dual of L times its dual.
    lattice = unscaled(basis)
    return dual(product(dual(lattice, ring), lattice, ring), ring).basis


def is_invertible(basis: Hermite, ring: Subring) -> bool:
    """Return whether the module is invertible.

    By doc/beyond/index.rst, that is so when it has the index of the order.
    """
    return determinant(basis) == ring.index


def has_vector(lattice: ScaledLattice, vector: Rationals) -> bool:
    """Return whether the vector lies in the lattice."""
    ratio = [x / s for x, s in zip(vector, lattice.scale)]
    return all(x.is_integer() for x in ratio) and contains(lattice.basis, list(map(int, ratio)))


def least_scalar(lattice: ScaledLattice, ring: Subring) -> Rational:
    """Return the least positive rational ``c`` with ``(c, ..., c)`` in the lattice."""
    # Such a c is an integer multiple of each entry of the scale.
    common = reduce(lambda s, t: s.lcm(t), lattice.scale)
    ratio = [int(common / s) for s in lattice.scale]
    # The multiple must clear the denominators of the coordinates of ``ratio``, which divide the exponent.
    exponent = lcm(*ring.conductor)
    numerators = combination(ratio, scaled_inverse(lattice.basis, [exponent] * len(ring.conductor)))
    return common * (exponent // gcd(exponent, *numerators))


@guarded
def reduced_basis(lattice: ScaledLattice) -> list[Rationals]:
    """Return an LLL-reduced basis."""
    d = lcm(*[int(s.denominator()) for s in lattice.scale])
    columns = pari_columns([[int(d * x) for x in v] for v in vectors_of(lattice)])
    return [tuple([QQ(x) / d for x in column]) for column in columns * columns.qflll()]


def maximal_submodules(generators: Sequence[Vector], moduli: Vector, floor: Basis = ()) -> Below:
    """Return the function that steps down to the submodules that contain ``floor`` and ``diagonal(moduli)``.

    Those of index ``p`` are the hyperplanes through ``m L``, for the maximal ideals ``m`` above ``p``.
    """

    def below(basis: Hermite, p: int) -> Iterator[tuple[Hermite, int]]:
        for i, *_ in residue_classes(generators, p, range(len(basis))):
            # With p, the g - g_i generate the maximal ideal of coordinate i.
            products = [times([x - g[i] for x in g], b) for g in generators for b in basis]
            for functional in projective_points(functionals(basis, [*products, *floor], p), p):
                yield hermite(hyperplane(basis, functional, p), moduli), 1

    return below
