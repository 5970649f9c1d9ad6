from typing import Any

from numpy.typing import NDArray

class NarrowTerms:
    def __init__(self, flows: NDArray[Any], distances: NDArray[Any]) -> None: ...
