"""`method="tabu"`: one robust tabu search on the vector kernel."""

from hhmbo._core.qap.tabu import walk
from hhmbo.qap.job import Job
from hhmbo.search.result import HeuristicUse


def default_evaluations(size: int) -> int:
    """For the searches on the kernel: a budget that grows to a few seconds' worth."""
    return min(100 * size**4, 10**10)


def search(job: Job) -> None:
    size, run = job.instance.size, job.run
    run.limit_by_default(evaluations=default_evaluations(size))
    tenure = {"shortest": 1, "spread": 8 * size, "by_location": True, "forget": 5 * size**2}
    walker = job.walker()
    with job.monitor() as monitor:
        use = HeuristicUse(*walk(monitor, walker, job.instance.initial, run.seed, tenure))
    run.heuristic_counts.append(lambda: {"swap": use})
    if not run.poll(report=False):
        run.stop("max_evaluations")  # what is left of them is less than one move
