from typing import Any

from numpy.typing import NDArray

def extremes(array: NDArray[Any]) -> tuple[float, float, float]: ...
