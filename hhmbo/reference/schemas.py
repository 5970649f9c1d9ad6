"""The paper's 63 schemas, their costs and the rules between weeks (section 3).

A schema is named here by its index from 0, which is its ID less one.
"""

from itertools import combinations

FRIDAY, SATURDAY, SUNDAY = 4, 5, 6
SHIFT_COSTS = {"D": 1, "E": 2, "N": 3}


def days_off_cost(first: int, second: int) -> int:
    """Return Table 1's cost of two days off, counted from Monday as 0."""
    if (first, second) == (SATURDAY, SUNDAY):
        return 1
    if (first, second) == (FRIDAY, SATURDAY):
        return 2
    if second == SUNDAY:
        return 3
    return 4 if second == first + 1 else 5


def schema_table() -> list[tuple[str, int]]:
    """Return each schema's pattern and cost, in the order of their IDs."""
    return [
        ("".join("X" if day in off else shift for day in range(7)), cost * days_off_cost(*off))
        for shift, cost in SHIFT_COSTS.items()
        for off in combinations(range(7), 2)
    ]


def may_follow(before: str, after: str) -> bool:
    """Say whether one week's pattern may come after another's."""
    if before[-1] == "N" and after[0] == "D":  # equation 7
        return False
    if before[-2:] == "XX" and after[0] == "X":  # equation 8
        return False
    return max(len(run) for run in (before + after).split("X")) <= 6  # equation 9


def slots_of(pattern: str) -> list[int]:
    """Return the slots that a pattern covers, from Monday's day shift as 0."""
    return [3 * day + "DEN".index(shift) for day, shift in enumerate(pattern) if shift != "X"]


PATTERNS = [pattern for pattern, _ in schema_table()]
COSTS = [cost for _, cost in schema_table()]
SLOTS = [slots_of(pattern) for pattern in PATTERNS]
FOLLOWS = [[may_follow(before, after) for after in PATTERNS] for before in PATTERNS]
