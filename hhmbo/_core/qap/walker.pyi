from typing import Any

from hhmbo._core.qap.terms import Terms

def processor_runs(name: str) -> bool: ...

class Walker:
    def __init__(self, terms: Terms, lanes: Any) -> None: ...
