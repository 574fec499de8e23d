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
        "sage_tdring needs SageMath. If you have it, install this package with 'sage -pip install' and run "
        "it in 'sage'. Otherwise run 'pip install passagemath-standard' in a virtual environment (4.5 GB).",
        name=error.name,
    ) from None

from . import theorems
from .conjugacy import (
    conjugacy_classes,
    conjugacy_normal_form,
    conjugacy_obstruction,
    is_conjugate,
    is_locally_conjugate,
    reduce_triangular,
    triangular_form,
)
from .constructors import burnside_ring, elementary_abelian_group_ring, integral_group_ring, order_of_matrices
from .etale_algebra import EtaleAlgebra
from .number_ring import NumberRing
from .order import TotallyDegenerateOrder
from .ring import TotallyDegenerateRing
from .split_algebra import SplitAlgebra
from .surveys import families
from .surveys.results import load_survey
from .surveys.run import survey

__version__ = "0.2.0"

__all__ = [
    "EtaleAlgebra",
    "NumberRing",
    "SplitAlgebra",
    "TotallyDegenerateOrder",
    "TotallyDegenerateRing",
    "burnside_ring",
    "conjugacy_classes",
    "conjugacy_normal_form",
    "conjugacy_obstruction",
    "elementary_abelian_group_ring",
    "families",
    "integral_group_ring",
    "is_conjugate",
    "is_locally_conjugate",
    "load_survey",
    "order_of_matrices",
    "reduce_triangular",
    "survey",
    "theorems",
    "triangular_form",
]
