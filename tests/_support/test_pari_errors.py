"""No error of PARI reaches a user, and one for want of precision is overcome."""

import re
from pathlib import Path
from random import Random

import pytest
from cypari2 import PariError
from sage.all import ZZ, next_prime, pari

from sage_tdring import (
    EtaleAlgebra,
    IsogenyClass,
    NumberRing,
    TotallyDegenerateOrder,
    TotallyDegenerateRing,
    is_conjugate,
    order_of_matrices,
    survey,
)
from sage_tdring._support._gp import GpFunction
from sage_tdring._support._pari import with_enough_precision

from ..support import output


def test_cubics_with_large_coefficients_have_their_class_groups():
    rng = Random(0)
    for _ in range(8):
        f = ZZ["x"]([*(rng.randint(-(10**5), 10**5) for _ in range(3)), 1])
        expected = pari(f).bnfinit(precision=512).bnf_get_cyc()
        assert NumberRing(f).maximal_order().class_group(proof=False).gens_orders() == tuple(expected)[::-1]


def test_the_precision_grows_only_for_an_error_of_precision():
    tried = []

    def truncate(bits):
        tried.append(bits)
        return (pari.pi(precision=bits) * 2**300).floor()

    assert with_enough_precision(truncate).exponent() == 301 and tried == [64, 128, 256, 512]
    with pytest.raises(PariError, match="impossible inverse"):
        with_enough_precision(lambda bits: tried.append(bits) or pari(0) ** -1)
    assert len(tried) == 5


def test_a_field_that_is_out_of_reach_is_called_so():
    with pytest.raises(MemoryError, match=r"out of reach: its discriminant has 51[13] bits"):
        NumberRing(ZZ["x"]([next_prime(2**510), 0, 1])).class_group(proof=False)


def test_any_other_error_is_translated_in_methods_and_in_operators(monkeypatch):
    def fail(*arguments, **options):
        return pari(0) ** -1

    R = NumberRing("x^2 + 1009")
    I = R.primes_above(5)[0] * R.primes_above(7)[0]
    monkeypatch.setattr(GpFunction, "__call__", fail)
    for call in lambda: I.colon(I), lambda: I * I, lambda: ~I:
        with pytest.raises(RuntimeError, match=r"impossible inverse.*please report") as caught:
            call()
        assert type(caught.value) is RuntimeError


@pytest.mark.parametrize(
    "consume",
    [
        TotallyDegenerateRing,
        TotallyDegenerateOrder,
        EtaleAlgebra("x^2 + 5").order,
        NumberRing("x^2 + 5").ideal,
        NumberRing("x^2 + 5").class_group().subgroup,
        NumberRing("x^2 + 5").class_group().quotient,
        NumberRing("x^2 + 5").unit_group().subgroup,
        order_of_matrices,
        lambda rows: is_conjugate(rows, [[1]]),
        lambda rings: survey(rings, processes=1, progress=False),
    ],
)
def test_an_error_in_the_users_generator_stays_the_users(consume):
    def items():
        yield pari(0) ** -1

    with pytest.raises(PariError, match="impossible inverse"):
        consume(items())


@pytest.mark.parametrize("ring", ["TotallyDegenerateRing(range(0, 300, 6))", "NumberRing('x^40 - 6^8000')"])
def test_a_small_stack_gives_a_memory_error_in_operators_and_methods(ring):
    code = f"""
        R = {ring}
        I, J = (R.ideal(6**4000, (R.gen() - k) ** 3) for k in (0, 6))
        I, J = I + I, J + J
        pari.allocatemem(2**13, 2**13, silent=True)
        for call in lambda: I * J, lambda: I.intersection(J), lambda: I.colon(J):
            try:
                call()
            except MemoryError as error:
                print("allocatemem" in str(error) or "past the limit" in str(error))
    """
    assert output(code) == "True\n" * 3


@pytest.mark.filterwarnings("error")
def test_a_long_proof_is_announced_before_it_starts():
    label = "6.2.a_c_c_d_f_h"
    with pytest.raises(UserWarning, match="proof=False"):
        IsogenyClass(label).cardinality()
    assert "proof=False" in survey([label], "varieties", processes=1, progress=False).column("error")[0]
    assert IsogenyClass(label, proof=False).cardinality() > 0 and NumberRing("x^3 - 11").class_number() == 2


@pytest.mark.filterwarnings("error")
def test_units_are_proved_without_a_class_group_that_is_out_of_reach():
    t = 10**9 + 8
    R = NumberRing(ZZ["x"]([1, -t, 1]))
    assert abs(R.unit_group(proof=True).fundamental_units()[0].trace()) == t and R.regulator(proof=True) < 21
    with pytest.raises(UserWarning, match="class group"):
        R.class_number(proof=True)


@pytest.mark.parametrize(("stub", "kind"), [("gen", type(pari(0))), ("pari_instance", type(pari))])
def test_what_mypy_is_told_of_pari_exists_in_this_sage(stub, kind):
    text = (Path(__file__).parents[2] / "stubs" / "cypari2" / f"{stub}.pyi").read_text()
    names = re.findall(r"^    (?:def )?([A-Za-z]\w*)[:(]", text, re.MULTILINE)
    assert names and [name for name in names if not hasattr(kind, name)] == []
