"""A question of conjugacy as it was asked: choosing the method, and checking the witness.

Distinct integer eigenvalues go by the normal form of ``split/_conjugacy``, which needs no PARI. An irreducible
polynomial of degree 2 goes by the reduction of binary forms. All else goes by ``_conjugacy``. See "Two matrices" in the
manual's page on conjugacy.
"""

from __future__ import annotations

from functools import cached_property
from math import gcd

from sage.all import ZZ

from ..._support import _polynomials
from ..._support._boundary import guarded
from ..._support._pari import pari
from ..._support._types import Matrix
from .._forms import Form, LongCycle, equivalence
from .._linear import to_sage
from ..split._conjugacy import normal_form
from ._conjugacy import Pair
from ._search import SMALL_DISCRIMINANT
from ._shapes import Factor
from ._verdict import Entry, Reason, Verdict

# The reason for a "no" that two normal forms differ. It never reaches a user who asks why.
_UNEXPLAINED = Reason("normal form")


def _binary_form(A: Matrix) -> Form:
    """Return the form det(v, Av) of a matrix of size 2.

    If P A = B P, then the form of B at Pv is det P times that of A at v. Given the trace, the form determines A.
    """
    return int(A[1, 0]), int(A[1, 1] - A[0, 0]), -int(A[0, 1])


