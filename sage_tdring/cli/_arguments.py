"""Reading the arguments of the command line, and choosing the report."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from typing import Any

from sage.all import QQ

from .._support import _matrices, _polynomials
from .._support._display import brief
from .._support._parsing import has_variable, parse_roots, plain
from .._version import __version__
from ..matrices import shift_equivalence
from ..matrices.conjugacy import _answer
from ..rings.number_ring import NumberRing
from ..rings.ring import TotallyDegenerateRing
from ..varieties._weil import WeilPolynomial, looks_like_label
from ..varieties.isogeny_class import IsogenyClass
from ._matrix_text import is_file, read_matrix
from ._reports import Report, conjugacy_report, isogeny_report, print_report, ring_report, shift_report

# Class groups are proved unasked if every factor has a smaller discriminant.
_QUICK_PROOF = 2**40
_SURELY_A_MATRIX = re.compile(r"\\begin\s*\{(array|\w*matrix)\}|([Mm]at|[Mm]atrix|array)\s*\(|\[\s*\[[^\[\]]*,")
_FLAGS = {
    "--json": "print one JSON object, with every digit",
    "--full": "leave nothing out, however slow or long",
    "--proof": "never assume GRH, however slow that is",
    "--conjugate": "the arguments are two matrices, typed or in files",
    "--shift": "ask whether two matrices, of any sizes, are shift equivalent over Z",
    "--sl": "ask for a conjugating matrix of determinant 1",
    "--sp": "ask for a symplectic one, for the form [[0, 1], [-1, 0]] in blocks",
}


def _wants_proof(options: Any, chi: Any) -> bool:
    return options.proof or all(abs(g.discriminant()) < _QUICK_PROOF for g, _ in _polynomials.factors(chi))


def _is_one_term(word: str) -> bool:
    return not re.search(r"[-+]", word[1:])


def _continues(earlier: Sequence[str], word: str) -> bool:
    """Return whether a word goes on with a polynomial that the shell has split at its spaces."""
    last = earlier[-1]
    if last.endswith(tuple("+-*/^=([{")) or word.startswith(tuple("*/^=:)]}")) or word in ("+", "-"):
        return True
    if word.startswith(("+", "-")):
        return _is_one_term(last) and _is_one_term(word)
    follows_sign = len(earlier) > 1 and earlier[-2] in ("+", "-")
    is_coefficient = follows_sign and last.isdigit()
    return is_coefficient and _is_one_term(word)


def _joined(words: Sequence[str]) -> str:
    """Return the words as one text: a list of roots, or one polynomial."""
    text = " ".join(words)
    if has_variable(text):
        pieces = [piece for piece in map(plain, words) if piece]
        for k in range(1, len(pieces)):
            if not _continues(pieces[:k], pieces[k]):
                pair = f"{brief(pieces[k - 1])} and {brief(pieces[k])}"
                raise ValueError(f"{pair} are separate arguments; give one polynomial, in quotes")
    return text


def _on_ring(words: Sequence[str], options: Any) -> Report:
    if len(words) == 1 and looks_like_label(words[0]):
        proof = _wants_proof(options, WeilPolynomial(words[0]).h)
        return isogeny_report(IsogenyClass(words[0], proof=proof), proof)
    data = parse_roots(_joined(words))
    if isinstance(data, list):
        return ring_report(TotallyDegenerateRing(data), options.full, True)
    return ring_report(NumberRing(data), options.full, _wants_proof(options, data))


def _on_shifts(words: Sequence[str], options: Any) -> Report:
    if options.sl or options.sp or options.conjugate:
        raise ValueError("--shift asks another question than --sl, --sp and --conjugate; give one of them")
    A = _matrices.square_matrix(read_matrix(words[0]))
    B = _matrices.square_matrix(read_matrix(words[1]))
    proof = _wants_proof(options, A.charpoly())
    obstruction, witness = shift_equivalence._answer(A, B, proof=proof, witness=True)
    return shift_report(obstruction, witness, options.json)


def _group(options: Any) -> str:
    if options.sl and options.sp:
        raise ValueError("--sl and --sp name different groups; give one of them")
    if options.sl:
        return "SL"
    if options.sp:
        return "Sp"
    return "GL"


def _on_matrices(words: Sequence[str], options: Any) -> Report:
    if len(words) != 2:
        raise ValueError(f"two matrices are needed, each in quotes or in a file, not {len(words)} arguments")
    group = _group(options)
    if options.shift:
        return _on_shifts(words, options)
    A = _matrices.square_matrix(read_matrix(words[0]), QQ)
    B = _matrices.square_matrix(read_matrix(words[1]), QQ)
    proof = _wants_proof(options, (A * A.denominator()).charpoly())
    obstruction, witness = _answer(A, B, group, proof=proof, witness=True, explain=True)
    return conjugacy_report(group, A.nrows(), witness, obstruction, options.json)


def _may_be_a_matrix(word: str) -> bool:
    has_rows = re.search(r"[\[{]\s*[\[{]|;|\n", word)
    is_numbers = re.fullmatch(r"[-+0-9,]+", word)
    return bool(has_rows) or (is_file(word) and not is_numbers)


def _asks_about_matrices(words: Sequence[str], options: Any) -> bool:
    if options.conjugate or options.sl or options.sp or options.shift:
        return True
    if any(_SURELY_A_MATRIX.search(word) for word in words):
        return True
    return len(words) == 2 and any(map(_may_be_a_matrix, words))


def _report(words: Sequence[str], options: Any) -> Report:
    for word in words:
        if word.startswith("--"):
            raise ValueError(f"unknown option {word!r}; see --help")
    if _asks_about_matrices(words, options):
        return _on_matrices(words, options)
    return _on_ring(words, options)


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sage-tdring",
        usage="%(prog)s [options] ROOT [ROOT ...] | POLYNOMIAL | LABEL | MATRIX MATRIX",
        description='Report on Z[x]/(chi), given by roots (0 5 12, or -3,4) or a polynomial ("x^3 - 16"); '
        "on an isogeny class of abelian varieties, given by its label (2.101.k_dy); "
        'or decide whether two matrices ("[[1,1],[0,1]]", or a file) are conjugate over Z.',
        allow_abbrev=False,
    )
    for flag, text in _FLAGS.items():
        parser.add_argument(flag, action="store_true", help=text)
    parser.add_argument("--version", action="version", version=__version__)
    # The input is whatever is not a flag, since argparse would take "-3,4" for one.
    flags = {*_FLAGS, "--version", "--help", "-h"}
    options = parser.parse_args([word for word in arguments if word in flags])
    words = [word for word in arguments if word not in {*flags, "--"}]
    try:
        print_report(_report(words, options), options.json)
    except (TypeError, ValueError) as error:
        print(f"sage_tdring: {error}", file=sys.stderr)
        return 2
    except (MemoryError, NotImplementedError) as error:
        print(f"sage_tdring: {error}", file=sys.stderr)
        return 3
    return 0
