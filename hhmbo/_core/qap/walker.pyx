"""The interface of the tabu kernel, and which of its builds this processor can run."""

cdef extern from "hhmbo/_core/qap/processor.h":
    bint runs_avx2()
    bint runs_avx512()


def processor_runs(name):
    """Whether this processor has the instruction set of a kernel that was built for its family."""
    return {"avx2": runs_avx2(), "avx512": runs_avx512()}.get(name, True)


cdef class Walker:
    cdef void start(self, const int* order, Tenure tenure) noexcept nogil:
        pass

    cdef int64_t advance(self, int64_t moves, Rng* rng) noexcept nogil:
        return moves
