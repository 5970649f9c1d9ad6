"""Proving the least worst burden, and under it the least sum of squared burdens."""

from __future__ import annotations

import math

import numpy as np

from hhmbo.fossp.arithmetic import Arithmetic
from hhmbo.fossp.dive import dive
from hhmbo.fossp.flow import Effort, FlowModel
from hhmbo.fossp.network import Network, TooLarge, build_network
from hhmbo.fossp.record import Record


class MinimaxProof:
    """Finds the lowest ceiling on burdens that the relaxed flow allows, then works up from it."""

    def __init__(self, record: Record, arithmetic: Arithmetic) -> None:
        self.record, self.arithmetic = record, arithmetic
        self.grain = record.tables.schemas.grain
        self.relaxed_at = math.inf  # the lowest ceiling known to have a fractional flow
        mean = arithmetic.least_total / arithmetic.count
        self._rule_out(max(mean, arithmetic.lowest[arithmetic.groups.scale > 0].max()), -1)
        self.review()

    def _rule_out(self, ceiling: float, side: int = 1) -> None:
        """Note that the worst burden is above `ceiling` or, with side -1, not below it."""
        floor = ceiling + side * self.record.tolerance
        if self.arithmetic.reach is not None:
            burdens = np.concatenate(self.arithmetic.reach)
            floor = burdens[burdens >= floor].min(initial=self.record.score[0])
        self.record.bound = max(self.record.bound, float(floor))

    def review(self) -> None:
        """End the run if arithmetic alone shows that the record cannot be beaten."""
        record, arithmetic = self.record, self.arithmetic
        if arithmetic.lowest.min() >= 0:  # then the least total also has the least squares
            total = max(arithmetic.total(arithmetic.first), arithmetic.least_total)
            spread = float(arithmetic.floor((total - arithmetic.base) / arithmetic.step))
            if not record.beaten_by(record.bound, spread + total**2 / arithmetic.count):
                record.prove()

    def advance(self, effort: Effort) -> None:
        """Go on for as long as this effort settles each ceiling."""
        self.review()
        try:
            self._bisect(effort)
            while self._settle(effort):
                pass
        except TooLarge:
            pass

    def _network(self, ceiling: float, effort: Effort) -> Network | None:
        groups, record = self.arithmetic.groups, self.record
        high = np.full(len(groups.size), ceiling + record.tolerance / 2)
        return build_network(record.tables, groups, record.run, effort.arcs, (high - np.inf, high))

    def _bisect(self, effort: Effort) -> None:
        """Raise the bound to the lowest ceiling with a fractional flow, in doubling strides."""
        record, stride = self.record, 0.0
        while (top := min(self.relaxed_at, record.score[0])) > record.bound + 2 * record.tolerance:
            ceiling = min(record.bound + stride, (record.bound + top) / 2)
            stride = 2 * stride + self.grain
            network = self._network(ceiling, effort)
            if (
                network
                and FlowModel(record.tables, network).load(record.run).relax_softly().floor < 1e-4
            ):
                self.relaxed_at = float(np.nanmax(network.burden))
            else:
                self._rule_out(ceiling)

    def _settle(self, effort: Effort) -> bool:
        """Solve the next ceiling in whole numbers; return whether it was ruled out."""
        record = self.record
        ceiling = self._next_ceiling(effort)
        network = self._network(ceiling, effort)
        if network is not None:
            # Every path ends once, so taking a constant off each end changes no choice.
            burden = network.burden / self.grain
            squares = (burden - ceiling / self.grain) * (burden + ceiling / self.grain)
            model = FlowModel(record.tables, network, np.nan_to_num(squares))
            solver = model.load(record.run)
            solver.relax_softly()
            if (values := dive(solver, model.mix)) is not None:
                record.offer(model.schedule(values))
            cutoff = math.inf
            if reached := record.score[0] <= ceiling + record.tolerance:
                cutoff = (
                    record.score[1] - self.arithmetic.count * ceiling**2
                ) / self.grain**2 - 1e-7
            answer = solver.whole(effort.nodes, cutoff)
            if answer.values is not None:
                record.offer(model.schedule(answer.values))
            if not answer.settled:
                return False
            if reached or answer.values is not None:
                record.prove()
        self._rule_out(ceiling)
        return ceiling < record.score[0]

    def _next_ceiling(self, effort: Effort) -> float:
        """Return the lowest burden not ruled out that someone can end with."""
        record, stride = self.record, 0.0
        while True:
            top = min(record.bound + stride, record.score[0])
            network = self._network(top, effort)
            ends = np.zeros(0) if network is None else network.burden
            if (ends := ends[ends >= record.bound - record.tolerance / 2]).size:
                return float(ends.min())
            if top >= record.score[0]:
                return top
            stride = 2 * stride + self.grain
