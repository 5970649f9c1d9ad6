"""Running experiments to their end: what is left to do, where it runs, and the report."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from hhmbo.common.optional import require
from hhmbo.experiments.claims import Finding
from hhmbo.experiments.cluster import on_cluster
from hhmbo.experiments.cores import on_cores
from hhmbo.experiments.instances import load_library
from hhmbo.experiments.plan import EXPERIMENTS, instances_wanted
from hhmbo.experiments.progress import Progress
from hhmbo.experiments.protocol import Protocol
from hhmbo.experiments.report import findings, write_report
from hhmbo.experiments.results import Results
from hhmbo.experiments.store import Store, locked
from hhmbo.experiments.trial import Row, Trial, perform, scheduled


@dataclass(frozen=True)
class Outcome:
    """What a call of `reproduce` did."""

    runs: Path
    report: Path
    made: int
    resumed: int
    skipped: list[str]
    findings: list[Finding]


def reproduce(
    experiments: Sequence[str],
    protocol: Protocol,
    folder: Path,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Outcome:
    """Make the rows that `folder` lacks, and report on every experiment that it holds in full."""
    if "rosters" in experiments:
        require("matplotlib", "report")
    if scheduler:
        require("distributed", "cluster")
    library, missing = load_library(instances_wanted(protocol, EXPERIMENTS))
    with locked(folder):
        store = Store(folder, protocol)
        begun = {*experiments, *(row.experiment for row in store.rows.values())}
        plans = {
            name: list(EXPERIMENTS[name](protocol, library))
            for name in EXPERIMENTS
            if name in begun
        }
        wanted = [trial for name in plans if name in experiments for trial in plans[name]]
        pending = [trial for trial in wanted if trial.key not in store.rows]
        if pending:
            bar = Progress(wanted, store.rows, progress)
            _record(_finishing(pending, workers, scheduler), store, bar)
        finished = {
            name: Results(trials, store.rows)
            for name, trials in plans.items()
            if trials and all(trial.key in store.rows for trial in trials)
        }
        needed = instances_wanted(protocol, [*experiments, *finished])
        skipped = [name for name in missing if name in needed]
        found = findings(finished, protocol)
        report = folder / "report.md"
        write_report(report, finished, protocol, found, skipped)
    return Outcome(store.path, report, len(pending), len(wanted) - len(pending), skipped, found)


def _record(finishing: Generator[list[Row], None, None], store: Store, bar: Progress) -> None:
    with bar, closing(finishing):
        for rows in finishing:
            store.add(rows)
            bar.add(rows)
    store.sort()


def _finishing(
    pending: list[Trial], workers: int, scheduler: str | None
) -> Generator[list[Row], None, None]:
    batches = scheduled(pending)
    if scheduler:
        yield from on_cluster(batches, scheduler)
    elif min(workers, len(batches)) > 1:
        yield from on_cores(batches, min(workers, len(batches)))
    else:
        yield from map(perform, batches)
