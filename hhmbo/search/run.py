"""One call of a solver: its limits, its clock, its best solution, and who listens to it."""

import math
import os
import time
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from hhmbo.common.arguments import flag, positive_number, real_number, whole_number
from hhmbo.common.errors import BudgetError, InputError, Interrupted
from hhmbo.search.methods import Method
from hhmbo.search.progress import ProgressBar
from hhmbo.search.result import HeuristicUse, Result

UNLIMITED = 2**62
_HISTORY_TYPES = {
    whole: np.dtype((np.record, [("evaluations", "i8"), ("runtime", "f8"), ("value", kind)]))
    for whole, kind in ((True, "i8"), (False, "f8"))
}
ResultT = TypeVar("ResultT", bound=Result)

#: Runs made in this context call it at each poll, and end if it raises. It is the Ctrl-C of a
#: thread that no signal reaches.
WATCHDOG: ContextVar[Callable[[], None] | None] = ContextVar("watchdog", default=None)


class Run:
    """Made first thing in a solver, so that the clock covers the set-up too.

    A search in Python adds to `evaluations`, calls `improved` at each new best, and ends when
    `poll` says so or after calling `stop`. A compiled search does the same through a `Monitor`.
    """

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        max_evaluations: int | None = None,
        target: float | None = None,
        seed: int | None = None,
        callback: Callable[[Any], object] | None = None,
        progress: bool = False,
        workers: int = 1,
    ) -> None:
        self._start = time.perf_counter()
        self.has_limit = time_limit is not None or max_evaluations is not None
        self.time_limit = math.inf
        if time_limit is not None:
            self.time_limit = positive_number("time_limit", time_limit)
        self.max_evaluations = UNLIMITED
        if max_evaluations is not None:
            wanted = whole_number("max_evaluations", max_evaluations, 1)
            self.max_evaluations = min(wanted, UNLIMITED)
        self.target = None if target is None else _checked_target(target)
        self.seed = int.from_bytes(os.urandom(4))
        if seed is not None:
            self.seed = whole_number("seed", seed, 0, 2**64 - 1)
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be a function, got {callback!r}")
        self.callback = callback
        self.workers = _thread_count(workers)
        self._wants_bar = flag("progress", progress)
        self._watchdog = WATCHDOG.get()

        self.evaluations = 0
        self.stop_reason: str | None = None
        self.best: Any = None
        # Each entry gives the counts so far of one part of the search.
        self.heuristic_counts: list[Callable[[], dict[str, HeuristicUse]]] = []
        self._history: list[tuple[int, float, float]] = []
        self._reported = 0
        self._bar: ProgressBar | None = None

    def limit_by_default(self, *, evaluations: int = UNLIMITED, seconds: float = math.inf) -> None:
        """Set the limits that hold when the caller gave none."""
        if not self.has_limit:
            self.max_evaluations, self.time_limit = evaluations, seconds

    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    def time_left(self) -> float:
        return self.time_limit - self.elapsed()

    @property
    def best_value(self) -> float:
        return self._history[-1][2]

    def improved(self, value: float, solution: Any) -> None:
        """Note a new best solution. The next `poll` shows it to the callback."""
        self.extend_history([(self.evaluations, self.elapsed(), value)], solution)

    def extend_history(self, rows: Sequence[tuple[int, float, float]], solution: Any) -> None:
        """Note several new bests, of which `solution` is the last."""
        self.best = solution
        self._history += rows

    def stop(self, reason: str) -> None:
        """End the run. The first reason given stands."""
        self.stop_reason = self.stop_reason or reason

    def poll(self, *, report: bool = True) -> bool:
        """Serve the callback and the progress bar, and say whether the run is over."""
        if self._watchdog is not None:
            self._watchdog()
        if report and self.callback is not None and self._reported < len(self._history):
            self._reported = len(self._history)
            if self.callback(self._result()):
                self.stop("callback")
        if self.evaluations >= self.max_evaluations:
            self.stop("max_evaluations")
        elif self.time_left() <= 0:
            self.stop("time_limit")
        if self._bar is not None:
            spent = max(self.elapsed() / self.time_limit, self.evaluations / self.max_evaluations)
            self._bar.show(spent, self.best_value if self._history else None)
        return self.stop_reason is not None

    def execute(
        self,
        method: Method | str,
        search: Callable[[], object],
        build: Callable[[Any, Result], ResultT],
    ) -> ResultT:
        """Call `search`, and `build` the result from the best solution and the run's facts."""
        self._method, self._build = method, build
        self._bar = ProgressBar() if self._wants_bar else None
        try:
            search()
            self.poll(report=False)
            self.stop("converged")
            self.poll()
        except KeyboardInterrupt:
            self.stop_reason = "interrupted"
            raise Interrupted(self._result() if self._history else None) from None
        finally:
            if self._bar is not None:
                self._bar.close()
        if not self._history:
            raise BudgetError(
                f"no valid solution was found in {self.elapsed():.3g} s and {self.evaluations:,} "
                "evaluations, though one may exist. Raise time_limit or max_evaluations."
            )
        return self._result()

    def _result(self) -> Any:
        whole = all(type(value) is int and abs(value) < 2**63 for _, _, value in self._history)
        heuristics: dict[str, HeuristicUse] = {}
        for counts in self.heuristic_counts:
            for name, (used, helped) in counts().items():
                before = heuristics.get(name, HeuristicUse(0, 0))
                heuristics[name] = HeuristicUse(before.used + used, before.helped + helped)
        facts = Result(
            evaluations=self.evaluations,
            runtime=self.elapsed(),
            seed=self.seed,
            method=self._method,
            heuristics=heuristics,
            history=np.array(self._history, dtype=_HISTORY_TYPES[whole]).view(np.recarray),
            stop_reason=self.stop_reason,
        )
        return self._build(self.best, facts)


def _checked_target(target: object) -> float:
    number = real_number("target", target)
    return int(target) if isinstance(target, Integral) else number  # an int may exceed 2^53


def _thread_count(workers: object) -> int:
    count = whole_number("workers", workers, -1)
    if count == 0:
        raise InputError("workers must be at least 1, or -1 for all cores; got 0")
    if count > 0:
        return count
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
