"""Valid rosters under strong heuristics, as a problem for the engine's flock.

One use of a heuristic is a burst of moves, each of which is aimed at the objective.
"""

import numpy as np

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY, fabs, rint
from libc.stdint cimport int64_t, uint8_t, uint64_t

from hhmbo._core.engine.cost cimport Cost
from hhmbo._core.engine.problem cimport Problem
from hhmbo._core.engine.rng cimport Rng, below, uniform
from hhmbo._core.fossp.exchanges cimport CIRCLE, reassign, recombine
from hhmbo._core.fossp.model cimport Aim, Model, Roster, charge
from hhmbo._core.fossp.paths cimport PathFinder, draw_window

cdef enum:
    RECOMBINE, ANNEAL, REASSIGN, CHANGE_MIX
    MOST_SLOTS = 16

cdef double WALL = 1e3  # under minimax, how much steeper the charge is near the worst burden


@cython.final
cdef class TunedProblem(Problem):
    cdef Model model
    cdef Roster start
    cdef PathFinder finder
    cdef list owned
    cdef PyObject* rosters[MOST_SLOTS]
    cdef int burst, outlier_count
    cdef int[::1] outliers
    cdef int[::1] holders
    cdef Aim aim

    def __init__(self, Model model, schedule, int burst):
        self.heuristic_count = CHANGE_MIX + 1
        self.model, self.burst = model, burst
        self.start, self.finder = Roster(model, schedule), PathFinder(model)
        self.outliers = np.zeros(model.people, np.intc)
        self.holders = np.zeros(model.weeks, np.intc)

    cdef int reserve(self, int slots) except -1:
        if slots > MOST_SLOTS:
            raise ValueError(f"the tuned flock has room for {MOST_SLOTS} rosters, not {slots}")
        self.owned = [Roster(self.model) for _ in range(slots)]
        for slot, roster in enumerate(self.owned):
            self.rosters[slot] = <PyObject*>roster
        return 0

    def solution(self, int slot):
        return self.owned[slot].to_array()

    cdef int create(self, int slot, Rng* rng) except -1 nogil:
        (<Roster>self.rosters[slot]).take(self.start)
        return 0

    cdef int copy(self, int source, int target) except -1 nogil:
        (<Roster>self.rosters[target]).take(<Roster>self.rosters[source])
        return 0

    cdef int evaluate(self, int slot, Cost* cost) except -1 nogil:
        cost[0] = self.score(<Roster>self.rosters[slot])
        # Equal values must compare equal, whatever the order in which they were added up.
        cost.first, cost.second = rint(cost.first * 1e6) / 1e6, rint(cost.second * 1e6) / 1e6
        return 0

    cdef int vary(self, int slot, int heuristic, Rng* rng) except -1 nogil:
        self.apply(<Roster>self.rosters[slot], heuristic, rng)
        return 0

    cdef double mean(self, Roster roster) noexcept nogil:
        cdef int person, count = 0
        cdef double total = 0
        for person in range(self.model.people):
            if self.model.scale[person] > 0:
                count, total = count + 1, total + roster.burden[person]
        return total / count

    cdef Cost score(self, Roster roster) noexcept nogil:
        cdef int person
        cdef double mean = self.mean(roster), worst = -INFINITY, squares = 0
        cdef double centre = 0 if self.model.minimax else mean
        for person in range(self.model.people):
            if self.model.scale[person] > 0:
                worst = max(worst, roster.burden[person])
                squares += (roster.burden[person] - centre) * (roster.burden[person] - centre)
        return Cost(worst, squares) if self.model.minimax else Cost(squares, mean)

    cdef void take_aim(self, Roster roster, Rng* rng) noexcept nogil:
        """Sets the charge on burdens, and lists the people who are furthest out."""
        cdef int person
        cdef double worst, spread = 0, mean = self.mean(roster)
        self.aim = Aim(1, mean, 0, 0)
        if self.model.minimax:
            worst = self.score(roster).first
            self.aim = Aim(1, 0, WALL * (1 + fabs(worst)), worst - 0.5 * below(rng, 2))
        for person in range(self.model.people):
            if self.model.scale[person] > 0:
                spread += fabs(roster.burden[person] - mean) / self.model.people
        self.outlier_count = 0
        for person in range(self.model.people):
            if self.model.scale[person] > 0 and fabs(roster.burden[person] - mean) > spread:
                self.outliers[self.outlier_count] = person
                self.outlier_count += 1

    cdef int draw(self, Rng* rng) noexcept nogil:
        """A person; half the time one of those furthest out."""
        if self.outlier_count and below(rng, 2):
            return self.outliers[below(rng, self.outlier_count)]
        return below(rng, self.model.people)

    cdef void apply(self, Roster roster, int heuristic, Rng* rng) noexcept nogil:
        cdef int move, moves = self.burst, pause = max(16, self.model.people // 2)
        cdef double heat = 4 * uniform(rng) if heuristic == ANNEAL else 0
        if heuristic == CHANGE_MIX and self.model.same_mix:
            self.take_aim(roster, rng)
            self.remix(roster, rng)
        for move in range(moves):
            if move % pause == 0:
                self.take_aim(roster, rng)
            if heuristic == REASSIGN and move % 8 == 0:
                self.deal(roster, rng)
            elif heuristic == CHANGE_MIX and move % 16 == 0 and not self.model.same_mix:
                self.replan(roster, self.draw(rng), rng)
            else:
                self.cross(roster, heat * max(0.0, 1 - 4.0 * move / moves) * uniform(rng), rng)

    cdef void cross(self, Roster roster, double threshold, Rng* rng) noexcept nogil:
        cdef int first = self.draw(rng), second = self.draw(rng)
        if first != second:
            recombine(self.model, roster, first, second, &self.aim, threshold + 1e-9, rng)

    cdef void deal(self, Roster roster, Rng* rng) noexcept nogil:
        """Reassigns one week, a few, or all from some week on, among a few people."""
        cdef int people[CIRCLE]
        cdef int _try, k, count = 0, begin = below(rng, self.model.weeks)
        cdef int length = self.model.weeks if below(rng, 4) == 0 else 1 + below(rng, 2)
        for _try in range(CIRCLE):
            people[count] = self.draw(rng)
            k = 0
            while people[k] != people[count]:
                k += 1
            count += k == count
        length = min(length, self.model.weeks - begin)
        reassign(self.model, roster, people, count, begin, begin + length, &self.aim)

    cdef void replan(self, Roster roster, int person, Rng* rng) noexcept nogil:
        """Gives one person their best weeks among those that keep the cover and the capacity."""
        cdef int week, begin, end, schema
        cdef uint64_t needed, full
        cdef double now, rest = roster.burden[person]
        cdef uint8_t* row = &roster.schedule[person, 0]
        draw_window(self.model.weeks, below(rng, self.model.weeks), rng, &begin, &end)
        for week in range(begin, end):
            rest -= self.model.scale[person] * self.model.cost[row[week]]
            self.tight_slots(roster, week, row[week], &needed, &full)
            for schema in range(self.model.schemas):
                self.finder.prices[week, schema] = (
                    <float>(1e-4 * uniform(rng)) if self.suits(schema, needed, full) else INFINITY
                )
        now = self.finder.total(person, row, begin, end, rest, &self.aim)
        if self.finder.find(person, row, begin, end, rest, &self.aim, rng):
            if self.finder.total(person, &self.finder.path[0], begin, end, rest, &self.aim) < now:
                for week in range(begin, end):
                    roster.put(person, week, self.finder.path[week])

    cdef void tight_slots(
        self, Roster roster, int week, int schema, uint64_t* needed, uint64_t* full
    ) noexcept nogil:
        """The slots that are short, and those that are full, once one schema is taken away."""
        cdef int slot
        cdef int64_t cover
        needed[0], full[0] = 0, 0
        for slot in range(self.model.slots):
            cover = roster.cover[week, slot] - <int>(self.model.slot_bits[schema] >> slot & 1)
            needed[0] |= <uint64_t>(cover < self.model.demand[week, slot]) << slot
            full[0] |= <uint64_t>(cover >= self.model.capacity[week, slot]) << slot

    cdef inline bint suits(self, int schema, uint64_t needed, uint64_t full) noexcept nogil:
        return self.model.slot_bits[schema] & (needed | full) == needed

    cdef void remix(self, Roster roster, Rng* rng) noexcept nogil:
        """Replaces one schema of the same mix by another, in every week."""
        cdef int _try, week, new, old
        cdef uint64_t needed, full
        for _try in range(4 * self.model.schemas):
            old = roster.schedule[self.draw(rng), below(rng, self.model.weeks)]
            new = 1 + below(rng, self.model.schemas - 1)
            self.tight_slots(roster, 0, old, &needed, &full)
            if old == 0 or old == new or not self.suits(new, needed, full):
                continue
            week = 0
            while week < self.model.weeks and self.replace(roster, week, old, new, rng):
                week += 1
            if week == self.model.weeks:
                return
            for week in range(week):
                roster.put(self.holders[week], week, old)
            if below(rng, 4) == 0:
                return

    cdef bint replace(self, Roster roster, int week, int old, int new, Rng* rng) noexcept nogil:
        """Has the holder of one schema who gains most take another, and notes who that was."""
        cdef int k, person, first = below(rng, self.model.people)
        cdef double value, best = INFINITY, change = self.model.cost[new] - self.model.cost[old]
        cdef uint8_t* row
        cdef uint8_t* offer = &self.finder.path[0]
        offer[week] = new
        for k in range(self.model.people):
            person = (first + k) % self.model.people
            row = &roster.schedule[person, 0]
            if row[week] != old or not self.model.fits(person, row, offer, week, week + 1):
                continue
            value = charge(&self.aim, roster.burden[person] + self.model.scale[person] * change)
            value -= charge(&self.aim, roster.burden[person])
            if value < best and self.model.broken_cap(row, offer, week, week + 1) < 0:
                best, self.holders[week] = value, person
        if best < INFINITY:
            roster.put(self.holders[week], week, new)
        return best < INFINITY
