"""Objects travel through pools in both directions, or fail at once in the caller. Each test has a Sage of its own."""

import pytest

from ..support import output

PRELUDE = """
import copy, multiprocessing
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.pool import MaybeEncodingError
from tests.stored_objects import stored_objects

def executor_round_trip(context):
    pool = ProcessPoolExecutor(1, mp_context=context)
    return pool, lambda item: pool.submit(copy.copy, [item]).result(timeout=60)[0]

def pool_round_trip(context):
    pool = context.Pool(1)
    return pool, lambda item: pool.apply_async(copy.copy, ([item],)).get(timeout=60)[0]
"""
MUST_TRAVEL = [
    f"{order} {part}".strip()
    for order in ("ring", "order", "number-ring")
    for part in ("", "element", "class group", "class", "monoid")
] + ["ring ideal", "order ideal", "number-ring given ideal", "ring monoid class", "survey"]


@pytest.mark.parametrize(("kind", "start"), [("pool", "fork"), ("executor", "fork"), ("pool", "spawn")])
def test_every_object_travels_or_is_refused_with_the_remedy(kind, start):
    code = f"""
pool, round_trip = {kind}_round_trip(multiprocessing.get_context({start!r}))
with pool:
    for name, item in stored_objects().items():
        try:
            returned = round_trip(item)
        except (TypeError, RuntimeError, MaybeEncodingError) as error:
            if name in {MUST_TRAVEL!r} or "@parallel" not in str(error) or "survey" not in str(error):
                print(name, repr(error))
        else:
            if returned != item:
                print(name, "came back changed")
"""
    assert output(PRELUDE + code) == ""


def test_what_a_worker_computes_comes_back():
    code = """
def work(chi):
    R = NumberRing(chi)
    G = R.class_group()
    return R, R.gen() ** 3, R.primes_above(3)[0] ** 2, G, G.gen(0), R.ideal_class_monoid()(R.conductor())

inputs = ["x^2 + 92", "x^3 - 88", "x^3 - 17*x^2 + 60*x"]
with multiprocessing.get_context("fork").Pool(2) as pool:
    results = pool.map_async(work, inputs).get(timeout=60)
print(results == list(map(work, inputs)), [G.order() for _, _, _, G, _, _ in results][::2])
"""
    assert output(PRELUDE + code) == "True [6, 24]\n"


def test_unpickling_in_a_thread_is_refused_or_right():
    code = """
import threading
objects = stored_objects()
# Sage's own number fields crash when they are made in a thread.
pickles = {name: dumps(item, compress=False) for name, item in objects.items()}
pickles = {name: data for name, data in pickles.items() if b"number_field" not in data}
loaded = {}

def load_all():
    for name, data in pickles.items():
        try:
            loaded[name] = loads(data, compress=False)
        except RuntimeError as error:
            assert "main thread" in str(error)
        except BaseException as error:
            print(name, repr(error))

thread = threading.Thread(target=load_all)
thread.start()
thread.join()
print(all(item == objects[name] for name, item in loaded.items()), "ring ideal" in loaded)
"""
    assert output(PRELUDE + code) == "True True\n"
