"""Sets up the flock of `method="auto"`, and runs it on the caller's threads."""

from collections.abc import Sequence
from concurrent.futures import Executor, wait
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from hhmbo._core.engine.selection import AdaptiveSearch, Selection, SimpleRandom
from hhmbo._core.qap.breeding import Breeder
from hhmbo._core.qap.pipeline import MOST_THREADS
from hhmbo._core.qap.tabu_flock import TabuFlock
from hhmbo.qap.job import Job
from hhmbo.qap.tabu import tenure
from hhmbo.search.drive import count_heuristics

HEURISTICS = ("uniform crossover", "location crossover", "facility crossover")


@dataclass(frozen=True)
class FlockSettings:
    """Tuned values. Lengths and distances are in units of n. The switches serve the ablation."""

    birds: float = 12
    walk: float = 2  # tabu moves that improve each neighbour
    patience: float = 2  # turns of the whole flock without a change, before a new generation
    bird_growth: float = 1.2  # from one generation to the next
    walk_growth: float = 1.4
    too_near: float = 0.05  # two orders that differ in no more places share one place in the flock
    least_kick: float = 0.3  # places that a perturbation moves
    most_kick: float = 0.7
    bans: tuple[tuple[float, float], ...] = ((0.05, 0.2), (0.1, 1.0))  # shortest tenure, spread
    crosses: bool = True
    shares: bool = True  # whether a neighbour may replace a bird other than its parent
    adapts: bool = False  # choosing crossovers and tenures by AS does no better than at random


def fly(
    job: Job, settings: FlockSettings, starts: Sequence[NDArray[Any]], pool: Executor | None
) -> None:
    """Search until the run is over. The first birds start from `starts`, the rest at random."""
    run, size, lanes = job.run, job.instance.size, job.lanes()
    walkers = [job.walker(lanes) for _ in range(min(run.workers, MOST_THREADS) if pool else 1)]
    heuristics = _selection(settings, len(HEURISTICS))
    count_heuristics(run, heuristics, HEURISTICS)
    tenures = [tenure(1 + low * size, spread * size) for low, spread in settings.bans]
    with job.monitor() as monitor:
        flock = TabuFlock(
            monitor,
            Breeder(job.terms, lanes.kinds),
            heuristics,
            _selection(settings, len(tenures)),
            vars(settings) | {"tenures": tenures},
            starts,
            run.seed,
        )
        followers = []
        try:
            for walker in walkers[1:]:
                assert pool is not None
                followers.append(pool.submit(flock.follow, walker))
            flock.lead(walkers[0])
        except KeyboardInterrupt:
            run.stop("interrupted")
            raise
        finally:
            flock.cancel()
            wait(followers)
            if run.stop_reason in ("time_limit", "interrupted"):
                flock.salvage()


def _selection(settings: FlockSettings, count: int) -> Selection:
    return AdaptiveSearch(count, 10, 0.2, 2, 40) if settings.adapts else SimpleRandom(count)
