"""Provably fair shift rosters and a fast quadratic assignment solver."""

from hhmbo.search.errors import BudgetError, InfeasibleError, InputError, Interrupted
from hhmbo.search.methods import HH, HHMBO, MBO, SA

__version__ = "1.0.0"

__all__ = [
    "HH",
    "HHMBO",
    "MBO",
    "SA",
    "BudgetError",
    "InfeasibleError",
    "InputError",
    "Interrupted",
]
