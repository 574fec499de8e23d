"""Ctrl-C leaves PARI, our objects and the user's own state usable. Each test has a process of its own."""

import sys

import pytest
import sage.version

from ..support import output

OLD_CYPARI = sage.version.version.startswith("9.")

THOUSAND_INTERRUPTS = """
import multiprocessing, os, random, sys, warnings
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
warnings.filterwarnings("ignore", "cypari2 leaked")
R = {ring}
G, primes = R.class_group(), R.primes_above(101)
def work():
    return [G(P * P).order() for P in primes]
expected = work()

def fifty_interrupts(seed):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    delays, interrupts = random.Random(seed), 0
    while interrupts < 50:
        try:
            try:
                alarm(delays.uniform(1e-5, 2e-3))
                for _ in range(1000):
                    work()
            finally:
                cancel_alarm()
        # cypari2 now and then reports an interrupt as a SystemError, in plain Sage too.
        except (AlarmInterrupt, SystemError):
            interrupts += 1
        try:
            pari(0) ** -1
        except PariError:
            if work() != expected:
                os._exit(WRONG)
        else:
            os._exit(WRONG)

WRONG, statuses = 77, []
for seed in range(20):
    process = multiprocessing.get_context("fork").Process(target=fifty_interrupts, args=(seed,))
    process.start()
    process.join(30)
    statuses.append(process.exitcode)
    process.kill()
# About one interrupt in 20,000 strikes inside malloc, which no repair can survive. Without the repair, or with a wrong
# one, many of these processes die.
print((WRONG not in statuses and statuses.count(0) >= 18) or statuses)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="PARI is repaired only on Linux")
@pytest.mark.skipif(OLD_CYPARI, reason="cypari2 2.1.2 can crash if it is interrupted while it moves its objects")
@pytest.mark.parametrize("ring", ["TotallyDegenerateRing([0, 5, 12, 40])", "NumberRing('x^3 - 11*6^3')"])
def test_a_thousand_interrupts_each_followed_by_an_error_of_pari(ring):
    assert output(THOUSAND_INTERRUPTS.format(ring=ring)) == "True\n"


def test_other_systems_leave_the_memory_of_pari_alone():
    code = """
        import ctypes, sys
        from sage_tdring._support._interrupts import recover
        opened = []
        ctypes.PyDLL = opened.append
        sys.platform = "darwin"
        recover(KeyboardInterrupt())
        print(opened)
    """
    assert output(code) == "[]\n"


def test_the_users_other_handlers_outlive_the_return_of_sages():
    code = """
        import os, signal
        caught = []
        numbers = signal.SIGQUIT, signal.SIGHUP, signal.SIGTERM, signal.SIGALRM
        for number in numbers:
            signal.signal(number, lambda number, frame: caught.append(number))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        NumberRing("x^2 + 23").class_number()
        for number in numbers:
            signal.raise_signal(number)
        print(caught == list(numbers), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """
    assert output(code) == "True False\n"


def test_the_users_frames_keep_their_variables():
    code = """
        import traceback
        def generators():
            precious = 42
            raise KeyboardInterrupt
            yield precious
        try:
            NumberRing("x^2 + 23").ideal(generators())
        except KeyboardInterrupt as interrupt:
            *_, (frame, _) = traceback.walk_tb(interrupt.__traceback__)
            print(frame.f_locals)
    """
    assert output(code) == "{'precious': 42}\n"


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
