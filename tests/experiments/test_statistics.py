"""The tests behind the report, against values worked out by hand."""

import numpy as np
import pytest

from hhmbo.experiments.claims import judge
from hhmbo.experiments.statistics import compare, holm, t_test

LOW, HIGH = np.arange(10.0), np.arange(10.0) * 1.1 + 1


def test_holm_steps_down_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


def test_ten_wins_of_ten_have_the_chance_of_a_run_of_coins():
    (test,) = compare([(LOW, HIGH)])
    assert test.supports
    assert test.p_value == pytest.approx(2 / 2**10)


def test_the_paired_test_sees_what_the_t_test_misses():
    assert t_test(LOW, HIGH) > 0.3
    assert compare([(HIGH, LOW)])[0].refutes


def test_the_t_test_is_two_tailed():
    # t = 2 sqrt(2) with 2 degrees of freedom, for which p = 1 - t / sqrt(2 + t^2)
    assert t_test([0, 2], [4, 6]) == pytest.approx(1 - np.sqrt(0.8))


def test_equal_samples_decide_nothing():
    (test,) = compare([(LOW, LOW)])
    assert (test.supports, test.refutes, t_test([1, 1], [1, 1])) == (False, False, 1)


def test_many_comparisons_raise_the_bar():
    assert not any(test.supports for test in compare([(LOW, HIGH)] * 26))


def test_a_claim_holds_only_if_every_comparison_is_for_it():
    assert judge("claim", {"a": (LOW, HIGH)}).held
    mixed = judge("claim", {"a": (LOW, HIGH), "b": (HIGH, LOW), "c": (LOW, LOW)})
    assert not mixed.held
    assert mixed.evidence == (
        "1 for (a; greatest p 0.0059); 1 against (b; greatest p 0.0059); 1 undecided (c; least p 1)"
    )
