"""Tries every order of a tiny problem."""

from hhmbo._core.engine.monitor cimport BEST_SLOT, Monitor
from hhmbo._core.qap.terms cimport Orders


def try_all(Monitor monitor, first):
    """Heap's algorithm, from the first order on, until the monitor stops it."""
    cdef Orders orders = monitor.problem
    cdef int i, k, slot = BEST_SLOT + 1
    orders.reserve(3)
    cdef int* order = orders.order(slot)
    cdef int* counters = orders.order(slot + 1)
    for i in range(orders.size):
        order[i] = first[i]
    with nogil:
        while not monitor.stopped:
            monitor.count(1, orders.cost(slot), slot)
            i = 1
            while i < orders.size and counters[i] == i:
                counters[i] = 0
                i += 1
            if i == orders.size:
                break
            k = counters[i] if i % 2 else 0
            order[k], order[i] = order[i], order[k]
            counters[i] += 1
