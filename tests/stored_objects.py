"""One object of each kind that a user can save.

Running this module writes them to ``tests/data/pickles``, under a name for the Sage in use.
Files already there must go on loading in every later release: add new ones, never replace.
"""

import sys
from copy import copy

from sage.all import QQ, ZZ, NumberField, QuadraticField, block_diagonal_matrix, matrix, polygen, save

from sage_tdring import (
    EtaleAlgebra,
    IsogenyClass,
    NumberRing,
    TotallyDegenerateOrder,
    TotallyDegenerateRing,
    bowen_franks_group,
    centralizer,
    conjugacy_classes,
    conjugacy_obstruction,
    families,
    integral_group_ring,
    shift_equivalence_classes,
    shift_equivalence_obstruction,
    survey,
    theorems,
)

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


def number_rings():
    t = polygen(ZZ, "t")
    R = NumberRing((t**2 - 40) * (t - 2), "y")
    F = QuadraticField(-23, "a")
    K = EtaleAlgebra([F, NumberField(2 * t**2 - 1, "b"), QQ])
    S = K.order([(3 * F.gen(), 0, 0), (0, 2 * K.components()[1].gen(), 0), (0, 3, 0), (0, 0, 3)])
    objects = {}
    for name, order, y in (("number-ring", R, R.gen()), ("etale-order", S, S.basis()[1])):
        I, J = order.primes_above(13)[-1] * (y + 1), order.conductor() / 3
        G, M, U, A = order.class_group(), order.ideal_class_monoid(), order.unit_group(), order.quo(2)
        parts = {
            "": order,
            "algebra": order.ambient(),
            "element": y,
            "fraction": y / 5,
            "ideal": I,
            "given ideal": order.ideal(6, y),
            "class group": G,
            "class": G(I),
            "narrow class": order.narrow_class_group()(I),
            "monoid": M,
            "monoid class": M(I * order.singular_primes()[0]),
            "weak class": order.weak_equivalence_class_monoid()(J),
            "over-orders": order.overorders(),
            "units": U,
            "unit": U(-1),
            "unit subgroup": U.subgroup([U(-1)]),
            "residue": A(y),
            "zeta": order.zeta_function(),
        }
        objects |= {f"{name} {key}".strip(): value for key, value in parts.items()}
    real, lattices = NumberRing(t**2 - 8), NumberRing(t**2 + 15).lattice_classes(2, "SL")
    return objects | {
        "infinite unit": real.unit_group()(3 + real.gen()),
        "lattice classes": lattices,
        "lattice class": lattices(block_diagonal_matrix([matrix([[0, -15], [1, 0]]), matrix([[0, -5], [3, 0]])])),
        "semisimple classes": conjugacy_classes(t**2 * (t - 5), semisimple=True),
        "obstruction": conjugacy_obstruction([[1, 2], [0, 1]], [[1, 4], [0, 1]]),
    }


def applications():
    X, R = IsogenyClass("2.5.ab_i"), NumberRing("x^2 + 5")
    x, K, G = R.gen(), EtaleAlgebra("2*x^2 + 1"), centralizer([[2, 1], [1, 1]])
    power, polarized = IsogenyClass("(x^2 + 2*x + 5)^2"), R.polarized_classes(x, 4)
    S, E = X.frobenius_order(), IsogenyClass("1.5.c")
    curve = E.frobenius_order().ideal(1)
    return {
        "non-monic algebra": K,
        "non-monic element": K.gen() + 1,
        "named-residue field": R.residue_field(R.ideal(11), "a"),
        "named-residue element": R.residue_field(R.ideal(11), "a")(x),
        "group-ring": integral_group_ring([4]),
        "solomon zeta": R.ideal(2, x + 1).solomon_zeta_function(),
        "shift classes": shift_equivalence_classes([2, 19]),
        "shift obstruction": shift_equivalence_obstruction([[3, 0], [0, 5]], [[3, 1], [0, 5]]),
        "centralizer": G,
        "centralizer element": G([[5, 3], [3, 2]]),
        "symplectic classes": conjugacy_classes("x^4 + 1", "Sp"),
        "cm-type": S.ambient().cm_types()[1],
        "polarized classes": polarized,
        "polarized class": polarized((R.ideal(2, x + 1), x / 10)),
        "isogeny class": X,
        "isogeny variety": X(S.primes_above(2)[0]),
        "power variety": power(block_diagonal_matrix([curve.matrix()] * 2)),
        "isogeny polarized": X.polarized(4),
        "isogeny pair": next(y for y in X.polarized() if y.automorphism_group().order() == 8),
        "label survey": survey(families.isogeny_classes(1, 2), progress=False),
    }


def maps_and_varieties():
    S = TotallyDegenerateRing([0, 6, 12])
    reflection, G = S.automorphisms()[1], S.class_group()
    twists = (
        [[1, 0, 1, 0], [0, 1, 0, -1], [0, 0, 1, 0], [0, 0, 0, 1]],
        [[1, 0, 0, 1], [0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
    )
    return {
        "ring-map": reflection,
        "induced map": G.induced_map(reflection),
        "composite map": G.hom([g**2 for g in G.gens()]) * G.induced_map(reflection),
        "pair": theorems.cubic_groups(TotallyDegenerateRing([0, 5, 12]))[0]((7, 5)),
        "twist obstruction": conjugacy_obstruction(*twists, "Sp"),
        "rational centralizer": centralizer([[0, QQ(1) / 2], [6, 0]]),
        "repeated variety": IsogenyClass("3.3.ab_i_af").first(),
        "unknown-varieties class": IsogenyClass("1.4.a"),
    }


def rays_and_suborders():
    R, T = TotallyDegenerateRing([0, 6]), NumberRing("x^2 - 8")
    split, real = R.ray_class_group(R.ideal(4, R.gen()), "all"), T.ray_class_group(7, [0])
    green = R.ideal_class_monoid().j_classes()
    return {
        "split ray group": split,
        "split ray class": split(R.ideal(11, R.gen())),
        "ray group": real,
        "ray class": real(T.ideal(T.gen() + 5)),
        "ray map": real.extension_map(T.maximal_order().ray_class_group(7)),
        "suborders": R.maximal_order().suborders(6),
        "number-ring suborders": T.suborders(4),
        "order survey": survey(families.orders(3, 4), progress=False),
        "green classes": green,
        "green class": green(R.conductor()),
    }


def stored_objects():
    earlier = first_release() | groups_and_ideals() | number_rings() | applications() | maps_and_varieties()
    return earlier | rays_and_suborders()


def objects_with_sages_methods():
    """These have hundreds of methods that are Sage's own, so only their pickles are tested."""
    return {
        "formula": theorems.monoid_size_formula([0, 1, 0]),
        "bowen-franks group": bowen_franks_group([[3, 2], [2, 3]]),
        "isogeny graph": IsogenyClass("2.5.ab_i").isogeny_graph(2),
        "copied graph": copy(TotallyDegenerateRing([0, 2, 4]).ideal_class_monoid().neighbor_graph(6)),
    }


if __name__ == "__main__":
    save(stored_objects() | objects_with_sages_methods(), str(DATA / "pickles" / sys.argv[1]))
