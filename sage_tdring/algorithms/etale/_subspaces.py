"""Normal forms of subspaces under the units of a commutative algebra A over F_p, after Belitskii.

The manual's section is "Normal forms of subspaces" in doc/methods.rst. This module puts one subspace in normal form,
and ``_subspace_orbits`` lists all normal forms.

A contains a field k, and acts on a module V. The subspaces are those over k. The basis of V runs along a composition
series, and is cut into simple *layers*. A subspace is given by its *form*: its Hermite form modulo p, which has the
diagonal entry 1 at each *pivot*, the last nonzero place of an echelon vector, and p elsewhere. If H is a form, then
1 - H reduces a vector modulo the subspace. A subalgebra or an ideal is a matrix whose columns are coefficients.

1. Units keep the layers, so they keep the number of pivots of a subspace in each layer.
2. A is a product of local *blocks*. Two vectors are in one orbit exactly when they generate the same module. So the
   form of that module gives the orbit a *normal vector*: the sum of its last echelon vector in each block.
   Each basis vector of V belongs to one block, and so does each echelon vector of a module.
3. Suppose that a subspace U is in normal form, and that its stabiliser is the unit group of an algebra B. By (2) for B
   and V/U, the next line kv has a normal form. What keeps it is k plus the annihilator of v, an algebra again.
4. The next line must be one that every unit keeps as the next. If B acts on a layer only by k, it is the line of the
   lowest pivot. If B acts by a larger field and several lines lie in the layer, there is a *choice*. We then try each
   line as the first, and take the least result.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._support._gp import GpFunction
from ..._support._pari import gp, pari
from .._linear import Gen, beside, kernel_mod_p, modulo, part, power_modulo, rows

_turns = GpFunction(__file__, "turns")


class TooManyChoices(Exception):
    """A normal form would try more first lines than were allowed."""


class Normal(NamedTuple):
    """The form of a subspace in normal form, the algebra that keeps it, and its dimension over F_p."""

    space: Gen
    algebra: Gen
    dimension: int


class Progress(NamedTuple):
    """Some ``moves`` have taken a subspace to ``target``, of which the lower part ``done`` is in normal form."""

    done: Normal
    target: Gen
    moves: tuple[Gen, ...]


class Turns(NamedTuple):
    """The multiples of a subspace of one layer that put one of its lines in normal form; see _subspaces.gp."""

    forms: Gen
    least: Gen
    points: Gen


def least(states: Iterable[Progress]) -> Progress:
    """Return the first of the states whose finished part has the least form."""
    best, *others = states
    for state in others:
        if state.done.space.lex(best.done.space) < 0:
            best = state
    return best


def pivots(form: Gen) -> list[int]:
    """Return the pivots of a subspace, counted from 0."""
    return gp("H -> Vecsmall([k - 1 | k <- [1..#H], H[k,k] == 1])", form).python_list_small()


def columns_of(form: Gen) -> Gen:
    """Return the echelon basis of a subspace."""
    return gp("H -> vecextract(H, [k | k <- [1..#H], H[k,k] == 1])", form)


def as_unit(M: Gen, exponent: int, p: int) -> Gen:
    """Return a unit that equals an element in the blocks where that is invertible.

    The power ``exponent`` of the element must be idempotent. It is then 1 in those blocks and 0 in the others.
    """
    if modulo(M, p).matdet():
        return M
    return (M + 1 - power_modulo(M, exponent, p)) % p


class Subspaces:
    """The subspaces of V.

    ``matrices`` span A, and ``scalars`` has the coefficients of a basis of k. The layers start at ``offsets``, and
    their bases run through lines over k. The power ``exponent`` of every element is idempotent.
    """

    def __init__(self, matrices: Gen, scalars: Gen, offsets: Sequence[int], exponent: int, p: int) -> None:
        self.p = p
        self.matrices = matrices
        self.scalars = scalars
        self.width = len(scalars)
        self.layers = list(pairwise(offsets))
        self.identity = pari.matid(offsets[-1])
        self._exponent = exponent
        entries = modulo(gp("A -> Mat([concat(Vec(a)) | a <- A])", matrices), p)
        # The combinations of the matrices that act as 0, and some matrices that are a basis modulo those.
        self.annihilator = entries.matker().lift()
        _, independent = entries.matindexrank()
        self.zero = Normal(self.identity * p, pari.matid(len(matrices)).vecextract(independent), 0)
        # A layer is a line over a residue field of A. So the image of one vector tells the residue of an element.
        self.residue_maps = [rows(self.multiples(self.identity[a], self.zero.space), a, b) for a, b in self.layers]

    # Linear algebra

    def multiples(self, v: Gen, space: Gen) -> Gen:
        """Return the image of a vector under each of the matrices, modulo a subspace."""
        return gp("(A, v, H, p) -> (1 - H) * Mat([a * v | a <- A]) % p", self.matrices, v, space, self.p)

    def kernel(self, elements: Gen, images: Gen) -> Gen:
        """Return a basis of the combinations of some elements whose images, given as columns, add up to 0."""
        solutions = kernel_mod_p(images, self.p)
        if not len(solutions):
            return solutions
        return elements * solutions % self.p

    def with_line(self, lower: Normal, multiples: Gen, annihilator: Gen) -> Normal:
        """Add the line of a normal vector, given its ``multiples`` and its annihilator modulo ``lower``.

        This is (3).
        """
        space = lower.space.concat(multiples * self.scalars).mathnfmodid(self.p)
        return Normal(space, self.scalars.concat(annihilator), lower.dimension + self.width)

    def with_whole_stabiliser(self, found: Normal, algebra: Gen) -> Normal:
        """Return a subspace with all of an algebra that keeps it. After a choice, that may also permute the lines."""
        for k in pivots(found.space):
            algebra = self.kernel(algebra, self.multiples(found.space[k], found.space) * algebra)
        return found._replace(algebra=algebra)

    def field(self, elements: Gen, layer: int) -> Gen:
        """Return members of an algebra or ideal that are a basis of the field that it induces on a layer."""
        _, independent = modulo(self.residue_maps[layer] * elements, self.p).matindexrank()
        return elements.vecextract(independent)

    def on_layer(self, elements: Gen, layer: int) -> Gen:
        """Return the matrices of some elements on a layer."""
        return gp("(A, i, j) -> [a[i + 1..j, i + 1..j] | a <- A]", self.matrices * elements, *self.layers[layer])

    def offers_choice(self, algebra: Gen, layer: int) -> bool:
        """Return whether an algebra acts on a layer by a field larger than k."""
        start, stop = self.layers[layer]
        return stop - start > self.width and len(self.field(algebra, layer)) > self.width

    def turns(self, field: Gen, vectors: Gen) -> Turns:
        """Return those of the subspace of a layer with an echelon basis, given the matrices of the field there."""
        return Turns(*_turns(field, vectors, self.width, self.p))

    # The normal form of one subspace

    def _normal_vector(self, module: Gen, lower: Normal) -> Gen:
        """Return the normal generator of a cyclic module over the algebra of ``lower``, modulo its space.

        This is (2).
        """
        w = pari(0)
        missing = pivots(module)
        while missing:
            # The radical kills each layer, so a vector that reaches the top layer of a cyclic module over a block lies
            # outside its only maximal submodule.
            # This echelon vector generates the part of the module in its block.
            w += module[missing[-1]]
            reached = pivots((self.multiples(w, lower.space) * lower.algebra).mathnfmodid(self.p))
            missing = [k for k in missing if k not in reached]
        return w

    def _placed(self, state: Progress, v: Gen) -> Progress:
        """Put the line of one more vector of the target in normal form."""
        space, algebra, _ = state.done
        p = self.p
        images = self.multiples(v, space) * algebra
        w = self._normal_vector(images.mathnfmodid(p), state.done)
        # An element that takes v to w is invertible in the blocks where v lives.
        move = algebra * modulo(images, p).matinverseimage(modulo(w, p)).lift() % p
        unit = as_unit(self.matrices * move, self._exponent, p)
        multiples = self.multiples(w, space)
        done = self.with_line(state.done, multiples, self.kernel(algebra, multiples * algebra))
        return Progress(done, (unit * state.target).mathnfmodid(p), (*state.moves, move))

    def _settled(self, state: Progress, layer: int) -> Progress:
        """Put in normal form the lines of a layer that offers no choice, the lowest first."""
        _, stop = self.layers[layer]
        while True:
            pending = [k for k in pivots(state.target) if k < stop and state.done.space[k, k] != 1]
            if not pending:
                return state
            if len(state.done.algebra) == self.width:
                # Only the scalars are left, and they move nothing.
                space = part(state.target, 0, stop).mathnfmodid(self.p)
                return state._replace(done=Normal(space, self.scalars, state.done.dimension + len(pending)))
            state = self._placed(state, state.target[pending[0]])

    def choices(self, state: Progress, layer: int) -> Iterator[Progress]:
        """Yield the result of taking a line of a layer first, for each that gives the least form within the layer."""
        start, stop = self.layers[layer]
        vectors = beside(state.target[k] for k in pivots(state.target) if start <= k < stop)
        field = self.on_layer(self.field(state.done.algebra, layer), layer)
        for point in self.turns(field, rows(vectors, start, stop)).points:
            # What keeps the first line acts on the layer by k, so no further choice arises there.
            yield self._settled(self._placed(state, vectors * point), layer)

    def normal_form(self, vectors: Gen, most_choices: int | None) -> Progress:
        """Put the span of some vectors in normal form. The ``moves`` take it there, once made units by ``as_unit``."""
        state = Progress(self.zero, vectors.mathnfmodid(self.p), ())
        given_pivots = pivots(state.target)
        for layer, (start, stop) in enumerate(self.layers):
            dimension = sum(start <= k < stop for k in given_pivots)
            algebra = state.done.algebra
            if dimension > self.width and self.offers_choice(algebra, layer):
                if most_choices is not None and self.p ** (dimension - self.width) > most_choices:
                    raise TooManyChoices
                state = least(self.choices(state, layer))
                state = state._replace(done=self.with_whole_stabiliser(state.done, algebra))
            elif dimension > 0:
                state = self._settled(state, layer)
        return state
