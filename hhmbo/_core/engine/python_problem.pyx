"""The engine's problem interface, on solutions that are Python objects."""

from libc.math cimport isfinite

from hhmbo._core.engine.cost cimport Cost
from hhmbo._core.engine.problem cimport Problem
from hhmbo._core.engine.rng cimport Rng


cdef class PythonProblem(Problem):
    """Slots share their objects, so `vary` must leave its argument as it was.

    `create()` gives a solution, `vary(solution, heuristic)` a neighbour, and `cost(solution)`
    an int or a float. They draw from a NumPy generator, not from the engine's.
    """

    cdef object _create, _vary, _cost
    cdef list solutions, costs
    cdef bint whole  # whether every finite cost so far was an int

    def __init__(self, create, vary, cost, int heuristic_count):
        self._create, self._vary, self._cost = create, vary, cost
        self.heuristic_count = heuristic_count
        self.whole = True

    cdef int reserve(self, int slots) except -1:
        self.solutions, self.costs = [None] * slots, [None] * slots
        return 0

    cdef int create(self, int slot, Rng* rng) except -1 nogil:
        with gil:
            self.solutions[slot] = self._create()
        return 0

    cdef int copy(self, int source, int target) except -1 nogil:
        with gil:
            self.solutions[target], self.costs[target] = self.solutions[source], self.costs[source]
        return 0

    cdef int vary(self, int slot, int heuristic, Rng* rng) except -1 nogil:
        with gil:
            self.solutions[slot] = self._vary(self.solutions[slot], heuristic)
        return 0

    cdef int evaluate(self, int slot, Cost* cost) except -1 nogil:
        with gil:
            self.costs[slot] = self._cost(self.solutions[slot])
            if type(self.costs[slot]) is not int and isfinite(self.costs[slot]):
                self.whole = False
            cost.first, cost.second = cost_pair(self.costs[slot])
        return 0

    def solution(self, int slot):
        """The solution in a slot, and its cost."""
        return self.solutions[slot], self.costs[slot]

    def value(self, double first, double second):
        return int(first) + int(second) if self.whole and isfinite(first) else first


cpdef tuple cost_pair(value):
    """A float, and the remainder that it rounds off an int, so that large ints compare exactly."""
    rounded = float(value)
    return rounded, float(value - int(rounded)) if type(value) is int else 0.0
