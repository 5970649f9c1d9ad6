from typing import Any

from numpy.typing import NDArray

from hhmbo._core.qap.terms import Terms

class Breeder:
    def __init__(self, terms: Terms, kinds: NDArray[Any] | None) -> None: ...
