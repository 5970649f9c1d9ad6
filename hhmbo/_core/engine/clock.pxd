cdef extern from "hhmbo/_core/engine/clock.h" nogil:
    double clock_seconds()
    void clock_pause()
