from typing import Any

from numpy.typing import NDArray

def rounded(shares: NDArray[Any]) -> NDArray[Any]: ...
