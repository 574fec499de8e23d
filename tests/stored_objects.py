"""One object of each kind that a user can save.

Running this module writes them to ``tests/data/pickles``, under a name for the Sage in use.
Files already there must go on loading in every later release: add new ones, never replace.
"""

import sys

from sage.all import save

from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing, conjugacy_classes, families, survey, theorems

from .support import DATA


def first_release():
    R = TotallyDegenerateRing([0, 5, 12], names="t")
    S = TotallyDegenerateOrder([(0, 10, 0), (0, 0, 10)])
    objects = {"ambient": R.ambient(), "rational vector": R.gen() / 2}
    for name, order in (("ring", R), ("order", S)):
        y = order((0, 10, 24)) if order is R else order((0, 10, 20))
        I, J = order.ideal(11, y + 1), order.conductor() / 3
        G, M, W, A = (
            order.class_group(),
            order.ideal_class_monoid(),
            order.weak_equivalence_class_monoid(),
            order.quo(9),
        )
        parts = {
            "": order,
            "element": y,
            "ideal": I,
            "derived ideal": I * J,
            "ideal monoid": I.parent(),
            "class group": G,
            "class": G(order.ideal(13, y - 10)),
            "subgroup": G.subgroup([order.ideal(13, y)]),
            "monoid": M,
            "monoid class": M(I * J),
            "classes by ring": M.classes_with_multiplier_ring(order),
            "weak monoid": W,
            "weak class": W(J),
            "over-orders": order.overorders(),
            "units": order.unit_group(),
            "unit": order.unit_group()(-1),
            "residue ring": A,
            "residue": A(y),
            "residue unit": A.unit_group()(2),
            "zeta": order.zeta_function(80),
        }
        objects |= {f"{name} {key}".strip(): value for key, value in parts.items()}
    large = TotallyDegenerateRing(range(0, 39, 3))
    return objects | {
        "large ideal": large.ideal(9, large.gen()) * large.ideal(41, large.gen()),
        "conjugacy classes": conjugacy_classes([0, 6], "SL"),
        "group K": theorems.cubic_groups(R)[2],
        "survey": survey(families.root_sets(3, 5), progress=False),
    }


def groups_and_ideals():
    R = TotallyDegenerateRing([0, 5, 12], names="t")
    G, I, Q = R.class_group(), R.ideal(11, R.gen() - 5), R.quotient(R.ideal(8, R.gen() ** 2))
    quotient = G.quotient(R.primes_above(13))
    return {
        "quotient group": quotient,
        "coset": quotient(I),
        "dual group": G.dual_group(),
        "character": G.dual_group()([1, 5]),
        "homomorphism": G.hom([g**2 for g in G.gens()]),
        "zero ideal": R.zero_ideal(),
        "ideal of a residue ring": Q.ideal(2),
        "ideal of an algebra": R.ambient().ideal(R.gen()),
    }


def stored_objects():
    return first_release() | groups_and_ideals()


if __name__ == "__main__":
    save(stored_objects(), str(DATA / "pickles" / sys.argv[1]))
