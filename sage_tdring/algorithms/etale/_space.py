"""A product K of number fields Q[x]/(f), in coordinates: its elements, its multiplication and its maximal order.

The manual's section is "Coordinates" in doc/methods.rst. Each f is monic, integral and irreducible, and n is the sum of
their degrees. An element is a tuple of n rationals, its *coordinates* in a basis of K. That basis starts with 1 and
spans an order, written Z^n. The two subclasses choose it in two ways. The *components* of an element are its images in
the fields, as reduced polynomials, and its *coefficients* are theirs, one component after another.

Single elements are handled by Sage's polynomials, and lattices by PARI's matrices. No integer is factored until the
maximal order is asked for.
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

from ..._support._boundary import OwnsPari, guarded, in_pari_thread, require_pari
from ..._support._display import brief
from ..._support._gp import GpFunction
from ..._support._pari import pari, seeded
from ..._support._types import Polynomial, RealNumber
from .._arithmetic import Rationals, Space
from .._hermite import diagonal
from .._linear import Gen, beside, block_diagonal, column, integral, inverse, rationals, rows
from .._memory import check_memory
from .._real_roots import signs_at_roots
from ._arithmetic import EtaleArithmetic
from ._embeddings import rounded_embeddings
from ._fields import Field, field
from ._integers import Integers
from ._involution import Involution, complex_conjugation
from ._lattices import Lattice, PowerTable, Table, product_table, span
from ._zeta import dedekind_zeta

_remainders_of_powers = GpFunction(__file__, "remainders_of_powers")
_power_trace_form = GpFunction(__file__, "power_trace_form")

Coefficients = tuple[int, ...]
_X = QQ["x"]
_HUGE_BITS = 1 << 14
_BYTES_PER_ENTRY = 40
_Kind = TypeVar("_Kind", bound="EtaleSpace")


def _is_huge(a: Polynomial) -> bool:
    """FLINT's resultants take quadratic time in the digits, of which a unit can have millions. PARI's do not."""
    return a.leading_coefficient().height().nbits() > _HUGE_BITS


def _residue(a: Polynomial, f: Polynomial) -> Gen:
    return pari(a).Mod(pari(f))


def _polynomial(coefficients: Rationals) -> Polynomial:
    # Sage's general conversion would cost as much as a product.
    return _X.element_class(_X, list(coefficients))


def _from_pari(polynomial: Gen) -> Polynomial:
    return _X(list(rationals(polynomial.Vecrev())))


def _norm(a: Polynomial, f: Polynomial) -> Rational:
    """Return the norm of a modulo f. It is their resultant, because f is monic."""
    if _is_huge(a):
        return QQ(_residue(a, f).norm())
    return f.resultant(a)


def _inverse(a: Polynomial, f: Polynomial) -> Polynomial:
    """Return the inverse modulo f of a polynomial that is prime to it."""
    if _is_huge(a):
        return _from_pari((1 / _residue(a, f)).lift())
    _, cofactor, _ = a.xgcd(f)
    return cofactor


def _is_in_span(basis: Gen, v: Gen) -> bool:
    """Return whether a column is an integer combination of some independent ones, which may be fewer than n."""
    coordinates = basis.matinverseimage(v)
    return len(coordinates) > 0 and coordinates.denominator() == 1


def _basis_of_span(vectors: Gen) -> Gen:
    """Return a basis of the integer combinations of some rational columns, of any rank."""
    numerators, denominator = integral(vectors)
    _kernel, combinations = numerators.qflll(4)
    return numerators * combinations / denominator


class EtaleSpace(OwnsPari, Space[Lattice]):
    """The product of the fields of some polynomials. ``Space`` describes the methods that have no docstring here."""

    noun = "component"

    def __init__(self, factors: Sequence[Coefficients]) -> None:
        self.components = tuple(factors)
        self.factors = [_X(list(f)) for f in factors]
        self.sizes = tuple(len(f) - 1 for f in factors)
        self.degree = sum(self.sizes)
        # Where the coefficients of each component start and stop.
        self._ranges = list(pairwise([0, *accumulate(self.sizes)]))
        self.one = self.scalar(1)
        self._orders: WeakValueDictionary[Lattice, EtaleArithmetic] = WeakValueDictionary()
        # A lattice of integral elements of which the fields know already.
        self._known_integers: Lattice | None = None

    # Elements

    @abstractmethod
    def polynomials(self, v: Rationals) -> list[Polynomial]:
        """Return the components of an element."""

    @abstractmethod
    def from_polynomials(self, polynomials: Sequence[Polynomial]) -> Rationals:
        """Undo ``polynomials``."""

    def _with_moduli(self, v: Rationals) -> list[tuple[Polynomial, Polynomial]]:
        """Return each component of an element with the polynomial of its field."""
        return list(zip(self.polynomials(v), self.factors))

    def scalar(self, q: Any) -> Rationals:
        return (QQ(q),) + (QQ.zero(),) * (self.degree - 1)

    def as_scalar(self, v: Rationals) -> Rational | None:
        if any(v[1:]):
            return None
        return v[0]

    def integral(self, v: Sequence[Any]) -> Rationals:
        return tuple(map(QQ, v))

    def multiply(self, u: Rationals, v: Rationals) -> Rationals:
        triples = zip(self.polynomials(u), self.polynomials(v), self.factors)
        return self.from_polynomials([a * b % f for a, b, f in triples])

    @guarded
    def invert(self, v: Rationals) -> Rationals:
        return self.from_polynomials([_inverse(a, f) for a, f in self._with_moduli(v)])

    def parts(self, v: Rationals) -> tuple[Rational | tuple[Rational, ...], ...]:
        parts = []
        for a, size in zip(self.polynomials(v), self.sizes):
            if size == 1:
                parts.append(a[0])
            else:
                parts.append(tuple(a.padded_list(size)))
        return tuple(parts)

    def from_parts(self, parts: Sequence[Any]) -> Rationals:
        polynomials = []
        for part in parts:
            if isinstance(part, tuple):
                polynomials.append(_X(list(part)))
            else:
                polynomials.append(_X(part))
        return self.from_polynomials(polynomials)

    def vanishing(self, vectors: Sequence[Rationals]) -> int | None:
        elements = [self.polynomials(v) for v in vectors]
        for k in range(len(self.sizes)):
            if not any(components[k] for components in elements):
                return k
        return None

    @guarded
    def charpolys(self, v: Rationals) -> list[Polynomial]:
        return [_from_pari(_residue(a, f).charpoly()) for a, f in self._with_moduli(v)]

    @guarded
    def norm(self, v: Rationals) -> Rational:
        return QQ.prod([_norm(a, f) for a, f in self._with_moduli(v)])

    def trace(self, v: Rationals) -> Rational:
        total = QQ.zero()
        for a, f in self._with_moduli(v):
            # Euler: the trace of a is the coefficient of x^(deg f - 1) in a f' modulo f.
            remainder = a * f.derivative() % f
            total += remainder[f.degree() - 1]
        return total

    @guarded
    def signs(self, v: Rationals) -> list[int]:
        signs = []
        for a, f in self._with_moduli(v):
            signs += signs_at_roots(a, f)
        return signs

    @guarded
    def roots_of_unity(self) -> list[tuple[Any, int]]:
        generators: list[tuple[Any, int]] = []
        for f, size in zip(map(pari, self.factors), self.sizes):
            if f.polsturm() > 0:
                generators.append((QQ(-1), 2))
                continue
            # Given a polynomial, PARI needs no maximal order for this.
            with seeded():
                order, root = f.nfrootsof1()
            generators.append((rationals(root.lift().Vecrev(size)), int(order)))
        return generators

    # The structure of the algebra, as matrices

    @cached_property
    @guarded
    def coefficients(self) -> Gen:
        """The matrix that takes the coordinates of an element to its coefficients."""
        columns = []
        for basis_vector in diagonal([1] * self.degree):
            entries = []
            for a, size in zip(self.polynomials(basis_vector), self.sizes):
                entries += a.padded_list(size)
            columns.append(column(entries))
        return beside(columns)

    def _check_table(self) -> None:
        needed = _BYTES_PER_ENTRY * self.degree**3
        check_memory(needed, f"the multiplication table in degree {self.degree}", pari.stacksizemax())

    @cached_property
    @guarded
    def table(self) -> Table:
        """The multiplication of Z^n."""
        self._check_table()
        on_coefficients = product_table([PowerTable(pari(f)).matrices for f in self.factors])
        to_coordinates = inverse(self.coefficients)
        matrices = [to_coordinates * M * self.coefficients for M in on_coefficients.of(self.coefficients)]
        return Table(pari(matrices), column(self.one))

    @cached_property
    @guarded
    def trace_form(self) -> Gen:
        """The Gram matrix of the form Tr(ab)."""
        # This row takes an element to its trace.
        traces = pari([M.trace() for M in self.table.matrices])
        return beside((traces * M).Col() for M in self.table.matrices)

    @cached_property
    @guarded
    def discriminant(self) -> Gen:
        """The determinant of the trace form, where Z^n is the product of the rings Z[x]/(f)."""
        return pari([pari(f).poldisc() for f in self.factors]).vecprod()

    @cached_property
    @guarded
    def embeddings(self) -> Gen:
        """An integer matrix that is close to a multiple of the embedding in R^n; see ``_embeddings``."""
        return self.weighted_embeddings(self.one)

    @guarded
    def weighted_embeddings(self, weight: Rationals) -> Gen:
        """Return ``embeddings``, each times the square root of the absolute value of an element there."""
        return rounded_embeddings(self.factors, self.polynomials(weight)) * self.coefficients

    @guarded
    def separated_embeddings(self, lattice: Lattice) -> Gen:
        """Return ``embeddings`` with each component made far longer than the one before, for a given lattice.

        On a basis that is reduced for these, elements act by block triangular matrices with small entries.
        """
        # The gap outweighs the spread of the lattice, the size of the embeddings, and the factor that LLL can lose.
        spread = lattice.exponent / lattice.matrix.content()
        gap = spread * self.embeddings.norml2() * 2**self.degree
        scales = []
        for k, size in enumerate(self.sizes):
            scales += [gap**k] * size
        return pari(scales).matdiagonal() * self.embeddings

    @cached_property
    @guarded
    def conjugation(self) -> Involution:
        """Complex conjugation, if each component is totally real or a CM field."""
        return self._find_conjugation()

    def _find_conjugation(self) -> Involution:
        on_coefficients = block_diagonal(map(complex_conjugation, self.factors))
        return Involution(self, inverse(self.coefficients) * on_coefficients * self.coefficients)

    @guarded
    def conjugate(self, v: Rationals) -> Rationals:
        return self.conjugation.vector(v)

    # Orders

    def _require_integral(self, v: Rationals) -> None:
        charpolys = self.charpolys(v)
        if any(f.denominator() != 1 for f in charpolys):
            polynomial = brief(prod(charpolys))
            raise ValueError(f"a generator is not integral: its characteristic polynomial is {polynomial}")

    @guarded
    def generated_order(self, vectors: Sequence[Rationals]) -> Lattice:
        # The basis spans the ring A that the generators before g generate.
        basis = self.table.one.Mat()
        generators = iter(vectors)
        while len(basis) < self.degree:
            g = next(generators, None)
            if g is None:
                raise ValueError(f"the generated ring has rank {len(basis)}, less than {self.degree}")
            self._require_integral(g)
            # For k = 1, 2, 4, ..., the basis spans A + Ag + ... + Ag^(k - 1), and M is the matrix of g^k. Once g^k lies
            # in that span, so do all higher powers. That happens because g is integral.
            M = self.table.of(column(g))
            while not _is_in_span(basis, M[0]):
                basis = _basis_of_span(beside([basis, M * basis]))
                M = M * M
        # From here on the ring has full rank, and the same steps can be taken modulo its exponent.
        ring = span(basis)
        for g in generators:
            power = column(g)
            if not ring.contains(power):
                self._require_integral(g)
            while not ring.contains(power):
                M = self.table.of(power)
                ring = ring.plus(M * ring.matrix)
                power = M * power
        return ring

    def arithmetic(self, ring: Lattice) -> EtaleArithmetic:
        order = self._orders.get(ring)
        if order is None:
            # An order that comes back from a pool is made in another thread, and has its text already.
            if in_pari_thread():
                self._tell_fields(ring)
            order = EtaleArithmetic(self, ring)
            self._orders[ring] = order
        return order

    @guarded
    def _tell_fields(self, ring: Lattice) -> None:
        """Show the fields any new integers in an order. That can spare them factoring, and changes no result."""
        ring.keep_text()
        if ring.matrix.denominator() == 1:
            return
        known = self._known_integers
        if known is None:
            known = ring
        elif ring == known or known.contains(ring.matrix):
            return
        else:
            known += ring
        coefficients = self.coefficients * ring.matrix
        for F, (start, stop) in zip(self.fields, self._ranges):
            F.learn_integers(rows(coefficients, start, stop))
        self._known_integers = known

    # What needs the maximal orders of the fields

    @cached_property
    @guarded
    def fields(self) -> list[Field]:
        """The components."""
        return [field(f) for f in self.components]

    @cached_property
    @guarded
    def _integers(self) -> Integers:
        return Integers(self.fields, self.coefficients)

    @property
    def integers(self) -> Integers:
        """The maximal order, in PARI's integral bases. This factors the discriminant of each component."""
        require_pari()
        return self._integers

    @guarded
    def maximal_order(self) -> Lattice:
        return self._maximal_order

    @cached_property
    def _maximal_order(self) -> Lattice:
        bases = [F.maximal_order.basis for F in self.fields]
        if len(bases) == 1:
            # In one field the coordinates are the coefficients.
            ring = Lattice(bases[0])
        else:
            ring = span(self.coefficients.matsolve(block_diagonal(bases)), 1)
        self._known_integers = ring
        return ring

    @guarded
    def certify(self) -> None:
        for F in self.fields:
            F.certify()

    @guarded
    def zeta(self, s: Any) -> Any:
        return prod(ComplexField(s.prec())(dedekind_zeta(F, s)) for F in self.fields)

    @guarded
    def zeta_residue(self, precision: int) -> RealNumber:
        # The extra bits absorb the rounding in the product.
        residues = [F.zeta_residue(precision + 32) for F in self.fields]
        return RealField(precision)(prod(residues))


