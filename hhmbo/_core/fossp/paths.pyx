"""One person's best weeks at given prices, by shortest path through (week, join, cost so far)."""

import numpy as np

from libc.math cimport INFINITY

from hhmbo._core.engine.rng cimport below
from hhmbo._core.fossp.model cimport charge


cdef class PathFinder:
    # values[layer, node, level] is the least price of the window's first `layer` weeks that cost
    # `level` in all and lead to that node of the join graph. At a width of 1, levels are ignored.

    def __init__(self, Model model):
        self.model = model
        self.prices = np.zeros((model.weeks, model.schemas), np.float32)
        self.path = np.zeros(model.weeks, np.uint8)
        cells = max((WINDOW + 1) * (WINDOW * model.top_level + 1), model.weeks + 1)
        self.values = np.zeros(cells * model.nodes, np.float32)

    cdef bint find(
        self, int person, const uint8_t* row, int begin, int end, double rest, Aim* aim, Rng* rng
    ) noexcept nogil:
        cdef int week, level, chosen, shift, present = 0
        cdef double value, best, scale = self.model.scale[person]
        # Leave may follow anything, so schema 0 stands for the open ends of the roster.
        cdef int entry = self.model.after[row[begin - 1] if begin > 0 else 0]
        cdef int following = row[end] if end < self.model.weeks else 0
        cdef int node = self.model.before[following]
        cdef int most = (end - begin) * self.model.top_level
        cdef const float* last
        self.width = 1
        if aim.weight > 0 and scale > 0:
            for week in range(begin, end):
                present += self.model.level[row[week]]
                rest += scale * (self.model.cost[row[week]] - self.model.level[row[week]])
            value = max(<double>present, (aim.centre - rest) / scale) + self.model.top_level
            self.width = 1 + <int>min(value, <double>most)
        while True:
            self.fill(person, entry, begin, end)
            last = &self.values[((end - begin) * self.model.nodes + node) * self.width]
            best, chosen = INFINITY, -1
            for level in range(self.width):
                value = last[level] + charge(aim, rest + scale * level)
                if value < best:
                    best, chosen = value, level
            if chosen < 0:
                return False
            self.trace(person, begin, end, following, chosen)
            shift = self.model.broken_cap(row, &self.path[0], begin, end)
            if shift < 0:
                return True
            self.bar(shift, row, begin, end, rng)

    cdef double total(
        self, int person, const uint8_t* schemas, int begin, int end, double rest, Aim* aim
    ) noexcept nogil:
        cdef int week
        cdef double price = 0
        for week in range(begin, end):
            price += self.prices[week, schemas[week]]
            rest += self.model.scale[person] * self.model.cost[schemas[week]]
        return price + charge(aim, rest)

    cdef void fill(self, int person, int entry, int begin, int end) noexcept nogil:
        cdef int week, schema, step, cell, level, width = self.width, span = 1
        cdef int size = self.model.nodes * width
        cdef float* here = &self.values[0]
        cdef const uint8_t* allowed
        for cell in range((end - begin + 1) * size):
            here[cell] = INFINITY
        here[entry * width] = 0
        for week in range(begin, end + 1):
            for step in range(self.model.steps.shape[0]):
                lower(
                    here + self.model.steps[step, 1] * width,
                    here + self.model.steps[step, 0] * width,
                    0,
                    span,
                )
            if week == end:
                break
            allowed = &self.model.allowed[self.model.profile[person], week, 0]
            for schema in range(self.model.schemas):
                level = self.model.level[schema] if width > 1 else 0
                if allowed[schema] and level < width and self.prices[week, schema] < INFINITY:
                    lower(
                        here + size + self.model.after[schema] * width + level,
                        here + self.model.before[schema] * width,
                        self.prices[week, schema],
                        min(span, width - level),
                    )
            here += size
            span = min(span + self.model.top_level, width)

    cdef void trace(self, int person, int begin, int end, int following, int level) noexcept nogil:
        """Walks back from the end, finding again each week's cheapest way in."""
        cdef int week, schema, earlier, width = self.width, profile = self.model.profile[person]
        cdef float value, best
        cdef const float* here
        for week in range(end - 1, begin - 1, -1):
            here = &self.values[(week - begin) * self.model.nodes * width]
            best = INFINITY
            for schema in range(self.model.schemas):
                earlier = level - (self.model.level[schema] if width > 1 else 0)
                if earlier < 0 or not self.model.allowed[profile, week, schema]:
                    continue
                value = here[self.model.before[schema] * width + earlier]
                value += self.prices[week, schema]
                if value < best and self.model.follows[schema, following]:
                    best, self.path[week] = value, schema
            following = self.path[week]
            level -= self.model.level[following] if width > 1 else 0

    cdef void bar(self, int shift, const uint8_t* row, int begin, int end, Rng* rng) noexcept nogil:
        """Leaves a shift open in only as many of the weeks where the path took it as may be."""
        cdef int week, schema, taken = 0, spare = self.model.max_weeks[shift]
        cdef bint keep
        for week in range(self.model.weeks):
            if begin <= week < end:
                taken += self.model.shift[self.path[week]] == shift
            else:
                spare -= self.model.shift[row[week]] == shift
        for week in range(begin, end):
            keep = False
            if self.model.shift[self.path[week]] == shift:
                keep = below(rng, taken) < spare
                taken, spare = taken - 1, spare - keep
            for schema in range(self.model.schemas):
                if not keep and self.model.shift[schema] == shift:
                    self.prices[week, schema] = INFINITY


cdef inline void lower(float* target, const float* source, float price, int count) noexcept nogil:
    cdef int k
    cdef float value
    for k in range(count):
        value = source[k] + price
        target[k] = value if value < target[k] else target[k]


cdef void draw_window(int weeks, Rng* rng, int* begin, int* end) noexcept nogil:
    begin[0], end[0] = 0, weeks
    if weeks > WINDOW:
        begin[0] = below(rng, weeks + WINDOW - 1) - WINDOW + 1
        begin[0], end[0] = max(begin[0], 0), min(begin[0] + WINDOW, weeks)
