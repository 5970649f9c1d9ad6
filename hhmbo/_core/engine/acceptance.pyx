"""Whether a neighbour replaces the current solution: the paper's OI and MC, and annealing."""

from libc.math cimport exp

from hhmbo._core.engine.rng cimport uniform


cdef class Acceptance:
    """OI: only an improvement."""

    cdef bint accepts(self, double change, Rng* rng) noexcept nogil:
        return change < 0

    cdef bint is_frozen(self) noexcept nogil:
        return False


cdef class MonteCarlo(Acceptance):
    """MC: an improvement, or anything else with a small fixed probability."""

    cdef double probability

    def __init__(self, double probability):
        self.probability = probability

    cdef bint accepts(self, double change, Rng* rng) noexcept nogil:
        return change < 0 or uniform(rng) < self.probability


cdef class Annealing(Acceptance):
    """The paper's Algorithm 2: after `repeats` neighbours it cools, and `repeats` grows."""

    cdef double temperature, cooling, repeats, growth, final_temperature, tried

    def __init__(self, temperature, cooling, repeats, growth, final_temperature):
        self.final_temperature = final_temperature
        self.temperature, self.cooling = temperature, cooling
        self.repeats, self.growth = repeats, growth

    cdef bint accepts(self, double change, Rng* rng) noexcept nogil:
        cdef bint accepted = change < 0 or uniform(rng) < exp(-change / self.temperature)
        self.tried += 1
        if self.tried + 1 > self.repeats:
            self.tried = 0
            self.temperature /= self.cooling
            self.repeats *= self.growth
        return accepted

    cdef bint is_frozen(self) noexcept nogil:
        return self.temperature < self.final_temperature
