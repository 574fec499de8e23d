"""Lazy walks through trees and Cartesian products."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, TypeVar

Node = TypeVar("Node")
Step = TypeVar("Step")

# itertools.product stores its factors, so it only serves short ones.
_SHORT_RANGES = 4096


def leaves(root: Node, children: Callable[[Node], Iterable[Node] | None]) -> Iterator[Node]:
    """Yield, depth first, the nodes for which ``children`` returns ``None``.

    The stack is explicit because the trees are deeper than Python's recursion limit.
    """
    stack: list[Iterator[Node]] = [iter([root])]
    while stack:
        for node in stack[-1]:
            below = children(node)
            if below is None:
                yield node
            else:
                stack.append(iter(below))
                break
        else:
            stack.pop()


def descendants(root: Node, steps: Sequence[Step], children: Callable[[Node, Step], Iterable[Node]]) -> Iterator[Node]:
    """Yield, depth first, what comes of the root when each of the steps in turn replaces a node by its children."""

    def below(numbered: tuple[int, Node]) -> Iterator[tuple[int, Node]] | None:
        depth, node = numbered
        if depth == len(steps):
            return None
        return ((depth + 1, child) for child in children(node, steps[depth]))

    return (node for _, node in leaves((0, root), below))


def cartesian(factors: Sequence[Callable[[], Iterable[Any]]]) -> Iterator[tuple[Any, ...]]:
    """Yield the product of ``factor()`` over ``factors``, storing none of them."""

    def children(chosen: tuple[Any, ...]) -> Iterator[tuple[Any, ...]] | None:
        if len(chosen) == len(factors):
            return None
        return ((*chosen, item) for item in factors[len(chosen)]())

    return leaves((), children)


def box(bounds: Sequence[int], prefix: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """Yield ``prefix + x`` for all ``x`` with ``0 <= x[i] < bounds[i]``, in order."""
    if sum(bounds) <= _SHORT_RANGES:
        return product(*zip(prefix), *map(range, bounds))
    return (prefix + tail for tail in cartesian([partial(range, b) for b in bounds]))


def box_point(bounds: Sequence[int], position: int) -> list[int] | None:
    """Return what ``box`` yields at a position, or ``None`` past its end."""
    digits = []
    for bound in reversed(bounds):
        position, digit = divmod(position, bound)
        digits.append(digit)
    return None if position else digits[::-1]


def box_position(bounds: Sequence[int], point: Sequence[int]) -> int:
    """Undo ``box_point``."""
    position = 0
    for bound, digit in zip(bounds, point):
        position = position * bound + digit
    return position
