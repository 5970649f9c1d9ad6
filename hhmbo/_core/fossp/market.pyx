"""Rostering by prices: an augmented Lagrangian on the rules that tie people together.

People replan their weeks one at a time. Personal rules always hold, but cover, capacity and the
same mix may be broken. Each of those has a price, which moves with the breach, and a quadratic
penalty of some `stiffness`. So the mix and the order of the weeks are chosen together.
"""

import numpy as np

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int64_t, uint8_t, uint64_t

from hhmbo._core.engine.rng cimport Rng, below, next_bits
from hhmbo._core.fossp.model cimport MAX_SHIFTS, Aim, Model, Roster
from hhmbo._core.fossp.paths cimport WINDOW, PathFinder, draw_window

cdef int ADJUSTMENTS = 4  # of the prices, in the time that it takes to replan everyone
cdef double NOISE = 0.5  # on prices, as a share of the stiffness; from 1 on, nothing settles
cdef int SEARCHES = 200  # for a holder of a surplus schema
cdef double SLIVER = 1e-3  # under the least by which a count can differ from a mean of the weeks
cdef int ATTEMPTS = 50  # at a person's first weeks, which caps can thwart


cdef class Market:
    cdef Model model
    cdef readonly Roster roster
    cdef PathFinder finder
    cdef Rng rng
    cdef Aim aim
    cdef public double stiffness
    cdef public double rate  # how far prices move for each person by whom a rule is broken
    cdef public double mix_share  # the stiffness of the same mix, as a multiple of the rest's
    cdef readonly int64_t sweep  # replannings that reach everyone's every week about once
    cdef int64_t turn
    cdef readonly int placed  # people before this one have weeks
    cdef double[:, ::1] wage, toll, premium  # on cover, on capacity, and on each count in the mix
    cdef double[::1] wanted  # the mix that every week should have
    cdef bint mix_is_fixed

    def __init__(self, Model model, schedule, seed):
        self.model, self.finder = model, PathFinder(model)
        self.rng.state = seed
        self.stiffness, self.rate, self.mix_share = 1, 0.25, 1
        self.sweep = <int64_t>(model.people * max(1.0, model.weeks / (0.75 * WINDOW)))
        self.wage, self.toll = np.zeros((2, model.weeks, model.slots))
        self.premium = np.zeros((model.weeks, model.schemas))
        # Without a schedule, the first replannings give everyone their first weeks.
        self.roster = Roster(model, schedule)
        self.placed = 0 if schedule is None else model.people
        self.wanted = self.roster.mix().mean(axis=0)

    def fix_mix(self, mix):
        """Hold every week to these counts, in place of the mean of the weeks."""
        self.mix_is_fixed, self.wanted = True, np.array(mix, float)

    def desired_mix(self):
        """The mean mix, moved the way that the prices push it: the best one to hold next."""
        pull = np.mean(self.premium, axis=0) / (self.mix_share * self.stiffness)
        return np.maximum(self.roster.mix().mean(axis=0) + pull, 0)

    def aim_at(self, double weight, double centre, double wall, double ceiling):
        """Set the charge on each person's burden, in quanta."""
        self.aim = Aim(weight, centre, wall, ceiling)

    def trade(self, int64_t replannings, bint until_valid):
        """Replan that many times, or until the roster is valid; return how many were made.

        Return -1 if someone could not be given first weeks.
        """
        cdef int64_t done = 0, period = max(8, self.sweep // ADJUSTMENTS)
        cdef int week
        cdef double leeway = 2 + 4 * sqrt(self.stiffness / max(self.aim.weight, 1e-9))
        self.finder.leeway = <int>min(leeway, <double>self.model.top_level)
        with nogil:
            while done < replannings:
                done += 1
                if self.placed < self.model.people:
                    if not self.place():
                        done = -1
                        break
                    continue
                week = below(&self.rng, self.model.weeks)
                if until_valid:
                    week = self.faulty_week(week)
                    if week < 0:
                        break
                self.replan(self.choose(week) if until_valid else self.next_person(), week)
                self.turn += 1
                if self.turn % period == 0:
                    self.adjust()
        return done

    @property
    def valid(self):
        """Whether the roster keeps every rule."""
        return self.placed == self.model.people and self.faulty_week(0) < 0

    cdef int faulty_week(self, int first) noexcept nogil:
        """The next week, from a given one and going round, that breaks a rule; or -1."""
        cdef int k, week, slot, schema
        cdef bint faulty = False
        for k in range(self.model.weeks):
            week = (first + k) % self.model.weeks
            for slot in range(self.model.slots):
                faulty |= self.roster.cover[week, slot] < self.model.demand[week, slot]
                faulty |= self.roster.cover[week, slot] > self.model.capacity[week, slot]
            for schema in range(self.model.schemas if self.model.same_mix else 0):
                faulty |= fabs(self.roster.counts[week, schema] - self.wanted[schema]) > SLIVER
            if faulty:
                return week
        return -1

    cdef inline int next_person(self) noexcept nogil:
        return self.turn % self.model.people

    cdef int choose(self, int week) noexcept nogil:
        """Someone to mend a week; half the time, if there is one, a holder of a surplus schema."""
        cdef int _try, schema, person = below(&self.rng, self.model.people)
        if self.mix_is_fixed and below(&self.rng, 2):
            for _try in range(SEARCHES):
                schema = self.roster.schedule[person, week]
                if self.roster.counts[week, schema] > self.wanted[schema]:
                    break
                person = below(&self.rng, self.model.people)
        return person

    cdef bint place(self) noexcept nogil:
        cdef int _attempt, week, person = self.placed, weeks = self.model.weeks
        cdef Aim indifferent = Aim(0, 0, 0, 0)
        cdef uint8_t* row = &self.roster.schedule[person, 0]
        for _attempt in range(ATTEMPTS):
            for week in range(weeks):
                self.quote(week, 0, NOISE * (1 + _attempt * _attempt))
            if self.finder.find(person, row, 0, weeks, 0, &indifferent, &self.rng):
                self.adopt(person, 0, weeks)
                self.placed += 1
                return True
        return False

    cdef void replan(self, int person, int around) noexcept nogil:
        cdef int week, begin, end
        cdef double now, rest = self.roster.burden[person]
        cdef uint8_t* row = &self.roster.schedule[person, 0]
        draw_window(self.model.weeks, around, &self.rng, &begin, &end)
        for week in range(begin, end):
            self.quote(week, row[week], NOISE)
            rest -= self.model.scale[person] * self.model.cost[row[week]]
        now = self.finder.total(person, row, begin, end, rest, &self.aim)
        if self.finder.find(person, row, begin, end, rest, &self.aim, &self.rng):
            if self.finder.total(person, &self.finder.path[0], begin, end, rest, &self.aim) < now:
                self.adopt(person, begin, end)

    cdef void adopt(self, int person, int begin, int end) noexcept nogil:
        cdef int week
        for week in range(begin, end):
            if not self.mix_is_fixed:
                self.wanted[self.roster.schedule[person, week]] -= 1.0 / self.model.weeks
                self.wanted[self.finder.path[week]] += 1.0 / self.model.weeks
            self.roster.put(person, week, self.finder.path[week])

    cdef void quote(self, int week, int held, double noise) noexcept nogil:
        """Prices each schema in a week by what it adds to the penalties, less the one `held`."""
        cdef int slot, schema, day, days = self.model.work_days
        cdef const int* slots_of = &self.model.slots_of[0, 0]
        cdef float* prices = &self.finder.prices[week, 0]
        cdef uint64_t bits = 0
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
        noise *= stiffness / 256
        prices[0] = 0
        for schema in range(1, self.model.schemas):
            bits = bits >> 8 if schema % 8 != 1 else next_bits(&self.rng)
            price = noise * <int>(bits & 255)
            for day in range(days):
                price += worth[slots_of[schema * days + day]]
            prices[schema] = <float>price
        if self.model.same_mix:
            self.quote_mix(week, held, prices)

    cdef void quote_mix(self, int week, int held, float* prices) noexcept nogil:
        cdef int schema
        cdef double stiffness = self.mix_share * self.stiffness
        cdef const int* counts = &self.roster.counts[week, 0]
        cdef const double* premium = &self.premium[week, 0]
        cdef const double* wanted = &self.wanted[0]
        for schema in range(1, self.model.schemas):
            prices[schema] += <float>(
                premium[schema] + stiffness * (counts[schema] + 0.5 - wanted[schema])
            )
        prices[held] -= <float>stiffness
        for schema in range(1, self.model.schemas if self.mix_is_fixed else 0):
            if wanted[schema] == 0 and schema != held:
                prices[schema] = INFINITY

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
