"""Equivalence of binary quadratic forms whose discriminant is no square, by Gauss's reduction. Nothing is factored.

See "Binary quadratic forms" in doc/common_methods.rst.
"""

from __future__ import annotations

from math import gcd, isqrt

from .._support._pari import pari
from ._linear import Gen, integers

Form = tuple[int, int, int]

# A cycle of indefinite forms is walked for about the time that the class group would take, and then given up.
_FEWEST_STEPS = 2000
_MOST_STEPS = 20000


class LongCycle(Exception):
    """The reduced forms are too many to decide by."""


def discriminant(f: Form) -> int:
    """Return ``b^2 - 4ac``."""
    return f[1] ** 2 - 4 * f[0] * f[2]


def _reduced(f: Form) -> tuple[Form, Gen]:
    form, change = pari.Qfb(*f).qfbredsl2()
    a, b, c = integers(form.Vec())[:3]
    return (a, b, c), change


def _neighbour(f: Form, root: int) -> tuple[Form, int]:
    """Return the next reduced form, which is ``f(-y, x + ty)``, and ``t``."""
    a, b, c = f
    t = (root + b) // (2 * abs(c)) * (1 if c > 0 else -1)
    return (c, 2 * c * t - b, a + t * (c * t - b)), t


def _product(steps: list[int]) -> Gen:
    """Return the change of variables of some steps to a neighbour. Halving keeps the factors of one size."""
    if not steps:
        return pari.matid(2)
    if len(steps) == 1:
        return pari.matrix(2, 2, [0, -1, 1, steps[0]])
    half = len(steps) // 2
    return _product(steps[:half]) * _product(steps[half:])


def _along_cycle(f: Form, g: Form) -> Gen | None:
    """Return what takes one reduced form to another. Each walks toward the other, so the shorter way is found."""
    D = discriminant(f)
    root = isqrt(D)
    most_steps = min(_MOST_STEPS, max(_FEWEST_STEPS, 2 ** (D.bit_length() // 5)))
    from_f = f
    from_g = g
    steps_from_f: list[int] = []
    steps_from_g: list[int] = []
    for _ in range(most_steps // 2):
        if from_f == g:
            return _product(steps_from_f)
        if from_g == f:
            return _product(steps_from_g) ** -1
        from_f, s = _neighbour(from_f, root)
        from_g, t = _neighbour(from_g, root)
        if from_f == f or from_g == g:
            return None
        steps_from_f.append(s)
        steps_from_g.append(t)
    raise LongCycle


def _divided(f: Form, content: int) -> Form:
    a, b, c = f
    return a // content, b // content, c // content


def _proper_equivalence(f: Form, g: Form) -> Gen | None:
    is_definite = discriminant(f) < 0
    content = gcd(*f)
    if gcd(*g) != content or (is_definite and f[0] * g[0] < 0):
        return None
    # PARI reduces only primitive forms, and of the definite ones only the positive.
    if is_definite and f[0] < 0:
        content = -content
    reduced_f, to_reduced_f = _reduced(_divided(f, content))
    reduced_g, to_reduced_g = _reduced(_divided(g, content))
    if is_definite:
        between = pari.matid(2) if reduced_f == reduced_g else None
    else:
        between = _along_cycle(reduced_f, reduced_g)
    if between is None:
        return None
    return to_reduced_f * between * to_reduced_g**-1


def equivalence(f: Form, g: Form, *, special: bool) -> Gen | None:
    """Return a unimodular ``M`` with ``f(Mv) = det(M) g(v)``, for forms of one discriminant, if there is one.

    Its determinant is 1 if it can be, and with ``special`` it must be. This may raise ``LongCycle``.
    """
    M = _proper_equivalence(f, g)
    if M is not None or special:
        return M
    # This form is -g(x, -y).
    a, b, c = g
    M = _proper_equivalence(f, (-a, b, -c))
    if M is None:
        return None
    return M * pari.matrix(2, 2, [1, 0, 0, -1])
