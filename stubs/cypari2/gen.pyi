from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

# PARI converts its arguments itself, so only the name of a method and its result are checked.
_Method: TypeAlias = Callable[..., Gen]

class Gen:
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Gen]: ...
    def __getitem__(self, index: object) -> Gen: ...
    def __setitem__(self, index: object, value: object) -> None: ...
    def __call__(self, *arguments: object) -> Gen: ...
    def __int__(self) -> int: ...
    def __index__(self) -> int: ...
    def __float__(self) -> float: ...
    def __neg__(self) -> Gen: ...
    def __abs__(self) -> Gen: ...
    def __lt__(self, other: object) -> bool: ...
    def __le__(self, other: object) -> bool: ...
    def __gt__(self, other: object) -> bool: ...
    def __ge__(self, other: object) -> bool: ...
    def __add__(self, other: object) -> Gen: ...
    def __radd__(self, other: object) -> Gen: ...
    def __sub__(self, other: object) -> Gen: ...
    def __rsub__(self, other: object) -> Gen: ...
    def __mul__(self, other: object) -> Gen: ...
    def __rmul__(self, other: object) -> Gen: ...
    def __truediv__(self, other: object) -> Gen: ...
    def __rtruediv__(self, other: object) -> Gen: ...
    def __floordiv__(self, other: object) -> Gen: ...
    def __rfloordiv__(self, other: object) -> Gen: ...
    def __mod__(self, other: object) -> Gen: ...
    def __rmod__(self, other: object) -> Gen: ...
    def __pow__(self, other: object) -> Gen: ...
    def __rpow__(self, other: object) -> Gen: ...
    def __lshift__(self, other: object) -> Gen: ...
    def __rshift__(self, other: object) -> Gen: ...
    def type(self) -> str: ...
    def nrows(self) -> int: ...
    def ncols(self) -> int: ...
    def python_list_small(self) -> list[int]: ...
    def sage(self) -> Any: ...
    abs: _Method
    bid_get_cyc: _Method
    bid_get_gen: _Method
    bnf_get_cyc: _Method
    bnf_get_gen: _Method
    bnf_get_no: _Method
    bnf_get_reg: _Method
    bnf_get_tu: _Method
    bnfcertify: _Method
    bnfinit: _Method
    bnfisprincipal: _Method
    bnfunits: _Method
    bnrclassfield: _Method
    ceil: _Method
    centerlift: _Method
    charpoly: _Method
    Col: _Method
    Colrev: _Method
    concat: _Method
    content: _Method
    denominator: _Method
    exponent: _Method
    factor: _Method
    factormod: _Method
    factorpadic: _Method
    ffgen: _Method
    fflog: _Method
    ffprimroot: _Method
    floor: _Method
    gcd: _Method
    gcdext: _Method
    getattr: _Method
    idealadd: _Method
    idealaddtoone: _Method
    idealappr: _Method
    idealchinese: _Method
    idealcoprime: _Method
    idealdiv: _Method
    idealfactorback: _Method
    idealhnf: _Method
    idealinv: _Method
    ideallog: _Method
    idealmul: _Method
    idealpow: _Method
    idealprimedec: _Method
    idealstar: _Method
    idealval: _Method
    imag: _Method
    issquarefree: _Method
    lex: _Method
    lfun: _Method
    lift: _Method
    Mat: _Method
    matconcat: _Method
    matdet: _Method
    matdetint: _Method
    matdiagonal: _Method
    mathnf: _Method
    mathnfmod: _Method
    mathnfmodid: _Method
    matimage: _Method
    matindexrank: _Method
    matinverseimage: _Method
    matker: _Method
    matkerint: _Method
    matrank: _Method
    matreduce: _Method
    matrixqz: _Method
    matsnf: _Method
    matsolve: _Method
    matsupplement: _Method
    mattranspose: _Method
    minpoly: _Method
    Mod: _Method
    nextprime: _Method
    nf_get_diff: _Method
    nf_get_pol: _Method
    nf_get_sign: _Method
    nf_get_zk: _Method
    nfalgtobasis: _Method
    nfbasistoalg: _Method
    nfeltembed: _Method
    nfeltmul: _Method
    nfeltnorm: _Method
    nfeltpow: _Method
    nfeltsign: _Method
    nfeltval: _Method
    nffactorback: _Method
    nfgaloisconj: _Method
    nfhnf: _Method
    nfinit: _Method
    nfisisom: _Method
    nfnewprec: _Method
    nfrootsof1: _Method
    norm: _Method
    norml2: _Method
    normlp: _Method
    numerator: _Method
    Pol: _Method
    polcoef: _Method
    poldegree: _Method
    poldisc: _Method
    poliscyclo: _Method
    polisirreducible: _Method
    Polrev: _Method
    polrecip: _Method
    polroots: _Method
    polrootsmod: _Method
    polrootsreal: _Method
    polsturm: _Method
    polsym: _Method
    pr_get_f: _Method
    pr_get_gen: _Method
    precprime: _Method
    qfbredsl2: _Method
    qfeval: _Method
    qfgaussred: _Method
    qfisom: _Method
    qflll: _Method
    qflllgram: _Method
    qfsign: _Method
    real: _Method
    round: _Method
    sign: _Method
    sqrt: _Method
    sqrtnint: _Method
    subst: _Method
    trace: _Method
    valuation: _Method
    variable: _Method
    Vec: _Method
    vecextract: _Method
    vecprod: _Method
    Vecrev: _Method
    Vecsmall: _Method
    vecsum: _Method
    znlog: _Method
    znorder: _Method
    znprimroot: _Method
    znstar: _Method
