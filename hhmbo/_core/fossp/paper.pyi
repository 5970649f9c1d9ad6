from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhmbo._core.engine.problem import Problem

class RosterProblem(Problem):
    def __init__(
        self,
        arrays: Any,
        same_mix: bool,
        minimax: bool,
        initial: NDArray[np.int32] | None,
        fallback: Callable[[], NDArray[np.int32]],
    ) -> None: ...
