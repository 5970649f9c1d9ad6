import numpy as np
import pytest
from matplotlib.figure import Figure

import hhmbo
from hhmbo.report import plot_burdens, plot_convergence, plot_cover, plot_roster

DEMAND = [[1, 0, 0]] * 5 + [[0, 0, 0], [0, 0, 1]]


@pytest.fixture(scope="module")
def result():
    staff = [
        hhmbo.Employee(r"$\no_maths$", fixed={1: "DDDDDXX"}),
        hhmbo.Employee("Bo", fixed={1: "XXNNNNN"}),
    ]
    return hhmbo.solve_fossp(DEMAND, staff, 1, seed=1)


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.subplots()
    figure.draw_without_rendering()


def test_the_roster_plot_has_names_letters_and_dates(result, ax):
    assert plot_roster(result, ax, start="2027-01-11") is ax
    assert "".join(text.get_text() for text in ax.texts) == "DDDDDNNNNN"
    assert [label.get_text() for label in ax.get_yticklabels()] == list(result.names)
    assert ax.get_xticklabels()[0].get_text() == "11 Jan"


def test_the_cover_plot_has_each_shifts_cover_and_demand(result, ax):
    plot_cover(result, ax)
    assert ax.containers[2].datavalues.tolist() == [0, 0, 1, 1, 1, 1, 1]
    assert [line[0, 1] for line in ax.collections[0].get_segments()] == np.ravel(DEMAND).tolist()


def test_the_burden_plot_has_a_bar_for_each_person(result, ax):
    assert [bar.get_height() for bar in plot_burdens(result, ax).patches] == [1, 12]


def test_convergence_runs_to_the_end_of_any_solvers_run(ax):
    flow, distance = np.random.default_rng(1).integers(0, 9, (2, 9, 9))
    run = hhmbo.solve_qap(flow, distance, method="mbo", max_evaluations=2000, seed=1)
    line = plot_convergence(run, ax, label="MBO").lines[0]
    assert line.get_xydata()[-1].tolist() == [run.evaluations, run.cost]


@pytest.mark.parametrize("plot", [plot_roster, plot_cover, plot_burdens, plot_convergence])
def test_a_plot_needs_a_result(plot):
    with pytest.raises(hhmbo.InputError, match="result must be"):
        plot([[1]])
