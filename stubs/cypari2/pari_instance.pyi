from collections.abc import Callable

from .gen import Gen

class Pari:
    def __call__(self, value: object) -> Gen: ...
    def stacksizemax(self) -> int: ...
    def version(self) -> tuple[int, ...]: ...
    Qfb: Callable[..., Gen]
    chinese: Callable[..., Gen]
    cmp: Callable[..., Gen]
    getrand: Callable[..., Gen]
    matid: Callable[..., Gen]
    matrix: Callable[..., Gen]
    setrand: Callable[..., Gen]
