from libc.stdint cimport int64_t

from hhmbo._core.engine.rng cimport Rng
from hhmbo._core.qap.terms cimport Terms


# How a walk keeps itself from turning back. A ban lasts shortest + spread * u^3 moves, u uniform.
cdef struct Tenure:
    int shortest, spread
    bint by_location
    int64_t forget  # a placement unseen for this many moves is forced; 0 for never


cdef class Walker:
    # One thread's tabu search. kernel.pyx implements it once for each instruction set.

    cdef Terms terms
    cdef int* best  # the best order since `start`
    cdef bint improved  # set with each new best; the caller clears it
    cdef bint pauses_at_best  # whether `advance` returns at each new best

    cdef void start(self, const int* order, Tenure tenure) noexcept nogil

    # Makes at most this many moves, and returns how many. It returns within about a millisecond
    # or one move, so it may make none while it is still filling its table.
    cdef int64_t advance(self, int64_t moves, Rng* rng) noexcept nogil
