from itertools import combinations

import pytest

from sage_tdring import families


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize("spread", [0, 1, 4, 9, 10])
def test_root_sets_are_the_classes_under_translation_and_reflection(n, spread):
    def shape(roots):
        return frozenset([tuple(a - roots[0] for a in roots), tuple(roots[-1] - a for a in reversed(roots))])

    family = families.root_sets(n, spread)
    shapes = [shape(roots) for roots in family]
    assert set(shapes) == {shape(roots) for roots in combinations(range(spread + 1), n)}
    assert len(shapes) == len(set(shapes)) == family.cardinality()
