"""The roster problem under the paper's rules: first rosters (section 4.1) and H1 to H4 (4.2.1)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from hhmbo.reference.rng import SplitMix64
from hhmbo.reference.schemas import COSTS, FOLLOWS, SLOTS

TOURNAMENT = 5
SHUFFLES = 3  # swaps tried in each week of a first roster, for each person
MOST_SWAPS = 2_000_000  # in all weeks together
PATIENCE = 200_000  # draws that mend nothing, after which a random mix is given up
MOST_REDRAWS = 30_000  # replacements tried on a constructed roster

Schedule = Sequence[Sequence[int]]  # people x weeks of schema IDs


@dataclass(slots=True)
class Roster:
    """Table 5, a row of schemas for each week, with the sums that give its cost and cover."""

    weeks: list[list[int]]
    burdens: list[int]
    total: int
    squares: int
    cover: list[int]

    @classmethod
    def of(cls, weeks: list[list[int]]) -> "Roster":
        """Return a roster, working out its sums."""
        burdens = [sum(COSTS[schema] for schema in person) for person in zip(*weeks, strict=True)]
        squares = sum(burden**2 for burden in burdens)
        return cls(weeks, burdens, sum(burdens), squares, cover_of(weeks[0]))

    @property
    def cost(self) -> tuple[float, float]:
        """Equation 3, expanded so that it needs no loop, and then the total burden."""
        people = len(self.burdens)
        return (people * self.squares - self.total**2) / people, self.total

    def copy(self) -> "Roster":
        weeks = [week[:] for week in self.weeks]
        return Roster(weeks, self.burdens[:], self.total, self.squares, self.cover)

    def may_take(self, person: int, week: int, schema: int) -> bool:
        """Check equations 7 to 9 against the person's weeks before and after."""
        if week > 0 and not FOLLOWS[self.weeks[week - 1][person]][schema]:
            return False
        return week + 1 == len(self.weeks) or FOLLOWS[schema][self.weeks[week + 1][person]]

    def assign(self, person: int, week: int, schema: int) -> None:
        """Give a person a schema, and bring the sums of burdens up to date."""
        old = self.burdens[person]
        new = self.burdens[person] = old + COSTS[schema] - COSTS[self.weeks[week][person]]
        self.total += new - old
        self.squares += new**2 - old**2
        self.weeks[week][person] = schema

    def try_to_assign(self, week: int, people: Sequence[int], schemas: Sequence[int]) -> None:
        """Change a week, unless that would break a rule for any of the people."""
        for person, schema in zip(people, schemas, strict=True):
            if not self.may_take(person, week, schema):
                return
        for person, schema in zip(people, schemas, strict=True):
            self.assign(person, week, schema)


def cover_of(mix: Sequence[int]) -> list[int]:
    """Return how many people work each slot."""
    cover = [0] * 21
    for schema in mix:
        for slot in SLOTS[schema]:
            cover[slot] += 1
    return cover


def cover_after(cover: list[int], old: int, new: int) -> list[int]:
    """Return the cover once one person has changed schema."""
    cover = cover[:]
    for slot in SLOTS[old]:
        cover[slot] -= 1
    for slot in SLOTS[new]:
        cover[slot] += 1
    return cover


