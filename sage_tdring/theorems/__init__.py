r"""
The results of the paper, executable

Each function follows the statement it cites in Hambardzumyan and Papikian, *On ideal class
groups of totally degenerate number rings*, and not the package's algorithms for class
groups or monoids. :func:`.compare` sets the two side by side. A ring may be given by its roots.
Where the paper stops at small degrees, Theorems A and C of :doc:`beyond/index` continue it.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing, theorems
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: theorems.class_number(R), R.class_number()
    (24, 24)
    sage: theorems.compare(R).all_agree()
    True
"""

from .comparison import compare
from .cubic import coprime_cubic_groups, cubic_groups, cubic_ideal, cubic_matrix, psi, psi_map
from .formulas import (
    class_number,
    class_number_liminf,
    class_number_limsup,
    delta,
    fixed_point_bound,
    monoid_size,
    monoid_size_formula,
    phi_delta,
    rho,
    unit_group,
    zeta_residue,
)
from .quadratic import quadratic_ideal, quadratic_map, quadratic_product, quadratic_representatives
from .residues import residue_units
from .structure import class_group_structure, congruence_ring

__all__ = [
    "class_group_structure",
    "class_number",
    "class_number_liminf",
    "class_number_limsup",
    "compare",
    "congruence_ring",
    "coprime_cubic_groups",
    "cubic_groups",
    "cubic_ideal",
    "cubic_matrix",
    "delta",
    "fixed_point_bound",
    "monoid_size",
    "monoid_size_formula",
    "phi_delta",
    "psi",
    "psi_map",
    "quadratic_ideal",
    "quadratic_map",
    "quadratic_product",
    "quadratic_representatives",
    "residue_units",
    "rho",
    "unit_group",
    "zeta_residue",
]
