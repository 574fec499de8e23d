"""The orbits of the units of a finite algebra E, commutative or not, on the subspaces of a module V over F_p.

Two vectors lie in one orbit exactly when they generate the same submodule (Bass, "K-theory and stable algebra", 6.4).
So the orbits of vectors are the cyclic submodules, and those can be listed along a composition series. No orbit is
walked through. See "Local classes of higher rank" in the manual's methods.

An *algebra* is a row of matrices that span it. A subspace is a matrix whose columns are a basis. All entries are PARI's
integers modulo p.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..._support._pari import gp, pari, seeded
from .._linear import Gen, beside, block_diagonal, column, evaluate, integers, modulo, part, rows
from .._trees import box, leaves

_UNIT_TRIES = 8


def _images(algebra: Gen, vectors: Gen) -> Gen:
    """Return the images of a vector, or of the columns of a matrix, under each matrix of an algebra."""
    return gp("(A, v) -> matconcat([a * v | a <- A])", algebra, vectors)


def _sandwiched(left: Gen, algebra: Gen, right: Gen) -> Gen:
    return gp("(L, A, R) -> [L * a * R | a <- A]", left, algebra, right)


def _diagonal_blocks(algebra: Gen, start: int, stop: int) -> Gen:
    return gp("(A, i, j) -> [a[i..j, i..j] | a <- A]", algebra, start + 1, stop)


def _random_element(algebra: Gen, p: int, rng: random.Random) -> Gen:
    return algebra * column(rng.randrange(p) for _ in range(len(algebra)))


def generated(algebra: Gen, vectors: Gen, p: int) -> Gen:
    """Return the submodule that a vector or a subspace generates, as a Hermite form. It depends only on the orbit."""
    return _images(algebra, vectors).lift().mathnfmodid(p)


def _proper_submodule(algebra: Gen, p: int, rng: random.Random) -> Gen | None:
    """Return a nonzero proper submodule, or ``None`` if the module is simple. This is Holt and Rees's MeatAxe."""
    n = len(algebra[0])
    while n > 1:
        a = _random_element(algebra, p, rng)
        with seeded():
            factors = a.charpoly().lift().factormod(p)[0]
        for g in factors:
            singular = evaluate(g, a)
            kernel = singular.matker()
            submodule = _images(algebra, kernel[0]).matimage()
            if len(submodule) < n:
                return modulo(submodule, p)
            if len(kernel) == g.poldegree():
                # Norton's test: a proper submodule would miss the kernel, so its annihilator would hold the dual one.
                transposes = gp("A -> [a~ | a <- A]", algebra)
                dual = _images(transposes, singular.mattranspose().matker()[0])
                annihilator = dual.mattranspose().matker()
                return modulo(annihilator, p) if len(annihilator) else None
    return None


def _composition_series(algebra: Gen, p: int, rng: random.Random) -> tuple[Gen, list[int]]:
    """Return a basis along a composition series, from the bottom up, and the dimensions of the simple layers."""
    n = len(algebra[0])
    submodule = _proper_submodule(algebra, p, rng)
    if submodule is None:
        return modulo(pari.matid(n), p), [n]
    basis = modulo(submodule.matsupplement(), p)
    adapted = _sandwiched(basis**-1, algebra, basis)
    lower, lower_sizes = _composition_series(_diagonal_blocks(adapted, 0, len(submodule)), p, rng)
    upper, upper_sizes = _composition_series(_diagonal_blocks(adapted, len(submodule), n), p, rng)
    return basis * block_diagonal([lower, upper]), lower_sizes + upper_sizes


class _Partial(NamedTuple):
    """A vector that is chosen modulo the lowest ``layers_left`` layers, and the left ideal that takes it into those."""

    layers_left: int
    vector: Gen
    annihilator: Gen


