"""Slow algorithms written from the definitions. None of them imports sage_tdring."""

from itertools import combinations, product
from math import prod

from sage.all import (
    GF,
    QQ,
    ZZ,
    companion_matrix,
    diagonal_matrix,
    identity_matrix,
    lcm,
    matrix,
    pari,
    primitive_root,
    vector,
)


def lattice(vectors):
    """Return the Hermite form of the span of rational vectors."""
    rows = matrix(QQ, [list(v) for v in vectors])
    d = rows.denominator()
    form = matrix(ZZ, d * rows).hermite_form(include_zero_rows=False) / d
    form.set_immutable()
    return form


def multiplication(chi=None):
    """Return the function that gives the matrix of an element on rows: of Q^n, or of Q[x]/(chi) in powers of x."""
    if chi is None:
        return lambda v: diagonal_matrix(QQ, v, sparse=False)
    powers = companion_matrix(chi.change_ring(QQ), format="bottom").powers(chi.degree())
    return lambda v: sum(c * P for c, P in zip(v, powers))


VALUES = multiplication()


def lattice_product(first, second, matrix_of=VALUES):
    return lattice([row for v in second.rows() for row in first * matrix_of(v)])


def lattice_intersection(first, second):
    return lattice(first.row_module(ZZ).intersection(second.row_module(ZZ)).basis())


def lattice_colon(first, second, matrix_of=VALUES):
    """Solve for the k such that k * v has integer coordinates, for each v of the second lattice."""
    inverse = ~first
    conditions = [c for v in second.rows() for c in (matrix_of(v) * inverse).columns()]
    return lattice((~lattice(conditions)).columns())


def is_inside(inner, outer):
    return (inner * ~outer).denominator() == 1


def generated_ring(generators):
    ring = lattice([[1] * len(generators[0]), *generators])
    while (larger := lattice_product(ring, ring)) != ring:
        ring = larger
    return ring


def weakly_equivalent(first, second, matrix_of=VALUES):
    both = lattice_product(lattice_colon(first, second, matrix_of), lattice_colon(second, first, matrix_of), matrix_of)
    return is_inside(lattice_colon(first, first, matrix_of), both)


def primitive(basis):
    """Scale each coordinate so that the lattice generates Z^n."""
    return basis * ~diagonal_matrix(QQ, [lattice(zip(c))[0, 0] for c in basis.columns()], sparse=False)


def sign_orbit(basis):
    signs = product((1, -1), repeat=basis.ncols())
    return frozenset(lattice(primitive(basis) * diagonal_matrix(QQ, s, sparse=False)) for s in signs)


