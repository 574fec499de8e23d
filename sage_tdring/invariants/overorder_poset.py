r"""
The poset of over-orders and its picture

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: P = TotallyDegenerateRing([0, 12]).overorders().poset()
    sage: [T.index() for T in P.upper_covers(P.bottom())]
    [6, 4]
"""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from sage.all import DiGraph, Graphics, line, text
from sage.combinat.posets.posets import FinitePoset

from .._support._display import group_notation
from .._support._help import shows_keywords
from .._support._pools import StaysAway

_UNTANGLING_ROUNDS = 6


def _layout(poset: Any) -> dict[Any, tuple[float, int]]:
    """Place each level on a line, and each order near the mean of its neighbours."""
    levels = poset.level_sets()
    position: dict[Any, tuple[float, int]] = {}

    def place(level: Sequence[Any], height: int) -> None:
        position.update({T: (k - (len(level) - 1) / 2, height) for k, T in enumerate(level)})

    for height, level in enumerate(levels):
        place(level, height)
    neighbours = {T: poset.lower_covers(T) + poset.upper_covers(T) for T in poset}
    for _ in range(_UNTANGLING_ROUNDS):
        for height, level in enumerate(levels[1:-1], 1):
            place(sorted(level, key=lambda T: fmean(position[U][0] for U in neighbours[T])), height)
    return position


class OverorderPoset(StaysAway, FinitePoset):
    r"""
    A Sage poset of orders. Use ``S.overorders().poset()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: TotallyDegenerateRing([0, 12]).overorders().poset().height()
        4
    """

    @classmethod
    def _of_orders(cls, orders: Sequence[Any]) -> OverorderPoset:
        """Return the poset of all over-orders, given with the smaller ones first."""
        covers = DiGraph({T: T.minimal_overorders() for T in orders}, format="dict_of_lists")
        # The key tells apart equal orders that are presented differently.
        return cls(covers, elements=orders, facade=True, key=repr(orders[0]))

    @shows_keywords
    def plot(self, *args: Any, fontsize: float = 9, **options: Any) -> Any:
        r"""
        Return the Hasse diagram, with `\ZZ^n` on top.

        Each box gives an order's index in `\ZZ^n` above its class group. Given any other option
        than ``figsize``, ``title`` and ``fontsize``, this is Sage's usual plot of a poset.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: P = TotallyDegenerateRing([0, 12]).overorders().poset()
            sage: P.plot()
            Graphics object consisting of 13 graphics primitives
        """
        options = {k: v for k, v in options.items() if v is not None and (k, v) != ("label_elements", True)}
        if args or not set(options) <= {"figsize", "title"}:
            return super().plot(*args, **options)
        position = _layout(self)
        labels = {T: (str(T.index()), group_notation(T.class_group().gens_orders()).replace(" ", "")) for T in self}
        picture = Graphics()
        for lower, upper in self.cover_relations_iterator():
            picture.add_primitive(line([position[lower], position[upper]], color="gray", thickness=0.7)[0])
        box = {"boxstyle": "round", "facecolor": "white", "edgecolor": "steelblue"}
        for T, label in labels.items():
            style = {"color": "black", "fontsize": fontsize, "bounding_box": box, "zorder": 5}
            picture.add_primitive(text("\n".join(label), position[T], **style)[0])
        width, height = max(map(len, self.level_sets())), int(self.height())
        inches = (max(len(row) for label in labels.values() for row in label) + 4) * fontsize / 100
        size = [min(60, max(3, width * inches)), min(60, max(2, 0.9 * height))]
        frame = {"xmin": -width / 2, "xmax": width / 2, "ymin": -0.4, "ymax": height - 0.6}
        picture._set_extra_kwds({"axes": False, "aspect_ratio": "automatic", "figsize": size, **frame, **options})
        return picture
