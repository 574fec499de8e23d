"""Sage's types, by the names that annotations use."""

from sage.modules.free_module import FreeModule_generic as FreeModule
from sage.rings.complex_mpfr import ComplexNumber
from sage.rings.infinity import PlusInfinity
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Matrix
from sage.structure.element import Vector as SageVector

__all__ = ["ComplexNumber", "FreeModule", "Matrix", "PlusInfinity", "Polynomial", "RealNumber", "SageVector"]
