r"""
The posets of over-orders and of weak classes, and their pictures

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: P = TotallyDegenerateRing([0, 12]).overorders().poset()
    sage: [T.index() for T in P.upper_covers(P.bottom())]
    [6, 4]
"""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

from sage.all import DiGraph, Graphics, line, text
from sage.combinat.posets.posets import FinitePoset

from .._support._display import group_notation
from .._support._help import shows_keywords
from .._support._pools import StaysAway

_UNTANGLING_ROUNDS = 6
_OWN_OPTIONS = {"figsize", "title"}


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


class _Box(NamedTuple):
    lines: tuple[str, str]
    is_dashed: bool


def _lines(order: Any) -> tuple[str, str]:
    return str(order.index()), group_notation(order.class_group().gens_orders()).replace(" ", "")


def _given_options(options: dict[str, Any]) -> dict[str, Any]:
    """Drop the defaults that Sage's ``show`` passes on."""
    return {name: v for name, v in options.items() if v is not None and (name, v) != ("label_elements", True)}


def _picture(poset: Any, boxes: dict[Any, _Box], fontsize: float, options: dict[str, Any]) -> Graphics:
    position = _layout(poset)
    picture = Graphics()
    for lower, upper in poset.cover_relations_iterator():
        picture.add_primitive(line([position[lower], position[upper]], color="gray", thickness=0.7)[0])
    for x, (lines, is_dashed) in boxes.items():
        frame = {"boxstyle": "round", "facecolor": "white", "edgecolor": "steelblue"}
        if is_dashed:
            frame |= {"linestyle": "dashed", "edgecolor": "darkorange"}
        style = {"color": "black", "fontsize": fontsize, "bounding_box": frame, "zorder": 5}
        picture.add_primitive(text("\n".join(lines), position[x], **style)[0])
    width = max(map(len, poset.level_sets()))
    height = int(poset.height())
    inches = (max(len(row) for box in boxes.values() for row in box.lines) + 4) * fontsize / 100
    size = [min(60, max(3, width * inches)), min(60, max(2, 0.9 * height))]
    limits = {"xmin": -width / 2, "xmax": width / 2, "ymin": -0.4, "ymax": height - 0.6}
    picture._set_extra_kwds({"axes": False, "aspect_ratio": "automatic", "figsize": size, **limits, **options})
    return picture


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
        options = _given_options(options)
        if args or not set(options) <= _OWN_OPTIONS:
            return super().plot(*args, **options)
        return _picture(self, {T: _Box(_lines(T), is_dashed=False) for T in self}, fontsize, options)


class WeakClassPoset(StaysAway, FinitePoset):
    r"""
    A Sage poset of weak classes under divisibility. Use ``S.weak_equivalence_class_monoid().poset()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: TotallyDegenerateRing([0, 5, 12]).weak_equivalence_class_monoid().poset().height()
        6
    """

    @classmethod
    def _of_classes(cls, classes: Sequence[Any], multiples: Sequence[set[int]]) -> WeakClassPoset:
        """Return it, given the classes with divisors first, and the positions of their products with generators."""
        steps = {k: sorted(positions - {k}) for k, positions in enumerate(multiples)}
        covers = DiGraph(steps, format="dict_of_lists").transitive_reduction()
        diagram = {w: [classes[j] for j in covers.neighbors_out(k)] for k, w in enumerate(classes)}
        key = repr(classes[0].parent())
        return cls(DiGraph(diagram, format="dict_of_lists"), elements=classes, facade=True, key=key)

    @shows_keywords
    def plot(self, *args: Any, fontsize: float = 9, **options: Any) -> Any:
        r"""
        Return the Hasse diagram, with the class of the order at the bottom.

        Each box gives the index of the multiplier ring in the maximal order, above its class group, which counts the
        ideal classes in the weak class. The box is dashed if the class is not that of an over-order. Given any other
        option than ``figsize``, ``title`` and ``fontsize``, this is Sage's usual plot of a poset.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 2, 6]).weak_equivalence_class_monoid().poset().plot()
            Graphics object consisting of 58 graphics primitives
        """
        options = _given_options(options)
        if args or not set(options) <= _OWN_OPTIONS:
            return super().plot(*args, **options)
        boxes = {w: _Box(_lines(w.multiplier_ring()), is_dashed=w * w != w) for w in self}
        return _picture(self, boxes, fontsize, options)