class Problem:
    """Two square rational matrices. ``A`` and ``B`` are those times ``scale``, the least that makes them integral.

    ``mismatch`` is the reason for a "no" if their characteristic polynomials differ. ``shortcuts`` goes to the search.
    """

    def __init__(self, A: Matrix, B: Matrix, *, shortcuts: bool = True) -> None:
        self.scale = int(A.denominator().lcm(B.denominator()))
        self.A = (self.scale * A).change_ring(ZZ)
        self.B = (self.scale * B).change_ring(ZZ)
        self.shortcuts = shortcuts
        self.charpoly = self.A.charpoly(algorithm="flint")
        self.mismatch = None
        if self.charpoly != self.B.charpoly(algorithm="flint"):
            self.mismatch = Reason("polynomial", details=(tuple(A.charpoly().list()), tuple(B.charpoly().list())))

    @cached_property
    def factors(self) -> list[Factor]:
        """The irreducible factors of the characteristic polynomial."""
        return [Factor(tuple(map(int, g.list())), e) for g, e in _polynomials.factors(self.charpoly)]

    @property
    def is_separable(self) -> bool:
        return all(g.multiplicity == 1 for g in self.factors)

    @property
    def _is_split(self) -> bool:
        """Whether the eigenvalues are distinct integers."""
        return len(self.factors) == self.A.nrows()

    @property
    def _is_quadratic(self) -> bool:
        """Whether the characteristic polynomial is irreducible of degree 2."""
        return self.A.nrows() == 2 and self.factors[0].degree == 2

    @cached_property
    def pair(self) -> Pair:
        """The matrices as the general method takes them. It must be used under a guard."""
        return Pair(pari(self.A), pari(self.B), self.factors, shortcuts=self.shortcuts)

    def _by_triangular_forms(self, *, special: bool, witness: bool) -> Verdict[Matrix]:
        roots = [-g.coefficients[0] for g in self.factors]
        form_of_A, P = normal_form(self.A, roots, special=special, transformation=witness)
        form_of_B, Q = normal_form(self.B, roots, special=special, transformation=witness)
        if form_of_A != form_of_B:
            return Verdict.no(_UNEXPLAINED)
        if not witness:
            return Verdict.yes()
        return Verdict.yes(Q.solve_right(P).change_ring(ZZ))

    def differing_entry(self) -> Entry | None:
        """Return an entry that tells the normal forms in GL apart, if the eigenvalues are distinct integers."""
        if self.mismatch is not None or not self._is_split:
            return None
        roots = [-g.coefficients[0] for g in self.factors]
        form_of_A, _ = normal_form(self.A, roots)
        form_of_B, _ = normal_form(self.B, roots)
        differences = []
        for i in reversed(range(len(roots))):
            for step, (x, y) in enumerate(zip(form_of_A[i], form_of_B[i])):
                if x != y:
                    gap = roots[i + step] - roots[i]
                    differences.append(Entry(roots[i], roots[i + step], x, y, step == 1 and (x + y) % gap != 0))
        # An entry that decides by itself is the plainer reason. Otherwise we name the first.
        return next((entry for entry in differences if entry.decides), next(iter(differences), None))

    @guarded
    def _by_binary_forms(self, *, special: bool, witness: bool) -> Verdict[Matrix] | None:
        """Decide it, unless the cycle of the reduced forms is too long."""
        try:
            P = equivalence(_binary_form(self.B), _binary_form(self.A), special=special)
        except LongCycle:
            return None
        if P is None:
            return Verdict.no(_UNEXPLAINED)
        if not witness:
            return Verdict.yes()
        return Verdict.yes(to_sage(P))

    def _by_normal_forms(self, *, special: bool, witness: bool) -> Verdict[Matrix] | None:
        """Decide it if a normal form does. A "no" is unexplained."""
        if self._is_quadratic:
            return self._by_binary_forms(special=special, witness=witness)
        if self._is_split:
            return self._by_triangular_forms(special=special, witness=witness)
        return None

    @guarded
    def _in_general(self, *, special: bool, proof: bool, witness: bool) -> Verdict[Matrix]:
        """Decide it by the general method."""
        # In odd size P and -P have opposite determinants, so SL asks no more than GL.
        is_even = self.A.nrows() % 2 == 0
        verdict = self.pair.decide(special=special and is_even, proof=proof, witness=witness)
        if verdict.reason is not None:
            return Verdict.no(verdict.reason)
        if not witness:
            return Verdict.yes()
        if special:
            verdict = verdict.converted(lambda P: P * P.matdet())
        return verdict.converted(to_sage)

    @guarded
    def _reason_of_binary_forms(self, *, special: bool) -> Reason | None:
        """Explain a "no" by the reduction itself, if the general method would need a large class group."""
        if abs(self.charpoly.discriminant()) < SMALL_DISCRIMINANT:
            return None
        f = _binary_form(self.A)
        g = _binary_form(self.B)
        # The contents decide conjugacy over every Z_p, and the general method finds a prime with no class group.
        if gcd(*f) != gcd(*g):
            return None
        try:
            if special and equivalence(f, g, special=False) is not None:
                return Reason("sign")
        except LongCycle:
            return None
        return Reason("forms")

    def _explained_no(self, *, special: bool, proof: bool) -> Verdict[Matrix]:
        """Return the verdict, with its reason, on matrices whose normal forms differ."""
        if self._is_quadratic:
            reason = self._reason_of_binary_forms(special=special)
            if reason is not None:
                return Verdict.no(reason)
        return self._in_general(special=special, proof=proof, witness=False)

    def _check(self, P: Matrix, *, special: bool) -> None:
        allowed = (1,) if special else (1, -1)
        if P * self.A != self.B * P or P.det() not in allowed:
            raise ArithmeticError("the conjugating matrix is wrong; please report these two matrices")

    def decide(self, *, special: bool, proof: bool, witness: bool, explain: bool = False) -> Verdict[Matrix]:
        """Decide conjugacy in GL or, with ``special``, in SL. Only with ``explain`` is the reason fit to show."""
        if self.mismatch is not None:
            return Verdict.no(self.mismatch)
        verdict = self._by_normal_forms(special=special, witness=witness)
        if verdict is None:
            verdict = self._in_general(special=special, proof=proof, witness=witness)
        elif explain and not verdict.is_yes:
            verdict = self._explained_no(special=special, proof=proof)
        if verdict.witness is not None:
            self._check(verdict.witness, special=special)
        return verdict
