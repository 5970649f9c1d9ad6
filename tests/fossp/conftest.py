"""Random roster problems, and their optima by brute force."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from hhmbo import Employee, Rules, Shift, check_roster

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
COSTS = ([1, 2, 3, 4], [1, 1.5, 2.5], [0, 0.1, 0.7, 1.3], [1, math.sqrt(2), math.pi], [100, 250])


def _pick(rng, options):
    return options[rng.integers(len(options))]


def _rules(rng, shifts):
    costs, days_off = _pick(rng, COSTS), _pick(rng, [1, 1, 2, 2, 2, 3, 5, 6])
    return Rules(
        shifts=[
            Shift(
                f"Shift {letter}",
                letter,
                start=f"{rng.integers(24)}:{_pick(rng, ['00', '30'])}",
                hours=_pick(rng, [6, 8, 8, 12]),
                cost=_pick(rng, costs),
                max_weeks=_pick(rng, [None, None, None, None, 1, 2]),
            )
            for letter in "ABCDEF"[:shifts]
        ],
        days_off=days_off,
        off_cost={days: _pick(rng, [1, 2, 3, 5]) for days in combinations(DAYS, days_off)},
        max_consecutive_days=7 - days_off + _pick(rng, [0, 1, 2, 6]),
        min_rest_hours=_pick(rng, [0, 8, 11, 12]),
        long_weekends=bool(rng.integers(2)),
    )


def _priced_weeks(rules):
    return {
        "".join("X" if day in days else shift.letter for day in DAYS): shift.cost * cost
        for shift in rules.shifts
        for days, cost in rules.off_cost.items()
    }


def _employee(rng, name, rules, weeks, chance):
    patterns = list(_priced_weeks(rules))
    wishes = {
        "shifts": "".join(rng.choice(list(rules.letters), 1 + rng.integers(2))),
        "off": [_pick(rng, [_pick(rng, DAYS), (1 + rng.integers(weeks), _pick(rng, DAYS))])],
        "leave": [1 + rng.integers(weeks)],
        "opening_balance": _pick(rng, [-6, -1, 2, 7, 0.25, -1 / 3, rng.normal(0, 3)]),
        "last_week": _pick(rng, patterns),
        "fixed": {1 + rng.integers(weeks): _pick(rng, patterns)},
    }
    odds = {"fixed": chance / 3}
    return Employee(name, **{k: v for k, v in wishes.items() if rng.random() < odds.get(k, chance)})


def _cover(patterns, rules):
    letters = np.array([[list(week) for week in row] for row in patterns])
    return (letters[..., None] == np.array(list(rules.letters))).astype(np.int8)


def _problem(seed, people, weeks, shifts=2):
    rng = np.random.default_rng(seed)
    rules = _rules(rng, shifts)
    chance = _pick(rng, [0, 0.2, 0.5]) * min(1, 6 / people)
    staff = [_employee(rng, f"P{index}", rules, weeks, chance) for index in range(people)]
    patterns = list(_priced_weeks(rules))
    drawn = [[_pick(rng, patterns) for _ in range(weeks)] for _ in staff]
    cover = _cover(drawn, rules).sum(axis=0)[: _pick(rng, [1, weeks])]
    same_mix = _pick(rng, [None, False, True])
    return {
        "demand": rng.binomial(cover, _pick(rng, [0.1, 0.3, 0.6])),
        "employees": staff,
        "weeks": weeks,
        "rules": rules,
        "same_mix": None if same_mix and any(person.leave for person in staff) else same_mix,
        "capacity": cover + rng.integers(2, size=cover.shape) if rng.random() < 0.2 else None,
        "objective": _pick(rng, ["fairness", "fairness", "minimax"]),
    }


def _own_rows(person, rules, weeks):
    """Every row that the checker passes for one person."""
    options = [["-------"] if w + 1 in person.leave else _priced_weeks(rules) for w in range(weeks)]
    rows = list(product(*options))
    clones = [replace(person, name=str(index)) for index in range(len(rows))]
    nothing = np.zeros((7, len(rules.shifts)))
    broken = {found.employee for found in check_roster(rows, nothing, clones, rules=rules)}
    return [row for index, row in enumerate(rows) if str(index) not in broken]


def _brute_force(problem, same_mix):
    """The least (objective, tie-break) over all rosters, or None if none is valid."""
    rules, weeks = problem["rules"], problem["weeks"]
    prices = _priced_weeks(rules) | {"-------": 0}
    cover, mix = np.zeros((1, weeks, 7, len(rules.shifts)), np.int8), np.zeros((1, weeks), np.int64)
    burdens = np.zeros((1, 0))
    hashes = dict(
        zip(prices, np.random.default_rng(0).integers(2**58, size=len(prices)), strict=True)
    )
    for person in problem["employees"]:
        if not (rows := _own_rows(person, rules, weeks)):
            return None
        old, new = (axis.ravel() for axis in np.indices((len(cover), len(rows))))
        cover = cover[old] + _cover(rows, rules)[new]
        mix = mix[old] + np.array([[hashes[week] for week in row] for row in rows])[new]
        burdens = burdens[old]
        if worked := weeks - len(person.leave):
            own = [sum(map(prices.get, row)) * weeks / worked for row in rows]
            burdens = np.column_stack([burdens, person.opening_balance + np.array(own)[new]])
    valid = (cover >= problem["demand"]).all(axis=(1, 2, 3))
    if problem["capacity"] is not None:
        valid &= (cover <= problem["capacity"]).all(axis=(1, 2, 3))
    if same_mix:
        valid &= (mix == mix[:, :1]).all(axis=1)
    return _least(burdens[valid], problem["objective"]) if valid.any() else None


def _least(burdens, objective):
    if not burdens.size:
        return 0, 0
    if objective == "minimax":
        value, tie_break = burdens.max(axis=1), (burdens**2).sum(axis=1)
    else:
        value, tie_break = burdens.var(axis=1) * burdens.shape[1], burdens.sum(axis=1)
    return value.min(), tie_break[value <= value.min() + 1e-9 + 1e-12 * abs(value.min())].min()


@pytest.fixture(scope="session")
def random_problem():
    """(seed, people, weeks, shifts) to the arguments of solve_fossp, under random rules."""
    return _problem


@pytest.fixture(scope="session")
def brute_force():
    return _brute_force


@pytest.fixture(scope="session")
def score():
    """A result's (objective, tie-break), from its burdens."""
    return lambda result: _least(result.burden[None, ~np.isnan(result.burden)], result.objective)
