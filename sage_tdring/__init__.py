r"""
Orders in `\ZZ^n`, their ideal classes, and conjugacy of integer matrices

The package follows Ruben Hambardzumyan and Mihran Papikian, *On ideal class groups of totally
degenerate number rings*, called "the paper" throughout. It also covers orders in any product of
number fields, and any integer matrices.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: R.class_group().gens_orders(), R.ideal_class_monoid().cardinality()
    ((2, 12), 114)
"""

try:
    # Importing a submodule of Sage first ends in circular imports.
    import sage.all  # noqa: F401
except ModuleNotFoundError as error:
    if error.name not in ("sage", "sage.all"):
        raise
    raise ModuleNotFoundError(
        "sage_tdring needs SageMath. If you have it, install this package with '%pip install' at Sage's prompt, "
        "and use it there. Otherwise run 'pip install passagemath-standard' in a virtual environment (4.5 GB).",
        name=error.name,
    ) from None

from . import _released_paths, theorems
from ._version import __version__ as __version__
from .matrices.centralizer import centralizer
from .matrices.class_lists import conjugacy_classes
from .matrices.conjugacy import (
    conjugacy_normal_form,
    conjugacy_obstruction,
    is_conjugate,
    is_locally_conjugate,
    reduce_triangular,
    triangular_form,
)
from .matrices.shift_classes import shift_equivalence_classes
from .matrices.shift_equivalence import bowen_franks_group, is_shift_equivalent, shift_equivalence_obstruction
from .rings.constructors import burnside_ring, elementary_abelian_group_ring, order_of_matrices
from .rings.etale_algebra import EtaleAlgebra
from .rings.group_ring import integral_group_ring
from .rings.number_ring import NumberRing
from .rings.ring import TotallyDegenerateRing
from .rings.split_algebra import SplitAlgebra, TotallyDegenerateOrder
from .surveys import families
from .surveys.results import load_survey
from .surveys.run import survey
from .varieties.isogeny_class import IsogenyClass

_released_paths.install()

__all__ = [
    "EtaleAlgebra",
    "IsogenyClass",
    "NumberRing",
    "SplitAlgebra",
    "TotallyDegenerateOrder",
    "TotallyDegenerateRing",
    "bowen_franks_group",
    "burnside_ring",
    "centralizer",
    "conjugacy_classes",
    "conjugacy_normal_form",
    "conjugacy_obstruction",
    "elementary_abelian_group_ring",
    "families",
    "integral_group_ring",
    "is_conjugate",
    "is_locally_conjugate",
    "is_shift_equivalent",
    "load_survey",
    "order_of_matrices",
    "reduce_triangular",
    "shift_equivalence_classes",
    "shift_equivalence_obstruction",
    "survey",
    "theorems",
    "triangular_form",
]
