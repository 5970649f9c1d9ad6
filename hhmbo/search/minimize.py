"""The paper's algorithms on a problem written in Python."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hhmbo._core.engine.python_problem import PythonProblem, cost_pair
from hhmbo.search.drive import drive
from hhmbo.search.methods import Defaults, Method, resolve_method
from hhmbo.search.own_problem import OwnProblem, detached
from hhmbo.search.result import Result
from hhmbo.search.run import UNLIMITED, Run

_EVALUATIONS, _SECONDS = 100_000, 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MinimizeResult(Result):
    """The best solution found for a user's problem, and the facts of the run.

    Attributes
    ----------
    solution : object
        As the problem's functions made it.
    cost : int or float
        What ``problem.cost`` gave for it.
    """

    solution: Any
    cost: float

    def _summary_rows(self) -> list[tuple[str, str]]:
        text = " ".join(repr(self.solution).split())
        shown = text if len(text) <= 200 else f"{text[:200]} ..."
        return [("Cost", f"{self.cost:,}"), ("Solution", shown)]


def minimize(
    problem: Any,
    *,
    method: Method | str = "hhmbo",
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    callback: Callable[[MinimizeResult], object] | None = None,
    progress: bool = False,
    workers: int = 1,
) -> MinimizeResult:
    """Minimise the cost of a problem written in Python, with one of the paper's algorithms.

    Parameters
    ----------
    problem : object
        Has ``random_solution(rng)``, ``cost(solution)``, and ``heuristics``: a list, or a dict
        by name, of functions ``(solution, rng)`` that return a new solution. ``rng`` is a
        `numpy.random.Generator`. A cost may be infinite, but not NaN.
    method : {"hhmbo", "mbo", "hh", "sa"}, HHMBO, MBO, HH or SA
        MBO and SA use the first heuristic unless they are given another.
    time_limit, max_evaluations : optional
        Seconds, and calls of ``cost``. With neither, 100,000 calls or 5 seconds.
    target : float, optional
        Stop at a cost this low.
    seed : int, optional
        Seeds both the engine and ``rng``.
    callback : callable, optional
        Is given the result so far at each new best. Returning True stops the run.
    progress : bool
        Show a progress bar.
    workers : int
        The most threads to use. These algorithms are serial, and use one.

    Returns
    -------
    MinimizeResult

    Raises
    ------
    InputError
        If an argument is wrong, or a cost is NaN. An exception in the problem's own code
        comes out as itself.
    Interrupted
        On Ctrl-C, with the best result so far.

    Examples
    --------
    >>> import hhmbo
    >>> class Sorting:
    ...     heuristics = hhmbo.permutation_moves
    ...     def random_solution(self, rng):
    ...         return rng.permutation(6).tolist()
    ...     def cost(self, order):
    ...         return sum(abs(item - place) for place, item in enumerate(order))
    >>> hhmbo.minimize(Sorting(), target=0, seed=1).solution
    [0, 1, 2, 3, 4, 5]
    """
    run = Run(
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        target=target,
        seed=seed,
        callback=callback,
        progress=progress,
        workers=workers,
    )
    run.limit_by_default(evaluations=_EVALUATIONS, seconds=_SECONDS)
    own = OwnProblem(problem, np.random.default_rng(run.seed))
    resolved = resolve_method(method, _defaults(run), own.names)
    compiled = PythonProblem(own.create, own.vary, own.cost, len(own.names))
    goal = (-math.inf, -math.inf) if run.target is None else cost_pair(run.target)
    return run.execute(
        resolved, lambda: drive(compiled, resolved, own.names, run, target=goal), _result
    )


def _defaults(run: Run) -> Defaults:
    """The costs' scale is unknown, so SA sweeps from 50,000 down to 0.001 within its budget.

    That takes 186 stages, which at this growth add up to about 2,000 times the first.
    """
    budget = _EVALUATIONS if run.max_evaluations == UNLIMITED else run.max_evaluations
    return Defaults(growth=1.02, repeats=min(max(1, budget // 2000), 10**6))


def _result(best: tuple[Any, float], facts: Result) -> MinimizeResult:
    solution, cost = best
    return MinimizeResult(solution=detached(solution), cost=cost, **vars(facts))
