"""The terms of the sum that counts subideals, in Z^n."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.all import ZZ

from ..._support._boundary import using_pari
from ..._support._pari import pari
from ..._support._types import Polynomial
from .._hermite import Basis, Vector, determinant, hermite, pari_columns, pari_products
from .._linear import inverse, kernel_modulo
from .._subideal_sums import ClassTerm, Filtration, bass_numerator, numerator
from .._subideals import submodule_counts
from ._clusters import clusters_at, residue_classes
from ._lattices import maximal_submodules, primitive_part
from ._local_orders import LocalOrder, localize
from ._weak_classes import local_weak_classes


def _terms(local: LocalOrder, basis: Basis) -> Iterator[ClassTerm]:
    p, m, size = local.prime, local.modulus, len(basis)
    dual = inverse(pari_columns(basis)).mattranspose() * m
    for weak_class in local_weak_classes(local):
        lattice, ring = primitive_part(weak_class.basis)[1], hermite(weak_class.multipliers, [m] * size)
        conditions = pari_products(pari_columns(lattice), dual).mattranspose()
        units = (1 - pari(1) / p) ** len(residue_classes(ring, p, range(size))) / determinant(ring)
        yield ClassTerm(kernel_modulo(conditions, m), determinant(lattice), units)


def numerators(
    generators: Sequence[Vector], ideal: Basis | None, p: int, progress: bool | None, depth: int | None
) -> Iterator[Polynomial]:
    """Yield the numerator at each singular prime above ``p``, for a normalised ideal or else for the order."""
    for cluster in clusters_at(generators, p):
        if depth and ideal is None and len(generators) == 1 and depth < len(cluster.coordinates):
            # These ideals contain P^depth, and so the polynomial of any ``depth`` of the roots, which will do for all.
            yield from numerators([[generators[0][i] for i in cluster.coordinates[:depth]]], None, p, progress, depth)
            yield ZZ["T"]([1, -1]).power_trunc(len(cluster.coordinates) - depth, depth + 1)
            continue
        local, size = localize(generators, cluster), len(cluster.coordinates)
        projected = ideal and hermite([[b[i] for i in local.coordinates] for b in ideal], [local.modulus] * size)
        if size == 2 and (projected is None or determinant(projected) == local.modulus):
            yield bass_numerator(p, 1, cluster.valuations[0], 1)
        else:
            basis = projected or local.subring().basis
            counts = None
            if depth is not None:
                below = maximal_submodules(local.generators, [local.modulus * p**depth] * size)
                counts = submodule_counts(basis, below, p, depth)
            with using_pari():
                branches = [Filtration(1, [pari.matid(1)])] * size
                found = numerator(p, branches, determinant(basis), _terms(local, basis), progress, counts)
            yield found
