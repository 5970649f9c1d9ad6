"""What the algorithms share: making solutions and neighbours, and counting each one."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, Self

from hhmbo.reference.rng import SplitMix64
from hhmbo.reference.strategies import Selection
from hhmbo.search.result import HeuristicUse
from hhmbo.search.run import Run


class Solution(Protocol):
    """A roster or a permutation. A heuristic changes it in place, and its cost with it."""

    @property
    def cost(self) -> tuple[float, float]:
        """The objective, and what breaks a tie in it."""

    def copy(self) -> Self: ...


class Problem(Protocol):
    """All that the algorithms know of a problem."""

    @property
    def heuristics(self) -> Sequence[Callable[[Any, SplitMix64], None]]: ...

    def first_solution(self, rng: SplitMix64) -> Any: ...

    def report(self, solution: Any) -> tuple[float, Any]:
        """Return the value and the solution as the caller sees them."""

    def reaches(self, value: float, target: float) -> bool: ...


class RunOver(Exception):
    """A limit is reached. Raising it lets the algorithms loop as if for ever."""


def change(new: Solution, old: Solution) -> float:
    """Return how much dearer one solution is than another: by the objective, else the tie-break."""
    return (new.cost[0] - old.cost[0]) or (new.cost[1] - old.cost[1])


class Search:
    """One run on one problem. It keeps the best solution apart, whatever is accepted."""

    def __init__(self, problem: Problem, selection: Selection, run: Run) -> None:
        self.problem, self.selection, self.run = problem, selection, run
        self.rng = SplitMix64(run.seed)
        self.best: Solution | None = None
        self.used = [0] * len(problem.heuristics)
        self.helped = [0] * len(problem.heuristics)
        self._unreported, self._next_report = False, 0

    def first_solution(self) -> Solution:
        """Return a random solution."""
        return self._count(self.problem.first_solution(self.rng))

    def neighbor(self, parent: Solution) -> Solution:
        """Return what the selected heuristics make of a solution (Figure 2)."""
        chosen = self.selection.choose(self.rng)
        neighbor = parent.copy()
        for heuristic in chosen:
            self.problem.heuristics[heuristic](neighbor, self.rng)
        rise = change(neighbor, parent)
        for heuristic in chosen:
            self.selection.learn(heuristic, rise)
            self.used[heuristic] += 1
            self.helped[heuristic] += rise < 0
        return self._count(neighbor)

    def record(self, names: Sequence[str]) -> dict[str, HeuristicUse]:
        """Return how often each heuristic was used, and how often it helped."""
        return dict(zip(names, map(HeuristicUse, self.used, self.helped), strict=True))

    def _count(self, solution: Solution) -> Solution:
        run = self.run
        run.evaluations += 1
        if self.best is None or solution.cost < self.best.cost:
            self.best, self._unreported = solution, True
            value, shown = self.problem.report(solution)
            run.improved(value, shown)
            if run.target is not None and self.problem.reaches(value, run.target):
                run.stop("target")
        # Of a quick run of new bests, a callback is shown only the latest.
        due = self._unreported and run.evaluations >= self._next_report
        if due:
            self._unreported, self._next_report = False, run.evaluations + run.evaluations // 64
        if run.poll(report=due):
            raise RunOver
        return solution
