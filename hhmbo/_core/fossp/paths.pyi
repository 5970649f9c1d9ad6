from hhmbo._core.fossp.model import Model

class PathFinder:
    def __init__(self, model: Model) -> None: ...
