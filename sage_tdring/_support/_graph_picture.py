"""The picture of a digraph whose vertices are numbered and lie in levels. Lengths are in inches.

A point of the plane is a complex number. Each connected component is laid out on its own, a level to a row, or on a
circle if it has one level. The components then fill shelves. See "A picture of the monoid" in doc/tour.rst.
"""

from __future__ import annotations

from cmath import exp, pi
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from statistics import fmean
from typing import Any, NamedTuple

from sage.all import Graphics, circle, line, polygon, text

# How many edges there are with each source, target and label.
Edges = Mapping[tuple[int, int, Any], int]

# The radius of a vertex, the length of an arrowhead, the least distance of vertices, and the margin of a component.
_RADIUS = 0.125
_HEAD = 0.075
_SPACING = 0.36
_MARGIN = 0.45
_LONGEST_ROW = 32
_LARGEST_SIDE = 60
_UNTANGLING_ROUNDS = 4
_COLORS = ("#555555", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00")


class _Component(NamedTuple):
    """The vertices' places below and right of a corner, and the height of each level."""

    places: dict[int, complex]
    heights: dict[int, float]
    size: complex
    is_round: bool


def _components(levels: Sequence[int], neighbours: Sequence[set[int]]) -> Iterator[list[int]]:
    """Yield each in the order of a walk from the top that stays in its level while it can."""
    seen: set[int] = set()
    for root in sorted(range(len(levels)), key=levels.__getitem__):
        found = []
        pending = [root]
        while pending:
            v = pending.pop()
            if v not in seen:
                seen.add(v)
                found.append(v)
                pending += sorted(neighbours[v], key=lambda u: (levels[u] == levels[v], -u))
        if found:
            yield found


def _untangle(rows: list[list[int]], levels: Sequence[int], neighbours: Sequence[set[int]]) -> None:
    """Sort each row by where its neighbours are: those above, then those below, and so on."""
    x = {v: (k + 0.5) / len(row) for row in rows for k, v in enumerate(row)}
    for sign in (1, -1) * _UNTANGLING_ROUNDS + (1,):
        for row in rows[::sign][1:]:
            row.sort(key=lambda v: fmean([x[u] for u in neighbours[v] if sign * (levels[v] - levels[u]) > 0] or [x[v]]))
            x.update({v: (k + 0.5) / len(row) for k, v in enumerate(row)})


def _arch(length: float) -> float:
    return min(0.15 + 0.07 * length, 0.6)


def _has_arches(row: list[int], neighbours: Sequence[set[int]]) -> bool:
    """Return whether an edge inside a row may have to pass around a vertex."""
    return len(row) > 2 and any(neighbours[v] & set(row) - {v} for v in row)


def _placed(vertices: list[int], levels: Sequence[int], neighbours: Sequence[set[int]]) -> _Component:
    rows = [list(row) for _, row in groupby(sorted(vertices, key=levels.__getitem__), levels.__getitem__)]
    if len(rows) == 1 and (n := len(vertices)) > 2:
        radius = max(0.4, n * (_SPACING + _HEAD) / (2 * pi))
        places = {v: radius * (1 - 1j + 1j * exp(-2j * pi * k / n)) for k, v in enumerate(vertices)}
        return _Component(places, {levels[vertices[0]]: 0}, 2 * radius * (1 + 1j), True)
    _untangle(rows, levels, neighbours)
    longest = max(map(len, rows))
    width = max(_SPACING * max(min(longest, _LONGEST_ROW), longest / 2), 0.7 * min(longest, 4))
    gap = max(0.65, min(1.4, 0.65 + width / 16, 12 / len(rows)))
    # Edges inside the top row arch over it, and those inside the bottom row under it.
    over = _arch(width) if _has_arches(rows[0], neighbours) else 0
    under = _arch(width) if _has_arches(rows[-1], neighbours) else 0
    heights = {levels[row[0]]: -over - depth * gap for depth, row in enumerate(rows)}
    places = {}
    for row in rows:
        # A long row zigzags.
        drop = _SPACING * (len(row) > _LONGEST_ROW)
        for k, v in enumerate(row):
            places[v] = complex(width * (k + 0.5) / len(row), heights[levels[v]] - drop * (k % 2))
    return _Component(places, heights, complex(width, under - min(z.imag for z in places.values())), False)


def _corners(components: Sequence[_Component]) -> Iterator[complex]:
    """Fill shelves from the left, so that the whole is a little wider than it is high."""
    sizes = [C.size + 2 * _MARGIN * (1.2 + 1j) for C in components]
    width = max(7, 1.4 * sum(z.real * z.imag for z in sizes) ** 0.5)
    x = y = shelf = 0.0
    for z in sizes:
        if x and x + z.real > width:
            x = 0
            y -= shelf
            shelf = 0
        yield complex(x, y)
        x += z.real
        shelf = max(shelf, z.imag)


def _arc(start: complex, end: complex, bulge: float) -> list[complex]:
    """Return points of a parabola between two discs, which passes this far to the left of the midpoint."""
    control = (start + end) / 2 + 2j * bulge * (end - start) / abs(end - start)
    start, end = (z + _RADIUS * (control - z) / abs(control - z) for z in (start, end))
    steps = [k / 12 for k in range(13)] if bulge else [0, 1]
    return [(1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end for t in steps]


def _loop(centre: complex, direction: complex) -> list[complex]:
    return [centre + _RADIUS * direction * (1.45 + 0.75 * exp(1j * k * 0.245)) for k in range(-9, 10)]


def _bulge(start: complex, end: complex, others: Sequence[complex], side: int) -> float:
    """Return one with which an edge clears the other vertices if it can: none, or else upwards if ``side`` is 1."""
    length = abs(end - start)
    near = [w for z in others if 0.01 < (w := (z - start) / (end - start)).real < 0.99]

    def collisions(bulge: float) -> int:
        return sum(abs(w.imag * length - 4 * bulge * w.real * (1 - w.real)) < 1.2 * _RADIUS for w in near)

    sign = side if end.real >= start.real else -side
    return min((sign * b * _arch(length) for b in (0, 1, -1, 1.5, -1.5, 2, -2)), key=collisions)


def _paths(C: _Component, at: dict[int, complex], v: int, u: int, count: int, *, below: bool) -> list[list[complex]]:
    """Return some paths from one vertex to another, side by side. If they must bend, ``below`` says which way."""
    if u == v:
        outward = C.places[v] - C.size.conjugate() / 2 if C.is_round else 1 + 0.75j
        return [_loop(at[v], outward / abs(outward) * exp(1.3j * k)) for k in range(count)]
    bulge = _bulge(at[v], at[u], list(at.values()), -1 if below else 1)
    return [_arc(at[v], at[u], bulge + 0.09 * (k - (count - 1) / 2)) for k in range(count)]


def _pair(z: complex) -> tuple[float, float]:
    return z.real, z.imag


class _Canvas:
    """Sage's sum of pictures copies all that is drawn so far, so the primitives are added one by one."""

    def __init__(self, fontsize: float) -> None:
        self.picture = Graphics()
        self._fontsize = fontsize

    def add(self, drawing: Graphics) -> None:
        self.picture.add_primitive(drawing[0])

    def write(self, words: Any, z: complex, color: str = "black", scale: float = 1, **options: Any) -> None:
        self.add(text(str(words), _pair(z), color=color, fontsize=scale * self._fontsize, zorder=5, **options))

    def vertex(self, number: int, z: complex) -> None:
        self.add(circle(_pair(z), _RADIUS, fill=True, facecolor="#eaf2fa", edgecolor="steelblue", zorder=3))
        self.write(number, z, scale=min(1, 2.6 / len(str(number))))

    def edge(self, path: list[complex], counts: tuple[int, int], color: str, *, is_loop: bool) -> None:
        """Draw edges along a path: so many to its end, and so many back."""
        self.add(line(list(map(_pair, path)), color=color, thickness=0.7, zorder=1))
        for count, (before, tip) in zip(counts, (path[-2:], path[1::-1])):
            back = _HEAD * (before - tip) / abs(before - tip)
            if count:
                corners = [tip, tip + back * (1 + 0.35j), tip + back * (1 - 0.35j)]
                self.add(polygon(list(map(_pair, corners)), color=color, zorder=2))
            if count > 1:
                # The number goes below the arrowhead, or beyond the far side of a loop.
                below = min((tip + back * (1.6 + side) for side in (1j, -1j)), key=lambda z: z.imag)
                beyond = 1.4 * path[len(path) // 2] - 0.2 * (path[0] + path[-1])
                self.write(count, beyond if is_loop else below, color, 0.8)


def picture(levels: Sequence[int], edges: Edges, fontsize: float = 8, **options: Any) -> Graphics:
    """Return the picture, given the level of each vertex. Lesser levels are higher."""
    neighbours: list[set[int]] = [set() for _ in levels]
    between: dict[tuple[int, int], dict[Any, None]] = {}
    for u, v, label in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)
        between.setdefault((min(u, v), max(u, v)), {})[label] = None
    labels = sorted({label for *_, label in edges}, key=lambda label: (len(str(label)), str(label)))
    colors = {label: _COLORS[k % len(_COLORS)] for k, label in enumerate(labels)}
    components = [_placed(vertices, levels, neighbours) for vertices in _components(levels, neighbours)]
    components.sort(key=lambda C: -len(C.heights))
    canvas = _Canvas(fontsize)
    extremes: list[complex] = []
    for C, corner in zip(components, _corners(components)):
        at = {v: z + corner for v, z in C.places.items()}
        extremes += [corner, corner + C.size.conjugate()]
        for level, y in C.heights.items():
            canvas.write(level, corner + complex(-0.2, y), "gray", fontstyle="italic", horizontal_alignment="right")
        for v, z in at.items():
            canvas.vertex(v, z)
            for u in (u for u in neighbours[v] if u >= v):
                is_in_bottom_row = levels[u] == levels[v] == max(C.heights)
                paths = _paths(C, at, v, u, len(between[v, u]), below=is_in_bottom_row)
                for label, path in zip(between[v, u], paths):
                    forwards = edges.get((v, u, label), 0)
                    backwards = edges.get((u, v, label), 0) if u != v else 0
                    canvas.edge(path, (forwards, backwards), colors[label], is_loop=u == v)
    left = -2 * _MARGIN
    right = max(z.real for z in extremes) + _MARGIN
    bottom = min(z.imag for z in extremes) - _MARGIN
    top = _MARGIN
    if len(labels) > 1:
        for k, label in enumerate(labels):
            canvas.write(f"degree {label}", complex(right, -0.2 * k), colors[label], horizontal_alignment="left")
        right += 2 * _MARGIN
        bottom = min(bottom, -0.2 * len(labels))
    shrink = min(1, _LARGEST_SIDE / max(right - left, top - bottom))
    frame = {"xmin": left, "xmax": right, "ymin": bottom, "ymax": top, "axes": False, "aspect_ratio": 1}
    canvas.picture._set_extra_kwds({**frame, "figsize": [shrink * (right - left), shrink * (top - bottom)], **options})
    return canvas.picture
