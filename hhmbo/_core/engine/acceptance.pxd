from hhmbo._core.engine.rng cimport Rng


cdef class Acceptance:
    # Whether a neighbour that is dearer than the current solution by `change` replaces it.
    cdef bint accepts(self, double change, Rng* rng) noexcept nogil

    # Whether a schedule has run out, which ends the search.
    cdef bint is_frozen(self) noexcept nogil
