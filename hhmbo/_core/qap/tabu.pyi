from typing import Any

from numpy.typing import NDArray

from hhmbo._core.engine.monitor import Monitor
from hhmbo._core.qap.walker import Walker

def walk(
    monitor: Monitor, walker: Walker, initial: NDArray[Any] | None, seed: int, tenure: Any
) -> tuple[int, int]: ...
