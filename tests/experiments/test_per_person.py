"""The paper's exact model, against brute force."""

from itertools import pairwise, product

import numpy as np
import pytest

from hhmbo import check_roster
from hhmbo.experiments.per_person import solve_per_person
from hhmbo.reference.schemas import COSTS, FOLLOWS, SLOTS


def demand_of(ids):
    return np.bincount([slot for id_ in ids for slot in SLOTS[id_ - 1]], minlength=21)


@pytest.mark.parametrize(("ids", "weeks"), [((1, 63), 2), ((21, 29), 3), ((8, 42, 63), 2)])
def test_the_model_finds_the_least_unfairness(ids, weeks):
    """Each demand is of different shifts and has no slack, so there is only one mix."""
    least = np.inf
    for cells in product(ids, repeat=len(ids) * weeks):
        roster = np.reshape(cells, (len(ids), weeks)) - 1
        legal = all(FOLLOWS[a][b] for row in roster for a, b in pairwise(row))
        if legal and all(len(set(week)) == len(ids) for week in roster.T):
            least = min(least, len(ids) * np.take(COSTS, roster).sum(axis=1).var())
    found = solve_per_person(demand_of(ids), len(ids), seconds=60, weeks=weeks)
    assert found.optimal
    assert check_roster(found.schedule, demand_of(ids), same_mix=True) == []
    assert least > 0
    burdens = np.take(COSTS, found.schedule - 1).sum(axis=1)
    assert len(ids) * burdens.var() == pytest.approx(least)


def test_no_time_means_no_roster_and_no_proof():
    found = solve_per_person(np.ones(21, int), 8, seconds=1e-6)
    assert (found.schedule, found.optimal) == (None, False)
