"""The sparse search, for a QAP whose matrices were made dense but are mostly zeros."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hhmbo.common.budget import Over
from hhmbo.qap.heuristic.blas import single_threaded_blas
from hhmbo.qap.heuristic.sparse.problem import Matching, SparseProblem
from hhmbo.qap.heuristic.sparse.search import SparseSearch
from hhmbo.qap.heuristic.sparse.solving import needs_no_dense_search, share_of_work, suits_dense
from hhmbo.qap.heuristic.starts import LARGEST_ALWAYS_DENSE
from hhmbo.qap.model.instance import Instance
from hhmbo.qap.model.job import Job
from hhmbo.qap.model.matrices import EXACT_IN_DOUBLES


def search_sparsely(job: Job) -> list[NDArray[Any]]:
    """Offers the job its best orders, and returns the last. Ends the run if no more is needed."""
    instance, run, problem = job.instance, job.run, _as_sparse(job.instance)
    is_exact = instance.flow.dtype.kind == "i" and problem.reach < EXACT_IN_DOUBLES

    def offer(matching: Matching) -> None:
        job.consider(as_order(instance, matching))
        if (
            is_exact
            and not instance.is_dwarfed
            and -instance.sign * run.best_value >= problem.bound
        ):
            run.stop("optimal")

    search = SparseSearch(problem, run, run.seed, offer)
    is_last = not suits_dense(problem, LARGEST_ALWAYS_DENSE)
    with contextlib.suppress(Over), single_threaded_blas:
        if instance.initial is not None:
            search.start(instance.permutation(instance.initial).astype(np.intc))
        search.search(search.default_work() if is_last else share_of_work(search, run))
        if is_last and run.has_limit:
            search.go_on()
        if is_last or needs_no_dense_search(search, run):
            run.stop("converged")
    return [] if run.best is None else [run.best]


def _as_sparse(instance: Instance) -> SparseProblem:
    """In floating point, since the job finds the costs that it reports."""
    layers = [
        (sparse.csr_array(flow).astype(float) * -instance.sign, sparse.csr_array(d).astype(float))
        for flow, d in instance.layers
    ]
    rewards = sparse.csr_array((len(instance.flow), len(instance.distance)))
    if instance.linear is not None:
        rewards = sparse.csr_array(instance.linear).astype(float) * -instance.sign
    problem = SparseProblem(layers, rewards, instance.pins)
    if instance.barred is None:
        return problem
    penalties = sparse.csr_array(instance.barred).astype(float) * (2 * problem.reach + 1)
    return SparseProblem(layers, rewards - penalties, instance.pins)


def _allowed(instance: Instance, matching: Matching) -> NDArray[Any]:
    """The matching, with as few nodes moved as it takes to keep to the bars."""
    nodes = np.arange(len(matching))
    if instance.barred is None or not instance.barred[nodes, matching].any():
        return matching
    from scipy.optimize import linear_sum_assignment

    costs, (pinned, taken) = np.ones(instance.barred.shape), instance.pins.T
    costs[nodes, matching] = 0
    costs[instance.barred] = costs[pinned] = np.inf
    costs[pinned, taken] = 0
    return linear_sum_assignment(costs)[1]


def as_order(instance: Instance, matching: Matching) -> NDArray[Any]:
    """The nearest free order that keeps to the bars."""
    places = _allowed(instance, matching)
    spare = np.setdiff1d(np.arange(len(instance.distance)), places)
    return np.searchsorted(instance.locations, np.r_[places, spare][instance.facilities])
