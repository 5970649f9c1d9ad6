"""Lower bounds that need no search: Gilmore and Lawler's, and the projected eigenvalue bound.

Both hold for any real matrices, and for layers, since a sum of each term's least is at most the
least of their sum. Each ends in a linear assignment, which also keeps to the barred placements.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhmbo._core.qap.linear_assignment import linear_assignment
from hhmbo.qap.model.instance import Instance
from hhmbo.qap.model.job import Job
from hhmbo.qap.model.matrices import EXACT_IN_DOUBLES, magnitude

CUBES_A_SECOND = 4e8  # the bounds take about n^3 / this for each layer
SMALLEST_PROJECTED = 21  # below this the eigenvalues would add much to a short run's time
ROUNDING_MARGIN = 1e-11  # relative to the sizes of all that a bound sums
# Squares of entries must neither overflow nor vanish, for the eigenvalues' margin to hold.
PROJECTED_RANGE = 1e-100, 1e100


def seconds_for_bound(instance: Instance) -> float:
    return len(instance.layers) * instance.size**3 / CUBES_A_SECOND


def lower_bound(job: Job, *, projects: bool = True) -> float:
    """No allowed order has a lower engine cost."""
    problem = job.reduced
    bound = gilmore_lawler(job)
    if projects and problem.size >= SMALLEST_PROJECTED:
        bound = max(bound, projection(job))
    if problem.is_whole:
        return problem.offset + problem.scale * math.ceil(bound)
    return problem.offset + problem.scale * bound - ROUNDING_MARGIN * abs(problem.offset)


def gilmore_lawler(job: Job) -> float:
    """Facility i at j pays at least its flows in rising order times j's distances in falling order.

    Each pair is met from both its ends, so each end pays half. See Gilmore (1962), Lawler (1963).
    """
    problem = job.reduced
    flows, distances = (np.sort(_off_diagonal(m)) for m in (problem.flows, problem.distances))
    job.checkpoint()
    flows, distances = np.hstack(tuple(flows)), np.hstack(tuple(distances[:, :, ::-1]))
    reach = float(np.abs(flows).sum()) * magnitude(problem.distances)
    return _least_assignment(job, flows @ distances.T / 2, reach, is_rounded=False)


def projection(job: Job) -> float:
    """Hadley, Rendl and Wolkowicz (1992), for symmetric terms.

    What the rows' sums explain is linear. For the rest, no rotation of one matrix against the other
    beats that which pairs their eigenvalues in opposite orders.
    """
    problem, size = job.reduced, job.reduced.size
    if len(problem.flows) > len(problem.layers):
        return -math.inf
    costs, quadratic, reach = np.zeros((size, size)), 0.0, 0.0
    for flow, distance in zip(problem.flows, problem.distances, strict=True):
        if not all(
            PROJECTED_RANGE[0] < magnitude(m) < PROJECTED_RANGE[1] for m in (flow, distance)
        ):
            return -math.inf
        flow, distance = flow.astype(float), distance.astype(float)
        job.checkpoint()
        rising, falling = _projected_eigenvalues(flow), _projected_eigenvalues(distance)[::-1]
        quadratic += float(rising @ falling) / 2
        quadratic -= flow.sum() * distance.sum() / size**2 / 2
        costs += np.outer(flow.sum(axis=1), distance.sum(axis=1)) / size
        reach += size * float(np.linalg.norm(flow) * np.linalg.norm(distance))
    return float(quadratic) + _least_assignment(job, costs, reach, is_rounded=True)


def _off_diagonal(matrices: NDArray[Any]) -> NDArray[np.float64]:
    terms, size, _ = matrices.shape
    return matrices[:, ~np.eye(size, dtype=bool)].reshape(terms, size, size - 1).astype(float)


def _projected_eigenvalues(matrix: NDArray[Any]) -> NDArray[np.float64]:
    """Those on the vectors that sum to 0: a reflection takes all ones to the last axis."""
    normal = np.ones(len(matrix))
    normal[-1] += math.sqrt(len(matrix))
    normal *= math.sqrt(2 / (normal @ normal))
    matrix = matrix - np.outer(normal, normal @ matrix)
    matrix -= np.outer(matrix @ normal, normal)
    return np.linalg.eigvalsh(matrix[:-1, :-1])


def _least_assignment(job: Job, costs: NDArray[Any], reach: float, *, is_rounded: bool) -> float:
    """With the linear costs. Any prices of the columns give a bound, however they were rounded."""
    problem = job.reduced
    if problem.linear is not None:
        costs = costs + problem.linear
    if problem.barred is not None:
        costs[problem.barred] = np.inf
    _, _, prices = linear_assignment(np.ascontiguousarray(costs), job.checkpoint)
    least = (costs - prices).min(axis=1)
    reach += float(np.abs(least).sum() + 2 * np.abs(prices).sum())
    is_exact = problem.is_whole and not is_rounded and reach < EXACT_IN_DOUBLES
    return float(least.sum() + prices.sum()) - (0 if is_exact else ROUNDING_MARGIN * reach)
