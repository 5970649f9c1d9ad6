from typing import Any

from hhmbo._core.engine.problem import Problem

class Monitor:
    def __init__(self, problem: Problem, run: Any, target: tuple[float, float]) -> None: ...
    def flush(self) -> None: ...