class ProductSpace(EtaleSpace):
    """The product of the fields, with Z^n the product of the rings Z[x]/(f).

    The basis is that of the powers of x in each component, except that 1 replaces the first idempotent. So the
    coordinates are the coefficients, except that the first is taken from the constant term of each later component.
    """

    def polynomials(self, v: Rationals) -> list[Polynomial]:
        first, *later = [_X(list(v[start:stop])) for start, stop in self._ranges]
        return [first, *(a + v[0] for a in later)]

    def from_polynomials(self, polynomials: Sequence[Polynomial]) -> Rationals:
        first, *later = polynomials
        coordinates = first.padded_list(self.sizes[0])
        for a, size in zip(later, self.sizes[1:]):
            coordinates += (a - first[0]).padded_list(size)
        return tuple(coordinates)


class PolynomialSpace(EtaleSpace):
    """The algebra Q[x]/(chi), where chi is the product of the f, which are distinct. The basis is the powers of x."""

    def __init__(self, factors: Sequence[Coefficients]) -> None:
        super().__init__(factors)
        self.chi = _X.prod(self.factors)
        self._conjugate_of_x: Rationals | None = None

    def learn_conjugation(self, image: Rationals) -> None:
        """Take note of the complex conjugate of x. That can spare finding it, and changes no result."""
        self._conjugate_of_x = image

    def _find_conjugation(self) -> Involution:
        if self._conjugate_of_x is None:
            return super()._find_conjugation()
        return Involution.of_variable(self, self._conjugate_of_x)

    @cached_property
    def _idempotents(self) -> list[Polynomial]:
        """For each f, a polynomial that is 1 modulo f and 0 modulo the others."""
        idempotents = []
        for f in self.factors:
            others = self.chi // f
            _, inverse_of_others, _ = others.xgcd(f)
            idempotents.append(others * inverse_of_others)
        return idempotents

    def polynomials(self, v: Rationals) -> list[Polynomial]:
        a = _X(list(v))
        return [a % f for f in self.factors]

    def from_polynomials(self, polynomials: Sequence[Polynomial]) -> Rationals:
        return self.evaluate(sum(a * e for a, e in zip(polynomials, self._idempotents)))

    def multiply(self, u: Rationals, v: Rationals) -> Rationals:
        return self.evaluate(_polynomial(u) * _polynomial(v))

    def evaluate(self, f: Polynomial) -> Rationals:
        """Return the coordinates of a polynomial."""
        return tuple((f % self.chi).padded_list(self.degree))

    @cached_property
    @guarded
    def coefficients(self) -> Gen:
        return _remainders_of_powers(self.factors, self.degree)

    @cached_property
    @guarded
    def trace_form(self) -> Gen:
        return _power_trace_form(self.chi)

    @cached_property
    @guarded
    def discriminant(self) -> Gen:
        return pari(self.chi).poldisc()

    @cached_property
    @guarded
    def table(self) -> Table:
        self._check_table()
        return PowerTable(pari(self.chi))


class PowerBasis(OwnsPari):
    """The element x of a ``PolynomialSpace``, as a ``Variable``."""

    def __init__(self, space: PolynomialSpace) -> None:
        self._chi = space.chi
        self.evaluate = space.evaluate
        self.vector = space.evaluate(_X.gen())

    def minimal_polynomial(self) -> Polynomial:
        return self._chi.change_ring(ZZ)

    def coefficients(self, v: Rationals) -> list[Rational]:
        return list(v)


_spaces: WeakValueDictionary[tuple[type, tuple[Coefficients, ...]], Any] = WeakValueDictionary()


def etale_space(kind: type[_Kind], factors: Sequence[Polynomial]) -> _Kind:
    """Return the space of a kind with these polynomials. Equal arguments give the same object."""
    components = tuple(tuple(map(int, f.list())) for f in factors)
    space = _spaces.get((kind, components))
    if space is None:
        space = kind(components)
        _spaces[kind, components] = space
    return space
