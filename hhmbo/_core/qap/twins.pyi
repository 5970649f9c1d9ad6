from typing import Any

from numpy.typing import NDArray

def kinds_of(flows: NDArray[Any], linear: NDArray[Any] | None) -> NDArray[Any] | None: ...
