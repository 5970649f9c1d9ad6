"""`method="tabu"`: one robust tabu search on the vector kernel."""

from hhmbo._core.qap.tabu import TabuWalk
from hhmbo.qap.job import QUICK_SET_UP_SIZE, Job
from hhmbo.search.result import HeuristicUse
from hhmbo.search.run import UNLIMITED


def limit_by_default(job: Job) -> None:
    """For searches on the kernel: a budget that grows to a few seconds' worth."""
    size = job.instance.size
    seconds = 10.0 if size > QUICK_SET_UP_SIZE else float("inf")
    job.run.limit_by_default(evaluations=min(1000 * size**4, 4 * 10**9), seconds=seconds)


def tenure(shortest: float, spread: float) -> dict[str, int]:
    """The kernel's `Tenure` for a walk that bans a pair from swapping again."""
    return {"shortest": int(shortest), "spread": int(spread), "by_location": False, "forget": 0}


def counted_walk(job: Job) -> TabuWalk:
    """A walk whose moves the results will report."""
    walk = TabuWalk()
    job.run.heuristic_counts.append(lambda: {"swap": HeuristicUse(walk.moves, walk.new_bests)})
    return walk


def search(job: Job) -> None:
    limit_by_default(job)
    size, run = job.instance.size, job.run
    robust = tenure(1, 8 * size) | {"by_location": True, "forget": 5 * size**2}  # Taillard's
    walker = job.walker(job.lanes())
    with job.monitor() as monitor:
        counted_walk(job).run(monitor, walker, job.instance.initial, run.seed, robust, UNLIMITED)
    finish(job)


def finish(job: Job) -> None:
    """A search on the kernel ends by itself only when less than a move is left of its budget."""
    if not job.run.poll(report=False):
        job.run.stop("max_evaluations")
