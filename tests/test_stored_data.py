import pickle
import pickletools

import pytest
from sage.all import QQ, LatexExpr, dumps, latex, load, loads

from sage_tdring import (
    NumberRing,
    TotallyDegenerateOrder,
    TotallyDegenerateRing,
    families,
    load_survey,
    survey,
    theorems,
)

from .stored_objects import objects_with_sages_methods, stored_objects
from .support import DATA

OBJECTS = stored_objects() | objects_with_sages_methods()
SAGES = ["sage-9.5", "passagemath-10.8"]
SAMPLES = [(*pair, sage) for pair in [("0.1.0", 46), ("0.2.0", 95), ("0.3.0", 115)] for sage in SAGES]
SAMPLES += [(*pair, sage) for pair in [("0.4.0", 127), ("0.5.0", 137)] for sage in [*SAGES, "sage-10.9"]]


@pytest.mark.filterwarnings("ignore:nested tuples of rationals")
@pytest.mark.parametrize(("release", "count", "sage"), SAMPLES)
def test_old_pickles_load(release, count, sage):
    loaded = load(str(DATA / "pickles" / f"{release}-{sage}.sobj"))
    assert len(loaded) == count
    for key, value in loaded.items():
        if key.startswith("etale-order") and value != OBJECTS[key]:
            # A number field that another version of Sage saved differs from the one that this version makes.
            assert loaded["etale-order algebra"].components() != OBJECTS["etale-order algebra"].components()
            assert repr(value) == repr(OBJECTS[key]), key
        else:
            assert value == OBJECTS[key], key


def test_old_survey_files_load_and_resume(tmp_path):
    path = tmp_path / "survey.jsonl"
    path.write_bytes((DATA / "survey-version-1.jsonl").read_bytes())
    assert load_survey(path).column("class_group")[:2] == [(2, 12), (2**98,)]
    rings = [[0, 5, 12], [0, 2**100], [1, 1], [0, 7]]
    columns = ["class_group", "zeta_residue"]
    assert survey(rings, columns, path, progress=False) == survey(rings, columns, progress=False)


def test_a_first_version_file_with_a_refused_polynomial_resumes(tmp_path):
    path = tmp_path / "survey.jsonl"
    path.write_bytes((DATA / "survey-version-1.jsonl").read_bytes())
    members, columns = [[0, 5, 12], [0, 2**100], "x^2 + 1", "x^2 + 5"], ["class_group", "zeta_residue"]
    assert survey(members, columns, path, progress=False).column("class_group")[2:] == [None, (2,)]


def test_second_version_files_load_and_resume(tmp_path):
    path = tmp_path / "survey.jsonl"
    path.write_bytes((DATA / "survey-version-2.jsonl").read_bytes())
    members = [[0, 5, 12], "x^2 + 2^60", "x^2 + 5"]
    assert survey(members, path=path, progress=False, proof=False) == survey(members, progress=False, proof=False)


def test_third_version_files_load_and_resume(tmp_path):
    path = tmp_path / "survey.jsonl"
    path.write_bytes((DATA / "survey-version-3.jsonl").read_bytes())
    members = ["2.5.ab_i", "1.7.a", "2.101.k_dy"]
    assert survey(members, path=path, progress=False) == survey(members, progress=False)


def test_fourth_version_files_load_and_resume(tmp_path):
    path = tmp_path / "survey.jsonl"
    path.write_bytes((DATA / "survey-version-4.jsonl").read_bytes())
    assert load_survey(path).column("basis")[1] == ((1, 0), (QQ(1) / 2, QQ(1) / 2))
    assert r"$\mathrm{Cl}$" in latex(load_survey(path))
    members = [TotallyDegenerateOrder([(0, 5, 12)]), NumberRing("x^2 - 5").maximal_order(), [0, 7]]
    columns = {LatexExpr(r"\mathrm{Cl}"): "class_group", "units": lambda R: R.unit_group().order()}
    assert survey(members, columns, path, progress=False) == survey(members, columns, progress=False)


@pytest.mark.parametrize("key", OBJECTS)
def test_pickles_name_only_public_things(key):
    data = pickle.dumps(OBJECTS[key], 2)
    assert pickle.loads(data) == OBJECTS[key]
    names = [argument for opcode, argument, _ in pickletools.genops(data) if opcode.name == "GLOBAL"]
    assert not [name for name in names if name.startswith("sage_tdring") and ("._" in name or " _" in name)]


def test_pickles_hold_no_caches():
    R = TotallyDegenerateRing([0, 9, 31])
    G, I = R.class_group(), R.ideal(13, R.gen())
    before = dumps([R, G, G(I)])
    g = G(I)
    assert g.exponents() and R.overorders().list() and G.gens_ideals()
    assert len(dumps([R, G, g])) == len(before) and dumps(g) == dumps(G(g.exponents()))


def test_objects_without_equality_survive_too():
    R = TotallyDegenerateRing([0, 5, 12])
    f = R.class_group().extension_map(R.ideal(5, R.gen()).multiplier_ring())
    assert loads(dumps(f)).kernel() == f.kernel()
    assert loads(dumps(theorems.psi_map(R))).kernel().order() == 16
    assert repr(loads(dumps(theorems.compare(R)))) == repr(theorems.compare(R))
    assert list(loads(dumps(families.root_sets(3, 5)))) == list(families.root_sets(3, 5))
    assert loads(dumps(R.overorders().poset())).bottom() is R
