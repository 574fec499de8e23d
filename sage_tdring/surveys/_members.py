"""The members of a family, as jobs that can go to another process, and back."""

from __future__ import annotations

import pickle
from math import prod
from typing import Any

from sage.all import ZZ
from sage.rings.number_field.order import Order as SageOrder

from .._support import _polynomials
from .._support._boundary import in_pari_thread, require_pari
from .._support._display import brief
from ..algorithms._integers import remember_primes
from ..rings.etale_algebra import EtaleAlgebra
from ..rings.number_ring import NumberRing
from ..rings.order import Order
from ..rings.ring import TotallyDegenerateRing
from ..varieties._weil import looks_like_label
from ..varieties.isogeny_class import IsogenyClass
from ._format import Job


def _coordinates(element: Any, algebra: Any) -> tuple[Any, ...]:
    """Return the coefficients of an element in each field, one field after the other."""
    coordinates = []
    for part in algebra._space.parts(element._vector):
        if isinstance(part, tuple):
            coordinates += list(part)
        else:
            coordinates.append(part)
    return tuple(coordinates)


def _job_for_order(order: Order, proved: bool) -> Job:
    algebra = order.ambient()
    if isinstance(algebra, EtaleAlgebra):
        polynomials = tuple(tuple(map(int, f.list())) for f in algebra._factors)
    else:
        polynomials = ((0, 1),) * int(order.degree())
    basis = tuple(_coordinates(b, algebra) for b in order.basis())
    # Nothing in Z^n needs GRH.
    is_split = len(polynomials) == order.degree()
    # The pickle keeps what the basis does not say, such as the group of a group ring and the names of the fields.
    return Job(None, proof=proved or is_split, algebra=polynomials, basis=basis, pickled=pickle.dumps(order))


def _read(member: Any, proved: bool) -> Job:
    if isinstance(member, SageOrder):
        require_pari()
        member = NumberRing(member)
    if isinstance(member, IsogenyClass) or looks_like_label(member):
        return Job(None, proof=proved, label=member.strip() if isinstance(member, str) else member.label())
    if isinstance(member, NumberRing):
        # Its own ``defining_polynomial`` would need PARI's thread.
        K = member._ambient
        return Job(
            None, None, tuple(map(int, prod(K._factors, start=ZZ["x"].one()))), proved, factors=tuple(K._known_factors)
        )
    if isinstance(member, TotallyDegenerateRing):
        return Job(member._roots, factors=tuple(member._known_factors))
    if isinstance(member, Order):
        return _job_for_order(member, proved)
    if isinstance(member, (list, tuple)) or (chi := _polynomials.defining_polynomial(member)) is None:
        return Job(_polynomials.roots(member))
    if len(factors := _polynomials.separable_factors(_polynomials.require_integral(chi))) == chi.degree():
        return Job(tuple(-int(g[0]) for g in factors))
    return Job(None, None, tuple(map(int, chi.list())), proved)


def job_for(member: Any, position: int, proved: bool, in_memory: bool) -> Job:
    """Return the job for an order, its roots or its polynomial, or for an isogeny class or its label."""
    try:
        job = _read(member, proved)
    except Exception as error:
        # The member may be sound, so it gets no row that would stay in the file.
        if isinstance(error, RuntimeError) and not in_pari_thread():
            raise RuntimeError(
                f"member {position} of the family holds an object of PARI, which only the main thread may read; "
                "start the survey there, or convert the member there, for example to a polynomial of ZZ['x']"
            ) from None
        job = Job(None, f"{brief(member)}: {error}")
    return job._replace(position=position, in_memory=in_memory)


def subject_of(job: Job) -> Order | IsogenyClass:
    """Return the ring or the isogeny class of a job."""
    if job.label:
        return IsogenyClass(job.label)
    if job.pickled:
        return pickle.loads(job.pickled)
    remember_primes(job.factors)
    return NumberRing(ZZ["x"](list(job.polynomial))) if job.polynomial else TotallyDegenerateRing(job.roots)
