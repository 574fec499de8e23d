"""How a value is written in a table and in a CSV file."""

from __future__ import annotations

from typing import Any

from sage.all import QQ, Infinity, Integer, LatexExpr, Rational, latex
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class

from .._support._display import brief_join, brief_rational, group_notation, runs
from .._support._tables import Formula, in_formula, in_spreadsheet
from ._format import Job


def _whole_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, tuple):
        return "[" + ", ".join(map(_whole_text, value)) + "]"
    return str(value)


def csv_cell(value: Any) -> str:
    """Return a value with all its digits. Of what starts with a sign, a spreadsheet may evaluate only a number."""
    if isinstance(value, (Integer, Rational, float)):
        return str(value)
    return in_spreadsheet(_whole_text(value))


def _number(q: Any) -> str:
    text = brief_rational(q)
    is_abbreviated = "..." in text
    if is_abbreviated or text.isdigit():
        return text
    return Formula(text, latex(q))


def _group(orders: Any) -> Formula:
    """Return the abelian group with these cyclic factors, of which 0 stands for an infinite one."""
    factors = []
    for order, count in runs(orders):
        if order:
            factor = f"C_{{{order}}}"
        else:
            factor = r"\Bold{Z}"
        if count > 1:
            factor += f"^{{{count}}}"
        factors.append(factor)
    return Formula(_list(orders), r" \times ".join(factors) or "1")


def _list(items: tuple[Any, ...]) -> str:
    text = f"[{brief_join(items, table_cell)}]"
    if not any(isinstance(table_cell(item), Formula) for item in items):
        return text
    source = brief_join(items, lambda item: in_formula(table_cell(item)), dots=r"\ldots")
    return Formula(text, rf"\left[{source}\right]")


def _is_list_of_orders(value: Any) -> bool:
    return isinstance(value, tuple) and all(isinstance(d, Integer) and d >= 0 for d in value)


def table_cell(value: Any, notation: str | None = None) -> str:
    """Return the text of a value, which is a ``Formula`` if the value is mathematics."""
    if notation == "group" and _is_list_of_orders(value):
        return _group(value)
    if notation == "cardinality" and value == str(Infinity):
        return table_cell(Infinity)
    if isinstance(value, LatexExpr):
        return Formula(value, value)
    if value is None or isinstance(value, (str, bool)):
        return _whole_text(value)
    if isinstance(value, tuple):
        return _list(value)
    if isinstance(value, (Integer, Rational)):
        return _number(value)
    if isinstance(value, AbelianGroup_class):
        return Formula(group_notation(value.gens_orders()), _group(value.gens_orders()).source)
    text = " ".join(str(value).split())
    if hasattr(value, "_latex_") or (isinstance(value, float) and not text.replace(".", "").isdigit()):
        return Formula(text, latex(value))
    return text


def _quotient(ring: str, f: Any) -> Formula:
    return Formula(f"{ring}[x]/({f})", rf"\Bold{{{ring}}}[x]/({latex(f)})")


def _joined(parts: list[str], in_text: str, in_latex: str) -> Formula:
    return Formula(brief_join(parts, str, in_text), brief_join(parts, in_formula, in_latex, r"\ldots"))


def _algebra(polynomials: list[Any]) -> Formula:
    n = len(polynomials)
    if all(f.degree() == 1 for f in polynomials):
        return Formula(f"Q^{n}", rf"\Bold{{Q}}^{{{n}}}")
    fields: list[str] = []
    for f in polynomials:
        if f.degree() == 1:
            fields.append(Formula("Q", r"\Bold{Q}"))
        else:
            fields.append(_quotient("Q", f))
    return _joined(fields, " x ", r" \times ")


def _element(vector: tuple[Any, ...], polynomials: list[Any]) -> str:
    """Return an element by its value in each field."""
    values = []
    start = 0
    for f in polynomials:
        value = QQ["x"](list(vector[start : start + f.degree()]))
        if value.is_constant():
            values.append(_number(value[0]))
        else:
            values.append(table_cell(value))
        start += f.degree()
    if len(values) == 1:
        return values[0]
    inside = _joined(values, ", ", ", ")
    return Formula(f"({inside})", f"({inside.source})")


def order_cell(job: Job) -> str:
    """Return the order of a row, in whichever way it was given."""
    if job.polynomial:
        return _quotient("Z", QQ["x"](list(job.polynomial)))
    if job.roots:
        return f"roots {_list(job.roots)}"
    if not (job.algebra and job.basis):
        return job.label or ""
    polynomials = [QQ["x"](list(f)) for f in job.algebra]
    algebra = _algebra(polynomials)
    basis = _joined([_element(vector, polynomials) for vector in job.basis], ", ", ", ")
    return Formula(f"<{basis}> in {algebra}", rf"\langle {basis.source} \rangle \subset {algebra.source}")
