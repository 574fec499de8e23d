"""The kernel of a map between finite abelian groups, such as a norm of ideal classes.

See "Lattices and abelian groups" in doc/common_methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence

from ._abelian import reduce_exponents, relations_among, smith, word_in
from ._hermite import Vector, combination, coordinates, diagonal


class GroupMap:
    """The map that takes the generators of a product of cyclic groups to ``images`` in another."""

    def __init__(self, orders: Vector, images: Sequence[Vector], target_orders: Vector) -> None:
        self.images = images
        self._target_orders = target_orders
        words = relations_among(images, target_orders)
        kernel = smith([coordinates(words, v) for v in diagonal(orders)])
        self.kernel_orders = kernel.orders
        self.kernel_generators = [combination(g, words) for g in kernel.generators]

    def image(self, exponents: Vector) -> list[int]:
        """Return the least exponents of the image of an element."""
        if not self.images:
            return [0] * len(self._target_orders)
        return reduce_exponents(combination(exponents, self.images), self._target_orders)

    def preimage(self, exponents: Vector) -> Vector | None:
        """Return an element with a given image, if there is one."""
        return word_in(self.images, exponents, self._target_orders)
