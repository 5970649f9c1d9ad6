"""The paper's 14 algorithms in plain Python, to be read beside it.

On integer data, one seed gives the same draws, solution and evaluation count as the compiled
solvers. Start with `algorithms`; `rosters` and `qap` hold the heuristics.
"""

from hhmbo.reference.solve import solve_fossp, solve_qap

__all__ = ["solve_fossp", "solve_qap"]
