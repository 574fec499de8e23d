"""Refusals come before the work, and long work shows itself only to a person."""

import io
import sys

import pytest
from sage.all import GL, QQ, SL2Z, ZZ, AbelianGroup, FreeGroup, SymmetricGroup, WeylGroup, primes

from sage_tdring import NumberRing, TotallyDegenerateRing, burnside_ring, conjugacy_classes, theorems
from sage_tdring._support import _progress
from sage_tdring.algorithms.split import _burnside
from sage_tdring.cli._arguments import main
from sage_tdring.invariants.matrix_class_monoid import MatrixClassMonoid


def test_a_huge_list_is_refused_without_counting(monkeypatch):
    monkeypatch.setattr(_burnside, "class_count_by_moments", None)
    for X in (TotallyDegenerateRing(range(200)).ideal_class_monoid(), conjugacy_classes(range(200), "SL")):
        for call in (X.list, X.__len__, X.tuple):
            with pytest.raises(ValueError, match="more elements than the limit"):
                call()


def test_counting_stops_at_the_limit():
    R = TotallyDegenerateRing(range(0, 64, 8))
    for call in (R.overorders().poset, R.weak_equivalence_class_monoid().multiplication_table):
        with pytest.raises(ValueError, match="more elements than the limit"):
            call()
    X = TotallyDegenerateRing([0, 12, 24, 36]).overorders()
    with pytest.raises(ValueError, match="limit"):
        X.list(limit=X.cardinality() - 1)
    assert not TotallyDegenerateRing([1, 13, 25, 37]).overorders()._surely_exceeds(int(X.cardinality()))


def test_burnside_rings_of_large_and_infinite_groups():
    free = FreeGroup(2)
    a, b = free.gens()
    with pytest.raises(ValueError, match="limit of 2000"):
        burnside_ring(AbelianGroup([2] * 6))
    for group in (free / [a**2, b**3, (a * b) ** 7], SL2Z, GL(2, ZZ), WeylGroup(["A", 2, 1])):
        with pytest.raises(ValueError, match="not finite"):
            burnside_ring(group)
    assert burnside_ring(free / [a**2, b**3, (a * b) ** 4]).index() == burnside_ring(SymmetricGroup(4)).index()


def test_what_would_not_fit_is_refused_and_the_rest_is_served():
    R = TotallyDegenerateRing(range(2000))
    wide = TotallyDegenerateRing([k**100 for k in range(100, 300)])
    I = wide.ideal(7, wide.gen())
    for call in (R.ideal_class_monoid().cardinality, I.norm):
        with pytest.raises(MemoryError, match="would need about"):
            call()
    assert I == wide.ideal(7, wide.gen()) != wide.ideal(7, wide.gen() - 1) and I in {I}
    assert R.delta() == ZZ.prod([ZZ(k).factorial() for k in range(2000)])


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream", [Terminal, io.StringIO])
def test_slow_work_shows_progress_only_on_a_terminal(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    R = TotallyDegenerateRing([int(stream is Terminal), *range(10, 400, 10)])
    TotallyDegenerateRing([0, 5, 12]).class_group().gens_ideals()
    assert sys.stderr.getvalue() == ""
    monkeypatch.setattr(_progress, "_PATIENCE", 0)
    R.ideal_class_monoid().cardinality(), TotallyDegenerateRing([0, 5, 12]).class_group().gens_ideals()
    assert all((label in sys.stderr.getvalue()) == (stream is Terminal) for label in ("monoid", "generator ideals"))


def test_the_command_line_prints_each_line_when_it_is_known(monkeypatch, capsys):
    seen = []
    monkeypatch.setattr(MatrixClassMonoid, "cardinality", lambda M: seen.append(capsys.readouterr().out) or ZZ(114))
    main(["0", "5", "12"])
    assert "generator of order 12" in seen[0]


def test_every_kind_of_element_refuses_too_many_powers():
    R = TotallyDegenerateRing([0, 5, 12])
    G = R.class_group()
    for c in G.gen(1), G.dual_group().gen(1), R.unit_group().gen(), R.ideal_class_monoid()(R.conductor()):
        assert c.powers(3) == [c.parent().one(), c, c * c]
        with pytest.raises(ValueError, match="number of powers"):
            c.powers(10**12)


def test_powers_are_bounded_by_their_size():
    R = TotallyDegenerateRing([0, 5, 12])
    x = R.gen()
    for growing in (x, R.ambient()(1) / 3, R.ideal(11, x - 5), NumberRing("x^2 - 2").gen(), R.residue_ring(7**9000)(x)):
        assert growing.powers(70) == [growing**k for k in range(70)]
        with pytest.raises(ValueError, match="bits in all"):
            growing.powers(10**6)
    assert x.powers(0) == [] and x.powers(5000)[-1] == x**4999
    assert R(-1).powers(10**5)[-2:] == [1, -1]


def test_tables_of_groups_and_residue_rings():
    R = TotallyDegenerateRing([0, 500, 1200])
    G, k = R.class_group(), R.residue_ring(11)
    infinite = NumberRing("x^2 - 2").unit_group()
    for call in (
        G.multiplication_table,
        G.cayley_table,
        k.multiplication_table,
        k.addition_table,
        infinite.cayley_table,
    ):
        with pytest.raises(ValueError, match="limit of 200"):
            call()
    assert G.multiplication_table(elements=[G.one()]).table() == [[0]]
    assert G.subgroup([G.gen(0) ** (G.gen(0).order() // 2)]).cayley_table().table() == [[0, 1], [1, 0]]
    H = TotallyDegenerateRing([0, 401]).class_group()
    whole = H.multiplication_table()
    classes, table = whole.row_keys(), whole.table()
    assert len(classes) == 200 and classes[table[17][190]] == classes[17] * classes[190]


def test_the_formulas_refuse_a_huge_result():
    for formula in (theorems.class_number_limsup, theorems.rho):
        with pytest.raises(ValueError, match="exceeds the limit"):
            formula(10**6)
    assert theorems.class_number_limsup(200) == QQ.prod((1 - 1 / p) ** (199 - p) for p in primes(199))
