# The changes that H1 to H4 make (section 4.2.1). One that would break a rule is left out.

from libc.stdint cimport uint8_t
from libc.string cimport memchr

from hhmbo._core.engine.rng cimport Rng, below
from hhmbo._core.fossp.paper_roster cimport Roster, Tables, assign, may_take, move_cover, week_of


cdef inline void swap(const Tables* t, Roster r, int week, int low, int high) noexcept nogil:
    """H2: two people exchange their schemas."""
    cdef uint8_t* row = week_of(t, r, week)
    cdef int first = row[low], second = row[high]
    # About half of all swaps are legal, so a mask is quicker than a branch that nobody can predict.
    cdef int legal = <int>may_take(t, r, low, week, second) & <int>may_take(t, r, high, week, first)
    cdef int flip = (first ^ second) & -legal
    assign(t, r, low, week, first ^ flip)
    assign(t, r, high, week, second ^ flip)


cdef inline void insert(const Tables* t, Roster r, int week, int low, int high) noexcept nogil:
    """H3: the later person's schema goes just after the earlier's, and those between move on."""
    cdef uint8_t* row = week_of(t, r, week)
    cdef int person, moved = row[high]
    if not may_take(t, r, low + 1, week, moved):
        return
    for person in range(low + 2, high + 1):
        if not may_take(t, r, person, week, row[person - 1]):
            return
    for person in range(high, low + 1, -1):
        assign(t, r, person, week, row[person - 1])
    assign(t, r, low + 1, week, moved)


cdef inline void invert(const Tables* t, Roster r, int week, int low, int high) noexcept nogil:
    """H4: the schemas from one person to another are reversed."""
    cdef uint8_t* row = week_of(t, r, week)
    cdef int person, first
    for person in range(low, high + 1):
        if not may_take(t, r, person, week, row[low + high - person]):
            return
    for person in range(low, (low + high + 1) // 2):
        first = row[person]
        assign(t, r, person, week, row[low + high - person])
        assign(t, r, low + high - person, week, first)


cdef inline void replace_in_one_week(const Tables* t, Roster r, int new, Rng* rng) noexcept nogil:
    """H1 with a free mix: someone takes the new schema in one week."""
    cdef int person = below(rng, t.people)
    cdef int week = below(rng, t.weeks)
    if may_take(t, r, person, week, new):
        if move_cover(t, r, week, week_of(t, r, week)[person], new) > 0:
            move_cover(t, r, week, new, week_of(t, r, week)[person])
        else:
            assign(t, r, person, week, new)


cdef inline void replace_in_mix(const Tables* t, Roster r, int new, Rng* rng) noexcept nogil:
    """H1 with the same mix: in every week, one holder of someone's schema takes the new one."""
    cdef int old = r.cells[below(rng, t.people)]
    if move_cover(t, r, 0, old, new) > 0 or not hand_over(t, r, 0, old, new, rng):
        move_cover(t, r, 0, new, old)


cdef inline bint hand_over(
    const Tables* t, Roster r, int week, int old, int new, Rng* rng
) noexcept nogil:
    """Changes one `old` to `new` in this week and in each later one, or else changes nothing."""
    if week == t.weeks:
        return True
    cdef int start = below(rng, t.people)
    cdef int person = find_taker(t, r, week, old, new, start, t.people)
    if person < 0:
        person = find_taker(t, r, week, old, new, 0, start)
    if person < 0:
        return False
    assign(t, r, person, week, new)
    if hand_over(t, r, week + 1, old, new, rng):
        return True
    assign(t, r, person, week, old)
    return False


cdef inline int find_taker(
    const Tables* t, Roster r, int week, int old, int new, int start, int stop
) noexcept nogil:
    """The first person from `start` up to `stop` who has `old` and may take `new`, or -1."""
    cdef const uint8_t* row = week_of(t, r, week)
    cdef const uint8_t* holder = <const uint8_t*>memchr(row + start, old, stop - start)
    while holder != NULL:
        if may_take(t, r, <int>(holder - row), week, new):
            return <int>(holder - row)
        holder = <const uint8_t*>memchr(holder + 1, old, row + stop - holder - 1)
    return -1
