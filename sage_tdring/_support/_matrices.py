"""Reading a matrix, from any library."""

from __future__ import annotations

import random
from numbers import Real
from typing import Any

from sage.all import ZZ, Groups, matrix, vector
from sage.graphs.generic_graph import GenericGraph
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from ._boundary import using_pari
from ._display import brief, warn
from ._input import bounded_list, check_degree, integer, is_sequence, library_of, pari_type, rational

# By name, since these classes have moved between versions of Sage.
_WITH_MATRIX = {"MatrixGroupElement_generic", "MatrixGroupElement_gap", "ArithmeticSubgroupElement"}
_WITH_MATRIX |= {"HeckeAlgebraElement", "HeckeModuleMorphism_matrix"}


def _has_matrix(value: Any) -> bool:
    return any(cls.__name__ in _WITH_MATRIX for cls in type(value).__mro__)


def _is_array(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 2 or (library_of(value) == "sympy" and getattr(value, "is_Matrix", False))


def is_matrix(value: Any) -> bool:
    """Return whether the value is a matrix of some library, a matrix group's element, a Hecke operator, a graph or
    lists.
    """
    if isinstance(value, (list, tuple)):
        return bool(value) and all(map(is_sequence, value))
    is_sages = isinstance(value, (Matrix, GenericGraph)) or _has_matrix(value)
    return is_sages or pari_type(value) == "t_MAT" or _is_array(value)


def is_list_of_matrices(value: Any) -> bool:
    """Return whether the value is a nonempty list or tuple of matrices."""
    return isinstance(value, (list, tuple)) and bool(value) and all(map(is_matrix, value))


def rows(value: Any) -> Any:
    """Return a matrix as something that iterates over its rows. Anything else comes back as it is."""
    if _has_matrix(value):
        return value.matrix()
    if pari_type(value) == "t_MAT":
        with using_pari():
            return list(value.mattranspose())
    if _is_array(value):
        return value.tolist() if hasattr(value, "tolist") else value.to_numpy().tolist()
    return value


def _adjacency_matrix(graph: GenericGraph, ring: Any) -> Matrix:
    """Return the numbers of edges or, for a weighted graph, the sums of their weights."""
    check_degree(graph.order())
    try:
        vertices = graph.vertices(sort=True)
    except TypeError:
        vertices = list(graph)
    place = {v: i for i, v in enumerate(vertices)}
    A = matrix(ring, len(vertices), len(vertices))
    # From a matrix with an entry that counts no edges, Sage's DiGraph keeps the entries but is not marked weighted.
    labels = graph.edge_labels()
    are_numbers = not graph.allows_multiple_edges() and all(isinstance(x, Real) for x in labels)
    weighted = graph.weighted() or (are_numbers and any(x < 0 or x not in ZZ for x in labels))
    if are_numbers and not weighted and any(x != 1 for x in labels):
        warn("the graph is not weighted, so the numbers on its edges are ignored; call its weighted(True) to use them")
    for u, v, label in graph.edge_iterator():
        weight = (integer if ring is ZZ else rational)(label, "the weight of an edge") if weighted else 1
        A[place[u], place[v]] += weight
        if not graph.is_directed() and u != v:
            A[place[v], place[u]] += weight
    return A


def square_matrix(data: Any, ring: Any = ZZ) -> Matrix:
    """Return a square matrix over ``ZZ`` or ``QQ``. A graph stands for its adjacency matrix."""
    if isinstance(data, GenericGraph):
        data = _adjacency_matrix(data, ring)
    if isinstance(data, Parent) and data in Groups():
        raise TypeError(f"{brief(data)} is a group, not a matrix; conjugacy of subgroups is not supported")
    if is_list_of_matrices(data):
        raise TypeError("this is a list of matrices, not a matrix; is_conjugate() compares two lists that commute")
    if isinstance(data := rows(data), Matrix):
        height = data.nrows()
        widths = {data.ncols()}
        check_degree(height)
    else:
        data = [bounded_list(row, "a row of a matrix") for row in bounded_list(data, "a matrix")]
        height = len(data)
        widths = set(map(len, data))
    if not height:
        raise ValueError("the matrix is empty")
    if widths != {height}:
        lengths = " and ".join(map(str, sorted(widths)))
        raise ValueError(f"the matrix is not square: it has {height} rows of length {lengths}")
    if isinstance(data, Matrix) and data.base_ring() in (ZZ, ring):
        return data.dense_matrix().change_ring(ring)
    if isinstance(data, Matrix) and data.base_ring().characteristic():
        raise TypeError(
            f"a matrix entry must be an exact integer or rational, and this matrix is over {data.base_ring()}"
        )
    entry = integer if ring is ZZ else rational
    return matrix(ring, height, height, [entry(x, "a matrix entry") for row in data for x in row])


def cyclic_basis(A: Matrix) -> Matrix:
    """Return columns ``v, Av, A^2 v, ...`` whose span contains Z^n. The minimal polynomial must have full degree."""
    n = A.nrows()
    rng = random.Random(0)
    bound = 0
    v = vector(ZZ, n, {0: 1}).dense_vector()
    while not (krylov := A.iterates(v, n, rows=False)).det():
        bound += 1
        v = vector(ZZ, [rng.randint(-bound, bound) for _ in range(n)])
    return krylov / (~krylov).denominator()
