"""The order in which "auto" and "exact" search and prove."""

from __future__ import annotations

from hhmbo.fossp.arithmetic import Arithmetic
from hhmbo.fossp.fairness import FairnessProof
from hhmbo.fossp.flow import Effort
from hhmbo.fossp.minimax import MinimaxProof
from hhmbo.fossp.record import Record, spend


def _proof(record: Record) -> FairnessProof | MinimaxProof:
    spend(record.run)
    kind = MinimaxProof if record.tables.objective == "minimax" else FairnessProof
    return kind(record, Arithmetic(record.tables, record.run))


def search_exact(record: Record) -> None:
    """Improve the record by the flow model alone, until it is proven or the model is too large."""
    proof = _proof(record)
    for nodes in (200, 20_000, 2**31):
        proof.advance(Effort(2_000_000, nodes, 4))


def search_auto(record: Record) -> None:
    search_exact(record)
