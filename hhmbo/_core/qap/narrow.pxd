from libc.stdint cimport int16_t, int32_t


cdef class NarrowTerms:
    # `Terms.swap_delta` for small integers with no linear term, and for one thread.

    cdef const int16_t[:, :, ::1] flows, distances
    cdef int16_t[::1] by_location, by_facility

    cdef int32_t swap_delta(self, const int* order, int r, int s) noexcept nogil
