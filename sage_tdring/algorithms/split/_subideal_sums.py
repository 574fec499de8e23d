"""The terms of the sum that counts subideals, in Z^n. See doc/beyond/solomon.rst."""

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
from ._clusters import Cluster, clusters_at, residue_classes
from ._lattices import maximal_submodules, primitive_part
from ._local_orders import LocalOrder, localize
from ._weak_classes import local_weak_classes


def _terms(local: LocalOrder, basis: Basis) -> Iterator[ClassTerm]:
    p = local.prime
    m = local.modulus
    size = len(basis)
    dual = inverse(pari_columns(basis)).mattranspose() * m
    for weak_class in local_weak_classes(local):
        _, lattice = primitive_part(weak_class.basis)
        ring = hermite(weak_class.multipliers, [m] * size)
        # A vector multiplies this lattice into the ideal when it pairs integrally with their product with its dual.
        conditions = pari_products(pari_columns(lattice), dual).mattranspose()
        share_of_units = (1 - pari(1) / p) ** len(residue_classes(ring, p, range(size)))
        yield ClassTerm(kernel_modulo(conditions, m), determinant(lattice), share_of_units / determinant(ring))


def _numerator(
    generators: Sequence[Vector], ideal: Basis | None, cluster: Cluster, progress: bool | None, depth: int | None
) -> Polynomial:
    p = cluster.prime
    local = localize(generators, cluster)
    size = len(cluster.coordinates)
    basis = None
    if ideal is not None:
        basis = hermite([[b[i] for i in local.coordinates] for b in ideal], [local.modulus] * size)
    # In rank 2 the order is Bass, and an ideal with its index is invertible.
    if size == 2 and (basis is None or determinant(basis) == local.modulus):
        return bass_numerator(p, 1, cluster.valuations[0], 1)
    if basis is None:
        basis = local.subring().basis
    counts = None
    if depth is not None:
        below = maximal_submodules(local.generators, [local.modulus * p**depth] * size)
        counts = submodule_counts(basis, below, p, depth)
    with using_pari():
        branches = [Filtration(1, [pari.matid(1)])] * size
        return numerator(p, branches, determinant(basis), _terms(local, basis), progress, counts)


def numerators(
    generators: Sequence[Vector], ideal: Basis | None, p: int, progress: bool | None, depth: int | None
) -> Iterator[Polynomial]:
    """Yield the numerator at each singular prime above ``p``, for a normalised ideal or else for the order."""
    for cluster in clusters_at(generators, p):
        if depth and ideal is None and len(generators) == 1 and depth < len(cluster.coordinates):
            # These ideals contain P^depth, and so the polynomial of any ``depth`` of the roots, which will do for all.
            roots = [generators[0][i] for i in cluster.coordinates[:depth]]
            yield from numerators([roots], None, p, progress, depth)
            yield ZZ["T"]([1, -1]).power_trunc(len(cluster.coordinates) - depth, depth + 1)
        else:
            yield _numerator(generators, ideal, cluster, progress, depth)
