# A cost is a pair, compared by its first part and then by its second. The second part is a
# tie-break or, for a 64-bit integer, the remainder that the first part rounds away.

from libc.stdint cimport int64_t


cdef struct Cost:
    double first
    double second


cdef inline bint cheaper(Cost a, Cost b) noexcept nogil:
    return a.first < b.first or (a.first == b.first and a.second < b.second)


cdef inline double excess(Cost a, Cost b) noexcept nogil:
    """How much dearer a is than b, in the first part in which they differ."""
    return a.first - b.first if a.first != b.first else a.second - b.second


cdef inline Cost real_cost(double value) noexcept nogil:
    cdef Cost cost
    cost.first, cost.second = value, 0
    return cost


cdef inline Cost whole_cost(int64_t value) noexcept nogil:
    """Exact for magnitudes up to 2^63 - 2^10, which round to a double below 2^63."""
    cdef Cost cost
    cost.first = <double>value
    cost.second = 0
    if not -(1LL << 53) < value < (1LL << 53):
        cost.second = <double>(value - <int64_t>cost.first)
    return cost
