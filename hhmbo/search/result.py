"""What every solver's result says about its run."""

from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

import numpy as np

from hhmbo.search.methods import Method


class HeuristicUse(NamedTuple):
    """How often a heuristic made a neighbour, and how often that beat its parent."""

    used: int
    helped: int


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The facts of a run. Each solver's result adds its solution.

    Attributes
    ----------
    evaluations : int
        Candidates whose cost was found.
    runtime : float
        Seconds.
    seed : int
        The seed that was given or drawn. It repeats a run that the clock did not cut.
    method : str, HHMBO, MBO, HH or SA
        The method, with every parameter as it was used.
    heuristics : dict
        For each heuristic by name, how often it was ``used`` and how often it ``helped``.
    history : numpy.recarray
        ``evaluations``, ``runtime`` and ``value`` at each new best.
    stop_reason : str
        "optimal", "target", "time_limit", "max_evaluations", "callback", "converged" or
        "interrupted". None in the result that a callback is shown while the run goes on.
    """

    evaluations: int
    runtime: float
    seed: int
    method: Method | str
    heuristics: dict[str, HeuristicUse]
    history: np.recarray[Any, Any]
    stop_reason: str | None

    def summary(self) -> str:
        """A few lines for a person to read."""
        rows = [*self._summary_rows(), *self._run_rows()]
        width = max(len(label) for label, _ in rows)
        return "\n".join(f"{label:<{width}}  {text}" for label, text in rows)

    def _summary_rows(self) -> list[tuple[str, str]]:
        """What a solver's result says of its solution, as labels and texts."""
        return []

    def _run_rows(self) -> list[tuple[str, str]]:
        ending = f"stopped by {self.stop_reason}" if self.stop_reason else "still running"
        if self.stop_reason in ("optimal", "converged", "interrupted"):
            ending = self.stop_reason
        return [
            ("Method", f"{self.method}, seed {self.seed}"),
            ("Run", f"{self.evaluations:,} evaluations in {self.runtime:.3g} s, {ending}"),
        ]

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.summary())}</pre>"
