r"""
Orders that occur in nature

Burnside rings, the group rings that lie in `\ZZ^n`, and rings of commuting matrices.

EXAMPLES::

    sage: from sage_tdring import burnside_ring
    sage: burnside_ring(CyclicPermutationGroup(15)).class_group().gens_orders()
    (2, 4)
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from sage.all import QQ, ZZ, AbelianGroup, Groups, lcm, libgap
from sage.libs.gap.element import GapElement
from sage.structure.parent import Parent

from .._support import _input, _matrices, _polynomials
from .._support._boundary import guarded, using_pari
from .._support._display import brief
from .._support._types import Matrix
from ..algorithms._hermite import hermite
from ..algorithms.matrices._commuting import Generator, as_polynomials_in_one, check_commuting, check_one_size
from ..algorithms.split._lattices import unscaled
from .group_ring import integral_group_ring
from .number_ring import NumberRing
from .order import _order_in
from .split_algebra import SplitAlgebra, TotallyDegenerateOrder

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from .order import Order

# Cosets that GAP may define while it tries to show that a presentation is finite.
_COSET_LIMIT = 200_000


def _is_known_infinite(group: Any) -> bool:
    try:
        return group in Groups() and (group in Groups().Infinite() or not group.is_finite())
    except (AttributeError, NotImplementedError):
        return False


def _finite_permutation_group(source: Any, name: str) -> Any:
    if source.IsFpGroup() and not source.HasSize():
        if 0 not in source.AbelianInvariants().sage():
            # No algorithm decides finiteness, so the enumeration is bounded.
            enumerate_cosets = libgap.eval(
                "G -> CosetTableFromGensAndRels(FreeGeneratorsOfFpGroup(G), RelatorsOfFpGroup(G), []"
                f" : max := {_COSET_LIMIT}, silent := true)"
            )
            if enumerate_cosets(source) != libgap.eval("fail"):
                return source.IsomorphismPermGroup().Image()
            raise ValueError(f"{name} is not finite, or too large to be shown finite; give a permutation group")
    elif source.IsFinite():
        return source.IsomorphismPermGroup().Image()
    raise ValueError(f"{name} is not finite, so it has no table of marks")


def _check_abelian_sections(group: Any) -> None:
    """Refuse early: the subgroups of the centre, and those above the commutators, are all normal."""
    for section in (group.Centre(), group):
        orders = section.AbelianInvariants().sage()
        # The graphs of the maps from the largest cyclic subgroup to a complement are subgroups.
        _input.check_degree(ZZ.prod(orders) // lcm(orders))
        _input.check_degree(AbelianGroup(orders).number_of_subgroups())


def _table_of_marks(group: Any) -> Any:
    """Compute the table from a fixed random state, on which the order of the classes depends."""
    sources = [libgap.eval(name) for name in ("GlobalMersenneTwister", "GlobalRandomSource")]
    states = [source.State() for source in sources]
    try:
        for source in sources:
            source.Reset(1)
        return libgap.Group(group.GeneratorsOfGroup(), group.One()).TableOfMarks()
    finally:
        for source, state in zip(sources, states):
            source.Reset(state)


def burnside_ring(group: Any) -> TotallyDegenerateOrder:
    r"""
    Return the Burnside ring of a finite group, embedded by its marks.

    INPUT:

    - ``group`` -- a finite Sage or GAP group, or a GAP table of marks

    The coordinates are the conjugacy classes of subgroups, as in GAP's table of marks.

    EXAMPLES::

        sage: from sage_tdring import burnside_ring
        sage: B = burnside_ring(SymmetricGroup(3)); B.degree(), B.index()
        (4, 12)
        sage: burnside_ring(KleinFourGroup()).unit_group().order()
        16
        sage: burnside_ring(FreeGroup(2))
        Traceback (most recent call last):
        ...
        ValueError: Free Group on generators {x0, x1} is not finite, so it has no table of marks
    """
    with using_pari():
        if isinstance(group, Parent) and not hasattr(group, "relations") and _is_known_infinite(group):
            raise ValueError(f"{brief(group)} is not finite, so it has no table of marks")
        try:
            source = group if isinstance(group, GapElement) else libgap(group)
        except (TypeError, ValueError, RuntimeError) as error:
            raise TypeError(f"{brief(group)} is not a finite group that GAP can represent") from error
        if not source.IsTableOfMarks():
            if not source.IsGroup():
                raise TypeError(f"{brief(group)} is not a group")
            source = _finite_permutation_group(source, brief(group))
            _check_abelian_sections(source)
            source = _table_of_marks(source)
        _input.check_degree(len(source.OrdersTom()))
        marks = [list(map(int, row)) for row in source.MatTom().sage()]
        # The rows span a ring already, and by Dress's congruences it contains Z^n times the order of the group.
        basis = hermite(marks, [marks[0][0]] * len(marks))
        return _order_in(SplitAlgebra(len(marks)), unscaled(basis))


def elementary_abelian_group_ring(k: Any) -> TotallyDegenerateOrder:
    r"""
    Return `\ZZ[C_2^k]`, embedded in `\ZZ^{2^k}` by its characters.

    The `i`-th generator of the group is `-1` at the coordinates whose `i`-th binary digit is 1.

    EXAMPLES:

    The class group is trivial only for `k \le 2`::

        sage: from sage_tdring import elementary_abelian_group_ring
        sage: [elementary_abelian_group_ring(k).class_number() for k in range(5)]
        [1, 1, 1, 2, 64]
    """
    k = _input.integer(k, "k", least=0)
    _input.check_degree(1 << min(k, _input.MAX_DEGREE))
    return integral_group_ring([2] * k)


def _check_eigenvalues(A: Matrix, position: int) -> None:
    """Refuse a matrix that is not diagonalisable, or has an eigenvalue that is no algebraic integer."""
    for g, _ in _polynomials.factors(A.charpoly()):
        if g.denominator() != 1:
            raise ValueError(f"matrix {position} is not integral: its eigenvalues include the roots of {brief(g)}")
        N = g(A)
        if N.rank() != (N * N).rank():
            raise ValueError(
                f"matrix {position} is not diagonalisable: in its minimal polynomial, the factor {brief(g)} is repeated"
            )


def order_of_matrices(matrices: Any, images: bool = False) -> Order | tuple[Order, tuple[OrderElement, OrderElement]]:
    r"""
    Return the ring generated by commuting matrices that are diagonalisable over `\CC`.

    INPUT:

    - ``matrices`` -- a list of square matrices of one size, or of Hecke operators. Their entries may be rational, but
      their eigenvalues must be algebraic integers.
    - ``images`` -- whether to return also the elements that the matrices become

    If all eigenvalues are integers, the coordinates are their distinct systems, in lexicographic order.
    Otherwise the algebra is `\QQ[x]/(\mu)`, where `x` is one of the matrices or a sum of multiples of them.

    EXAMPLES:

    The Hecke algebra of weight 2 and level 11 shows Mazur's Eisenstein congruence modulo 5::

        sage: from sage_tdring import order_of_matrices
        sage: space = ModularSymbols(11)
        sage: T, (T2, T3) = order_of_matrices([space.hecke_matrix(2), space.hecke_matrix(3)], images=True)
        sage: T.index(), T2, T3
        (5, (-2, 3), (-1, 4))
        sage: order_of_matrices([ModularSymbols(23).hecke_matrix(2)])
        Number ring Z[x]/(x^3 - 2*x^2 - 4*x + 3)
        sage: order_of_matrices([[[1, 1], [0, 1]]])
        Traceback (most recent call last):
        ...
        ValueError: matrix 0 is not diagonalisable: in its minimal polynomial, the factor x - 1 is repeated
    """
    if not _input.is_sequence(matrices) or hasattr(matrices, "nrows"):
        raise TypeError("expected a list of matrices")
    images = _input.flag(images, "images")
    given = [_matrices.square_matrix(A, QQ) for A in matrices]
    check_one_size(given)
    order, vectors = _generated_by_matrices(given)
    if images:
        return order, tuple(map(order, vectors))
    return order


@guarded
def _generated_by_matrices(given: list[Matrix]) -> tuple[Order, list[Any]]:
    """Return the ring that square matrices of one size generate, and what names each of them in it."""
    generator = as_polynomials_in_one(given)
    # Polynomials in one diagonalisable matrix commute and are diagonalisable, and an integer matrix is integral.
    is_plain = generator is not None and generator.minimal_polynomial.is_squarefree()
    if not is_plain:
        check_commuting(given)
    for position, A in enumerate(given):
        if not is_plain or A.denominator() != 1:
            _check_eigenvalues(A, position)
    if generator is None:
        generator = cast(Generator, as_polynomials_in_one(given, mixtures=None))
    mu = generator.minimal_polynomial
    factors = [g for g, _ in _polynomials.factors(mu)]
    if all(g.degree() == 1 for g in factors):
        systems = sorted(tuple(f(-g[0]) for f in generator.polynomials) for g in factors)
        vectors: list[Any] = list(zip(*systems))
        return TotallyDegenerateOrder(vectors), vectors
    vectors = generator.polynomials
    ring = NumberRing(mu)
    if all(f.denominator() == 1 for f in vectors):
        return ring, vectors
    return ring.ambient().order(vectors), vectors
