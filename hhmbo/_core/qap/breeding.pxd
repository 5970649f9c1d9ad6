from hhmbo._core.engine.rng cimport Rng
from hhmbo._core.qap.terms cimport Terms


# Which part of an order a crossover takes from the mate. Either matrix may be the one that has
# a geometry, so a region can be of locations or of facilities.
cdef enum:
    ANY_HALF, NEAR_LOCATIONS, NEAR_FACILITIES


cdef class Breeder:
    # Makes one order from others. Facilities of one kind count as the same facility.

    cdef Terms terms
    cdef int size
    cdef const int[::1] kinds
    cdef int[::1] occupant, wanted, picked

    # At how many locations two orders differ.
    cdef int distance(self, const int* order, const int* other) noexcept nogil

    # Makes random swaps.
    cdef void perturb(self, int* order, int swaps, Rng* rng) noexcept nogil

    # Gives about half of the locations what the mate has there, by swaps.
    cdef void cross(self, int* order, const int* mate, int part, Rng* rng) noexcept nogil

    cdef int pick(self, int part, Rng* rng) noexcept nogil
