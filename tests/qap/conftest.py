import itertools

import numpy as np
import pytest


class Oracle:
    """Costs and optima from NumPy and Python's own integers, and random problems of each kind."""

    @staticmethod
    def cost(flow, distance, places, linear=None):
        flow, distance = np.asarray(flow).astype(object), np.asarray(distance).astype(object)
        places = np.asarray(places, dtype=int)
        total = (flow * distance[np.ix_(places, places)]).sum()
        if linear is not None:
            total += np.asarray(linear).astype(object)[np.arange(len(flow)), places].sum()
        return total

    def optimum(self, flow, distance, linear=None, maximize=False, partial_match=()):
        costs = [
            self.cost(flow, distance, places, linear)
            for places in itertools.permutations(range(len(distance)), len(flow))
            if all(places[facility] == location for facility, location in partial_match)
        ]
        return max(costs) if maximize else min(costs)

    @staticmethod
    def problem(size, symmetric=(False, False), low=0, high=50, linear=False, real=False, seed=0):
        rng = np.random.default_rng(seed)

        def matrix(mirrored):
            values = (rng.uniform if real else rng.integers)(low, high, (size, size))
            return np.triu(values) + np.triu(values, 1).T if mirrored else values

        arguments = {"flow": matrix(symmetric[0]), "distance": matrix(symmetric[1])}
        return arguments | ({"linear": matrix(False) * high} if linear else {})


@pytest.fixture(scope="session")
def oracle():
    return Oracle()


@pytest.fixture(params=["auto", "tabu", "hhmbo", "mbo", "hh", "sa"])
def method(request):
    return request.param
