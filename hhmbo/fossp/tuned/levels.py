"""The heuristic search of "auto": which levels of burden to try, and in what order."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import count

from hhmbo.fossp.proof.fairness import FairnessProof
from hhmbo.fossp.proof.minimax import MinimaxProof
from hhmbo.fossp.record import Record
from hhmbo.fossp.tuned.attempt import Attempt
from hhmbo.fossp.tuned.branches import side_by_side
from hhmbo.fossp.tuned.trading import Level

HEADROOM = 0.04  # equal burdens are usually possible this far above the cheapest cover
BATCH = 4  # attempts that are chosen at once, and so the most workers that are of use
MOST_MISSES = 4  # while no level has worked


class LevelSearch:
    """Climbs from the cheapest cover to a level that works, bisects back down, then refines."""

    def __init__(self, record: Record, proof: FairnessProof | MinimaxProof) -> None:
        self.record, self.proof = record, proof
        self.minimax = record.tables.objective == "minimax"
        arithmetic = proof.arithmetic
        self.cheapest = arithmetic.least_total / arithmetic.count
        self.headroom = HEADROOM * (arithmetic.least_total - arithmetic.base) / arithmetic.count
        self.missed: list[float] = []
        self.numbers = count()

    def climb(self, effort: int, tie_break: bool = True) -> None:
        """Try the open levels until none is left, or without `tie_break` until the floor."""
        self.missed = sorted(self.missed)[:-1]
        while (tie_break or not self._at_floor()) and self._climb(effort):
            pass

    def refine(self, effort: int) -> None:
        """Search around the record until nothing helps at this effort."""
        while self._refine(effort):
            pass

    def seek(self, level: float, effort: int) -> None:
        """Try a few times for a level at which the relaxed flow is known to be feasible."""
        before = self.record.score
        self._run([self._attempt(Level(level), effort, lambda: self.record.score == before)] * 3)

    def _at_floor(self) -> bool:
        """Whether only the tie-break can still be improved."""
        return self.record.score[0] <= self.record.bound + 4 * self.record.tolerance

    def _is_open(self, level: float) -> bool:
        return level in self.proof.levels()

    def _attempt(self, level: Level | None, effort: int, wanted: Callable[[], bool]) -> Attempt:
        return Attempt(self.record.schedule, level, effort, self.record.bound, wanted)

    def _run(self, attempts: list[Attempt]) -> bool:
        before = self.record.score
        for _ in side_by_side(self.record, attempts, self.numbers):
            self.proof.review()
        return self.record.score != before

    def _climb(self, effort: int) -> bool:
        """Try the next levels, each chosen as if the one before it had been missed."""
        levels, tried = self.proof.levels(), list[float]()
        while len(tried) < BATCH and (level := self._next(levels, self.missed + tried)) is not None:
            tried.append(level)
        self._run([self._attempt(Level(at), effort, partial(self._is_open, at)) for at in tried])
        self.missed += filter(self._is_open, tried)
        return bool(tried)

    def _next(self, levels: list[float], missed: list[float]) -> float | None:
        low = max(missed, default=-math.inf)
        above = [level for level in levels if level > low]
        has_worked = self.minimax or self._at_floor()
        if not above or (len(missed) >= MOST_MISSES and not has_worked):
            return None
        low, grain = max(low, self.cheapest), self.record.tables.schemas.grain
        wanted = low + self.headroom * 2 ** min(len(missed), 20) + grain / 2
        if has_worked:
            wanted = min(wanted, (low + above[-1] + grain) / 2)
        return min(above, key=lambda level: abs(level - wanted))

    def _refine(self, effort: int) -> bool:
        """Search around the record; return whether that improved it."""
        worst, total = self.record.score
        mean, step = total / self.proof.arithmetic.count, self.record.tables.schemas.grain
        around = [Level(mean), Level(mean - step), Level(mean + step)]
        levels = [None, *([Level(worst, equal=False)] * 2 if self.minimax else around)]

        def wanted() -> bool:
            return self.minimax or not self._at_floor()

        return self._run([self._attempt(level, effort, wanted) for level in levels])
