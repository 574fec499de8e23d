"""Listing the normal forms of subspaces, one for each orbit. ``_subspaces`` has the notation and the facts (1) to (4).

A normal form is built from the bottom up, one line at a time. A new line is spanned by a normal vector, which is built
from the top down: first its part in its highest layer, then its entries in each lower layer. Entries at the pivots of
the subspace so far are 0, and the other places are *free*. See "Normal forms of subspaces" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..._support._pari import pari
from .._linear import Gen, beside, column, modulo, part, rows
from .._trees import box
from ._finite import lines
from ._subspaces import Normal, Progress, Subspaces, columns_of, least, pivots


class _NormalVectors:
    """The normal vectors modulo one subspace in normal form, under the algebra that keeps it."""

    def __init__(self, module: Subspaces, lower: Normal) -> None:
        self._module = module
        self._space = lower.space
        self._pivots = set(pivots(lower.space))

    def free_places(self, layer: int) -> list[int]:
        return [k for k in range(*self._module.layers[layer]) if k not in self._pivots]

    def points(self, elements: Gen, layer: int) -> Iterator[Gen]:
        """Yield the last echelon vector of each line in the free part of a layer, over the field that acts there.

        The field is the one that an algebra or an ideal induces.
        """
        module = self._module
        p = module.p
        free = self.free_places(layer)
        if len(free) == 1:
            yield module.identity[free[0]]
            return
        # PARI counts from 1.
        places = [k + 1 for k in free]
        basis = module.identity.vecextract(places)
        field = module.field(elements, layer)
        if len(field) == 1:
            for last in range(len(free)):
                for c in box([p] * last):
                    yield basis * column([*c, 1, *[0] * (len(free) - last - 1)])
            return
        scalars = [((1 - self._space) * a).vecextract(places, places) for a in module.matrices * field]
        for line in lines(modulo(pari.matid(len(free)), p), scalars, p):
            yield basis * columns_of(line.lift().mathnfmodid(p))[len(field) - 1]

    def _images_in_layer(self, v: Gen, ideal: Gen, layer: int) -> Gen:
        return rows(self._module.multiples(v, self._space), *self._module.layers[layer]) * ideal

    def completions(self, v: Gen, ideal: Gen, layer: int) -> Iterator[tuple[Gen, Gen]]:
        """Yield the normal vectors that agree with ``v`` above a layer, each with its annihilator.

        ``ideal`` holds the elements that take ``v`` into this layer and the lower ones. The units that are 1 modulo it
        are those that leave the chosen entries alone, so they are what can still move the vector.
        """
        if layer < 0:
            yield v, ideal
            return
        module = self._module
        free = self.free_places(layer)
        can_move = bool(free) and len(ideal) > 0
        if can_move and module.residue_maps[layer] * ideal % module.p:
            # The vector vanishes in this block so far. Either it still does, or the block's units scale its part here.
            yield from self.completions(v, ideal, layer - 1)
            for point in self.points(ideal, layer):
                smaller = module.kernel(ideal, self._images_in_layer(point, ideal, layer))
                yield from self.completions(v + point, smaller, layer - 1)
            return
        # The ideal kills this layer, so the units only translate the part here, by the images of v. A normal vector is
        # 0 at the pivots of those.
        smaller = ideal
        if can_move:
            images = self._images_in_layer(v, ideal, layer)
            smaller = module.kernel(ideal, images)
            if len(smaller) < len(ideal):
                start, _ = module.layers[layer]
                cleared = pivots(images.mathnfmodid(module.p))
                free = [k for k in free if k - start not in cleared]
        for c in box([module.p] * len(free)):
            w = sum((module.identity[k] * x for k, x in zip(free, c) if x), v)
            yield from self.completions(w, smaller, layer - 1)


class _Choice:
    """The subspaces of a layer on which the algebra acts by a field larger than k, compared with their multiples."""

    def __init__(self, module: Subspaces, lower: Normal, layer: int) -> None:
        self._module = module
        self._range = module.layers[layer]
        self._field = module.on_layer(module.field(lower.algebra, layer), layer)
        self._scalars = list(module.on_layer(module.scalars, layer))
        self._ties: dict[Gen, int] = {}

    def ties(self, space: Gen, point: Gen | None = None) -> int:
        """Return how many lines of the part of a subspace in the layer give its least multiple, or 0 if it is not that.

        The line of ``point`` is added first, if that is given. One line must be in normal form.
        """
        vectors = [rows(space, *self._range)]
        if point is not None:
            vectors += [a * part(point, *self._range) for a in self._scalars]
        form = beside(vectors).mathnfmodid(self._module.p)
        if form not in self._ties:
            turns = self._module.turns(self._field, columns_of(form))
            self._ties.update(dict.fromkeys(turns.forms, 0))
            self._ties[turns.least] = len(turns.points)
        return self._ties[form]


class NormalForms:
    """The nonzero normal forms of dimension at most ``largest`` whose form is ``allowed``.

    Being allowed must be a property of the orbit that passes to subspaces.
    """

    def __init__(self, module: Subspaces, largest: int, allowed: Callable[[Gen], bool]) -> None:
        self._module = module
        self._largest = largest
        self._allowed = allowed

    def _with_one_more_line(
        self, lower: Normal, layer: int, lowest: int, choice: _Choice | None = None
    ) -> Iterator[tuple[Normal, int]]:
        """Yield the allowed ways to add a line whose last pivot is in a layer and at least ``lowest``, with that pivot.

        Given a ``choice``, a line that reaches the largest dimension must give the least multiple in the layer.
        """
        module = self._module
        vectors = _NormalVectors(module, lower)
        free = vectors.free_places(layer)
        if not free or free[-1] < lowest:
            return
        is_last = lower.dimension + module.width >= self._largest
        # These elements kill the layer, and so take a vector that ends there into the lower ones.
        ideal = module.kernel(lower.algebra, module.residue_maps[layer] * lower.algebra)
        for point in vectors.points(lower.algebra, layer):
            last_pivot = next(k for k in reversed(free) if point[k])
            if last_pivot < lowest:
                continue
            if choice is not None and is_last and not choice.ties(lower.space, point):
                continue
            for v, annihilator in vectors.completions(point, ideal, layer - 1):
                larger = module.with_line(lower, module.multiples(v, lower.space), annihilator)
                if self._allowed(larger.space):
                    yield larger, last_pivot

    def _without_choice(
        self, lower: Normal, layer: int, lowest: int, choice: _Choice | None = None
    ) -> Iterator[Normal]:
        """Yield the ways to add lines in a layer on which the algebra acts by k. Their pivots increase."""
        if lower.dimension >= self._largest:
            return
        for larger, last_pivot in self._with_one_more_line(lower, layer, lowest, choice):
            yield larger
            yield from self._without_choice(larger, layer, last_pivot + 1, choice)

    def _with_choice(self, lower: Normal, layer: int) -> Iterator[Normal]:
        """Yield the ways to add lines in a layer on which the algebra acts by a larger field. This is (4).

        A subspace arises once for each of its lines, up to its stabiliser. We keep it only from the lines that give the
        least multiple within the layer. If there are several, the lower layers decide between them.
        """
        module = self._module
        choice = _Choice(module, lower, layer)
        met: set[Gen] = set()
        for first, _ in self._with_one_more_line(lower, layer, 0):
            yield first
            for larger in self._without_choice(first, layer, 0, choice):
                ties = choice.ties(larger.space)
                if ties == 1:
                    yield larger
                elif ties > 1 and larger.space not in met:
                    states = list(module.choices(Progress(lower, larger.space, ()), layer))
                    met.update(state.done.space for state in states)
                    yield module.with_whole_stabiliser(least(states).done, lower.algebra)

    def _extending(self, lower: Normal, first_layer: int) -> Iterator[Normal]:
        """Yield the normal forms that add lines to a given one, in the layers from ``first_layer`` on."""
        if lower.dimension >= self._largest:
            return
        for layer in range(first_layer, len(self._module.layers)):
            if self._module.offers_choice(lower.algebra, layer):
                extensions = self._with_choice(lower, layer)
            else:
                extensions = self._without_choice(lower, layer, 0)
            for larger in extensions:
                yield larger
                yield from self._extending(larger, layer + 1)

    def above(self, floor: int) -> Iterator[Normal]:
        """Yield those that have no vector within the first ``floor`` coordinates, where a layer must end."""
        layers_below = sum(start < floor for start, _ in self._module.layers)
        return self._extending(self._module.zero, layers_below)
