"""Rostering by prices: an augmented Lagrangian on the rules that tie people together.

People replan their weeks one at a time. Personal rules always hold, but cover, capacity and the
same mix may be broken. Each of those has a price, which moves with the breach, and a quadratic
penalty of some `stiffness`. So the mix and the order of the weeks are chosen together.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport abs

from hhmbo._core.engine.rng cimport Rng, below, uniform
from hhmbo._core.fossp.model cimport MAX_SHIFTS, Aim, Model, Roster
from hhmbo._core.fossp.paths cimport WINDOW, PathFinder, draw_window

cdef int ADJUSTMENTS = 4  # of the prices, in the time that it takes to replan everyone
cdef int ATTEMPTS = 50  # at a person's first weeks, which caps can thwart


cdef class Market:
    cdef Model model
    cdef readonly Roster roster
    cdef PathFinder finder
    cdef Rng rng
    cdef public Aim aim
    cdef public double stiffness, noise, rate, mix_share
    cdef readonly int64_t sweep  # replannings that reach everyone's every week about once
    cdef int64_t turn
    cdef int placed  # people before this one have weeks
    cdef double[:, ::1] wage, toll, premium  # on cover, on capacity, and on each count in the mix
    cdef double[::1] wanted  # the mix that every week should have
    cdef bint mix_is_fixed

    def __init__(self, Model model, schedule, seed):
        self.model, self.finder = model, PathFinder(model)
        self.rng.state = seed
        self.stiffness, self.noise, self.rate, self.mix_share = 1, 0.3, 0.25, 1
        windows = (model.weeks + WINDOW - 1.0) / WINDOW if model.weeks > WINDOW else 1
        self.sweep = <int64_t>(model.people * windows)
        self.wage, self.toll = np.zeros((2, model.weeks, model.slots))
        self.premium = np.zeros((model.weeks, model.schemas))
        self.wanted = np.zeros(model.schemas)
        self.start_from(schedule)

    def start_from(self, schedule):
        """Take up a schedule, or with None have the first replannings place everyone."""
        self.roster = Roster(self.model, schedule)
        self.placed = 0 if schedule is None else self.model.people
        self.fix_mix(None)

    def fix_mix(self, mix):
        """Hold every week to these counts or, with None, to the mean of the weeks."""
        self.mix_is_fixed = mix is not None
        self.wanted = self.roster.mix().mean(axis=0) if mix is None else np.array(mix, float)

    def scale_prices(self, double factor):
        for prices in map(np.asarray, [self.wage, self.toll, self.premium]):
            prices *= factor

    def trade(self, int64_t replannings, bint until_valid):
        """Replan that many times, or until the roster is valid; return how many were made.

        Return -1 if someone could not be given first weeks.
        """
        cdef int64_t done = 0, period = max(1, self.sweep // ADJUSTMENTS)
        cdef bint changed
        with nogil:
            while done < replannings:
                done += 1
                if self.placed < self.model.people:
                    if not self.place():
                        done = -1
                        break
                    continue
                self.turn += 1
                changed = self.replan(below(&self.rng, self.model.people))
                if self.turn % period == 0:
                    self.adjust()
                if until_valid and changed and self.count_faults(1) == 0:
                    break
        return done

    @property
    def faults(self):
        """By how many people the rules are broken in all; 0 for a valid roster."""
        return self.model.people - self.placed + self.count_faults(2**62)

    cdef int64_t count_faults(self, int64_t enough) noexcept nogil:
        cdef int week, slot, schema, cover
        cdef int64_t faults = 0
        for week in range(self.model.weeks):
            for slot in range(self.model.slots):
                cover = self.roster.cover[week, slot]
                faults += max(0, self.model.demand[week, slot] - cover)
                faults += max(0, cover - self.model.capacity[week, slot])
            for schema in range(self.model.schemas if self.model.same_mix else 0):
                faults += abs(self.roster.counts[week, schema] - self.roster.counts[0, schema])
            if faults >= enough:
                break
        return faults

    cdef bint place(self) noexcept nogil:
        cdef int _attempt, week, person = self.placed, weeks = self.model.weeks
        cdef Aim indifferent = Aim(0, 0, 0, 0)
        cdef uint8_t* row = &self.roster.schedule[person, 0]
        for _attempt in range(ATTEMPTS):
            for week in range(weeks):
                self.quote(week, 0, self.noise * (1 + _attempt * _attempt))
            if self.finder.find(person, row, 0, weeks, 0, &indifferent, &self.rng):
                self.adopt(person, 0, weeks)
                self.placed += 1
                return True
        return False

    cdef bint replan(self, int person) noexcept nogil:
        cdef int week, begin, end
        cdef double now, rest = self.roster.burden[person]
        cdef uint8_t* row = &self.roster.schedule[person, 0]
        draw_window(self.model.weeks, &self.rng, &begin, &end)
        for week in range(begin, end):
            self.quote(week, row[week], self.noise)
            rest -= self.model.scale[person] * self.model.cost[row[week]]
        now = self.finder.total(person, row, begin, end, rest, &self.aim)
        if not self.finder.find(person, row, begin, end, rest, &self.aim, &self.rng):
            return False
        if self.finder.total(person, &self.finder.path[0], begin, end, rest, &self.aim) >= now:
            return False
        self.adopt(person, begin, end)
        return True

    cdef void adopt(self, int person, int begin, int end) noexcept nogil:
        cdef int week
        for week in range(begin, end):
            if not self.mix_is_fixed:
                self.wanted[self.roster.schedule[person, week]] -= 1.0 / self.model.weeks
                self.wanted[self.finder.path[week]] += 1.0 / self.model.weeks
            self.roster.put(person, week, self.finder.path[week])

    cdef void quote(self, int week, int held, double noise) noexcept nogil:
        """Prices each schema in a week by what it adds to the penalties, less the one `held`."""
        cdef int slot, schema, day
        cdef double others, price, stiffness = self.stiffness
        cdef double worth[7 * MAX_SHIFTS]
        for slot in range(self.model.slots):
            others = self.roster.cover[week, slot] - <int>(self.model.slot_bits[held] >> slot & 1)
            worth[slot] = max(
                0.0,
                self.toll[week, slot] + stiffness * (others + 0.5 - self.model.capacity[week, slot])
            ) - max(
                0.0,
                self.wage[week, slot] + stiffness * (self.model.demand[week, slot] - others - 0.5)
            )
        self.finder.prices[week, 0] = 0
        for schema in range(1, self.model.schemas):
            price = noise * stiffness * uniform(&self.rng)
            for day in range(self.model.work_days):
                price += worth[self.model.slots_of[schema, day]]
            if self.model.same_mix:
                others = self.roster.counts[week, schema] - (schema == held)
                price += self.premium[week, schema]
                price += self.mix_share * stiffness * (others + 0.5 - self.wanted[schema])
                if self.mix_is_fixed and self.wanted[schema] == 0 and schema != held:
                    price = INFINITY
            self.finder.prices[week, schema] = <float>price

    cdef void adjust(self) noexcept nogil:
        cdef int week, slot, schema, cover
        cdef double step = self.rate * self.stiffness
        for week in range(self.model.weeks):
            for slot in range(self.model.slots):
                cover = self.roster.cover[week, slot]
                self.wage[week, slot] = max(
                    0.0, self.wage[week, slot] + step * (self.model.demand[week, slot] - cover)
                )
                self.toll[week, slot] = max(
                    0.0, self.toll[week, slot] + step * (cover - self.model.capacity[week, slot])
                )
            for schema in range(self.model.schemas if self.model.same_mix else 0):
                self.premium[week, schema] += (
                    self.mix_share * step * (self.roster.counts[week, schema] - self.wanted[schema])
                )
