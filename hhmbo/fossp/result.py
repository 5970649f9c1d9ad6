"""What `solve_fossp` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhmbo.fossp.rules import Rules
from hhmbo.fossp.schemas import compile_schemas
from hhmbo.fossp.staff import Employee, Staff
from hhmbo.search.optional import require
from hhmbo.search.result import Result

LEVELLED_DOWN = 1.15  # a mean burden this many times its floor is worth a warning
SHOWN_ROWS = 20


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RosterResult(Result):
    """A valid roster, how fair it is, and what is proven about it.

    Attributes
    ----------
    schedule : ndarray
        Employees x weeks of schema IDs; 0 is a week of leave.
    burden : ndarray
        One figure for each employee; NaN for someone on leave throughout.
    unfairness : float
        The sum of ``(burden - mean burden) ** 2``.
    optimal : bool
        True only where it is proven that no roster is better, the tie-break included.
    bound : float
        A proven floor under the unfairness or, with minimax, under the worst burden.
    mean_burden_bound : float
        A proven floor under the mean burden of any valid roster, from the cheapest cover.
    demand, capacity : ndarray
        Weeks x 7 x shifts; `capacity` is None if none was given.
    rules, objective, same_mix
        As they were used.
    """

    schedule: NDArray[np.int32]
    burden: NDArray[np.float64]
    unfairness: float
    optimal: bool
    bound: float
    mean_burden_bound: float
    demand: NDArray[np.int64]
    capacity: NDArray[np.int64] | None
    rules: Rules
    objective: str
    same_mix: bool
    _staff: Staff = field(repr=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The employees' names, in the order of the rows."""
        return self._staff.names

    @cached_property
    def employees(self) -> tuple[Employee, ...]:
        """The employees, with what `previous` carried over."""
        return tuple(self._staff[index] for index in range(len(self._staff)))

    @cached_property
    def patterns(self) -> NDArray[np.str_]:
        """Employees x weeks of strings such as ``"DDDDDXX"``; leave is ``"-------"``."""
        return np.array(compile_schemas(self.rules).patterns)[self.schedule]

    @cached_property
    def cover(self) -> NDArray[np.int64]:
        """How many people are at work, as weeks x 7 x shifts."""
        table = compile_schemas(self.rules).cover
        mix = np.array([np.bincount(week, minlength=len(table)) for week in self.schedule.T])
        return (mix @ table).reshape(self.demand.shape)

    def summary(self) -> str:
        """Describe the roster in a few lines."""
        people, weeks = self.schedule.shape
        mix = "the same mix every week" if self.same_mix else "a free mix"
        lines = [f"Roster for {_some(people, 'employee')} over {_some(weeks, 'week')}, with {mix}"]
        lines += [f"  {label:<12}{text}" for label, text in self._figures()]
        return "\n".join(lines + self._advice())

    def _figures(self) -> list[tuple[str, str]]:
        burden = self.burden[~np.isnan(self.burden)]
        figures = [("unfairness", f"{self.unfairness:,.6g}")]
        if burden.size:
            least, most, mean = (f"{f(burden):,.6g}" for f in (np.min, np.max, np.mean))
            spread = f"{most} for everyone" if least == most else f"{least} to {most}, mean {mean}"
            figures.append(
                ("burden", f"{spread} (no mean can be under {self.mean_burden_bound:,.4g})")
            )
        measure = "worst burden" if self.objective == "minimax" else "unfairness"
        unproven = f"not proven; the least {measure} is {self.bound:,.6g} or more"
        figures.append(("optimal", f"yes, proven ({self.objective})" if self.optimal else unproven))
        work = f"{self.evaluations:,} evaluations in {self.runtime:.3g} s"
        return [
            *figures,
            ("search", f"{self.method}, seed {self.seed}"),
            ("stopped", f"{self.stop_reason}, after {work}"),
        ]

    def _advice(self) -> list[str]:
        counted = np.flatnonzero(~np.isnan(self.burden))
        if self.objective != "fairness" or not counted.size:
            return []
        carried = sum(
            p.opening_balance for i, p in self._staff.described.items() if self.schedule[i].any()
        )
        mean, floor = (
            figure - carried / counted.size
            for figure in (self.burden[counted].mean(), self.mean_burden_bound)
        )
        if floor <= 1e-9 or mean <= LEVELLED_DOWN * floor:
            return []
        free_mix = ", or a free mix (same_mix=False)" if self.same_mix else ""
        return [
            f"The mean burden is {mean / floor - 1:.0%} above its lower bound: people may have been "
            "made worse off to make them equal.",
            f"Try objective='minimax'{free_mix}.",
        ]

    def to_frame(self) -> Any:
        """Return a pandas DataFrame: a row for each employee, with their weeks and burden."""
        pandas = require("pandas", "report")
        frame = pandas.DataFrame(
            self.patterns,
            index=pandas.Index(self.names, name="employee"),
            columns=[f"week {week + 1}" for week in range(self.schedule.shape[1])],
        )
        return frame.assign(burden=self.burden)

    def _repr_html_(self) -> str:
        people, weeks = self.schedule.shape
        known = compile_schemas(self.rules).patterns
        head = "".join(f"<th>week {week + 1}</th>" for week in range(weeks))
        rows = [f"<tr><th>employee</th>{head}<th>burden</th></tr>"]
        for name, row, burden in zip(
            self.names[:SHOWN_ROWS], self.schedule, self.burden, strict=False
        ):
            cells = "".join(f"<td><code>{known[schema]}</code></td>" for schema in row)
            rows.append(f"<tr><th>{escape(name)}</th>{cells}<td>{burden:.6g}</td></tr>")
        more = f"<p>and {people - SHOWN_ROWS:,} more</p>" if people > SHOWN_ROWS else ""
        return f"<pre>{escape(self.summary())}</pre><table>{''.join(rows)}</table>{more}"


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)
