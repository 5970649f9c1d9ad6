"""A swap's delta in 16 bits, in three loops of which a compiler vectorises two."""

import numpy as np


cdef class NarrowTerms:
    def __init__(self, flows, distances):
        terms, n, _ = flows.shape
        padded = np.zeros((2, terms, n, n + -n % 8), dtype=np.int16)  # to whole vectors
        padded[0, ..., :n], padded[1, ..., :n] = flows, distances
        self.flows, self.distances = padded
        self.by_location, self.by_facility = np.zeros((2, padded.shape[3]), dtype=np.int16)

    cdef int32_t swap_delta(self, const int* order, int r, int s) noexcept nogil:
        cdef int16_t* by_location = &self.by_location[0]
        cdef int16_t* by_facility = &self.by_facility[0]
        cdef const int16_t* of_r
        cdef const int16_t* of_s
        cdef Py_ssize_t t, k, n = self.flows.shape[1], stride = self.flows.shape[2] & ~7
        cdef int32_t delta = 0
        for t in range(self.flows.shape[0]):
            of_r, of_s = &self.distances[t, order[r], 0], &self.distances[t, order[s], 0]
            for k in range(stride):
                by_location[k] = of_s[k] - of_r[k]
            for k in range(0, n - 3, 4):
                by_facility[k] = by_location[order[k]]
                by_facility[k + 1] = by_location[order[k + 1]]
                by_facility[k + 2] = by_location[order[k + 2]]
                by_facility[k + 3] = by_location[order[k + 3]]
            for k in range(n - n % 4, n):
                by_facility[k] = by_location[order[k]]
            delta += (self.flows[t, r, s] + self.flows[t, s, r]) * of_s[order[r]]
            of_r, of_s = &self.flows[t, r, 0], &self.flows[t, s, 0]
            for k in range(stride):
                delta += <int16_t>(of_r[k] - of_s[k]) * by_facility[k]
        return delta
