"""One run of one method on one instance, and the row that records it."""

import random
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import hhmbo
from hhmbo.common.errors import BudgetError
from hhmbo.experiments.instances import Instance
from hhmbo.experiments.labels import TABU_SEARCHES, method_of
from hhmbo.experiments.per_person import solve_per_person
from hhmbo.experiments.protocol import WEEKS
from hhmbo.fossp.model.burden import unfairness
from hhmbo.fossp.model.tables import build_tables

PER_PERSON = "per-person"
GO_ON = "repeat the command to go on from here"

#: Short trials travel together, in batches of about this many seconds. A batch costs a cluster
#: some milliseconds of messages and a write to the disk.
_BATCH_SECONDS = 1.0
#: A batch that may take longer than this is started first, lest one core end the run alone.
_LONG_SECONDS = 60.0

Key = tuple[str, str, str, int]


@dataclass(frozen=True, slots=True)
class Trial:
    """All that a worker needs to make one row."""

    experiment: str
    instance: Instance
    method: str
    repeat: int
    seed: int
    max_evaluations: int | None
    time_limit: float | None

    @property
    def key(self) -> Key:
        return self.experiment, self.instance.name, self.method, self.repeat

    @property
    def effort(self) -> float:
        """A rough guess at the seconds that it takes, for batching and the progress bar."""
        if self.max_evaluations is None:
            proves_early = self.instance.is_roster and self.method != PER_PERSON
            return 0.5 if proves_early else self.time_limit or 0.0
        each = 3e-7 if self.instance.is_roster else 1e-8 * self.instance.size
        each = 2e-9 if self.method in TABU_SEARCHES else each
        return min(1e-3 + each * self.max_evaluations, self.time_limit or np.inf)

    @property
    def is_long(self) -> bool:
        return self.effort > _LONG_SECONDS

    def effort_spent(self, seconds: float) -> float:
        """Return the `effort`, less any part of a time limit that a run of `seconds` left over."""
        return min(self.effort, seconds) if self.max_evaluations is None else self.effort


Batch = Sequence[Trial]


@dataclass(frozen=True, slots=True)
class Row:
    """A line of ``runs.csv``. `value` is the cost or the unfairness; None without a solution."""

    experiment: str
    instance: str
    method: str
    repeat: int
    seed: int
    max_evaluations: int | None
    time_limit: float | None
    value: float | None
    mean_burden: float | None
    evaluations: int
    stop_reason: str
    seconds: float
    version: str

    @property
    def key(self) -> Key:
        return self.experiment, self.instance, self.method, self.repeat

    @classmethod
    def from_cells(cls, cells: Sequence[str]) -> "Row":
        """Return the row that was written as these cells; raise ValueError for any others."""
        experiment, instance, method, *figures, stop_reason, seconds, version = cells
        if len(figures) != 7:
            raise ValueError(f"a row has 13 cells, not {len(cells)}")
        values: list[Any] = [*map(_number, figures), stop_reason, float(seconds), version]
        return cls(experiment, instance, method, *values)


def scheduled(trials: Iterable[Trial]) -> list[Batch]:
    """Return the trials in batches: the long ones, and then the rest in a mixed order."""
    batches = list(_batched(trials))
    random.Random(0).shuffle(batches)  # mixed work makes the pace so far a fair guide to the rest
    return sorted(batches, key=lambda batch: not batch[-1].is_long)


def _batched(trials: Iterable[Trial]) -> Iterator[Batch]:
    """Group trials so that handing out work costs little. A long trial ends its batch."""
    batch: list[Trial] = []
    effort = 0.0
    for trial in trials:
        batch.append(trial)
        effort += trial.effort
        if effort >= _BATCH_SECONDS:
            yield batch
            batch, effort = [], 0.0
    if batch:
        yield batch


def perform(batch: Batch) -> list[Row]:
    """Run each trial of a batch."""
    return [_row(trial) for trial in batch]


_Outcome = tuple[float | None, float | None, int, str]  # value, mean burden, evaluations, reason
_NOTHING_IN_TIME: _Outcome = (None, None, 0, "time_limit")


def _row(trial: Trial) -> Row:
    started = time.perf_counter()
    outcome = _per_person(trial) if trial.method == PER_PERSON else _solve(trial)
    seconds = round(time.perf_counter() - started, 5)
    settings = (*trial.key, trial.seed, trial.max_evaluations, trial.time_limit)
    return Row(*(*settings, *outcome, seconds, hhmbo.__version__))


def _solve(trial: Trial) -> _Outcome:
    data, size = trial.instance.data, trial.instance.size
    options: dict[str, Any] = {
        "method": method_of(trial.method),
        "seed": trial.seed,
        "max_evaluations": trial.max_evaluations,
        "time_limit": trial.time_limit,
    }
    if not trial.instance.is_roster:
        layout = hhmbo.solve_qap(data[0], data[1], **options)
        return layout.cost, None, layout.evaluations, str(layout.stop_reason)
    try:
        roster = hhmbo.solve_fossp(data[0], size, WEEKS, **options)
    except BudgetError:
        return _NOTHING_IN_TIME
    mean_burden = float(roster.burden.mean())
    return roster.unfairness, mean_burden, roster.evaluations, str(roster.stop_reason)


def _per_person(trial: Trial) -> _Outcome:
    (demand,), size = trial.instance.data, trial.instance.size
    found = solve_per_person(demand, size, trial.time_limit)
    if found.schedule is None:
        return _NOTHING_IN_TIME
    burden = build_tables(demand, size, WEEKS).burden(found.schedule)
    return unfairness(burden), float(burden.mean()), 0, "optimal" if found.optimal else "time_limit"


def _number(cell: str) -> float | None:
    if not cell:
        return None
    return int(cell) if cell.lstrip("-").isdigit() else float(cell)
