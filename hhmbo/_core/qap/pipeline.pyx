"""Tabu walks on several threads, with the same outcome as on one."""

from cpython.pythread cimport (
    NOWAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
    PyThread_release_lock,
)
from libc.string cimport memcpy

from hhmbo._core.engine.clock cimport clock_pause
from hhmbo._core.engine.monitor cimport BEST_SLOT
from hhmbo._core.engine.rng cimport next_bits

MOST_THREADS = LAG


cdef class Pipeline:
    def __init__(self, Monitor monitor, int own_slots, seed):
        """Slots from LAG + 1 on are the subclass's own."""
        self.monitor, self.orders = monitor, monitor.problem
        self.orders.reserve(BEST_SLOT + 1 + LAG + own_slots)
        self.rng.state = seed
        self.pairs = <int64_t>self.orders.size * (self.orders.size - 1) // 2
        self.unplanned_evaluations = monitor.budget - monitor.evaluations
        self.lock = PyThread_allocate_lock()
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    def lead(self, Walker walker):
        """The calling thread's part. It alone plans, merges, and talks to the monitor."""
        cdef Task* task
        with nogil:
            while self.planned < LAG and self.unplanned_evaluations > 0:
                self.plan_next()
            while not self.monitor.stopped and self.merged < self.planned:
                task = self.take()
                if task != NULL:
                    self.perform(task, walker, True)
                else:
                    clock_pause()
                    self.merge_finished()

    def follow(self, Walker walker):
        """Another thread's part, until `cancel`."""
        cdef Task* task
        with nogil:
            while not read_flag(self, &self.is_cancelled):
                task = self.take()
                if task != NULL:
                    self.perform(task, walker, False)
                else:
                    clock_pause()

    def cancel(self):
        set_flag(self, &self.is_cancelled)

    def salvage(self):
        """Counts the walks that were cut short, once every thread has returned."""
        cdef int64_t t
        cdef Task* task
        for t in range(self.merged, self.taken):
            task = &self.tasks[t % LAG]
            if task.is_done:
                self.monitor.count(1 + task.moves * self.pairs, task.cost, task.slot)

    cdef void plan(self, Task* task) noexcept nogil:
        pass

    cdef void merge(self, Task* task) noexcept nogil:
        pass

    cdef void plan_next(self) noexcept nogil:
        cdef Task* task = &self.tasks[self.planned % LAG]
        task.slot, task.is_done = BEST_SLOT + 1 + self.planned % LAG, False
        self.plan(task)
        task.rng.state = next_bits(&self.rng)
        self.unplanned_evaluations -= 1
        if task.moves > self.unplanned_evaluations // self.pairs:
            task.moves, self.unplanned_evaluations = self.unplanned_evaluations // self.pairs, 0
        else:
            self.unplanned_evaluations -= task.moves * self.pairs
        acquire(self)
        self.planned += 1
        PyThread_release_lock(self.lock)

    cdef int merge_finished(self) except -1 nogil:
        cdef Task* task
        while not self.monitor.stopped and self.merged < self.planned:
            task = &self.tasks[self.merged % LAG]
            if not read_flag(self, &task.is_done):
                break
            self.merged += 1
            self.merge(task)
            self.monitor.count(1 + task.moves * self.pairs, task.cost, task.slot)
            if self.unplanned_evaluations > 0:
                self.plan_next()
        return self.monitor.look_at_clock()

    cdef Task* take(self) noexcept nogil:
        cdef Task* task = NULL
        acquire(self)
        if self.taken < self.planned:
            task = &self.tasks[self.taken % LAG]
            self.taken += 1
        PyThread_release_lock(self.lock)
        return task

    cdef int perform(self, Task* task, Walker walker, bint leads) except -1 nogil:
        cdef int* order = self.orders.order(task.slot)
        cdef int64_t made = 0
        walker.start(order, task.tenure)
        try:
            while made < task.moves:
                made += walker.advance(task.moves - made, &task.rng)
                if leads and made < task.moves:
                    self.merge_finished()
                if self.monitor.stopped if leads else read_flag(self, &self.is_cancelled):
                    break
        finally:
            memcpy(order, walker.best, self.orders.size * sizeof(int))
            task.moves, task.cost = made, self.orders.cost(task.slot)
            set_flag(self, &task.is_done)
        return self.merge_finished() if leads else 0


cdef inline void acquire(Pipeline pipeline) noexcept nogil:
    """Spins, since the lock is only ever held for a few instructions."""
    while not PyThread_acquire_lock(pipeline.lock, NOWAIT_LOCK):
        pass


cdef inline bint read_flag(Pipeline pipeline, const bint* flag) noexcept nogil:
    acquire(pipeline)
    cdef bint value = flag[0]
    PyThread_release_lock(pipeline.lock)
    return value


cdef inline void set_flag(Pipeline pipeline, bint* flag) noexcept nogil:
    acquire(pipeline)
    flag[0] = True
    PyThread_release_lock(pipeline.lock)