def class_group_by_conductor_sequence(ring):
    """Return the invariants of (O/fO)^* modulo the units of O and of S/fO, by one Smith form."""
    n = ring.ncols()
    f = lcm([ZZ(d) for d in matrix(ZZ, ring).elementary_divisors()])
    if f <= 2:
        return ()
    group = pari(f).znstar(1)
    cyclic = [ZZ(d) for d in group.bid_get_cyc()]
    units = [[-1 if i == j else 1 for i in range(n)] for j in range(n)]
    for p, e in f.factor():
        q = p**e
        idempotent = (f // q) * (f // q).inverse_mod(q)
        local = []
        # The residue fields, then 1 + J, 1 + J^2, 1 + J^4, ... for the radical J at p.
        residues = [tuple(ZZ(x) % p for x in column) for column in ring.columns()]
        teichmueller = pow(int(primitive_root(p)), int(q // p), int(q))
        local += [[teichmueller if r == point else 1 for r in residues] for point in set(residues)]
        floor = lattice(q * identity_matrix(n))
        radical = lattice([*lattice_intersection(ring, lattice(p * identity_matrix(n))), *floor])
        while radical != floor:
            local += [[1 + ZZ(x) for x in b] for b in radical.rows()]
            radical = lattice([*lattice_product(radical, radical), *floor])
        units += [[1 + idempotent * (x - 1) for x in u] for u in local]
    logarithms = [[ZZ(e) for x in u for e in pari(x % f).znlog(group)] for u in units]
    relations = matrix(ZZ, logarithms).stack(diagonal_matrix(ZZ, cyclic * n, sparse=False))
    return tuple(d for d in relations.elementary_divisors() if d > 1)


def reading_order(n):
    return [(i, j) for i in reversed(range(n)) for j in range(i + 1, n)]


def reduce_to_omega_0(A):
    """Conjugate by I + t E_ij, entry by entry, as in the proof of Proposition 3.5."""
    n = len(A)
    for i in reversed(range(n)):
        for j in range(i + 1, n):
            if t := -(A[i][j] // (A[j][j] - A[i][i])):
                for k in range(j, n):
                    A[i][k] += t * A[j][k]
                for k in range(i + 1):
                    A[k][j] -= t * A[k][i]
    return A


def conjugate_by_signs(A, signs):
    return reduce_to_omega_0([[s * t * x for t, x in zip(signs, row)] for s, row in zip(signs, A)])


def omega_0(roots):
    n = len(roots)
    places = reading_order(n)
    for entries in product(*[range(roots[j] - roots[i]) for i, j in places]):
        A = [[a if i == j else 0 for j in range(n)] for i, a in enumerate(roots)]
        for (i, j), x in zip(places, entries):
            A[i][j] = x
        yield A


def signs_of(n, special=False):
    """Return the signs of GL_n or SL_n, one from each pair of opposites."""
    signs = [(1, *s) for s in product((1, -1), repeat=n - 1)]
    return [s for s in signs if prod(s) == 1] if special and n % 2 == 0 else signs


def least_conjugate(A, special=False):
    # Reversing the rows gives the reading order.
    return min((conjugate_by_signs(A, s) for s in signs_of(len(A), special)), key=lambda B: B[::-1])


def walk_omega_0(roots, special=False):
    """Yield the matrices of Omega_0 that no change of signs makes smaller."""
    signs = signs_of(len(roots), special)[1:]
    for A in omega_0(roots):
        if all(conjugate_by_signs(A, s)[::-1] >= A[::-1] for s in signs):
            yield A


def burnside_sum(roots, weight):
    """Sum over all subsets; ``weight(r, s)`` counts the partial permutation matrices."""
    total = 0
    for size in range(len(roots) + 1):
        for J in combinations(roots, size):
            rest = [a for a in roots if a not in J]
            term = prod(b - a for part in (J, rest) for a, b in combinations(part, 2))
            for parity in (0, 1):
                term *= weight(sum(a % 2 == parity for a in J), sum(a % 2 == parity for a in rest))
            total += term
    return total


def modules_between(ring, inner, outer, matrix_of=VALUES):
    """Return all modules over the ring between two, by adding one element at a time."""
    D, _, V = matrix(ZZ, inner * ~outer).smith_form()
    basis = ~V * outer
    elements = [vector(c) * basis for c in product(*map(range, D.diagonal()))]
    cyclic = {lattice([*inner, *(ring * matrix_of(v))]) for v in elements if v}
    found, pending = {inner}, [inner]
    while pending:
        module = pending.pop()
        for larger in {lattice([*module, *piece]) for piece in cyclic} - found:
            found.add(larger)
            pending.append(larger)
    return found


def classes_by_walking(start, primes, are_conjugate):
    """Return one matrix for each class that maximal sublattices at these primes reach from ``start``."""
    found, pending, n = [start], [start], start.nrows()
    while pending:
        A = pending.pop()
        for p in primes:
            reduced = A.change_ring(GF(p))
            for g, _ in reduced.charpoly().factor():
                duals = {reduced.iterates(w, n).row_space() for w in g(reduced).left_kernel() if w}
                for dual in duals:
                    kernel = dual.basis_matrix().right_kernel_matrix().change_ring(ZZ)
                    basis = lattice([*kernel, *(p * identity_matrix(n))]).transpose()
                    B = matrix(ZZ, ~basis * A * basis)
                    if not any(are_conjugate(B, C) for C in found):
                        found.append(B)
                        pending.append(B)
    return found
