"""Problems with only two kinds of facility, black and white, such as Taillard's grey patterns.

Choosing the most scattered sites and halving a graph are others. Only the set of black locations
counts, so the cost is a constant, plus a cost for each of them, plus one for each pair of them.
See Drezner (2006), "Finding a cluster of points and the grey pattern quadratic assignment problem".
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hhmbo.qap.model.matrices import EXACT_IN_DOUBLES
from hhmbo.qap.model.reduction import Reduced

ROWS_PER_SORT = 64  # between two looks at the clock


@dataclass(frozen=True, eq=False)
class Pattern:
    """The arrays of a `GreyWalker`."""

    blacks: NDArray[np.intc]  # the facilities of the rarer kind
    own_costs: NDArray[np.float64]
    pair_costs: NDArray[np.float64]
    # Each location's others and their pair costs, in falling order. Only the first ranks are read
    # often, so the rank is the row.
    ranked: NDArray[np.intc]
    ranked_costs: NDArray[np.float64]


def is_grey(problem: Reduced) -> bool:
    """Whether it has two kinds of facility, and one symmetric term."""
    kinds = problem.kinds
    return kinds is not None and len(problem.flows) == 1 and len(set(kinds.tolist())) == 2


def pattern_of(problem: Reduced, checkpoint: Callable[[], None] = lambda: None) -> Pattern | None:
    """None unless the problem is grey, and its sums fit doubles."""
    if not is_grey(problem):
        return None
    blacks, whites = sorted(map(np.flatnonzero, (problem.kinds == 0, problem.kinds != 0)), key=len)
    flow, distance = problem.flows[0], problem.distances[0].astype(float)
    pairs = (blacks[0], blacks[-1]), (blacks[0], whites[0]), (whites[0], whites[-1])
    among_blacks, between, among_whites = (float(flow[pair]) for pair in pairs)
    own_costs = (between - among_whites) * distance.sum(axis=1)
    reach = 4 * max(map(abs, (among_blacks, between, among_whites))) * np.abs(distance).sum(1).max()
    if problem.linear is not None:
        linear = problem.linear[[blacks[0], whites[0]]].astype(float)
        own_costs += linear[0] - linear[1]
        reach += 2 * np.abs(linear).max()
    if not reach < EXACT_IN_DOUBLES:  # below it, fractions too lose little
        return None
    pair_costs = np.multiply(distance, among_blacks - 2 * between + among_whites, out=distance)
    ranked, ranked_costs = np.empty(pair_costs.shape, np.intc), np.empty(pair_costs.shape)
    for start in range(0, problem.size, ROWS_PER_SORT):
        checkpoint()
        rows = slice(start, start + ROWS_PER_SORT)
        falling = np.argsort(-pair_costs[rows], axis=1, kind="stable")
        ranked[:, rows] = falling.T
        ranked_costs[:, rows] = np.take_along_axis(pair_costs[rows], falling, axis=1).T
    return Pattern(blacks.astype(np.intc), own_costs, pair_costs, ranked, ranked_costs)
