# Which swaps are tabu. By Taillard's rule, a facility that leaves a location is banned from it for
# a random tenure, and a swap is tabu while it would take both of its facilities against a ban.
# The flock's short walks do better by the simpler rule: a pair may not swap again for a tenure.

cdef struct Ban:
    int32_t place  # of the pair's entry in the table
    int32_t until
    int16_t r, s


cdef struct Bans:
    Tenure tenure
    Amount limit, ban
    int32_t now
    int32_t* until  # [location][facility]
    Ban* active
    int count, capacity
    const int* kinds  # equal for facilities that are alike in every way; NULL if none are
    int next_facility, next_other  # the swap that is next checked for having been forgotten


cdef inline lane in_lane(Amount amount, const lane* _) noexcept nogil:
    if lane is double:
        return amount.real
    else:
        return <lane>amount.whole


cdef void forget_all(Bans* bans, Table* table) noexcept nogil:
    bans.now = bans.count = bans.next_facility = bans.next_other = 0
    if bans.tenure.by_location:
        memset(bans.until, 0, table.size * table.stride * sizeof(int32_t))


cdef void restore_bans(Bans* bans, Table* table, lane* entries) noexcept nogil:
    """Marks a fresh table. Swapping two facilities that are alike is banned for good."""
    cdef Py_ssize_t i, j
    cdef lane ban = in_lane(bans.ban, entries)
    for i in range(bans.count):
        entries[bans.active[i].place] += ban
    for j in range(table.size if bans.kinds != NULL else 0):
        for i in range(j + 1, table.size):
            if bans.kinds[i] == bans.kinds[j]:
                entry(table, entries, i, j)[0] += ban


cdef inline int32_t draw_expiry(Bans* bans, Rng* rng) noexcept nogil:
    cdef double u = uniform(rng)
    return bans.now + bans.tenure.shortest + <int32_t>(u * u * u * bans.tenure.spread)


cdef inline void add_ban(
    Bans* bans, Table* table, lane* entries, int r, int s, int32_t until
) noexcept nogil:
    cdef lane* place = entry(table, entries, r, s)
    if bans.count < bans.capacity and (bans.kinds == NULL or bans.kinds[r] != bans.kinds[s]):
        place[0] += in_lane(bans.ban, entries)
        bans.active[bans.count] = Ban(place - entries, until, max(r, s), min(r, s))
        bans.count += 1


cdef inline void ban_returns(
    Bans* bans, Table* table, lane* entries, int r, int but
) noexcept nogil:
    """Bans the swaps of r, which has just moved, that would take both facilities back."""
    cdef const int32_t* to_here = bans.until + table.order[r] * table.stride
    cdef const int32_t* of_r = bans.until + r
    cdef const int* p = table.order
    cdef Py_ssize_t first, k, stride = table.stride
    cdef int32_t until, now = bans.now
    cdef unsigned banned
    for first in range(0, table.size, 32):
        banned, k = 0, 0
        while k < 32 and first + k < table.size:
            banned |= v_above(v_load(to_here + first + k), v_splat(INT32, &now)) << k
            k += width_of(to_here)
        while banned:
            k = first + lowest_bit(banned)
            banned &= banned - 1
            if k >= table.size:
                break
            until = min(to_here[k], of_r[p[k] * stride])
            if until > now and k != r and k != but:
                add_ban(bans, table, entries, r, k, until)


cdef inline void lift_bans(Bans* bans, lane* entries, int r, int s, bint of_either) noexcept nogil:
    """Those that have run out, and that of the pair r > s, or all that have either of them."""
    cdef Ban* active = bans.active
    cdef Ban ban
    cdef lane amount = in_lane(bans.ban, entries)
    cdef int k, kept = 0, now = bans.now
    cdef bint over
    for k in range(bans.count):  # without a branch, which could not be predicted
        ban = active[k]
        if of_either:
            over = (ban.r == r) | (ban.r == s) | (ban.s == r) | (ban.s == s)
        else:
            over = (ban.r == r) & (ban.s == s)
        over |= ban.until <= now
        entries[ban.place] -= amount * over
        active[kept] = ban
        kept += 1 - over
    bans.count = kept


cdef inline void update_bans(
    Bans* bans, Table* table, lane* entries, int r, int s, Rng* rng
) noexcept nogil:
    """After a swap of r > s."""
    bans.now += 1
    if bans.tenure.by_location:
        lift_bans(bans, entries, r, s, True)
        bans.until[table.order[s] * table.stride + r] = draw_expiry(bans, rng)
        bans.until[table.order[r] * table.stride + s] = draw_expiry(bans, rng)
        ban_returns(bans, table, entries, r, r)
        ban_returns(bans, table, entries, s, r)
    else:
        lift_bans(bans, entries, r, s, False)
        add_ban(bans, table, entries, r, s, draw_expiry(bans, rng))


cdef inline lane choose(
    Bans* bans, Table* table, lane* entries, Amount above_best, Rng* rng, int* r, int* s
) noexcept nogil:
    """The next swap and its delta: the best that is allowed or would give a new best."""
    cdef lane ban = in_lane(bans.ban, entries)
    cdef lane delta = find_least(table, entries, below(rng, table.size - 1), r, s)
    cdef lane banned = ban + in_lane(bans.limit, entries)
    cdef int k
    for k in range(bans.count):
        banned = min(banned, entries[bans.active[k].place])
    if bans.count > 0 and banned - ban < delta and is_new_best(<lane>(banned - ban), above_best):
        k = 0
        while k < bans.count - 1 and entries[bans.active[k].place] != banned:
            k += 1
        r[0], s[0] = bans.active[k].r, bans.active[k].s
    elif bans.tenure.forget > 0 and not is_new_best(delta, above_best):
        force_forgotten(bans, table, r, s)
    delta = entry(table, entries, r[0], s[0])[0]
    return delta - ban if delta > in_lane(bans.limit, entries) else delta


cdef inline bint is_new_best(lane delta, Amount above_best) noexcept nogil:
    if lane is double:
        return above_best.real + delta < 0
    else:
        return above_best.whole + delta < 0


cdef inline void force_forgotten(Bans* bans, Table* table, int* r, int* s) noexcept nogil:
    """Looks at one placement a move, in turn, and takes it if it has long gone unseen."""
    cdef int i = bans.next_facility, k = bans.next_other
    if i != k and bans.until[table.order[k] * table.stride + i] + bans.tenure.forget < bans.now:
        r[0], s[0] = max(i, k), min(i, k)
    bans.next_facility = i + 1 if i + 1 < table.size else 0
    if bans.next_facility == 0:
        bans.next_other = k + 1 if k + 1 < table.size else 0
