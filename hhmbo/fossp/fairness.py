"""Proving the least unfairness, by branch and bound on the total burden.

Unfairness is not linear in the flow, as the mean moves. But while the mean stays within h of c,
``sum((burden - c) ** 2) - N * h ** 2`` is linear, never above it, and equal to it at both ends.
So a range of totals is bounded by a flow model, and split where that model's solution lies.
"""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

import numpy as np

from hhmbo.fossp.arithmetic import Arithmetic
from hhmbo.fossp.dive import dive
from hhmbo.fossp.flow import PENALTY, Effort, FlowModel
from hhmbo.fossp.network import TooLarge, build_network
from hhmbo.fossp.record import Record, spend


class Range(NamedTuple):
    """Totals that are not yet ruled out, and a floor under the unfairness of their rosters."""

    floor: float
    first: int
    last: int


class FairnessProof:
    """Works through the open ranges, the most promising first, until none can beat the record."""

    def __init__(self, record: Record, arithmetic: Arithmetic) -> None:
        self.record, self.arithmetic = record, arithmetic
        self.grain = record.tables.schemas.grain
        self.ideal = arithmetic.least(arithmetic.first, arithmetic.last)
        self.open = [Range(self.ideal, arithmetic.first, arithmetic.last)]
        self.hard: list[Range] = []  # beyond the present effort
        self.review()

    def promising(self, total: float) -> bool:
        """Whether a roster with this total burden might still beat the record."""
        index = self.arithmetic.index(total)
        holders = (r for r in self.open + self.hard if r.first <= index <= r.last)
        floor = float(self.arithmetic.floor(index))
        return any(self.record.beaten_by(max(r.floor, floor), total) for r in holders)

    def review(self) -> None:
        """Drop what the record has overtaken; end the run if nothing is left."""
        ranges, self.open, self.hard = self.open + self.hard, [], []
        for each in ranges:
            self._push(*each)
        self._publish()

    def advance(self, effort: Effort) -> None:
        """Settle every range that this effort can."""
        self.review()
        while self.open and len(self.hard) < effort.failures:
            spend(self.record.run)
            current = heapq.heappop(self.open)
            if self._cutoff(current) < current.floor:
                self._publish()
                continue
            current, cutoff = self._narrow(current)
            try:
                self._solve(current, cutoff, effort)
            except TooLarge:
                self.hard.append(current)
                return
            self._publish()

    def _publish(self) -> None:
        if not self.open and not self.hard:
            self.record.prove()
        floor = min(each.floor for each in self.open[:1] + self.hard)
        self.record.bound = max(self.record.bound, floor - 3 * self.record.tolerance)

    def _cutoff(self, of: Range) -> float:
        """Return the most unfairness that would be a new best; a tie is one at a lower total."""
        best = self.record.score[0]
        tolerance = self.record.tolerance
        lower = self.record.beaten_by(best, self.arithmetic.total(of.first + 0.25))
        return best + tolerance if lower else best - tolerance

    def _push(self, floor: float, first: int, last: int) -> None:
        if first > last:
            return
        split = self.arithmetic.index(self.record.score[1])
        if first < split <= last:
            self._push(floor, first, split - 1)
            first = split
        floor = max(floor, self.arithmetic.least(first, last))
        # Rounding noise must not upset the order of equally good ranges, which is by total.
        found = Range(
            self.ideal if floor < self.ideal + self.record.tolerance / 2 else floor, first, last
        )
        if found.floor <= self._cutoff(found):
            heapq.heappush(self.open, found)

    def _narrow(self, whole: Range) -> tuple[Range, float]:
        """Choose a trial cutoff, and split off the totals that arithmetic puts above it.

        A low cutoff leaves few burdens in the model, which makes it small and tight.
        """
        excess = whole.floor - self.ideal
        trial = self.ideal + (max(4 * excess, 2 * self.grain**2) if excess else 0)
        cutoff = self._cutoff(whole)
        if cutoff - self.ideal > 2 * (trial - self.ideal):
            cutoff = min(cutoff, trial + self.record.tolerance)
        reach = max(cutoff, self.arithmetic.least(whole.first, whole.last))
        first, last = self.arithmetic.stretch(whole.first, whole.last, reach)
        self._push(whole.floor, whole.first, first - 1)
        self._push(whole.floor, last + 1, whole.last)
        return Range(whole.floor, first, last), cutoff

    def _model(
        self, of: Range, cutoff: float, effort: Effort
    ) -> tuple[FlowModel | None, float, float]:
        """Return the model of a range, its centre, and what its cost exceeds the bound by."""
        arithmetic, count = self.arithmetic, self.arithmetic.count
        low, high = (arithmetic.total(index) / count for index in (of.first, of.last))
        centre, excess = (low + high) / 2, count * ((high - low) / 2) ** 2
        if of.first == of.last:  # any centre is exact, and a whole one makes the costs whole
            centre = self.grain * round(low / self.grain)
            excess = count * (centre - low) ** 2
        window = arithmetic.window(centre, cutoff + excess)
        record = self.record
        network = build_network(record.tables, arithmetic.groups, record.run, effort.arcs, window)
        if network is None:
            return None, centre, excess
        distance = np.nan_to_num(network.burden - centre) / self.grain
        model = FlowModel(record.tables, network, distance**2)
        ends = (np.array([low, high]) - centre) * count / self.grain
        if of.first > arithmetic.first or of.last < arithmetic.last:
            total = model.rows(ends[0] - 1e-8, ends[1] + 1e-8)
            model.put(total, model.arcs, distance)
            model.soften(total, PENALTY)
        return model, centre, excess

    def _solve(self, current: Range, cutoff: float, effort: Effort) -> None:
        record, arithmetic = self.record, self.arithmetic
        _, first, last = current
        ruled_out = cutoff + record.tolerance / 4
        model, centre, excess = self._model(current, cutoff, effort)
        if model is None:
            return self._push(ruled_out, first, last)
        solver, limit = model.load(record.run), (cutoff + excess) / self.grain**2
        relaxed = solver.relax_softly()
        if relaxed.floor > limit:
            return self._push(ruled_out, first, last)
        floor = max(current.floor, relaxed.floor * self.grain**2 - excess)
        if relaxed.values is not None:
            distance = np.nan_to_num(model.network.burden - centre) @ relaxed.values[model.arcs]
            if first < last and excess - distance**2 / arithmetic.count > self.grain**2 / 2:
                split = arithmetic.index(centre * arithmetic.count + distance)
                self._push(floor, first, min(max(split, first), last - 1))
                return self._push(floor, min(max(split, first), last - 1) + 1, last)
            if (values := dive(solver, model.mix, limit)) is not None:
                before = record.score
                record.offer(model.schedule(values))
                if record.score != before:
                    return self._push(floor, first, last)
        answer = solver.whole(effort.nodes, limit)
        floor = max(floor, answer.floor * self.grain**2 - excess)
        total = (
            math.nan if answer.values is None else record.offer(model.schedule(answer.values))[1]
        )
        if not answer.settled:
            self.hard.append(Range(floor, first, last))
        elif answer.values is None or answer.floor >= limit:
            self._push(ruled_out, first, last)
        elif first <= (split := arithmetic.index(total)) <= last:
            # The solution is the best at its own total. Had it lain outside the range, within the
            # solver's tolerance, it would have been at least as good as everything inside.
            self._push(floor, first, split - 1)
            self._push(floor, split + 1, last)
