"""Nothing may depend on what the user did to PARI, or break it. Each test has a process of its own."""

from textwrap import dedent

import pytest
import sage.version

from ..support import run_python

OLD_CYPARI = sage.version.version.startswith("9.")


def output(code):
    result = run_python("-c", "from sage.all import *\nfrom sage_tdring import *\n" + dedent(code))
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


QUESTIONS = """
print(is_conjugate([[0, -5], [1, 0]], [[-1, -3], [2, 1]]))
A = block_diagonal_matrix([matrix([[0, -20], [1, 0]]), matrix([[0, -10], [2, 0]])])
print(is_conjugate(A, A.T, True), conjugacy_classes("(x^2 + 4)^2", semisimple=True).list())
for chi in ["x^3 - 4*x - 250", "(x^2 + 9)*(x^2 + 36)", "x^2 - 698"]:
    R = NumberRing(chi)
    print(R.narrow_class_group().gens(), R.unit_group().gens_values(), R.overorders().list(), R.regulator())
    print(R.ideal_class_monoid().cardinality(), R.zeta_function()(2), pari(R.gen()))
    print(R.quo(5).unit_group().gens_values())
print(TotallyDegenerateRing(range(0, 50, 5)).ideal_class_monoid().cardinality())
"""


def test_variables_and_defaults_of_pari_change_nothing():
    meddling = """
pari("x = y + 1")
for name in "abcdefghijklmnpqrstuvwyzABCDEFGHJKLMNPQ":
    pari(f"{name} = 7")
pari.set_real_precision(300)
pari.set_series_precision(3)
pari.default("factor_proven", 1)
pari.setrand(99)
"""
    plain = output(QUESTIONS)
    assert plain.startswith("False") and output(meddling + QUESTIONS) == plain


def test_a_large_stack_full_of_objects_is_freed():
    code = """
        pari.allocatemem(2**28, silent=True)
        A = pari(1)
        for _ in range(10**6):
            A = A + 1
        del A
        print(NumberRing("x^4 - 2*31^4").ideal_class_monoid().cardinality() > 0)
    """
    assert output(code) == "True\n"


def test_an_interrupt_while_pari_catches_errors_is_survived():
    code = """
        from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
        from sage_tdring._support._interrupts import recover
        import sys, warnings
        warnings.filterwarnings("ignore", "cypari2 leaked")
        sys.unraisablehook = lambda u: u.exc_type is AlarmInterrupt or sys.__unraisablehook__(u)
        f = pari("y^6 - 2*3^6")
        def work():
            for _ in range(200):
                f.nfbasis(fa=[2, 3])
            cancel_alarm()
        for k in range(1, 100):
            try:
                alarm(k / 20000)
                work()
            except AlarmInterrupt as interrupt:
                recover(interrupt)
        print(NumberRing("x^2 + 23").class_number())
    """
    assert output(code) == "3\n"


@pytest.mark.skipif(OLD_CYPARI, reason="cypari2 2.1.2 can crash if it is interrupted while it moves its objects")
def test_interrupts_leave_everything_usable():
    code = """
        from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
        import sys, warnings
        warnings.filterwarnings("ignore", "cypari2 leaked")
        # Python drops any interrupt that lands in a finaliser, and says so.
        sys.unraisablehook = lambda u: u.exc_type is AlarmInterrupt or sys.__unraisablehook__(u)
        # Nor can an import be interrupted safely, so Sage's lazy ones come first.
        NumberRing("x^4 - 2*3^4").weak_equivalence_class_monoid().cardinality()
        R = NumberRing("x^6 - 2*3^6")
        W = R.weak_equivalence_class_monoid()
        for k in range(1, 60):
            try:
                alarm(k / 1500)
                W.cardinality()
                cancel_alarm()
            except AlarmInterrupt:
                pass
        print(W.cardinality())
    """
    assert output(code) == "952\n"


def test_interrupts_leave_the_precision_of_pari_free():
    code = """
        from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
        import sys, warnings
        warnings.filterwarnings("ignore", "cypari2 leaked")
        sys.unraisablehook = lambda u: u.exc_type is AlarmInterrupt or sys.__unraisablehook__(u)
        U = NumberRing("x^5 - 7*x - 3").unit_group()
        def logarithm(k):
            return U.from_factors((U([3**k] * U.ngens())).factors())
        logarithm(2)
        for k in range(2, 30, 5):
            try:
                alarm(k / 1000)
                logarithm(3000)
                cancel_alarm()
            except AlarmInterrupt:
                pass
        pari.set_real_precision_bits(1024)
        print(pari("Pi").bitprecision())
    """
    assert output(code) == "1024\n"


def test_warnings_in_the_users_code_are_not_hidden():
    code = """
        import warnings
        with warnings.catch_warnings(record=True) as caught:
            warnings.warn("cypari2 leaked 16 bytes on the PARI stack", RuntimeWarning)
        print(len(caught))
    """
    assert output(code) == "1\n"


def test_another_thread_may_free_everything():
    code = """
        import gc, threading
        def objects(k):
            R = NumberRing(f"x^4 - {k}*3^4")
            I, half_way = R.primes_above(5)[0], iter(R.weak_equivalence_class_monoid())
            next(half_way), next(half_way)
            c = R.lattice_classes(1).first()
            return [R, I * I, half_way, c, c.matrix(), R.quo(I).unit_group(), R.ambient().components()]
        def free(items):
            items.clear()
            gc.collect()
        for k in (2, 3, 5, 6, 7):
            items = objects(k)
            pari.allocatemem(pari.stacksize(), pari.stacksizemax(), silent=True) if k % 2 else None
            thread = threading.Thread(target=free, args=(items,))
            thread.start(), thread.join()
        print(NumberRing("x^2 + 23").class_number())
    """
    assert output(code) == "3\n"


def test_the_new_launcher_does_not_turn_the_log_on():
    code = """
import logging, sys, types, sage.all
sys.modules.setdefault("sage.cli", types.ModuleType("sage.cli"))
logging.basicConfig(level=logging.INFO)
from sage_tdring import NumberRing
NumberRing("x^2 + 5").class_number()
logging.getLogger("sage_tdring").setLevel(logging.INFO)
NumberRing("x^2 + 6").class_number()
"""
    log = run_python("-c", code).stderr
    assert "x^2 + 6" in log and "x^2 + 5" not in log
