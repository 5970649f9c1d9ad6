from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef enum:
    MAX_SHIFTS = 6


# What one person's burden b is charged: weight * (b - centre)^2 + wall * max(0, b - ceiling).
cdef struct Aim:
    double weight, centre, wall, ceiling


cdef inline double charge(const Aim* aim, double burden) noexcept nogil:
    cdef double distance = burden - aim.centre
    return aim.weight * distance * distance + aim.wall * max(0.0, burden - aim.ceiling)


cdef class Model:
    # The tables of a problem, read-only and shared between threads. Costs and burdens are in
    # steps of `quantum`; `level` is a schema's cost rounded to such steps, for the path search.

    cdef readonly int people, weeks, schemas, slots
    cdef readonly double quantum
    cdef int work_days, nodes, top_level
    cdef bint same_mix, minimax, has_caps
    cdef const double[::1] cost, opening, scale
    cdef const int[::1] level, shift, max_weeks, profile, after, before
    cdef const int[:, ::1] slots_of, steps
    cdef const uint64_t[::1] slot_bits
    cdef const uint8_t[:, ::1] follows
    cdef const uint8_t[:, :, ::1] allowed
    cdef const int64_t[:, ::1] demand, capacity

    # Whether a person may take these schemas in weeks begin to end - 1, given the rest of
    # their row. The joins among the schemas themselves, and the caps, are not looked at.
    cdef bint fits(
        self, int person, const uint8_t* row, const uint8_t* schemas, int begin, int end
    ) noexcept nogil

    # The shift whose cap is broken once a row takes those weeks from `schemas`, or -1.
    cdef int broken_cap(
        self, const uint8_t* row, const uint8_t* schemas, int begin, int end
    ) noexcept nogil


cdef class Roster:
    # A schedule with its running totals. It starts with everyone on leave.

    cdef Model model
    cdef uint8_t[:, ::1] schedule
    cdef int[:, ::1] cover, counts  # weeks x slots, and weeks x schemas
    cdef double[::1] burden

    cdef void put(self, int person, int week, int schema) noexcept nogil

    # Exchanges two people's schemas in one week, which leaves the cover and the mix alone.
    cdef void swap(self, int first, int second, int week) noexcept nogil

    cdef void take(self, Roster other) noexcept nogil
