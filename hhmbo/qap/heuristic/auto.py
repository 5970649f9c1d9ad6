"""`method="auto"`: the memetic search, from coarse or annealed starts where they help."""

import math

from hhmbo._core.qap.enumeration import try_all
from hhmbo.common.threads import thread_pool
from hhmbo.qap.heuristic import tabu
from hhmbo.qap.heuristic.coarse import CoarseSearch
from hhmbo.qap.heuristic.landscape import settings_for
from hhmbo.qap.heuristic.memetic import evolve
from hhmbo.qap.heuristic.starts import limit_by_default, sparse_starts, with_annealed
from hhmbo.qap.model.job import QUICK_SET_UP_SIZE, Job
from hhmbo.qap.model.matrices import EXACT_IN_DOUBLES, magnitude

LARGEST_ENUMERATED = 8  # 8! orders take less time than the search's set-up and budget


def search(job: Job, *, tries_sparse: bool = True) -> None:
    size, run = job.instance.size, job.run
    if size <= LARGEST_ENUMERATED and math.factorial(size) <= run.max_evaluations - run.evaluations:
        _enumerate(job)
    else:
        limit_by_default(job)
        _anneal_and_evolve(job, tries_sparse)


def _enumerate(job: Job) -> None:
    before = job.run.evaluations
    with job.monitor() as monitor:
        try_all(monitor, job.first_order())
    if job.run.evaluations - before == math.factorial(job.instance.size):
        job.run.stop("optimal")


def _anneal_and_evolve(job: Job, tries_sparse: bool) -> None:
    run, initial = job.run, job.instance.initial
    starts = [] if initial is None else [initial]
    if initial is not None:
        job.offer(initial)
    matched = sparse_starts(job) if tries_sparse else []
    if not run.poll() and not job.reduced.is_quadratic() and _assign_linearly(job):
        run.stop("optimal")
    coarse = CoarseSearch(job) if tries_sparse and not matched else None
    if coarse is not None:
        coarse.attempt()
    with thread_pool(run.workers) as pool:
        starts = with_annealed(job, matched or starts, pool)
        if coarse is not None:
            starts = coarse.ahead_of(starts)
        if not run.poll():
            evolve(job, settings_for(job), starts, pool)
    tabu.finish(job)


def _assign_linearly(job: Job) -> bool:
    """Solve a problem with no quadratic part, if that can be done exactly and at once."""
    linear, size = job.reduced.linear, job.instance.size
    if linear is None:
        return True
    if size > QUICK_SET_UP_SIZE or (
        job.reduced.is_whole and size * magnitude(linear) > EXACT_IN_DOUBLES
    ):
        return False
    from scipy.optimize import linear_sum_assignment

    job.offer(linear_sum_assignment(linear)[1])
    return True
