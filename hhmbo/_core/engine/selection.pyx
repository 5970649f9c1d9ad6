"""Which heuristic makes the next neighbour: a fixed one, or the paper's SR, RP or AS."""

import numpy as np

from hhmbo._core.engine.rng cimport below, shuffle, uniform


cdef class Selection:
    def __init__(self, int count):
        self.count = count
        self.chosen = np.zeros(count, dtype=np.intc)
        self.used = np.zeros(count, dtype=np.longlong)
        self.helped = np.zeros(count, dtype=np.longlong)

    cdef int choose(self, Rng* rng) noexcept nogil:
        return 1

    cdef void learn(self, int heuristic, double change) noexcept nogil:
        self.used[heuristic] += 1
        self.helped[heuristic] += change < 0


cdef class Fixed(Selection):
    """Always the same heuristic, as in MBO and SA."""

    def __init__(self, int count, int heuristic):
        super().__init__(count)
        self.chosen[0] = heuristic


cdef class SimpleRandom(Selection):
    """SR: any one heuristic."""

    cdef int choose(self, Rng* rng) noexcept nogil:
        self.chosen[0] = below(rng, self.count)
        return 1


cdef class RandomPermutation(Selection):
    """RP: all the heuristics, in a random order."""

    cdef int choose(self, Rng* rng) noexcept nogil:
        cdef int heuristic
        for heuristic in range(self.count):
            self.chosen[heuristic] = heuristic
        shuffle(rng, &self.chosen[0], self.count)
        return self.count


cdef class AdaptiveSearch(Selection):
    """AS: one heuristic, in proportion to its score; any one while all scores are 0."""

    cdef double[::1] scores
    cdef double step, floor, ceiling

    def __init__(self, int count, double start, double step, double floor, double ceiling):
        super().__init__(count)
        self.scores = np.full(count, start)
        self.step, self.floor, self.ceiling = step, floor, ceiling

    cdef int choose(self, Rng* rng) noexcept nogil:
        cdef int heuristic
        cdef double total = 0
        for heuristic in range(self.count):
            total += self.scores[heuristic]
        if total == 0:
            self.chosen[0] = below(rng, self.count)
            return 1
        cdef double point = uniform(rng) * total
        heuristic = 0
        while heuristic < self.count - 1 and point >= self.scores[heuristic]:
            point -= self.scores[heuristic]
            heuristic += 1
        self.chosen[0] = heuristic
        return 1

    cdef void learn(self, int heuristic, double change) noexcept nogil:
        Selection.learn(self, heuristic, change)
        if change < 0:
            self.scores[heuristic] = min(self.scores[heuristic] + self.step, self.ceiling)
        elif change > 0:
            self.scores[heuristic] = max(self.scores[heuristic] - self.step, self.floor)
