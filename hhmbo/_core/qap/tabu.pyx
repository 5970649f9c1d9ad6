"""One long robust tabu search."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from hhmbo._core.engine.monitor cimport BEST_SLOT, Monitor
from hhmbo._core.engine.rng cimport Rng, shuffle
from hhmbo._core.qap.terms cimport Orders
from hhmbo._core.qap.walker cimport Tenure, Walker


def walk(Monitor monitor, Walker walker, initial, seed, Tenure tenure):
    """Walks until the monitor stops it or no whole move fits the budget.

    Returns the number of moves, and how many of them gave a new best.
    """
    cdef Orders orders = monitor.problem
    cdef int i, slot = BEST_SLOT + 1, n = orders.size
    cdef int64_t made, moves = 0, helped = 0, pairs = <int64_t>n * (n - 1) // 2
    cdef Rng rng = Rng(seed)
    orders.reserve(2)
    cdef int* order = orders.order(slot)
    for i in range(n):
        order[i] = i if initial is None else initial[i]
    if initial is None:
        shuffle(&rng, order, n)
    walker.pauses_at_best = True
    with nogil:
        walker.start(order, tenure)
        monitor.count(1, orders.terms.as_cost(orders.terms.total(order)), slot)
        while not monitor.stopped and monitor.evaluations + pairs <= monitor.budget:
            made = walker.advance((monitor.budget - monitor.evaluations) // pairs, &rng)
            moves += made
            if walker.improved:
                walker.improved = False
                helped += 1
                memcpy(order, walker.best, n * sizeof(int))
                monitor.count(made * pairs, orders.terms.as_cost(orders.terms.total(order)), slot)
            else:
                monitor.count(made * pairs, monitor.best, BEST_SLOT)
            monitor.look_at_clock()
    return moves, helped
