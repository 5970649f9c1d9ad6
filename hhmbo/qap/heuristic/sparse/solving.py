"""A sparse problem under one run: its default limits, its best matching, and its proofs."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from hhmbo.common.budget import Over
from hhmbo.qap.heuristic.blas import single_threaded_blas
from hhmbo.qap.heuristic.defaults import warn_if_cut_short
from hhmbo.qap.heuristic.sparse.linear import by_rewards
from hhmbo.qap.heuristic.sparse.problem import Matching, SparseProblem
from hhmbo.qap.heuristic.sparse.search import SparseSearch
from hhmbo.qap.heuristic.starts import DENSEST
from hhmbo.qap.model.matrices import EXACT_IN_DOUBLES, MOST_LOCATIONS
from hhmbo.search.run import Run

# A default run ends by itself. The clock only guards against graphs on which it is slow.
DEFAULT_SECONDS, SECONDS_AN_ENTRY = 60, 5e-5
ROUNDING = 1e-13  # relative: the same sum of floats in another order may differ by this
ALWAYS_DENSE, OFTEN_DENSE, DENSE_SHARE = 300, 1000, 0.01  # see `suits_dense`
# Where the dense search follows, the sparse one gets this share of its default, and of any limit.
WORK_SHARE, WORK_A_SECOND, WORK_AN_EVALUATION = 0.25, 1e8, 40
WORK_A_NODE = 400_000  # in place of the default, if that is more


class Found(NamedTuple):
    """A run's best solution, where that is a matching of a sparse problem."""

    matching: Matching


def suits_dense(problem: SparseProblem, small: int = OFTEN_DENSE) -> bool:
    """Whether dense matrices are small, or not much larger than the graphs themselves."""
    size = problem.shape[1]
    if size <= ALWAYS_DENSE or size > MOST_LOCATIONS:
        return size <= ALWAYS_DENSE
    entries = sum(b.nnz for _, b in problem.layers) / len(problem.layers)
    if problem.is_part:  # most of the dense search's work would go to the empty places
        return bool(entries > DENSEST * size**2)
    return bool(size <= small or entries >= DENSE_SHARE * size**2)


def work_allowed(run: Run) -> float:
    """By a formula and not by the clock, so that every run makes the same plan."""
    return min(run.time_limit * WORK_A_SECOND, run.max_evaluations * WORK_AN_EVALUATION)


def share_of_work(search: SparseSearch, run: Run) -> int:
    """For a sparse search that the dense one follows."""
    default = min(search.default_work(), WORK_A_NODE * search.problem.shape[1])
    if search.problem.shape[1] <= OFTEN_DENSE:  # beyond which the dense search takes far longer
        default = int(WORK_SHARE * default)
    return int(min(default, WORK_SHARE * work_allowed(run)))


def needs_no_dense_search(search: SparseSearch, run: Run) -> bool:
    """After the sparse one. A small graph is cheap to search again, and agrees more by chance."""
    is_small = search.problem.shape[1] <= ALWAYS_DENSE
    is_sure = search.is_near_bound(search.value) if is_small else search.is_convincing
    return is_sure and not run.has_limit


class SparseJob:
    """Tells the run of each better matching, with its score times `sign`."""

    def __init__(self, problem: SparseProblem, run: Run, sign: int = 1) -> None:
        self.problem, self.run, self.sign = problem, run, sign
        self.search = SparseSearch(problem, run, run.seed, self._offer_best)

    def solve(self, initial: Matching | None) -> None:
        """The whole of a run."""
        with self.running(initial):
            self.search.search(int(min(self.search.default_work(), work_allowed(self.run))))
            if self.run.has_limit:
                self.search.go_on()

    @contextlib.contextmanager
    def running(self, initial: Matching | None) -> Iterator[None]:
        """Around a search: sets the default limits, and leaves the run with a matching."""
        run, problem = self.run, self.problem
        entries = sum(matrix.nnz for layer in problem.layers for matrix in layer) // 2
        run.limit_by_default(seconds=DEFAULT_SECONDS + SECONDS_AN_ENTRY * entries)
        with contextlib.suppress(Over):  # the search will find that too, at its first look
            self._begin(initial)
        try:
            with contextlib.suppress(Over), single_threaded_blas:
                yield
        finally:
            if run.best is None:
                self.offer(self.search.best)
        warn_if_cut_short(run)

    def offer(self, matching: Matching, score: float | None = None) -> None:
        run, bound = self.run, self.problem.bound
        score = self.problem.score(matching) if score is None else score
        if run.best is not None and score <= self.sign * run.best_value:
            return
        run.evaluations = max(run.evaluations, 1)
        run.improved(self.sign * score, Found(matching))
        slack = 0 if self.problem.is_whole else ROUNDING * abs(score)
        if score + slack >= bound:
            run.stop("optimal")
        if run.target is not None and score + slack >= self.sign * run.target:
            run.stop("target")

    def _offer_best(self, matching: Matching) -> None:
        is_exact = self.problem.is_whole and self.problem.reach < EXACT_IN_DOUBLES
        self.offer(matching, round(self.search.value) if is_exact else None)

    def _begin(self, initial: Matching | None) -> None:
        problem = self.problem
        if len(problem.pins) == problem.shape[0] or len(problem.pins) + 1 == problem.shape[1]:
            self.offer(self.search.best)
            self.run.stop("optimal")
        elif initial is not None:
            self.search.start(initial)
        has_edges = any(a.nnz and b.nnz for a, b in problem.layers)
        if not has_edges and not self.run.poll() and (found := by_rewards(problem)):
            self.offer(found[0])
            if found[1] and (not problem.is_whole or problem.reach < EXACT_IN_DOUBLES):
                self.run.stop("optimal")
