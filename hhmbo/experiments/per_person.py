"""The paper's exact model, equations 3 to 9: a binary for each person, week and schema.

HiGHS takes no quadratic objective over integers, so equation 3 is written in an exact linear
form. Let the total burden be ``N * m + r`` with ``0 <= r < N``. Then the unfairness is
``sum((burden - m) ** 2) - r ** 2 / N``. Each square is of an integer, so the chords between
neighbouring integers give it exactly, and a binary for each value of ``r`` gives the last term.
"""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import highspy
import numpy as np

from hhmbo.experiments.protocol import WEEKS
from hhmbo.reference.schemas import COSTS, SLOTS


@dataclass(frozen=True)
class Outcome:
    """The best roster found, as schema IDs by person and week, and whether it is proven."""

    schedule: np.ndarray | None
    optimal: bool


def solve_per_person(
    demand: np.ndarray, people: int, seconds: float, seed: int, weeks: int = WEEKS
) -> Outcome:
    """Give the model to HiGHS, on one thread and under a time limit."""
    model = highspy.Highs()
    model.silent()
    options = {"time_limit": float(seconds), "random_seed": seed % 2**31, "mip_rel_gap": 0.0}
    for name, value in options.items():
        model.setOptionValue(name, value)
    assigned = model.addBinaries(people, weeks, len(COSTS))
    _cover(model, assigned, np.ravel(demand))
    _join_weeks(model, assigned)
    model.minimize(_unfairness(model, assigned))
    solution = model.getSolution()
    if model.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome(None, optimal=False)
    values = np.reshape(solution.col_value[: assigned.size], assigned.shape)
    proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Outcome(values.argmax(axis=2) + 1, proven)


def _cover(model: Any, assigned: np.ndarray, demand: np.ndarray) -> None:
    """Equations 4 to 6, with one mix for all weeks."""
    people, weeks, schemas = assigned.shape
    for person, week in product(range(people), range(weeks)):
        model.addConstr(model.qsum(assigned[person, week]) == 1)
    mix = model.addIntegrals(schemas, ub=people)
    for week, schema in product(range(weeks), range(schemas)):
        model.addConstr(model.qsum(assigned[:, week, schema]) == mix[schema])
    for slot, needed in enumerate(demand):
        model.addConstr(_weighted(model, mix, _worked(slot, slot + 1)) >= int(needed))


def _join_weeks(model: Any, assigned: np.ndarray) -> None:
    """Equations 7 to 9, each summed over the schemas of its two weeks."""
    for person in assigned:
        for weeks in pairwise(person):
            model.addConstr(_at_work(model, weeks, 20, 1) <= 1)
            model.addConstr(_at_work(model, weeks, 15, 3) >= 1)
            for days in range(1, 7):
                model.addConstr(_at_work(model, weeks, 3 * days, 3 * days) <= 6)


def _at_work(model: Any, weeks: tuple[Any, Any], start: int, stop: int) -> Any:
    """Count a person's slots from `start` in one week up to `stop` in the next."""
    ending = _weighted(model, weeks[0], _worked(start, 21))
    return ending + _weighted(model, weeks[1], _worked(0, stop))


def _unfairness(model: Any, assigned: np.ndarray) -> Any:
    people, weeks, _ = assigned.shape
    burdens = model.addIntegrals(people)
    level = model.addIntegral()
    remainder = model.addBinaries(people)
    values = np.arange(people)
    model.addConstr(model.qsum(remainder) == 1)
    model.addConstr(model.qsum(burdens) == people * level + _weighted(model, remainder, values))
    squares = model.addVariables(people)
    widest = weeks * (max(COSTS) - min(COSTS))
    for person, burden, square in zip(assigned, burdens, squares, strict=True):
        model.addConstr(burden == _weighted(model, person.ravel(), np.tile(COSTS, weeks)))
        for k in range(-widest, widest):
            model.addConstr(square >= (2 * k + 1) * (burden - level) - k * (k + 1))
    unfairness = model.qsum(squares) - _weighted(model, remainder, values**2 / people)
    model.addConstr(unfairness >= 0)  # plain in the quadratic form; it lets a zero end the search
    return unfairness


def _worked(start: int, stop: int) -> list[int]:
    """Count, for each schema, its slots from `start` up to `stop`."""
    return [sum(start <= slot < stop for slot in slots) for slots in SLOTS]


def _weighted(model: Any, variables: Any, weights: Any) -> Any:
    terms = zip(variables, weights, strict=True)
    return model.qsum(float(weight) * variable for variable, weight in terms if weight)
