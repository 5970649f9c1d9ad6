# SplitMix64 (Steele, Lea and Flood, 2014). A run's generator starts with state = seed.

from libc.stdint cimport uint64_t


cdef struct Rng:
    uint64_t state


cdef inline uint64_t next_bits(Rng* rng) noexcept nogil:
    rng.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = rng.state
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return z ^ (z >> 31)


cdef inline int below(Rng* rng, int count) noexcept nogil:
    """One of 0 .. count - 1."""
    return <int>(((next_bits(rng) >> 32) * <uint64_t>count) >> 32)


cdef inline double uniform(Rng* rng) noexcept nogil:
    """A number in [0, 1)."""
    return (next_bits(rng) >> 11) * (1.0 / 9007199254740992.0)


cdef inline void shuffle(Rng* rng, int* items, int count) noexcept nogil:
    """Fisher and Yates, from the last item down."""
    cdef int i, j
    for i in range(count - 1, 0, -1):
        j = below(rng, i + 1)
        items[i], items[j] = items[j], items[i]


cdef inline void two_below(Rng* rng, int count, int* low, int* high) noexcept nogil:
    """Two different ones of 0 .. count - 1, in order. The count is at least 2."""
    cdef int first = below(rng, count)
    cdef int second = below(rng, count - 1)
    second += second >= first
    low[0] = min(first, second)
    high[0] = max(first, second)
