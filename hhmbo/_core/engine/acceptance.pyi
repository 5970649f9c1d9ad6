class Acceptance: ...

class MonteCarlo(Acceptance):
    def __init__(self, probability: float) -> None: ...

class Annealing(Acceptance):
    def __init__(
        self,
        temperature: float,
        cooling: float,
        repeats: float,
        growth: float,
        final_temperature: float,
    ) -> None: ...
