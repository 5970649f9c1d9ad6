"""Limits, seeds, callbacks, Ctrl-C, and what a result holds."""

import _thread
import pickle
import threading

import numpy as np
import pytest

from hhmbo import BudgetError, Employee, Interrupted, check_roster, sample_demand, solve_fossp

SMALL = sample_demand("synthetic_30")


@pytest.fixture(scope="module")
def result():
    return solve_fossp(SMALL, [Employee("<b>Ada</b>", leave=[2]), *map(str, range(29))], seed=3)


def test_a_result_agrees_with_itself(result):
    assert result.schedule.shape == result.patterns.shape == (30, 4)
    assert result.unfairness == pytest.approx(30 * result.burden.var())
    assert result.history.value[-1] == result.unfairness
    assert (np.diff(result.history.value) <= 0).all()
    assert result.cover[0, 0, 2] == sum(week[0] == "N" for week in result.patterns[:, 0])
    assert (result.cover >= SMALL).all()


def test_a_result_survives_pickling(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.patterns == result.patterns).all()
    assert (copy.summary(), copy.employees) == (result.summary(), result.employees)


def test_a_result_displays_names_as_text(result):
    assert "&lt;b&gt;Ada" in result._repr_html_()
    pytest.importorskip("pandas")
    assert result.to_frame().loc["<b>Ada</b>", "week 2"] == "-------"


def test_one_seed_gives_one_answer_whatever_the_workers():
    runs = [
        solve_fossp(
            SMALL, 27, 13, same_mix=False, max_evaluations=120_000, seed=seed, workers=workers
        )
        for seed, workers in ((5, 1), (5, 3), (6, 1))
    ]
    assert (runs[0].schedule == runs[1].schedule).all()
    assert runs[0].history.evaluations.tolist() == runs[1].history.evaluations.tolist()
    assert runs[0].heuristics == runs[1].heuristics
    assert (runs[0].schedule != runs[2].schedule).any()


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"max_evaluations": 500}, "max_evaluations"),
        ({"target": 1e9}, "target"),
        ({"callback": lambda so_far: True}, "callback"),
    ],
)
def test_the_first_limit_reached_ends_the_run_with_a_valid_roster(limit, reason):
    result = solve_fossp(SMALL, 30, 8, seed=0, **limit)
    assert (result.stop_reason, result.optimal) == (reason, False)
    assert check_roster(result, SMALL, same_mix=True) == []


def test_a_time_limit_returns_the_best_so_far():
    start = solve_fossp(sample_demand(), 200, 52, max_evaluations=100)
    result = solve_fossp(sample_demand(), 200, 52, initial=start, time_limit=0.05)
    assert result.stop_reason == "time_limit"
    assert result.unfairness <= start.unfairness


def test_a_budget_that_ends_too_soon_claims_no_infeasibility():
    with pytest.raises(BudgetError, match="may exist"):
        solve_fossp(SMALL, 30, time_limit=1e-9)


def test_an_exception_in_a_callback_comes_out_as_itself():
    with pytest.raises(ZeroDivisionError):
        solve_fossp(SMALL, 30, callback=lambda so_far: 1 / 0)


@pytest.mark.parametrize(("method", "weeks"), [("auto", 52), ("exact", 8)])
def test_ctrl_c_hands_over_the_best_so_far(method, weeks):
    timer = threading.Timer(0.2, _thread.interrupt_main)

    def arm(so_far):
        if timer.ident is None:
            timer.start()

    with pytest.raises(Interrupted) as caught:
        solve_fossp(sample_demand(), 200, weeks, method=method, time_limit=120, callback=arm)
    assert caught.value.result.stop_reason == "interrupted"
    assert check_roster(caught.value.result, sample_demand(), same_mix=True) == []


@pytest.mark.parametrize("employees", [0, [Employee("Away", leave=[1, 2])]])
def test_nobody_at_work_meets_no_demand(employees):
    result = solve_fossp([0] * 21, employees, 2)
    assert (result.unfairness, result.optimal, result.schedule.any()) == (0, True, False)
    assert "2 weeks" in result.summary()


def test_every_shape_of_demand_means_the_same_and_is_left_alone():
    weekly = np.tile(SMALL, (4, 1, 1)).astype(float)
    weekly.flags.writeable = False
    shapes = [SMALL.ravel().tolist(), np.asfortranarray(SMALL), weekly, weekly.reshape(28, 3)]
    schedules = [solve_fossp(demand, 30, seed=1).schedule for demand in shapes]
    assert all((schedule == schedules[0]).all() for schedule in schedules)


@pytest.mark.parametrize(
    ("wishes", "same"),
    [
        ({"off": ["Wed"], "shifts": "D", "last_week": "XXNNNNN", "opening_balance": 2}, True),
        ({"off": [(2, "Wed")]}, False),
        ({"fixed": {1: "DDDDDXX"}}, False),
    ],
)
def test_the_mix_is_the_same_unless_the_weeks_differ(wishes, same):
    assert solve_fossp([0] * 21, [Employee("Ada", **wishes), "Bo"], 2).same_mix == same
