from hhmbo._core.engine.acceptance import Acceptance
from hhmbo._core.engine.monitor import Monitor
from hhmbo._core.engine.selection import Selection

class Search:
    def __init__(
        self, monitor: Monitor, selection: Selection, acceptance: Acceptance, seed: int
    ) -> None: ...
    def walk(self) -> None: ...
