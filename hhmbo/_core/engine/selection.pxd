from hhmbo._core.engine.rng cimport Rng


cdef class Selection:
    # Chooses the heuristics that make the next neighbour, and keeps each one's record.

    cdef int count
    cdef int[::1] chosen
    cdef readonly long long[::1] used, helped

    # Writes the heuristics to apply, in order, into `chosen`, and returns how many they are.
    cdef int choose(self, Rng* rng) noexcept nogil

    # Hears how much dearer than its parent a neighbour made by this heuristic was.
    cdef void learn(self, int heuristic, double change) noexcept nogil
