"""Proving the least worst burden, and under it the least sum of squared burdens."""

from __future__ import annotations

import math

import numpy as np

from hhmbo.fossp.flow.model import plain_costs
from hhmbo.fossp.flow.network import Network, TooLarge, build_network
from hhmbo.fossp.proof.arithmetic import Arithmetic
from hhmbo.fossp.proof.subproblem import Effort, Subproblem
from hhmbo.fossp.record import Record

INFEASIBLE = 1e-4  # a relaxation that pays this much for broken rows cannot do without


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

    def levels(self) -> list[float]:
        """Return the ceilings, in order, that are open and would beat the record."""
        low, high = self.record.bound, self.record.score[0] - self.record.tolerance
        burdens = self.grain * np.unique(np.ceil(np.linspace(low, high, 200) / self.grain))
        if self.arithmetic.reach is not None:
            burdens = np.unique(np.concatenate(self.arithmetic.reach))
        return burdens[(burdens >= low) & (burdens < high)].tolist()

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
        return build_network(
            record.tables,
            groups,
            record.run,
            effort.network_arcs(record.tables, len(high)),
            (high - np.inf, high),
        )

    def _bisect(self, effort: Effort) -> None:
        """Raise the bound to the lowest ceiling with a fractional flow, in doubling strides."""
        record, stride = self.record, 0.0
        while (top := min(self.relaxed_at, record.score[0])) > record.bound + 2 * record.tolerance:
            ceiling = min(record.bound + stride, (record.bound + top) / 2)
            stride = 2 * stride + self.grain
            network = self._network(ceiling, effort)
            if network is not None and self._relaxes(network, effort):
                self.relaxed_at = float(np.nanmax(network.burden))
            else:
                self._rule_out(ceiling)

    def _relaxes(self, network: Network, effort: Effort) -> bool:
        tables, run = self.record.tables, self.record.run
        problem = Subproblem(tables, run, network, plain_costs(network), INFEASIBLE, effort)
        if problem.floor <= INFEASIBLE and problem.drift is None:
            raise TooLarge
        return problem.floor <= INFEASIBLE

    def _limit(self, ceiling: float) -> float:
        """Return what a roster under this ceiling may cost in `_settle` to be a new best."""
        worst, squares = self.record.score
        if worst > ceiling + self.record.tolerance:
            return math.inf
        return (squares - self.arithmetic.count * ceiling**2) / self.grain**2 - 1e-7

    def _settle(self, effort: Effort) -> bool:
        """Solve the next ceiling in whole numbers; return whether it was ruled out."""
        record = self.record
        ceiling = self._next_ceiling(effort)
        if (network := self._network(ceiling, effort)) is not None:
            if self._limit(ceiling) == math.inf:
                effort.seek_level(network, ceiling)
            # Every path ends once, so taking a constant off each end changes no choice.
            squares = (network.burden - ceiling) * (network.burden + ceiling) / self.grain**2
            costs = plain_costs(network, np.nan_to_num(squares))
            problem = Subproblem(
                record.tables, record.run, network, costs, self._limit(ceiling), effort
            )
            if (schedule := problem.good_roster(self._limit(ceiling))) is not None:
                record.offer(schedule)
            outcome = problem.best_roster(self._limit(ceiling))
            if outcome.schedule is not None:
                record.offer(outcome.schedule)
            if not outcome.settled:
                return False
            if self._limit(ceiling) < math.inf:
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
