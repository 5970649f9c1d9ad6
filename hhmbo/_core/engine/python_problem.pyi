from collections.abc import Callable
from typing import Any

from hhmbo._core.engine.problem import Problem

class PythonProblem(Problem):
    def __init__(
        self,
        create: Callable[[], Any],
        vary: Callable[[Any, int], Any],
        cost: Callable[[Any], float],
        heuristic_count: int,
    ) -> None: ...

def cost_pair(value: float) -> tuple[float, float]: ...
