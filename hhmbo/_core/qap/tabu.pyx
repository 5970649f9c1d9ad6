"""One robust tabu search."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from hhmbo._core.engine.monitor cimport BEST_SLOT, Monitor
from hhmbo._core.engine.rng cimport Rng, shuffle
from hhmbo._core.qap.terms cimport Orders
from hhmbo._core.qap.walker cimport Tenure, Walker


cdef class TabuWalk:
    cdef readonly int64_t moves, new_bests

    def run(self, Monitor monitor, Walker walker, first, seed, Tenure tenure, int64_t most_moves):
        """Walks from the first order, or a random one, and returns the best order of the walk."""
        cdef Orders orders = monitor.problem
        cdef int i, slot = BEST_SLOT + 1, n = orders.size
        cdef int64_t made, pairs = <int64_t>n * (n - 1) // 2
        cdef int64_t left = min(most_moves, (monitor.budget - monitor.evaluations - 1) // pairs)
        cdef Rng rng = Rng(seed)
        orders.reserve(2)
        cdef int* order = orders.order(slot)
        for i in range(n):
            order[i] = i if first is None else first[i]
        if first is None:
            shuffle(&rng, order, n)
        walker.pauses_at_best = True
        with nogil:
            walker.start(order, tenure)
            monitor.count(1, orders.cost(slot), slot)
            while left > 0 and not monitor.stopped:
                made = walker.advance(left, &rng)
                left -= made
                self.moves += made
                if walker.improved:
                    walker.improved = False
                    self.new_bests += 1
                    memcpy(order, walker.best, n * sizeof(int))
                    monitor.count(made * pairs, orders.cost(slot), slot)
                else:
                    monitor.count(made * pairs, monitor.best, BEST_SLOT)
                monitor.look_at_clock()
        return orders.solution(slot)
