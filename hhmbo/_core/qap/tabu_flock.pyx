"""A flock whose neighbours are made by a crossover, a perturbation if need be, and a tabu walk."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from hhmbo._core.engine.cost cimport Cost, cheaper, excess, real_cost
from hhmbo._core.engine.monitor cimport BEST_SLOT, Monitor
from hhmbo._core.engine.rng cimport below, shuffle, uniform
from hhmbo._core.engine.selection cimport Selection
from hhmbo._core.qap.breeding cimport Breeder
from hhmbo._core.qap.pipeline cimport LAG, Pipeline, Task
from hhmbo._core.qap.walker cimport Tenure


cdef enum:
    MOST_BIRDS = 96
    FIRST_BIRD_SLOT = BEST_SLOT + 1 + LAG
    HATCH = -1  # in place of a heuristic: a bird's first solution


# The fields of `FlockSettings`, which explains them.
cdef struct Settings:
    double birds, bird_growth, walk, walk_growth, patience, too_near, least_kick, most_kick
    bint crosses, shares
    Tenure tenures[2]


cdef class TabuFlock(Pipeline):
    cdef Settings settings
    cdef Breeder breeder
    cdef Selection heuristics, styles
    cdef Cost costs[MOST_BIRDS]  # infinite until the bird has hatched
    cdef int birds, starts, generation, turn, idle

    def __init__(self, Monitor monitor, breeder, heuristics, styles, settings, starts, seed):
        super().__init__(monitor, MOST_BIRDS, seed)
        self.breeder, self.heuristics, self.styles = breeder, heuristics, styles
        self.settings = settings
        self.gather()
        self.starts = min(len(starts), self.birds)
        for k in range(self.starts):
            for i, place in enumerate(starts[k].tolist()):
                self.order_of(k)[i] = place

    cdef int* order_of(self, int bird) noexcept nogil:
        return self.orders.order(FIRST_BIRD_SLOT + bird)

    cdef bint has_hatched(self, int bird) noexcept nogil:
        return self.costs[bird].first < INFINITY

    cdef void gather(self) noexcept nogil:
        """Starts a new generation, with no bird hatched."""
        cdef int bird
        self.generation += 1
        self.birds, self.turn, self.idle = <int>self.settings.birds, 0, 0
        for bird in range(self.birds):
            self.costs[bird] = real_cost(INFINITY)

    cdef void plan(self, Task* task) noexcept nogil:
        """The birds take turns to have a neighbour made."""
        task.bird, task.generation = self.turn, self.generation
        self.turn = (self.turn + 1) % self.birds
        self.styles.choose(&self.rng)
        task.style = self.styles.chosen[0]
        task.tenure = self.settings.tenures[task.style]
        task.moves = <int64_t>(self.settings.walk * self.orders.size)
        if self.has_hatched(task.bird):
            self.heuristics.choose(&self.rng)
            task.heuristic = self.heuristics.chosen[0]
            self.breed(task)
        else:
            task.heuristic = HATCH
            self.hatch(task)

    cdef void hatch(self, Task* task) noexcept nogil:
        cdef int* order = self.orders.order(task.slot)
        cdef int i
        if self.planned < self.starts:
            self.orders.copy(FIRST_BIRD_SLOT + task.bird, task.slot)
            return
        for i in range(self.orders.size):
            order[i] = i
        shuffle(&self.rng, order, self.orders.size)

    cdef void breed(self, Task* task) noexcept nogil:
        """A child that is too like a parent would only walk back to it, so it is perturbed too."""
        cdef int* order = self.orders.order(task.slot)
        cdef int mate = (task.bird + 1 + below(&self.rng, self.birds - 1)) % self.birds
        cdef double least = self.settings.least_kick * self.orders.size
        cdef double most = self.settings.most_kick * self.orders.size
        self.orders.copy(FIRST_BIRD_SLOT + task.bird, task.slot)
        if self.settings.crosses and self.has_hatched(mate):
            self.breeder.cross(order, self.order_of(mate), task.heuristic, &self.rng)
            if (
                self.breeder.distance(order, self.order_of(mate)) >= least
                and self.breeder.distance(order, self.order_of(task.bird)) >= least
            ):
                return
        cdef double moved = least + uniform(&self.rng) * (most - least)
        self.breeder.perturb(order, max(2, <int>(moved / 2)), &self.rng)

    cdef void merge(self, Task* task) noexcept nogil:
        if task.generation != self.generation:
            return
        cdef int bird = task.bird if task.heuristic == HATCH else self.rival_of(task)
        cdef bint is_taken = cheaper(task.cost, self.costs[bird])
        cdef double change
        if task.heuristic != HATCH:
            change = excess(task.cost, self.costs[task.bird])
            self.heuristics.learn(task.heuristic, change)
            self.styles.learn(task.style, change)
        self.idle += 1
        if is_taken:
            self.orders.copy(task.slot, FIRST_BIRD_SLOT + bird)
            self.costs[bird], self.idle = task.cost, 0
        elif self.idle >= self.settings.patience * self.birds:
            self.settings.walk = min(self.settings.walk * self.settings.walk_growth, 1e4)
            self.settings.birds = min(self.settings.birds * self.settings.bird_growth, MOST_BIRDS)
            self.gather()

    cdef int rival_of(self, Task* task) noexcept nogil:
        """The bird that a neighbour may replace: one very like it, or else the hindmost."""
        cdef int bird, distance, nearest = 0, least = self.orders.size + 1, worst = task.bird
        for bird in range(self.birds):
            if self.has_hatched(bird):
                distance = self.breeder.distance(self.orders.order(task.slot), self.order_of(bird))
                if distance < least:
                    nearest, least = bird, distance
                if self.settings.shares and cheaper(self.costs[worst], self.costs[bird]):
                    worst = bird
        return nearest if least <= self.settings.too_near * self.orders.size else worst
