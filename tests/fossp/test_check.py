"""The checker names the rule, the person, the week and the day."""

from types import SimpleNamespace

import numpy as np
import pytest

from hhmbo import Employee, InputError, Rules, Shift, check_roster
from hhmbo.fossp import check

NOTHING = [0] * 21
ONE_NIGHT = Rules(shifts=[Shift("Day", "D"), Shift("Late", "E"), Shift("Night", "N", max_weeks=1)])


def findings(row, person=None, **options):
    found = check_roster([row], NOTHING, [person or Employee("Ada")], **options)
    assert all(v.employee == "Ada" and "Ada" in v.message for v in found)
    assert all(f"week {v.week}" in v.message for v in found)
    return [(v.rule, v.week, v.day) for v in found]


@pytest.mark.parametrize(
    ("row", "rules", "expected"),
    [
        (["NNNXXNN", "DDXXDDD"], Rules(), [("min_rest_hours", 2, "Mon")]),
        (["NNNXXNN", "EEXXEEE"], Rules(), []),
        (["NNNXXNN", "EEXXEEE"], Rules(min_rest_hours=11), [("min_rest_hours", 2, "Mon")]),
        (["DDDDDXX", "XXDDDDD"], Rules(), [("long_weekends", 2, "Mon")]),
        (["DDDDDXX", "XXDDDDD"], Rules(long_weekends=True), []),
        (["XDDDDDX", "XXDDDDD"], Rules(), []),
        (["XXDDDDD", "DDDDDXX"], Rules(), [("max_consecutive_days", 2, "Tue")]),
        (["XXDDDDD", "DXXDDDD"], Rules(), []),
        (["DDDDDXX"], Rules(max_consecutive_days=4), [("max_consecutive_days", 1, "Fri")]),
        (["DDDDDDX"], Rules(), [("days_off", 1, None)]),
        (["DDEEEXX"], Rules(), [("one_shift", 1, None)]),
        (["NNNNNXX", "DDDDDXX", "NNNNNXX"], ONE_NIGHT, [("max_weeks", 3, None)]),
    ],
)
def test_each_rule_of_work(row, rules, expected):
    assert findings(row, rules=rules) == expected


@pytest.mark.parametrize(
    ("wishes", "expected"),
    [
        ({"shifts": "DE"}, [("shifts", 2, "Mon")]),
        ({"shifts": ["night", "Day"]}, []),
        ({"off": ["Wed"]}, [("off", 1, "Wed"), ("off", 2, "Wed")]),
        ({"off": [(2, "Fri"), "Sat"]}, [("off", 2, "Fri")]),
        ({"off": (2, "Fri")}, [("off", 2, "Fri")]),
        ({"leave": [1]}, [("leave", 1, None)]),
        ({"fixed": {2: "EEEEEXX"}}, [("fixed", 2, None)]),
        ({"last_week": "NNXXNXN"}, [("min_rest_hours", 1, "Mon")]),
        ({"last_week": "DDDDDDD"}, [("max_consecutive_days", 1, "Mon")]),
    ],
)
def test_each_personal_restriction(wishes, expected):
    assert findings(["DDDDDXX", "NNNNNXX"], Employee("Ada", **wishes)) == expected


def test_leave_lifts_the_rules_on_both_sides_but_must_be_listed():
    row = ["XXNNNNN", "-------", "DDDDDXX"]
    assert findings(row, Employee("Ada", leave=[2])) == []
    assert findings(row) == [("leave", 2, None)]
    assert check_roster([row], NOTHING) == []


def test_cover_is_checked_against_demand_and_capacity_week_by_week():
    demand = np.zeros((2, 7, 3))
    demand[1, 5, 0] = 2
    capacity = np.full((7, 3), 2)
    capacity[2, 2] = 0
    found = check_roster([[63, 21]], demand, capacity=capacity)
    assert [(v.rule, v.employee, v.week, v.day) for v in found] == [
        ("capacity", None, 1, "Wed"),
        ("demand", None, 2, "Sat"),
    ]
    assert "2 short" in found[1].message


def test_the_same_mix_is_checked_only_on_request():
    assert check_roster([[21, 42]], NOTHING) == []
    assert [v.rule for v in check_roster([[21, 42]], NOTHING, same_mix=True)] == ["same_mix"]
    assert check_roster([[21, 42], [42, 21]], NOTHING, same_mix=True) == []


@pytest.mark.parametrize(
    "schedule", [[[64]], [[-1]], [[1.5]], [["DDDDD"]], [["QQQQQXX"]], [1, 2], [[1], [1, 2]], None]
)
def test_a_malformed_schedule_is_refused(schedule):
    with pytest.raises(InputError, match="schedule"):
        check_roster(schedule, NOTHING)


def test_the_papers_table_4_is_short_of_table_3_and_has_six_illegal_joins():
    demand = [0, 0, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 2, 0, 1, 2, 1, 0, 2, 1, 0]
    schedule = [[1, 1, 25, 63], [63, 25, 1, 1], [1, 63, 1, 25], [25, 1, 63, 1]]
    found = check_roster(schedule, demand, list("1234"), same_mix=True)
    assert [(v.rule, v.employee, v.week, v.day) for v in found] == [
        *(("demand", None, week, "Tue") for week in (1, 2, 3, 4)),
        ("max_consecutive_days", "1", 4, "Fri"),
        ("long_weekends", "2", 2, "Mon"),
        ("max_consecutive_days", "3", 2, "Tue"),
        ("long_weekends", "3", 3, "Mon"),
        ("max_consecutive_days", "4", 3, "Tue"),
        ("long_weekends", "4", 4, "Mon"),
    ]


def test_people_alike_with_the_same_weeks_are_walked_once_and_named_apart(monkeypatch):
    walked, walk = [], check._person
    monkeypatch.setattr(check, "_person", lambda *given: walked.append(given) or walk(*given))
    staff = [Employee(name, off=["Mon"], opening_balance=len(name)) for name in ("Ada", "Bo")]
    found = check_roster([[21]] * 3, NOTHING, [*staff, Employee("Cy", off=["Sat"])])
    assert [(v.rule, v.employee) for v in found] == [("off", "Ada"), ("off", "Bo")]
    assert len(walked) == 2


def test_previous_is_checked_before_it_is_carried_over():
    for burden, last, message in ((1e13, "DDDDDXX", "previous"), (1, "DDD", "last_week of 'Bo'")):
        before = SimpleNamespace(
            names=["Ada", "Bo"], patterns=[["DDDDDXX"], [last]], burden=[1, burden]
        )
        with pytest.raises(InputError, match=message):
            check_roster([[21]], NOTHING, ["Bo"], previous=before)
