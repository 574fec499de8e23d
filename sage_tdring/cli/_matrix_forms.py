"""The forms in which systems print a matrix. Each is recognised from end to end; what is left over is an error."""

from __future__ import annotations

import re

from .._support._display import brief
from .._support._parsing import plain
from ._cells import Cells, check_size, split_row

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_INNERMOST = re.compile(r"\[[^\[\](){}]*\]|\([^\[\](){}]*\)|\{[^\[\](){}]*\}")

_ENVIRONMENT = re.compile(
    r"(?P<before>.*?)\\begin\s*\{(?P<name>[^{}]*)\}(?P<body>.*?)\\end\s*\{(?P=name)\}(?P<after>.*)", re.DOTALL
)
_ENVIRONMENTS = {"array", "matrix", "pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "psmallmatrix", "bsmallmatrix"}
_DELIMITERS = {("", ""), ("(", ")"), ("[", "]")}
_END_OF_ROW = re.compile(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\cr\b")
_RULE_OR_SPACE = re.compile(r"\\hline|\\noalign\{\\medskip\}|\\phantom\{-\}")

_CALL = re.compile(r"(?P<function>[A-Za-z][\w.]*)\s*\((?P<arguments>.*)\)", re.DOTALL)
_CONSTRUCTOR = re.compile(r"((np|numpy|sp|sympy|sage\.all)\.)?(matrix|(Immutable)?Matrix|[Mm]at|(as)?array|asmatrix)")
_RING = re.compile(r"ZZ|QQ|(Integers|IntegerRing|Rationals|RationalField)(\(\))?")
# These say how the entries are stored, and change none.
_STORAGE = re.compile(r"dtype=(np\.|numpy\.)?(u?int[0-9]*|object|float|float64)|(sparse|immutable)=(True|False)")

_SIZE = r"(?P<height>[0-9]+)\*(?P<width>[0-9]+) "
_JULIA_TYPE = r"(?:Matrix\{[\w{}]+\}|Array\{[\w{}]+, ?2\})"
# Julia prints a transpose with its rows and columns already exchanged.
_JULIA_HEADING = re.compile(
    rf"{_SIZE}(?:{_JULIA_TYPE}|(?:transpose|adjoint)\(::{_JULIA_TYPE}\) with eltype [\w{{}}]+):"
)
_MATLAB_HEADING = re.compile(rf"{_SIZE}u?int[0-9]+ matrix")


def _outside(text: str) -> ValueError:
    return ValueError(f"there is text outside the brackets, {brief(text.strip())}; give the matrix alone")


def latex_cells(text: str) -> Cells:
    """Return the cells of one of LaTeX's matrices, or of an array."""
    found = _ENVIRONMENT.fullmatch(text)
    if not found:
        raise ValueError("the LaTeX environment is not closed")
    if found["name"] in ("vmatrix", "Vmatrix"):
        raise ValueError(f"{found['name']} stands for a determinant or a norm; write pmatrix")
    if found["name"] not in _ENVIRONMENTS:
        raise ValueError(f"the LaTeX environment {brief(found['name'])} is not a matrix")
    before = plain(found["before"])
    after = plain(found["after"]).rstrip(".,; ")
    if (before, after) not in _DELIMITERS:
        raise _outside(f"{before} ... {after}")
    body = found["body"]
    if found["name"] == "array":
        body = re.sub(r"^\s*\{[lcr| ]*\}", "", body)
    rows = [plain(row) for row in _END_OF_ROW.split(_RULE_OR_SPACE.sub("", body))]
    return [row.split("&") for row in rows if row]


def _bracketed_rows(text: str) -> list[str] | None:
    """Return what the brackets hold, if the text is nothing but a list of rows in brackets."""
    rows = [row[1:-1] for row in _INNERMOST.findall(text)]
    between = _INNERMOST.split(text)
    if rows and all(gap.strip() in ("", ",") for gap in between):
        return rows
    return None


def bracket_cells(text: str) -> Cells:
    """Return the cells of ``[1, 2; 3, 4]``, of ``[[1, 2], [3, 4]]``, or of rows that have their own brackets."""
    if _INNERMOST.fullmatch(text):
        rows = re.split(r"[;\n]", text[1:-1])
        return [split_row(row) for row in rows if row.strip()]
    if re.fullmatch(r"\(\s*\[\s*\[[^()]*\)", text):
        text = text[1:-1].strip()
    listed = _bracketed_rows(text)
    if listed is None and _CLOSING.get(text[:1]) == text[-1:]:
        if re.search(r",[^\[\]]*\] +\[", text):
            raise ValueError("Julia reads lists without a comma between them as columns; put commas between the rows")
        listed = _bracketed_rows(text[1:-1])
    if listed is None:
        if left_over := _INNERMOST.sub("", text).strip("[](){}, \n"):
            raise _outside(left_over)
        raise ValueError("the brackets do not enclose one list of rows")
    # Maple prints an empty row between two rows, and Sage a rule where a matrix is subdivided.
    rows = [row for row in listed if not re.fullmatch(r" +|-[-+]+", row)]
    if text.startswith("[") and "," not in text:
        rows = [row.replace("|", " ") for row in rows]
    return [split_row(" ".join(row.split())) for row in rows]


def _split_arguments(text: str) -> list[str]:
    arguments = []
    start = 0
    depth = 0
    for sign in re.finditer(r"[,\[\](){}]", text):
        if sign[0] in _CLOSING:
            depth += 1
        elif sign[0] != ",":
            depth -= 1
        elif depth == 0:
            arguments.append(text[start : sign.start()].strip())
            start = sign.end()
        if depth < 0:
            raise _outside(text[sign.end() :] + ")")
    return [*arguments, text[start:].strip()]


def _in_rows(items: list[str], height: int) -> Cells:
    if height == 0 or len(items) % height:
        raise ValueError(f"{len(items)} entries do not fill a matrix of size {height}")
    width = len(items) // height
    return [items[k * width : (k + 1) * width] for k in range(height)]


def _r_call_cells(arguments: list[str]) -> Cells:
    """Return the cells of R's ``matrix(c(...), nrow, ncol, byrow)``, which fills the columns first."""
    data, *options = arguments
    sizes = []
    by_row = False
    for option in options:
        option = "".join(option.split())
        if size := re.fullmatch(r"(?:nrow=|ncol=)?([0-9]{1,9})", option):
            sizes.append(int(size[1]))
        elif option in ("byrow=TRUE", "byrow=T"):
            by_row = True
        elif option not in ("byrow=FALSE", "byrow=F"):
            raise ValueError(f"the argument {brief(option)} is not understood")
    if len(set(sizes)) != 1 or len(sizes) > 2:
        raise ValueError("the call must give the size of a square matrix")
    n = sizes[0]
    items = [item.strip().removesuffix("L") for item in data[2:-1].split(",")]
    cells = _in_rows(items, n)
    check_size(cells, n, n)
    if by_row:
        return cells
    return [list(column) for column in zip(*cells)]


def call_cells(text: str) -> Cells | None:
    """Return the cells of a call such as ``matrix(ZZ, 2, 2, [1, 2, 3, 4])``, or ``None`` if the text is no call."""
    call = _CALL.fullmatch(text)
    if not call or "\n" in text[: call.start("arguments")]:
        return None
    if not _CONSTRUCTOR.fullmatch(call["function"]):
        raise ValueError(f"the function {brief(call['function'])} is not evaluated; give the matrix that it returns")
    arguments = _split_arguments(call["arguments"])
    if call["function"] == "matrix" and re.fullmatch(r"c\([^()]*\)", arguments[0]):
        return _r_call_cells(arguments)
    while len(arguments) > 1 and _STORAGE.fullmatch("".join(arguments[-1].split())):
        arguments.pop()
    *options, data = arguments
    if options and _RING.fullmatch(options[0]):
        del options[0]
    if call["function"] == "Mat" and not options and data[:1] not in _CLOSING:
        # This is how GP prints a matrix with one entry.
        return [[data]]
    if data[:1] not in _CLOSING:
        raise ValueError(f"the last argument must be the list of entries, not {brief(data)}")
    for position, option in enumerate(options):
        if position > 1 or not re.fullmatch("[0-9]{1,9}", option):
            raise ValueError(f"the argument {brief(option)} is neither a size nor the ring of integers or rationals")
    if not options:
        return bracket_cells(data)
    sizes = list(map(int, options))
    if _INNERMOST.fullmatch(data) and ";" not in data:
        cells = _in_rows(split_row(" ".join(data[1:-1].split())), sizes[0])
    else:
        cells = bracket_cells(data)
    check_size(cells, sizes[0], sizes[-1])
    return cells


def _r_display_cells(labels: list[str], lines: list[str]) -> Cells:
    if labels != [f"[,{k}]" for k in range(1, len(labels) + 1)]:
        raise ValueError("the columns are not numbered from [,1] on")
    cells = []
    for number, line in enumerate(lines, 1):
        label, *row = line.split()
        if label != f"[{number},]":
            raise ValueError(f"row {number} does not start with [{number},]; print the matrix in one piece")
        cells.append(row)
    check_size(cells, len(lines), len(labels))
    return cells


def display_cells(text: str) -> Cells | None:
    """Return the cells below the heading that Julia, MATLAB or R prints, or ``None`` if there is no such heading."""
    heading, _, body = text.partition("\n")
    heading = heading.strip()
    lines = [line for line in body.splitlines() if line.strip()]
    if scale := re.match(r"[0-9.]+e[-+][0-9]+\s*\*", heading):
        raise ValueError(f"MATLAB rounds the entries below the scale {brief(scale[0])}; print them with mat2str")
    if heading.startswith("[,"):
        return _r_display_cells(heading.split(), lines)
    size = _JULIA_HEADING.fullmatch(heading) or _MATLAB_HEADING.fullmatch(heading)
    if not size:
        return None
    # Julia writes 1//2 for a half.
    cells = [line.replace("//", "/").split() for line in lines]
    check_size(cells, int(size["height"]), int(size["width"]))
    return cells