def _extensions(partial: _Partial, start: int, stop: int, p: int) -> Iterator[_Partial]:
    """Yield a generator v + s, with s in the next simple layer S, of each cyclic module that maps onto that of v.

    Such a module either meets S in 0 or contains it. The first kind are those of the s for which the annihilator of v
    kills v + s, and different s give different modules. Any other s gives the one module of the second kind.
    """
    layers_left, v, annihilator = partial
    identity = modulo(pari.matid(len(v)), p)
    layer = part(identity, start, stop)
    if not len(annihilator):
        for c in box([p] * len(layer)):
            yield _Partial(layers_left - 1, v + layer * column(c), annihilator)
        return
    # Column k of ``effect(w)`` is what element k of the annihilator does to w, in the layer.
    on_layer = _sandwiched(layer.mattranspose(), annihilator, identity)
    for w in [v, *(v + s for s in layer)]:
        effect = _images(on_layer, w)
        if effect:
            smaller = effect.matker()
            yield _Partial(layers_left - 1, w, annihilator * smaller if len(smaller) else pari([]))
            break
    equations = gp("A -> matconcat(A~)", on_layer)
    s = (equations * layer).matinverseimage(-(equations * v))
    if len(s):
        free = modulo((equations * layer).matker(), p)
        for c in box([p] * len(free)):
            shift = s + free * column(c) if c else s
            yield _Partial(layers_left - 1, v + layer * shift, annihilator)


def vector_orbits(algebra: Gen, p: int) -> Iterator[Gen]:
    """Yield a vector in each orbit but that of 0."""
    basis, sizes = _composition_series(algebra, p, random.Random(0))
    layers = list(pairwise([0, *accumulate(sizes)]))

    def children(partial: _Partial) -> Iterator[_Partial] | None:
        if not partial.layers_left:
            return None
        return _extensions(partial, *layers[partial.layers_left - 1], p)

    root = _Partial(len(layers), 0 * basis[0], _sandwiched(basis**-1, algebra, basis))
    return (basis * leaf.vector for leaf in leaves(root, children) if leaf.vector)


def _first_generator(algebra: Gen, origin: Gen, directions: Sequence[Gen], dimension: int, p: int) -> Gen | None:
    """Return the first point of an affine space, by its coefficients, that generates a module of this dimension."""
    if _images(algebra, beside([origin, *directions])).matrank() < dimension:
        return None
    if not directions:
        return origin
    for c in range(p):
        found = _first_generator(algebra, origin + c * directions[0], directions[1:], dimension, p)
        if found is not None:
            return found
    return None


def least_in_orbit(algebra: Gen, v: Gen, starts: Sequence[tuple[int, Gen]], p: int) -> tuple[int, list[int]]:
    """Return the least vector in the orbit of ``v``, after the position of the set of vectors in which it was found.

    Each of the ``starts`` has a number k, and a vector that vanishes in its first k entries. Its set holds the vectors
    that differ from it only in those, in lexicographic order. The sets must meet every orbit.
    """
    module = modulo(_images(algebra, v).matimage(), p)
    n = len(v)
    for position, (k, start) in enumerate(starts):
        fixed_rows = rows(module, k, n)
        coefficients = fixed_rows.matinverseimage(part(start, k, n))
        if not len(coefficients):
            continue
        origin = module * coefficients
        directions = []
        free = fixed_rows.matker()
        if len(free):
            # In the Hermite form of the reversed vectors, each direction is the only one with an entry at its pivot.
            backwards = list(range(n, 0, -1))
            form = (module * free).lift().vecextract(backwards, list(range(1, len(free) + 1))).mathnfmodid(p)
            for j in reversed(range(n)):
                if form[j, j] == 1:
                    direction = modulo(form[j].vecextract(backwards), p)
                    origin -= origin[n - 1 - j] * direction
                    directions.append(direction)
        found = _first_generator(algebra, origin, directions, len(module), p)
        if found is not None:
            return position, integers(found.lift())
    raise AssertionError("no set meets the orbit")


def transporter(algebra: Gen, source: Gen, target: Gen) -> Gen:
    """Return a row of matrices that span the elements that map one subspace into another. It may be empty."""
    equations = target.mattranspose().matker().mattranspose()
    if not len(equations):
        return algebra
    solutions = gp("(A, E, X) -> matker(Mat([concat(Vec(E * a * X)) | a <- A]))", algebra, equations, source)
    return algebra * solutions if len(solutions) else pari([])


def shows_a_unit(elements: Gen, p: int) -> bool:
    """Return whether one of a few seeded combinations of some matrices is invertible. ``False`` proves nothing."""
    rng = random.Random(0)
    return any(_random_element(elements, p, rng).matdet() for _ in range(_UNIT_TRIES))


def on_quotient(algebra: Gen, lifts: Gen, subspace: Gen) -> Gen:
    """Return the action on the quotient by a submodule, in the basis of some lifts."""
    projection = rows(beside([lifts, subspace]) ** -1, 0, len(lifts))
    return _sandwiched(projection, algebra, lifts)
