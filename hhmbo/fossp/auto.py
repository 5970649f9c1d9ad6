"""The order in which "auto" and "exact" search and prove."""

from __future__ import annotations

from functools import partial
from itertools import count

from hhmbo.fossp.arithmetic import Arithmetic
from hhmbo.fossp.fairness import FairnessProof
from hhmbo.fossp.levels import LevelSearch
from hhmbo.fossp.minimax import MinimaxProof
from hhmbo.fossp.polish import fly
from hhmbo.fossp.program import MOST_NODES
from hhmbo.fossp.record import Record, spend
from hhmbo.fossp.subproblem import Effort

FIRST_ARCS = 20_000
MOST_ARCS = 1_000_000
DEFAULT_ROUNDS = 2
QUICK_FLIGHT = range(1_500, 100_000)  # person-weeks at which the flock is ahead of a first market
MANY_PEOPLE = 2_500  # for more, rounding a small flow is quicker than any search


def _proof(record: Record) -> FairnessProof | MinimaxProof:
    spend(record.run)
    kind = MinimaxProof if record.tables.objective == "minimax" else FairnessProof
    return kind(record, Arithmetic(record.tables, record.run))


def search_exact(record: Record) -> None:
    """Improve the record by the flow model alone, until it is proven or the model is too large."""
    proof = _proof(record)
    for nodes in (200, 20_000, MOST_NODES):
        proof.advance(Effort(MOST_ARCS, nodes, 4))


def search_auto(record: Record) -> None:
    """Search and prove by turns, with more effort in each round.

    Effort is counted in sweeps, arcs and nodes and never in seconds, so a seed repeats a run.
    """
    tables, run = record.tables, record.run
    proof = _proof(record)
    if tables.people * tables.weeks in QUICK_FLIGHT:
        fly(record, 0)
    few = tables.people <= MANY_PEOPLE
    if not few:
        proof.advance(Effort(FIRST_ARCS, 100, 1))
    search = LevelSearch(record, proof)
    search.improve(1, tie_break=False)
    for turn in count() if run.has_limit else range(DEFAULT_ROUNDS):
        spend(run, 1)
        growth = 2 ** min(turn, 10)
        seek = partial(search.seek, effort=min(growth, 4)) if few else None
        proof.advance(
            Effort(min(FIRST_ARCS * growth**2, MOST_ARCS), 100 * growth**2, 1 + turn, seek)
        )
        search.improve(min(growth, 32))