class RosterProblem:
    """One week's demand by slot, to be met by the same mix in every week."""

    def __init__(
        self,
        demand: Sequence[int],
        people: int,
        weeks: int,
        initial: Schedule | None,
        fallback: Callable[[], Schedule],
    ) -> None:
        self.demand, self.people, self.weeks = demand, people, weeks
        self.heuristics = [self.h1, self.h2, self.h3, self.h4]
        self.valid, self.fallback = initial, fallback
        self.initial_is_due, self.can_draw = initial is not None, True

    def first_solution(self, rng: SplitMix64) -> Roster:
        """Return a random mix, shuffled within the rules; or, once, the caller's own roster."""
        if self.initial_is_due:
            self.initial_is_due = False
            return self.valid_roster()
        mix = self.random_mix(rng) if self.can_draw else None
        if mix is not None:
            roster = Roster.of([mix[:] for _ in range(self.weeks)])
        else:
            self.can_draw = False
            roster = self.valid_roster()
            for _ in range(min(SHUFFLES * self.people, MOST_REDRAWS)):
                self.h1(roster, rng, entrants=1)
        for _ in range(min(SHUFFLES * self.people, MOST_SWAPS // self.weeks)):
            self.h2(roster, rng)
        return roster

    def random_mix(self, rng: SplitMix64) -> list[int] | None:
        """Draw a schema for each person, and redraw them until the demand is covered."""
        mix = [rng.below(len(COSTS)) for _ in range(self.people)]
        cover = cover_of(mix)
        short, idle = self.shortfall(cover), 0
        while short and idle < PATIENCE:
            person, schema = rng.below(self.people), rng.below(len(COSTS))
            new_cover = cover_after(cover, mix[person], schema)
            new_short = self.shortfall(new_cover)
            idle = 0 if new_short < short else idle + 1
            if new_short <= short:
                mix[person], cover, short = schema, new_cover, new_short
        return None if short else mix

    def valid_roster(self) -> Roster:
        """Return the caller's roster or, failing that, a constructed one."""
        if self.valid is None:
            self.valid = self.fallback()
        return Roster.of([[int(id_) - 1 for id_ in week] for week in zip(*self.valid, strict=True)])

    def shortfall(self, cover: list[int]) -> int:
        """Return by how many people equation 6 fails."""
        return sum(need - has for need, has in zip(self.demand, cover, strict=True) if need > has)

    def h1(self, roster: Roster, rng: SplitMix64, entrants: int = TOURNAMENT) -> None:
        """Replace one schema of the mix, in every week, by the cheapest of five."""
        new = min((rng.below(len(COSTS)) for _ in range(entrants)), key=COSTS.__getitem__)
        old = roster.weeks[0][rng.below(self.people)]
        cover = cover_after(roster.cover, old, new)
        if self.shortfall(cover):
            return
        changed: list[tuple[int, int]] = []
        for week, row in enumerate(roster.weeks):
            start = rng.below(self.people)
            for person in chain(range(start, self.people), range(start)):
                if row[person] == old and roster.may_take(person, week, new):
                    roster.assign(person, week, new)
                    changed.append((person, week))
                    break
            else:  # nobody may take it this week
                for cell in changed:
                    roster.assign(*cell, old)
                return
        roster.cover = cover

    def h2(self, roster: Roster, rng: SplitMix64) -> None:
        """In each week, swap two people's schemas."""
        for week, row, i, j in self.two_people_each_week(roster, rng):
            roster.try_to_assign(week, (i, j), (row[j], row[i]))

    def h3(self, roster: Roster, rng: SplitMix64) -> None:
        """In each week, insert the later of two people's schemas just after the earlier's."""
        for week, row, i, j in self.two_people_each_week(roster, rng):
            roster.try_to_assign(week, range(i + 1, j + 1), [row[j], *row[i + 1 : j]])

    def h4(self, roster: Roster, rng: SplitMix64) -> None:
        """In each week, reverse the schemas between two people."""
        for week, row, i, j in self.two_people_each_week(roster, rng):
            roster.try_to_assign(week, range(i, j + 1), row[i : j + 1][::-1])

    def two_people_each_week(
        self, roster: Roster, rng: SplitMix64
    ) -> list[tuple[int, list[int], int, int]]:
        if self.people < 2:
            return []
        return [(week, row, *rng.two_points(self.people)) for week, row in enumerate(roster.weeks)]

    def report(self, roster: Roster) -> tuple[float, np.ndarray]:
        """Return the unfairness, and people x weeks of schema IDs."""
        return roster.cost[0], np.array(roster.weeks, np.int32).T + 1

    def reaches(self, value: float, target: float) -> bool:
        return value <= target
