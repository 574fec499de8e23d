r"""
Graphs of ideal classes

The vertices are the classes of an ideal class monoid, or the varieties in an isogeny class. An edge from `[J]` to `[I]`
stands for a maximal subideal `J` of `I`. This goes beyond the paper; see :doc:`tour` and :doc:`varieties`.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: G = TotallyDegenerateRing([0, 12]).ideal_class_monoid().neighbor_graph(2); G
    Neighbor graph of degree 2: Looped multi-digraph on 7 vertices
    sage: sorted(map(len, G.strongly_connected_components()))
    [3, 4]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial
from operator import attrgetter, methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import DiGraph, Graphics, Integer
from sage.plot.text import Text

from .._support import _input
from .._support._display import brief_integer
from .._support._graph_picture import picture
from .._support._pools import StaysAway
from .._support._progress import watched
from ..algorithms._neighbors import Neighbors
from ._class_monoid_base import checked_degree

if TYPE_CHECKING:
    from .class_monoid import IdealClass, IdealClassMonoid

VERTEX_LIMIT = 10**5
_EDGES_PER_VERTEX = 10


def _too_large(fault: str) -> ValueError:
    return ValueError(f"{fault}; pass a larger limit, or limit=None")


def _neighbors(monoid: IdealClassMonoid, degree: int, limit: int | None, progress: bool | None) -> Neighbors:
    """Return the numbered vertices and edges. Each count is checked before the work that it measures."""
    order = monoid._order
    if limit is not None and (monoid._surely_exceeds(limit) or monoid.cardinality(progress) > limit):
        raise _too_large(f"the graph has more vertices than the limit of {limit}")
    neighbors = Neighbors(order._arithmetic, degree, progress)
    if limit is not None and (most := neighbors.most_subideals()) > max(limit, VERTEX_LIMIT):
        raise _too_large(f"one ideal has {brief_integer(most)} maximal subideals to examine, more than the limit")
    for T in watched(order.overorders(), progress, order.overorders().cardinality(), desc="multiplier rings"):
        neighbors.add_classes(T._arithmetic)
    if limit is not None and (count := neighbors.edge_count()) > _EDGES_PER_VERTEX * limit:
        raise _too_large(f"the graph has {count} edges, more than {_EDGES_PER_VERTEX} times the limit of {limit}")
    return neighbors


class NeighborGraph(StaysAway, DiGraph):
    r"""
    A Sage digraph with a picture of its own. Use ``M.neighbor_graph(degree)`` or ``X.isogeny_graph(degree)``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 2, 4]).ideal_class_monoid().neighbor_graph(2)
        sage: G.order(), G.size(), G.number_of_loops()
        (10, 32, 7)
        sage: loads(dumps(G)) == G
        True
    """

    # The call that made the graph, the set that it was called on, and what it gave. Copies and subgraphs have none.
    _origin: tuple[methodcaller, Any, Any] | None = None

    @classmethod
    def _of(
        cls,
        owner: Any,
        kind: str,
        monoid: IdealClassMonoid,
        vertex: Callable[[IdealClass], Any],
        degree: Any,
        limit: Any,
        progress: bool | None,
    ) -> NeighborGraph:
        """Answer the method ``{kind}_graph`` of ``owner``, whose elements ``vertex`` makes from the ideal classes."""
        degree, limit = checked_degree(degree), None if limit is None else _input.integer(limit, "the limit", least=0)
        neighbors = _neighbors(monoid, degree, limit, progress)
        classes = [monoid.element_class(monoid, *pair) for pair in neighbors.classes]
        for c, ring in zip(classes, neighbors.multiplier_rings()):
            c._multipliers = ring
        vertices = list(map(vertex, classes))
        listed = [vertices[k] for k in monoid._listing_order(classes)]
        for place, v in enumerate(listed):
            v._place = place
        graph = cls(loops=True, multiedges=True, name=f"{kind.capitalize()} graph of degree {brief_integer(degree)}")
        graph.add_vertices(watched(listed, progress, len(classes), desc="vertices"))
        edges = watched(neighbors.edges(), progress, neighbors.edge_count(), desc="edges")
        graph.add_edges((vertices[j], vertices[i], Integer(index)) for j, i, index in edges)
        graph._origin = methodcaller(f"{kind}_graph", degree, limit=None), owner, graph._contents()
        return graph

    def _contents(self) -> tuple[list[Any], list[Any], dict[str, Any]]:
        options = {"name": self.name(), "pos": self.get_pos(), "weighted": self.weighted()}
        return list(self), list(self.edge_iterator()), {**options, "immutable": self.is_immutable()}

    def __reduce__(self) -> tuple[Any, ...]:
        vertices, edges, options = self._contents()
        # Sage keeps there what set_vertex() was given.
        state = {"_assoc": self._assoc} if getattr(self, "_assoc", None) else None
        if self._origin is not None and self._origin[2] == (vertices, edges, options):
            # Making the graph again is usually far quicker than finding the class of each stored ideal.
            return self._origin[0], (self._origin[1],), state
        shape = {
            "format": "vertices_and_edges",
            "loops": self.allows_loops(),
            "multiedges": self.allows_multiple_edges(),
        }
        return partial(NeighborGraph, **shape, **options), ([vertices, edges],), state

    def _in_order(self, vertices: list[Any]) -> list[Any]:
        """Sort vertices as their set lists them or, if they were loaded and do not know that, as the graph does."""
        if all(hasattr(v, "_place") for v in vertices):
            return sorted(vertices, key=attrgetter("_place"))
        return sorted(vertices, key={v: k for k, v in enumerate(self)}.__getitem__)

    def _has_classes(self) -> bool:
        return bool(self) and all(hasattr(v, "_ring_index") for v in self)

    def vertices(self, sort: bool = True, key: Callable[[Any], Any] | None = None, **options: Any) -> list[Any]:
        r"""
        Return the vertices, sorted as the monoid or the isogeny class lists them unless ``key`` says otherwise.

        So row `k` of the adjacency matrix, the vertex `k` of the picture and ``X[k]`` are the same.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: X = IsogenyClass("2.5.ab_i")
            sage: X.isogeny_graph(2).vertices() == list(X)
            True
        """
        if sort and key is None and self._has_classes():
            return self._in_order(super().vertices(sort=False, **options))
        return super().vertices(sort=sort, key=key, **options)

    def _has_own_picture(self, options: dict[str, Any]) -> bool:
        is_plain = set(options) <= {"figsize", "title", "fontsize"} and not self.get_pos()
        return is_plain and self._has_classes()

    def _numbered(self, drawing: Graphics) -> Graphics:
        """Put numbers in place of the long names in Sage's picture. Sage 9.5 has no option for that."""
        numbers = {str(v): str(k) for k, v in enumerate(self.vertices())} if self._has_classes() else {}
        for text in drawing if len(numbers) == self.order() else ():
            if isinstance(text, Text):
                text.string = numbers.get(text.string, text.string)
        return drawing

    def plot(self, **options: Any) -> Graphics:
        r"""
        Return a picture with the classes in levels by the index of their multiplier ring, the least on top.

        The vertex `k` is ``G.vertices()[k]``, which in the whole graph is ``M[k]``. Each connected component stands
        alone, with the indices at its left; one that has a single level is drawn as a circle. A small number at an
        arrowhead counts parallel edges, and colours tell the edges' labels apart. Subgraphs are drawn in the same
        way. Given any other option than ``figsize``, ``title`` and ``fontsize``, this is Sage's usual plot of a graph,
        with the same numbers.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: IsogenyClass("1.97.c").isogeny_graph(2).plot()
            Graphics object consisting of ... graphics primitives
        """
        if not self._has_own_picture(options):
            drawing = super().plot(**options)
            return drawing if "vertex_labels" in options else self._numbered(drawing)
        number = {v: k for k, v in enumerate(self.vertices())}
        edges = Counter((number[u], number[v], label) for u, v, label in self.edge_iterator())
        return picture([v._ring_index() for v in number], edges, **options)

    def show(self, *args: Any, **options: Any) -> None:
        r"""
        Show :meth:`plot`.

        EXAMPLES::

            sage: from sage_tdring import IsogenyClass
            sage: IsogenyClass("1.97.c").isogeny_graph(2).show()
        """
        if args or not self._has_own_picture(options):
            return super().show(*args, **options)
        return self.plot(**options).show()
