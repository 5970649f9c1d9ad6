from typing import Any

from numpy.typing import NDArray

from hhmbo._core.engine.monitor import Monitor
from hhmbo._core.qap.walker import Walker

class TabuWalk:
    moves: int
    new_bests: int
    def run(
        self,
        monitor: Monitor,
        walker: Walker,
        first: NDArray[Any] | None,
        seed: int,
        tenure: Any,
        most_moves: int,
    ) -> NDArray[Any]: ...
