"""Bad input and impossible problems are refused with their cause."""

import numpy as np
import pytest

from hhmbo import (
    Employee,
    InfeasibleError,
    InputError,
    Rules,
    Shift,
    min_employees,
    sample_demand,
    solve_fossp,
)

ONES = np.ones((7, 3))
NOTHING = 0 * ONES
ONE_NIGHT = Rules(shifts=[Shift("Day", "D"), Shift("Late", "E"), Shift("Night", "N", max_weeks=1)])


def with_cell(value, base=ONES):
    demand = base.copy()
    demand[1, 2] = value
    return demand


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand": [1] * 20}, r"demand.*\(20,\)"),
        ({"demand": ONES.T}, r"demand.*\(3, 7\)"),
        ({"demand": [[1, 2], [3]]}, "demand"),
        ({"demand": None}, "demand"),
        ({"demand": ["1"] * 21}, "demand.*'1'"),
        ({"demand": with_cell(-1)}, "demand for Tuesday's Night.*-1"),
        ({"demand": with_cell(0.5)}, "demand.*0.5"),
        ({"demand": with_cell(np.nan)}, "demand.*nan"),
        ({"demand": with_cell(np.inf)}, "demand.*inf"),
        ({"demand": [2**70] * 21}, "demand.*at most"),
        ({"demand": np.broadcast_to(1, (10**9, 7, 3))}, "106 weeks"),
        ({"demand": [ONES, ONES], "weeks": 3}, "demand has 2 weeks"),
        ({"weeks": 0}, "weeks.*0"),
        ({"weeks": 10**9}, "weeks.*106"),
        ({"employees": -1}, "employees.*-1"),
        ({"employees": 2.5}, "employees.*2.5"),
        ({"employees": 10**12}, "employees.*200,000"),
        ({"employees": range(10**12)}, "200,000"),
        ({"employees": "Ada"}, "employees.*'Ada'"),
        ({"employees": ["Ada", "Ada"]}, "'Ada' twice"),
        ({"employees": [Employee("Ada", shifts="DQ")]}, "shifts of 'Ada'.*'DQ'"),
        ({"employees": [Employee("Ada", leave=[5])]}, "leave of 'Ada' names week 5"),
        ({"employees": [Employee("Ada", fixed={1: "DDDDDDX"})]}, "fixed week 1 of 'Ada'"),
        ({"employees": [Employee("Ada", last_week="QQQQQXX")]}, "last_week of 'Ada'"),
        ({"employees": [Employee("Ada", leave=[1]), "Bo"], "same_mix": True}, "same_mix"),
        ({"method": "tabu"}, "method.*'tabu'"),
        ({"objective": "cheap"}, "objective.*'cheap'"),
        ({"same_mix": "no"}, "same_mix.*'no'"),
        ({"rules": {}}, "rules"),
        ({"capacity": [1, 2]}, "capacity"),
        ({"previous": [1]}, "previous"),
        ({"initial": [[21] * 4] * 3}, "initial has 3 rows"),
        ({"initial": [[21] * 3] * 9}, "initial has 3 weeks"),
        ({"initial": [[21] * 4] * 9}, "initial is not a valid roster.*Monday's Evening"),
    ],
)
def test_a_bad_argument_is_named(change, message):
    with pytest.raises(InputError, match=message):
        solve_fossp(**{"demand": ONES, "employees": 9} | change)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Shift("Day", "X"), "letter"),
        (lambda: Shift("Day", "D", start="25:00"), "start.*25:00"),
        (lambda: Shift("Day", "D", hours=0), "hours"),
        (lambda: Shift("Day", "D", cost=np.nan), "cost"),
        (lambda: Shift("Day", "D", max_weeks=-1), "max_weeks"),
        (lambda: Rules(shifts=[Shift("Day", "D"), Shift("Dusk", "d")]), "letter 'D' twice"),
        (lambda: Rules(shifts=[Shift(letter, letter) for letter in "ABCDEFG"]), "not 7"),
        (lambda: Rules(days_off=7), "days_off"),
        (lambda: Rules(off_cost={("Sat",): 1}), "2 different days"),
        (lambda: Rules(off_cost={("Sat", "Sun"): -1}), "off_cost"),
        (lambda: Employee(""), "name"),
        (lambda: Employee("Ada", off=["Someday"]), "off of 'Ada'.*Someday"),
        (lambda: Employee("Ada", leave=[0]), "leave of 'Ada'"),
        (lambda: Employee("Ada", opening_balance=np.inf), "opening_balance"),
    ],
)
def test_a_bad_rule_or_restriction_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("wishes", "message"),
    [
        ({"off": ["Mon", "Tue", (2, "Fri")]}, "every Mon off, every Tue off and Fri off in week 2"),
        (
            {"off": ["Sat"], "fixed": {1: "DDDDDXX", 3: "DDDDDXX"}, "last_week": "NNNXXNN"},
            "roster: week 1 fixed as DDDDDXX and a last week of NNNXXNN clash.*min_rest_hours",
        ),
        ({"shifts": "E", "fixed": {2: "DDDDDXX"}}, "shifts 'E' and week 2 fixed"),
        ({"leave": [2], "fixed": {2: "DDDDDXX"}}, "week 2 both as leave and fixed"),
    ],
)
def test_a_person_who_can_work_nothing_is_named_with_the_clash(wishes, message):
    with pytest.raises(InfeasibleError, match=f"Ada.*{message}"):
        solve_fossp(NOTHING, ["Bo", Employee("Ada", **wishes)])


