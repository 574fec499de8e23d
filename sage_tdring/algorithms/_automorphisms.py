"""The automorphisms of a product of number fields that keep an order.

Each component of the image comes from a component of the source, by an isomorphism of fields. These are chosen one at
a time. A triangular basis tells at each step whether the images of the generators can still lie in the order. If they
do at the end, the map takes the order into itself, and so onto it, since it has finite order.

The maps that fix the first j components form a chain of subgroups. One map from each coset gives the order of the
group, so that too large a group is refused before it is listed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from math import prod

from sage.all import QQ, ZZ, matrix

from .._support._boundary import guarded, using_pari
from .._support._pari import pari, seeded
from .._support._types import Matrix
from ._arithmetic import Rationals, Space

_DEAD_END_LIMIT = 10**6


def _isomorphisms(f: tuple[int, ...], g: tuple[int, ...]) -> list[Matrix]:
    """Return the maps from the field of ``f`` onto that of ``g``, on columns of coefficients; an identity first."""
    if len(f) != len(g) or len(f) == 2:
        return [matrix(QQ, [[1]])] if len(f) == len(g) else []
    return _isomorphisms_by_pari(f, g)


@guarded
def _isomorphisms_by_pari(f: tuple[int, ...], g: tuple[int, ...]) -> list[Matrix]:
    source, target, d = pari(list(f)).Polrev(), pari(list(g)).Polrev(), len(g) - 1
    with seeded():
        roots = list((source.nfgaloisconj() if f == g else source.nfisisom(target)) or [])
    powers = [[list(map(QQ, (s.Mod(target) ** k).lift().Vecrev(d))) for k in range(d)] for s in roots]
    return sorted((matrix(QQ, rows).transpose() for rows in powers), key=lambda M: (M != 1, M.list()))


def _coefficients(space: Space, vectors: Sequence[Rationals]) -> Matrix:
    """Return the matrix with a row for each element: the coefficients of all its components."""
    return matrix(QQ, [[c for a in space.parts(v) for c in (a if isinstance(a, tuple) else [a])] for v in vectors])


def automorphisms(
    space: Space,
    generators: Sequence[Rationals],
    basis: Sequence[Rationals] | None,
    moduli: Sequence[Sequence[int]],
    limit: int | None,
) -> list[list[Rationals]] | None:
    """Return the images of the generators, the identity first, or ``None`` for more than ``limit`` maps.

    With no ``basis``, the ring is the whole algebra. ``moduli[j][i]``, for ``i < j``, is a number that an
    automorphism keeps for each pair of components.
    """
    count, starts, isomorphisms = len(space.sizes), [0, *accumulate(space.sizes)], cache(_isomorphisms)
    values = _coefficients(space, generators).transpose()
    glue = [[moduli[max(i, j)][min(i, j)] if i != j else 0 for i in range(count)] for j in range(count)]
    colours = [sorted(zip(row, space.sizes)) for row in glue]
    columns = []
    if basis is not None:
        B = _coefficients(space, basis)
        if space.degree > count or any(i > j for i, j in B.nonzero_positions()):
            with using_pari():
                B = (B * B.denominator()).change_ring(ZZ).echelon_form() / B.denominator()
        columns = [column.dict() for column in B.columns()]

    @cache
    def candidates(i: int, j: int) -> list[list[Rationals]]:
        maps = isomorphisms(space.components[i], space.components[j]) if colours[i] == colours[j] else []
        return [(M * values[starts[i] : starts[i + 1]]).rows() for M in maps]

    sources: list[int] = []
    image, coordinates, dead_ends = values.rows(), values.rows(), 0

    def fits(t: int) -> bool:
        rest = image[t] - sum(c * coordinates[s] for s, c in columns[t].items() if s < t)
        coordinates[t] = rest / columns[t][t]
        return coordinates[t].denominator() == 1

    def choices(j: int) -> Iterator[int]:
        """Fill in component ``j`` of the images in each way that fits, and yield its source."""
        nonlocal dead_ends
        for i in sorted(set(range(count)) - set(sources), key=lambda i: (i != j, i)):
            for rows in candidates(i, j) if [glue[i][s] for s in sources] == glue[j][:j] else ():
                image[starts[j] : starts[j + 1]] = rows
                if basis is None or all(map(fits, range(starts[j], starts[j + 1]))):
                    yield i
                elif (dead_ends := dead_ends + 1) > _DEAD_END_LIMIT:
                    raise NotImplementedError(f"the search for automorphisms met more than {_DEAD_END_LIMIT} dead ends")

    def search(cosets_only: bool) -> Iterator[int]:
        """Leave each map in ``image`` in turn, and yield the first component that it moves, or else their number."""
        # There can be more components than Python has frames.
        stack, moved = [enumerate(choices(0))], count
        while stack:
            del sources[len(stack) - 1 :]
            if (found := next(stack[-1], None)) is None:
                stack.pop()
                continue
            moved = min(moved, len(stack) - 1) if found[0] else moved
            if len(stack) < count:
                sources.append(found[1])
                stack.append(enumerate(choices(len(stack))))
            else:
                yield moved
                del stack[moved + 1 if cosets_only else count :]

    indices = [1] * count + [0]
    for moved in search(True) if limit is not None else ():
        indices[moved] += 1
        if prod(indices) > (limit or 0):
            return None
    spans = list(zip(starts, space.sizes))
    return [
        [space.from_parts([row[a] if d == 1 else row[a : a + d] for a, d in spans]) for row in zip(*image)]
        for _ in search(False)
    ]
