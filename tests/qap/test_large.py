"""The annealed starts of `"auto"`, which serve from n = 65."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment, quadratic_assignment
from threadpoolctl import threadpool_info

from hhmbo import solve_qap


def noisy_copy(size, directed):
    rng = np.random.default_rng(size)
    graph, noise = (rng.random((size, size)) < share for share in (0.1, 0.01))
    if not directed:
        graph, noise = (np.triu(m, 1) | np.triu(m, 1).T for m in (graph, noise))
    order = rng.permutation(size)
    return graph, (graph ^ noise)[np.ix_(order, order)], np.argsort(order)


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_is_matched_to_its_shuffled_noisy_copy(directed):
    graph, copy, truth = noisy_copy(150, directed)
    result = solve_qap(graph, copy, maximize=True, max_evaluations=3e7, seed=0)
    assert np.array_equal(result.permutation, truth)


def test_a_random_problem_ends_below_scipys_faq(oracle):
    problem = oracle.problem(120)
    theirs = quadratic_assignment(*problem.values()).fun
    assert solve_qap(**problem, max_evaluations=2e8, seed=0).cost < theirs


@pytest.mark.parametrize("scale", [1e-100, 1.0, 1e100])
def test_all_options_combine_at_any_scale(oracle, scale):
    problem = oracle.problem(90, low=-9, linear=True, real=True)
    problem["flow"] = problem["flow"][:80, :80] * scale
    problem["linear"] = problem["linear"][:80] * scale
    options = {"maximize": True, "partial_match": [[5, 89], [0, 3]]}
    result = solve_qap(**problem, **options, max_evaluations=2e7, seed=0)
    assert result.cost == pytest.approx(
        oracle.cost(places=result.permutation, **problem), rel=1e-12, abs=0
    )
    assert result.permutation[[5, 0]].tolist() == [89, 3]
    descent = solve_qap(**problem, **options, method="tabu", max_evaluations=4e5, seed=0)
    assert result.cost > descent.cost


def test_linear_costs_alone_give_the_optimal_assignment():
    linear, zeros = np.random.default_rng(0).integers(0, 999, (70, 70)), np.zeros((70, 70))
    result = solve_qap(zeros, zeros, linear=linear)
    assert result.cost == linear[linear_sum_assignment(linear)].sum()


def test_workers_share_the_products_without_changing_the_answer(oracle):
    problem, threads = oracle.problem(500, (True, True)), threadpool_info()
    one, two = (solve_qap(**problem, max_evaluations=1e7, seed=0, workers=w) for w in (1, 2))
    assert np.array_equal(one.permutation, two.permutation)
    assert threadpool_info() == threads


def test_a_run_that_ends_during_set_up_returns_the_start(oracle, method):
    problem, start = oracle.problem(400), np.arange(400)[::-1]
    result = solve_qap(**problem, method=method, initial=start, time_limit=1e-9)
    assert (result.stop_reason, result.permutation.tolist()) == ("time_limit", start.tolist())
