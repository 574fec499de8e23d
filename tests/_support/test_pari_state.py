"""Nothing may depend on what the user did to PARI, or break it. Each test has a process of its own."""

from ..support import output, run_python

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


def test_the_random_state_and_the_variables_of_pari_are_left_alone():
    code = (
        """
before = pari.getrand()
NumberRing("x^4 + 36").index()
assert pari.getrand() == before
"""
        + QUESTIONS
        + """
assert pari.getrand() == before
from pathlib import Path
from sage_tdring._support import _gp
names = {name for path in Path(_gp.__file__).parents[1].rglob("*.gp") for name in _gp.definitions(path)}
print(len(names) > 20, [name for name in names if pari(name).type() != "t_POL"])
"""
    )
    assert output(code).endswith("True []\n")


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
