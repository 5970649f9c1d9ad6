"""A first valid roster, or a proof that there is none."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from hhmbo._core.fossp.market import Market
from hhmbo._core.fossp.model import Model
from hhmbo.fossp.dive import dive
from hhmbo.fossp.flow import FlowModel
from hhmbo.fossp.groups import group_people
from hhmbo.fossp.joins import join_graph
from hhmbo.fossp.network import STEP, TooLarge, build_network
from hhmbo.fossp.record import Over, spend
from hhmbo.fossp.shortage import explain_shortage
from hhmbo.fossp.tables import Schedule, Tables
from hhmbo.search.errors import InfeasibleError
from hhmbo.search.run import Run

SMALL_ARCS = 3_000  # a flow this small is solved sooner than a search would end
MOST_ARCS = 3_000_000
SWEEPS = 60
STRIDE = 256  # replannings between looks at the clock


def first_roster(tables: Tables, run: Run, search: bool = True) -> Schedule:
    """Return a valid roster, by the flow model alone unless `search`.

    Raise InfeasibleError if there is none, and Over if the run ends first.
    """
    if (found := _repeated_week(tables, run)) is not None:
        return found
    sweeps, arcs = SWEEPS, SMALL_ARCS if search else MOST_ARCS
    while True:
        try:
            found = _by_flow(tables, run, arcs)
            if found is None:
                raise InfeasibleError(explain_shortage(tables, run))
        except TooLarge:
            if not search:
                raise Over from None
            found = _by_prices(tables, run, sweeps)
        if found is not None:
            return found
        sweeps, arcs = 4 * sweeps, min(100 * arcs, MOST_ARCS)


def _repeated_week(tables: Tables, run: Run) -> Schedule | None:
    """Try giving each person one schema for all their weeks, which settles the plain problem."""
    schemas = tables.schemas
    steady = tables.allowed.all(axis=1) & (schemas.follows.diagonal() > 0)
    steady &= (tables.max_weeks[schemas.shift] == tables.weeks) | (schemas.shift < 0)
    if tables.weeks == 1 or not steady.any(axis=1).all():
        return None
    week = replace(
        tables,
        demand=tables.demand.max(axis=0, keepdims=True),
        capacity=tables.capacity.min(axis=0, keepdims=True),
        allowed=steady[:, None].astype(np.uint8),
        max_weeks=np.minimum(tables.max_weeks, 1),
    )
    try:
        found = None if (week.demand > week.capacity).any() else _by_flow(week, run, 5 * SMALL_ARCS)
    except TooLarge:
        return None
    return None if found is None else np.repeat(found, tables.weeks, axis=1)


def _by_flow(tables: Tables, run: Run, most_arcs: int) -> Schedule | None:
    network = build_network(tables, group_people(tables, burdens=False), run, most_arcs)
    if network is None:
        return None
    cost = np.where(network.schema == STEP, 0, tables.schemas.cost[network.schema])
    model = FlowModel(tables, network, cost / max(cost.max(), 1e-300))
    solver = model.load(run)
    if solver.relax_softly().floor > tables.people * tables.weeks + 1:
        return None
    values = dive(solver, model.mix)
    if values is None:
        answer = solver.whole(gap=math.inf)
        if answer.values is None and not answer.settled:
            raise Over
        values = answer.values
    return None if values is None else model.schedule(values)


def _by_prices(tables: Tables, run: Run, sweeps: int) -> Schedule | None:
    market = Market(Model(tables, join_graph(tables.schemas)), None, (run.seed + sweeps) % 2**64)
    left = sweeps * max(market.sweep, 20)
    while left > 0:
        spend(run)
        done = market.trade(min(STRIDE, run.max_evaluations - run.evaluations), True)
        if done < 0:
            break
        run.evaluations += done
        if not market.faults:
            return market.roster.to_array()
        left -= done
    return None
