"""What the command line prints. A report yields each fact as soon as it is known."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from sage.all import Integer

from .._support._display import brief_integer, brief_join, group_notation
from .._support._progress import watched
from ..varieties.isogeny_class import IsogenyClass

# Entries for JSON, and the line for people if there is one.
Report = Iterator[tuple[dict[str, Any], str | None]]

# Without --full, the slow parts of a report are left out past these degrees.
_GENERATORS_DEGREE = 12
_MONOID_DEGREE = 120
_NUMBER_RING_MONOID_DEGREE = 12
_LONGEST_POLYNOMIAL = 100
_SKIPPED = "not computed at this degree; use --full"


def _json(value: Any) -> str:
    """Like ``json.dumps``, which refuses integers of more than 4,300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_json, value)) + "]"
    if isinstance(value, Integer):
        return str(value)
    return json.dumps(value)


def _number(n: Any, full: bool) -> str:
    if full:
        return str(n)
    return brief_integer(n)


def _structure(orders: Any, full: bool) -> str:
    if not orders:
        return "trivial"
    if full:
        return " x ".join(f"C{d}" for d in orders)
    return group_notation(orders)


def _definition_report(R: Any, roots: Any, full: bool) -> Report:
    chi = str(R.defining_polynomial())
    yield {"roots": roots, "polynomial": chi, "degree": R.degree()}, None
    if full or len(chi) < _LONGEST_POLYNOMIAL:
        yield {}, f"R = Z[x]/({chi})"
    else:
        yield {}, "R = Z[x]/(chi)"
    if roots:
        if full:
            yield {}, f"roots = {', '.join(map(str, roots))}"
        else:
            yield {}, f"roots = {brief_join(roots)}"
        yield {"delta": R.delta()}, f"Delta = {_number(R.delta(), full)}"
    else:
        yield {}, f"discriminant = {_number(R.discriminant(), full)}"
        yield {"delta": R.index()}, f"index in the maximal order = {_number(R.index(), full)}"
    yield {"discriminant": R.discriminant()}, None


def _class_group_report(R: Any, full: bool, proof: bool) -> Report:
    G = R.class_group(proof=proof)
    orders = G.gens_orders()
    yield {"class_number": G.order()}, f"|Cl(R)| = {_number(G.order(), full)}"
    yield {"class_group": orders}, f"Cl(R) = {_structure(orders, full)}"
    if not full and R.degree() > _GENERATORS_DEGREE:
        yield {"generators": None}, f"  generators: {_SKIPPED}"
        return
    ideals = []
    for k, order in enumerate(orders):
        generators = list(map(str, G.gen(k).ideal().gens()))
        ideals.append(generators)
        yield {}, f"  generator of order {_number(order, full)}: ({', '.join(generators)})"
    yield {"generators": ideals}, None


def ring_report(R: Any, full: bool, proof: bool) -> Report:
    """Report on Z[x]/(chi)."""
    if hasattr(R, "roots"):
        roots = R.roots()
        largest_degree = _MONOID_DEGREE
    else:
        roots = None
        largest_degree = _NUMBER_RING_MONOID_DEGREE
    yield from _definition_report(R, roots, full)
    assumes_grh = not (proof or roots)
    yield {"assumes_grh": assumes_grh}, None
    if assumes_grh:
        yield {}, "The class group and the monoid assume GRH; --proof removes that."
    yield from _class_group_report(R, full, proof)
    if full or R.degree() <= largest_degree:
        size = R.ideal_class_monoid(proof=proof).cardinality()
        yield {"monoid_size": size}, f"|ICM(R)| = {_number(size, full)}"
    else:
        yield {"monoid_size": None}, f"|ICM(R)|: {_SKIPPED}"


def isogeny_report(X: IsogenyClass, proof: bool) -> Report:
    """Report on an isogeny class."""
    h = X.weil_polynomial()
    g = X.dimension()
    q = X.field_order()
    if X.is_ordinary():
        kind = "ordinary"
    else:
        kind = "not ordinary"
    facts = {"label": X.label(), "dimension": g, "q": q, "ordinary": X.is_ordinary()}
    yield facts, f"Isogeny class {X.label()}: dimension {g} over F_{q}, {kind}"
    yield {"polynomial": str(h)}, f"Weil polynomial = {h}"
    yield {"points": h(1)}, f"points = {h(1)}"
    yield {"assumes_grh": not proof}, None
    if not proof:
        yield {}, "The counts assume GRH; --proof removes that."
    count = X.cardinality()
    yield {"varieties": count}, f"varieties = {count}"
    try:
        count = X.polarized().cardinality()
    except NotImplementedError as cause:
        yield {"principally_polarized": None}, f"principally polarized: not computed, since {cause}"
    else:
        yield {"principally_polarized": count}, f"principally polarized = {count}"


def conjugacy_report(group: str, n: int, witness: Any, obstruction: Any, as_json: bool) -> Report:
    """Report on two matrices, given the witness or else the obstruction."""
    name = f"{group}_{n}(Z)"
    if obstruction is None:
        yield {"conjugate": True, "group": group}, f"A and B are conjugate in {name}: P A = B P for P ="
        yield {"witness": list(map(list, witness)), "obstruction": None, "assumes_grh": False}, witness.str()
        return
    yield {"conjugate": False, "group": group, "witness": None}, f"A and B are not conjugate in {name}."
    yield from _obstruction_report(obstruction, as_json)


def shift_report(obstruction: Any, witness: Any, as_json: bool) -> Report:
    """Report on shift equivalence, given the obstruction or else the witness."""
    if obstruction is not None:
        yield {"shift_equivalent": False, "witness": None}, None
        yield from _obstruction_report(obstruction, as_json)
        return
    R, S, lag = witness
    yield (
        {"shift_equivalent": True},
        f"A and B are shift equivalent over Z, with lag {lag}: R A = B R and S R = A^{lag} for",
    )
    found = {"R": list(map(list, R)), "S": list(map(list, S)), "lag": lag}
    yield {"witness": found, "obstruction": None, "assumes_grh": False}, f"R =\n{R.str()}\nS =\n{S.str()}"


def _obstruction_report(obstruction: Any, as_json: bool) -> Report:
    yield {}, repr(obstruction)
    if not as_json:
        # The prime may take factoring.
        return
    factor = obstruction.factor and str(obstruction.factor)
    fields = {"kind": obstruction.kind, "method": obstruction.method, "prime": obstruction.prime, "factor": factor}
    yield {"obstruction": {**fields, "sentence": repr(obstruction)}, "assumes_grh": obstruction.assumes_grh}, None


def print_report(report: Report, as_json: bool) -> None:
    """Print the lines one by one, or else one JSON object at the end."""
    facts: dict[str, Any] = {}
    if as_json:
        # Nothing is printed until the end, so a slow report shows its progress.
        report = iter(watched(report, None, desc="facts"))
    for entries, line in report:
        facts |= entries
        if line is not None and not as_json:
            print(line, flush=True)
    if as_json:
        print(_json(facts))
