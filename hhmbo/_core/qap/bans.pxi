# Which swaps are tabu. A facility that leaves a location is banned from it for a random tenure,
# and a swap is tabu while both of its facilities are banned from where it would put them.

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
    int* found
    const int* kinds  # equal for facilities that are alike in every way; NULL if none are
    int next_facility, next_other  # the swap that is next checked for having been forgotten


cdef inline lane in_lane(Amount amount, const lane* _) noexcept nogil:
    if lane is double:
        return amount.real
    else:
        return <lane>amount.whole


cdef void forget_all(Bans* bans, Table* table) noexcept nogil:
    bans.now = bans.count = bans.next_facility = bans.next_other = 0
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
        bans.active[bans.count] = Ban(place - entries, until, r, s)
        bans.count += 1


cdef inline void ban_returns(
    Bans* bans, Table* table, lane* entries, int r, int but
) noexcept nogil:
    """Bans the swaps of r, which has just moved, that would take both facilities back."""
    cdef const int32_t* to_here = bans.until + table.order[r] * table.stride
    cdef int* found = bans.found
    cdef int k, other, count = 0
    cdef int32_t until, now = bans.now
    for k in range(table.size):
        found[count] = k
        count += to_here[k] > now
    for k in range(count):
        other = found[k]
        until = min(to_here[other], bans.until[table.order[other] * table.stride + r])
        if until > now and other != r and other != but:
            add_ban(bans, table, entries, r, other, until)


cdef inline void update_bans(
    Bans* bans, Table* table, lane* entries, int r, int s, Rng* rng
) noexcept nogil:
    """After a swap of r and s."""
    cdef Ban* active = bans.active
    cdef int k = 0
    cdef bint over
    bans.now += 1
    while k < bans.count:
        if bans.tenure.by_location:
            over = (active[k].r == r) | (active[k].r == s) | (active[k].s == r) | (active[k].s == s)
        else:
            over = (active[k].r == r) & (active[k].s == s)
        if over | (active[k].until <= bans.now):
            entries[active[k].place] -= in_lane(bans.ban, entries)
            bans.count -= 1
            active[k] = active[bans.count]
        else:
            k += 1
    bans.until[table.order[s] * table.stride + r] = draw_expiry(bans, rng)
    if not bans.tenure.by_location:
        add_ban(bans, table, entries, r, s, bans.until[table.order[s] * table.stride + r])
        return
    bans.until[table.order[r] * table.stride + s] = draw_expiry(bans, rng)
    ban_returns(bans, table, entries, r, r)
    ban_returns(bans, table, entries, s, r)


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