def staff(count, **wishes):
    return [Employee(f"P{index}", **wishes) for index in range(count)]


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        ({"demand": sample_demand(), "employees": 158}, "159.*60 for the Day shift.*1 short"),
        ({"employees": staff(9, off=["Wed"])}, "Wednesday's Day shift in week 1 lacks 1"),
        ({"employees": [*staff(8, shifts="DE"), "Owl"]}, "lacks 1 for Night"),
        ({"capacity": with_cell(0)}, "Tuesday's Night shift has a demand of 1 but a capacity of 0"),
        ({"capacity": ONES}, "adds up to 21 shifts, but its 9 employees must work 45"),
        ({"employees": 7, "rules": ONE_NIGHT}, "8 person-weeks, but max_weeks allows.* 7"),
        ({"employees": staff(1, shifts="N"), "rules": ONE_NIGHT}, "P0.*'N' and max_weeks=1"),
        (
            {"demand": NOTHING, "employees": 3, "rules": Rules(max_consecutive_days=1)},
            "rules allow no sequence.*max_consecutive_days=1",
        ),
        (
            {"employees": [*staff(2, leave=[3]), *"ABCDE"]},
            "too few employees in week 3",
        ),
        (
            {"demand": NOTHING, "employees": staff(1, fixed={1: "DDDDDXX", 2: "EEEEEXX"})}
            | {"same_mix": True},
            "same mix",
        ),
    ],
)
def test_an_impossible_problem_names_its_cause(problem, message):
    with pytest.raises(InfeasibleError, match=message):
        solve_fossp(**{"demand": ONES, "employees": 9} | problem)


def test_a_shortage_that_only_the_joins_cause_names_its_slot():
    demand = np.zeros((2, 7, 3))
    demand[0, 6, 2], demand[1, 0, 0] = 2, 1  # Sunday night, then Monday morning
    with pytest.raises(InfeasibleError, match=r"(Sunday's Night|Monday's Day).* lacks 1"):
        solve_fossp(demand, 2)
    assert min_employees(demand) == 3


def test_no_headcount_fits_a_capacity_that_no_week_can_keep():
    with pytest.raises(InfeasibleError, match="no number of employees"):
        min_employees(with_cell(1, NOTHING), capacity=with_cell(1, NOTHING))
