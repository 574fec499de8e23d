"""A product of number fields, in coordinates whose first basis vector is 1.

Elements use Sage's polynomials, and need no PARI. Nothing is factored until ``integers`` is asked for.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import prod
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from sage.all import QQ, ZZ, ComplexField, Rational, RealField

from ..._support._boundary import OwnsPari, guarded, require_pari
from ..._support._display import brief
from ..._support._pari import gp, pari
from ..._support._types import Polynomial, RealNumber
from .._arithmetic import Rationals, Space
from .._hermite import diagonal
from .._linear import Gen, beside, block_diagonal, column, integral, inverse, rows
from .._memory import check_memory
from .._real_roots import signs_at_roots
from ._arithmetic import EtaleArithmetic
from ._fields import Field, field
from ._integers import Integers
from ._involution import Involution, complex_conjugation
from ._lattices import Lattice, PowerTable, Table, product_table, span

Coefficients = tuple[int, ...]
_X = QQ["x"]
_HUGE_BITS = 1 << 14
_Kind = TypeVar("_Kind", bound="EtaleSpace")


def _is_huge(a: Polynomial) -> bool:
    """FLINT's resultants take quadratic time in the digits, of which a unit can have millions. PARI's do not."""
    return a.leading_coefficient().height().nbits() > _HUGE_BITS


def _norm(a: Polynomial, f: Polynomial) -> Rational:
    return QQ(pari(a).Mod(pari(f)).norm()) if _is_huge(a) else f.resultant(a)


def _inverse(a: Polynomial, f: Polynomial) -> Polynomial:
    return _X(list(map(QQ, (1 / pari(a).Mod(pari(f))).lift().Vecrev()))) if _is_huge(a) else a.xgcd(f)[1]


class EtaleSpace(OwnsPari, Space[Lattice]):
    """The product of the fields of some monic irreducible polynomials."""

    noun = "component"

    def __init__(self, factors: Sequence[Coefficients]) -> None:
        self.components, self.factors = tuple(factors), [_X(list(f)) for f in factors]
        self.sizes = tuple(len(f) - 1 for f in factors)
        self.degree = sum(self.sizes)
        self.one = self.scalar(1)
        self._orders: WeakValueDictionary[Lattice, EtaleArithmetic] = WeakValueDictionary()

    @abstractmethod
    def polynomials(self, v: Rationals) -> list[Any]:
        """Return each component as a reduced polynomial."""

    @abstractmethod
    def from_polynomials(self, polynomials: Sequence[Any]) -> Rationals:
        """Undo ``polynomials``."""

    @guarded
    def scalar(self, q: Any) -> Rationals:
        return (QQ(q),) + (QQ.zero(),) * (self.degree - 1)

    @guarded
    def as_scalar(self, v: Rationals) -> Rational | None:
        return None if any(v[1:]) else v[0]

    @guarded
    def integral(self, v: Sequence[Any]) -> Rationals:
        return tuple(map(QQ, v))

    @guarded
    def multiply(self, u: Rationals, v: Rationals) -> Rationals:
        return self.from_polynomials(
            [a * b % f for a, b, f in zip(self.polynomials(u), self.polynomials(v), self.factors)]
        )

    @guarded
    def invert(self, v: Rationals) -> Rationals:
        return self.from_polynomials([_inverse(a, f) for a, f in zip(self.polynomials(v), self.factors)])

    @guarded
    def parts(self, v: Rationals) -> tuple[Rational | tuple[Rational, ...], ...]:
        return tuple(a[0] if d == 1 else tuple(a.padded_list(d)) for a, d in zip(self.polynomials(v), self.sizes))

    @guarded
    def from_parts(self, parts: Sequence[Any]) -> Rationals:
        return self.from_polynomials([_X(list(a) if isinstance(a, tuple) else a) for a in parts])

    @guarded
    def vanishing(self, vectors: Sequence[Rationals]) -> int | None:
        components = list(map(self.polynomials, vectors))
        return next((k for k in range(len(self.sizes)) if not any(parts[k] for parts in components)), None)

    @guarded
    def charpolys(self, v: Rationals) -> list[Polynomial]:
        pairs = zip(self.polynomials(v), self.factors)
        return [_X(list(map(QQ, pari(a).Mod(pari(f)).charpoly().Vecrev()))) for a, f in pairs]

    @guarded
    def norm(self, v: Rationals) -> Rational:
        return QQ.prod([_norm(a, f) for a, f in zip(self.polynomials(v), self.factors)])

    @guarded
    def trace(self, v: Rationals) -> Rational:
        # Euler: the trace of a is the leading coefficient of a f' modulo f.
        return sum((a * f.derivative() % f)[f.degree() - 1] for a, f in zip(self.polynomials(v), self.factors))

    @guarded
    def signs(self, v: Rationals) -> list[int]:
        return [sign for a, f in zip(self.polynomials(v), self.factors) for sign in signs_at_roots(a, f)]

    @cached_property
    @guarded
    def coefficients(self) -> Gen:
        """The matrix that takes coordinates to the coefficients of all components."""
        basis = diagonal([1] * self.degree)
        return beside(
            column(c for a, d in zip(self.polynomials(b), self.sizes) for c in a.padded_list(d)) for b in basis
        )

    def _check_table(self) -> None:
        check_memory(40 * self.degree**3, f"the multiplication table in degree {self.degree}", pari.stacksizemax())

    @cached_property
    @guarded
    def table(self) -> Table:
        """The multiplication."""
        self._check_table()
        fields = product_table([PowerTable(pari(f)).matrices for f in self.factors])
        back = inverse(self.coefficients)
        return Table(pari([back * M * self.coefficients for M in fields.of(self.coefficients)]), column(self.one))

    @cached_property
    @guarded
    def trace_form(self) -> Gen:
        """The Gram matrix of the trace."""
        traces = pari([M.trace() for M in self.table.matrices])
        return beside((traces * M).Col() for M in self.table.matrices)

    @cached_property
    @guarded
    def discriminant(self) -> Gen:
        """The determinant of the trace form."""
        return pari([pari(f).poldisc() for f in self.factors]).vecprod()

    @cached_property
    @guarded
    def embeddings(self) -> Gen:
        """An integer matrix that is close to a multiple of the real embedding."""
        return self.weighted_embeddings(self.one)

    @guarded
    def weighted_embeddings(self, weight: Rationals) -> Gen:
        """Return ``embeddings``, each times the square root of the absolute value of an element there."""
        blocks, triples = [], list(zip(self.factors, self.sizes, self.polynomials(weight)))
        # Roots can be exponentially close, and their powers exponentially large. All blocks are scaled alike.
        bits = 64 + max(4 * d * (d.bit_length() + max(c.height() for c in [*f, *a]).nbits()) for f, d, a in triples)
        for f, d, a in triples:
            roots = pari(f).polroots(precision=bits)
            block = beside(column((z**k).real() + (z**k).imag() for z in roots) for k in range(d))
            if a != 1:
                block = pari([pari(a)(z).abs().sqrt(precision=bits) for z in roots]).matdiagonal() * block
            blocks.append(block)
        inverse_bits = max(int((B**-1).norml2().ceil()).bit_length() for B in blocks) // 2
        return block_diagonal((B * 2 ** (24 + inverse_bits)).round() for B in blocks) * self.coefficients

    @guarded
    def separated_embeddings(self, lattice: Lattice) -> Gen:
        """Return ``embeddings`` with each component made far longer than the one before, for a given lattice.

        On a basis that is reduced for these, elements act by block triangular matrices with small entries.
        """
        gap = (lattice.exponent / lattice.matrix.content() * self.embeddings.norml2()) * 2 ** len(lattice.matrix)
        return pari([gap**k for k, d in enumerate(self.sizes) for _ in range(d)]).matdiagonal() * self.embeddings

    @cached_property
    @guarded
    def fields(self) -> list[Field]:
        """The components."""
        return list(map(field, self.components))

    @cached_property
    def _integers(self) -> Integers:
        return Integers(self.fields, self.coefficients)

    @property
    def integers(self) -> Integers:
        """The maximal order. This factors the discriminant of each component."""
        require_pari()
        return self._integers

    @cached_property
    @guarded
    def conjugation(self) -> Involution:
        """Complex conjugation, if each component is totally real or a CM field."""
        blocks = block_diagonal(map(complex_conjugation, self.factors))
        return Involution(self, inverse(self.coefficients) * blocks * self.coefficients)

    @guarded
    def conjugate(self, v: Rationals) -> Rationals:
        return self.conjugation.vector(v)

    @guarded
    def generated_order(self, vectors: Sequence[Rationals]) -> Lattice:
        basis = self.table.one.Mat()
        for v in vectors:
            if any(f.denominator() != 1 for f in self.charpolys(v)):
                polynomial = brief(prod(self.charpolys(v)))
                raise ValueError(f"a generator is not integral: its characteristic polynomial is {polynomial}")
            # Adjoining g, g^2, g^4, ... doubles the degree reached at each step.
            M = self.table.of(column(v))
            while len(x := basis.matinverseimage(M[0])) == 0 or x.denominator() != 1:
                numerator, denominator = integral(beside([basis, M * basis]))
                basis, M = numerator * numerator.qflll(4)[1] / denominator, M * M
        if len(basis) < self.degree:
            raise ValueError(f"the generated ring has rank {len(basis)}, less than {self.degree}")
        return span(basis)

    @guarded
    def arithmetic(self, ring: Lattice) -> EtaleArithmetic:
        if (order := self._orders.get(ring)) is None:
            order = self._orders[ring] = EtaleArithmetic(self, ring)
            if "_maximal_order" not in vars(self) and "_integers" not in vars(self) and ring.matrix.denominator() != 1:
                for F, stop in zip(self.fields, accumulate(self.sizes)):
                    F.learn_integers(rows(self.coefficients * ring.matrix, stop - F.degree, stop))
        return order

    @guarded
    def maximal_order(self) -> Lattice:
        return self._maximal_order

    @cached_property
    def _maximal_order(self) -> Lattice:
        bases = [F.maximal_order[0] for F in self.fields]
        return span(self.coefficients.matsolve(block_diagonal(bases)), 1) if len(bases) > 1 else Lattice(bases[0])

    @guarded
    def certify(self) -> None:
        for F in self.fields:
            F.certify()

    @guarded
    def zeta(self, s: Any) -> Any:
        values = (F.nf.lfun(pari(s), precision=s.prec()) if F.degree > 1 else s.zeta() for F in self.fields)
        return prod(map(ComplexField(s.prec()), values))

    @guarded
    def zeta_residue(self, precision: int) -> RealNumber:
        return RealField(precision)(prod(F.zeta_residue(precision + 32) for F in self.fields))


class ProductSpace(EtaleSpace):
    """The basis is 1, then the powers of each generator, without the first idempotent."""

    @guarded
    def polynomials(self, v: Rationals) -> list[Polynomial]:
        offsets = [0, *accumulate(self.sizes)]
        return [_X(list(v[start:stop])) + (v[0] if start else 0) for start, stop in pairwise(offsets)]

    @guarded
    def from_polynomials(self, polynomials: Sequence[Any]) -> Rationals:
        shifted = [polynomials[0], *(a - polynomials[0][0] for a in polynomials[1:])]
        return tuple(c for a, d in zip(shifted, self.sizes) for c in a.padded_list(d))


class PolynomialSpace(EtaleSpace):
    """The algebra Q[x]/(chi), with the powers of x for a basis."""

    def __init__(self, factors: Sequence[Coefficients]) -> None:
        super().__init__(factors)
        self._chi = _X.prod(self.factors)

    @guarded
    def learn_conjugation(self, image: Rationals) -> None:
        """Take note of the complex conjugate of x, which spares finding it."""
        if "conjugation" not in vars(self):
            self.conjugation = Involution.of_variable(self, image)

    @cached_property
    def _idempotents(self) -> list[Polynomial]:
        return [(cofactor := self._chi // f) * cofactor.xgcd(f)[1] for f in self.factors]

    @guarded
    def polynomials(self, v: Rationals) -> list[Polynomial]:
        a = _X(list(v))
        return [a % f for f in self.factors]

    @guarded
    def from_polynomials(self, polynomials: Sequence[Any]) -> Rationals:
        return self.evaluate(sum(a * e for a, e in zip(polynomials, self._idempotents)))

    @guarded
    def multiply(self, u: Rationals, v: Rationals) -> Rationals:
        return self.evaluate(_X(list(u)) * _X(list(v)))

    @guarded
    def evaluate(self, f: Polynomial) -> Rationals:
        """Return the coordinates of a polynomial."""
        return tuple((f % self._chi).padded_list(self.degree))

    @cached_property
    @guarded
    def coefficients(self) -> Gen:
        remainders = "(F, n) -> Mat(vector(n, k, concat([Colrev('x^(k - 1) % f, poldegree(f)) | f <- F])))"
        return gp(remainders, self.factors, self.degree)

    @cached_property
    @guarded
    def trace_form(self) -> Gen:
        return gp("(f, n) -> my(s = polsym(f, 2 * n)); matrix(n, n, i, j, s[i + j - 1])", self._chi, self.degree)

    @cached_property
    @guarded
    def discriminant(self) -> Gen:
        return pari(self._chi).poldisc()

    @cached_property
    @guarded
    def table(self) -> Table:
        self._check_table()
        return PowerTable(pari(self._chi))


class PowerBasis(OwnsPari):
    """The variable of a ``PolynomialSpace``."""

    def __init__(self, space: PolynomialSpace) -> None:
        self.evaluate, self._chi = space.evaluate, space._chi
        self.vector = space.evaluate(_X.gen())

    @guarded
    def minimal_polynomial(self) -> Polynomial:
        return self._chi.change_ring(ZZ)

    @guarded
    def coefficients(self, v: Rationals) -> list[Rational]:
        return list(v)


_spaces: WeakValueDictionary[Any, Any] = WeakValueDictionary()


def etale_space(kind: type[_Kind], factors: Sequence[Polynomial]) -> _Kind:
    """Return the space of a kind with these polynomials."""
    key = kind, tuple(tuple(map(int, f.list())) for f in factors)
    if (space := _spaces.get(key)) is None:
        space = _spaces[key] = kind(key[1])
    return space
