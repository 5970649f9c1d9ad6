import io
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure

from hhmbo import InputError
from hhmbo.files import Layout
from hhmbo.report import plot_layout

POINTS = np.array([[0, 0], [10, 0], [10, 5], [0, 5]])
FLOW = np.array([[0, 6, 0], [2, 0, 4], [0, 0, 0]])
RESULT = SimpleNamespace(permutation=np.array([2, 0, 1]), cost=1234, stop_reason="interrupted")


def drawn(names=("Saw", "Lathe", "Paint"), flow=FLOW, points=POINTS):
    layout = Layout(names, tuple("ABCD"), flow, np.zeros((4, 4)), points)
    return plot_layout(RESULT, layout, Figure().subplots())


def test_each_facility_is_named_at_its_location():
    ax = drawn()
    assert {text.get_text(): text.get_position() for text in ax.texts} == {
        "Lathe\n(A)": (0, 0),
        "Paint\n(B)": (10, 0),
        "Saw\n(C)": (10, 5),
        "empty\n(D)": (0, 5),
    }
    assert ax.get_title("left") == "Cost 1,234 (interrupted: the best so far)"


def test_a_line_joins_each_pair_with_flow_and_the_heavier_is_thicker():
    lines = drawn().collections[0]
    ends = [arc[[0, -1]].tolist() for arc in lines.get_segments()]
    assert ends == [[[0, 0], [10, 0]], [[10, 5], [0, 0]]]
    assert lines.get_linewidths()[0] < lines.get_linewidths()[1]


def test_names_stay_text():
    svg = io.StringIO()
    drawn(names=("$\\oops$", "<b>", "=1+1")).figure.savefig(svg, format="svg")
    assert "<b>" not in svg.getvalue()


def test_no_flow_and_a_single_spot_still_draw():
    ax = drawn(flow=0 * FLOW, points=0 * POINTS)
    assert "no flow" in ax.get_xlabel()
    assert len(ax.texts) == 1


def test_a_layout_without_coordinates_is_refused():
    with pytest.raises(InputError, match="no coordinates"):
        drawn(points=None)
