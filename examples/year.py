"""Roster a year in 13 periods of four weeks, while a tenth of the staff changes each time.

Each period starts from the one before: its first week follows the last one legally, and whoever
carried more than their share is paid back.
"""

from itertools import count

import numpy as np

import hhmbo
from hhmbo import Employee, Rules

PEOPLE, PERIODS, WEEKS = 30, 13, 4

demand = hhmbo.sample_demand("synthetic_30")
rules = Rules(min_rest_hours=11)
rng = np.random.default_rng(2021)
new_names = (f"Operator {number}" for number in count(1))
names = [next(new_names) for _ in range(PEOPLE)]
worked: dict[str, list[str]] = {}
previous = None

for period in range(1, PERIODS + 1):
    away = rng.choice(names)
    staff = [
        Employee(name, leave=[rng.integers(1, WEEKS + 1)] * int(name == away)) for name in names
    ]
    result = hhmbo.solve_fossp(demand, staff, WEEKS, rules=rules, previous=previous, seed=period)
    print(
        f"period {period:2}: unfairness {result.unfairness:5.2f}, "
        f"mean burden {result.burden.mean():.2f}, {'proven' if result.optimal else 'not proven'}"
    )
    for name, weeks in zip(result.names, result.patterns.tolist(), strict=True):
        worked.setdefault(name, ["-------"] * (period - 1) * WEEKS).extend(weeks)
    previous = result
    for place in rng.choice(PEOPLE, PEOPLE // 10, replace=False):
        names[place] = next(new_names)

# As one roster of 52 weeks, in which people are away before they join and after they go.
year = [weeks + ["-------"] * (PERIODS * WEEKS - len(weeks)) for weeks in worked.values()]
violations = hhmbo.check_roster(year, demand, rules=rules)
print(f"{len(year)} people over {PERIODS * WEEKS} weeks, and {len(violations)} rules broken")
assert not violations
