from typing import Any

from numpy.typing import NDArray

from hhmbo._core.engine.monitor import Monitor

def try_all(monitor: Monitor, first: NDArray[Any]) -> None: ...
